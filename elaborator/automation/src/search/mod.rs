//! `blast`: proof search on a branch, by the strategy that the option `blast.strategy` names.

mod actions;
mod backward;
mod branch;
mod elimination;
mod plan;
mod tableau;

use elab_core::{Error, Result, limits, option};
use elab_kernel::{BinderInfo, Expr, Mode};
use elab_solver::{Cx, Goal};

pub use actions::{constructor_of, no_confusion};
pub use elimination::major_position;

use crate::logic::Fact;
use crate::prover::Prover;
use branch::Branch;
use plan::{Plan, Simplify};
use tableau::Tableau;

/// A proof of `goal` by the strategy that the options name.
pub fn blast<'a>(cx: &Cx<'a>, goal: Goal<'a>) -> Result<'a, Expr<'a>> {
    if cx.mode() == Mode::Hott {
        return Err(Error::new("'blast' is not supported in HoTT mode"));
    }
    let options = cx.options();
    let strategy = options.text(option::BLAST_STRATEGY);
    let plan = Plan::named(strategy, &options)
        .ok_or_else(|| Error::new(format!("'blast' has no strategy '{strategy}'")))?;
    let mut hypotheses = goal.hypotheses();
    hypotheses.retain(|it| it.as_local().is_some_and(|local| local.info != BinderInfo::Recursive));
    let prover = &mut Prover::new(cx, &hypotheses);
    let facts = hypotheses.iter().map(|&proof| Fact { ty: prover.canonical_type_of(proof), proof }).collect();
    let branch = Branch::new(facts, prover.canonical(goal.ty));
    // Lean 2 takes the oldest hypothesis first. The other order closes some goals that this one does not.
    let orders = [false, true].into_iter().filter(|&back| !back || plan.simplify == Simplify::WithHypotheses);
    let proof = orders
        .into_iter()
        .find_map(|goes_backward| Tableau::new(prover, Plan { goes_backward, ..plan }).prove(&branch));
    // Guesses multiply the search, so they get a budget of their own.
    let proof = proof.or_else(|| {
        prover
            .has_lacked_witness
            .then(|| Tableau::new(prover, Plan { guesses_witnesses: true, ..plan }).prove(&branch))?
    });
    cx.check_limits()?;
    proof.ok_or_else(|| {
        let failure = format!("the strategy '{strategy}' of 'blast' found no proof");
        Error::new(match prover.is_simp_exhausted {
            true => limits::SIMP_STEPS
                .message(format!("{failure}; simplification ran out of steps, and may loop")),
            false => failure,
        })
    })
}
