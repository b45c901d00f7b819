//! A cold build by this binary, in a process of its own.

use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use clap::ValueEnum;

use super::contender::Contender;
use super::measurement::{Sample, Timings};
use super::process::measure;
use super::versions::Version;
use crate::cli::bench::BenchOptions;
use crate::cli::build::TermBoundsMode;

pub struct ColdBuild<'c> {
    pub call: &'c BenchOptions,
    pub version: &'c Version,
    pub jobs: NonZeroUsize,
    pub term_bounds: TermBoundsMode,
}

impl ColdBuild<'_> {
    fn term_bounds_name(&self) -> String {
        self.term_bounds.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

impl Contender for ColdBuild<'_> {
    fn label(&self) -> String {
        let label = format!("{} -j {}", self.version.name.as_deref().unwrap_or("elab"), self.jobs);
        match self.call.term_bounds[..] {
            [TermBoundsMode::On] => label,
            _ => format!("{label} --term-bounds {}", self.term_bounds_name()),
        }
    }

    fn build(&self, scratch: &Path) -> Result<Result<Sample, String>> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["build", "--message-format=short", "--timings", "--for-bench", "-C"]);
        command.arg(&self.version.folder).arg("--cache-dir").arg(scratch);
        command.args(["-j", &self.jobs.to_string(), "--term-bounds", &self.term_bounds_name()]);
        command.envs(self.version.environment()?);
        let mut cost = match measure(command.args(self.version.build_arguments(self.call)?))? {
            Ok(cost) => cost,
            Err(reason) => return Ok(Err(self.version.as_in_work_tree(&reason))),
        };
        let mut timings: Timings = serde_json::from_slice(&std::fs::read(scratch.join("timings.json"))?)?;
        timings.modules.iter_mut().for_each(|it| it.file = self.version.as_in_work_tree(&it.file));
        cost.parallelism = (timings.span_seconds > 0.0).then(|| timings.work_seconds / timings.span_seconds);
        Ok(Ok(Sample { cost, timings: Some(timings) }))
    }
}
