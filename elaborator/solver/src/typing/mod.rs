//! Types and reduction for terms with metavariables (the paper's section 3.3).

pub mod inductive;
pub mod infer;
pub mod inferred_application;
pub mod normalize;
pub mod reduce;
mod under_binders;
