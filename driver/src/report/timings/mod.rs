//! `--timings`: where a build's time went, and the chain of tasks that had to follow one another.

mod lanes;
mod page;
mod report;
mod trace;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use elab_core::profile;
use elab_engine::{Built, Project};

use self::report::{Report, TimedModule};
use super::dialect;

const SLOWEST_SHOWN: usize = 10;
const BUFFER_BYTES: usize = 1 << 17;

/// Writes the files, and gives the summary for the terminal.
pub fn write(
    folder: &Path,
    project: &Project,
    built: &Built,
    workers: usize,
    only_json: bool,
) -> Result<String> {
    let modules = built.graph.modules.iter().zip(&built.modules);
    let modules =
        modules.map(|(it, own)| TimedModule { file: &it.label, text: &it.text, timings: &own.timings });
    let mut report = Report::new(built.wall, &modules.collect::<Vec<_>>(), profile::take_records());
    report.dialects = dialect::first_days(project, built);
    save(folder, "timings.json", |file| Ok(serde_json::to_writer(file, &report)?))?;
    if only_json {
        return Ok(String::new());
    }
    save(folder, "trace.json", |file| Ok(trace::write(file, &report)?))?;
    save(folder, "timings.html", |file| file.write_all(page::render(&report, workers)?.as_bytes()))?;
    Ok(format!("{}Timings are in {}\n", slowest(&report), folder.join("timings.html").display()))
}

fn save(folder: &Path, name: &str, fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<()> {
    let path = folder.join(name);
    let written = fs::create_dir_all(folder).and_then(|()| {
        let mut file = BufWriter::with_capacity(BUFFER_BYTES, File::create(&path)?);
        fill(&mut file).and_then(|()| file.flush())
    });
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn slowest(report: &Report<'_>) -> String {
    let mut all: Vec<_> = report.declarations().collect();
    all.sort_by(|(_, a), (_, b)| b.cost.seconds.total_cmp(&a.cost.seconds));
    let lines = all.iter().take(SLOWEST_SHOWN).map(|(module, it)| {
        let (milliseconds, file) = (it.cost.seconds * 1e3, report.modules[*module].file);
        format!("{milliseconds:>9.1} ms  {:<13}  {}  {file}:{}\n", it.cost.main_phase(), it.name, it.line)
    });
    let title = (!all.is_empty()).then(|| "Slowest declarations, with their longest phase:\n".to_owned());
    title.into_iter().chain(lines).collect()
}
