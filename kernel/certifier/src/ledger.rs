//! The certifier: an append-only record of what stands, which a module enters only if every receipt fits.

use std::fmt;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};

use elab_kernel::{Claim, Fingerprint, Identity, Mode, Name, Receipt, sorry};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// The certified modules of one build.
#[derive(Default)]
pub struct Ledger(RwLock<Book>);

/// A module in which every declaration was checked against just what stands before it.
#[derive(Clone)]
pub struct Certified(Arc<Certificate>);

/// Why a module gets no certificate.
#[derive(Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The place of the receipt or the item at fault. `None` if the imports are.
    pub position: Option<usize>,
    pub name: Name,
    pub fault: Fault,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    Repeated,
    /// Two of the imported modules declare the name.
    Clash,
    /// It relies on a constant or a proof of this name, and none stands before it.
    Dangling(Name),
    /// It relies on a constant or a proof other than the one that stands under that name.
    Rebound,
    Unproved,
    /// It is a proof, and the statement before it is not its own.
    StrayProof,
    /// It was checked by the other kernel, or belongs to another ledger.
    Foreign,
    /// What the kernel says of it, when it is checked afresh.
    IllTyped(String),
}

struct Certificate {
    number: usize,
    mode: Mode,
    receipts: Vec<Arc<Receipt>>,
    /// Itself and all that it imports.
    visible: FixedBitSet,
    /// The older modules that declare a name that one of the visible ones declares too.
    rivals: FixedBitSet,
}

#[derive(Clone, Default)]
pub(crate) struct Book {
    pub modules: Vec<Certified>,
    names: Names,
}

/// Modules that are never imported together may declare the same name.
#[derive(Clone, Default)]
struct Names {
    declarations: FxHashMap<Name, Vec<Entry>>,
    rules: FxHashMap<Name, Vec<Entry>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub module: usize,
    /// Of the receipt that declares it. A theorem's proof is the next.
    pub position: usize,
    constant: Fingerprint,
    proof: Option<Fingerprint>,
}

/// A module on its way in.
struct Candidate<'b> {
    book: &'b Book,
    imported: &'b FixedBitSet,
    own: Own,
}

#[derive(Default)]
struct Own {
    declarations: FxHashMap<Name, Entry>,
    rules: FxHashMap<Name, Entry>,
}

impl Ledger {
    pub fn certify(
        &self,
        mode: Mode,
        imports: &[&Certified],
        receipts: Vec<Arc<Receipt>>,
    ) -> Result<Certified, Rejection> {
        self.enter(mode, imports, receipts, true)
    }

    /// For a module that an earlier run certified on these very imports. The caller is trusted that it did.
    /// Only the claims count, and the receipts are not kept.
    pub fn readmit(
        &self,
        mode: Mode,
        imports: &[&Certified],
        receipts: Vec<Arc<Receipt>>,
    ) -> Result<Certified, Rejection> {
        self.enter(mode, imports, receipts, false)
    }

    /// A name that two of the modules below `imports` declare, so that nothing can be certified on them.
    pub fn clash(&self, mode: Mode, imports: &[&Certified]) -> Option<Name> {
        self.book().join(mode, imports).err().filter(|it| it.fault == Fault::Clash).map(|it| it.name)
    }

    /// A ledger with the same modules, which goes its own way from here.
    pub fn fork(&self) -> Ledger {
        Ledger(RwLock::new(self.book().clone()))
    }

    pub(crate) fn book(&self) -> RwLockReadGuard<'_, Book> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn enter(
        &self,
        mode: Mode,
        imports: &[&Certified],
        receipts: Vec<Arc<Receipt>>,
        confirms_premises: bool,
    ) -> Result<Certified, Rejection> {
        let book = self.book();
        let (mut visible, mut rivals) = book.join(mode, imports)?;
        let mut candidate = Candidate { book: &book, imported: &visible, own: Own::default() };
        for (position, receipt) in receipts.iter().enumerate() {
            let reject = |fault| Rejection { position: Some(position), name: receipt.claim().name(), fault };
            if receipt.mode() != mode {
                return Err(reject(Fault::Foreign));
            }
            if confirms_premises {
                candidate.confirm(receipt).map_err(reject)?;
            }
            candidate.add(&receipts, position).map_err(reject)?;
        }
        let own = candidate.own;
        drop(book);

        let book = &mut *self.0.write().unwrap_or_else(PoisonError::into_inner);
        let number = book.modules.len();
        for (name, entry) in own.declarations {
            let entries = book.names.declarations.entry(name).or_insert_with(|| Vec::with_capacity(1));
            entries.iter().for_each(|rival| rivals.grow_and_insert(rival.module));
            entries.push(Entry { module: number, ..entry });
        }
        for (name, entry) in own.rules {
            book.names.rules.entry(name).or_default().push(Entry { module: number, ..entry });
        }
        visible.grow_and_insert(number);
        let receipts = if confirms_premises { receipts } else { Vec::new() };
        let certified = Certified(Arc::new(Certificate { number, mode, receipts, visible, rivals }));
        book.modules.push(certified.clone());
        Ok(certified)
    }
}

impl Certified {
    /// In the module's order. A module that was [readmitted](Ledger::readmit) has none.
    pub fn receipts(&self) -> &[Arc<Receipt>] {
        &self.0.receipts
    }

