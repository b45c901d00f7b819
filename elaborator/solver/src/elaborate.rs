//! Elaboration from end to end: preprocess, solve, turn open levels into parameters, run the tactics.

use std::cell::LazyCell;

use elab_core::profile::Phase;
use elab_core::{Attributes, Error, LocalId, Piece, Pre, PreKind, Result, Sought, Table, Unknown};
use elab_kernel::{BinderInfo, ByAddress, Expr, ExprKind, Level, LevelKind, Local, Meta, Name, name};
use rustc_hash::FxHashSet;

use crate::preprocess::{Preprocessor, Run, Scope};
use crate::unify::justification::Assertion;
use crate::{Constraint, Cx, Solver, SolverConfig};

const MAX_OVERLOAD_RETRIES: usize = 8;

/// A term inside a tactic. Its unbound identifiers are looked up by name in `context`.
#[derive(Clone, Copy)]
pub struct Nested<'r, 'a> {
    pub context: &'r [Expr<'a>],
    pub expected: Option<Expr<'a>>,
    /// Whether a hole that stays unfilled is an error.
    pub must_fill_holes: bool,
    /// Values for `PreKind::Local`s with these numbers, to pass elaborated terms in.
    pub bindings: &'r [(LocalId, Expr<'a>)],
}

/// A whole term of a command, in a context of free variables such as section variables.
#[derive(Clone, Copy, Default)]
pub struct TopLevel<'r, 'a> {
    /// `PreKind::Local(id, _)` is the member with that number, unless `bindings` has the number.
    pub context: &'r [Expr<'a>],
    pub bindings: &'r [(LocalId, Expr<'a>)],
    /// Names that a new universe parameter (`l_1`, `l_2`, …) must not take.
    pub taken_level_names: &'r [Name],
    /// As for `check`: unfilled holes are no error.
    pub allow_holes: bool,
    /// Whether `abstract … end` leaves a mark, for the caller to make a definition of. If not, it is its body.
    pub marks_abstracts: bool,
}

/// What one top-level elaboration gathers beside its term.
#[derive(Default)]
pub(crate) struct Elaboration<'a> {
    /// `None` unless [`TopLevel::marks_abstracts`].
    pub abstracts: Option<Vec<Abstracted>>,
    /// The names of the section variables that it takes.
    pub variables: Vec<Name>,
    /// The further functions of mutual equations: their context, type and value.
    pub mutual: Vec<(Vec<Expr<'a>>, Expr<'a>, Expr<'a>)>,
}

/// The name and the attributes that an `abstract … end` gives.
pub type Abstracted = (Option<Name>, Attributes);

/// What the elaboration of one term yields.
pub struct Elaborated<'a> {
    pub term: Expr<'a>,
    pub new_level_params: Vec<Name>,
}

