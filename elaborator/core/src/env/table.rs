//! Tables: the one shape in which the environment holds attributes and other facts about constants.
//!
//! One shape means one way to scope, store and fingerprint them all.

use std::ops::Deref;
use std::sync::Arc;

use elab_kernel::{Name, frozen};
use enumset::{EnumSet, EnumSetType};
use serde::{Deserialize, Deserializer, Serialize};

use crate::payload::{Content, Payload};

pub const DEFAULT_PRIORITY: u32 = 1000;

pub type TableSet = EnumSet<Table>;

/// Where the key is not given, it is the constant that the row names. A row holds the
/// [payload](crate::payload) that is named here, or else the one of the table's own name, if there is one.
#[derive(EnumSetType, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub enum Table {
    Reducibility,
    Class,
    MultipleInstances,
    /// By class.
    Instance,
    /// `Premises`, by class: the composed `[trans_instance]`s, tried after the others.
    DerivedInstance,
    /// The edges of the `[trans_instance]` graph, under both of their `Ends`.
    InstanceEdge,
    /// The edges of the coercion graph, under both of their `Ends`.
    CoercionEdge,
    Coercion,
    /// By the head of either side.
    UnificationHint,
    /// `UnfoldWhen`.
    Unfold,
    UnfoldFull,
    Constructor,
    /// A `[recursor]`, under its own name and under the type that it eliminates.
    UserRecursor,
    /// By relation.
    Relation,
    /// A `RelationLemma`, by relation.
    Refl,
    /// A `RelationLemma`, by relation.
    Symm,
    /// A `RelationLemma`, by relation.
    Subst,
    /// A `Transitivity`, by first relation.
    Trans,
    /// `RewriteRules`, by the head of the left side.
    Simp,
    /// As `Forward`, for the pattern hints of `[simp]` lemmas.
    SimpPattern,
    /// As `Simp`.
    Congr,
    /// By the head of the left side.
    Defeq,
    Light,
    /// `Triggers`, by the head of a pattern.
    Forward,
    NoPattern,
    /// By the head of the conclusion.
    Intro,
    /// By the head of the conclusion.
    IntroEager,
    /// By the type that it eliminates.
    Elim,
    /// Under the anonymous name.
    TacticHint,
    /// Also under the anonymous name, where the printer finds them all.
    Abbreviation,
    Projection,
    Structure,
    /// `rec_on`, `cases_on`, `induction_on`, `brec_on` and `binduction_on`.
    AuxRecursor,
    /// The composition of two constants, generated for a coercion or an instance.
    Composition,
    Protected,
    Private,
    /// A global universe level.
    Universe,
}

impl Table {
    /// Whether its rows hold only until the end of the section or namespace, and again where that is opened.
    #[inline]
    pub fn is_scoped(self) -> bool {
        self.metaclass().is_some()
    }

    /// The scoped tables whose metaclass is wanted.
    pub fn of_metaclasses(is_wanted: impl Fn(&str) -> bool) -> TableSet {
        TableSet::all().iter().filter(|table| table.metaclass().is_some_and(&is_wanted)).collect()
    }

    /// The name by which `open [metaclass] ns` selects this table. `None` if rows are not scoped.
    #[inline]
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

/// What one table says about one constant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    pub name: Name,
    pub priority: u32,
    payload: Payload,
}

/// The rows under one key: highest priority first, and among equals the newest.
#[derive(Clone)]
pub enum Rows {
    /// The usual case, which needs no allocation.
    One([&'static Row; 1]),
    Shared(Arc<[&'static Row]>),
}

impl Default for Rows {
    fn default() -> Rows {
        Rows::Shared(Arc::default())
    }
}

impl Deref for Rows {
    type Target = [&'static Row];

    #[inline]
    fn deref(&self) -> &[&'static Row] {
        match self {
            Rows::One(row) => row,
            Rows::Shared(rows) => rows,
        }
    }
}

impl Rows {
    /// Unlike `iter`, it takes the list along.
    pub fn into_each(self) -> impl Iterator<Item = &'static Row> {
        (0..self.len()).map(move |position| self[position])
    }
}

impl Row {
    pub fn new(name: Name) -> Row {
        Row { name, priority: DEFAULT_PRIORITY, payload: Payload::Flag }
    }

    pub fn with_priority(self, priority: u32) -> Row {
        Row { priority, ..self }
    }

    pub fn holding(self, content: impl Content) -> Row {
        Row { payload: content.into(), ..self }
    }

    pub fn holds_terms(&self) -> bool {
        matches!(
            self.payload,
            Payload::UnificationHint(_)
                | Payload::RewriteRules(_)
                | Payload::Triggers(_)
                | Payload::Structure(_)
        )
    }

    /// `None` if the row holds something else.
    #[inline]
    pub fn get<C: Content>(&self) -> Option<&C> {
        C::within(&self.payload)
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
        Fact { table, key, row: frozen::keep(row) }
    }

    /// The fact that `name` is in `table`.
    pub fn flag(table: Table, name: Name) -> Fact {
        Fact::new(table, name, Row::new(name))
    }

    /// What `table` says about `name`, filed under that name.
    pub fn about(table: Table, name: Name, content: impl Content) -> Fact {
        Fact::new(table, name, Row::new(name).holding(content))
    }
}

impl<'de> Deserialize<'de> for Fact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Fact, D::Error> {
        let (table, key, row) = Deserialize::deserialize(deserializer)?;
        Ok(Fact::new(table, key, row))
    }
}
