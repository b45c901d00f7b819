//! The axioms that certified declarations rest on, read from their receipts.
//!
//! A check looks up every constant that its terms mention, and nothing that those do not lead to.

use std::sync::RwLockReadGuard;

use elab_kernel::{Claim, Name, builtin_constants, sorry};
use rustc_hash::FxHashMap;

use crate::ledger::Book;
use crate::{Certified, Ledger};

#[derive(Clone, PartialEq)]
pub struct Axiom {
    pub name: Name,
    /// `None` for `sorry`, which is the kernel's own.
    pub module: Option<Certified>,
    /// Whether it is a constant of a quotient or a higher inductive type, whose type the kernel has vouched for.
    pub is_builtin: bool,
}

/// What each declaration of a ledger rests on.
pub struct Dependencies<'l> {
    book: RwLockReadGuard<'l, Book>,
    /// `sorry` comes first.
    axioms: Vec<Axiom>,
    /// By module and receipt, a place in `sets`. A statement counts with its proof.
    rests_on: Vec<Vec<usize>>,
    /// Sorted places in `axioms`. There are few different sets, so each is kept once.
    sets: Vec<Vec<usize>>,
    places: FxHashMap<Vec<usize>, usize>,
}

impl Ledger {
    pub fn dependencies(&self) -> Dependencies<'_> {
        let sorry = Axiom { name: sorry().name(), module: None, is_builtin: false };
        let (rests_on, sets, places) = Default::default();
        let mut all = Dependencies { book: self.book(), axioms: vec![sorry], rests_on, sets, places };
        all.book.modules.clone().iter().for_each(|module| all.add_module(module));
        all
    }
}

impl Dependencies<'_> {
    /// The axioms under the receipt at `position`. An axiom rests on itself.
    pub fn under(&self, module: &Certified, position: usize) -> impl Iterator<Item = &Axiom> {
        self.sets[self.rests_on[module.number()][position]].iter().map(|&place| &self.axioms[place])
    }

    fn add_module(&mut self, module: &Certified) {
        let number = module.number();
        self.rests_on.push(Vec::new());
        for (position, receipt) in module.receipts().iter().enumerate() {
            let mut set: Vec<usize> =
                receipt.premises.iter().flat_map(|&name| self.set_of(number, name)).copied().collect();
            match *receipt.claim() {
                Claim::Axiom((name, _)) => {
                    set.push(self.axioms.len());
                    self.axioms.push(Axiom { name, module: Some(module.clone()), is_builtin: false });
                }
                Claim::Proof { .. } => set.extend(&self.sets[self.rests_on[number][position - 1]]),
                Claim::Rule((eliminator, _)) => {
                    let vouched = builtin_constants(eliminator);
                    for &place in &set {
                        self.axioms[place].is_builtin |= vouched.contains(&self.axioms[place].name);
                    }
                }
                Claim::Sorry => set.push(0),
                Claim::Definition(_) | Claim::Family(_) | Claim::Statement(_) => {}
            }
            let place = self.intern(set);
            if let Claim::Proof { .. } = receipt.claim() {
                self.rests_on[number][position - 1] = place;
            }
            self.rests_on[number].push(place);
        }
    }

    /// In a certified module, the only premise that nothing declares is `sorry`. One of a module that was only
    /// readmitted counts as that too, since nothing is known of it.
    fn set_of(&self, module: usize, name: Name) -> &[usize] {
        let entry = self.book.declaration(module, name);
        let place = entry.and_then(|entry| self.rests_on[entry.module].get(entry.position));
        place.map_or(&[0], |&place| &self.sets[place])
    }

    fn intern(&mut self, mut set: Vec<usize>) -> usize {
        set.sort_unstable();
        set.dedup();
        *self.places.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() - 1
        })
    }
}
