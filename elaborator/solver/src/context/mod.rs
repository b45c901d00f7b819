//! The state of one task, and its view of the environment.

pub mod counters;
pub mod metas;
pub mod observer;
pub mod substitution;

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use elab_core::payload::Projection;
use elab_core::profile::Phase;
use elab_core::{
    Change, Declared, Env, Error, Fact, Flag, LocalId, Options, Pre, Reader, Reducibility, Result, Severity,
    Table, USUAL_CONSTANTS, known,
};
use elab_kernel::{
    Arena, Constant, Environment, Expr, KernelError, Limit, Mode, Name, Proof, Receipt, Signature,
};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::classes::InstanceCache;
use crate::context::counters::{Counters, count};
use crate::context::metas::Metas;
use crate::context::observer::Observer;
use crate::elaborate::Elaboration;
use crate::typing::infer::TypeCache;
use crate::typing::reduce::Reductions;
use crate::unify::constraint::Residue;
use crate::{Equations, Goal};

/// One task's state: metavariables, their assignment, and caches. It dereferences to the arena.
pub struct Cx<'a> {
    pub arena: &'a Arena<'a>,
    pub env: Reader,
    pub counters: Counters,
    /// Whether `let` and `have` leave marks, so that a term can be printed as it was written.
    pub marks_written_forms: Cell<bool>,
    /// Whether definitions are only proposed, for a later job to check.
    pub postpones_checks: Cell<bool>,
    pub(crate) hooks: Hooks,
    observer: Option<Box<Observer<'a>>>,
    options: RefCell<Options>,
    hints: RefCell<FxHashMap<Name, Option<Hints>>>,
    additions: RefCell<Additions>,
    information: RefCell<Vec<(Severity, Error<'a>)>>,
    /// What advice has been given on: the number of a form, and a position in it.
    advised: RefCell<FxHashSet<(LocalId, usize)>>,
    pub(crate) depth: Cell<u32>,
    exceeded: Cell<Option<Limit>>,
    pub(crate) metas: RefCell<Metas<'a>>,
    /// The constraints that `infer` and `simp` have left so far. Their callers take them off.
    pub(crate) residue: RefCell<Vec<Residue<'a>>>,
    pub(crate) types: RefCell<TypeCache<'a>>,
    pub(crate) reductions: Reductions<'a>,
    pub(crate) instances: RefCell<InstanceCache<'a>>,
    /// Whether it was made for one search whose answer is shared. It makes no other such context in turn.
    pub(crate) searches_alone: bool,
    /// The top-level elaboration in progress, which the terms inside its tactics are part of.
    pub(crate) elaboration: RefCell<Elaboration<'a>>,
    /// Whether the attributes that are now applied end with a tactic.
    pub(crate) has_passing_attributes: Cell<bool>,
    /// The definitions that such attributes generated. Only this task sees them, so its results must not.
    pub(crate) passing_definitions: RefCell<Vec<&'static Constant>>,
}

type RunTactic = for<'a> fn(&Cx<'a>, Goal<'a>, &Pre) -> Result<'a, ()>;
type CompileEquations = for<'a> fn(&Cx<'a>, Goal<'a>, &Equations<'a>) -> Result<'a, Vec<Expr<'a>>>;

/// The parts of the elaborator that are built on the solver and that it calls back.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Runs the operand of `PreKind::By` and assigns the goal, or fails, also if subgoals remain.
    pub run_tactic: RunTactic,
    /// Gives one value per function. The goal is the hole for the first.
    pub compile_equations: CompileEquations,
}

