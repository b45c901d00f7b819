//! `elab bench`: cold builds by several contenders, in turns, each compared with the first.

mod chart;
mod cold_build;
mod comparison;
mod lean2;
mod measurement;
mod output;
mod process;
mod sections;
mod versions;

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use tempfile::TempDir;

use self::cold_build::ColdBuild;
use self::comparison::{Gate, Metric, Summary};
use self::lean2::Lean2;
use self::measurement::{Measurement, Sample};
use self::output::Format;
use crate::cli::TermBoundsMode;
use crate::terminal::{tell, write_result};

#[derive(Args)]
pub struct BenchOptions {
    /// Files, folders or module names; by default the whole project. Folders of different projects are compared
    #[arg(value_name = "TARGET")]
    targets: Vec<String>,
    /// A git revision to compare, a range A..B, or . for the work tree. A lone one is compared with the work tree
    #[arg(long = "rev", value_name = "REV")]
    revisions: Vec<String>,
    /// A copy of the project to compare
    #[arg(long = "folder", value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Also time this Lean 2 binary on a temporary copy of the sources, with the first -j
    #[arg(long, value_name = "PATH", conflicts_with_all = ["revisions", "folders", "fail_on_regression"])]
    lean2: Option<PathBuf>,
    /// Numbers of worker threads to compare; by default one per core
    #[arg(short, long, value_name = "N,…", value_delimiter = ',')]
    jobs: Vec<NonZeroUsize>,
    /// Modes of instantiate and abstract to compare
    #[arg(long, value_name = "MODE,…", value_delimiter = ',', default_value = "on")]
    term_bounds: Vec<TermBoundsMode>,
    /// How often each contender is timed. It takes 3 to tell a difference in time from noise
    #[arg(long, value_name = "N", default_value = "3")]
    runs: NonZeroUsize,
    /// Keep the measurements in FILE
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Compare with the last build that --save kept in FILE
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Fail if a build, or one of its declarations, costs over PERCENT more than in the first
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    fail_on_regression: Option<f64>,
    /// The cost that --fail-on-regression looks at
    #[arg(long, value_name = "COST", default_value = "counters", requires = "fail_on_regression")]
    gate_on: Metric,
    /// How the result is printed
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    format: Format,
    /// One more root to import from
    #[arg(long = "path", value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// Set a Lean option, as set_option does
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    options: Vec<String>,
    /// Make the temporary folders in DIR; a cache that is there is neither read nor changed
    #[arg(long, value_name = "DIR")]
    cache_dir: Option<PathBuf>,
}

/// Something that can build the project from nothing.
trait Contender {
    fn label(&self) -> String;

    /// Builds in an empty folder. The inner error says why the sources were rejected.
    fn build(&self, scratch: &Path) -> Result<Result<Sample, String>>;
}

/// Returns whether every contender built the project, and the gate passed.
pub fn run(call: &BenchOptions) -> Result<bool> {
    let baseline = call.baseline.as_deref().map(measurement::load_last).transpose()?;
    let all_cores = [std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)];
    let jobs = if call.jobs.is_empty() { &all_cores[..] } else { &call.jobs };
    let versions = versions::gather(call)?;
    let mut contenders: Vec<Box<dyn Contender>> = Vec::new();
    for version in &versions {
        for &term_bounds in &call.term_bounds {
            let build = |&jobs| Box::new(ColdBuild { call, version, jobs, term_bounds }) as _;
            contenders.extend(jobs.iter().map(build));
        }
    }
    if let Some(binary) = &call.lean2 {
        ensure!(versions.len() == 1, "--lean2 times one project, and the targets are in several");
        contenders.push(Box::new(Lean2::new(binary, call, &versions[0], jobs[0])?));
    }
    let gate = call.fail_on_regression.map(|percent| Gate { percent, metric: call.gate_on });
    if let Some(gate) = gate {
        ensure!(
            baseline.is_some() || contenders.len() > 1,
            "--fail-on-regression needs something to compare with, such as --rev or --baseline"
        );
        let runs = baseline.iter().fold(call.runs.get(), |runs, it| runs.min(it.runs.len()));
        ensure!(
            gate.metric == Metric::Counters || runs >= comparison::RUNS_TO_TELL_NOISE,
            "a gate on time needs {} runs of each build",
            comparison::RUNS_TO_TELL_NOISE
        );
    }
    let measured = measure(call, &contenders)?;
    let saved = call.save.iter().try_for_each(|file| measurement::save(file, &measured));
    let all: Vec<Measurement> = baseline.into_iter().chain(measured).collect();
    let summary = Summary::of(&all, gate);
    write_result(output::render(call.format, &summary)?)?;
    saved.map(|()| summary.success)
}

fn measure(call: &BenchOptions, contenders: &[Box<dyn Contender + '_>]) -> Result<Vec<Measurement>> {
    let build = |contender: &dyn Contender| {
        let scratch = call.temporary_folder()?;
        contender.build(&scratch.path().canonicalize()?)
    };
    // It brings the binary and the sources into memory.
    build(&*contenders[0])?.ok();
    let mut measured: Vec<_> = contenders.iter().map(|it| Measurement::new(it.label())).collect();
    for run in 1..=call.runs.get() {
        for (contender, measurement) in contenders.iter().zip(&mut measured) {
            if measurement.failure.is_none() {
                tell(format!("Run {run} of {}: {}", call.runs, measurement.label));
                measurement.add(build(&**contender)?);
            }
        }
    }
    Ok(measured)
}

impl BenchOptions {
    fn temporary_folder(&self) -> Result<TempDir> {
        let parent = self.cache_dir.clone().unwrap_or_else(std::env::temp_dir);
        std::fs::create_dir_all(&parent)
            .and_then(|()| TempDir::with_prefix_in("elab-bench-", &parent))
            .with_context(|| format!("cannot make a folder in {}", parent.display()))
    }
}

fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim_end_matches('%').parse().ok();
    percent.filter(|it: &f64| it.is_finite() && *it >= 0.0).ok_or("it must be a number, 0 or more")
}
