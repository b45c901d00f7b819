//! The tactic framework: an interpreter over preterms, and the built-in tactics.

mod cases;
#[allow(dead_code)]
mod goal;
#[allow(dead_code)]
mod terms;

pub use cases::{Case, SolvedVariables, analyze_cases};

use elab_core::{Attribute, Error, Pre, Result};
use elab_kernel::Name;
use elab_solver::{Cx, Goal};

/// Runs `tactic` and assigns `goal`. It is an error if subgoals remain.
pub fn run_tactic<'a>(_cx: &Cx<'a>, _goal: Goal<'a>, tactic: &Pre) -> Result<'a, ()> {
    Err(Error::new("tactics are not supported").at(tactic.span()))
}

/// Records a `[recursor]`. `Ok(false)` for any other attribute.
pub fn apply_attribute<'a>(
    _cx: &Cx<'a>,
    _name: Name,
    attribute: &Attribute,
    _priority: u32,
) -> Result<'a, bool> {
    match attribute {
        Attribute::Recursor(_) => Err(Error::new("'[recursor]' is not supported")),
        _ => Ok(false),
    }
}

/// Applies an attribute of the solver, the tactics or automation. `[parsing_only]` is the parser's.
pub fn apply_any_attribute<'a>(
    cx: &Cx<'a>,
    name: Name,
    attribute: &Attribute,
    priority: u32,
    namespace: Name,
) -> Result<'a, ()> {
    if !cx.apply_attribute(name, attribute, priority, namespace)?
        && !apply_attribute(cx, name, attribute, priority)?
    {
        elab_automation::apply_attribute(cx, name, attribute, priority)?;
    }
    Ok(())
}
