//! The compiler of recursive equations and match for elab.
