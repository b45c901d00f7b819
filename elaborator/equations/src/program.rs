//! The equations of one function, checked and with their patterns in constructor form.

use std::cell::Cell;
use std::rc::Rc;

use elab_core::{Error, Result, Span, limits};
use elab_kernel::{Expr, ExprKind, Local, Mark};
use elab_solver::{Cx, Equation, as_written};

pub(crate) struct Program<'a> {
    pub function: Expr<'a>,
    /// A variable for each position that has patterns, with its type in weak head normal form.
    pub arguments: Vec<Expr<'a>>,
    pub result: Expr<'a>,
    pub clauses: Vec<Clause<'a>>,
}

/// An equation, or what is left of it while its patterns are being consumed.
#[derive(Clone)]
pub(crate) struct Clause<'a> {
    /// The pattern variables that have no value yet.
    pub unbound: Vec<Expr<'a>>,
    pub patterns: Vec<Expr<'a>>,
    pub rhs: Expr<'a>,
    pub span: Span,
    /// Whether some case has taken this right side. The copies of a clause share it.
    pub is_used: Rc<Cell<bool>>,
}

pub(crate) fn is_inaccessible(pattern: Expr<'_>) -> bool {
    matches!(pattern.kind(), ExprKind::Marked(Mark::Inaccessible, _))
}

impl<'a> Program<'a> {
    /// Picks out those of `equations` that define `function`.
    pub fn new(cx: &Cx<'a>, function: Expr<'a>, equations: &[Equation<'a>]) -> Result<'a, Program<'a>> {
        let own = equations.iter().filter(|equation| equation.lhs.head() == function);
        let clauses = own.map(|equation| Clause::new(cx, equation).map_err(|error| error.at(equation.span)));
        let clauses = clauses.collect::<Result<'a, Vec<_>>>()?;
        let mut ty = cx.instantiate_all(function.local().ty);
        let arity = clauses.first().map_or(ty.arity(), |clause| clause.patterns.len());
        if let Some(odd) = clauses.iter().find(|clause| clause.patterns.len() != arity) {
            let message =
                format!("this equation has {} patterns, but the first has {arity}", odd.patterns.len());
            return Err(Error::new(message).at(odd.span));
        }
        let mut arguments = Vec::with_capacity(arity);
        for _ in 0..arity {
            let Some(pi) = ty.as_pi() else {
                return Err(Error::new(
                    "the equations have more patterns than the function's type has binders",
                ));
            };
            let argument = cx.fresh_local(pi.name, cx.whnf(pi.domain), pi.info);
            ty = cx.instantiate(pi.body, &[argument]);
            arguments.push(argument);
        }
        Ok(Program { function, arguments, result: ty, clauses })
    }
}

impl<'a> Clause<'a> {
    fn new(cx: &Cx<'a>, equation: &Equation<'a>) -> Result<'a, Clause<'a>> {
        let (mut matched, depth) = (Vec::new(), cx.options().number(limits::NESTING));
        let patterns = equation
            .lhs
            .args()
            .into_iter()
            .map(|pattern| normalize_pattern(cx, pattern, depth, &mut matched));
        let patterns = patterns
            .collect::<Result<'a, _>>()
            .map_err(|error| error.text("in").term(as_written(equation.lhs)))?;
        if let Some(variable) = equation.variables.iter().find(|variable| !matched.contains(variable)) {
            let Local { name, .. } = variable.local();
            let message =
                format!("no pattern gives '{name}' a value, as it occurs only in inaccessible terms of ");
            return Err(Error::new(message).quote(as_written(equation.lhs)));
        }
        Ok(Clause {
            unbound: equation.variables.clone(),
            patterns,
            rhs: equation.rhs,
            span: equation.span,
            is_used: Rc::default(),
        })
    }

    pub fn map_terms(&mut self, map: impl Fn(Expr<'a>) -> Expr<'a>) {
        self.patterns.iter_mut().chain([&mut self.rhs]).for_each(|term| *term = map(*term));
    }

    /// Gives `pattern` a value, if it is a variable that has none.
    pub fn bind(&mut self, cx: &Cx<'a>, pattern: Expr<'a>, value: Expr<'a>) {
        if let Some(position) = self.unbound.iter().position(|&variable| variable == pattern) {
            self.unbound.remove(position);
            self.map_terms(|term| cx.replace_locals(term, &[pattern], &[value]));
        }
    }
}

/// Reduces a pattern such as `n + 2` to constructors, and adds its accessible variables to `matched`.
fn normalize_pattern<'a>(
    cx: &Cx<'a>,
    pattern: Expr<'a>,
    depth_left: u32,
    matched: &mut Vec<Expr<'a>>,
) -> Result<'a, Expr<'a>> {
    if is_inaccessible(pattern) {
        return Ok(pattern);
    }
    let reduced = cx.whnf(pattern);
    if reduced.is_local() {
        matched.push(reduced);
        return Ok(reduced);
    }
    let (head, mut arguments) = reduced.spine();
    let Some(constructor) =
        cx.head_constructor(head).filter(|it| it.num_params + it.num_fields == arguments.len())
    else {
        return Err(Error::new(
            "a pattern must be a variable, a constructor or an inaccessible term, unlike ",
        )
        .quote(pattern));
    };
    let too_deep = || limits::NESTING.exceeded("the constructors of a pattern nest too deeply");
    let depth_left = depth_left.checked_sub(1).ok_or_else(too_deep)?;
    for field in &mut arguments[constructor.num_params..] {
        *field = normalize_pattern(cx, *field, depth_left, matched)?;
    }
    Ok(cx.apps(head, &arguments))
}
