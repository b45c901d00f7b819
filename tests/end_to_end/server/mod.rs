//! `elab server`, driven through the protocol.

mod diagnostics;
mod faults;
mod goals;
mod navigation;
mod random_edits;
