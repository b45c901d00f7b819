//! Some modules of a plan, built, so that the modules above them can be read.

use std::sync::Arc;

use anyhow::Result;
use elab_build_cache::Journal;
use elab_certifier::Certified;
use elab_commands::{Findings, Import, ModuleInput};
use elab_core::{Diagnostic, Severity, Span};
use elab_kernel::{Cancellation, Name};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::plan::Plan;
use super::workbench::Workbench;
use crate::build::build_graph;
use crate::build::editing::Editing;
use crate::built::Built;
use crate::cache::local::Cache;
use crate::check::axioms::objections;
use crate::event::Event;
use crate::project::graph::ModuleId;
use crate::project::position::Position;

pub struct Surroundings {
    pub plan: Arc<Plan>,
    built: Built,
    first_errors: FxHashMap<ModuleId, Diagnostic>,
}

impl Surroundings {
    /// Builds `targets` and their imports, and goes on past errors.
    pub fn build(
        workbench: &Workbench,
        plan: Arc<Plan>,
        targets: &[ModuleId],
        cancellation: &Cancellation,
    ) -> Result<Surroundings> {
        let first_errors = Mutex::new(FxHashMap::default());
        let keep_first_error = |event| {
            if let Event::Finished(id, report) = event {
                let first = report.diagnostics.into_iter().find(|it| it.severity == Severity::Error);
                first_errors.lock().extend(first.map(|error| (id, error)));
            }
        };
        let editing = Editing::new(&workbench.residents, &plan.project, &plan.graph, targets);
        let graph = plan.graph.clone();
        let built =
            build_graph(&plan.project, &plan.config, graph, Some(&editing), &keep_first_error, cancellation)?;
        Ok(Surroundings { plan, built, first_errors: first_errors.into_inner() })
    }

    /// What the module is read with, but for a memory. `None` if it or an import cannot be read at all.
    pub fn input(&self, id: ModuleId) -> Option<ModuleInput> {
        let module = Some(&self.plan.graph.modules[id]).filter(|module| module.faults.is_empty())?;
        let imports = module.imports.iter().map(|&import| self.built.modules[import].interface.clone());
        Some(module.input(&self.plan.project, imports.collect::<Option<_>>()?))
    }

    /// The traces of the module's last build.
    pub fn journal(&self, id: ModuleId) -> Journal {
        let Plan { project, graph, config, .. } = &*self.plan;
        let cache =
            config.uses_cache.then(|| Cache::open(config, project, graph, &|_| (), true).ok()).flatten();
        cache.map_or_else(|| Journal::new(Vec::new()), |cache| cache.journal(id))
    }

    /// The names that a built module declares.
    pub fn names(&self, id: ModuleId) -> impl Iterator<Item = Name> {
        self.built.modules[id].interface.iter().flat_map(|it| it.declarations()).map(|(name, _)| *name)
    }

    /// The module below `importer` that declares the constant.
    pub fn declarer(&self, importer: ModuleId, constant: Name) -> Option<ModuleId> {
        self.plan.keys[importer].below.iter().copied().find(|&id| self.names(id).any(|name| name == constant))
    }

    /// What is wrong with the module's header: its faults, the advice on it, and each import that has errors.
    pub fn complaints(&self, id: ModuleId) -> Vec<Diagnostic> {
        let (graph, module) = (&self.plan.graph, &self.plan.graph.modules[id]);
        let mut complaints = module.faults.clone();
        for advice in graph.advice.iter().filter(|advice| advice.file == module.label) {
            let span = Span::new(advice.position.offset..advice.position.offset);
            complaints.push(Diagnostic { span, severity: Severity::Advice, message: advice.message.clone() });
        }
        let mut blamed = Vec::new();
        for import in [&Import::prelude()].into_iter().chain(&module.written_imports) {
            let file = self.plan.project.resolve(&module.file, import);
            let imported =
                module.imports.iter().copied().filter(|&it| Some(&graph.modules[it].file) == file.as_ref());
            let mut reached = imported.flat_map(|it| self.plan.keys[it].below.iter().copied().chain([it]));
            let Some(failed) = reached.find(|it| self.first_errors.contains_key(it) && !blamed.contains(it))
            else {
                continue;
            };
            blamed.push(failed);
            let (error, failed) = (&self.first_errors[&failed], &graph.modules[failed]);
            let Position { line, column, .. } = Position::START.moved_to(&failed.text, error.span);
            let (label, name, first) = (&failed.label, import.name, &error.message);
            let message = format!(
                "the import '{name}' does not build, because {label} has errors\n{label}:{line}:{column}: {first}"
            );
            complaints.push(Diagnostic::error(import.span, message));
        }
        complaints
    }

    /// All that a build would say of the module's commands, whose jobs have ended.
    pub fn verdict(&self, id: ModuleId, text: &str, findings: &Findings) -> Vec<Diagnostic> {
        let (project, module) = (&self.plan.project, &self.plan.graph.modules[id]);
        let imports: Option<Vec<&Certified>> =
            module.imports.iter().map(|&import| self.built.modules[import].certified.as_ref()).collect();
        let ledger = self.built.ledger.fork();
        let mut verdict = findings.verdict(text, module.file.mode(), &ledger, imports.as_deref());
        let allowed = project.allowed_axioms.as_ref().filter(|_| project.owns(&module.file));
        if let Some((certified, allowed)) = verdict.certified.as_ref().zip(allowed) {
            let objections = objections(&ledger.dependencies(), certified, allowed).into_iter();
            verdict
                .diagnostics
                .extend(objections.map(|(at, text)| Diagnostic::error(verdict.places[at], text)));
        }
        verdict.diagnostics
    }
}
