//! The preprocessor (the paper's section 3.5): from a preterm to a term with holes, and constraints.

mod application;
mod calc;
mod coerce;
mod equations;
mod literal;
mod obtain;
mod structure;

use elab_core::{
    ArgMode, Attributes, Error, LocalId, Pre, PreBinder, PreKind, PreLevel, Result, Sight, Span, known,
    option,
};
use elab_kernel::{Args, BinderInfo, Expr, Level, LevelKind, Mark, Name};

pub use equations::{Equation, Equations, as_written};

use crate::context::metas::{Origin, Purpose, TacticHole};
use crate::solve::Priority;
use crate::unify::constraint::Offer;
use crate::unify::justification::{Assertion, Justification};
use crate::{Constraint, Cx};

pub(crate) struct Preprocessor<'c, 'a> {
    cx: &'c Cx<'a>,
    pub constraints: Vec<Constraint<'a>>,
    /// The values of `let`s that stand outside the tactic being run, which were preprocessed anew.
    outer_let_values: Vec<OuterLet<'a>>,
}

struct OuterLet<'a> {
    written: Pre,
    context: &'a [Expr<'a>],
    value: Expr<'a>,
}

/// Where a preterm stands. Choice constraints keep a copy, to preprocess their part later.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    /// The free variables that a hole made here may depend on.
    context: &'a [Expr<'a>],
    /// Those that a `have` of an old dialect does not hide. The holes that the user leaves get only these.
    visible: &'a [Expr<'a>],
    bindings: Option<&'a Binding<'a>>,
    in_pattern: bool,
    pub run: &'a Run<'a>,
}

/// What holds for one whole run of the elaborator.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub id: u32,
    pub context: &'a [Expr<'a>],
    /// Inside a tactic, identifiers are looked up by name in the goal.
    pub in_tactic: bool,
    uses_coercions: bool,
    lifts_coercions: bool,
    uses_instances: bool,
}

#[derive(Clone, Copy)]
struct Binding<'a> {
    id: LocalId,
    value: Expr<'a>,
    outer: Option<&'a Binding<'a>>,
}

impl<'a> Scope<'a> {
    pub fn new(
        cx: &Cx<'a>,
        context: &[Expr<'a>],
        bindings: &[(LocalId, Expr<'a>)],
        in_tactic: bool,
    ) -> Scope<'a> {
        cx.metas.borrow_mut().elaborations += 1;
        let run = cx.alloc(Run {
            id: cx.metas.borrow().elaborations,
            context: cx.alloc_slice(context),
            in_tactic,
            uses_coercions: cx.flag(option::ELABORATOR_COERCIONS),
            lifts_coercions: cx.flag(option::ELABORATOR_LIFT_COERCIONS),
            uses_instances: !cx.flag(option::ELABORATOR_IGNORE_INSTANCES),
        });
        let scope =
            Scope { context: run.context, visible: run.context, bindings: None, in_pattern: false, run };
        bindings.iter().fold(scope, |scope, &(id, value)| scope.bind(cx, id, value))
    }

    /// The same run, over other versions of the same free variables.
    pub fn with_context(self, cx: &Cx<'a>, context: &[Expr<'a>]) -> Scope<'a> {
        let run = cx.alloc(Run { context: cx.alloc_slice(context), ..*self.run });
        Scope { context: run.context, visible: run.context, run, ..self }
    }

    fn bind(self, cx: &Cx<'a>, id: LocalId, value: Expr<'a>) -> Scope<'a> {
        Scope { bindings: Some(cx.alloc(Binding { id, value, outer: self.bindings })), ..self }
    }

    fn enter(self, cx: &Cx<'a>, binder: &PreBinder, local: Expr<'a>) -> Scope<'a> {
        cx.observe_binder(self.context, binder.id, local);
        let extended = |locals: &[Expr<'a>]| {
            let mut locals = smallvec::SmallVec::<[Expr<'a>; 32]>::from_slice(locals);
            locals.push(local);
            cx.alloc_slice(&locals)
        };
        let context = extended(self.context);
        let visible = match binder.is_hidden {
            true => self.visible,
            false if self.visible.len() == self.context.len() => context,
            false => extended(self.visible),
        };
        Scope { context, visible, ..self.bind(cx, binder.id, local) }
    }

    /// The scope for making a hole that has this sight.
    fn seeing(self, sight: Sight) -> Scope<'a> {
        if sight == Sight::All { self } else { Scope { context: self.visible, ..self } }
    }

    fn bound(self, id: LocalId) -> Option<Expr<'a>> {
        std::iter::successors(self.bindings, |binding| binding.outer)
            .find(|binding| binding.id == id)
            .map(|binding| binding.value)
    }

    fn hypothesis(self, name: Name) -> Option<Expr<'a>> {
        self.run.context.iter().rev().copied().find(|local| self.run.in_tactic && local.local().name == name)
    }
}

