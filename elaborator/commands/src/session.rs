//! A module's sequential thread: its state, and the ways in which commands add to it.

use std::sync::Arc;

use elab_core::{
    Declared, Deferred, Diagnostic, Error, Fact, Output, Pre, PreKind, Result, Row, Severity, Slot, Span,
    Table, Task,
};
use elab_kernel::{BinderInfo, Name, NamePart, Proof, Signature, TermBounds, check_axiom, name};
use elab_solver::Cx;
use elab_syntax::{Parse, Parser, Reach, for_each_node};

use crate::interface::{Effect, Entry, Exports, Loaded, Namespaces};
use crate::job::{Snapshot, diagnostic};
use crate::namespace::Frame;
use crate::number::evaluate_number;
use crate::request::Request;
use crate::section::Section;
use crate::{Interface, Job, Module, ModuleInput};

pub(crate) struct Session<'m> {
    /// It holds the environment, the options and the scope.
    pub parser: Parser<'m>,
    /// The keyword of the present command.
    pub command: Span,
    pub section: Section,
    /// The open namespaces and sections, outermost first.
    pub frames: Vec<Frame>,
    pub namespaces: Namespaces,
    /// Set by `noncomputable theory`.
    pub ignores_computability: bool,
    /// The jobs of each definition, theorem and example.
    pub counted: Vec<Vec<Deferred<Output>>>,
    input: &'m ModuleInput,
    spawn: &'m dyn Fn(Job),
    imported: Loaded,
    declarations: Vec<(Name, Slot)>,
    entries: Vec<Entry>,
    diagnostics: Vec<Diagnostic>,
    jobs: Vec<Deferred<Output>>,
    uses_sorry: bool,
}

