//! Proof automation: the strategies of `blast`, `simp` among them, and `norm_num`.
//!
//! All of it works on [canonical](canonical) terms, applies lemmas by one-way [matching], and builds
//! proof terms for the kernel. Nothing here assigns a metavariable.

mod attribute;
mod canonical;
mod logic;
mod matching;
mod prover;
mod search;
mod simp;

pub use attribute::apply_attribute;
pub use search::blast;

/// A proof of `goal`, an equation between numeric expressions.
pub fn norm_num<'a>(
    _cx: &elab_solver::Cx<'a>,
    _goal: elab_solver::Goal<'a>,
) -> elab_core::Result<'a, elab_kernel::Expr<'a>> {
    Err(elab_core::Error::new("'norm_num' is not supported"))
}
