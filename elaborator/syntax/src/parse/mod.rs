//! From lexemes to preterms. Each file adds its productions to the [`Parser`](parser::Parser).

pub mod attribute;
pub mod binder;
pub mod bookmark;
pub mod builtin;
pub mod calc;
pub mod equations;
mod former;
pub mod level;
pub mod option;
pub mod parser;
pub mod rewrite;
pub mod tactic;
pub mod term;
