//! `elab bench`: cold builds by several contenders, in turns, each compared with the first.

mod chart;
mod cold_build;
mod comparison;
mod contender;
mod copy;
mod lean2;
mod measurement;
mod output;
mod process;
mod sections;
mod versions;

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};

use self::cold_build::ColdBuild;
use self::comparison::{Gate, Summary};
use self::contender::Contender;
use self::lean2::Lean2;
use self::measurement::Measurement;
use crate::cli::bench::{BenchOptions, Metric};
use crate::report::terminal::{tell, write_result};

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
