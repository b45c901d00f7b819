//! The `inductive` command.

use elab_core::Error;
use elab_syntax::Parse;

use crate::session::Session;

impl Session<'_> {
    /// The keyword has been consumed.
    pub fn inductive(&mut self) -> Parse<()> {
        Err(Error::new("the command 'inductive' is not supported"))
    }
}
