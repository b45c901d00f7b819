//! The strategies of `blast`, each as the parts of the search that it switches on.

use elab_core::{Options, option};

use crate::egraph::Lemmas;

/// The parts of the search that a strategy switches on.
#[derive(Clone, Copy)]
pub struct Plan {
    pub simplify: Simplify,
    /// Eliminates the variables that equations determine.
    pub substitutes: bool,
    /// Congruence closure and unit propagation.
    pub closes_congruences: bool,
    pub instantiates: Option<Lemmas>,
    /// Case analysis on hypotheses.
    pub splits: bool,
    /// Backward chaining with hypotheses and `[intro]` lemmas.
    pub chains: bool,
    /// Backward chaining with constructors too, and proof by contradiction.
    pub constructs: bool,
    /// Tries the strategy `simp` where chaining is stuck.
    pub ends_with_simp: bool,
    /// Does induction, and the rest of the plan on each case.
    pub inducts: bool,
    /// Looks at the newest hypothesis first. A hypothesis simplifies only those that are looked at after it.
    pub goes_backward: bool,
    /// Tries the variables in scope for a witness that chaining does not find by unification.
    pub guesses_witnesses: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Simplify {
    Nothing,
    WithLemmas,
    WithHypotheses,
}

impl Plan {
    pub const SIMP: Plan = Plan { simplify: Simplify::WithHypotheses, substitutes: true, ..Plan::NOTHING };

    const NOTHING: Plan = Plan {
        simplify: Simplify::Nothing,
        substitutes: false,
        closes_congruences: false,
        instantiates: None,
        splits: false,
        chains: false,
        constructs: false,
        ends_with_simp: false,
        inducts: false,
        goes_backward: false,
        guesses_witnesses: false,
    };

    pub fn named(strategy: &str, options: &Options) -> Option<Plan> {
        let closure = Plan { closes_congruences: true, instantiates: Some(Lemmas::Laws), ..Plan::NOTHING };
        let ematch_simp = Plan { instantiates: Some(Lemmas::Simp), ..closure };
        let lemmas = if options.flag(option::BLAST_EMATCH) { Lemmas::Forward } else { Lemmas::Laws };
        let simplify =
            if options.flag(option::BLAST_SIMP) { Simplify::WithLemmas } else { Simplify::Nothing };
        let preprocess = Plan { simplify, substitutes: true, instantiates: Some(lemmas), ..closure };
        let grind = Plan { simplify: Simplify::Nothing, splits: true, chains: true, ..preprocess };
        let plan = match strategy {
            "simp" => Plan::SIMP,
            "simp_nohyps" => Plan { simplify: Simplify::WithLemmas, ..Plan::NOTHING },
            "rec_simp" => Plan { inducts: true, ..Plan::SIMP },
            "ematch_simp" => ematch_simp,
            "rec_ematch_simp" => Plan { inducts: true, ..ematch_simp },
            "cc" | "unit" => closure,
            "ematch" => Plan { instantiates: Some(Lemmas::Forward), ..closure },
            "preprocess" => preprocess,
            "constructor" => Plan { chains: true, constructs: true, ..Plan::NOTHING },
            "backward" => Plan { chains: true, ..preprocess },
            "core_grind" => grind,
            "grind" => Plan { simplify, ..grind },
            "grind_simp" => Plan { simplify, ends_with_simp: true, ..grind },
            "simple" | "all" => {
                Plan { simplify, splits: options.flag(option::BLAST_RECURSOR), constructs: true, ..grind }
            }
            _ => return None,
        };
        Some(Plan { substitutes: plan.substitutes && options.flag(option::BLAST_SUBST), ..plan })
    }
}
