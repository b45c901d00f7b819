//! Recursive equations and `match`: a hole that the equation compiler fills once all else is solved.

use elab_core::{Error, LocalId, PreEquation, PreEquations, Result, Span};
use elab_kernel::{BinderInfo, Expr, ExprKind, Local, name};

use super::{Preprocessor, Scope};
use crate::solve::Priority;
use crate::unify::constraint::{Offer, Request};
use crate::unify::justification::{Assertion, Branch, Justification};
use crate::{Constraint, Cx, Goal};

/// Elaborated equations, without term metavariables. Left sides may hold `Mark::Inaccessible`.
#[derive(Clone)]
pub struct Equations<'a> {
    /// Free variables that stand for the functions.
    pub functions: Vec<Expr<'a>>,
    pub equations: Vec<Equation<'a>>,
    /// The copies that notation and overloads make of one set have one number.
    pub id: LocalId,
    pub span: Span,
}

#[derive(Clone)]
pub struct Equation<'a> {
    pub variables: Vec<Expr<'a>>,
    pub lhs: Expr<'a>,
    pub rhs: Expr<'a>,
    pub span: Span,
}

/// The left side of an equation as the user sees it: in a `match`, that is the pattern alone.
pub fn as_written(lhs: Expr<'_>) -> Expr<'_> {
    match lhs.as_app() {
        Some((function, pattern))
            if function.as_local().is_some_and(|it| it.name == PreEquations::match_function()) =>
        {
            pattern
        }
        _ => lhs,
    }
}

impl<'a> Preprocessor<'_, 'a> {
    pub(super) fn equations(
        &mut self,
        outer: Scope<'a>,
        pre: &PreEquations,
        span: Span,
    ) -> Result<'a, Expr<'a>> {
        let (cx, start) = (self.cx, self.constraints.len());
        let id = pre.functions.first().ok_or_else(|| Error::new("there is no function to define"))?.id;
        let (mut scope, mut set) =
            (outer, Equations { functions: Vec::new(), equations: Vec::new(), id, span });
        for binder in &pre.functions {
            let function = cx.fresh_local(binder.name, self.type_(outer, &binder.ty)?, binder.info);
            scope = if binder.info == BinderInfo::Recursive {
                scope.enter(cx, binder, function)
            } else {
                scope.bind(cx, binder.id, function)
            };
            set.functions.push(function);
        }
        let main = set.functions[0].local();
        let names = |equations: &[PreEquation]| {
            cx.alloc_slice(
                &equations.iter().flat_map(|it| &it.variables).map(|it| it.name).collect::<Vec<_>>(),
            )
        };
        let all_names = names(&pre.equations);
        for equation in &pre.equations {
            let mut scope = scope;
            let variables = equation
                .variables
                .iter()
                .map(|binder| self.declare(&mut scope, binder))
                .collect::<Result<'a, _>>()?;
            let lhs = self.term(Scope { in_pattern: true, ..scope }, &equation.lhs)?;
            let rhs = self.term(scope, &equation.rhs)?;
            let expected = cx.infer_with(lhs, &mut self.constraints)?;
            let assertion = |actual| {
                let variables = [names(std::slice::from_ref(equation)), all_names];
                Assertion::Branch(cx.alloc(Branch { term: rhs, actual, expected, variables }))
            };
            let rhs = self.ensure_has_type(
                scope,
                rhs,
                expected,
                self.constraints.len(),
                equation.rhs.span(),
                assertion,
            )?;
            set.equations.push(Equation { variables, lhs, rhs, span: equation.lhs.span() });
        }
        let hole = self.hole(outer, Some(main.ty), span);
        let choice =
            Constraint::choice(hole, Priority::Last, Justification::default(), move |cx, request, _| {
                cx.compile(outer, set.clone(), request).map_err(|error| error.at(span))
            });
        // The newest is compiled first, and the equations nested in these must be.
        self.constraints.insert(start, choice);
        Ok(hole)
    }
}

