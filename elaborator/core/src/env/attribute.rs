//! Attributes as the user writes them. Each becomes rows of a [`Table`](crate::Table) when applied.

use elab_kernel::Name;
use serde::{Deserialize, Serialize};

use crate::{Fact, Row, Table};

/// Argument positions count from zero here, though the user counts from one.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Attribute {
    Reducible,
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
        let (table, numbers) = match self {
            Attribute::Reducible => return Some(Reducibility::Reducible.fact(name)),
            Attribute::Semireducible => return Some(Reducibility::Semireducible.fact(name)),
            Attribute::Irreducible => return Some(Reducibility::Irreducible.fact(name)),
            Attribute::Unfold(positions) => (Table::Unfold, positions.clone()),
            Attribute::UnfoldFull => (Table::UnfoldFull, Vec::new()),
            _ => return None,
        };
        Some(Fact::with_numbers(table, name, numbers))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reducibility {
    Reducible,
    Semireducible,
    Irreducible,
}

impl Reducibility {
    pub fn fact(self, definition: Name) -> Fact {
        Fact::with_numbers(Table::Reducibility, definition, vec![self as u32])
    }

    /// What a row of [`Table::Reducibility`] says.
    pub fn of(row: &Row) -> Reducibility {
        let is_meant = |status: &Reducibility| row.numbers == [*status as u32];
        [Reducibility::Reducible, Reducibility::Irreducible]
            .into_iter()
            .find(is_meant)
            .unwrap_or(Reducibility::Semireducible)
    }
}

/// In the order written.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Attributes {
    pub list: Vec<Attribute>,
    pub priority: Option<u32>,
}
