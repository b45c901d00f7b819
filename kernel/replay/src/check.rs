//! Passes a library through the kernel: each item as soon as those that it mentions are accepted.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use elab_kernel::{
    Arena, Constant, Environment, KernelError, Limits, Mode, Name, Proof, TermBounds, builtin_eliminators,
    check_axiom, check_definition, check_inductive, check_proof, check_statement, enable_builtin,
};

use crate::{Item, Library};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rejection {
    pub module: usize,
    pub name: Name,
    pub reason: String,
}

struct Accepted {
    constants: Vec<&'static Constant>,
    proof: Option<Proof>,
}

struct Replay<'l> {
    library: &'l Library,
    limits: Limits,
    /// The entries that may switch on a computation rule of quotients or of the HITs.
    switches: Vec<usize>,
    dependents: Vec<Vec<usize>>,
    missing: Vec<AtomicUsize>,
    verdicts: Vec<OnceLock<Result<Accepted, String>>>,
}

/// What the entry at `position` may use: what the kernel made of the entries that it sees.
struct View<'r> {
    replay: &'r Replay<'r>,
    position: usize,
    /// The entry's own axiom, once that is accepted.
    own: Option<&'static Constant>,
}

impl Library {
    /// What the kernel rejects. An item that mentions a rejected one is not tried.
    pub fn check(&self, limits: Limits) -> Vec<Rejection> {
        let replay = Replay::new(self, limits);
        let is_ready = |&position: &usize| replay.missing[position].load(Ordering::Relaxed) == 0;
        let ready: Vec<usize> = (0..self.entries.len()).filter(is_ready).collect();
        rayon::scope(|scope| ready.into_iter().for_each(|position| replay.spawn(scope, position)));
        let rejected = self.entries.iter().zip(&replay.verdicts).filter_map(|(entry, verdict)| {
            let reason = verdict.get()?.as_ref().err()?.clone();
            Some(Rejection { module: entry.module, name: entry.item.name(), reason })
        });
        rejected.chain(self.clashes()).collect()
    }

    /// A module that imports two declarations of one name could pass one off for the other.
    fn clashes(&self) -> Vec<Rejection> {
        let mut clashes = Vec::new();
        for (&name, declarers) in self.declarers.iter().filter(|(_, declarers)| declarers.len() > 1) {
            let entries = || declarers.iter().map(|&position| &self.entries[position]);
            let has_clash = |&module: &usize| {
                let imported =
                    entries().filter(|it| it.module != module && self.visible[module].contains(it.module));
                imported.clone().count() > 1 && !imported.clone().all(|it| it.item.is_sorry())
            };
            let reason = "two of the imported modules declare it".to_owned();
            clashes.extend((0..self.visible.len()).find(has_clash).map(|module| Rejection {
                module,
                name,
                reason,
            }));
        }
        clashes.sort();
        clashes
    }

    /// The built-in eliminators for which this entry is the later of two axioms: itself and its constructor.
    fn completed_builtins(&self, position: usize) -> Vec<Name> {
        let entry = &self.entries[position];
        let Item::Axiom(own) = &entry.item else { return Vec::new() };
        let is_there = |&name: &Name| name == own.name || self.resolve(position, name).is_some();
        let pairs = builtin_eliminators(self.modes[entry.module]).into_iter();
        pairs
            .filter(|pair| pair.contains(&own.name) && pair.iter().all(is_there))
            .map(|[name, _]| name)
            .collect()
    }
}

impl<'l> Replay<'l> {
    fn new(library: &'l Library, limits: Limits) -> Replay<'l> {
        let count = library.entries.len();
        let switches: Vec<usize> =
            (0..count).filter(|&position| !library.completed_builtins(position).is_empty()).collect();
        let (mut dependents, mut missing) = (vec![Vec::new(); count], Vec::new());
        for (position, entry) in library.entries.iter().enumerate() {
            // The kernel also looks up names that an item does not mention, and must find the same in every run.
            let hidden: Vec<usize> =
                if switches.contains(&position) { (0..position).collect() } else { switches.clone() };
            let namesakes =
                entry.item.declared_names().into_iter().filter_map(|name| library.resolve(position, name));
            let hidden = hidden.into_iter().filter(|&other| library.sees(position, other)).chain(namesakes);
            let needs = entry.needs.iter().copied().chain(hidden);
            missing.push(AtomicUsize::new(needs.map(|need| dependents[need].push(position)).count()));
        }
        Replay {
            library,
            limits,
            switches,
            dependents,
            missing,
            verdicts: (0..count).map(|_| OnceLock::new()).collect(),
        }
    }

    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, position: usize) {
        scope.spawn(move |scope| {
            let check = || {
                Arena::with(TermBounds::On, |arena| self.accept(arena, position).map_err(|it| it.to_string()))
            };
            let verdict =
                catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Err("internal error".to_owned()));
            if self.verdicts[position].get_or_init(|| verdict).is_ok() {
                let is_ready =
                    |&&dependent: &&usize| self.missing[dependent].fetch_sub(1, Ordering::AcqRel) == 1;
                self.dependents[position].iter().filter(is_ready).for_each(|&next| self.spawn(scope, next));
            }
        });
    }

    fn accept<'a>(&self, arena: &'a Arena<'a>, position: usize) -> Result<Accepted, Box<KernelError<'a>>> {
        arena.set_limits(self.limits);
        let (env, mut proof) = (View { replay: self, position, own: None }, None);
        let constants = match &self.library.entries[position].item {
            Item::Axiom(signature) => {
                let own = Some(check_axiom(arena, &env, signature)?);
                // Axioms that merely have the built-in names stay axioms.
                let enable = |name| enable_builtin(arena, &View { own, ..env }, name).ok();
                self.library.completed_builtins(position).into_iter().filter_map(enable).chain(own).collect()
            }
            Item::Definition(signature, value) => vec![check_definition(arena, &env, signature, *value)?],
            Item::Theorem(signature, term) => {
                let theorem = check_statement(arena, &env, signature)?;
                proof = Some(check_proof(arena, &env, theorem, *term)?);
                vec![theorem]
            }
            Item::Family(family) => check_inductive(arena, &env, family)?,
        };
        Ok(Accepted { constants, proof })
    }

    fn accepted(&self, position: usize) -> Option<&Accepted> {
        self.verdicts[position].get()?.as_ref().ok()
    }
}

impl Environment for View<'_> {
    fn mode(&self) -> Mode {
        self.replay.library.modes[self.replay.library.entries[self.position].module]
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        let View { replay, position, own } = *self;
        let made_by = |entry| replay.accepted(entry)?.constants.iter().copied().find(|it| it.name() == name);
        let Some(declarer) = replay.library.resolve(position, name) else {
            return own.filter(|own| own.name() == name);
        };
        let found = made_by(declarer)?;
        if !matches!(replay.library.entries[declarer].item, Item::Axiom(_)) {
            return Some(found);
        }
        let mut switches = replay.switches.iter().filter(|&&switch| replay.library.sees(position, switch));
        switches.find_map(|&switch| made_by(switch).filter(|it| it.as_recursor().is_some())).or(Some(found))
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.replay.accepted(self.replay.library.resolve(self.position, name)?)?.proof
    }

    /// A global universe is an arbitrary fixed level, so declaring one assumes nothing.
    fn has_universe(&self, _: Name) -> bool {
        true
    }
}
