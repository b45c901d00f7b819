//! What a module offers its importers, and the state that importing builds.

use std::sync::{Arc, OnceLock};

use elab_core::{Declared, Deferred, Env, Fact, Pre, Slot};
use elab_kernel::{Constant, Expr, Mode, Name, Proof, name};
use elab_syntax::{GrammarEntry, Scope};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Deserializer, Serialize};

pub struct Interface {
    mode: Mode,
    declarations: &'static [(Name, Slot)],
    entries: Vec<Entry>,
    imports: Vec<Arc<Interface>>,
    /// Every module that this one needs, each after those that it needs.
    load_order: Vec<Arc<Interface>>,
    /// The state with `load_order` loaded, if the module was built in this run, and then with itself too.
    before: Option<Loaded>,
    after: OnceLock<Loaded>,
}

/// An interface without proofs or positions.
#[derive(Serialize, Deserialize)]
pub struct StoredInterface {
    mode: Mode,
    declarations: Vec<StoredDeclaration>,
    entries: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct StoredDeclaration {
    #[serde(deserialize_with = "leaked")]
    constant: &'static Constant,
    is_noncomputable: bool,
    tactic_syntax: Option<Pre>,
    hinted_type: Option<Expr<'static>>,
}

/// What a module exports besides declarations.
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
    pub fn declarations(&self) -> Vec<(Name, Slot)> {
        self.declarations.to_vec()
    }

    /// Waits for the definitions and statements, and leaves out those that failed.
    pub fn store(&self) -> StoredInterface {
        let store = |declared: &'static Declared| StoredDeclaration {
            constant: declared.constant,
            is_noncomputable: declared.is_noncomputable,
            tactic_syntax: declared.tactic_syntax.clone(),
            hinted_type: declared.hinted_type,
        };
        let declarations = self.declarations.iter().filter_map(|(_, slot)| slot.declared.get().map(store));
        StoredInterface {
            mode: self.mode,
            declarations: declarations.collect(),
            entries: self.entries.clone(),
        }
    }

    pub fn load(
        stored: StoredInterface,
        proof_of: &dyn Fn(Name) -> Deferred<Option<Proof>>,
        imports: Vec<Arc<Interface>>,
    ) -> Arc<Interface> {
        let load = |StoredDeclaration { constant, is_noncomputable, tactic_syntax, hinted_type }| {
            let declared = Box::leak(Box::new(Declared {
                constant,
                is_noncomputable,
                is_stand_in: false,
                tactic_syntax,
                hinted_type,
            }));
            let proof = constant.is_theorem().then(|| proof_of(constant.name()));
            (constant.name(), Slot { proof, ..Slot::ready(declared, None) })
        };
        let declarations = stored.declarations.into_iter().map(load).collect();
        Interface::new(stored.mode, declarations, stored.entries, imports, None)
    }

    pub(crate) fn new(
        mode: Mode,
        declarations: Vec<(Name, Slot)>,
        entries: Vec<Entry>,
        imports: Vec<Arc<Interface>>,
        before: Option<Loaded>,
    ) -> Arc<Interface> {
        let load_order = load_order(&imports);
        Arc::new(Interface {
            mode,
            declarations: declarations.leak(),
            entries,
            imports,
            load_order,
            before,
            after: OnceLock::new(),
        })
    }

    fn loaded(&self) -> &Loaded {
        self.after.get_or_init(|| {
            let mut state = self.before.clone().unwrap_or_else(|| Loaded::new(self.mode, &self.imports));
            state.replay(self);
            state
        })
    }
}

impl Loaded {
    /// Starts from the import whose own state is the longest prefix of this one, and replays the rest.
    pub fn new(mode: Mode, imports: &[Arc<Interface>]) -> Loaded {
        let order = load_order(imports);
        let is_prefix = |import: &&Arc<Interface>| {
            import.load_order.iter().chain([*import]).zip(&order).all(|(a, b)| Arc::ptr_eq(a, b))
        };
        let Some(base) = imports.iter().filter(is_prefix).max_by_key(|import| import.load_order.len()) else {
            let (scope, namespaces) = (Scope::default(), Namespaces::default());
            return Loaded { env: Env::new(mode), scope, namespaces, conflicts: Vec::new() };
        };
        let mut state = base.loaded().clone();
        state.conflicts.clear();
        order[base.load_order.len() + 1..].iter().for_each(|module| state.replay(module));
        state
    }

    fn replay(&mut self, module: &Interface) {
        for (name, slot) in module.declarations {
            if !self.env.contains(*name) {
                self.env.share(*name, slot);
                self.scope.add_member(*name);
            } else if *name != name!("sorry") {
                self.conflicts.push(*name);
            }
        }
        for entry in &module.entries {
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

fn leaked<'de, D: Deserializer<'de>>(deserializer: D) -> Result<&'static Constant, D::Error> {
    Ok(Box::leak(Box::new(Constant::deserialize(deserializer)?)))
}
