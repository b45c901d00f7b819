//! Compiles recursive equations and `match` to eliminators.
//!
//! Patterns become nested `cases_on`, and structural recursion becomes `brec_on`, after Goguen,
//! McBride and McKinna's "Eliminating Dependent Pattern Matching".

mod calls;
mod matching;
mod program;
mod recursion;
mod termination;
mod unused;

use elab_core::{Error, Result};
use elab_kernel::{Expr, Mode};
use elab_solver::{Cx, Equations, Goal};

use crate::matching::Matcher;
use crate::program::Program;
use crate::unused::advise_on_unused;

/// One value for each of the functions. The hypotheses of `goal` are the context of the equations.
pub fn compile_equations<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    equations: &Equations<'a>,
) -> Result<'a, Vec<Expr<'a>>> {
    compile(cx, goal, equations).map_err(|error| error.at(equations.span))
}

fn compile<'a>(cx: &Cx<'a>, goal: Goal<'a>, equations: &Equations<'a>) -> Result<'a, Vec<Expr<'a>>> {
    let functions = &equations.functions;
    let programs = functions.iter().map(|&function| Program::new(cx, function, &equations.equations));
    let programs = programs.collect::<Result<'a, Vec<_>>>()?;
    let values = compile_programs(cx, goal, equations, &programs)?;
    advise_on_unused(cx, equations, &programs);
    Ok(values)
}

fn compile_programs<'a>(
    cx: &Cx<'a>,
    goal: Goal<'a>,
    equations: &Equations<'a>,
    programs: &[Program<'a>],
) -> Result<'a, Vec<Expr<'a>>> {
    let functions = &equations.functions;
    // Without K, case analysis looks in the context for proofs that the indices form a set.
    let ambient = if cx.mode() == Mode::Hott { goal.hypotheses().to_vec() } else { Vec::new() };
    if equations
        .equations
        .iter()
        .any(|equation| functions.iter().any(|&function| equation.rhs.contains(function)))
    {
        return recursion::compile(cx, &ambient, programs);
    }
    let [program] = programs else {
        return Err(Error::new(
            "these functions are defined together, but none of them calls another or itself",
        ));
    };
    Ok(vec![Matcher { cx, recursion: None }.compile(program, &ambient, &program.arguments, None)?])
}
