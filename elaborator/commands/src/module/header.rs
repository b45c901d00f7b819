//! The start of a module: `prelude` and `import`.

use elab_core::{Env, Options, Span};
use elab_kernel::{Mode, Name, name};
use elab_syntax::{ModuleState, Parser, Scope};

use crate::job::number::evaluate_number;

/// What a module says before its first command.
#[derive(Clone, Debug)]
pub struct Header {
    pub is_prelude: bool,
    pub imports: Vec<Import>,
}

/// One import, as it is written.
#[derive(Clone, Debug)]
pub struct Import {
    /// For a relative import, how many folders up it starts: 0 for `.a`, 1 for `..a`.
    pub up: Option<u32>,
    pub name: Name,
    pub span: Span,
}

impl Import {
    /// What every module but a prelude imports first, without saying so.
    pub fn prelude() -> Import {
        Import { up: None, name: name!("init"), span: Span::default() }
    }
}

/// Reads as far as the text is a header. What follows is left for the commands to judge.
pub fn read_header(text: &str) -> Header {
    let env = Env::new(Mode::Standard);
    parse_header(&mut Parser::new(
        text,
        ModuleState::new(env, Scope::default(), Options::default()),
        evaluate_number,
    ))
}

pub(crate) fn parse_header(parser: &mut Parser<'_>) -> Header {
    let mut header = Header { is_prelude: parser.eat("prelude"), imports: Vec::new() };
    while parser.eat("import") {
        loop {
            let (start, mut dots) = (parser.span(), 0);
            while parser.at(".") || parser.at("...") {
                dots += parser.token().len() as u32;
                parser.advance();
            }
            let Some((name, _)) = parser.eat_identifier() else { break };
            header.imports.push(Import { up: dots.checked_sub(1), name, span: parser.span_from(start) });
        }
    }
    header
}
