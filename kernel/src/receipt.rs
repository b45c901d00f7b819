//! Receipts: what a check established, and all that it relied on.
//!
//! The kernel checks a declaration in whatever environment it is shown, so a verdict alone means nothing.
//! A receipt lets the certifier confirm, without typing anything again, that the environment was the true one.

use std::cell::RefCell;

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::fingerprint::Digester;
use crate::{Arena, Constant, Environment, Fingerprint, Limits, Mode, Name, Proof};

/// Only the kernel makes one. Deserializing one trusts the bytes.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Receipt {
    /// The constants that the check looked up. Other names would break the seal.
    pub premises: Vec<Name>,
    /// The theorems whose proofs it unfolded.
    unfolded: Vec<Name>,
    /// A digest of the fingerprints of both.
    seal: Fingerprint,
    claim: Claim,
    mode: Mode,
    conditions: Conditions,
}

/// A constant's name and fingerprint.
pub type Identity = (Name, Fingerprint);

/// What a check established.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum Claim {
    Axiom(Identity),
    Definition(Identity),
    /// The types, the constructors and the recursors.
    Family(Vec<Identity>),
    /// It holds only if a proof follows.
    Statement(Identity),
    Proof {
        statement: Identity,
        proof: Fingerprint,
        is_example: bool,
    },
    /// A built-in eliminator with its computation rule, which stands for the axiom of its name from here on.
    Rule(Identity),
    /// The module is about to use [`sorry`](crate::sorry), which always stands. It declares nothing.
    Sorry,
}

/// What another check needs in order to end as this one did. No verdict's truth depends on it.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub struct Conditions {
    pub limits: Limits,
    /// The theorems that the check was not allowed to unfold.
    pub opaque: Vec<Name>,
}

impl Receipt {
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    pub fn unfolded(&self) -> &[Name] {
        &self.unfolded
    }

    /// Whether the check saw just these: the fingerprints of the premises, and then of the unfolded proofs.
    pub fn was_checked_against(&self, fingerprints: &[Fingerprint]) -> bool {
        self.seal == seal(self.premises.len(), fingerprints.iter().copied())
    }

    /// Gives up the right to use the theorem that was proved.
    pub fn for_example(mut self) -> Receipt {
        if let Claim::Proof { is_example, .. } = &mut self.claim {
            *is_example = true;
        }
        self
    }
}

impl Claim {
    /// The constants that it is about.
    pub fn subjects(&self) -> &[Identity] {
        match self {
            Claim::Axiom(it)
            | Claim::Definition(it)
            | Claim::Statement(it)
            | Claim::Proof { statement: it, .. }
            | Claim::Rule(it) => std::slice::from_ref(it),
            Claim::Family(members) => members,
            Claim::Sorry => &[],
        }
    }

    pub fn name(&self) -> Name {
        self.subjects().first().map_or(crate::name!("sorry"), |&(name, _)| name)
    }
}

impl Constant {
    pub fn identity(&self) -> Identity {
        (self.name(), self.fingerprint())
    }
}

/// Runs `check` in `env`, and makes out the receipt for its claim.
pub(crate) fn witnessed<'a, T>(
    arena: &Arena<'a>,
    env: &dyn Environment,
    check: impl FnOnce(&dyn Environment) -> Result<'a, (T, Claim)>,
) -> Result<'a, (T, Receipt)> {
    let constants = RefCell::new(FxHashMap::with_capacity_and_hasher(48, FxBuildHasher));
    let witness = Witness { env, mode: env.mode(), constants, proofs: RefCell::default() };
    let (result, claim) = check(&witness)?;
    let (constants, proofs) = (in_order(witness.constants.take()), in_order(witness.proofs.take()));
    // That a name was absent is no premise: the certifier itself sees to it that new names are new.
    let constants = constants.iter().filter_map(|&(name, it)| Some((name, it?.fingerprint())));
    let unfolded = proofs.iter().filter_map(|&(name, it)| Some((name, it?.fingerprint())));
    let opaque = proofs.iter().filter(|(_, it)| it.is_none()).map(|&(name, _)| name).collect();
    let premises: Vec<Name> = constants.clone().map(|(name, _)| name).collect();
    let receipt = Receipt {
        unfolded: unfolded.clone().map(|(name, _)| name).collect(),
        seal: seal(premises.len(), constants.chain(unfolded).map(|(_, fingerprint)| fingerprint)),
        premises,
        claim,
        mode: witness.mode,
        conditions: Conditions { limits: arena.limits(), opaque },
    };
    Ok((result, receipt))
}

/// Asks the environment each question once, so that the check gets one answer to it.
struct Witness<'env> {
    env: &'env dyn Environment,
    mode: Mode,
    constants: RefCell<FxHashMap<Name, Option<&'static Constant>>>,
    proofs: RefCell<FxHashMap<Name, Option<Proof>>>,
}

impl Environment for Witness<'_> {
    fn mode(&self) -> Mode {
        self.mode
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        if let Some(&known) = self.constants.borrow().get(&name) {
            return known;
        }
        let ask = || self.env.find(name).filter(|constant| constant.name() == name);
        *self.constants.borrow_mut().entry(name).or_insert_with(ask)
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        *self.proofs.borrow_mut().entry(name).or_insert_with(|| self.env.proof(name))
    }

    /// A global universe is an arbitrary fixed level, so its declaration is no premise.
    fn has_universe(&self, name: Name) -> bool {
        self.env.has_universe(name)
    }
}

/// The same order in every run.
fn in_order<T>(answers: FxHashMap<Name, T>) -> Vec<(Name, T)> {
    let mut answers: Vec<_> = answers.into_iter().collect();
    answers.sort_unstable_by_key(|&(name, _)| (name.content_hash(), name));
    answers
}

fn seal(num_premises: usize, fingerprints: impl Iterator<Item = Fingerprint>) -> Fingerprint {
    let digester = &mut Digester::with_capacity(64 + 32 * num_premises);
    fingerprints.fold(digester.counts([num_premises]), Digester::part).finish()
}
