//! The steps of `calc`. Each is solved apart, and may get `!`, symmetry or a substitution inserted.

use std::rc::Rc;

use elab_core::{Error, Pre, PreKind, Result, Span, Table, option, payload};
use elab_kernel::{Expr, Name};

use super::application::Applied;
use super::{Preprocessor, Scope, is_inserted_eagerly};
use crate::solve::Priority;
use crate::unify::constraint::{Choice, ConstraintKind, Offer, Request};
use crate::unify::justification::{Assertion, Justification};
use crate::{Constraint, Cx, Effort, Solver, SolverConfig, Unfold};

/// A term that may prove the step, and what it needs.
#[derive(Clone)]
struct Reading<'a> {
    proof: Expr<'a>,
    ty: Expr<'a>,
    constraints: Vec<Constraint<'a>>,
}

struct Step<'c, 'a> {
    cx: &'c Cx<'a>,
    scope: Scope<'a>,
    request: Request<'a>,
    span: Span,
}

impl<'a> Preprocessor<'_, 'a> {
    pub(super) fn calc_step(
        &mut self,
        scope: Scope<'a>,
        pre: &Pre,
        ty: Option<Expr<'a>>,
    ) -> Result<'a, Expr<'a>> {
        let mut own = Preprocessor::new(self.cx);
        let proof = own.term(scope, pre)?;
        let written = Reading {
            proof,
            ty: self.cx.infer_with(proof, &mut own.constraints)?,
            constraints: own.constraints,
        };
        let (meta, span, is_tactic) =
            (self.hole(scope, ty, pre.span()), pre.span(), matches!(pre.kind(), PreKind::By(..)));
        let choose = Box::new(move |cx: &Cx<'a>, request, _: &mut usize| {
            Step { cx, scope, request, span }.solve(written.clone(), is_tactic)
        });
        let choice = Choice { meta, priority: Priority::Epilogue, owns_meta: false, choose };
        self.constraints.push(Constraint {
            kind: ConstraintKind::Regular(Rc::new(choice)),
            why: Justification::default(),
        });
        Ok(meta)
    }
}

