//! Exports that must be rejected, and random items that must survive the text format.

use elab_kernel::*;

use crate::Shown;
use elab_certifier::*;

/// Names 1 to 3 are `a`, `b` and `c`. Term 0 is `Prop`, term 1 is `Type.{1}`, and terms 2 and 3 are `a` and `b`.
const START: &str = "1 #NS 0 a\n2 #NS 0 b\n3 #NS 0 c\n1 #US 0\n0 #ES 0\n1 #ES 1\n2 #EC 1\n3 #EC 2\n";

/// What is rejected of some modules, each given as its imports and its export.
fn rejections(modules: &[(&[usize], &str)]) -> Vec<String> {
    let (ledger, mut certified) = (Ledger::default(), Vec::<Certified>::new());
    // Every module is shown all that was accepted before it, and only the ledger knows what it imports.
    let mut shown = Shown(Vec::new());
    for (number, (imports, text)) in modules.iter().enumerate() {
        let items = read_export(&format!("{START}{text}")).unwrap();
        let imports: Vec<_> = imports.iter().map(|&import| &certified[import]).collect();
        let receipts =
            replay(Mode::Standard, (!text.starts_with("#AX")).then_some(&shown), &items, Limits::MOST);
        match receipts.and_then(|it| ledger.certify(Mode::Standard, &imports, it).map_err(|it| vec![it])) {
            Ok(own) => certified.push(own),
            Err(all) => {
                return all
                    .iter()
                    .map(|it| format!("{number} {it}").replace("the kernel rejects ", ""))
                    .collect();
            }
        }
        let alone = items.iter().filter_map(|item| item.check(&Shown(Vec::new()), Limits::MOST).ok());
        shown.0.extend(alone.flat_map(|accepted| accepted.constants));
    }
    Vec::new()
}

#[test]
fn an_item_sees_only_what_stands_before_it() {
    assert_eq!(rejections(&[(&[], "#DEF 1 | 1 2")]), ["0 'a': the constant 'a' is unknown"]);
    assert_eq!(rejections(&[(&[], "#DEF 1 | 1 3\n#DEF 2 | 1 2")]), ["0 'a': the constant 'b' is unknown"]);
    assert_eq!(rejections(&[(&[], "#AX 1 | 1\n#AX 1 | 0")]), ["0 'a': 'a' is already declared"]);
}

#[test]
fn a_module_sees_only_what_it_imports() {
    let with_imports = |imports| rejections(&[(&[], "#AX 1 | 1"), (imports, "#DEF 2 | 1 2")]);
    assert_eq!(with_imports(&[0]), [""; 0]);
    assert_eq!(with_imports(&[]), ["1 'b': it relies on 'a', which does not stand before it"]);
}

#[test]
fn namesakes_cannot_be_imported_together() {
    let with_imports = |imports| rejections(&[(&[], "#AX 1 | 1"), (&[], "#AX 1 | 0"), (imports, "")]);
    assert_eq!(with_imports(&[1]), [""; 0]);
    assert_eq!(with_imports(&[0, 1]), ["2 'a': two of the imported modules declare it"]);
}

#[test]
fn only_the_kernels_own_sorry_has_that_name() {
    let start = "4 #NS 0 sorry\n2 #UP 1\n4 #ES 2\n5 #EV 0\n6 #EP #BI 2 4 5\n";
    assert_eq!(rejections(&[(&[], &format!("{start}#AX 4 1 | 6"))]), [""; 0]);
    for other in ["#AX 4 | 0", "#DEF 4 | 1 0"] {
        assert_eq!(
            rejections(&[(&[], &format!("{start}{other}"))]),
            ["0 'sorry': 'sorry' is already declared"]
        );
    }
}

