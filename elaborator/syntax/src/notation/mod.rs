//! Notation: how it is declared, recognized and expanded.

pub mod command;
pub mod grammar;
pub mod template;
