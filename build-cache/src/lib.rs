//! The content-addressed build cache of elab.
