//! Passes stored declarations through the kernel again, trusting nothing in them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use elab_core::Declared;
use elab_kernel::{
    Arena, Constant, ConstantKind, Environment, Mode, Name, Proof, TermBounds, check_axiom, check_definition,
    check_inductive, check_proof, check_statement, enable_hits, enable_quotients, name,
};
use elab_replay::family_of;
use rustc_hash::FxHashMap;

use crate::encode;

/// The kernel does not accept the declaration of this name as it was stored.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Rejected(pub Name);

pub(crate) type Stored = (&'static Declared, Option<Proof>);

/// Checks each declaration in `env` and those before it. Every theorem must come with its proof.
pub fn recheck(env: &dyn Environment, declarations: &[Stored]) -> Result<(), Rejected> {
    Replay::run(env, declarations, true)
}

/// As [`recheck`], but the theorems' proofs are someone else's to give.
pub(crate) fn recheck_statements(env: &dyn Environment, declarations: &[Stored]) -> Result<(), Rejected> {
    Replay::run(env, declarations, false)
}

struct Replay<'r> {
    outer: &'r dyn Environment,
    stored: FxHashMap<Name, &'static Constant>,
    accepted: FxHashMap<Name, (&'static Constant, Option<Proof>)>,
    /// The members of an accepted family that the list has yet to reach.
    ahead: Vec<Name>,
    /// Built-in eliminators that have been accepted as axioms, and have no computation rule yet.
    dormant: Vec<Name>,
    needs_proofs: bool,
}

impl Replay<'_> {
    fn run(outer: &dyn Environment, declarations: &[Stored], needs_proofs: bool) -> Result<(), Rejected> {
        let (stored, accepted, ahead, dormant) = Default::default();
        let mut replay = Replay { outer, stored, accepted, ahead, dormant, needs_proofs };
        for (Declared { constant, .. }, _) in declarations {
            if replay.stored.insert(constant.name(), constant).is_some() {
                return Err(Rejected(constant.name()));
            }
        }
        for &(Declared { constant, .. }, proof) in declarations {
            let check = || Arena::with(TermBounds::default(), |arena| replay.accept(arena, constant, proof));
            catch_unwind(AssertUnwindSafe(check)).ok().flatten().ok_or(Rejected(constant.name()))?;
        }
        replay.dormant.first().map_or(Ok(()), |&name| Err(Rejected(name)))
    }

    fn accept<'a>(
        &mut self,
        arena: &'a Arena<'a>,
        stored: &'static Constant,
        proof: Option<Proof>,
    ) -> Option<()> {
        let (name, signature) = (stored.name(), stored.signature());
        if proof.is_some() != (stored.is_theorem() && self.needs_proofs) {
            return None;
        }
        // Modules that each declare `sorry` may be imported together, so it must mean the same in all.
        if name == name!("sorry") && !matches!(stored.kind(), ConstantKind::Axiom) {
            return None;
        }
        if self.ahead.contains(&name) {
            self.ahead.retain(|&other| other != name);
            return Some(());
        }
        let accepted = match stored.kind() {
            ConstantKind::Axiom => check_axiom(arena, self, &signature).ok()?,
            ConstantKind::Theorem => {
                let theorem = check_statement(arena, self, &signature).ok()?;
                proof.map(|proof| check_proof(arena, self, theorem, proof.term())).transpose().ok()?;
                stored
            }
            ConstantKind::Definition { .. } => {
                return self
                    .accept_generated(check_definition(arena, self, &signature, stored.value()?).ok()?);
            }
            ConstantKind::Inductive(_) => return self.accept_family(arena, stored),
            ConstantKind::Recursor(recursor) if recursor.is_builtin => {
                self.dormant.push(name);
                check_axiom(arena, self, &signature).ok()?
            }
            ConstantKind::Constructor(_) | ConstantKind::Recursor(_) => return None,
        };
        self.accepted.insert(name, (accepted, proof));
        self.wake_builtins(arena)
    }

    fn accept_family<'a>(&mut self, arena: &'a Arena<'a>, first: &Constant) -> Option<()> {
        let family = family_of(first, |name| self.stored.get(&name).copied())?;
        for generated in check_inductive(arena, self, &family).ok()? {
            self.accept_generated(generated)?;
            self.ahead.extend(Some(generated.name()).filter(|&name| name != first.name()));
        }
        Some(())
    }

    /// The rules are switched on as soon as all the axioms that they need are there.
    fn wake_builtins<'a>(&mut self, arena: &'a Arena<'a>) -> Option<()> {
        if self.dormant.is_empty() {
            return Some(());
        }
        let enable = if self.mode() == Mode::Hott { enable_hits } else { enable_quotients };
        for recursor in enable(arena, self).unwrap_or_default() {
            self.accept_generated(recursor)?;
            self.dormant.retain(|&name| name != recursor.name());
        }
        Some(())
    }

    /// What the kernel makes must be just what was stored, with its height or its computation rules.
    fn accept_generated(&mut self, generated: &'static Constant) -> Option<()> {
        let stored =
            self.stored.get(&generated.name()).filter(|stored| encode(stored) == encode(generated))?;
        self.accepted.insert(generated.name(), (stored, None));
        Some(())
    }
}

impl Environment for Replay<'_> {
    fn mode(&self) -> Mode {
        self.outer.mode()
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.accepted.get(&name).map(|(constant, _)| *constant).or_else(|| self.outer.find(name))
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.accepted.get(&name).map_or_else(|| self.outer.proof(name), |(_, proof)| *proof)
    }

    fn has_universe(&self, name: Name) -> bool {
        self.outer.has_universe(name)
    }
}