#[test]
fn malformed_lines_are_located() {
    let doubling: String = (2..40).map(|n| format!("{n} #UM {0} {0}\n", n - 1)).collect();
    for (text, line, reason) in [
        ("#DI 1", 9, "self-contained"),
        ("#AX 1 | 0 0", 9, "expected the end of the line"),
        ("#AX 1 0", 9, "ends too early"),
        ("0 #EV 0", 9, "term 0 is defined twice"),
        ("4 #EV 4294967296", 9, "expected a number"),
        ("2 #UG 1", 9, "not declared"),
        ("#IND 0 | 1 1 1\n#AX 2 | 0", 10, "expected '#INTRO'"),
        (&doubling, 21, "more than 10000 nodes"),
    ] {
        let error = read_export(&format!("{START}{text}")).unwrap_err();
        assert!(error.line == line && error.reason.contains(reason), "{text}: {error:?}");
    }
}

fn random_name(rng: &mut fastrand::Rng) -> Name {
    let parts = [NamePart::Text("a"), NamePart::Text("two words"), NamePart::Text("α₁"), NamePart::Number(7)];
    (0..rng.usize(1..4)).fold(Name::ANONYMOUS, |name, _| name.with_part(parts[rng.usize(..4)]))
}

fn random_level<'a>(arena: &'a Arena<'a>, rng: &mut fastrand::Rng, depth: u32) -> Level<'a> {
    let choice = rng.u32(..if depth == 0 { 3 } else { 6 });
    let name = random_name(rng);
    let mut part = || random_level(arena, rng, depth - 1);
    match choice {
        0 => Level::ZERO,
        1 => arena.level_param(name),
        2 => arena.level(LevelKind::Global(name)),
        3 => arena.level_succ(part()),
        4 => arena.level(LevelKind::Max(part(), part())),
        _ => arena.level(LevelKind::IMax(part(), part())),
    }
}

fn random_term<'a>(arena: &'a Arena<'a>, rng: &mut fastrand::Rng, depth: u32) -> Expr<'a> {
    let (name, level) = (random_name(rng), random_level(arena, rng, 2));
    let choice = rng.u32(..if depth == 0 { 3 } else { 9 });
    let mut part = || random_term(arena, rng, depth - 1);
    let mut binder = |info| Binder { name, domain: part(), body: part(), info };
    match choice {
        0 => arena.var(depth),
        1 => arena.sort(level),
        2 => arena.constant(name, &[level, Level::ZERO]),
        3 => arena.lambda(binder(BinderInfo::Implicit)),
        4 => arena.pi(binder(BinderInfo::Instance)),
        _ => arena.app(part(), part()),
    }
}

#[test]
fn items_survive_the_text_format() {
    let write = |declaration: &Declaration| {
        let mut writer = ExportWriter::default();
        writer.declaration(declaration);
        writer.finish()
    };
    for seed in 0..300 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let [ty, value] =
            [4, 6].map(|depth| Arena::with(TermBounds::On, |arena| freeze(random_term(arena, rng, depth))));
        let signature = Signature { name: random_name(rng), level_params: vec![random_name(rng)], ty };
        let text = write(&Declaration::Definition(signature.clone(), value));
        let items = read_export(&text).unwrap();
        let [Item { declaration: Declaration::Definition(read, read_value), .. }] = &items[..] else {
            panic!("seed {seed}: {items:?}")
        };
        assert!(read.name == signature.name && read.ty == ty && *read_value == value, "seed {seed}");
        assert_eq!(write(&items[0].declaration), text, "seed {seed}");
    }
}

#[test]
fn no_two_names_are_spelt_alike() {
    let parts = ["a", "a.b", "7", "", "«", "\u{1b}[2K", "\\u{1b}", "\u{200b}"].map(NamePart::Text);
    for first in parts.into_iter().chain([NamePart::Number(7)]) {
        for name in parts.map(|second| Name::ANONYMOUS.with_part(first).with_part(second)) {
            assert_eq!(Name::parse(&name.to_string()), Some(name));
            assert!(!name.to_string().contains(is_invisible));
        }
    }
}
