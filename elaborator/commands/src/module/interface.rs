//! What a module offers its importers, and the state that importing builds.

use std::sync::{Arc, OnceLock};

use elab_certifier::Stored;
use elab_core::profile::Phase;
use elab_core::{Env, Fact, Role, Slot};
use elab_kernel::{Mode, Name, frozen, sorry};
use elab_syntax::{GrammarEntry, Roster, Scope};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// A module as its importers see it, from this build or from an earlier one.
pub struct Interface {
    exports: Exports,
    declarations: &'static [(Name, Slot)],
    examples: Vec<Slot>,
    roster: OnceLock<Roster>,
    imports: Vec<Arc<Interface>>,
    /// Every module that this one needs, each after those that it needs.
    load_order: Vec<Arc<Interface>>,
    /// The state that its importers start from, as far as it is at hand. It can always be made again.
    state: Mutex<Option<State>>,
}

enum State {
    /// With the load order loaded.
    Before(Loaded),
    /// With the module itself too.
    After(Loaded),
}

/// What a module exports besides declarations. It holds no positions.
#[derive(Serialize, Deserialize)]
pub struct Exports {
    pub(crate) mode: Mode,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Entry {
    Namespace(Name),
    /// It is in force where its namespace is open.
    Scoped(Name, Effect),
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Effect {
    Fact(Fact),
    Grammar(GrammarEntry),
}

/// The state after some modules have been imported. It is persistent.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub env: Env,
    pub scope: Scope,
    pub namespaces: Namespaces,
    /// The names that two of the modules declare.
    pub conflicts: Vec<Name>,
}

/// Every namespace, with the facts that opening it puts in force.
pub(crate) type Namespaces = imbl::GenericHashMap<
    Name,
    imbl::Vector<Fact>,
    rustc_hash::FxBuildHasher,
    imbl::shared_ptr::DefaultSharedPtr,
>;

impl Interface {
    /// The module's own declarations, in order.
    pub fn declarations(&self) -> &[(Name, Slot)] {
        self.declarations
    }

    /// Importers do not see these. They are kept so that they can be checked again.
    pub fn examples(&self) -> &[Slot] {
        &self.examples
    }

    /// The declarations as the kernel sees them, without those that are absent. It waits for their jobs.
    pub fn constants(&self) -> Vec<Stored> {
        self.declarations.iter().filter_map(|(_, slot)| stored(slot)).collect()
    }

    /// As [`Interface::constants`], with the examples.
    pub fn contents(&self) -> Vec<Stored> {
        self.slots().filter_map(stored).collect()
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.declarations.iter().map(|(_, slot)| slot).chain(&self.examples)
    }

    pub fn mode(&self) -> Mode {
        self.exports.mode
    }

    pub fn exports(&self) -> &Exports {
        &self.exports
    }

    /// The interface of a module that an earlier run built.
    pub fn load(
        exports: Exports,
        declarations: Vec<(Name, Slot)>,
        examples: Vec<Slot>,
        imports: Vec<Arc<Interface>>,
    ) -> Arc<Interface> {
        Interface::new(exports, declarations, examples, imports, None)
    }

    /// The environment at the start of the module.
    pub fn imported(&self) -> Env {
        let mut env = Loaded::new(self.exports.mode, &self.imports).env;
        env.finish_imports();
        env
    }

    pub(crate) fn new(
        exports: Exports,
        declarations: Vec<(Name, Slot)>,
        examples: Vec<Slot>,
        imports: Vec<Arc<Interface>>,
        before: Option<Loaded>,
    ) -> Arc<Interface> {
        let (load_order, state) = (load_order(&imports), Mutex::new(before.map(State::Before)));
        Arc::new(Interface {
            exports,
            declarations: frozen::keep_boxed(declarations.into_boxed_slice()),
            examples,
            roster: OnceLock::new(),
            imports,
            load_order,
            state,
        })
    }

    /// Frees the state that importers start from. It is for when no more of them will.
    pub fn release(&self) {
        self.state.lock().take();
    }

    fn loaded(&self) -> Loaded {
        let mut state = self.state.lock();
        let with_own = |mut before: Loaded| {
            before.env.expect_imports(self.declarations.len());
            before.replay(self);
            before
        };
        let after = match state.take() {
            Some(State::After(after)) => after,
            Some(State::Before(before)) => with_own(before),
            None => with_own(Loaded::new(self.exports.mode, &self.imports)),
        };
        *state = Some(State::After(after.clone()));
        after
    }
}

impl Loaded {
    /// Starts from the import whose own state is the longest prefix of this one, and replays the rest.
    pub fn new(mode: Mode, imports: &[Arc<Interface>]) -> Loaded {
        let _phase = Phase::Importing.enter();
        let order = load_order(imports);
        let is_prefix = |import: &&Arc<Interface>| {
            import.load_order.iter().chain([*import]).zip(&order).all(|(a, b)| Arc::ptr_eq(a, b))
        };
        let Some(base) = imports.iter().filter(is_prefix).max_by_key(|import| import.load_order.len()) else {
            let (scope, namespaces) = (Scope::default(), Namespaces::default());
            return Loaded { env: Env::new(mode), scope, namespaces, conflicts: Vec::new() };
        };
        let mut state = base.loaded();
        state.conflicts.clear();
        let rest = &order[base.load_order.len() + 1..];
        state.env.expect_imports(rest.iter().map(|module| module.declarations.len()).sum());
        rest.iter().for_each(|module| state.replay(module));
        state
    }

    fn replay(&mut self, module: &Interface) {
        for (name, slot) in module.declarations {
            if !self.env.contains(*name) || slot.role == Role::BuiltinRule {
                self.env.share(*name, slot);
            } else if *name != sorry().name() {
                self.conflicts.push(*name);
            }
        }
        self.scope
            .add_members(module.roster.get_or_init(|| module.declarations.iter().map(|it| it.0).collect()));
        for entry in &module.exports.entries {
            match entry {
                Entry::Namespace(name) => drop(self.namespaces.entry(*name).or_default()),
                Entry::Scoped(namespace, effect) if namespace.is_anonymous() => {
                    effect.apply(&mut self.env, &mut self.scope)
                }
                Entry::Scoped(namespace, effect) => {
                    effect.file(*namespace, &mut self.namespaces, &mut self.scope)
                }
            }
        }
    }
}

impl Effect {
    pub fn apply(&self, env: &mut Env, scope: &mut Scope) {
        match self {
            Effect::Fact(fact) => env.add_fact(*fact),
            Effect::Grammar(entry) => Arc::make_mut(&mut scope.grammar).add(entry),
        }
    }

    /// Keeps it for when `namespace` is opened.
    pub fn file(&self, namespace: Name, namespaces: &mut Namespaces, scope: &mut Scope) {
        match self {
            Effect::Fact(fact) => namespaces.entry(namespace).or_default().push_back(*fact),
            Effect::Grammar(entry) => scope.record_notation(namespace, entry.clone()),
        }
    }
}

fn load_order(imports: &[Arc<Interface>]) -> Vec<Arc<Interface>> {
    let mut seen = FxHashSet::default();
    let all = imports.iter().flat_map(|import| import.load_order.iter().chain([import]));
    all.filter(|module| seen.insert(Arc::as_ptr(module))).cloned().collect()
}

fn stored(slot: &Slot) -> Option<Stored> {
    Some((slot.declared.get().ok()?.constant, slot.proof.as_ref().and_then(|proof| proof.get().ok())))
}
