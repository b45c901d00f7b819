//! All that was measured of one contender, and the file that `--save` keeps it in.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::process::Cost;

const FORMAT_VERSION: u32 = 1;

/// One build.
pub struct Sample {
    pub cost: Cost,
    /// Lean 2 has none.
    pub timings: Option<Timings>,
}

/// What a benchmark reads of `timings.json`.
#[derive(Deserialize)]
pub struct Timings {
    pub work_seconds: f64,
    pub span_seconds: f64,
    lines: u64,
    dialects: Vec<String>,
    steps: u64,
    counters: BTreeMap<String, u64>,
    pub modules: Vec<ModuleTimings>,
}

#[derive(Deserialize)]
pub struct ModuleTimings {
    pub file: String,
    seconds: f64,
    steps: u64,
    declarations: Vec<DeclarationTimings>,
}

#[derive(Deserialize)]
struct DeclarationTimings {
    name: String,
    seconds: f64,
    steps: u64,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Measurement {
    pub label: String,
    /// Why it does not build. Then it has no runs.
    pub failure: Option<String>,
    pub runs: Vec<Cost>,
    pub steps: Option<u64>,
    /// Not known of Lean 2, nor of a build that an earlier elab saved.
    pub lines: Option<u64>,
    #[serde(default)]
    pub dialects: Vec<String>,
    pub counters: BTreeMap<String, u64>,
    pub modules: BTreeMap<String, Item>,
    /// By name, and then by file, since modules that are never imported together may share a name.
    pub declarations: BTreeMap<String, BTreeMap<String, Item>>,
}

/// A module or a declaration.
#[derive(Default, Serialize, Deserialize)]
pub struct Item {
    pub steps: u64,
    /// In each run.
    pub seconds: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
struct Saved<Builds> {
    format_version: u32,
    builds: Builds,
}

impl Measurement {
    pub fn new(label: String) -> Measurement {
        Measurement { label, ..Measurement::default() }
    }

    pub fn add(&mut self, sample: Result<Sample, String>) {
        let Sample { cost, timings } = match sample {
            Ok(sample) => sample,
            Err(reason) => {
                *self = Measurement { failure: Some(reason), ..Measurement::new(self.label.clone()) };
                return;
            }
        };
        self.runs.push(cost);
        let Some(timings) = timings else { return };
        (self.steps, self.counters) = (Some(timings.steps), timings.counters);
        (self.lines, self.dialects) = (Some(timings.lines), timings.dialects);
        for ModuleTimings { file, seconds, steps, declarations } in timings.modules {
            for DeclarationTimings { name, seconds, steps } in declarations {
                self.declarations
                    .entry(name)
                    .or_default()
                    .entry(file.clone())
                    .or_default()
                    .add(seconds, steps);
            }
            self.modules.entry(file).or_default().add(seconds, steps);
        }
    }
}

impl Item {
    fn add(&mut self, seconds: f64, steps: u64) {
        self.seconds.push(seconds);
        self.steps = steps;
    }
}

pub fn save(file: &Path, builds: &[Measurement]) -> Result<()> {
    let text = serde_json::to_vec(&Saved { format_version: FORMAT_VERSION, builds })?;
    fs::write(file, text).with_context(|| format!("cannot write {}", file.display()))
}

pub fn load_last(file: &Path) -> Result<Measurement> {
    let load = || {
        let saved: Saved<serde_json::Value> = serde_json::from_slice(&fs::read(file)?)?;
        ensure!(saved.format_version == FORMAT_VERSION, "it has format {}", saved.format_version);
        let builds: Vec<Measurement> = serde_json::from_value(saved.builds)?;
        let last = builds.into_iter().rfind(|build| build.steps.is_some() && !build.runs.is_empty());
        last.context("it holds no successful build by elab")
    };
    let last = load().with_context(|| format!("cannot use {} as a baseline", file.display()))?;
    Ok(Measurement { label: format!("baseline ({})", last.label), ..last })
}