impl<'a> Step<'_, 'a> {
    /// Tries the cheap readings with a conservative solver first, and then the likely ones in full.
    fn solve(mut self, mut written: Reading<'a>, is_tactic: bool) -> Result<'a, Offer<'a>> {
        let cx = self.cx;
        written.ty = cx.instantiate_because(written.ty, &mut self.request.why);
        if is_tactic || !cx.flag(option::ELABORATOR_CALC_ASSISTANT) {
            return self.attempt(&written, Effort::Liberal);
        }
        self.consume_arguments(&mut written);
        self.align_relations(&mut written);
        let symmetric = self.symmetric(&written);
        let readings = [Some(&written), symmetric.as_ref()].into_iter().flatten();
        let substitutions = readings.clone().filter_map(|reading| self.substitution(reading));
        // A reading that ran into a limit may have been right, so no mismatch of another is to blame.
        let mut limit = None;
        let mut attempt = |reading: &Reading<'a>, effort| {
            self.attempt(reading, effort).inspect_err(|error| {
                if !error.is_recoverable() {
                    limit.get_or_insert_with(|| error.clone());
                }
            })
        };
        let mut cheap = readings.cloned().chain(substitutions);
        if let Some(offer) = cheap.find_map(|reading| attempt(&reading, Effort::Conservative).ok()) {
            return Ok(offer);
        }
        let outcome = attempt(&written, Effort::Liberal).or_else(|error| {
            symmetric.as_ref().and_then(|reading| attempt(reading, Effort::Liberal).ok()).ok_or(error)
        });
        // The kind decides whether the search goes on, and so stays.
        outcome.map_err(|error| limit.map_or(error.clone(), |limit| limit.of_kind(error.kind())))
    }

    fn attempt(&self, reading: &Reading<'a>, effort: Effort) -> Result<'a, Offer<'a>> {
        let (cx, request) = (self.cx, self.request);
        let why = Justification::asserted(
            cx,
            self.span,
            Assertion::HasType { term: reading.proof, actual: reading.ty, expected: request.ty },
        );
        let mut constraints = reading.constraints.clone();
        if !cx.simp_because(Unfold::Semireducible, reading.ty, request.ty, || why, &mut constraints) {
            return Err(cx.explain(why));
        }
        let checkpoint = cx.checkpoint();
        let mut solver = Solver::within(
            cx,
            constraints,
            SolverConfig { effort, discard: false, ..request.config },
            request.why,
        );
        let mut postponed = solver.next_solution().map_err(|error| error.at(self.span))?;
        let proof = cx.instantiate_metas(reading.proof);
        if effort == Effort::Conservative && proof.has_direct_expr_meta() {
            cx.rollback(checkpoint);
            return Err(Error::new("the step still has holes"));
        }
        let (head, context) = request.meta.spine();
        match head.as_meta().filter(|_| !cx.is_assigned(head)) {
            Some(meta) => cx.assign_because(meta.id, &context, proof, request.why),
            None => postponed.insert(0, Constraint::terms(request.meta, proof, why)),
        }
        Ok(Offer::Last(postponed))
    }

    /// As `!` does.
    fn consume_arguments(&self, reading: &mut Reading<'a>) {
        let cx = self.cx;
        let mut applied = Applied::new(reading.proof, reading.ty);
        while let Some(parameter) =
            applied.parameter_if(cx, |pi| is_inserted_eagerly(pi.info) || pi.body.has_loose_var(0))
        {
            applied.apply(cx, parameter, cx.fresh_hole(self.scope.visible, Some(parameter.domain), None));
        }
        (reading.proof, reading.ty) = (applied.term, cx.head_beta(applied.ty(cx)));
    }

    /// Unfolds one of the two types, if that gives it the head of the other.
    fn align_relations(&mut self, reading: &mut Reading<'a>) {
        let cx = self.cx;
        let (wanted, found) = (self.request.ty.head_name(), reading.ty.head_name());
        let unfold_to = |head: Option<Name>, ty| {
            let head = head?;
            let up_to_head = cx.custom_unfold(Rc::new(move |_, name| name != head));
            Some(cx.whnf_with(up_to_head, ty)).filter(|form| form.head_name() == Some(head))
        };
        if wanted.is_none() || wanted == found {
            return;
        }
        match unfold_to(wanted, reading.ty) {
            Some(ty) => reading.ty = ty,
            None => self.request.ty = unfold_to(found, self.request.ty).unwrap_or(self.request.ty),
        }
    }

    fn symmetric(&self, reading: &Reading<'a>) -> Option<Reading<'a>> {
        self.apply_lemma(Table::Symm, reading.ty, &[reading.proof], reading.constraints.clone())
    }

    /// `subst proof (refl lhs)`, where `lhs` is the left side of the step.
    fn substitution(&self, reading: &Reading<'a>) -> Option<Reading<'a>> {
        let ([.., lhs, _], [.., _, _]) = (&self.request.ty.args()[..], &reading.ty.args()[..]) else {
            return None;
        };
        let reflexivity = self.apply_lemma(Table::Refl, reading.ty, &[*lhs], reading.constraints.clone())?;
        self.apply_lemma(
            Table::Subst,
            reading.ty,
            &[reading.proof, reflexivity.proof],
            reflexivity.constraints,
        )
    }

    /// The lemma in `table` for the relation of `statement`, applied to holes and then to `last`.
    fn apply_lemma(
        &self,
        table: Table,
        statement: Expr<'a>,
        last: &[Expr<'a>],
        mut constraints: Vec<Constraint<'a>>,
    ) -> Option<Reading<'a>> {
        let cx = self.cx;
        let row = cx.env.row(table, statement.head_name()?)?;
        let lemma = cx.fresh_constant(row.name).ok()?;
        let mut applied = Applied::new(lemma, cx.infer(lemma).ok()?);
        for _ in last.len()..row.get::<payload::RelationLemma>()?.arity {
            let parameter = applied.parameter(cx)?;
            applied.apply(cx, parameter, cx.fresh_hole(self.scope.visible, Some(parameter.domain), None));
        }
        for &argument in last {
            let (parameter, ty) = (applied.parameter(cx)?, cx.infer_with(argument, &mut constraints).ok()?);
            cx.simp(Unfold::Semireducible, parameter.domain, ty, &mut constraints)
                .then(|| applied.apply(cx, parameter, argument))?;
        }
        Some(Reading { proof: applied.term, ty: applied.ty(cx), constraints })
    }
}
