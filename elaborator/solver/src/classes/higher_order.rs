//! Class resolution as the paper has it: a choice constraint per goal, in a solver of its own.

use std::rc::Rc;

use elab_core::Result;
use elab_kernel::{Expr, Level, LevelKind, LevelMetaId};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lineage::Lineage;
use super::{Candidate, LocalInstance};
use crate::solve::Priority;
use crate::unify::constraint::{Choice, ConstraintKind, Offer, Request};
use crate::unify::justification::Justification;
use crate::{Constraint, Cx, Effort, Solver, SolverConfig, Unfold};

/// What a goal inherits from the one above it.
#[derive(Clone, Copy)]
struct Ancestry<'a> {
    context: &'a [Expr<'a>],
    locals: &'a [LocalInstance<'a>],
    lineage: Lineage<'a>,
    with_globals: bool,
}

impl<'a> Cx<'a> {
    /// The instance that comes after `skip` others. It may assign levels, and leave constraints on them.
    pub(super) fn solve_for_instance(
        &self,
        request: Request<'a>,
        context: &[Expr<'a>],
        locals: &[LocalInstance<'a>],
        mut skip: usize,
        leftovers: &mut Vec<Constraint<'a>>,
    ) -> Result<'a, Option<Expr<'a>>> {
        // The instance can mention nothing else, and each hole of the search is applied to the whole context.
        let mut relevant = Vec::new();
        locals
            .iter()
            .map(|(_, local)| *local)
            .chain([request.ty])
            .for_each(|e| e.collect_locals(&mut relevant));
        let context = self.alloc_slice(
            &context.iter().copied().filter(|local| relevant.contains(local)).collect::<Vec<_>>(),
        );
        let meta = self.fresh_hole(context, Some(request.ty), None);
        let root = instance_choice(
            meta,
            Ancestry {
                context,
                locals: self.alloc_slice(locals),
                lineage: Lineage::default(),
                with_globals: true,
            },
        );
        let config = request.config.for_instances();
        let mut solver = Solver::within(self, vec![root.clone()], config, request.why);
        let mut may_guess = skip == 0;
        loop {
            let postponed = match solver.next_solution() {
                Ok(postponed) => postponed,
                Err(error) if !error.is_recoverable() => return Err(error),
                // A hypothesis may hold an instance whose own search is yet to come. Making that one up is the
                // last resort, since the search may then find another.
                Err(_) if std::mem::take(&mut may_guess) && solver.has_met_outer_hole => {
                    let config = SolverConfig { guesses_outer_holes: true, ..config };
                    solver = Solver::within(self, vec![root.clone()], config, request.why);
                    continue;
                }
                Err(_) => return Ok(None),
            };
            let instance = self.instantiate_metas(meta);
            if !instance.has_direct_expr_meta() {
                if skip == 0 {
                    leftovers.extend(postponed);
                    return Ok(Some(instance));
                }
                skip -= 1;
            }
        }
    }

    fn is_dead_end(&self, request: Request<'a>, ancestry: Ancestry<'a>) -> bool {
        if ancestry.lineage.depth == 0 || request.ty.has_expr_meta() || self.is_assigned(request.meta) {
            return false;
        }
        let subgoal = (self.with_levels_renumbered(request.ty), ancestry.with_globals);
        self.is_known_dead_end(ancestry.locals, subgoal, || self.fails_alone(request, ancestry))
    }

    fn fails_alone(&self, request: Request<'a>, ancestry: Ancestry<'a>) -> bool {
        let before = self.checkpoint();
        let goal = instance_choice(self.fresh_hole(ancestry.context, Some(request.ty), None), ancestry);
        let outcome =
            Solver::within(self, vec![goal], request.config, Justification::default()).next_solution();
        self.rollback(before);
        outcome.is_err_and(|error| error.is_recoverable())
    }

    /// Each path makes level metavariables of its own. This is the same for goals that differ only in those.
    fn with_levels_renumbered(&self, ty: Expr<'a>) -> Expr<'a> {
        let mut seen = IndexSet::<LevelMetaId, FxBuildHasher>::default();
        let mut renumber = |atom: Level<'a>| match atom.kind() {
            LevelKind::Meta(id) => self.level(LevelKind::Meta(LevelMetaId(seen.insert_full(id).0 as u32))),
            _ => atom,
        };
        self.replace(ty, |e, _| match e.has_direct_meta() {
            true => self.map_own_levels(e, |level| self.map_level_atoms(level, &mut renumber)),
            false => Some(e),
        })
    }

    fn next_candidate(
        &self,
        request: Request<'a>,
        ancestry: Ancestry<'a>,
        attempts: &mut usize,
    ) -> Result<'a, Offer<'a>> {
        let Some(class) = self.class_of(request.ty) else { return Ok(Offer::Last(Vec::new())) };
        ancestry.lineage.check_depth(self, request.ty)?;
        if *attempts == 0 && self.is_dead_end(request, ancestry) {
            return Ok(Offer::Exhausted);
        }
        let candidates =
            self.candidates(class, ancestry.locals, ancestry.lineage.depth == 0, ancestry.with_globals);
        let (bound, conclusion) = self.telescope(Unfold::UpToClass, request.ty);
        let mut inherited = ancestry;
        if !bound.is_empty() {
            inherited.context = self.alloc_slice(&[ancestry.context, &bound].concat());
            let new_locals = self.local_instances(&bound);
            inherited.locals = self.alloc_slice(&[&new_locals, ancestry.locals].concat());
        }
        for candidate in candidates.skip(*attempts) {
            *attempts += 1;
            let applied = self
                .candidate_term(candidate, conclusion, inherited.locals)
                .and_then(|term| self.apply_to_holes(term, inherited.context, Unfold::UpToClass));
            let Some((instance, _, subgoals)) = applied else { continue };
            inherited.lineage = ancestry.lineage.through(self, candidate);
            inherited.with_globals = !matches!(candidate, Candidate::Derived(_));
            let mut constraints = vec![self.equation(request.meta, self.lambda_over(&bound, instance))];
            constraints.extend(subgoals.into_iter().map(|subgoal| instance_choice(subgoal, inherited)));
            return Ok(Offer::Next(constraints));
        }
        Ok(Offer::Exhausted)
    }
}

impl SolverConfig {
    pub(super) fn for_instances(self) -> SolverConfig {
        SolverConfig { effort: Effort::Strict, discard: false, pattern: true, ..self }
    }
}

fn instance_choice<'a>(meta: Expr<'a>, ancestry: Ancestry<'a>) -> Constraint<'a> {
    let choose = Box::new(move |cx: &Cx<'a>, request, attempts: &mut usize| {
        cx.next_candidate(request, ancestry, attempts)
    });
    let choice = Choice { meta, priority: Priority::Immediate, owns_meta: false, choose };
    Constraint { kind: ConstraintKind::Regular(Rc::new(choice)), why: Justification::default() }
}
