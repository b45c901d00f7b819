//! The tactic framework: an interpreter over preterms, and the built-in tactics.
//!
//! The assignment lives in the [`Cx`] on a trail, so a proof state is only the goals and the postponed
//! constraints. A tactic with several results hands each to a continuation, and backtracks when that fails.

mod apply;
mod arity;
mod builtin;
mod cases;
mod congruence;
mod constructors;
mod evaluate;
mod exact;
mod expand;
mod goal;
mod hypotheses;
mod induction;
mod interpreter;
mod recursor;
mod rewrite;
mod state;
mod subst;
mod syntax;
mod terms;
mod typing;

use elab_core::{Attribute, Pre, Result};
use elab_kernel::Name;
use elab_solver::{Cx, Goal};

pub use cases::{Case, SolvedVariables, analyze_cases};

/// Runs `tactic` and assigns `goal`. It is an error if subgoals remain. On failure nothing is assigned.
pub fn run_tactic<'a>(cx: &Cx<'a>, goal: Goal<'a>, tactic: &Pre) -> Result<'a, ()> {
    let checkpoint = cx.checkpoint();
    interpreter::Interpreter::new(cx)
        .prove(tactic, state::State::new(goal))
        .inspect_err(|_| cx.rollback(checkpoint))
}

/// Applies an attribute of the solver, the tactics or automation. `[parsing_only]` is the parser's.
pub fn apply_attribute<'a>(cx: &Cx<'a>, name: Name, attribute: &Attribute, priority: u32) -> Result<'a, ()> {
    match attribute {
        Attribute::Recursor(major) => recursor::register(cx, name, *major),
        _ if cx.apply_attribute(name, attribute, priority)? => Ok(()),
        _ => elab_automation::apply_attribute(cx, name, attribute, priority),
    }
}
