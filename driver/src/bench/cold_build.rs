//! A cold build by this binary, in a process of its own.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use clap::ValueEnum;
use serde::Deserialize;

use super::process::{Cost, measure};
use super::{BenchOptions, Contender};
use crate::cli::TermBoundsMode;

pub struct ColdBuild<'c> {
    pub call: &'c BenchOptions,
    pub jobs: NonZeroUsize,
    pub term_bounds: TermBoundsMode,
}

#[derive(Deserialize)]
struct Totals {
    work_seconds: f64,
    span_seconds: f64,
}

impl BenchOptions {
    /// The arguments of `elab build` that say what to build. They come last.
    pub(super) fn build_arguments(&self) -> Vec<OsString> {
        let paths = self.paths.iter().map(|path| joined("--path=", path));
        let settings = self.settings.iter().map(|setting| format!("-D{setting}").into());
        paths.chain(settings).chain(["--".into()]).chain(self.targets.iter().map(OsString::from)).collect()
    }
}

impl ColdBuild<'_> {
    fn term_bounds_name(&self) -> String {
        self.term_bounds.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

impl Contender for ColdBuild<'_> {
    fn label(&self) -> String {
        match self.call.term_bounds[..] {
            [TermBoundsMode::On] => format!("elab -j {}", self.jobs),
            _ => format!("elab -j {} --term-bounds {}", self.jobs, self.term_bounds_name()),
        }
    }

    fn build(&self, scratch: &Path) -> Result<Result<Cost, String>> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["build", "--message-format=short", "--timings", "-j", &self.jobs.to_string()]);
        command.args(["--term-bounds", &self.term_bounds_name()]).arg(joined("--cache-dir=", scratch));
        let mut result = measure(command.args(self.call.build_arguments()))?;
        if let Ok(cost) = &mut result {
            let totals: Totals = serde_json::from_slice(&std::fs::read(scratch.join("timings.json"))?)?;
            cost.parallelism = (totals.span_seconds > 0.0).then(|| totals.work_seconds / totals.span_seconds);
        }
        Ok(result)
    }
}

fn joined(flag: &str, path: &Path) -> OsString {
    [flag.as_ref(), path.as_os_str()].into_iter().collect()
}
