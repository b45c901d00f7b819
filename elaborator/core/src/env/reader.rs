//! The one interface through which a task reads the environment. It records what was read.

use std::cell::{Cell, RefCell};

use elab_kernel::{Constant, Environment, Mode, Name, Proof};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::{Absence, Declared, Env, Fact, Row, Rows, Slot, Table};

/// Something that a declaration's result depends on, whether it was found or not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub enum Read {
    Constant(Name),
    Proof(Name),
    Rows(Table, Name),
}

impl Read {
    /// It depends on content alone.
    fn rank(self) -> u64 {
        match self {
            Read::Constant(name) => name.content_hash(),
            Read::Proof(name) => name.content_hash().wrapping_add(1),
            Read::Rows(table, key) => key.content_hash().wrapping_add(2 + table as u64),
        }
    }
}

/// Most tasks read fewer, so that their tables never grow.
pub const USUAL_CONSTANTS: usize = 50;

/// The record doubles as a cache: the shared environment is asked each question once.
pub struct Reader {
    env: RefCell<Env>,
    mode: Mode,
    constants: RefCell<FxHashMap<Name, Option<&'static Declared>>>,
    proofs: RefCell<FxHashMap<Name, Option<Proof>>>,
    rows: RefCell<FxHashMap<(Table, Name), Option<Rows>>>,
    /// Reads whose cached answers were dropped because the task changed its own view.
    forgotten: RefCell<FxHashSet<Read>>,
    met_failure: Cell<Option<Absence>>,
}

impl Reader {
    pub fn new(env: Env) -> Reader {
        Reader {
            mode: env.mode(),
            env: RefCell::new(env),
            constants: RefCell::new(FxHashMap::with_capacity_and_hasher(USUAL_CONSTANTS, FxBuildHasher)),
            proofs: RefCell::default(),
            rows: RefCell::new(FxHashMap::with_capacity_and_hasher(2 * USUAL_CONSTANTS, FxBuildHasher)),
            forgotten: RefCell::default(),
            met_failure: Cell::new(None),
        }
    }

    /// Waits for the declaration, or elaborates it, if it is reserved but not ready.
    #[inline]
    pub fn declared(&self, name: Name) -> Option<&'static Declared> {
        *self.constants.borrow_mut().entry(name).or_insert_with(|| {
            let declared = *self.env.borrow().slot(name)?.declared.get();
            let failure = declared.map_or_else(Some, |found| found.stands_in_for.map(Absence::Failed));
            self.met_failure.set(self.met_failure.get().or(failure));
            declared.ok()
        })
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
        let mut cache = self.rows.borrow_mut();
        view(
            cache
                .entry((table, key))
                .or_insert_with(|| self.env.borrow().shared_rows(table, key).cloned())
                .as_ref(),
        )
    }

    /// Adds a declaration that this task made to this task's view.
    pub fn declare(&self, declared: &'static Declared, proof: Option<Proof>) {
        let name = declared.constant.name();
        self.env.borrow_mut().insert(name, Slot::ready(declared, proof));
        self.constants.borrow_mut().insert(name, Some(declared));
        self.proofs.borrow_mut().remove(&name);
    }

    /// Adds a row to this task's view.
    pub fn add_fact(&self, fact: Fact) {
        self.env.borrow_mut().add_fact(fact);
        self.rows.borrow_mut().remove(&(fact.table, fact.key));
        self.forgotten.borrow_mut().insert(Read::Rows(fact.table, fact.key));
    }

    /// Runs `run`, and then takes back the scoped rows that it added.
    pub fn scoped<T>(&self, run: impl FnOnce() -> T) -> T {
        let outer = self.snapshot();
        let result = run();
        self.env.borrow_mut().restore_scope(&outer);
        let dropped = self.rows.take().into_keys().map(|(table, key)| Read::Rows(table, key));
        self.forgotten.borrow_mut().extend(dropped);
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

    /// Everything that was read, in an order that is the same in every run.
    pub fn reads(&self) -> Vec<Read> {
        let (constants, proofs, rows) = (self.constants.borrow(), self.proofs.borrow(), self.rows.borrow());
        let mut reads = Vec::with_capacity(constants.len() + proofs.len() + rows.len());
        let mut add = |read: Read| reads.push((read.rank(), read));
        self.forgotten.borrow().iter().for_each(|&read| add(read));
        constants.keys().for_each(|&name| add(Read::Constant(name)));
        proofs.keys().for_each(|&name| add(Read::Proof(name)));
        rows.keys().for_each(|&(table, key)| add(Read::Rows(table, key)));
        reads.sort_unstable_by_key(|&(rank, _)| rank);
        reads.dedup();
        reads.into_iter().map(|(_, read)| read).collect()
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
