//! Attributes as the user writes them. Each becomes rows of a [`Table`](crate::Table) when applied.

use elab_kernel::Name;
use serde::{Deserialize, Serialize};

use crate::payload::UnfoldWhen;
use crate::{Change, Dialect, Fact, Row, Table, TableSet};

/// Argument positions count from zero here, though the user counts from one.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Attribute {
    Reducible,
    Quasireducible,
    Semireducible,
    Irreducible,
    Class,
    MultipleInstances,
    Instance,
    TransInstance,
    Coercion,
    Unify,
    Unfold(Vec<u32>),
    UnfoldFull,
    Constructor,
    Recursor(Option<u32>),
    Refl,
    Symm,
    Trans,
    Subst,
    Simp,
    Congr,
    Defeq,
    Light(u32),
    Forward,
    NoPattern,
    Intro,
    IntroEager,
    Elim,
    ParsingOnly,
}

impl Attribute {
    /// The fact for a hint on when to unfold `name`. It does not depend on what `name` is.
    pub fn unfolding_hint(&self, name: Name) -> Option<Fact> {
        Some(match self {
            Attribute::Reducible => Reducibility::Reducible.fact(name),
            Attribute::Quasireducible => Reducibility::Quasireducible.fact(name),
            Attribute::Semireducible => Reducibility::Semireducible.fact(name),
            Attribute::Irreducible => Reducibility::Irreducible.fact(name),
            Attribute::Unfold(positions) => {
                Fact::about(Table::Unfold, name, UnfoldWhen { positions: positions.clone() })
            }
            Attribute::UnfoldFull => Fact::flag(Table::UnfoldFull, name),
            _ => return None,
        })
    }

    /// The facts of an attribute that only marks `name`, whatever that is.
    pub fn marks(&self, name: Name) -> Option<Vec<Fact>> {
        let tables: &[Table] = match self {
            Attribute::Constructor => &[Table::Constructor],
            Attribute::Class => &[Table::Class],
            Attribute::MultipleInstances => &[Table::Class, Table::MultipleInstances],
            _ => return self.unfolding_hint(name).map(|hint| vec![hint]),
        };
        Some(tables.iter().map(|&table| Fact::flag(table, name)).collect())
    }

    /// Whether it makes an edge of a graph, and so declares the compositions with other edges.
    pub fn composes(&self) -> bool {
        matches!(self, Attribute::Coercion | Attribute::TransInstance)
    }

    /// The tables that it adds to, if their rows can be [awaited](crate::Facts::awaited). For `[trans_instance]` these
    /// are the ones beyond those of `[instance]`.
    pub fn awaited_tables(&self) -> Option<TableSet> {
        use Attribute::*;
        let of_compositions = Table::Reducibility | Table::Protected | Table::Composition;
        Some(match self {
            Coercion => of_compositions | Table::Coercion | Table::CoercionEdge,
            TransInstance => of_compositions | Table::DerivedInstance | Table::InstanceEdge,
            Recursor(_) => Table::UserRecursor.into(),
            Refl => Table::Relation | Table::Refl,
            Symm => Table::Relation | Table::Symm,
            Trans => Table::Relation | Table::Trans,
            Subst => Table::Subst.into(),
            Simp => Table::Simp | Table::SimpPattern,
            Congr => Table::Congr.into(),
            Defeq => Table::Defeq.into(),
            Light(_) => Table::Light.into(),
            Forward => Table::Forward.into(),
            NoPattern => Table::NoPattern.into(),
            Intro => Table::Intro.into(),
            IntroEager => Table::IntroEager.into(),
            Elim => Table::Elim.into(),
            _ => return None,
        })
    }
}

/// A constant as an instance of a class.
pub struct Instance {
    pub name: Name,
    pub class: Name,
    pub priority: u32,
    pub is_definition: bool,
}

impl Instance {
    /// Wherever the instance is in scope, so is the class. It becomes reducible, so that its fields can be seen.
    pub fn facts(&self, dialect: Dialect) -> Vec<Fact> {
        let row = Row::new(self.name).with_priority(self.priority);
        let mut facts =
            vec![Fact::flag(Table::Class, self.class), Fact::new(Table::Instance, self.class, row)];
        if self.is_definition && dialect.has(Change::ReducibleInstances) {
            facts.push(Reducibility::Reducible.fact(self.name));
        }
        facts
    }
}

/// How readily the elaborator unfolds a definition (the paper's section 2.3).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize, Deserialize)]
pub enum Reducibility {
    Reducible,
    /// Of old dialects: reducible, but not for class resolution and for matching in `rewrite`.
    Quasireducible,
    Semireducible,
    Irreducible,
}

impl Reducibility {
    pub fn fact(self, definition: Name) -> Fact {
        Fact::about(Table::Reducibility, definition, self)
    }

    /// What a row of [`Table::Reducibility`] says.
    pub fn of(row: &Row) -> Reducibility {
        row.get().copied().unwrap_or(Reducibility::Semireducible)
    }
}

/// In the order written.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Attributes {
    pub list: Vec<Attribute>,
    pub priority: Option<u32>,
}
