//! The arguments of built-in tactics that are not terms.

use elab_kernel::Name;
use serde::{Deserialize, Serialize};

use crate::{Attributes, OptionValue};

/// The data of a [`PreKind::TacticArg`](crate::PreKind::TacticArg), which holds any terms beside it.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum TacticData {
    Rewrite(RewriteStep, Location),
    Location(Location),
    Options(Vec<(String, OptionValue)>),
    Attributes(Attributes),
}

#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum RewriteStep {
    /// The terms are the lemma, and then the `{pattern}` if there is one.
    Lemma { reversed: bool, repetition: Repetition },
    /// `↑[f, g]` and `unfold` are forced; `esimp [f, g]` is not.
    /// An overloaded name is read as its first meaning. `overloaded` has each such name with all its meanings.
    Unfold { names: Vec<Name>, forced: bool, overloaded: Vec<(Name, Vec<Name>)> },
    /// `↓t`.
    Fold,
    /// `▸*` and `esimp`.
    Reduce,
    /// `▸t`.
    ReduceTo,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Repetition {
    Once,
    Exactly(u32),
    AtMost(u32),
    ZeroOrMore,
    OneOrMore,
}

/// What follows `at`.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Location {
    /// `at *`.
    Everywhere,
    /// `at * ⊢`.
    AllHypotheses,
    Chosen {
        hypotheses: Vec<(Name, Occurrences)>,
        goal: Option<Occurrences>,
    },
}

/// Occurrences count from one.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Occurrences {
    All,
    Only(Vec<u32>),
    Except(Vec<u32>),
}

impl Location {
    pub const GOAL: Location = Location::Chosen { hypotheses: Vec::new(), goal: Some(Occurrences::All) };
}

impl Occurrences {
    pub fn contains(&self, occurrence: u32) -> bool {
        match self {
            Occurrences::All => true,
            Occurrences::Only(chosen) => chosen.contains(&occurrence),
            Occurrences::Except(excluded) => !excluded.contains(&occurrence),
        }
    }
}