/// What an attribute or a command adds. The task's own view has it already.
#[derive(Default)]
pub struct Additions {
    pub declarations: Vec<(&'static Declared, Option<Proof>)>,
    pub receipts: Vec<Receipt>,
    pub facts: Vec<Fact>,
}

/// All that reduction asks about a constant, gathered so that it costs one lookup.
#[derive(Clone, Copy)]
pub(crate) struct Hints {
    pub constant: &'static Constant,
    /// A definition that is no projection, or a theorem whose proof is visible.
    pub has_value: bool,
    pub reducibility: Reducibility,
    pub projection: Option<&'static Projection>,
}

impl Hints {
    pub fn projection(self) -> Option<Projection> {
        self.projection.copied()
    }
}

impl<'a> Deref for Cx<'a> {
    type Target = Arena<'a>;

    #[inline]
    fn deref(&self) -> &Arena<'a> {
        self.arena
    }
}

impl<'a> Cx<'a> {
    pub fn new(arena: &'a Arena<'a>, env: Env, options: Options, hooks: Hooks) -> Cx<'a> {
        arena.set_limits(options.kernel_limits());
        Cx {
            arena,
            env: Reader::new(env),
            counters: Counters::default(),
            marks_written_forms: Cell::new(false),
            hooks,
            observer: None,
            options: RefCell::new(options),
            hints: RefCell::new(FxHashMap::with_capacity_and_hasher(USUAL_CONSTANTS, FxBuildHasher)),
            additions: RefCell::default(),
            information: RefCell::default(),
            advised: RefCell::default(),
            depth: Cell::new(0),
            exceeded: Cell::new(None),
            metas: RefCell::default(),
            residue: RefCell::default(),
            types: RefCell::default(),
            reductions: Reductions::default(),
            instances: RefCell::default(),
            searches_alone: false,
            elaboration: RefCell::default(),
            postpones_checks: Cell::new(false),
            has_passing_attributes: Cell::new(false),
            passing_definitions: RefCell::default(),
        }
    }

    pub fn mode(&self) -> Mode {
        self.env.mode()
    }

    pub fn options(&self) -> Options {
        self.options.borrow().clone()
    }

    /// Whether the dialect has seen this change.
    pub fn has(&self, change: Change) -> bool {
        self.options.borrow().dialect.has(change)
    }

    /// What one of the [`known`] names is in this dialect.
    pub fn known(&self, name: Name) -> Name {
        known::in_dialect(name, self.options.borrow().dialect, |name| self.env.declared(name).is_some())
    }

    pub(crate) fn flag(&self, option: Flag) -> bool {
        self.options.borrow().flag(option)
    }

    pub fn with_options<T>(&self, options: Options, run: impl FnOnce() -> T) -> T {
        self.set_limits(options.kernel_limits());
        let outer = self.options.replace(options);
        self.instances.take();
        let result = run();
        self.set_limits(outer.kernel_limits());
        self.options.replace(outer);
        self.instances.take();
        result
    }

    /// Runs `run`, and takes back the attributes that it applies.
    pub fn with_scoped_attributes<T>(&self, run: impl FnOnce() -> T) -> T {
        let facts = self.additions.borrow().facts.len();
        let outer = self.has_passing_attributes.replace(true);
        let result = self.env.scoped(run);
        self.has_passing_attributes.set(outer);
        self.additions.borrow_mut().facts.truncate(facts);
        self.forget_hints();
        result
    }

    pub fn get(&self, name: Name) -> Result<'a, &'static Constant> {
        self.env.find(name).ok_or_else(|| {
            self.env.met_failure().map_or_else(|| self.undeclared(name), |absence| absence.error())
        })
    }

    /// The parser has resolved what the user wrote, so `name` is one that the elaborator itself needs.
    fn undeclared(&self, name: Name) -> Error<'a> {
        let owner = name.prefix();
        let family = self.env.find(owner).filter(|constant| constant.as_inductive().is_some());
        let Some(sort) = family.and_then(|family| family.ty().conclusion().as_sort()) else {
            return Error::new(format!("this needs '{name}', which has not been declared"));
        };
        let is_proposition = sort.is_zero() && self.mode() == Mode::Standard;
        Error::new(match name.last_text() {
            "no_confusion" if is_proposition => format!(
                "the constructors of the proposition '{owner}' are not injective or distinct, since all its proofs are equal"
            ),
            "no_confusion" => {
                format!("the constructors of '{owner}' are not known to be injective or distinct")
            }
            "below" | "ibelow" | "brec_on" | "binduction_on" => {
                format!("'{owner}' does not allow structural recursion")
            }
            "rec" | "rec_on" | "cases_on" => format!("'{owner}' does not allow case analysis"),
            _ => format!("this needs '{name}', which has not been declared"),
        })
    }

    pub fn reducibility(&self, name: Name) -> Reducibility {
        self.hints(name).map_or(Reducibility::Semireducible, |hints| hints.reducibility)
    }

    pub fn projection(&self, name: Name) -> Option<Projection> {
        self.hints(name)?.projection()
    }

    /// The constant with a fresh level metavariable for each universe parameter.
    pub fn fresh_constant(&self, name: Name) -> Result<'a, Expr<'a>> {
        let levels: smallvec::SmallVec<[_; 8]> =
            self.get(name)?.level_params().iter().map(|_| self.fresh_level()).collect();
        Ok(self.constant(name, &levels))
    }

    /// Has the kernel make a definition, and adds it.
    pub fn add_definition(&self, signature: &Signature<'a>, value: Expr<'a>) -> Result<'a, ()> {
        self.declare(self.make_definition(signature, value)?, None);
        Ok(())
    }

    /// Adds only the receipt, and not even that while [checks are postponed](Cx::postpones_checks).
    pub fn make_definition(
        &self,
        signature: &Signature<'a>,
        value: Expr<'a>,
    ) -> Result<'a, &'static Constant> {
        let _phase = Phase::Kernel.enter();
        if self.postpones_checks.get() {
            return Ok(elab_kernel::propose_definition(&self.env, signature, value)?);
        }
        let (definition, receipt) = elab_kernel::check_definition(self.arena, &self.env, signature, value)?;
        self.additions.borrow_mut().receipts.push(receipt);
        Ok(definition)
    }

    /// As [`Cx::add_definition`], for this task alone: the definition is unfolded in all that it elaborates.
    pub(crate) fn add_passing_definition(
        &self,
        signature: &Signature<'a>,
        value: Expr<'a>,
    ) -> Result<'a, ()> {
        let _phase = Phase::Kernel.enter();
        let (definition, _) = elab_kernel::check_definition(self.arena, &self.env, signature, value)?;
        self.env.declare(Declared::plain(definition), None);
        self.hints.borrow_mut().remove(&signature.name);
        self.passing_definitions.borrow_mut().push(definition);
        Ok(())
    }

    /// Has the kernel check a theorem, and adds it.
    pub fn add_theorem(&self, signature: &Signature<'a>, proof: Expr<'a>) -> Result<'a, ()> {
        let _phase = Phase::Kernel.enter();
        let (theorem, stated) = elab_kernel::check_statement(self.arena, &self.env, signature)?;
        let (proof, proved) = elab_kernel::check_proof(self.arena, &self.env, theorem, proof)?;
        self.declare(theorem, Some(proof));
        self.additions.borrow_mut().receipts.extend([stated, proved]);
        Ok(())
    }

    /// Adds what the kernel has made, with its receipt.
    pub fn add_constants(&self, constants: &[&'static Constant], receipt: Receipt) {
        constants.iter().for_each(|constant| self.declare(constant, None));
        self.additions.borrow_mut().receipts.push(receipt);
    }

    pub fn add_fact(&self, fact: Fact) {
        self.env.add_fact(fact);
        self.additions.borrow_mut().facts.push(fact);
        use Table::{Class, CoercionEdge, DerivedInstance, Instance, Projection, Reducibility};
        match fact.table {
            Reducibility | Projection if !self.hints.borrow().contains_key(&fact.key) => {}
            Reducibility | Projection | Class | CoercionEdge | Instance | DerivedInstance => {
                self.forget_hints()
            }
            _ => {}
        }
    }

    /// Everything added since the last call, in order.
    pub fn take_additions(&self) -> Additions {
        self.additions.take()
    }

    /// Keeps a message that is no error, such as a tactic's trace. Backtracking does not take it back.
    pub fn inform(&self, message: Error<'a>) {
        self.information.borrow_mut().push((Severity::Info, self.instantiate_error(message)));
    }

    /// As [`Cx::inform`], for advice. Each `subject` gets it once, however often it is elaborated.
    pub fn advise(&self, subject: (LocalId, usize), message: Error<'a>) {
        if self.advised.borrow_mut().insert(subject) {
            self.information.borrow_mut().push((Severity::Advice, self.instantiate_error(message)));
        }
    }

    pub fn take_information(&self) -> Vec<(Severity, Error<'a>)> {
        self.information.take()
    }

    /// Fails once reduction has run into a limit. Until someone asks, it merely stops making progress.
    pub fn check_limits(&self) -> Result<'a, ()> {
        self.exceeded.get().map_or(Ok(()), |limit| Err(Box::new(KernelError::LimitExceeded(limit)).into()))
    }

    /// Runs one step of a recursive procedure, unless a limit has been reached.
    #[inline]
    pub(crate) fn step<T>(&self, run: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        count(&self.counters.reduction_steps);
        if let Some(limit) =
            self.exceeded.get().or_else(|| self.exceeded_limit(depth, self.counters.reduction_steps.get()))
        {
            self.exceeded.set(Some(limit));
            return None;
        }
        self.depth.set(depth + 1);
        let result = run();
        self.depth.set(depth);
        Some(result)
    }

    /// For work that takes no steps and still makes terms. Once this holds, it should stop.
    #[inline]
    pub(crate) fn is_out_of_memory(&self) -> bool {
        let limit = self.exceeded_limit(0, 0).filter(|&limit| limit == Limit::Memory);
        self.exceeded.update(|earlier| earlier.or(limit));
        limit.is_some()
    }

    /// As [`Cx::step`], for a procedure that can report the limit.
    #[inline]
    pub(crate) fn try_step<T>(&self, run: impl FnOnce() -> Result<'a, T>) -> Result<'a, T> {
        self.step(run)
            .unwrap_or_else(|| Err(self.check_limits().expect_err("a step is refused only at a limit")))
    }

    #[inline]
    pub(crate) fn hints(&self, name: Name) -> Option<Hints> {
        let known = self.hints.borrow().get(&name).copied();
        known.unwrap_or_else(|| self.first_hints(name))
    }

    #[inline(never)]
    fn first_hints(&self, name: Name) -> Option<Hints> {
        let hints = self.gather_hints(name);
        self.hints.borrow_mut().insert(name, hints);
        hints
    }

    fn gather_hints(&self, name: Name) -> Option<Hints> {
        let constant = self.env.find(name)?;
        let mut hints =
            Hints { constant, has_value: false, reducibility: Reducibility::Semireducible, projection: None };
        if constant.is_definition() || constant.is_theorem() {
            hints.projection = self.env.row(Table::Projection, name).and_then(|row| row.get());
            hints.has_value =
                hints.projection.is_none() && (!constant.is_theorem() || self.env.is_revealed(name));
            hints.reducibility =
                self.env.row(Table::Reducibility, name).map_or(Reducibility::Semireducible, Reducibility::of);
        }
        Some(hints)
    }

    fn declare(&self, constant: &'static Constant, proof: Option<Proof>) {
        let declared = Declared::plain(constant);
        self.env.declare(declared, proof);
        self.hints.borrow_mut().remove(&constant.name());
        self.additions.borrow_mut().declarations.push((declared, proof));
    }

    fn forget_hints(&self) {
        self.hints.borrow_mut().clear();
        self.reductions.clear();
        self.instances.take();
    }
}
