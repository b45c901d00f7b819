//! Seeded random tests against plain reference versions.

use elab_kernel::*;
use fastrand::Rng;

use crate::notation::term;
use crate::world::World;

const ALL_BOUNDS: [TermBounds; 5] = [
    TermBounds::On,
    TermBounds::Off,
    TermBounds::InstantiateOnly,
    TermBounds::AbstractOnly,
    TermBounds::Naive,
];

fn random_level<'a>(arena: &Arena<'a>, rng: &mut Rng, depth: u32, with_imax: bool) -> Level<'a> {
    let choice = rng.u8(..if depth == 0 { 3 } else { 6 + u8::from(with_imax) });
    let mut child = || random_level(arena, rng, depth - 1, with_imax);
    arena.level(match choice {
        0 => LevelKind::Zero,
        1 => LevelKind::Param(name!("u")),
        2 => LevelKind::Param(name!("v")),
        3 | 4 => LevelKind::Succ(child()),
        5 => LevelKind::Max(child(), child()),
        _ => LevelKind::IMax(child(), child()),
    })
}

fn evaluate(level: Level<'_>, at: [u32; 2]) -> u32 {
    match level.kind() {
        LevelKind::Param(name) => at[usize::from(name == name!("v"))],
        LevelKind::Succ(a) => evaluate(a, at) + 1,
        LevelKind::IMax(_, b) if evaluate(b, at) == 0 => 0,
        LevelKind::Max(a, b) | LevelKind::IMax(a, b) => evaluate(a, at).max(evaluate(b, at)),
        _ => 0,
    }
}

#[test]
fn level_comparison_agrees_with_evaluation() {
    let mut rng = Rng::with_seed(1);
    let values = [0, 1, 2, 3, 20];
    let always =
        |holds: &dyn Fn([u32; 2]) -> bool| values.iter().all(|&u| values.iter().all(|&v| holds([u, v])));
    Arena::with(TermBounds::On, |arena| {
        for round in 0..20_000 {
            let with_imax = round % 2 == 0;
            let [a, b] = [(); 2].map(|()| random_level(arena, &mut rng, 4, with_imax));
            let normal = arena.normalize_level(a);
            assert!(always(&|at| evaluate(normal, at) == evaluate(a, at)), "{a:?} became {normal:?}");
            for (claimed, actual) in [
                (arena.level_at_least(a, b), always(&|at| evaluate(a, at) >= evaluate(b, at))),
                (arena.levels_equivalent(a, b), always(&|at| evaluate(a, at) == evaluate(b, at))),
                (a.is_never_zero(), always(&|at| evaluate(a, at) > 0)),
                (normal.is_zero(), always(&|at| evaluate(a, at) == 0)),
            ] {
                // With `imax`, the comparisons are sound but not complete.
                assert!(claimed == actual || (with_imax && actual), "{a:?} and {b:?}");
            }
        }
    });
}

/// An untyped term that reuses earlier ones, so that large subterms are shared at different depths.
fn random_term<'a>(arena: &Arena<'a>, rng: &mut Rng, pool: &mut Vec<Expr<'a>>, depth: u32) -> Expr<'a> {
    let choice = rng.u8(if depth == 0 { 0..2 } else { 1..8 });
    let term = match choice {
        0 => return arena.var(rng.u32(..6)),
        1 => return pool[rng.usize(..pool.len())],
        _ => {
            let [domain, body] = [(); 2].map(|()| random_term(arena, rng, pool, depth - 1));
            let binder = Binder { name: name!("x"), domain, body, info: BinderInfo::Explicit };
            [arena.lambda(binder), arena.pi(binder), arena.app(domain, body)][usize::from(choice % 3)]
        }
    };
    pool.extend((term.size() < 100).then_some(term));
    term
}

/// Maps every leaf, with no shortcut and no cache.
fn map_leaves<'a>(
    arena: &Arena<'a>,
    e: Expr<'a>,
    depth: u32,
    leaf: &dyn Fn(Expr<'a>, u32) -> Expr<'a>,
) -> Expr<'a> {
    match e.kind() {
        ExprKind::App(f, a) => {
            arena.app(map_leaves(arena, f, depth, leaf), map_leaves(arena, a, depth, leaf))
        }
        ExprKind::Lambda(it) | ExprKind::Pi(it) => {
            let (domain, body) =
                (map_leaves(arena, it.domain, depth, leaf), map_leaves(arena, it.body, depth + 1, leaf));
            arena.binding_like(e, Binder { domain, body, ..it })
        }
        _ => leaf(e, depth),
    }
}

