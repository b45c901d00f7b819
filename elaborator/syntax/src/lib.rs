//! The scanner, extensible notation, parser and printer of elab.
