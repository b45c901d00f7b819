//! The jobs that take a declaration from preterms through the kernel. Their input is plain data.

use std::sync::Arc;

use elab_core::profile::Phase;
use elab_core::{
    Declared, Error, LocalId, Output, Pre, PreBinder, Reported, Result, Span, known, lambda_over,
};
use elab_kernel::{
    BinderInfo, Expr, ExprKind, Local, Mark, Name, Signature, check_axiom, check_proof, check_proposal,
    freeze, frozen, propose_statement,
};
use elab_solver::{Cx, StatedType, TopLevel};
use elab_syntax::without_positions;
use serde::Serialize;

use crate::job::computability::{is_data, noncomputable_reason};
use crate::job::nested::{extract_abstracted, without_marks};
use crate::job::{Snapshot, take_additions};

#[derive(Serialize)]
pub(crate) struct Declaration {
    pub name: Name,
    /// The name as written, and where.
    pub id: Name,
    #[serde(skip)]
    pub span: Span,
    /// The section variables that it takes.
    #[serde(serialize_with = "elab_kernel::serialize_together")]
    pub context: Vec<Expr<'static>>,
    /// The universe parameters that come before any that are inferred.
    pub level_params: Vec<Name>,
    pub taken_levels: Vec<Name>,
    pub ty: Pre,
    /// A theorem without `:=` has a hole for its proof, which a tactic hint may fill. More often it is a slip.
    pub lacks_value: bool,
}

#[derive(Serialize)]
pub(crate) struct Body {
    pub value: Pre,
    /// The further functions of a mutual definition.
    pub mutual: Vec<Name>,
    pub computability: Computability,
    /// Where `abstract` makes its definitions. `None` if the module does not wait to declare any, as when the
    /// `abstract` is hidden in a user's tactic.
    pub abstracts_into: Option<Name>,
}

/// What the user claims.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
pub(crate) enum Computability {
    Computable,
    Noncomputable,
    Unchecked,
}

/// A declaration that has only a type.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
pub(crate) enum StatementKind {
    Constant,
    /// Unlike a constant, it makes what uses it noncomputable, unless it is a proof.
    Axiom,
    Theorem,
}

