//! Matches constants and proofs that were kept somewhere with the claims of receipts, by their fingerprints.

use std::sync::Arc;

use elab_kernel::{Claim, Constant, Fingerprint, Identity, Name, Proof, Receipt, sorry};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Declaration;

/// A constant, and its proof if it is a theorem. Neither is trusted.
pub type Stored = (&'static Constant, Option<Proof>);

/// A constant that is stored and not claimed, or claimed and not stored. Proofs are compared where given.
pub fn discrepancy(receipts: &[Arc<Receipt>], stored: &[Stored]) -> Option<Name> {
    let (mut claimed, mut proofs) = (Vec::new(), FxHashSet::default());
    for receipt in receipts {
        match *receipt.claim() {
            Claim::Sorry => claimed.push(sorry().identity()),
            Claim::Proof { statement, proof, .. } => _ = proofs.insert((statement, proof)),
            Claim::Rule((eliminator, _)) => claimed.retain(|&(name, _)| name != eliminator),
            _ => {}
        }
        claimed.extend(receipt.claim().subjects());
    }
    let is_claimed: FxHashSet<Identity> = claimed.iter().copied().collect();
    let is_stored: FxHashSet<Identity> = stored.iter().map(|(constant, _)| constant.identity()).collect();
    let unclaimed = stored.iter().find(|(constant, proof)| {
        !is_claimed.contains(&constant.identity())
            || proof.is_some_and(|proof| !proofs.contains(&(constant.identity(), proof.fingerprint())))
    });
    let unstored = || claimed.iter().find(|subject| !is_stored.contains(subject)).map(|&(name, _)| name);
    unclaimed.map(|(constant, _)| constant.name()).or_else(unstored)
}

pub(crate) struct Contents {
    constants: FxHashMap<Identity, &'static Constant>,
    proofs: FxHashMap<Fingerprint, Proof>,
    /// The axiom of a built-in eliminator may be stored with its rule, and so with another fingerprint.
    eliminators: Vec<&'static Constant>,
}

impl Contents {
    pub fn new(stored: &[Stored]) -> Contents {
        let constants = stored.iter().map(|&(constant, _)| constant);
        Contents {
            constants: constants.clone().map(|constant| (constant.identity(), constant)).collect(),
            proofs: stored.iter().filter_map(|&(_, proof)| proof).map(|it| (it.fingerprint(), it)).collect(),
            eliminators: constants.filter(|it| it.as_recursor().is_some_and(|it| it.is_builtin)).collect(),
        }
    }

    pub fn declaration(&self, claim: &Claim) -> Option<Declaration> {
        let find = |subject: &Identity| self.constants.get(subject).copied();
        Some(match claim {
            Claim::Axiom(subject) => {
                let with_rule = || self.eliminators.iter().copied().find(|it| it.name() == subject.0);
                Declaration::Axiom(find(subject).or_else(with_rule)?.signature())
            }
            Claim::Definition(subject) => Declaration::behind((find(subject)?, None), |_| None)?,
            Claim::Family(members) => {
                let member = |name| find(members.iter().find(|(own, _)| *own == name)?);
                Declaration::behind((find(members.first()?)?, None), member)?
            }
            Claim::Statement(subject) => Declaration::Statement(find(subject)?.signature()),
            Claim::Proof { statement, proof, is_example } => {
                let make = if *is_example { Declaration::Example } else { Declaration::Theorem };
                make(find(statement)?.signature(), self.proofs.get(proof)?.term())
            }
            Claim::Rule((eliminator, _)) => Declaration::Rule(*eliminator),
            Claim::Sorry => Declaration::Sorry,
        })
    }
}
