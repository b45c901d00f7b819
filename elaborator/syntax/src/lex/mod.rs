//! From characters to lexemes.

pub mod scanner;
pub mod stray;
pub mod token;
