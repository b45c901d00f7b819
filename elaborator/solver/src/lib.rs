//! The paper's section 3: the preprocessor, `simp` and the constraint solver.
//!
//! Everything is a method of [`Cx`], the state of one task, or of the [`Solver`].

mod attribute;
mod classes;
mod coercion;
mod composition;
mod constraint;
mod context;
mod counters;
mod eager;
mod elaborate;
mod holes;
mod inductive;
mod infer;
mod inferred_application;
mod justification;
mod metas;
mod normalize;
mod preprocess;
mod reduce;
mod simp;
mod solve;
mod substitution;

pub use constraint::Constraint;
pub use context::{Additions, Cx, Hooks, Projection};
pub use counters::Counters;
pub use elaborate::{Abstracted, Elaborated, ElaboratedDefinition, Nested, StatedType, TopLevel};
pub use metas::{Checkpoint, Goal, MetaMark};
pub use preprocess::{Equation, Equations};
pub use reduce::Unfold;
pub use solve::{Effort, Solver, SolverConfig};
