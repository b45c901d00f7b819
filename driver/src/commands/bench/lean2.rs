//! A cold build by Lean 2: one process for each module, in import order, on a copy of the sources.

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use clap::Parser;
use elab_engine::{ImportGraph, Module, PerModule, Project, Root, Scheduler};
use elab_kernel::Mode;
use parking_lot::Mutex;

use super::contender::Contender;
use super::measurement::Sample;
use super::process::{Cost, measure};
use super::versions::Version;
use crate::cli::bench::BenchOptions;
use crate::cli::{self, Cli};

pub struct Lean2<'c> {
    binary: PathBuf,
    call: &'c BenchOptions,
    jobs: NonZeroUsize,
    project: Project,
    graph: ImportGraph,
}

impl<'c> Lean2<'c> {
    pub fn new(
        binary: &Path,
        call: &'c BenchOptions,
        version: &Version,
        jobs: NonZeroUsize,
    ) -> Result<Lean2<'c>> {
        let binary = binary.canonicalize().with_context(|| format!("cannot find {}", binary.display()))?;
        let line = ["elab".into(), "build".into()].into_iter().chain(version.build_arguments(call)?);
        let cli::Command::Build(build) = Cli::try_parse_from(line)?.command else {
            bail!("cannot tell what to build");
        };
        let project = build.project()?;
        let graph = ImportGraph::load(&project)?;
        Ok(Lean2 { binary, call, jobs, project, graph })
    }

    fn compile(&self, module: &Module, scratch: &Path) -> Result<Result<Cost, String>> {
        let source = copy_of(&module.file.root, scratch).join(&module.file.path);
        let mode = module.file.mode();
        let roots = std::env::join_paths(self.project.roots(mode).iter().map(|root| copy_of(root, scratch)))?;
        let mut command = Command::new(&self.binary);
        command.env(if mode == Mode::Standard { "LEAN_PATH" } else { "HLEAN_PATH" }, roots);
        command.args(self.call.options.iter().map(|setting| format!("-D{setting}")));
        measure(command.current_dir(scratch).arg("-o").arg(source.with_extension("olean")).arg(source))
    }
}

impl Contender for Lean2<'_> {
    fn label(&self) -> String {
        format!("Lean 2 -j {}", self.jobs)
    }

    fn build(&self, scratch: &Path) -> Result<Result<Sample, String>> {
        for module in &self.graph.modules {
            let source = copy_of(&module.file.root, scratch).join(&module.file.path);
            source.parent().map(fs::create_dir_all).transpose()?;
            fs::write(source, &*module.text)?;
        }
        let total: Mutex<Result<Result<Cost, String>>> = Mutex::new(Ok(Ok(Cost::default())));

        let compile = |module: &Module| {
            if matches!(*total.lock(), Ok(Ok(_))) {
                match (self.compile(module, scratch), &mut *total.lock()) {
                    (Ok(Ok(cost)), Ok(Ok(total))) => {
                        total.cpu_seconds += cost.cpu_seconds;
                        total.peak_bytes = total.peak_bytes.max(cost.peak_bytes);
                    }
                    (Ok(Ok(_)), _) => {}
                    (failure, total) => *total = failure,
                }
            }
        };
        let (scheduler, mut tasks, began) = (Scheduler::default(), PerModule::new(), Instant::now());
        for (module, urgency) in self.graph.modules.iter().zip(self.graph.chain_lengths()) {
            let needs: Vec<_> = module.imports.iter().map(|&import| tasks[import]).collect();
            tasks.push(scheduler.add(needs, urgency, |_| compile(module)));
        }
        scheduler.run(self.jobs.get())?;
        drop(scheduler);
        let total = total.into_inner()?;
        let wall_seconds = began.elapsed().as_secs_f64();
        Ok(total.map(|cost| Sample { cost: Cost { wall_seconds, ..cost }, timings: None }))
    }
}

/// The copy keeps the whole path, so that relative imports still lead from one root into another.
fn copy_of(root: &Root, scratch: &Path) -> PathBuf {
    match root {
        Root::Folder(folder) => {
            let parts = folder.components().filter(|part| matches!(part, Component::Normal(_)));
            scratch.join("folders").join(parts.collect::<PathBuf>())
        }
        Root::Shipped => scratch.join("shipped"),
    }
}
