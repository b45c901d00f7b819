//! A module's sequential thread: its state, and the ways in which commands add to it.

pub mod checkpoint;
pub mod jobs;
pub mod namespace;
pub mod section;
pub mod survey;

use std::sync::Arc;

use elab_core::{
    Deferred, Error, Fact, Helpers, Output, Reported, Result, Severity, Slot, Span, Table, payload,
};
use elab_kernel::{Cancellation, Name, NamePart, TermBounds, admit_sorry, name, sorry};
use elab_solver::Cx;
use elab_syntax::{ModuleState, Parse, Parser, Reach};

use crate::job::draft::Draft;
use crate::job::number::evaluate_number;
use crate::job::probe::Probe;
use crate::job::request::Request;
use crate::job::{Snapshot, contain_panic};
use crate::module::exports::{Effect, Entry, Exports, Namespaces};
use crate::module::interface::Loaded;
use crate::session::namespace::Frame;
use crate::session::section::Section;
use crate::{Findings, Interface, Job, Module, ModuleInput};

pub(crate) struct Session<'m> {
    /// It holds the environment, the options and the scope.
    pub parser: Parser<'m>,
    /// The keyword of the present command.
    pub command: Span,
    pub section: Section,
    /// The open namespaces and sections, outermost first.
    pub frames: Vec<Frame>,
    pub namespaces: Namespaces,
    pub progress: Progress,
    /// The jobs of each definition, theorem and example.
    pub counted: Vec<Vec<Deferred<Output>>>,
    pub examples: Vec<Slot>,
    pub declarations: Vec<(Name, Slot)>,
    /// Each with how many of the declarations stand before it.
    pub helpers: Vec<(usize, Helpers)>,
    pub findings: Findings,
    pub cancellation: Cancellation,
    /// Set while a command is run again for an editor's question.
    pub probe: Option<Arc<Probe>>,
    input: &'m ModuleInput,
    spawn: &'m dyn Fn(Job),
    entries: Vec<Entry>,
}

/// What the commands so far have settled for the rest of the module.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    /// Set by `noncomputable theory`.
    pub ignores_computability: bool,
    pub uses_sorry: bool,
    pub failures: u32,
    pub has_ended: bool,
}

