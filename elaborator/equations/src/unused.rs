//! Advice on the equations that no input reaches.

use elab_core::{Error, PreEquations};
use elab_kernel::{Environment, Expr, Name};
use elab_solver::{Cx, Equations, mistaken_for_variable};

use crate::program::Program;

pub(crate) fn advise_on_unused<'a>(cx: &Cx<'a>, equations: &Equations<'a>, programs: &[Program<'a>]) {
    let clauses = programs.iter().flat_map(|program| (0..program.clauses.len()).map(move |at| (program, at)));
    for (number, (program, at)) in clauses.enumerate().filter(|(_, (it, at))| !it.clauses[*at].is_used.get())
    {
        let is_match = program.function.local().name == PreEquations::match_function();
        let noun = if is_match { "case" } else { "equation" };
        let mut advice =
            Error::new(format!("this {noun} is never used, because those before it cover all that it does"));
        let mut variables = program.clauses[..at].iter().flat_map(|clause| &clause.unbound);
        if let Some(constructor) = variables.find_map(|&variable| namesake(cx, variable)) {
            advice = advice.text(mistaken_for_variable(constructor));
        }
        cx.advise((equations.id, number), advice.at(program.clauses[at].span));
    }
}

/// The constructor of the variable's type that has its name.
fn namesake<'a>(cx: &Cx<'a>, variable: Expr<'a>) -> Option<Name> {
    let local = variable.local();
    let inductive = cx.env.find(cx.whnf(local.ty).head_name()?)?.as_inductive()?;
    inductive.constructors.iter().copied().find(|constructor| constructor.last() == local.name.last())
}
