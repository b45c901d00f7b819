//! The one interface through which a task reads the environment. It records what was read.

use std::cell::{Cell, RefCell, RefMut};

use elab_kernel::{Constant, Environment, Mode, Name, Proof};
use enumset::EnumSet;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use crate::{Absence, Declared, Env, Fact, Facts, Row, Rows, Slot, Table};

/// What a job's result depends on under one name, whether it was found or not.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Read {
    pub name: Name,
    pub asked: Questions,
}

/// What can be asked about a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default, Serialize, Deserialize)]
pub struct Questions {
    pub constant: bool,
    pub proof: bool,
    /// The rows that have the name as their key.
    pub rows: EnumSet<Table>,
}

impl Questions {
    pub fn include(self, others: Questions) -> bool {
        self.constant >= others.constant && self.proof >= others.proof && self.rows.is_superset(others.rows)
    }
}

impl Read {
    /// What two tasks read between them, in the order of [`Reader::reads`].
    pub fn union(first: &[Read], second: &[Read]) -> Vec<Read> {
        let mut all = IndexMap::with_capacity_and_hasher(first.len() + second.len(), FxBuildHasher);
        for &Read { name, asked: Questions { constant, proof, rows } } in first.iter().chain(second) {
            let asked: &mut Questions = all.entry(name).or_default();
            asked.constant |= constant;
            asked.proof |= proof;
            asked.rows |= rows;
        }
        all.into_iter().map(|(name, asked)| Read { name, asked }).collect()
    }
}

/// Most tasks read fewer, so that their tables never grow.
pub const USUAL_CONSTANTS: usize = 100;

/// The record doubles as a cache: the shared environment is asked for each constant once.
pub struct Reader {
    env: RefCell<Env>,
    mode: Mode,
    names: RefCell<FxHashMap<Name, Inquiry>>,
    proofs: RefCell<FxHashMap<Name, Option<Proof>>>,
    met_failure: Cell<Option<Absence>>,
}

struct Inquiry {
    /// How many names had been asked about before.
    position: u32,
    asked: Questions,
    /// The answer, if the constant was asked for.
    declared: Option<&'static Declared>,
}

impl Reader {
    pub fn new(env: Env) -> Reader {
        Reader {
            mode: env.mode(),
            env: RefCell::new(env),
            names: RefCell::new(FxHashMap::with_capacity_and_hasher(USUAL_CONSTANTS, FxBuildHasher)),
            proofs: RefCell::default(),
            met_failure: Cell::new(None),
        }
    }

