#![allow(unused)]
//! The solver's interface. The bodies follow shortly; the signatures stay.
use elab_core::*;
use elab_kernel::*;
use std::rc::Rc;

/// One task's state: metavariables, their assignment (on a trail), caches. Derefs to the `Arena`.
/// Everything takes `&self`.
pub struct Cx<'a> {
    pub arena: &'a Arena<'a>,
    /// Implements the kernel's `Environment`: `cx.env.find(name)`, `TypeChecker::new(cx.arena, &cx.env)`.
    pub env: Reader,
}
impl<'a> std::ops::Deref for Cx<'a> {
    type Target = Arena<'a>;
    fn deref(&self) -> &Arena<'a> {
        self.arena
    }
}

/// The parts of the elaborator that are built on the solver and that it calls back.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Runs the operand of `PreKind::By` and assigns `goal`, or fails (also if subgoals remain).
    pub run_tactic: for<'a> fn(&Cx<'a>, Goal<'a>, &Pre) -> Result<'a, ()>,
    /// One value per function. `goal` is the hole for the first: its hypotheses are the context.
    pub compile_equations: for<'a> fn(&Cx<'a>, Goal<'a>, &Equations<'a>) -> Result<'a, Vec<Expr<'a>>>,
}

/// Elaborated equations, without term metavariables. Left sides may hold `Mark::Inaccessible`.
pub struct Equations<'a> {
    /// Free variables that stand for the functions.
    pub functions: Vec<Expr<'a>>,
    pub equations: Vec<Equation<'a>>,
    pub span: Span,
}
pub struct Equation<'a> {
    pub variables: Vec<Expr<'a>>,
    pub lhs: Expr<'a>,
    pub rhs: Expr<'a>,
    pub span: Span,
}

/// A hole `?m h₁ … hₙ : ty`, whose arguments are the hypotheses, oldest first.
#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub meta: Expr<'a>,
    pub ty: Expr<'a>,
}
impl<'a> Goal<'a> {
    pub fn hypotheses(self) -> Args<'a> {
        self.meta.args()
    }
    /// The goal as part of an error message.
    pub fn piece(self) -> Piece<'a> {
        Piece::Goal { hypotheses: self.hypotheses().to_vec(), target: self.ty }
    }
}

/// Which definitions may be unfolded. Projections are never unfolded, but reduce on constructors.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unfold {
    Nothing,
    Reducible,
    Semireducible,
    All,
    Custom(u32),
}
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reducibility {
    Reducible,
    Semireducible,
    Irreducible,
}
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    pub constructor: Name,
    pub num_params: usize,
    pub index: usize,
    pub is_of_class: bool,
}

#[derive(Clone)]
pub struct Constraint<'a>(std::marker::PhantomData<&'a ()>);
/// A point on the trail.
#[derive(Clone, Copy)]
pub struct Checkpoint;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Unfolds nothing, and takes only the first projection.
    Cheap,
    /// Unfolds reducible definitions only.
    Conservative,
    Liberal,
}
#[derive(Clone, Copy)]
pub struct SolverConfig {
    pub effort: Effort,
    /// Approximates or drops what is underconstrained, instead of handing it back. Off by default.
    pub discard: bool,
    /// Higher-order matching: imitation only, where there is a choice.
    pub pattern: bool,
    pub ignore_context_check: bool,
    pub max_steps: u32,
    pub nonchronological: bool,
}
impl SolverConfig {
    pub fn new(options: &Options) -> SolverConfig {
        todo!()
    }
}

/// Enumerates solutions, each of which is left in the context's assignment.
pub struct Solver<'c, 'a>(&'c Cx<'a>);
impl<'c, 'a> Solver<'c, 'a> {
    pub fn new(cx: &'c Cx<'a>, constraints: Vec<Constraint<'a>>, config: SolverConfig) -> Self {
        todo!()
    }
    /// The next solution's postponed constraints. Undoes whatever was assigned since the last one;
    /// on failure the assignment is as it was before `new`.
    pub fn next_solution(&mut self) -> Result<'a, Vec<Constraint<'a>>> {
        todo!()
    }
}

