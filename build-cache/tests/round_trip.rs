//! Seeded random modules come out of their artifacts as they went in.

use std::sync::Arc;

use elab_build_cache::{Artifact, Contents, Journal, PackedArtifact};
use elab_certifier::{Accepted, Declaration, Item, Ledger, replay};
use elab_core::{Declared, Env, Slot};
use elab_kernel::*;
use fastrand::Rng;

const INFOS: [BinderInfo; 4] =
    [BinderInfo::Explicit, BinderInfo::Implicit, BinderInfo::StrictImplicit, BinderInfo::Instance];

fn random_name(rng: &mut Rng) -> Name {
    let parts = [NamePart::Text("a"), NamePart::Text(""), NamePart::Text("α.₁"), NamePart::Number(u32::MAX)];
    (0..rng.usize(1..4)).fold(Name::ANONYMOUS, |name, _| name.with_part(parts[rng.usize(..4)]))
}

fn random_level<'a>(arena: &'a Arena<'a>, rng: &mut Rng, depth: u32) -> Level<'a> {
    let choice = rng.u32(..if depth == 0 { 2 } else { 5 });
    let mut part = || random_level(arena, rng, depth - 1);
    match choice {
        0 => Level::ZERO,
        1 => arena.level_param(name!("u")),
        2 => arena.level_succ(part()),
        3 => arena.level(LevelKind::Max(part(), part())),
        _ => arena.level(LevelKind::IMax(part(), part())),
    }
}

/// A type over the types in `known`, which it adds to.
fn random_type<'a>(arena: &'a Arena<'a>, rng: &mut Rng, known: &mut Vec<Expr<'a>>, depth: u32) -> Expr<'a> {
    if depth == 0 || rng.u32(..4) == 0 {
        return rng
            .choice(known.clone())
            .filter(|_| rng.bool())
            .unwrap_or_else(|| arena.sort(random_level(arena, rng, 2)));
    }
    let domain = random_type(arena, rng, known, depth - 1);
    let variable = arena.fresh_local(random_name(rng), domain, INFOS[rng.usize(..4)]);
    let mut inner = [&known[..], domain.as_sort().map(|_| variable).as_slice()].concat();
    let body = random_type(arena, rng, &mut inner, depth - 1);
    let ty = arena.pi_over(&[variable], body);
    known.push(ty);
    ty
}

/// An axiom, a definition, a theorem or an inductive type, named `name`.
fn random_declaration<'a>(arena: &'a Arena<'a>, rng: &mut Rng, name: Name) -> Accepted {
    let ty = random_type(arena, rng, &mut Vec::new(), 4);
    let variable = arena.fresh_local(random_name(rng), ty, INFOS[rng.usize(..4)]);
    let identity = arena.lambda_over(&[variable], variable);
    let value = arena.lambda_over(&[variable], arena.app(identity, variable));
    let level_params = vec![name!("u")];
    let signature = Signature { name, level_params: level_params.clone(), ty: freeze(arena.arrow(ty, ty)) };
    let declaration = match rng.u32(..4) {
        0 => Declaration::Axiom(signature),
        1 => Declaration::Definition(signature, freeze(value)),
        2 => Declaration::Theorem(signature, freeze(value)),
        _ => {
            let own = arena.constant(name, &arena.level_params(&level_params));
            let constructors = vec![(name.child("mk"), freeze(arena.arrow(ty, arena.arrow(own, own))))];
            let types = vec![InductiveType { name, ty: freeze(arena.prop()), constructors }];
            Declaration::Family(InductiveFamily { level_params, num_params: 0, types })
        }
    };
    Item::new(declaration).check(&Env::new(Mode::Standard), Limits::MOST).unwrap()
}

fn random_module(seed: u64) -> (Vec<(Name, Slot)>, Vec<Arc<Receipt>>) {
    let (rng, mut slots, mut receipts) = (&mut Rng::with_seed(seed), Vec::new(), Vec::new());
    for number in 0..rng.u32(1..6) {
        let name = random_name(rng).with_part(NamePart::Number(number));
        let accepted = Arena::with(TermBounds::On, |arena| random_declaration(arena, rng, name));
        slots.extend(
            accepted
                .constants
                .iter()
                .map(|&(it, proof)| (it.name(), Slot::ready(Declared::plain(it), proof))),
        );
        receipts.extend(accepted.receipts);
    }
    (slots, receipts)
}

/// All that a slot holds, binder names and universe levels included, written without the codec.
fn shown((name, slot): &(Name, Slot)) -> String {
    let (constant, proof) =
        (slot.declared.get().unwrap().constant, slot.proof.as_ref().map(|it| it.get().unwrap()));
    let infos: Vec<_> = constant.ty().pi_binders().map(|pi| pi.info).collect();
    format!("{name} {:?} {infos:?} {constant:#?} {proof:#?}", slot.role)
}

#[test]
fn modules_survive_their_artifacts() {
    for seed in 0..200 {
        let ((module, receipts), journal) = (random_module(seed), Journal::new(Vec::new()));
        let certified = &Ledger::default().certify(Mode::Standard, &[], receipts.clone()).unwrap();
        let pack = |declarations: &[(Name, Slot)]| {
            PackedArtifact::new(Contents { certified, exports: &seed, declarations, examples: &[] }, &journal)
                .unwrap()
        };
        let packed = pack(&module);
        let artifact = Artifact::open(packed.bytes.to_vec()).unwrap();
        assert_eq!(artifact.exports(), Ok(seed));
        let slots = artifact.slots();
        assert_eq!(slots.iter().map(shown).collect::<Vec<_>>(), module.iter().map(shown).collect::<Vec<_>>());
        assert_eq!(pack(&slots).bytes, packed.bytes, "seed {seed}");
        assert_eq!(
            (artifact.audit().as_ref(), artifact.receipts().as_ref()),
            (Ok(&packed.digests), Ok(&receipts))
        );

        let stored = |slot: &Slot| {
            (slot.declared.get().unwrap().constant, slot.proof.as_ref().map(|it| it.get().unwrap()))
        };
        let stored: Vec<_> = slots.iter().map(|(_, slot)| stored(slot)).collect();
        let items: Vec<Item> =
            Item::all_of(&receipts, &stored).unwrap().into_iter().map(|(_, item)| item).collect();
        assert_eq!(replay(Mode::Standard, None, &items, Limits::MOST), Ok(receipts), "seed {seed}");

        let cut = Rng::with_seed(seed).usize(..packed.bytes.len());
        assert!(Artifact::open(packed.bytes[..cut].to_vec()).is_err(), "seed {seed}");
    }
}
