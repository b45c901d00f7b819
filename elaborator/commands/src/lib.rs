//! The commands of elab: from a module's text to its declarations.
