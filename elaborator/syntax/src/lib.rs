//! Source text to preterms and back: the scanner, extensible notation, the parser and the printer.
//!
//! The parser is a Pratt parser whose tables the text itself extends. It resolves names and expands
//! notation as it goes. The commands, other than those for notation, are parsed by `elab-commands`.

mod lex;
mod names;
mod notation;
mod parse;
mod print;
mod walk;

pub use lex::scanner::Lexeme;
pub use lex::token::MAX_PRECEDENCE;
pub use names::mention::{Meaning, Mention};
pub use names::scope::{Aliases, Roster, Scope};
pub use notation::command::Reach;
pub use notation::grammar::{Grammar, GrammarEntry};
pub use notation::template::without_positions;
pub use parse::bookmark::Bookmark;
pub use parse::parser::{Binding, Evaluator, ModuleState, Parse, Parser, Unresolved};
pub use print::{Printer, preterm_text};
pub use walk::{for_each_level_param, for_each_node};
