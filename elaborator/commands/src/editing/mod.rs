//! A module that is being edited: it is read one command at a time, and each command can be asked about.

pub mod command;
mod inspect;
pub mod names;
pub mod site;
