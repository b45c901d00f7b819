//! What a module offers its importers, and the state that importing builds.

use std::sync::{Arc, OnceLock};

use elab_certifier::Stored;
use elab_core::profile::Phase;
use elab_core::{Env, Facts, Helpers, Slot};
use elab_kernel::{Mode, Name, frozen};
use elab_syntax::{Roster, Scope};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;

use crate::module::exports::{Effect, Entry, Exports, Namespaces};

/// A module as its importers see it, from this build or from an earlier one.
pub struct Interface {
    exports: Exports<Facts>,
    reserved: &'static [(Name, Slot)],
    /// Each with how many of the reserved names stand before it.
    helpers: Vec<(usize, Helpers)>,
    /// Both together, if there are helpers.
    declarations: OnceLock<Vec<(Name, Slot)>>,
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

/// The state after some modules have been imported. It is persistent.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub env: Env,
    pub scope: Scope,
    pub namespaces: Namespaces,
}

impl Interface {
    /// The module's own declarations, in order. It waits for the jobs that may declare helpers.
    pub fn declarations(&self) -> &[(Name, Slot)] {
        if self.helpers.is_empty() {
            return self.reserved;
        }
        self.declarations.get_or_init(|| {
            let (mut all, mut taken) = (Vec::new(), 0);
            for &(position, ref helpers) in &self.helpers {
                all.extend_from_slice(&self.reserved[std::mem::replace(&mut taken, position)..position]);
                all.extend_from_slice(helpers.slots());
            }
            all.extend_from_slice(&self.reserved[taken..]);
            all
        })
    }

    /// Importers do not see these. They are kept so that they can be checked again.
    pub fn examples(&self) -> &[Slot] {
        &self.examples
    }

    /// The declarations as the kernel sees them, without those that are absent. It waits for their jobs.
    pub fn constants(&self) -> Vec<Stored> {
        self.declarations().iter().filter_map(|(_, slot)| stored(slot)).collect()
    }

    /// As [`Interface::constants`], with the examples.
    pub fn contents(&self) -> Vec<Stored> {
        self.slots().filter_map(stored).collect()
    }

    pub(crate) fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.declarations().iter().map(|(_, slot)| slot).chain(&self.examples)
    }

    pub fn mode(&self) -> Mode {
        self.exports.mode
    }

    /// It waits for the jobs that apply attributes.
    pub fn exports(&self) -> Exports {
        self.exports.flat_map(Facts::each)
    }

    /// The interface of a module that an earlier run built.
    pub fn load(
        exports: Exports,
        declarations: Vec<(Name, Slot)>,
        examples: Vec<Slot>,
        imports: Vec<Arc<Interface>>,
    ) -> Arc<Interface> {
        Interface::new(
            exports.flat_map(|&fact| [Facts::One(fact)]),
            declarations,
            Vec::new(),
            examples,
            imports,
            None,
        )
    }

    /// The environment at the start of the module.
    pub fn imported(&self) -> Env {
        let mut env = Loaded::new(self.exports.mode, &self.imports).env;
        env.finish_imports();
        env
    }

    pub(crate) fn new(
        exports: Exports<Facts>,
        reserved: Vec<(Name, Slot)>,
        helpers: Vec<(usize, Helpers)>,
        examples: Vec<Slot>,
        imports: Vec<Arc<Interface>>,
        before: Option<Loaded>,
    ) -> Arc<Interface> {
        let (load_order, state) = (load_order(&imports), Mutex::new(before.map(State::Before)));
        Arc::new(Interface {
            exports,
            reserved: frozen::keep_boxed(reserved.into_boxed_slice()),
            helpers,
            declarations: OnceLock::new(),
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

    /// The load order, and then the module itself.
    fn with_needs(self: &Arc<Self>) -> impl Iterator<Item = &Arc<Interface>> {
        self.load_order.iter().chain([self])
    }

    fn loaded(&self) -> Loaded {
        let mut state = self.state.lock();
        let with_own = |mut before: Loaded| {
            before.add_names(std::iter::once(self));
            before.add_effects(std::iter::once(self));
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
    /// Effects depend on their order, so it starts from the import whose own state is the longest prefix of this one.
    /// Names do not, so those come from the largest import that is at hand.
    pub fn new(mode: Mode, imports: &[Arc<Interface>]) -> Loaded {
        let _phase = Phase::Importing.enter();
        let order = load_order(imports);
        let size = |import: &&Arc<Interface>| import.load_order.len();
        let is_prefix =
            |import: &&Arc<Interface>| import.with_needs().zip(&order).all(|(a, b)| Arc::ptr_eq(a, b));
        let Some(first) = imports.iter().filter(is_prefix).max_by_key(size) else {
            return Loaded {
                env: Env::new(mode),
                scope: Scope::default(),
                namespaces: Namespaces::default(),
            };
        };
        let mut state = first.loaded();
        state.add_effects(order[size(&first) + 1..].iter().map(|it| &**it));
        let at_hand = imports.iter().filter(|import| import.state.lock().is_some());
        let largest = at_hand.chain([first]).max_by_key(size).unwrap_or(first);
        let Loaded { env, scope, .. } = largest.loaded();
        state.env.take_names(env);
        state.scope.take_members(scope);
        let taken: FxHashSet<_> = largest.with_needs().map(Arc::as_ptr).collect();
        state.add_names(order.iter().filter(|it| !taken.contains(&Arc::as_ptr(it))).map(|it| &**it));
        state
    }

    /// If two modules declare one name, either may stand. The verdict is then that error alone.
    fn add_names<'i>(&mut self, modules: impl Iterator<Item = &'i Interface> + Clone) {
        self.env.expect_imports(modules.clone().map(|module| module.reserved.len()).sum());
        for module in modules {
            module.reserved.iter().for_each(|(name, slot)| self.env.share(*name, slot));
            module.helpers.iter().for_each(|(_, helpers)| self.env.add_helpers(helpers));
            self.scope
                .add_members(module.roster.get_or_init(|| module.reserved.iter().map(|it| it.0).collect()));
        }
    }

    fn add_effects<'i>(&mut self, modules: impl Iterator<Item = &'i Interface>) {
        let mut in_force = Vec::new();
        for entry in modules.flat_map(|module| &module.exports.entries) {
            match entry {
                Entry::Namespace(name) => drop(self.namespaces.entry(*name).or_default()),
                Entry::Scoped(namespace, effect) if namespace.is_anonymous() => in_force.push(effect),
                Entry::Scoped(namespace, effect) => {
                    effect.file(*namespace, &mut self.namespaces, &mut self.scope)
                }
            }
        }
        Effect::apply_all(in_force.into_iter().cloned(), &mut self.env, &mut self.scope);
    }
}

fn load_order(imports: &[Arc<Interface>]) -> Vec<Arc<Interface>> {
    let mut seen = FxHashSet::default();
    let all = imports.iter().flat_map(Interface::with_needs);
    all.filter(|module| seen.insert(Arc::as_ptr(module))).cloned().collect()
}

fn stored(slot: &Slot) -> Option<Stored> {
    Some((slot.declared.get().ok()?.constant, slot.proof.as_ref().and_then(|proof| proof.get().ok())))
}