    #[inline]
    fn inquiry(&self, name: Name) -> RefMut<'_, Inquiry> {
        RefMut::map(self.names.borrow_mut(), |names| {
            let position = names.len() as u32;
            names.entry(name).or_insert(Inquiry { position, asked: Questions::default(), declared: None })
        })
    }

    /// Waits for the declaration, or elaborates it, if it is reserved but not ready.
    #[inline]
    pub fn declared(&self, name: Name) -> Option<&'static Declared> {
        let known = self.names.borrow().get(&name).and_then(|inquiry| inquiry.declared);
        known.or_else(|| self.inquire_declared(name))
    }

    #[inline(never)]
    fn inquire_declared(&self, name: Name) -> Option<&'static Declared> {
        let mut inquiry = self.inquiry(name);
        if !std::mem::replace(&mut inquiry.asked.constant, true) {
            inquiry.declared = self.obtain(name);
        }
        inquiry.declared
    }

    fn obtain(&self, name: Name) -> Option<&'static Declared> {
        let declared = *self.env.borrow().slot(name)?.declared.get();
        let failure = declared.map_or_else(Some, |found| found.stands_in_for.map(Absence::Failed));
        self.met_failure.set(self.met_failure.get().or(failure));
        declared.ok()
    }

    /// Whether the proof of a theorem may be unfolded here. It is part of reading the constant.
    pub fn is_revealed(&self, name: Name) -> bool {
        self.declared(name).is_some() && self.env.borrow().slot(name).is_some_and(|slot| slot.is_revealed)
    }

    /// Whether another module declared the constant. It is part of reading the constant.
    pub fn is_imported(&self, name: Name) -> bool {
        self.declared(name).is_some() && self.env.borrow().is_imported(name)
    }

    pub fn rows(&self, table: Table, key: Name) -> Rows {
        self.with_rows(table, key, |rows| rows.cloned().unwrap_or_default())
    }

    /// The row of highest priority under `key`.
    pub fn row(&self, table: Table, key: Name) -> Option<&'static Row> {
        self.with_rows(table, key, |rows| rows?.first().copied())
    }

    pub fn has(&self, table: Table, key: Name) -> bool {
        self.row(table, key).is_some()
    }

    fn with_rows<T>(&self, table: Table, key: Name, view: impl FnOnce(Option<&Rows>) -> T) -> T {
        self.inquiry(key).asked.rows |= table;
        view(self.env.borrow().shared_rows(table, key))
    }

    /// Asks all that another reader has asked.
    pub(super) fn repeat(&self, reads: &[Read]) {
        for &Read { name, asked } in reads {
            self.inquiry(name).asked.rows |= asked.rows;
            if asked.constant {
                self.declared(name);
            }
            if asked.proof {
                self.proof(name);
            }
        }
    }

    /// Adds a declaration that this task made to this task's view.
    pub fn declare(&self, declared: &'static Declared, proof: Option<Proof>) {
        let name = declared.constant.name();
        self.env.borrow_mut().insert(name, Slot::ready(declared, proof));
        let mut inquiry = self.inquiry(name);
        (inquiry.asked.constant, inquiry.declared) = (true, Some(declared));
        self.proofs.borrow_mut().remove(&name);
    }

    /// Adds a row to this task's view.
    pub fn add_fact(&self, fact: Fact) {
        self.env.borrow_mut().add_facts([Facts::One(fact)]);
    }

    /// Runs `run`, and then takes back the scoped rows that it added.
    pub fn scoped<T>(&self, run: impl FnOnce() -> T) -> T {
        let outer = self.snapshot();
        let result = run();
        self.env.borrow_mut().restore_scope(&outer);
        result
    }

    /// This task's view, for printing. What is read from it is not recorded.
    pub fn snapshot(&self) -> Env {
        self.env.borrow().clone()
    }

    /// Set if the task asked for a declaration that is absent, and so may fail through no fault of its own.
    pub fn met_failure(&self) -> Option<Absence> {
        self.met_failure.get()
    }

    /// Those that the task has found so far, in no particular order.
    pub fn found(&self) -> Vec<&'static Declared> {
        self.names.borrow().values().filter_map(|inquiry| inquiry.declared).collect()
    }

    /// Everything that was read, in the order in which the names came up.
    pub fn reads(&self) -> Vec<Read> {
        let names = self.names.borrow();
        let mut reads = vec![Read { name: Name::ANONYMOUS, asked: Questions::default() }; names.len()];
        for (&name, &Inquiry { position, asked, .. }) in names.iter() {
            reads[position as usize] = Read { name, asked };
        }
        reads
    }
}

impl Environment for Reader {
    fn mode(&self) -> Mode {
        self.mode
    }

    #[inline]
    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.declared(name).map(|declared| declared.constant)
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        *self.proofs.borrow_mut().entry(name).or_insert_with(|| {
            self.inquiry(name).asked.proof = true;
            let env = self.env.borrow();
            let proof =
                env.slot(name).filter(|slot| slot.is_revealed).and_then(|_| env.proof_or_absence(name))?;
            // A theorem whose proof failed is merely opaque.
            if let Err(Absence::Unexplained) = proof {
                self.met_failure.set(proof.err());
            }
            proof.ok()
        })
    }

    fn has_universe(&self, name: Name) -> bool {
        self.has(Table::Universe, name)
    }
}
