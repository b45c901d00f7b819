//! The tactics of elab.