impl<'c, 'a> Preprocessor<'c, 'a> {
    pub fn new(cx: &'c Cx<'a>) -> Self {
        Preprocessor { cx, constraints: Vec::new(), outer_let_values: Vec::new() }
    }

    /// The term for `pre`, applied to holes for its leading implicit arguments.
    pub fn term(&mut self, scope: Scope<'a>, pre: &Pre) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let term =
            cx.try_step(|| self.term_with_implicits(scope, pre)).map_err(|error| error.at(pre.span()))?;
        cx.observe_term(scope.context, pre, term);
        Ok(term)
    }

    /// As [`Preprocessor::term`], but what becomes a hole gets the type `expected`. Nothing is checked.
    pub fn term_expecting(
        &mut self,
        scope: Scope<'a>,
        pre: &Pre,
        expected: Expr<'a>,
    ) -> Result<'a, Expr<'a>> {
        let Some(hole) = self.hole_like(scope, pre, Some(expected)) else { return self.term(scope, pre) };
        hole.inspect(|&hole| self.cx.observe_term(scope.context, pre, hole))
    }

    /// A term that must be a type.
    pub fn type_(&mut self, scope: Scope<'a>, pre: &Pre) -> Result<'a, Expr<'a>> {
        if let PreKind::Hole = pre.kind() {
            return Ok(self.cx.fresh_type(scope.visible));
        }
        let term = self.term(scope, pre)?;
        self.ensure_type(scope, term, pre.span()).map_err(|error| error.at(pre.span()))
    }

    /// `(value : ty)`. The constraint on the type comes before those of the value.
    pub fn typed(&mut self, scope: Scope<'a>, value: &Pre, expected: Expr<'a>) -> Result<'a, Expr<'a>> {
        let start = self.constraints.len();
        let term = self.term_expecting(scope, value, expected)?;
        self.ensure_has_type(scope, term, expected, start, value.span(), |actual| Assertion::HasType {
            term,
            actual,
            expected,
        })
    }

