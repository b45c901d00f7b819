//! Constraints, and the unification that needs no search (the paper's sections 3.2 and 3.4).

pub mod constraint;
pub mod eager;
pub mod explanation;
pub mod justification;
pub mod simp;
