//! The `structure` command.

use elab_core::Error;
use elab_syntax::Parse;

use crate::session::Session;

impl Session<'_> {
    /// The keyword has been consumed.
    pub fn structure(&mut self) -> Parse<()> {
        Err(Error::new("the command 'structure' is not supported"))
    }
}