impl Declaration {
    /// Elaborates the type alone. That of a theorem is checked with its proof, which nothing waits for.
    pub fn state<'a>(
        &self,
        cx: &Cx<'a>,
        output: &mut Output,
        kind: StatementKind,
    ) -> Result<'a, &'static Declared> {
        let elaborated = cx.elaborate_type(self.request(&self.taken_levels), &self.ty).map_err(|error| {
            self.blame_missing_value(error, "so all that follows ':' is read as the statement")
        })?;
        let signature = self.signature(cx, self.name, &elaborated.new_level_params, elaborated.term);
        let constant = if kind == StatementKind::Theorem {
            Phase::Kernel.run(|| propose_statement(&cx.env, &signature))?
        } else {
            let (axiom, receipt) = Phase::Kernel.run(|| check_axiom(cx.arena, &cx.env, &signature))?;
            output.receipts.push(Arc::new(receipt));
            axiom
        };
        let is_noncomputable = kind == StatementKind::Axiom && is_data(cx, constant)?;
        let hinted_type = self.hinted_type(cx, elaborated.term);
        let declared = frozen::keep(Declared { is_noncomputable, hinted_type, ..Declared::new(constant) });
        output.add(declared, None);
        Ok(declared)
    }

    /// Puts a constant of the declared type in place of a definition that failed, if that type elaborates.
    /// It has no receipt, so nothing that uses it can be certified.
    pub fn assume(&self, snapshot: &Snapshot, output: &mut Output, failure: Reported) {
        let state = |cx: &Cx<'_>, output: &mut Output| self.state(cx, output, StatementKind::Constant).ok();
        // An error in the type would only repeat the definition's own.
        if let Ok(Some(stated)) = snapshot.run(self.span, &mut Output::default(), |cx, it| Ok(state(cx, it)))
        {
            let (stands_in_for, hinted_type) = (Some(failure), stated.hinted_type);
            let stand_in = Declared { stands_in_for, hinted_type, ..Declared::new(stated.constant) };
            output.add(frozen::keep(stand_in), None);
        }
    }

    /// States and proves an example, whose receipts declare nothing.
    pub fn exemplify<'a>(&self, cx: &Cx<'a>, output: &mut Output, body: &Body) -> Result<'a, ()> {
        let statement = self.state(cx, output, StatementKind::Theorem)?;
        output.declarations.clear();
        self.prove(cx, output, statement, body)?;
        let proved = output.receipts.pop().map(|receipt| Arc::unwrap_or_clone(receipt).for_example());
        output.receipts.extend(proved.map(Arc::new));
        Ok(())
    }

    pub fn prove<'a>(
        &self,
        cx: &Cx<'a>,
        output: &mut Output,
        theorem: &'static Declared,
        body: &Body,
    ) -> Result<'a, ()> {
        let constant = theorem.constant;
        output.receipts.push(Arc::new(Phase::Kernel.run(|| check_proposal(cx.arena, &cx.env, constant))?));
        let (mut ty, mut context) = (constant.ty(), Vec::new());
        for variable in &self.context {
            let binder =
                ty.as_pi().ok_or_else(|| Error::new("the statement has lost its section variables"))?;
            let domain = cx.instantiate(binder.domain, &context);
            context.push(cx.local(Local { ty: domain, ..variable.local() }));
            ty = binder.body;
        }
        let statement = StatedType::Elaborated(cx.instantiate(ty, &context));
        let taken_levels = [&self.taken_levels[..], constant.level_params()].concat();
        let request = TopLevel { context: &context, ..self.request(&taken_levels) };
        let proof = cx.elaborate_definition(request, self.id, statement, &body.value);
        let proof =
            proof.map_err(|error| self.blame_missing_value(error, "so the statement has no proof"))?.value;
        let proof = without_marks(cx, cx.postprocess(close_value(cx, &context, proof)));
        let (checked, receipt) = Phase::Kernel.run(|| check_proof(cx.arena, &cx.env, constant, proof))?;
        output.add(theorem, Some(checked));
        output.receipts.push(Arc::new(receipt));
        match noncomputable_reason(cx, constant, proof)?
            .filter(|_| body.computability == Computability::Computable)
        {
            Some(reason) => Err(Error::new(format!(
                "'{}' is data that depends on '{reason}', so it must be a 'noncomputable definition'",
                self.id
            ))),
            None => Ok(()),
        }
    }

    /// Elaborates type and value together, and adds the definition after those that `abstract` makes.
    pub fn define<'a>(
        &self,
        cx: &Cx<'a>,
        output: &mut Output,
        body: &Body,
        are_theorems: bool,
    ) -> Result<'a, ()> {
        let statement = StatedType::Pre(&self.ty);
        let request =
            TopLevel { marks_abstracts: body.abstracts_into.is_some(), ..self.request(&self.taken_levels) };
        let elaborated = cx.elaborate_definition(request, self.id, statement, &body.value)?;
        let mutual = body.mutual.iter().copied().zip(elaborated.mutual);
        for (name, (ty, value)) in [(self.name, (elaborated.ty, elaborated.value))].into_iter().chain(mutual)
        {
            let signature = self.signature(cx, name, &elaborated.new_level_params, ty);
            let value = cx.postprocess(close_value(cx, &self.context, value));
            if are_theorems {
                cx.add_theorem(&signature, value)?;
                continue;
            }
            let namespace = body.abstracts_into.unwrap_or_default();
            let value = extract_abstracted(cx, output, &elaborated.abstracts, namespace, self.id, value)?;
            let is_tactic = signature.ty.conclusion().head_name() == Some(*known::TACTIC);
            let syntax = (is_tactic && name == self.name).then(|| self.tactic_syntax(&body.value));
            let reason = add_definition(cx, output, &signature, value, syntax, self.hinted_type(cx, ty))?;
            let claim = match (reason, body.computability) {
                (Some(reason), Computability::Computable) => format!("depends on '{reason}', so it must"),
                (None, Computability::Noncomputable) => "is computable, so it must not".to_owned(),
                _ => continue,
            };
            return Err(Error::new(format!("'{}' {claim} be marked 'noncomputable'", self.id)));
        }
        Ok(())
    }

    fn blame_missing_value<'a>(&self, error: Error<'a>, consequence: &str) -> Error<'a> {
        if !self.lacks_value || !error.is_recoverable() {
            return error;
        }
        let span = error.span().unwrap_or_default();
        Error::new(format!("':=' is missing, {consequence}")).because(error).at(span)
    }

    fn request<'r, 'a>(&'r self, taken_level_names: &'r [Name]) -> TopLevel<'r, 'a> {
        TopLevel { context: &self.context, taken_level_names, ..TopLevel::default() }
    }

    fn signature<'a>(
        &self,
        cx: &Cx<'a>,
        name: Name,
        inferred_levels: &[Name],
        ty: Expr<'a>,
    ) -> Signature<'a> {
        let ty = without_marks(cx, cx.postprocess(cx.pi_over(&self.context, ty)));
        Signature { name, level_params: [&self.level_params[..], inferred_levels].concat(), ty }
    }

    fn hinted_type<'a>(&self, cx: &Cx<'a>, ty: Expr<'a>) -> Option<Expr<'static>> {
        let is_hint = |e: Expr<'a>| matches!(e.kind(), ExprKind::Marked(Mark::PatternHint, _));
        ty.find(Expr::has_mark, is_hint).map(|_| freeze(cx.pi_over(&self.context, ty)))
    }

    fn tactic_syntax(&self, value: &Pre) -> Pre {
        let binder = |variable: &Expr<'_>| {
            let local @ Local { name, info, .. } = variable.local();
            PreBinder { id: LocalId::of(local), name, ty: Pre::hole(self.span), info, is_hidden: false }
        };
        without_positions(&lambda_over(&self.context.iter().map(binder).collect::<Vec<_>>(), value.clone()))
    }
}

/// Adds a definition. Gives the constant that makes it noncomputable, if one does.
pub(crate) fn add_definition<'a>(
    cx: &Cx<'a>,
    output: &mut Output,
    signature: &Signature<'a>,
    value: Expr<'a>,
    tactic_syntax: Option<Pre>,
    hinted_type: Option<Expr<'static>>,
) -> Result<'a, Option<Name>> {
    let constant = cx.make_definition(signature, value)?;
    let reason = noncomputable_reason(cx, constant, value)?;
    let declared = frozen::keep(Declared {
        is_noncomputable: reason.is_some(),
        tactic_syntax,
        hinted_type,
        ..Declared::new(constant)
    });
    cx.env.declare(declared, None);
    take_additions(cx, output);
    output.add(declared, None);
    Ok(reason)
}

/// `λ context, value`, with explicit binders.
fn close_value<'a>(cx: &Cx<'a>, context: &[Expr<'a>], value: Expr<'a>) -> Expr<'a> {
    let explicit = |variable: &Expr<'a>| cx.local(Local { info: BinderInfo::Explicit, ..variable.local() });
    cx.lambda_over(&context.iter().map(explicit).collect::<Vec<_>>(), value)
}