    /// Whether any of its declarations or examples was checked with `sorry` at hand.
    pub fn uses_sorry(&self) -> bool {
        self.receipts().iter().any(|receipt| receipt.premises.contains(&sorry().name()))
    }

    pub(crate) fn number(&self) -> usize {
        self.0.number
    }
}

impl PartialEq for Certified {
    fn eq(&self, other: &Certified) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Book {
    /// The declaration that `name` means in a certified module.
    pub fn declaration(&self, module: usize, name: Name) -> Option<Entry> {
        visible_entry(&self.names.declarations, &self.modules[module].0.visible, name)
    }

    /// The modules that `imports` make visible, and their rivals. No name may have two meanings among them.
    fn join(&self, mode: Mode, imports: &[&Certified]) -> Result<(FixedBitSet, FixedBitSet), Rejection> {
        let reject = |name, fault| Err(Rejection { position: None, name, fault });
        let (mut visible, mut rivals) = (FixedBitSet::new(), FixedBitSet::new());
        for &import in imports {
            if import.0.mode != mode || self.modules.get(import.number()) != Some(import) {
                return reject(Name::ANONYMOUS, Fault::Foreign);
            }
            visible.union_with(&import.0.visible);
            rivals.union_with(&import.0.rivals);
        }
        if visible.is_disjoint(&rivals) {
            return Ok((visible, rivals));
        }
        let clashes =
            self.names.declarations.iter().filter(|(_, entries)| {
                entries.iter().filter(|entry| visible.contains(entry.module)).count() > 1
            });
        reject(clashes.map(|(&name, _)| name).min().unwrap_or_default(), Fault::Clash)
    }
}

impl Candidate<'_> {
    /// Checks that all that the kernel looked up is what stands here under those names.
    fn confirm(&self, receipt: &Receipt) -> Result<(), Fault> {
        let constants = receipt.premises.iter().map(|&name| self.constant(name).ok_or(Fault::Dangling(name)));
        let proof =
            |&name: &Name| self.declaration(name).and_then(|it| it.proof).ok_or(Fault::Dangling(name));
        let fingerprints: Vec<_> =
            constants.chain(receipt.unfolded().iter().map(proof)).collect::<Result<_, _>>()?;
        receipt.was_checked_against(&fingerprints).then_some(()).ok_or(Fault::Rebound)
    }

    /// A theorem enters with its proof, which therefore cannot rely on it.
    fn add(&mut self, receipts: &[Arc<Receipt>], position: usize) -> Result<(), Fault> {
        let claim_at = |position: Option<usize>| Some(receipts.get(position?)?.claim());
        match receipts[position].claim() {
            claim @ (Claim::Axiom(_) | Claim::Definition(_) | Claim::Family(_)) => {
                claim.subjects().iter().try_for_each(|&subject| self.declare(subject, position, None))
            }
            Claim::Statement(own) => match claim_at(Some(position + 1)) {
                Some(Claim::Proof { statement, .. }) if statement == own => Ok(()),
                _ => Err(Fault::Unproved),
            },
            &Claim::Proof { statement, proof, is_example } => match claim_at(position.checked_sub(1)) {
                Some(&Claim::Statement(own)) if own == statement && is_example => Ok(()),
                Some(&Claim::Statement(own)) if own == statement => {
                    self.declare(own, position - 1, Some(proof))
                }
                _ => Err(Fault::StrayProof),
            },
            &Claim::Rule((name, constant)) => {
                self.own.rules.insert(name, Entry { module: 0, position, constant, proof: None });
                Ok(())
            }
            Claim::Sorry => Ok(()),
        }
    }

    fn declare(
        &mut self,
        (name, constant): Identity,
        position: usize,
        proof: Option<Fingerprint>,
    ) -> Result<(), Fault> {
        if self.constant(name).is_some() {
            return Err(Fault::Repeated);
        }
        self.own.declarations.insert(name, Entry { module: 0, position, constant, proof });
        Ok(())
    }

    fn constant(&self, name: Name) -> Option<Fingerprint> {
        let rule = self.own.rules.get(&name).copied();
        let rule = rule.or_else(|| visible_entry(&self.book.names.rules, self.imported, name));
        let entry = rule.or_else(|| self.declaration(name));
        entry.map(|entry| entry.constant).or_else(|| (name == sorry().name()).then(|| sorry().fingerprint()))
    }

    fn declaration(&self, name: Name) -> Option<Entry> {
        let own = self.own.declarations.get(&name).copied();
        own.or_else(|| visible_entry(&self.book.names.declarations, self.imported, name))
    }
}

fn visible_entry(entries: &FxHashMap<Name, Vec<Entry>>, visible: &FixedBitSet, name: Name) -> Option<Entry> {
    entries.get(&name)?.iter().copied().find(|entry| visible.contains(entry.module))
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the kernel rejects '{}': ", self.name)?;
        match &self.fault {
            Fault::Repeated => write!(f, "'{}' is already declared", self.name),
            Fault::Clash => f.write_str("two of the imported modules declare it"),
            Fault::Dangling(name) => write!(f, "it relies on '{name}', which does not stand before it"),
            Fault::Rebound => f.write_str("it was checked against other declarations than those before it"),
            Fault::Unproved => f.write_str("it has no proof"),
            Fault::StrayProof => f.write_str("its proof is that of another statement"),
            Fault::Foreign => f.write_str("it was checked in another logic"),
            Fault::IllTyped(reason) => f.write_str(reason),
        }
    }
}
