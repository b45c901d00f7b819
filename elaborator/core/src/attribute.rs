//! Attributes as the user writes them. Each becomes rows of a [`Table`](crate::Table) when applied.

use serde::{Deserialize, Serialize};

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

/// In the order written.
#[derive(Clone, Default, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Attributes {
    pub list: Vec<Attribute>,
    pub priority: Option<u32>,
}
