//! What a job leaves, as plain data that can outlive the run.

use std::sync::OnceLock;

use elab_kernel::{Expr, Name, Proof};

use crate::{Declared, Deferred, Diagnostic, Fact, Read};

#[derive(Default)]
pub struct Output {
    /// A proof from an earlier run is decoded only if it is needed.
    pub declarations: Vec<(&'static Declared, Option<Deferred<Option<Proof>>>)>,
    pub facts: Vec<Fact>,
    /// A section variable, with the universes that were inferred for it.
    pub variable: Option<(Expr<'static>, Vec<Name>)>,
    pub diagnostics: Vec<Diagnostic>,
    pub reads: Vec<Read>,
    /// A failure need not have a diagnostic, since its cause may have been reported elsewhere.
    pub has_failed: bool,
    /// Whether it comes from an earlier run.
    pub is_reused: bool,
}

/// The stored form of a value that never changes, kept with the value by whoever first needs it.
#[derive(Default, Debug)]
pub struct EncodingCell(pub OnceLock<Encoding>);

#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    pub digest: [u8; 32],
    pub bytes: &'static [u8],
}

impl Output {
    pub fn add(&mut self, declared: &'static Declared, proof: Option<Proof>) {
        self.declarations.push((declared, proof.map(|proof| Deferred::ready(Some(proof)))));
    }

    pub fn find(&self, name: Name) -> Option<&(&'static Declared, Option<Deferred<Option<Proof>>>)> {
        self.declarations.iter().rfind(|(declared, _)| declared.constant.name() == name)
    }
}

/// A copy starts empty, because the copy of its owner may be changed.
impl Clone for EncodingCell {
    fn clone(&self) -> EncodingCell {
        EncodingCell::default()
    }
}
