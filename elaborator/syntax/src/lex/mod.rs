//! From characters to lexemes.

pub mod scanner;
pub mod token;
