//! Source text to preterms and back: the scanner, extensible notation, the parser and the printer.
//!
//! The parser is a Pratt parser whose tables the text itself extends. It resolves names and expands
//! notation as it goes. The commands, other than those for notation, are parsed by `elab-commands`.

mod attribute;
mod binder;
mod builtin;
mod calc;
mod equations;
mod grammar;
mod level;
mod notation_command;
mod option;
mod parser;
mod print;
mod resolve;
mod rewrite;
mod scanner;
mod scope;
mod tactic;
mod template;
mod term;
mod token;
mod unknown;
mod walk;

pub use grammar::{Grammar, GrammarEntry};
pub use notation_command::Reach;
pub use option::{OptionKind, option_kind, option_names, unknown_option};
pub use parser::{Binding, Evaluator, Parse, Parser, Unresolved};
pub use print::{Printer, preterm_text};
pub use scanner::Lexeme;
pub use scope::{Aliases, Scope};
pub use template::without_positions;
pub use token::MAX_PRECEDENCE;
pub use walk::{for_each_level_param, for_each_node};
