//! Tables: the one shape in which the environment holds attributes and other facts about constants.
//!
//! One shape means one way to scope, store and fingerprint them all.

use std::sync::Arc;

use elab_kernel::{Expr, Name};
use serde::{Deserialize, Deserializer, Serialize};

use crate::Pre;

pub const DEFAULT_PRIORITY: u32 = 1000;

/// Where the key is not given, it is the constant that the row names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub enum Table {
    /// Written and read by [`Reducibility`](crate::Reducibility).
    Reducibility,
    Class,
    MultipleInstances,
    /// By class.
    Instance,
    /// By class: the composed `[trans_instance]`s, tried after the others.
    DerivedInstance,
    /// The edges of the `[trans_instance]` graph, under both of their ends.
    InstanceEdge,
    /// The edges of the coercion graph, under both of their ends.
    CoercionEdge,
    /// `numbers[0]` is the number of arguments up to and including the coerced one.
    Coercion,
    /// By the head of either side.
    UnificationHint,
    /// `numbers` are the positions that must hold constructors.
    Unfold,
    UnfoldFull,
    Constructor,
    /// A `[recursor]`, under its own name and under the type that it eliminates.
    UserRecursor,
    /// By relation. `numbers` is `[arity, position of the left side, position of the right side]`.
    Relation,
    /// By relation. `numbers[0]` is the lemma's number of arguments.
    Refl,
    /// By relation. `numbers[0]` is the lemma's number of arguments.
    Symm,
    /// By relation. `numbers[0]` is the lemma's number of arguments.
    Subst,
    /// By first relation. `names` is `[second relation, resulting relation]`; `numbers[0]` as above.
    Trans,
    /// By the head of the left side. `terms` are a statement and a proof for each rewrite rule, and
    /// `numbers` tell which of the definitions `names` were reducible when those were made.
    Simp,
    /// As `Forward`, for the pattern hints of `[simp]` lemmas.
    SimpPattern,
    /// As `Simp`.
    Congr,
    /// By the head of the left side.
    Defeq,
    Light,
    /// By the head of a pattern. `terms` are the statement and then the multi-patterns, of lengths `numbers`.
    Forward,
    NoPattern,
    /// By the head of the conclusion.
    Intro,
    /// By the head of the conclusion.
    IntroEager,
    /// By the type that it eliminates.
    Elim,
    /// Under the anonymous name, with the tactic in `syntax`.
    TacticHint,
    /// `numbers[0]` is 1 if it is for parsing only.
    Abbreviation,
    /// `names[0]` is the constructor; `numbers` is `[parameters, field index, 1 if of a class]`.
    Projection,
    /// A type declared by `structure`.
    Structure,
    /// `rec_on`, `cases_on`, `induction_on`, `brec_on` and `binduction_on`.
    AuxRecursor,
    /// The composition of two constants, generated for a coercion or an instance.
    Composition,
    Protected,
    /// `names[0]` is the name that the user wrote.
    Private,
    /// A global universe level.
    Universe,
}

impl Table {
    /// The name by which `open [metaclass] ns` selects this table. `None` if rows are not scoped.
    pub fn metaclass(self) -> Option<&'static str> {
        use Table::*;
        Some(match self {
            Reducibility => "reducible",
            Class | MultipleInstances | Instance | DerivedInstance | InstanceEdge => "class",
            CoercionEdge | Coercion => "coercion",
            UnificationHint => "unification_hint",
            Unfold | UnfoldFull | Constructor => "unfold",
            UserRecursor => "recursor",
            Relation | Refl | Symm | Subst | Trans => "relation",
            Simp | SimpPattern | Congr => "simp",
            Defeq => "defeq_simp_lemmas",
            Light => "light",
            Forward | NoPattern => "forward",
            Intro => "backward",
            IntroEager | Elim => "grinder",
            TacticHint => "tactic",
            Abbreviation => "abbreviation",
            Projection | Structure | AuxRecursor | Composition | Protected | Private | Universe => {
                return None;
            }
        })
    }
}

/// What the fields beside `name` mean depends on the table.
#[derive(Clone, Default, Debug, Serialize, Deserialize)]
pub struct Row {
    pub name: Name,
    pub priority: u32,
    pub numbers: Vec<u32>,
    pub names: Vec<Name>,
    pub terms: Vec<Expr<'static>>,
    pub syntax: Option<Pre>,
}

pub type Rows = Arc<[&'static Row]>;

impl Row {
    pub fn new(name: Name) -> Row {
        Row { name, priority: DEFAULT_PRIORITY, ..Row::default() }
    }
}

/// A row and where it goes.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Fact {
    pub table: Table,
    pub key: Name,
    pub row: &'static Row,
}

impl Fact {
    pub fn new(table: Table, key: Name, row: Row) -> Fact {
        Fact { table, key, row: Box::leak(Box::new(row)) }
    }

    /// The fact that `name` is in `table`.
    pub fn flag(table: Table, name: Name) -> Fact {
        Fact::new(table, name, Row::new(name))
    }

    pub fn with_numbers(table: Table, name: Name, numbers: Vec<u32>) -> Fact {
        Fact::new(table, name, Row { numbers, ..Row::new(name) })
    }
}

impl<'de> Deserialize<'de> for Fact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Fact, D::Error> {
        let (table, key, row) = Deserialize::deserialize(deserializer)?;
        Ok(Fact::new(table, key, row))
    }
}
