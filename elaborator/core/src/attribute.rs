//! Attributes as the user writes them. Each becomes rows of a [`Table`](crate::Table) when applied.

use elab_kernel::Name;
use serde::{Deserialize, Serialize};

use crate::{Fact, Table};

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
            Attribute::Reducible => (Table::Reducibility, vec![0]),
            Attribute::Semireducible => (Table::Reducibility, vec![1]),
            Attribute::Irreducible => (Table::Reducibility, vec![2]),
            Attribute::Unfold(positions) => (Table::Unfold, positions.clone()),
            Attribute::UnfoldFull => (Table::UnfoldFull, Vec::new()),
            _ => return None,
        };
        Some(Fact::with_numbers(table, name, numbers))
    }
}

/// In the order written.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Attributes {
    pub list: Vec<Attribute>,
    pub priority: Option<u32>,
}