impl<'a> Cx<'a> {
    fn compile(
        &self,
        scope: Scope<'a>,
        mut set: Equations<'a>,
        request: Request<'a>,
    ) -> Result<'a, Offer<'a>> {
        for function in &set.functions {
            self.run_tactics(scope.run, function.local().ty)?;
        }
        for equation in &mut set.equations {
            // Closed over its variables, so that new ones can be put among them.
            let closed =
                self.lambda_over(&equation.variables, self.apps(self.prop(), &[equation.lhs, equation.rhs]));
            self.run_tactics(scope.run, equation.rhs)?;
            let (variables, sides) = self.open_all(self.instantiate_all(closed), Expr::as_lambda);
            let sides = sides.args();
            *equation = Equation { variables, lhs: sides[0], rhs: sides[1], span: equation.span };
            self.turn_holes_into_variables(equation)?;
            self.require_no_holes(scope.run, self.lambda_over(&equation.variables, equation.rhs))?;
        }
        self.instantiate_each(&mut set.functions);
        let (head, mut context) = request.meta.spine();
        self.instantiate_each(&mut context);
        let goal = Goal {
            meta: self.apps(self.instantiate_all(head), &context),
            ty: self.instantiate_all(request.ty),
        };
        let goal = if self.is_assigned(head) { self.fresh_goal(&context, goal.ty) } else { goal };
        let values = (self.hooks.compile_equations)(self, goal, &set)?;
        let further = set.functions.iter().zip(&values).skip(1);
        self.elaboration.borrow_mut().mutual.extend(further.map(|(function, &value)| {
            (context[scope.run.context.len()..].to_vec(), function.local().ty, value)
        }));
        let value = *values.first().ok_or_else(|| Error::new("the equations define no function"))?;
        let why = Justification::asserted(
            self,
            set.span,
            Assertion::HasType { term: value, actual: self.infer(value)?, expected: goal.ty },
        );
        Ok(Offer::Last(vec![Constraint::terms(request.meta, value, why)]))
    }

    /// An implicit argument of a pattern that nothing determines becomes one more variable of the equation.
    fn turn_holes_into_variables(&self, equation: &mut Equation<'a>) -> Result<'a, ()> {
        let mut count = 0;
        while let Some(hole) =
            equation.lhs.args().into_iter().find_map(|pattern| self.accessible_hole(pattern))
        {
            count += 1;
            let variable =
                self.explicit_local(name!("x").with_index(count), self.instantiate_all(self.infer(hole)?));
            let fill = |e| self.fill_with_variable(e, hole.head(), variable);
            equation
                .variables
                .iter_mut()
                .chain([&mut equation.lhs, &mut equation.rhs])
                .for_each(|e| *e = fill(*e));
            let first_dependent =
                equation.variables.iter().position(|other| other.local().ty.contains(variable));
            equation.variables.insert(first_dependent.unwrap_or(equation.variables.len()), variable);
        }
        if equation.lhs.has_direct_expr_meta() {
            return Err(Error::new("an argument in ")
                .quote(as_written(equation.lhs))
                .words(" cannot be inferred, so it must be written out")
                .at(equation.span));
        }
        Ok(())
    }

    /// A hole that matching would look at, and whose type is known.
    fn accessible_hole(&self, pattern: Expr<'a>) -> Option<Expr<'a>> {
        if pattern.is_flex() {
            return self
                .infer(pattern)
                .is_ok_and(|ty| !self.instantiate_metas(ty).has_direct_expr_meta())
                .then_some(pattern);
        }
        let constructor =
            self.head_hints(pattern).filter(|_| pattern.has_direct_expr_meta())?.constant.as_constructor()?;
        pattern.args().into_iter().skip(constructor.num_params).find_map(|field| self.accessible_hole(field))
    }

    fn fill_with_variable(&self, e: Expr<'a>, meta: Expr<'a>, variable: Expr<'a>) -> Expr<'a> {
        self.replace(e, |part, _| match part.kind() {
            _ if !part.has_expr_meta() => Some(part),
            _ if part.head() == meta => Some(variable),
            ExprKind::Local(local) => {
                Some(self.local(Local { ty: self.fill_with_variable(local.ty, meta, variable), ..local }))
            }
            ExprKind::Meta(other) => {
                Some(self.meta(elab_kernel::Meta {
                    ty: self.fill_with_variable(other.ty, meta, variable),
                    ..other
                }))
            }
            _ => None,
        })
    }
}