/// A term inside a tactic. Its unbound identifiers are looked up by name in `context`.
#[derive(Clone, Copy)]
pub struct Nested<'r, 'a> {
    pub context: &'r [Expr<'a>],
    pub expected: Option<Expr<'a>>,
    /// Whether a hole that stays unfilled is an error.
    pub must_fill_holes: bool,
    /// Values for `PreKind::Local`s with these numbers, to pass elaborated terms in.
    pub bindings: &'r [(LocalId, Expr<'a>)],
}

/// A whole term of a command, in a context of free variables (section variables, parameters).
#[derive(Clone, Copy, Default)]
pub struct TopLevel<'r, 'a> {
    /// `PreKind::Local(id, _)` is the member with that number, unless `bindings` has the number.
    pub context: &'r [Expr<'a>],
    pub bindings: &'r [(LocalId, Expr<'a>)],
    /// Names that a new universe parameter (`l_1`, `l_2`, …) must not take.
    pub taken_level_names: &'r [Name],
    /// As for `check`: unfilled holes are no error.
    pub allow_holes: bool,
}
pub struct Elaborated<'a> {
    pub term: Expr<'a>,
    pub new_level_params: Vec<Name>,
}
/// The type of a definition.
#[derive(Clone, Copy)]
pub enum Statement<'r, 'a> {
    Pre(&'r Pre),
    Elaborated(Expr<'a>),
}
/// Nothing is abstracted over the context, and `postprocess` has not been applied.
pub struct ElaboratedDefinition<'a> {
    pub ty: Expr<'a>,
    pub value: Expr<'a>,
    pub new_level_params: Vec<Name>,
    /// Type and value of each further function of a mutual definition, closed over its binders.
    pub mutual: Vec<(Expr<'a>, Expr<'a>)>,
}

/// What an attribute or a command adds. The task's own view (`cx.env`) has it already.
#[derive(Default)]
pub struct Additions {
    pub declarations: Vec<(&'static Declared, Option<Proof>)>,
    pub facts: Vec<Fact>,
}

impl<'a> Cx<'a> {
    pub fn new(arena: &'a Arena<'a>, env: Env, options: Options, hooks: Hooks) -> Cx<'a> {
        todo!()
    }
    pub fn mode(&self) -> Mode {
        todo!()
    }
    pub fn options(&self) -> Options {
        todo!()
    }
    pub fn with_options<T>(&self, options: Options, run: impl FnOnce() -> T) -> T {
        todo!()
    }
    /// Runs `run` with attributes that it adds through `apply_attribute` taken back afterwards.
    pub fn with_scoped_attributes<T>(&self, run: impl FnOnce() -> T) -> T {
        todo!()
    }

    // Reading the environment.
    /// A located-by-the-caller error if it is missing.
    pub fn get(&self, name: Name) -> Result<'a, &'static Constant> {
        todo!()
    }
    pub fn reducibility(&self, name: Name) -> Reducibility {
        todo!()
    }
    pub fn projection(&self, name: Name) -> Option<Projection> {
        todo!()
    }
    /// The constant with a fresh level metavariable for each universe parameter.
    pub fn fresh_constant(&self, name: Name) -> Result<'a, Expr<'a>> {
        todo!()
    }