/// The type of a definition.
#[derive(Clone, Copy)]
pub enum StatedType<'r, 'a> {
    Pre(&'r Pre),
    /// That of a theorem, which others already rely on. So its proof gets no new universe parameters.
    Elaborated(Expr<'a>),
}

/// Nothing is abstracted over the context, and `postprocess` has not been applied.
pub struct ElaboratedDefinition<'a> {
    pub ty: Expr<'a>,
    pub value: Expr<'a>,
    pub new_level_params: Vec<Name>,
    /// The type and value of each further function of a mutual definition, closed over its binders.
    pub mutual: Vec<(Expr<'a>, Expr<'a>)>,
    /// By the number in each `Mark::Abstract`.
    pub abstracts: Vec<Abstracted>,
}

impl<'a> Cx<'a> {
    /// Gives the term and the postponed constraints. On failure nothing is assigned.
    pub fn elaborate_nested(
        &self,
        request: Nested<'_, 'a>,
        pre: &Pre,
    ) -> Result<'a, (Expr<'a>, Vec<Constraint<'a>>)> {
        let _phase = Phase::Preprocessing.enter();
        let checkpoint = self.checkpoint();
        let scope = Scope::new(self, request.context, request.bindings, true);
        let elaborate = || {
            let mut preprocessor = Preprocessor::new(self);
            let term = match request.expected {
                Some(expected) => preprocessor.typed(scope, pre, expected)?,
                None => preprocessor.term(scope, pre)?,
            };
            self.solve_and_fill(preprocessor.constraints, SolverConfig::new(&self.options()), |postponed| {
                let term = self.instantiate_all(self.run_tactics(scope.run, term)?);
                let holes =
                    if request.must_fill_holes { self.require_no_holes(scope.run, term) } else { Ok(()) };
                Ok(holes.map(|()| (term, postponed)))
            })
        };
        elaborate().map_err(|error: Error<'a>| {
            let error = self.instantiate_error(error.at(pre.span()));
            self.rollback(checkpoint);
            error
        })
    }

    /// Ends the first line of the error on a `name` that is not among a goal's `hypotheses`.
    /// If it stands as a term, `id` is the number that the parser gave it.
    pub fn with_hint(
        &self,
        error: Error<'a>,
        name: Name,
        id: Option<LocalId>,
        hypotheses: &[Expr<'a>],
    ) -> Error<'a> {
        let is_binder = id.is_some_and(|id| id != Pre::UNBOUND && id >= LocalId::FIRST_BINDER);
        if is_binder || self.elaboration.borrow().variables.contains(&name) {
            return error.words("; it is bound outside the tactic, but is not a hypothesis of this goal");
        }
        let hypotheses = hypotheses.iter().map(|hypothesis| hypothesis.local().name).collect();
        let sought = if id.is_some() { Sought::Term } else { Sought::Hypothesis };
        error.piece(Piece::Hint(Unknown { name, hypotheses, sought }))
    }

    pub fn elaborate_term(&self, request: TopLevel<'_, 'a>, pre: &Pre) -> Result<'a, Elaborated<'a>> {
        self.elaborate_top_level(request, pre, false)
    }

    pub fn elaborate_type(&self, request: TopLevel<'_, 'a>, pre: &Pre) -> Result<'a, Elaborated<'a>> {
        self.elaborate_top_level(request, pre, true)
    }

    /// The value sees the context with its binder kinds erased.
    pub fn elaborate_definition(
        &self,
        request: TopLevel<'_, 'a>,
        name: Name,
        statement: StatedType<'_, 'a>,
        pre: &Pre,
    ) -> Result<'a, ElaboratedDefinition<'a>> {
        let _phase = Phase::Preprocessing.enter();
        let scope = self.begin(request);
        let mut preprocessor = Preprocessor::new(self);
        let expected = match statement {
            StatedType::Pre(ty) => preprocessor.type_(scope, ty)?,
            StatedType::Elaborated(ty) => ty,
        };
        let erased: Vec<_> = request
            .context
            .iter()
            .map(|local| self.local(Local { info: BinderInfo::Explicit, ..local.local() }))
            .collect();
        let (value_scope, start) = (scope.with_context(self, &erased), preprocessor.constraints.len());
        // Under section variables a `λ` goes on from their binders, so it gets no implicit arguments.
        let continues_binders = !erased.is_empty() && matches!(pre.kind(), PreKind::Lambda(..));
        let value = if continues_binders {
            preprocessor.bare_term(value_scope, pre)
        } else {
            preprocessor.term(value_scope, pre)
        }?;
        let binders = value.lambda_binders().count();
        let assertion = |actual| Assertion::Value { of: name, binders, actual, expected };
        let value = preprocessor.ensure_has_type(
            value_scope,
            value,
            expected,
            start,
            innermost_body(pre).span(),
            assertion,
        )?;
        let mut terms = [expected, value];
        let mut new_level_params = self
            .finish(request, scope.run, preprocessor.constraints, &mut terms)
            .map_err(|error| error.at(pre.span()))?;
        let close = |(locals, ty, value): (Vec<_>, _, _)| {
            // The value's binders are all explicit, so the type takes its kinds from the main statement.
            let stated = terms[0].pi_binders();
            let infos = stated.map(|pi| pi.info).chain(std::iter::repeat(BinderInfo::Explicit));
            let restore = |(local, info): (&Expr<'a>, _)| self.local(Local { info, ..local.local() });
            let binders: Vec<_> = locals.iter().zip(infos).map(restore).collect();
            (self.settle(self.pi_over(&binders, ty)), self.settle(self.lambda_over(&locals, value)))
        };
        let Elaboration { abstracts, mutual, .. } = self.elaboration.take();
        let mutual: Vec<_> = mutual.into_iter().map(close).collect();
        let [ty, mut value] = terms;
        if matches!(statement, StatedType::Elaborated(_)) && !new_level_params.is_empty() {
            let params = std::mem::take(&mut new_level_params);
            value = self.instantiate_levels(value, &params, &vec![Level::ZERO; params.len()]);
        }
        Ok(ElaboratedDefinition {
            ty,
            value,
            new_level_params,
            mutual,
            abstracts: abstracts.unwrap_or_default(),
        })
    }

    fn elaborate_top_level(
        &self,
        request: TopLevel<'_, 'a>,
        pre: &Pre,
        is_type: bool,
    ) -> Result<'a, Elaborated<'a>> {
        let _phase = Phase::Preprocessing.enter();
        let scope = self.begin(request);
        let mut preprocessor = Preprocessor::new(self);
        let mut terms =
            [if is_type { preprocessor.type_(scope, pre)? } else { preprocessor.term(scope, pre)? }];
        let new_level_params = self
            .finish(request, scope.run, preprocessor.constraints, &mut terms)
            .map_err(|error| error.at(pre.span()))?;
        Ok(Elaborated { term: terms[0], new_level_params })
    }

    fn begin(&self, request: TopLevel<'_, 'a>) -> Scope<'a> {
        let abstracts = request.marks_abstracts.then(Vec::new);
        let variables = request.context.iter().map(|variable| variable.local().name).collect();
        self.elaboration.replace(Elaboration { abstracts, variables, mutual: Vec::new() });
        Scope::new(self, request.context, request.bindings, false)
    }

    /// Solves the constraints and completes `terms`, in order. Gives the new universe parameters.
    fn finish(
        &self,
        request: TopLevel<'_, 'a>,
        run: &Run<'a>,
        constraints: Vec<Constraint<'a>>,
        terms: &mut [Expr<'a>],
    ) -> Result<'a, Vec<Name>> {
        let _phase = Phase::Solving.enter();
        let (config, unsolved) =
            (SolverConfig { discard: true, ..SolverConfig::new(&self.options()) }, terms.to_vec());
        let new_params = self.solve_and_fill(constraints, config, |_| {
            terms.copy_from_slice(&unsolved);
            self.complete(request, run, terms)
        })?;
        self.check_limits()?;
        self.check_open_sorts(run)?;
        self.check_tactics_ran(run).map(|()| new_params)
    }

    /// Hands a solution's postponed constraints to `fill`, whose inner error says that a hole stays open.
    /// An overload that leaves one open was the wrong one, so the others then get their turn.
    fn solve_and_fill<T>(
        &self,
        constraints: Vec<Constraint<'a>>,
        config: SolverConfig,
        mut fill: impl FnMut(Vec<Constraint<'a>>) -> Result<'a, Result<'a, T>>,
    ) -> Result<'a, T> {
        if constraints.is_empty() {
            return fill(constraints)?;
        }
        let mut solver = Solver::new(self, constraints, config);
        let open_hole = match fill(solver.next_solution()?)? {
            Ok(filled) => return Ok(filled),
            Err(error) => self.instantiate_error(error),
        };
        let others =
            std::iter::from_fn(|| solver.solution_with_another_overload()).take(MAX_OVERLOAD_RETRIES);
        others.map(fill).find_map(|filled| filled.ok()?.ok()).ok_or(open_hole)
    }

    /// Turns the open levels of `terms` into parameters, which it gives, and runs their tactics.
    fn complete(
        &self,
        request: TopLevel<'_, 'a>,
        run: &Run<'a>,
        terms: &mut [Expr<'a>],
    ) -> Result<'a, Result<'a, Vec<Name>>> {
        let (written, mut new_params) = (terms.to_vec(), Vec::new());
        let taken = LazyCell::new(|| {
            let mut taken = request.taken_level_names.to_vec();
            written.iter().for_each(|term| term.collect_level_params(&mut taken));
            taken
        });
        let mut names = name!("l")
            .numbered()
            .filter(|name| !taken.contains(name) && !self.env.has(Table::Universe, *name));
        for term in terms {
            *term = self.instantiate_metas(*term);
            self.assign_open_levels(*term, &mut || {
                let name = names.next().unwrap_or_default();
                new_params.push(name);
                self.level_param(name)
            });
            *term = self.run_tactics(run, *term)?;
            if !request.allow_holes {
                if let Err(open_hole) = self.require_no_holes(run, *term) {
                    return Ok(Err(open_hole));
                }
                *term = self.settle(*term);
            }
        }
        Ok(Ok(new_params))
    }

    /// Gives the levels that are still open after the tactics, and so do not matter, the value zero.
    fn settle(&self, term: Expr<'a>) -> Expr<'a> {
        let term = self.instantiate_all(term);
        self.assign_open_levels(term, &mut || Level::ZERO);
        self.inline_passing_definitions(self.instantiate_all(term))
    }

    /// Assigns the unassigned level metavariables, also in the types of holes and free variables. The order is Lean 2's, since
    /// it is that of the universe parameters: applications and `max` from the right, all else from the left.
    fn assign_open_levels(&self, e: Expr<'a>, value: &mut dyn FnMut() -> Level<'a>) {
        let (mut pending, mut seen) = (vec![e], FxHashSet::default());
        while let Some(e) = pending.pop() {
            if !e.has_level_meta() || !seen.insert(ByAddress(e)) {
                continue;
            }
            match e.kind() {
                ExprKind::App(function, argument) => pending.extend([function, argument]),
                ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                    pending.extend([binder.body, binder.domain])
                }
                ExprKind::Meta(Meta { ty, .. }) | ExprKind::Local(Local { ty, .. }) => pending.push(ty),
                ExprKind::Marked(_, inner) => pending.push(inner),
                _ => e.for_each_own_level(|level| {
                    let mut atoms = Vec::new();
                    level.for_each_atom(&mut |atom| atoms.push(atom));
                    for atom in atoms.into_iter().rev() {
                        if let LevelKind::Meta(id) = atom.kind()
                            && self.metas.borrow().levels[id.index()].is_none()
                        {
                            self.assign_level(id, value());
                        }
                    }
                }),
            }
        }
    }

    /// A `Type` that can only be one particular universe should be written as that.
    fn check_open_sorts(&self, run: &Run<'a>) -> Result<'a, ()> {
        let sorts = std::mem::take(&mut self.metas.borrow_mut().open_sorts);
        for (_, span, level) in sorts.into_iter().filter(|(elaboration, ..)| *elaboration == run.id) {
            if let Some(value) = self.instantiate_level_metas(level).as_numeral() {
                return Err(Error::new(format!(
                    "the level of this 'Type' can only be {value}, so it must be written out"
                ))
                .at(span));
            }
        }
        Ok(())
    }
}

/// What follows the leading `λ`s, which is where the user looks for a mismatch with the stated type.
fn innermost_body(mut pre: &Pre) -> &Pre {
    while let PreKind::Lambda(_, body) = pre.kind() {
        pre = body;
    }
    pre
}
