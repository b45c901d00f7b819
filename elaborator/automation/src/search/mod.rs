//! `blast`: proof search on a branch, by the strategy that the option `blast.strategy` names.

mod actions;
mod branch;
mod elimination;

use elab_core::{Error, Result};
use elab_kernel::{BinderInfo, Environment, Expr, Mode, Name};
use elab_solver::{Cx, Goal};

use crate::logic::Fact;
use crate::prover::Prover;
use actions::{Progress, trivial};
use branch::{Branch, Hypothesis};
use elimination::eliminator_for;

/// A proof of `goal` by the strategy that the options name.
pub fn blast<'a>(cx: &Cx<'a>, goal: Goal<'a>, _lemmas: &[Name], _unfold: &[Name]) -> Result<'a, Expr<'a>> {
    if cx.mode() == Mode::Hott {
        return Err(Error::new("'blast' is not supported in HoTT mode"));
    }
    let mut hypotheses = goal.hypotheses();
    hypotheses.retain(|it| it.as_local().is_some_and(|local| local.info != BinderInfo::Recursive));
    let prover = &mut Prover::new(cx, &hypotheses);
    let facts = hypotheses.iter().map(|&proof| Fact { ty: prover.canonical_type_of(proof), proof }).collect();
    let branch = Branch::new(facts, prover.canonical(goal.ty));
    let options = cx.options();
    let strategy = options.text("blast.strategy").unwrap_or("all");
    let proof = match strategy {
        "simp" => simp(prover, branch, true),
        "simp_nohyps" => simp(prover, branch, false),
        "rec_simp" => (0..=3).find_map(|rounds| induct(prover, branch.clone(), rounds)),
        _ => return Err(Error::new(format!("the strategy '{strategy}' of 'blast' is not supported"))),
    };
    cx.check_limits()?;
    proof.ok_or_else(|| Error::new(format!("the strategy '{strategy}' of 'blast' found no proof")))
}

fn induct<'a>(prover: &mut Prover<'_, 'a>, mut branch: Branch<'a>, rounds: u32) -> Option<Expr<'a>> {
    prover.scoped(|prover| {
        branch.introduce(prover);
        let proof = simp(prover, branch.restarted(), true).or_else(|| {
            let rounds = rounds.checked_sub(1)?;
            branch.facts().find_map(|major| {
                let inductive = prover.env.find(major.ty.head_name()?)?.as_inductive()?;
                if inductive.constructors.len() < 2 || prover.class_of(major.ty).is_some() {
                    return None;
                }
                let eliminator = eliminator_for(prover, major.ty)?;
                branch.eliminate(prover, major, eliminator, &mut |prover, case| induct(prover, case, rounds))
            })
        })?;
        Some(branch.conclude(prover, proof))
    })
}

fn simp<'a>(prover: &mut Prover<'_, 'a>, mut branch: Branch<'a>, uses_hypotheses: bool) -> Option<Expr<'a>> {
    prover.scoped(|prover| {
        for _ in 0..1000 {
            branch.introduce(prover);
            if let Some(proof) = trivial(prover, branch.target).or_else(|| branch.assumption(prover)) {
                return Some(branch.conclude(prover, proof));
            }
            let Some(fact) = branch.pending.pop() else {
                branch.simplify_target(prover)?;
                continue;
            };
            if !prover.is_proposition(fact.ty) {
                branch.active.push(Hypothesis { fact, rules: Vec::new() });
                continue;
            }
            let progress = branch
                .contradiction(prover, fact)
                .or_else(|| branch.simplify_hypothesis(prover, fact))
                .or_else(|| branch.no_confusion(prover, fact))
                .or_else(|| branch.discard(prover, fact))
                .or_else(|| branch.homogenize(prover, fact))
                .or_else(|| uses_hypotheses.then(|| branch.substitute(prover, fact))?);
            match progress {
                Some(Progress::Closed(proof)) => return Some(branch.conclude(prover, proof)),
                Some(Progress::Changed) => {}
                None => {
                    let rules = if uses_hypotheses { prover.hypothesis_rules(fact) } else { Vec::new() };
                    branch.active.push(Hypothesis { fact, rules });
                }
            }
        }
        None
    })
}