    // Adding to it: each runs the kernel, and updates the task's view.
    pub fn add_definition(&self, signature: &Signature<'a>, value: Expr<'a>) -> Result<'a, ()> {
        todo!()
    }
    pub fn add_theorem(&self, signature: &Signature<'a>, proof: Expr<'a>) -> Result<'a, ()> {
        todo!()
    }
    /// For constants that the kernel has just made.
    pub fn add_constant(&self, constant: &'static Constant) {
        todo!()
    }
    pub fn add_fact(&self, fact: Fact) {
        todo!()
    }
    /// Handles the reducibility hints, `Class`, `MultipleInstances`, `Instance`, `TransInstance`,
    /// `Coercion`, `Unify`, `Unfold`, `UnfoldFull`, `Constructor`, `Refl`, `Symm`, `Trans` and `Subst`.
    /// `Ok(false)` for any other. Generated compositions are named within `namespace`.
    pub fn apply_attribute(
        &self,
        name: Name,
        attribute: &Attribute,
        priority: u32,
        namespace: Name,
    ) -> Result<'a, bool> {
        todo!()
    }
    /// Everything added since the last call, in order.
    pub fn take_additions(&self) -> Additions {
        todo!()
    }

    // Metavariables.
    pub fn fresh_level(&self) -> Level<'a> {
        todo!()
    }
    /// `?m context`, of type `ty` or of a fresh type.
    pub fn fresh_meta(&self, context: &[Expr<'a>], ty: Option<Expr<'a>>) -> Expr<'a> {
        todo!()
    }
    pub fn fresh_goal(&self, context: &[Expr<'a>], ty: Expr<'a>) -> Goal<'a> {
        todo!()
    }
    /// A hole, and the on-demand choice constraint that fills it by class resolution if its type is a class.
    pub fn fresh_instance_meta(
        &self,
        context: &[Expr<'a>],
        ty: Option<Expr<'a>>,
        strict: bool,
        span: Span,
    ) -> (Expr<'a>, Constraint<'a>) {
        todo!()
    }
    /// Whether the head of `meta` is assigned.
    pub fn is_assigned(&self, meta: Expr<'a>) -> bool {
        todo!()
    }
    /// Assigns `?m := λ locals, value` for `meta = ?m locals`, with no check.
    pub fn assign(&self, meta: Expr<'a>, value: Expr<'a>) {
        todo!()
    }
    pub fn assign_level(&self, meta: u32, value: Level<'a>) {
        todo!()
    }
    /// Substitutes assigned metavariables, but not in the types that leaves carry.
    pub fn instantiate_metas(&self, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    /// Also in the types of free variables and of unassigned metavariables.
    pub fn instantiate_all(&self, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    pub fn instantiate_level_metas(&self, level: Level<'a>) -> Level<'a> {
        todo!()
    }
    /// Puts the present assignment into the error's terms. Do it before rolling back.
    pub fn instantiate_error(&self, error: Error<'a>) -> Error<'a> {
        todo!()
    }
    pub fn checkpoint(&self) -> Checkpoint {
        todo!()
    }
    /// Undoes the assignments made since.
    pub fn rollback(&self, checkpoint: Checkpoint) {
        todo!()
    }

    // Reduction and typing. As in Lean 2, none of these looks at the assignment.
    /// A policy with its own caches: `may_unfold` is asked about definitions and visible theorems.
    pub fn custom_unfold(&self, may_unfold: Rc<dyn Fn(&Cx<'a>, Name) -> bool + 'a>) -> Unfold {
        todo!()
    }
    /// Constraints that inference gives rise to are dropped.
    pub fn infer(&self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        todo!()
    }
    pub fn infer_with(&self, e: Expr<'a>, constraints: &mut Vec<Constraint<'a>>) -> Result<'a, Expr<'a>> {
        todo!()
    }
    /// Full type checking of a term that may have metavariables and marks; constraints are dropped.
    pub fn check(&self, unfold: Unfold, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        todo!()
    }
    /// With `Unfold::Semireducible`.
    pub fn whnf(&self, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    pub fn whnf_with(&self, unfold: Unfold, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    /// One δ-step at the head, β-reduced, whatever the hints say. Projections too.
    pub fn unfold_head(&self, e: Expr<'a>) -> Option<Expr<'a>> {
        todo!()
    }
    /// One ι-step or projection at the head.
    pub fn reduce_head(&self, unfold: Unfold, e: Expr<'a>) -> Option<Expr<'a>> {
        todo!()
    }
    /// The metavariable application that keeps `e` from reducing.
    pub fn stuck_on(&self, unfold: Unfold, e: Expr<'a>) -> Option<Expr<'a>> {
        todo!()
    }
    /// The level of the universe that the type `ty` lives in.
    pub fn sort_of(&self, ty: Expr<'a>) -> Result<'a, Level<'a>> {
        todo!()
    }
    /// Whether the type `ty` is a proposition; never in HoTT mode.
    pub fn is_proposition(&self, ty: Expr<'a>) -> bool {
        todo!()
    }
    /// Opens every `Π`, reducing to find more. The conclusion is in weak head normal form.
    pub fn telescope(&self, unfold: Unfold, ty: Expr<'a>) -> (Vec<Expr<'a>>, Expr<'a>) {
        todo!()
    }
    /// The paper's `simp`: false if `t` and `s` cannot be equal, else what remains is appended.
    pub fn simp(
        &self,
        unfold: Unfold,
        t: Expr<'a>,
        s: Expr<'a>,
        constraints: &mut Vec<Constraint<'a>>,
    ) -> bool {
        todo!()
    }
    /// `simp` succeeds and leaves no constraint.
    pub fn is_def_eq(&self, unfold: Unfold, t: Expr<'a>, s: Expr<'a>) -> bool {
        todo!()
    }
    /// The constraint `t ≈ s`, not simplified.
    pub fn equation(&self, t: Expr<'a>, s: Expr<'a>) -> Constraint<'a> {
        todo!()
    }
    /// The first solution's postponed constraints. On failure nothing is assigned.
    pub fn solve(
        &self,
        constraints: Vec<Constraint<'a>>,
        config: SolverConfig,
    ) -> Result<'a, Vec<Constraint<'a>>> {
        todo!()
    }
    /// Full normal form (under binders too) of the subterms that `wanted` accepts.
    pub fn normalize(&self, unfold: Unfold, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    /// Every β-redex contracted.
    pub fn beta_normalize(&self, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    /// Every η-redex contracted.
    pub fn eta_normalize(&self, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    /// What every statement and value goes through before the kernel: abbreviations expanded, η-redexes
    /// contracted, and marks dropped, except `Mark::Abstract`.
    pub fn postprocess(&self, e: Expr<'a>) -> Expr<'a> {
        todo!()
    }
    /// The name and attributes of `Mark::Abstract(number)`.
    pub fn abstract_info(&self, number: u32) -> (Option<Name>, Attributes) {
        todo!()
    }

    // Class resolution, and the first-order unifier that it uses.
    /// The class that `ty` is an instance type of.
    pub fn class_of(&self, ty: Expr<'a>) -> Option<Name> {
        todo!()
    }
    /// Cached. Members of `context` whose type is a class are instances.
    pub fn synthesize_instance(&self, context: &[Expr<'a>], ty: Expr<'a>) -> Result<'a, Option<Expr<'a>>> {
        todo!()
    }
    /// Eager pattern unification with no constraints and no search. It reads the assignment, and assigns only
    /// metavariables made since `assignable_from` (a `meta_mark`). Those may be bare (`fresh_meta(&[], ty)`)
    /// and still be assigned terms with free variables. On failure nothing is assigned.
    pub fn unify_eagerly(&self, unfold: Unfold, assignable_from: MetaMark, t: Expr<'a>, s: Expr<'a>) -> bool {
        todo!()
    }
    pub fn meta_mark(&self) -> MetaMark {
        todo!()
    }
    /// `name` applied so that `args` are its last arguments, with the others and the levels inferred
    /// (instances by class resolution in `context`), as in `mk_app(ctx, eq.trans, [p, q])`.
    pub fn mk_app(&self, context: &[Expr<'a>], name: Name, args: &[Expr<'a>]) -> Result<'a, Expr<'a>> {
        todo!()
    }

    // The preprocessor, followed by the solver and the tactics.
    /// Gives the term and the postponed constraints. On failure nothing is assigned.
    pub fn elaborate_nested(
        &self,
        request: Nested<'_, 'a>,
        pre: &Pre,
    ) -> Result<'a, (Expr<'a>, Vec<Constraint<'a>>)> {
        todo!()
    }
    pub fn elaborate_term(&self, request: TopLevel<'_, 'a>, pre: &Pre) -> Result<'a, Elaborated<'a>> {
        todo!()
    }
    pub fn elaborate_type(&self, request: TopLevel<'_, 'a>, pre: &Pre) -> Result<'a, Elaborated<'a>> {
        todo!()
    }
    /// The value sees the context with its binder kinds erased.
    pub fn elaborate_definition(
        &self,
        request: TopLevel<'_, 'a>,
        name: Name,
        ty: Statement<'_, 'a>,
        value: &Pre,
    ) -> Result<'a, ElaboratedDefinition<'a>> {
        todo!()
    }
}
#[derive(Clone, Copy)]
pub struct MetaMark;
