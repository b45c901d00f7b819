//! `timings.html`: the page, with its data in rows that are quick to write and to load.

use std::time::Duration;

use elab_core::profile::{Activity, COUNTER_NAMES, Counts, PHASE_NAMES};
use serde::Serialize;

use super::lanes::{Piece, pieces};
use super::report::{Cost, Report, Slice};
use crate::report::html;

type Microseconds = u64;
type Phases = [Microseconds; PHASE_NAMES.len()];

/// `page.js` describes the rows.
#[derive(Serialize)]
struct Data<'r> {
    wall: f64,
    work: f64,
    span: f64,
    phases: &'static [&'static str],
    counters: &'static [&'static str],
    modules: Vec<(&'r str, Phases)>,
    declarations: Vec<(&'r str, usize, usize, Phases, u64, &'r Counts)>,
    slices: Vec<SliceRow>,
}

#[derive(Serialize)]
struct SliceRow(usize, Microseconds, Microseconds, u8, Option<usize>, Option<usize>, u8);

pub fn render(report: &Report<'_>, workers: usize) -> serde_json::Result<String> {
    let microseconds = |time: Duration| time.as_micros() as Microseconds;
    let phases = |cost: &Cost| cost.phases.map(microseconds);
    let slice = |Piece { lane, time, slice }: Piece<'_>| {
        let Slice { record, module, declaration, is_critical } = slice;
        let kind = match record.activity {
            Activity::Module => 0,
            Activity::Declaration(..) => 1,
            Activity::Storing | Activity::Waiting => 2,
        };
        let (began, ended) = (microseconds(time.start), microseconds(time.end));
        SliceRow(lane, began, ended, kind, *module, *declaration, u8::from(*is_critical))
    };
    let declarations = report.declarations().map(|(module, it)| {
        (it.name.as_str(), module, it.line, phases(&it.cost), it.cost.steps, &it.cost.counters)
    });
    let data = serde_json::to_string(&Data {
        wall: report.wall_seconds,
        work: report.work_seconds,
        span: report.span_seconds,
        phases: &PHASE_NAMES,
        counters: &COUNTER_NAMES,
        modules: report.modules.iter().map(|module| (module.file, phases(&module.cost))).collect(),
        declarations: declarations.collect(),
        slices: pieces(&report.slices, workers).into_iter().map(slice).collect(),
    })?;
    // In JSON a `<` can only be in a string. Escaped, it cannot end the element.
    let data = data.replace('<', "\\u003c");
    let (body, script) = (include_str!("page.html"), include_str!("page.js"));
    let body =
        format!("{body}<script id=data type=application/json>{data}</script>\n<script>{script}</script>");
    Ok(html::page("Build timings", &body))
}
