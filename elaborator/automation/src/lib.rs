//! Proof automation: the strategies of `blast`, `simp` among them, and `norm_num`.
//!
//! All of it works on `canonical` terms, applies lemmas by one-way `matching`, and builds
//! proof terms for the kernel.

mod attribute;
mod canonical;
mod egraph;
mod logic;
mod matching;
mod norm_num;
mod prover;
mod search;
mod simp;

pub use attribute::apply_attribute;
pub use norm_num::norm_num;
pub use search::blast;
