//! `trace.json`, in the trace event format that Perfetto and Chrome read.

use std::io::Write;

use elab_core::profile::Activity;
use serde::Serialize;

use super::report::{Report, Slice};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Trace<'r> {
    trace_events: Vec<Event<'r>>,
    display_time_unit: &'static str,
}

/// A "complete" event. Its times are in microseconds.
#[derive(Serialize)]
struct Event<'r> {
    name: &'r str,
    cat: &'static str,
    ph: &'static str,
    pid: u32,
    tid: u32,
    ts: u64,
    dur: u64,
    args: Details<'r>,
}

#[derive(Serialize)]
struct Details<'r> {
    file: Option<&'r str>,
    critical: bool,
}

pub fn write(file: impl Write, report: &Report<'_>) -> serde_json::Result<()> {
    let event = |Slice { record, module, declaration, is_critical }: &Slice| {
        let module = module.map(|index| &report.modules[index]);
        let file = module.map(|module| module.file);
        let declared =
            module.zip(*declaration).map(|(module, index)| module.declarations[index].name.as_str());
        let (cat, name) = match record.activity {
            Activity::Module => ("module", file),
            Activity::Declaration(..) => ("declaration", declared),
            Activity::Storing => ("storing", None),
            Activity::Waiting => ("waiting", None),
        };
        // Both ends are rounded, and not the length, so that events still nest.
        let (ts, end) = (record.began.as_micros() as u64, record.ended.as_micros() as u64);
        let (name, args) = (name.unwrap_or(cat), Details { file, critical: *is_critical });
        Event { name, cat, ph: "X", pid: 1, tid: record.thread + 1, ts, dur: end - ts, args }
    };
    let trace = Trace { trace_events: report.slices.iter().map(event).collect(), display_time_unit: "ms" };
    serde_json::to_writer(file, &trace)
}
