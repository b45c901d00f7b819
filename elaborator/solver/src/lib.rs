//! The paper's section 3: the preprocessor, `simp` and the constraint solver.
//!
//! Everything is a method of [`Cx`], the state of one task, or of the [`Solver`].

mod attributes;
mod classes;
mod context;
mod elaborate;
mod holes;
mod preprocess;
mod solve;
mod typing;
mod unify;

pub use context::counters::Counters;
pub use context::metas::{Checkpoint, Goal, MetaMark};
pub use context::observer::{Cursor, SeenGoals, SeenTerm};
pub use context::{Additions, Cx, Hooks};
pub use elab_core::payload::Projection;
pub use elaborate::{Abstracted, Elaborated, ElaboratedDefinition, Nested, StatedType, TopLevel};
pub use preprocess::{Equation, Equations, as_written};
pub use solve::{Effort, Solver, SolverConfig};
pub use typing::reduce::Unfold;
pub use unify::constraint::Constraint;
pub use unify::explanation::mistaken_for_variable;
