//! `elab bench`: cold builds of one project by several contenders, in turns.

mod cold_build;
mod lean2;
mod process;
mod table;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use self::cold_build::ColdBuild;
use self::lean2::Lean2;
use self::process::Cost;
use crate::cli::TermBoundsMode;

#[derive(Args)]
pub struct BenchOptions {
    /// Files, folders or module names; by default the whole project
    #[arg(value_name = "TARGET")]
    targets: Vec<String>,
    /// Also time this Lean 2 binary on a temporary copy of the sources, with the first -j
    #[arg(long, value_name = "PATH")]
    lean2: Option<PathBuf>,
    /// Numbers of worker threads to compare; by default one per core
    #[arg(short, long, value_name = "N,…", value_delimiter = ',')]
    jobs: Vec<NonZeroUsize>,
    /// Modes of instantiate and abstract to compare
    #[arg(long, value_name = "MODE,…", value_delimiter = ',', default_value = "on")]
    term_bounds: Vec<TermBoundsMode>,
    /// How often each contender is timed
    #[arg(long, value_name = "N", default_value = "3")]
    runs: NonZeroUsize,
    /// One more root to import from
    #[arg(long = "path", value_name = "DIR")]
    paths: Vec<PathBuf>,
    /// Set a Lean option, as set_option does
    #[arg(short = 'D', value_name = "NAME=VALUE")]
    settings: Vec<String>,
    /// Make the temporary folders in DIR; a cache that is there is neither read nor changed
    #[arg(long, value_name = "DIR")]
    cache_dir: Option<PathBuf>,
}

/// Something that can build the project from nothing.
trait Contender {
    fn label(&self) -> String;

    /// Builds in an empty folder. The inner error says why the sources were rejected.
    fn build(&self, scratch: &std::path::Path) -> Result<Result<Cost, String>>;
}

/// Returns whether every contender built the project.
pub fn run(call: &BenchOptions) -> Result<bool> {
    let all_cores = [std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)];
    let jobs = if call.jobs.is_empty() { &all_cores[..] } else { &call.jobs };
    let mut contenders: Vec<Box<dyn Contender>> = Vec::new();
    for &term_bounds in &call.term_bounds {
        contenders.extend(jobs.iter().map(|&jobs| Box::new(ColdBuild { call, jobs, term_bounds }) as _));
    }
    if let Some(binary) = &call.lean2 {
        contenders.push(Box::new(Lean2::new(binary, call, jobs[0])?));
    }
    // It brings the binary and the sources into memory.
    build_once(call, &*contenders[0])?.ok();
    let mut results: Vec<Result<Vec<Cost>, String>> = vec![Ok(Vec::new()); contenders.len()];
    for run in 1..=call.runs.get() {
        for (contender, result) in contenders.iter().zip(&mut results) {
            let Ok(costs) = result else { continue };
            eprintln!("Run {run} of {}: {}", call.runs, contender.label());
            match build_once(call, &**contender)? {
                Ok(cost) => costs.push(cost),
                Err(reason) => *result = Err(reason),
            }
        }
    }
    let all_built = results.iter().all(Result::is_ok);
    print!("{}", table::render(contenders.iter().map(|contender| contender.label()).zip(results).collect()));
    Ok(all_built)
}

fn build_once(call: &BenchOptions, contender: &dyn Contender) -> Result<Result<Cost, String>> {
    let parent = call.cache_dir.clone().unwrap_or_else(std::env::temp_dir);
    let scratch = std::fs::create_dir_all(&parent)
        .and_then(|()| tempfile::TempDir::with_prefix_in("elab-bench-", &parent))
        .with_context(|| format!("cannot make a folder in {}", parent.display()))?;
    contender.build(&scratch.path().canonicalize()?)
}