    /// The term for `pre` as it stands, with no arguments added.
    pub fn bare_term(&mut self, scope: Scope<'a>, pre: &Pre) -> Result<'a, Expr<'a>> {
        let (cx, span) = (self.cx, pre.span());
        if let Some(hole) = self.hole_like(scope, pre, None) {
            return hole;
        }
        match pre.kind() {
            PreKind::Local(id, name) => self.local(scope, *id, *name, span),
            PreKind::Const(name, levels) => {
                scope.hypothesis(*name).map_or_else(|| self.constant(*name, levels), Ok)
            }
            PreKind::Sort(level) => Ok(self.sort(scope, level, span)),
            PreKind::App(..) => self.application(scope, pre).map(|applied| applied.finish(cx)),
            PreKind::Lambda(..) | PreKind::Pi(..) => self.binders(scope, pre),
            PreKind::Numeral(value) => self.numeral(scope, value, span),
            PreKind::String(text) => self.string(text),
            PreKind::WithArgs(_, inner) => self.bare_term(scope, inner),
            PreKind::Typed { value, ty } => self.type_(scope, ty).and_then(|ty| self.typed(scope, value, ty)),
            PreKind::Let { id, name, value, body } => {
                let value = self.term(scope, value)?;
                let body = self.term(scope.bind(cx, *id, value), body)?;
                if !cx.marks_written_forms.get() {
                    return Ok(body);
                }
                let function = cx.lambda_over(&[cx.explicit_local(*name, cx.infer(value)?)], body);
                Ok(cx.marked(Mark::Let, cx.app(function, value)))
            }
            PreKind::LetValue(id, value) => match scope.bound(*id) {
                Some(value) => Ok(value),
                None => self.outer_let_value(scope, value),
            },
            PreKind::Checkpoint(body) if cx.marks_written_forms.get() => {
                Ok(cx.marked(Mark::Have, self.checkpoint(scope, body)))
            }
            PreKind::Checkpoint(body) => Ok(self.checkpoint(scope, body)),
            PreKind::Equations(equations) => self.equations(scope, equations, span),
            PreKind::Inaccessible(inner) if scope.in_pattern => {
                Ok(cx.marked(Mark::Inaccessible, self.term(scope, inner)?))
            }
            PreKind::Inaccessible(_) => Err(Error::new("an inaccessible term may stand only in a pattern")),
            PreKind::PatternHint(inner) => match self.term(scope, inner)? {
                hint if hint.as_app().is_some() => Ok(cx.marked(Mark::PatternHint, hint)),
                _ => Err(Error::new("a pattern hint must be an application")),
            },
            PreKind::StructureInstance(instance) => self.structure_instance(scope, instance, span),
            PreKind::Obtain { pattern, source, body } => self.obtain(scope, pattern, source, body, span),
            PreKind::Abstract { name, attributes, body } => {
                let mark = cx.elaboration.borrow_mut().abstracts.as_mut().map(|abstracts| {
                    abstracts.push((*name, Attributes::clone(attributes)));
                    Mark::Abstract(abstracts.len() as u32 - 1)
                });
                self.term(scope, body).map(|body| mark.map_or(body, |mark| cx.marked(mark, body)))
            }
            PreKind::Term(term) => Ok(*term),
            PreKind::Block(..) => cx.fresh_constant(*known::TACTIC_BUILTIN),
            PreKind::TacticArg(..) => cx.fresh_constant(*known::TACTIC_EXPR_BUILTIN),
            PreKind::Hole
            | PreKind::Choice(_)
            | PreKind::By(..)
            | PreKind::CalcStep(_)
            | PreKind::NotationArg(_) => {
                Err(Error::new("this may stand only in the definition of a notation"))
            }
        }
    }