impl<'m> Session<'m> {
    pub fn new(input: &'m ModuleInput, spawn: &'m dyn Fn(Job), imported: Loaded) -> Session<'m> {
        let Loaded { mut env, scope, namespaces } = imported;
        env.finish_imports();
        let state = ModuleState::new(env, scope, input.options.clone());
        let mut session =
            Session::of(Parser::new(&input.text, state, evaluate_number), namespaces, input, spawn);
        session.findings.header = Some(session.parser.span());
        session
    }

    fn of(
        parser: Parser<'m>,
        namespaces: Namespaces,
        input: &'m ModuleInput,
        spawn: &'m dyn Fn(Job),
    ) -> Session<'m> {
        Session {
            parser,
            command: Span::default(),
            section: Section::default(),
            frames: Vec::new(),
            namespaces,
            progress: Progress::default(),
            counted: Vec::new(),
            examples: Vec::new(),
            declarations: Vec::new(),
            helpers: Vec::new(),
            findings: Findings::default(),
            cancellation: input.cancellation.clone(),
            probe: None,
            input,
            spawn,
            entries: Vec::new(),
        }
    }

    pub fn into_module(self, imported: Loaded) -> Module {
        let Session {
            parser,
            input,
            declarations,
            helpers,
            examples,
            entries,
            findings,
            counted,
            progress,
            ..
        } = self;
        let exports = Exports { mode: input.mode, entries };
        let interface =
            Interface::new(exports, declarations, helpers, examples, input.imports.clone(), Some(imported));
        let (text, env, uses_sorry) = (input.text.clone(), parser.state.env, progress.uses_sorry);
        Module { interface, text, env, findings, counted, uses_sorry }
    }

    /// A panic becomes an error, and ends the module.
    pub fn run_guarded<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let outcome = contain_panic(|| run(self));
        self.progress.has_ended |= outcome.is_err();
        outcome.map_err(|panic| self.report(&panic)).ok()
    }

    pub fn namespace(&self) -> Name {
        self.parser.scope.namespace()
    }

    pub fn report(&mut self, error: &Error<'static>) -> Reported {
        self.findings.messages.report(error, self.command)
    }

    pub fn say(&mut self, severity: Severity, span: Span, message: String) {
        self.findings.messages.say(severity, span, message);
    }

    /// The state that a job for the present command starts from.
    pub fn snapshot(&mut self) -> Snapshot {
        self.admit_sorries();
        Snapshot {
            memory: self.input.memory.clone(),
            cancellation: self.cancellation.clone(),
            probe: self.probe.clone(),
            ..Snapshot::of(&self.parser, self.input.term_bounds)
        }
    }

    /// Runs `task` at once, and exports the declarations and facts that it adds, unless it fails.
    /// It is never reused, so it is for what costs little.
    pub fn with_cx<T>(&mut self, task: impl for<'a> FnOnce(&Cx<'a>) -> Result<'a, T>) -> Parse<T> {
        let mut output = Output::default();
        let value = self.snapshot().run(self.command, &mut output, |cx, _| task(cx))?;
        self.commit(&output, self.namespace(), Reach::Exported);
        Ok(value)
    }

    /// Runs `request` on this thread and commits its output. The kernel checks its definitions on the pool.
    pub fn perform(&mut self, request: &Request<'_>, namespace: Name, reach: Reach) -> Parse<Output> {
        let Draft { output, error, check } = self.snapshot().draft(self.command, request);
        error.map_or(Ok(()), Err)?;
        self.commit(&output, namespace, reach);
        if let Some(check) = check {
            let job = self.defer(self.command, move || check.run());
            self.spawn(job.task(), &[]);
        }
        Ok(output)
    }

    /// Adds all that a job on this thread made: its receipts, its declarations, and its facts as members of
    /// `namespace`.
    fn commit(&mut self, output: &Output, namespace: Name, reach: Reach) {
        if !output.receipts.is_empty() {
            let receipts = Output { receipts: output.receipts.clone(), ..Output::default() };
            self.findings.jobs.push((self.command, Deferred::ready(receipts)));
        }
        self.adopt(output, namespace, reach);
    }

    /// As [`Session::commit`], for a job that was [deferred](Session::defer), whose receipts count already.
    pub fn adopt(&mut self, output: &Output, namespace: Name, reach: Reach) {
        output.slots().for_each(|(name, slot)| self.declare(name, slot));
        self.add_effects(output.facts.iter().copied().map(Effect::from), namespace, reach);
    }

    pub fn declare_helpers(&mut self, helpers: Helpers) {
        self.parser.env.add_helpers(&helpers);
        self.helpers.push((self.declarations.len(), helpers));
    }

    /// Reserves `name`, or gives a built-in eliminator its rule.
    pub fn declare(&mut self, name: Name, slot: Slot) {
        let exported = Slot { is_revealed: true, ..slot.clone() };
        if !self.parser.env.contains(name) {
            self.parser.scope.add_member(name);
            self.declarations.push((name, exported));
        } else if let Some((_, old)) = self.declarations.iter_mut().rfind(|(other, _)| *other == name) {
            *old = exported;
        } else {
            self.declarations.push((name, exported));
        }
        self.parser.env.insert(name, slot);
    }

    pub fn check_is_new(&self, name: Name, span: Span) -> Parse<()> {
        if name == sorry().name() {
            return Err(
                Error::new("'sorry' is the kernel's own axiom, and nothing can take its name").at(span)
            );
        }
        if self.parser.env.contains(name) {
            return Err(Error::new(format!("'{name}' has already been declared")).at(span));
        }
        Ok(())
    }

    /// Exports a fact from the present namespace.
    pub fn add_fact(&mut self, fact: Fact) {
        self.add_effects([fact.into()], self.namespace(), Reach::Exported);
    }

    pub fn add_effects(&mut self, effects: impl IntoIterator<Item = Effect>, namespace: Name, reach: Reach) {
        let in_force: Vec<Effect> =
            effects.into_iter().filter(|it| self.export(it, namespace, reach)).collect();
        Effect::apply_all(in_force, &mut self.parser.state.env, &mut self.parser.state.scope);
    }

    /// Exports `effect` as far as it reaches, and says whether it is in force here. A fact of a table that is not
    /// scoped is always exported, and in force everywhere.
    fn export(&mut self, effect: &Effect, namespace: Name, reach: Reach) -> bool {
        if matches!(effect, Effect::Facts(facts) if !facts.tables().iter().any(Table::is_scoped)) {
            self.entries.push(Entry::Scoped(Name::ANONYMOUS, effect.clone()));
            return true;
        }
        if reach == Reach::Local {
            return true;
        }
        self.entries.push(Entry::Scoped(namespace, effect.clone()));
        if !namespace.is_anonymous() {
            effect.file(namespace, &mut self.namespaces, &mut self.parser.scope);
        }
        self.keep_until_end_of(namespace, effect)
    }

    /// Makes `namespace` and its prefixes names that can be opened.
    pub fn add_namespace(&mut self, namespace: Name) {
        if !namespace.is_anonymous() && !self.namespaces.contains_key(&namespace) {
            self.namespaces.insert(namespace, imbl::Vector::new());
            self.entries.push(Entry::Namespace(namespace));
            self.add_namespace(namespace.prefix());
        }
    }

    /// Makes the last part of `name` too short to refer to it.
    pub fn protect(&mut self, name: Name) {
        self.add_fact(Fact::flag(Table::Protected, name));
    }

    /// A name for `id` that no other module can write. It depends on no position.
    pub fn private_name(&mut self, id: Name) -> Name {
        let seed = self
            .input
            .path
            .bytes()
            .fold(0u32, |hash, byte| hash.wrapping_mul(65599).wrapping_add(byte.into()));
        let numbered =
            |attempt: u32| name!("private").with_part(NamePart::Number(seed.wrapping_add(attempt))).join(id);
        let name = (0..).map(numbered).find(|&name| !self.parser.env.contains(name)).unwrap_or(id);
        self.add_fact(Fact::about(Table::Private, name, payload::Private { written: id }));
        name
    }

    /// Warns of each `sorry` that has been parsed, and brings the constant into scope at its first use.
    pub fn admit_sorries(&mut self) {
        for span in std::mem::take(&mut self.parser.sorries) {
            self.progress.uses_sorry = true;
            self.say(Severity::Warning, span, "'sorry' stands in for a proof or a value".to_owned());
        }
        if self.progress.uses_sorry && !self.parser.env.contains(sorry().name()) {
            let mut output = Output::default();
            match Snapshot::of(&self.parser, TermBounds::default()).run(
                self.command,
                &mut output,
                declare_sorry,
            ) {
                Ok(()) => self.commit(&output, Name::ANONYMOUS, Reach::Exported),
                Err(error) => _ = self.report(&error),
            }
        }
    }
}

fn declare_sorry<'a>(cx: &Cx<'a>, _: &mut Output) -> Result<'a, ()> {
    let (sorry, receipt) = admit_sorry(cx.arena, &cx.env)?;
    cx.add_constants(&[sorry], receipt);
    Ok(())
}
