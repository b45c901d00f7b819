//! The holes that the solver leaves: filling them by tactics, and reporting those that stay open.

use elab_core::profile::Phase;
use elab_core::{Error, Pre, PreKind, Result, Span, Table};
use elab_kernel::{Expr, MetaId, Name};
use rustc_hash::FxHashSet;

use crate::context::metas::{MetaRecord, Origin, Purpose};
use crate::preprocess::Run;
use crate::{Cx, Goal};

impl<'a> Cx<'a> {
    /// Runs the tactics for this run's holes in `e`, from left to right, and gives `e` with them filled.
    pub(crate) fn run_tactics(&self, run: &Run<'a>, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let e = self.instantiate_metas(e);
        let has_tactics = self.metas.borrow().tactics.iter().rev().any(|hole| hole.elaboration == run.id);
        if !e.has_direct_expr_meta()
            || !(has_tactics || (!run.in_tactic && self.env.has(Table::TacticHint, Name::ANONYMOUS)))
        {
            return Ok(e);
        }
        self.fill_holes(run, e, &mut FxHashSet::default())?;
        Ok(self.instantiate_metas(e))
    }

    /// Outside tactics every hole counts. Inside one, only those that the run made for what was left out.
    pub(crate) fn require_no_holes(&self, run: &Run<'a>, e: Expr<'a>) -> Result<'a, ()> {
        let origin = |meta: Expr<'a>| {
            self.record(meta.as_meta()?.id).origin.filter(|origin| origin.elaboration == run.id)
        };
        let own = e.find(Expr::has_direct_expr_meta, |meta| origin(meta).is_some());
        let Some(meta) = own.or_else(|| {
            e.find(Expr::has_direct_expr_meta, |meta| !run.in_tactic && meta.as_meta().is_some())
        }) else {
            return Ok(());
        };
        let goal = self.goal_of(meta)?;
        let Some(Origin { purpose, span, .. }) = origin(meta) else {
            return Err(self.stray_hole(run, e, meta).piece(goal.piece()));
        };
        let error = match purpose {
            Purpose::ImplicitArgument(name) => {
                Error::new(format!("nothing determines the implicit argument '{name}'"))
            }
            Purpose::Field(name) => {
                Error::new(format!("the field '{name}' is not given, and nothing determines it"))
            }
            Purpose::Term | Purpose::Tactic(_) => Error::new("nothing determines this hole"),
        };
        Err(error.piece(goal.piece()).at(span))
    }

    /// The error for a hole of `e` that the user did not leave: a tactic did, or it is the type of a variable.
    fn stray_hole(&self, run: &Run<'a>, e: Expr<'a>, meta: Expr<'a>) -> Error<'a> {
        let is_hole = |e: Expr<'a>| e.as_meta().map(|it| it.id) == meta.as_meta().map(|it| it.id);
        let proved = |record: &MetaRecord<'a>| {
            let position = record.origin.filter(|origin| origin.elaboration == run.id)?.tactic()?;
            Some((position, record.assignment?.value))
        };
        let proofs: Vec<_> = self.metas.borrow().terms.iter().filter_map(proved).collect();
        for (position, proof) in proofs {
            let proof = self.instantiate_metas(proof);
            if proof.find(Expr::has_direct_expr_meta, is_hole).is_some() {
                let hole = &self.metas.borrow().tactics[position];
                let end = if let PreKind::Block(_, end) = hole.tactic.kind() { end.0 } else { hole.span };
                let error = Error::new("no goal is left, but nothing determines an argument in the proof ");
                return error.quote(proof).text("that argument would have to solve").at(end);
            }
        }
        let binder = |e: Expr<'a>| e.as_lambda().or(e.as_pi()).filter(|binder| is_hole(binder.domain.head()));
        match e.find(Expr::has_direct_expr_meta, |e| binder(e).is_some()).and_then(binder) {
            Some(binder) => Error::new(format!("nothing determines the type of '{}'", binder.name)),
            None => Error::new("nothing determines a part of ").quote(e),
        }
    }

    /// The implicit argument or the field that a hole stands for.
    pub fn hole_name(&self, id: MetaId) -> Option<Name> {
        match self.metas.borrow().terms.get(id.index())?.origin?.purpose {
            Purpose::ImplicitArgument(name) | Purpose::Field(name) => Some(name),
            Purpose::Term | Purpose::Tactic(_) => None,
        }
    }

    /// Overloads may preprocess a tactic block more than once, so blocks are told apart by their number.
    pub(crate) fn check_tactics_ran(&self, run: &Run<'a>) -> Result<'a, ()> {
        let metas = self.metas.borrow();
        let own = metas.tactics.iter().filter(|hole| hole.elaboration == run.id);
        let ran: FxHashSet<_> = own.clone().filter(|hole| hole.has_run).map(|hole| hole.block).collect();
        // A hole that is still open is in the value of a `let` that only tactics use, and they have copies.
        let filled = metas.terms.iter().filter(|record| record.assignment.is_some());
        let filled = filled.filter_map(|record| Some(&metas.tactics[record.origin?.tactic()?]));
        if own.into_iter().all(|hole| ran.contains(&hole.block)) {
            return Ok(());
        }
        match filled.filter(|hole| hole.elaboration == run.id).find(|hole| !ran.contains(&hole.block)) {
            Some(hole) => {
                Err(Error::new("this tactic is not needed: unification has already filled its hole")
                    .at(hole.span))
            }
            None => Ok(()),
        }
    }

    fn fill_holes(&self, run: &Run<'a>, e: Expr<'a>, visited: &mut FxHashSet<MetaId>) -> Result<'a, ()> {
        let _phase = Phase::Tactics.enter();
        let mut metas = Vec::new();
        e.for_each(|e, _| {
            metas.extend(e.as_meta().map(|meta| (meta.id, e)));
            e.has_direct_expr_meta()
        });
        for (id, meta) in metas {
            let Some(origin) =
                self.record(id).origin.filter(|origin| origin.elaboration == run.id && visited.insert(id))
            else {
                continue;
            };
            let tactic = origin.tactic().map(|position| {
                let hole = &mut self.metas.borrow_mut().tactics[position];
                hole.has_run = true;
                hole.tactic.clone()
            });
            if self.is_assigned(meta) {
                continue;
            }
            self.fill_holes(run, self.instantiate_metas(self.goal_of(meta)?.ty), visited)?;
            match tactic {
                _ if self.is_assigned(meta) => {}
                Some(tactic) => self.fill_by_tactic(run, meta, &tactic, origin.span)?,
                None if !run.in_tactic => self.try_tactic_hints(meta)?,
                None => {}
            }
        }
        Ok(())
    }

    fn fill_by_tactic(&self, run: &Run<'a>, meta: Expr<'a>, tactic: &Pre, span: Span) -> Result<'a, ()> {
        let outcome = self.try_step(|| {
            let goal = self.goal_of(meta)?;
            self.observe_tactic_hole(span, goal);
            (self.hooks.run_tactic)(self, goal, tactic)
        });
        match outcome {
            Err(error) if self.is_observed() && error.is_recoverable() && !run.in_tactic => Ok(()),
            outcome => outcome.map_err(|error| error.at(span)),
        }
    }

    fn try_tactic_hints(&self, meta: Expr<'a>) -> Result<'a, ()> {
        let checkpoint = self.checkpoint();
        for hint in self.env.rows(Table::TacticHint, Name::ANONYMOUS).iter() {
            let tactic = &Pre::constant(hint.name, Span::default());
            if (self.hooks.run_tactic)(self, self.goal_of(meta)?, tactic).is_ok() {
                break;
            }
            self.rollback(checkpoint);
        }
        Ok(())
    }

    /// The bare metavariable `meta` in the context that it was made in, under the present assignment.
    fn goal_of(&self, meta: Expr<'a>) -> Result<'a, Goal<'a>> {
        let Some(hole) = meta.as_meta() else { return Ok(Goal { meta, ty: self.infer(meta)? }) };
        let mut parts = [&[meta, hole.ty], self.record(hole.id).context].concat();
        self.instantiate_each(&mut parts);
        Ok(Goal { meta: self.apps(parts[0], &parts[2..]), ty: parts[1] })
    }
}
