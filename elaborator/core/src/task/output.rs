//! What a job leaves, as plain data that can outlive the run.

use std::sync::Arc;

use elab_kernel::{Claim, Expr, Name, Proof, Receipt};

use crate::{Absence, Declared, Deferred, Fact, Messages, ProofCell, Read, Slot};

/// All that a job made, said and read.
#[derive(Clone, Default)]
pub struct Output {
    /// A proof from an earlier run is decoded only if it is needed.
    pub declarations: Vec<(&'static Declared, Option<ProofCell>)>,
    /// The kernel's receipts for them, in the order in which they were checked.
    pub receipts: Vec<Arc<Receipt>>,
    pub facts: Vec<Fact>,
    /// A section variable, with the universes that were inferred for it.
    pub variable: Option<(Expr<'static>, Vec<Name>)>,
    pub messages: Messages,
    pub reads: Vec<Read>,
    pub failure: Option<Absence>,
    /// Whether it comes from an earlier run.
    pub is_reused: bool,
}

impl Output {
    pub fn failed(why: Absence) -> Output {
        Output { failure: Some(why), ..Output::default() }
    }

    /// Only such an output can be reused: messages also depend on notation and positions.
    pub fn is_silent_success(&self) -> bool {
        self.failure.is_none() && self.messages.diagnostics.is_empty()
    }

    /// Whether it has definitions that the kernel has yet to check.
    pub fn has_proposals(&self) -> bool {
        let checked = self.receipts.iter().filter(|receipt| matches!(receipt.claim(), Claim::Definition(_)));
        self.declarations.iter().filter(|(it, _)| it.constant.is_definition()).count() > checked.count()
    }

    pub fn add(&mut self, declared: &'static Declared, proof: Option<Proof>) {
        self.declarations.push((declared, proof.map(|proof| Deferred::ready(Ok(proof)))));
    }

    /// The declarations, for an environment.
    pub fn slots(&self) -> impl Iterator<Item = (Name, Slot)> {
        self.declarations.iter().map(|(declared, proof)| {
            (declared.constant.name(), Slot { proof: proof.clone(), ..Slot::ready(declared, None) })
        })
    }

    pub fn declared(&self, name: Name) -> Result<&'static Declared, Absence> {
        self.find(name).map(|(declared, _)| *declared).ok_or(self.absence())
    }

    pub fn proof(&self, name: Name) -> Result<Proof, Absence> {
        *self.find(name).and_then(|(_, proof)| proof.as_ref()).ok_or(self.absence())?.get()
    }

    fn find(&self, name: Name) -> Option<&(&'static Declared, Option<ProofCell>)> {
        self.declarations.iter().rfind(|(declared, _)| declared.constant.name() == name)
    }

    fn absence(&self) -> Absence {
        self.failure.unwrap_or(Absence::Unexplained)
    }
}
