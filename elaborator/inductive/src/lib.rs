//! Inductive types and structures for elab, with their auxiliary definitions.
