//! A panic is an internal error of the declaration that it hit, and leaves nothing waiting.

use std::sync::Arc;

use elab_certifier::Ledger;
use elab_commands::{Job, JobInput, JobKey, Memory, ModuleInput, process_module};
use elab_core::{Env, Options, Output};
use elab_kernel::{Mode, Name, TermBounds};

const TEXT: &str = "prelude
constants (P Q : Type.{0}) (p : P)
theorem doomed : P := p
theorem user : P := doomed
theorem wrong : Q := p
";

/// Panics in the job that proves `doomed`.
struct Faulty;

impl Memory for Faulty {
    fn key(&self, _: &JobInput<'_>) -> Option<JobKey> {
        Some(JobKey::default())
    }

    fn record(&self, _: JobKey, _: &Env, _: &mut Output) {}

    fn recall(&self, _: JobKey, input: &JobInput<'_>, _: &Env) -> Option<Output> {
        assert!(input.theorem().is_none_or(|it| it.constant.name() != Name::new("doomed")), "out of order");
        None
    }
}

/// Each message's first line, after the text that it points to. `text` is a start of [`TEXT`].
fn messages_of(text: &str, memory: Option<Arc<dyn Memory>>, spawn: &dyn Fn(Job)) -> Vec<String> {
    let (path, text, imports) = ("main".to_owned(), text.into(), Vec::new());
    let (mode, options, term_bounds) = (Mode::Standard, Options::default(), TermBounds::On);
    let module = process_module(
        ModuleInput {
            path,
            text,
            mode,
            options,
            term_bounds,
            imports,
            memory,
            cancellation: Default::default(),
        },
        spawn,
    );
    let diagnostics = module.finish(&Ledger::default(), Some(&[])).diagnostics.into_iter();
    diagnostics
        .map(|it| format!("{}: {}", &TEXT[it.span.range_in(TEXT)], it.message.lines().next().unwrap()))
        .collect()
}

#[test]
fn a_panic_in_a_job_fails_that_declaration_alone() {
    let on_a_worker = |job: Job| std::thread::spawn(move || job.task.run()).join().unwrap();
    assert_eq!(
        messages_of(TEXT, Some(Arc::new(Faulty)), &on_a_worker),
        [
            "doomed: internal error in elab: out of order",
            "p: type mismatch: the value of 'wrong' has type 'P', but is expected to have type 'Q'"
        ]
    );
}

#[test]
fn a_panic_in_the_parsing_thread_ends_the_module_at_that_command() {
    assert_eq!(
        messages_of(TEXT, None, &|_| panic!("no pool")),
        ["constants: internal error in elab: no pool"]
    );
}

/// Loses what the job for `doomed` made, and says nothing.
struct Forgetful;

impl Memory for Forgetful {
    fn key(&self, _: &JobInput<'_>) -> Option<JobKey> {
        Some(JobKey::default())
    }

    fn record(&self, _: JobKey, _: &Env, _: &mut Output) {}

    fn recall(&self, _: JobKey, input: &JobInput<'_>, _: &Env) -> Option<Output> {
        input.theorem().is_some_and(|it| it.constant.name() == Name::new("doomed")).then(Output::default)
    }
}

#[test]
fn a_proof_that_is_lost_in_silence_fails_the_module() {
    let sound = TEXT.split_once("theorem wrong").unwrap().0;
    assert_eq!(messages_of(sound, None, &|_| {}), [""; 0]);
    let forgetfully = |text| messages_of(text, Some(Arc::new(Forgetful)), &|_| {});
    assert_eq!(
        forgetfully(sound),
        ["user: the kernel rejects 'user': it relies on 'doomed', which does not stand before it"]
    );
    assert_eq!(
        forgetfully(sound.split_once("theorem user").unwrap().0),
        [": internal error in elab: 'doomed' is not offered as it was certified"]
    );
}
