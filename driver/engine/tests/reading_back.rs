//! What `pp.all` prints of each statement in the shipped library is read back as the same term.

use std::sync::Mutex;

use elab_engine::{Built, Cancellation, Config, Event, Project, ProjectSpec, Sources, build};
use elab_kernel::{Arena, Constant, Expr, ExprKind, Level, Name, TermBounds};

/// Builds `text` as the only file of a project, and gives its messages too.
fn built(file: &str, text: &str) -> (Built, Vec<String>) {
    let (folder, mut sources) = (std::env::temp_dir().join("no such folder"), Sources::memory());
    sources.overlay(folder.join(file), text);
    let project = Project::open(&ProjectSpec { working_folder: folder, ..ProjectSpec::default() }, sources);
    let messages = Mutex::new(Vec::new());
    let sink = |event| {
        if let Event::Finished(_, report) = event {
            messages.lock().unwrap().extend(report.diagnostics.iter().map(|it| it.message.clone()));
        }
    };
    let config = Config { uses_cache: false, ..Config::default() };
    let built = build(&project.unwrap(), &config, &sink, &Cancellation::default()).unwrap();
    let messages = messages.into_inner().unwrap();
    assert!(
        built.succeeded,
        "{}",
        messages.iter().filter(|it| !it.contains(" : ")).take(9).cloned().collect::<Vec<_>>().join("\n")
    );
    (built, messages)
}

fn constants(built: &Built) -> Vec<&'static Constant> {
    let slots = built.modules.iter().flat_map(|module| module.interface.as_ref().unwrap().declarations());
    slots.map(|(_, slot)| slot.declared.get().unwrap().constant).collect()
}

/// The statement with the given names for its universe parameters, and with its levels in normal form.
fn statement<'a>(arena: &'a Arena<'a>, constant: &Constant, params: &[Name]) -> Expr<'a> {
    let ty = arena.instantiate_levels(constant.ty(), constant.level_params(), &arena.level_params(params));
    arena.replace(ty, |part, _| arena.map_own_levels(part, |level: Level<'a>| arena.normalize_level(level)))
}

/// `==` overlooks how arguments are supplied.
fn binder_kinds(term: Expr<'_>) -> Vec<bool> {
    match term.kind() {
        ExprKind::Pi(binder) => {
            [vec![binder.info.is_explicit()], binder_kinds(binder.domain), binder_kinds(binder.body)].concat()
        }
        _ => Vec::new(),
    }
}

fn read_back(extension: &str) {
    let modules = elab_library::paths().filter_map(|path| path.strip_suffix(extension));
    let imports: String = modules.map(|module| format!("import {}\n", module.replace('/', "."))).collect();
    let file = format!("statements{extension}");
    // A private name cannot be written outside its file.
    let is_private =
        |part: Expr<'_>| part.as_const().is_some_and(|(name, _)| name.starts_with(Name::new("private")));
    let mut originals = constants(&built(&file, &imports).0);
    originals.retain(|it| {
        !it.name().starts_with(Name::new("private")) && it.ty().find(|_| true, is_private).is_none()
    });
    // An argument of the type `tactic.expr` is quoted, and so is not read as a term at all.
    originals.retain(|it| !it.name().to_string().starts_with("tactic.expr"));
    assert!(originals.len() > 500);

    let settings = "set_option pp.all true\nset_option pp.max_depth 2000\nset_option pp.max_steps 1000000\n";
    let checks: String = originals.iter().map(|it| format!("check @_root_.{}\n", it.name())).collect();
    let (_, answers) = built(&file, &format!("{imports}{settings}{checks}"));
    assert_eq!(answers.len(), originals.len());

    let declare = |(number, answer): (usize, &String)| {
        let (subject, ty) = answer.split_once(" :").unwrap();
        format!("constant copy_{number}{} : {ty}\n", subject.find(".{").map_or("", |start| &subject[start..]))
    };
    let copies: String = answers.iter().enumerate().map(declare).collect();
    let copies = constants(&built(&file, &format!("{imports}{copies}")).0);
    for (number, original) in originals.iter().enumerate() {
        let name = Name::new(&format!("copy_{number}"));
        let copy = copies.iter().find(|it| it.name() == name).unwrap();
        Arena::with(TermBounds::On, |arena| {
            let [ours, theirs] = [original, copy].map(|it| statement(arena, it, original.level_params()));
            assert!(
                ours == theirs && binder_kinds(ours) == binder_kinds(theirs),
                "{}\n{ours:#?}\n{theirs:#?}",
                answers[number]
            );
        });
    }
}

#[test]
fn standard_statements_are_read_back() {
    read_back(".lean");
}

#[test]
fn hott_statements_are_read_back() {
    read_back(".hlean");
}
