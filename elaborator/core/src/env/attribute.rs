//! Attributes as the user writes them. Each becomes rows of a [`Table`](crate::Table) when applied.

use elab_kernel::Name;
use serde::{Deserialize, Serialize};

use crate::payload::UnfoldWhen;
use crate::{Fact, Row, Table};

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