impl<'m> Session<'m> {
    pub fn new(input: &'m ModuleInput, spawn: &'m dyn Fn(Job)) -> Session<'m> {
        let imported = Loaded::new(input.mode, &input.imports);
        let Loaded { mut env, scope, namespaces, .. } = imported.clone();
        env.finish_imports();
        let mut session = Session {
            parser: Parser::new(&input.text, env, scope, input.options.clone(), evaluate_number),
            command: Span::default(),
            section: Section::default(),
            frames: Vec::new(),
            namespaces,
            ignores_computability: false,
            counted: Vec::new(),
            input,
            spawn,
            imported,
            declarations: Vec::new(),
            entries: Vec::new(),
            diagnostics: Vec::new(),
            jobs: Vec::new(),
            uses_sorry: false,
        };
        if let Some(name) = session.imported.conflicts.first() {
            session.report(&session.parser.error(format!("two of the imported modules declare '{name}'")));
        }
        session
    }

    pub fn into_module(self, imports: Vec<Arc<Interface>>) -> Module {
        let Session {
            parser,
            input,
            imported,
            declarations,
            entries,
            diagnostics,
            jobs,
            counted,
            uses_sorry,
            ..
        } = self;
        let interface =
            Interface::new(Exports { mode: input.mode, entries }, declarations, imports, Some(imported));
        Module { interface, env: parser.env, diagnostics, jobs, counted, uses_sorry }
    }

    pub fn namespace(&self) -> Name {
        self.parser.scope.namespace()
    }

    pub fn report(&mut self, error: &Error<'static>) {
        self.diagnostics.extend(diagnostic(error, self.command));
    }

    pub fn say(&mut self, severity: Severity, span: Span, message: String) {
        self.diagnostics.push(Diagnostic { span, severity, message });
    }

    /// The state that a job for the present command starts from.
    pub fn snapshot(&mut self) -> Snapshot {
        self.admit_sorries();
        Snapshot { memory: self.input.memory.clone(), ..Snapshot::of(&self.parser, self.input.term_bounds) }
    }

    /// Runs `task` at once, and exports the declarations and facts that it adds, unless it fails.
    /// It is never reused, so it is for what costs little.
    pub fn with_cx<T>(&mut self, task: impl for<'a> FnOnce(&Cx<'a>) -> Result<'a, T>) -> Parse<T> {
        let mut output = Output::default();
        let value = self.snapshot().run(self.command, &mut output, |cx, _| task(cx))?;
        self.commit(&output, self.namespace(), Reach::Exported);
        Ok(value)
    }

    /// Waits for the output of `request`, and commits nothing.
    pub fn request(&mut self, request: &Request<'_>) -> Parse<Output> {
        let (output, error) = self.snapshot().try_request(self.command, request);
        error.map_or(Ok(output), Err)
    }

    /// Adds the output's declarations, and its facts as members of `namespace`.
    pub fn commit(&mut self, output: &Output, namespace: Name, reach: Reach) {
        for (declared, proof) in &output.declarations {
            self.declare(
                declared.constant.name(),
                Slot { proof: proof.clone(), ..Slot::ready(declared, None) },
            );
        }
        output.facts.iter().for_each(|&fact| self.add_effect(Effect::Fact(fact), namespace, reach));
    }

    /// Reserves `name`, or gives one of this module's declarations a new slot.
    pub fn declare(&mut self, name: Name, slot: Slot) {
        let exported = Slot { is_revealed: true, ..slot.clone() };
        if !self.parser.env.contains(name) {
            self.parser.scope.add_member(name);
            self.declarations.push((name, exported));
        } else if let Some((_, old)) = self.declarations.iter_mut().rfind(|(other, _)| *other == name) {
            *old = exported;
        }
        self.parser.env.insert(name, slot);
    }

    pub fn check_is_new(&self, name: Name, span: Span) -> Parse<()> {
        if self.parser.env.contains(name) {
            return Err(Error::new(format!("'{name}' has already been declared")).at(span));
        }
        Ok(())
    }

    /// Exports a fact from the present namespace.
    pub fn add_fact(&mut self, fact: Fact) {
        self.add_effect(Effect::Fact(fact), self.namespace(), Reach::Exported);
    }

    /// A fact of a table that is not scoped is always exported, and in force everywhere.
    pub fn add_effect(&mut self, effect: Effect, namespace: Name, reach: Reach) {
        let is_permanent = matches!(effect, Effect::Fact(fact) if fact.table.metaclass().is_none());
        if is_permanent {
            self.entries.push(Entry::Scoped(Name::ANONYMOUS, effect.clone()));
        } else if reach == Reach::Exported {
            self.entries.push(Entry::Scoped(namespace, effect.clone()));
            if !namespace.is_anonymous() {
                effect.file(namespace, &mut self.namespaces, &mut self.parser.scope);
            }
            if !self.keep_until_end_of(namespace, &effect) {
                return;
            }
        }
        effect.apply(&mut self.parser.env, &mut self.parser.scope);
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
        self.add_fact(Fact::new(Table::Private, name, Row { names: vec![id], ..Row::new(name) }));
        name
    }

    /// A job whose messages belong to this module. Nothing runs it until it is spawned or needed.
    pub fn defer(&mut self, run: impl FnOnce() -> Output + Send + 'static) -> Deferred<Output> {
        let job = Deferred::new(run);
        self.jobs.push(job.clone());
        job
    }

    /// Hands `task` to the pool, to start once `needs` and the constants in `terms` are ready.
    pub fn spawn(&self, task: Arc<dyn Task>, terms: &[&Pre], mut needs: Vec<Name>) {
        for term in terms {
            for_each_node(term, &mut |node| {
                match node.kind() {
                    PreKind::Const(name, _) if !needs.contains(name) => needs.push(*name),
                    _ => {}
                }
                true
            });
        }
        let needs = needs.iter().filter_map(|&name| Some(self.parser.env.slot(name)?.declared.task()));
        (self.spawn)(Job { task, needs: needs.collect() });
    }

    /// Warns of each `sorry` that has been parsed, and declares the constant at its first use.
    pub fn admit_sorries(&mut self) {
        for span in std::mem::take(&mut self.parser.sorries) {
            self.uses_sorry = true;
            self.say(Severity::Warning, span, "'sorry' stands in for a proof or a value".to_owned());
        }
        if self.uses_sorry && !self.parser.env.contains(name!("sorry")) {
            let mut output = Output::default();
            match Snapshot::of(&self.parser, TermBounds::default()).run(
                self.command,
                &mut output,
                declare_sorry,
            ) {
                Ok(()) => self.commit(&output, Name::ANONYMOUS, Reach::Exported),
                Err(error) => self.report(&error),
            }
        }
    }
}

/// The slot of a declaration that `job` makes.
pub(crate) fn reserved_slot(name: Name, job: &Deferred<Output>) -> Slot {
    let job = job.clone();
    let declared: Deferred<Option<&'static Declared>> = Deferred::new(move || Some(job.get().find(name)?.0));
    Slot { declared, proof: None, is_revealed: true, is_constructor: false }
}

/// The cell for the proof that `job` makes.
pub(crate) fn reserved_proof(name: Name, job: &Deferred<Output>) -> Deferred<Option<Proof>> {
    let job = job.clone();
    Deferred::new(move || *job.get().find(name)?.1.as_ref()?.get())
}

/// `sorry.{l} : Π {A : Type.{l}}, A`.
fn declare_sorry<'a>(cx: &Cx<'a>, _: &mut Output) -> Result<'a, ()> {
    let any = cx.fresh_local(name!("A"), cx.sort(cx.level_param(name!("l"))), BinderInfo::Implicit);
    let signature =
        Signature { name: name!("sorry"), level_params: vec![name!("l")], ty: cx.pi_over(&[any], any) };
    cx.add_constant(check_axiom(cx.arena, &cx.env, &signature)?);
    Ok(())
}