    /// The uses of the value share its holes, as far as these are in scope.
    fn outer_let_value(&mut self, scope: Scope<'a>, written: &Pre) -> Result<'a, Expr<'a>> {
        let fits = |it: &&OuterLet<'a>| {
            std::ptr::eq(it.written.kind(), written.kind()) && scope.context.starts_with(it.context)
        };
        if let Some(earlier) = self.outer_let_values.iter().find(fits) {
            return Ok(earlier.value);
        }
        let value = self.term(scope, written)?;
        self.outer_let_values.push(OuterLet { written: written.clone(), context: scope.context, value });
        Ok(value)
    }

    /// Whether `term` is a hole that takes any type. The value of a `let` has one type for all its uses.
    fn is_plain_hole(&self, scope: Scope<'a>, term: Expr<'a>) -> bool {
        let bound =
            std::iter::successors(scope.bindings, |binding| binding.outer).map(|binding| &binding.value);
        let outer = self.outer_let_values.iter().map(|it| &it.value);
        term.is_flex() && !bound.chain(outer).any(|value| value.same(term))
    }

    /// The preterms that become a hole, to be filled later.
    fn hole_like(
        &mut self,
        scope: Scope<'a>,
        pre: &Pre,
        ty: Option<Expr<'a>>,
    ) -> Option<Result<'a, Expr<'a>>> {
        let (cx, span) = (self.cx, pre.span());
        Some(Ok(match pre.kind() {
            PreKind::Hole => self.instance_hole(scope, ty, false, span),
            PreKind::Choice(overloads) => self.overloads(scope, overloads.clone(), ty, span),
            PreKind::CalcStep(proof) => return Some(self.calc_step(scope, proof, ty)),
            PreKind::By(block, tactic, sight) => {
                let position = cx.metas.borrow().tactics.len() as u32;
                cx.metas.borrow_mut().tactics.push(TacticHole {
                    tactic: tactic.clone(),
                    block: *block,
                    span,
                    elaboration: scope.run.id,
                    has_run: false,
                });
                self.hole_for(Purpose::Tactic(position), scope.seeing(*sight), ty, span)
            }
            _ => return None,
        }))
    }

    fn hole(&self, scope: Scope<'a>, ty: Option<Expr<'a>>, span: Span) -> Expr<'a> {
        self.hole_for(Purpose::Term, scope, ty, span)
    }

    fn hole_for(&self, purpose: Purpose, scope: Scope<'a>, ty: Option<Expr<'a>>, span: Span) -> Expr<'a> {
        self.cx.fresh_hole(scope.context, ty, Some(Origin { span, elaboration: scope.run.id, purpose }))
    }

    /// A hole that class resolution fills if its type turns out to be a class.
    fn instance_hole(
        &mut self,
        scope: Scope<'a>,
        ty: Option<Expr<'a>>,
        is_strict: bool,
        span: Span,
    ) -> Expr<'a> {
        let hole = self.hole(scope.seeing(Sight::Visible), ty, span);
        if scope.run.uses_instances {
            self.constraints.push(self.cx.on_demand(hole, is_strict, span));
        }
        hole
    }

    fn local(&self, scope: Scope<'a>, id: LocalId, name: Name, span: Span) -> Result<'a, Expr<'a>> {
        let by_number = || {
            scope
                .run
                .context
                .iter()
                .copied()
                .find(|local| !scope.run.in_tactic && LocalId::of(local.local()) == id)
        };
        let found = scope
            .bound(id)
            .filter(|_| id != Pre::UNBOUND)
            .or_else(|| scope.hypothesis(name))
            .or_else(by_number);
        match found {
            Some(local) => Ok(local),
            None if scope.run.in_tactic && self.cx.hints(name).is_some() => self.cx.fresh_constant(name),
            None => {
                let error = Error::new(format!("unknown identifier '{name}'"));
                Err(self.cx.with_hint(error, name, Some(id), scope.run.context).at(span))
            }
        }
    }

    fn constant(&self, name: Name, given: &[PreLevel]) -> Result<'a, Expr<'a>> {
        let count = self.cx.get(name)?.level_params().len();
        if given.len() > count {
            return Err(Error::new(format!(
                "'{name}' takes {count} universe levels, but {} are given",
                given.len()
            )));
        }
        let levels = (0..count).map(|position| self.level(given.get(position).unwrap_or(&PreLevel::Hole)));
        Ok(self.cx.constant(name, &levels.collect::<smallvec::SmallVec<[Level<'a>; 8]>>()))
    }

    fn sort(&self, scope: Scope<'a>, level: &PreLevel, span: Span) -> Expr<'a> {
        let level = self.level(level);
        level.for_each_atom(&mut |atom| {
            if atom.has_meta() && !scope.run.in_tactic {
                self.cx.metas.borrow_mut().open_sorts.push((scope.run.id, span, atom));
            }
        });
        self.cx.sort(level)
    }

    fn level(&self, level: &PreLevel) -> Level<'a> {
        let cx = self.cx;
        match level {
            PreLevel::Hole => cx.fresh_level(),
            PreLevel::Numeral(value) => cx.level_add(Level::ZERO, *value),
            PreLevel::Param(name) => cx.level_param(*name),
            PreLevel::Global(name) => cx.level(LevelKind::Global(*name)),
            PreLevel::Add(base, offset) => cx.level_add(self.level(base), *offset),
            PreLevel::Max(a, b) => cx.level_max(self.level(a), self.level(b)),
            PreLevel::IMax(a, b) => cx.level_imax(self.level(a), self.level(b)),
        }
    }

    /// A run of `λ`s or of `Π`s.
    fn binders(&mut self, mut scope: Scope<'a>, mut pre: &Pre) -> Result<'a, Expr<'a>> {
        let is_pi = matches!(pre.kind(), PreKind::Pi(..));
        let mut locals = Args::new();
        while let (PreKind::Pi(binder, body), true) | (PreKind::Lambda(binder, body), false) =
            (pre.kind(), is_pi)
        {
            locals.push(self.declare(&mut scope, binder)?);
            pre = body;
        }
        Ok(if is_pi {
            self.cx.pi_over(&locals, self.type_(scope, pre)?)
        } else {
            self.cx.lambda_over(&locals, self.term(scope, pre)?)
        })
    }

    fn declare(&mut self, scope: &mut Scope<'a>, binder: &PreBinder) -> Result<'a, Expr<'a>> {
        let local = self.cx.fresh_local(binder.name, self.type_(*scope, &binder.ty)?, binder.info);
        *scope = scope.enter(self.cx, binder, local);
        Ok(local)
    }

    /// A regular choice constraint, whose alternatives are preprocessed only when their turn comes.
    fn overloads(
        &mut self,
        scope: Scope<'a>,
        mut overloads: Vec<Pre>,
        ty: Option<Expr<'a>>,
        span: Span,
    ) -> Expr<'a> {
        overloads.reverse();
        let hole = self.hole(scope, ty, span);
        let names: Vec<_> =
            overloads.iter().map(|overload| (head_name(overload), Justification::default())).collect();
        let why = Justification::asserted(self.cx, span, Assertion::Overloads(self.cx.alloc_slice(&names)));
        self.constraints.push(Constraint::choice(
            hole,
            Priority::Immediate,
            why,
            move |cx, request, attempts| {
                let Some(overload) = overloads.get(*attempts) else { return Ok(Offer::Exhausted) };
                *attempts += 1;
                match Preprocessor::new(cx).fill(scope, overload, request.meta, Some(request.ty)) {
                    Ok(constraints) if *attempts == overloads.len() => Ok(Offer::Last(constraints)),
                    Ok(constraints) => Ok(Offer::Next(constraints)),
                    Err(error) if error.is_recoverable() => Ok(Offer::Failed(cx.set_aside(error, span))),
                    Err(error) => Err(error),
                }
            },
        ));
        hole
    }

    fn checkpoint(&mut self, scope: Scope<'a>, body: &Pre) -> Expr<'a> {
        let sight = if let PreKind::By(.., sight) = body.kind() { *sight } else { Sight::All };
        let (hole, body) = (self.hole(scope.seeing(sight), None, body.span()), body.clone());
        self.constraints.push(Constraint::choice(
            hole,
            Priority::Checkpoint,
            Justification::default(),
            move |cx, request, _| {
                Preprocessor::new(cx).fill(scope, &body, request.meta, None).map(Offer::Last)
            },
        ));
        hole
    }

    /// The constraints that make `hole` the term for `pre`. If both types are known in full, it may be coerced.
    fn fill(
        mut self,
        scope: Scope<'a>,
        pre: &Pre,
        hole: Expr<'a>,
        coerce_to: Option<Expr<'a>>,
    ) -> Result<'a, Vec<Constraint<'a>>> {
        let cx = self.cx;
        let mut term = self.term(scope, pre)?;
        let (actual, expected) = (cx.infer(term)?, cx.infer(hole)?);
        let assertion = Assertion::HasType { term, actual, expected };
        if let Some(expected) =
            coerce_to.filter(|ty| !ty.has_direct_expr_meta() && !actual.has_direct_expr_meta())
        {
            term = self
                .ensure_has_type(scope, term, expected, self.constraints.len(), pre.span(), |_| assertion)?;
        }
        self.constraints
            .insert(0, Constraint::terms(hole, term, Justification::asserted(cx, pre.span(), assertion)));
        Ok(self.constraints)
    }
}

/// The identifier that an overload starts with, or the anonymous name.
fn head_name(pre: &Pre) -> Name {
    match pre.head().kind() {
        PreKind::Const(name, _) | PreKind::Local(_, name) => *name,
        PreKind::WithArgs(_, inner) => head_name(inner),
        _ => Name::ANONYMOUS,
    }
}

/// Whether `pre` is marked with `mode`, perhaps under other such marks.
fn has_mode(pre: &Pre, mode: ArgMode) -> bool {
    matches!(pre.kind(), PreKind::WithArgs(own, inner) if *own == mode || has_mode(inner, mode))
}

fn is_inserted_eagerly(info: BinderInfo) -> bool {
    matches!(info, BinderInfo::Implicit | BinderInfo::Instance)
}
