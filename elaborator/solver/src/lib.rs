//! The paper's section 3: the preprocessor, `simp` and the constraint solver.

mod api;
pub use api::*;