fn plain_instantiate<'a>(arena: &Arena<'a>, e: Expr<'a>, values: &[Expr<'a>]) -> Expr<'a> {
    let lift = |value, amount| {
        map_leaves(arena, value, 0, &|leaf, depth| match leaf.kind() {
            ExprKind::Var(index) if index >= depth => arena.var(index + amount),
            _ => leaf,
        })
    };
    map_leaves(arena, e, 0, &|leaf, depth| match leaf.kind() {
        ExprKind::Var(index) if index >= depth => match values.iter().rev().nth((index - depth) as usize) {
            Some(&value) => lift(value, depth),
            None => arena.var(index - values.len() as u32),
        },
        _ => leaf,
    })
}

#[test]
fn instantiate_and_abstract_agree_with_plain_versions() {
    for bounds in ALL_BOUNDS {
        let mut rng = Rng::with_seed(2);
        for _ in 0..400 {
            Arena::with(bounds, |arena| {
                let mut pool = vec![arena.prop()];
                for _ in 0..4 {
                    pool.push(arena.fresh_local(name!("y"), pool[pool.len() - 1], BinderInfo::Explicit));
                }
                let mut locals = pool[1..].to_vec();
                rng.shuffle(&mut locals);
                locals.truncate(rng.usize(..4));
                let e = random_term(arena, &mut rng, &mut pool, 6);
                let values: Vec<_> =
                    locals.iter().map(|_| random_term(arena, &mut rng, &mut pool, 1)).collect();
                assert_eq!(arena.instantiate(e, &values), plain_instantiate(arena, e, &values), "{bounds:?}");

                let abstracted = map_leaves(arena, e, 0, &|leaf, depth| {
                    locals
                        .iter()
                        .rev()
                        .position(|&local| local == leaf)
                        .map_or(leaf, |index| arena.var(depth + index as u32))
                });
                assert_eq!(arena.abstract_locals(e, &locals), abstracted, "{bounds:?}");
                assert_eq!(e, freeze(e));
            });
        }
    }
}

/// A term of type `nat` over the variables `x0`, `x1`, …, which have `values`, and its own value.
fn random_number(rng: &mut Rng, values: &[u32], depth: u32) -> (String, u32) {
    let next = values.len();
    match rng.u8(if depth == 0 { 0..2 } else { 1..6 }) {
        0 => ("zero".to_owned(), 0),
        1 if next > 0 => {
            let index = rng.usize(..next);
            (format!("x{index}"), values[index])
        }
        1 => ("(succ zero)".to_owned(), 1),
        choice => {
            let (first, m) = random_number(rng, values, depth - 1);
            let scope = if choice == 3 { [values, &[m]].concat() } else { values.to_vec() };
            let (second, n) = random_number(rng, &scope, depth - 1);
            match choice {
                2 => (format!("(succ {first})"), m + 1),
                3 => (format!("((λ (x{next} : nat), {second}) {first})"), n),
                4 => (format!("(add {first} {second})"), m + n),
                _ => (
                    format!(
                        "(eq.rec.{{1 1}} nat {first} (λ (n : nat), nat) {second} {first} (refl.{{1}} nat {first}))"
                    ),
                    n,
                ),
            }
        }
    }
}

#[test]
fn reduction_keeps_types_and_values() {
    let mut world = World::new(Mode::Standard);
    world
        .define("add : nat → nat → nat := λ (m : nat), nat.rec.{1} (λ (n : nat), nat) m (λ (n : nat), succ)")
        .unwrap();
    let mut rng = Rng::with_seed(3);
    for bounds in ALL_BOUNDS.into_iter().cycle().take(300) {
        let (text, expected) = random_number(&mut rng, &[], 4);
        Arena::with(bounds, |arena| {
            let mut checker = TypeChecker::new(arena, &world);
            let (mut rest, mut value) = (Some(term(arena, &text)), 0);
            while let Some(number) = rest {
                let reduced = checker.whnf(number).unwrap();
                let ty = checker.check(reduced).unwrap();
                assert!(checker.is_def_eq(ty, term(arena, "nat")).unwrap(), "{text}");
                rest = reduced.match_app(name!("succ")).map(|[predecessor]| predecessor);
                value += u32::from(rest.is_some());
            }
            assert_eq!(value, expected, "{text}");
        });
    }
}
