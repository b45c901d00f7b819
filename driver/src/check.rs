//! `elab check` and `elab axioms`: finished declarations, seen by the kernel alone.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use elab_kernel::{Mode, Name};
use elab_replay::{ExportError, Library, Module, read_export};
use rayon::prelude::*;
use serde_json::json;

use crate::build::{Build, Built};
use crate::cli::{BuildOptions, MessageFormat};
use crate::scheduler::STACK_BYTES;

pub fn project(call: &BuildOptions) -> Result<bool> {
    let built = Build::run(call, true)?;
    if !built.succeeded {
        return Ok(false);
    }
    let labels: Vec<&str> = built.graph.modules.iter().map(|module| module.label.as_str()).collect();
    let began = Instant::now();
    on_workers(call, || replay(&library(&built), &labels, call, began))
}

pub fn export(file: &Path, is_hott: bool, call: &BuildOptions) -> Result<bool> {
    let (began, label) = (Instant::now(), file.display().to_string());
    let bytes = std::fs::read(file).with_context(|| format!("cannot read {label}"))?;
    let text = str::from_utf8(&bytes).map_err(|error| ExportError {
        line: bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count(),
        reason: "the line is not UTF-8".to_owned(),
    });
    let mode = if is_hott { Mode::Hott } else { Mode::Standard };
    match text.and_then(|text| read_export(text.trim_start_matches('\u{feff}'))) {
        Ok(items) => on_workers(call, || {
            replay(&Library::new(vec![Module { mode, imports: Vec::new(), items }]), &[&label], call, began)
        }),
        Err(ExportError { line, reason }) => {
            report_error(call, &label, Some(line), &reason);
            Ok(false)
        }
    }
}

pub fn axioms(name: &str, call: &BuildOptions) -> Result<bool> {
    let built = Build::run(call, true)?;
    if !built.succeeded {
        return Ok(false);
    }
    let label = |module: usize| built.graph.modules[module].label.as_str();
    match &on_workers(call, || library(&built).axioms_of(Name::new(name)))?[..] {
        [] => bail!("no module of the build declares '{name}'; give the name with its namespaces"),
        [(_, axioms)] => list(call, axioms),
        [(first, _), (second, _), ..] => {
            bail!(
                "both {} and {} declare '{name}'; name one of them as the target",
                label(*first),
                label(*second)
            )
        }
    }
    Ok(true)
}

fn on_workers<R: Send>(call: &BuildOptions, work: impl FnOnce() -> R + Send) -> Result<R> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(call.jobs.map_or(0, usize::from));
    Ok(pool.stack_size(STACK_BYTES).build().context("cannot start the worker threads")?.install(work))
}

fn library(built: &Built) -> Library {
    let modules = built.graph.modules.par_iter().zip(&built.interfaces).map(|(module, interface)| Module {
        mode: module.file.mode(),
        imports: module.imports.clone(),
        items: interface.as_deref().map(crate::export::items).unwrap_or_default(),
    });
    Library::new(modules.collect())
}

fn replay(library: &Library, labels: &[&str], call: &BuildOptions, began: Instant) -> bool {
    let rejections = library.check();
    for rejection in &rejections {
        let message = format!("the kernel rejects '{}': {}", rejection.name, rejection.reason);
        report_error(call, labels[rejection.module], None, &message);
    }
    let axioms = library.axioms_in_use();
    let is_denied = call.deny_sorry && axioms.contains("sorry");
    if rejections.is_empty() {
        let (count, seconds) = (library.item_count(), began.elapsed().as_secs_f64());
        eprintln!(
            "The kernel accepted {count} declarations in {seconds:.2} s. Axioms used: {}.",
            axioms.len()
        );
        list(call, &axioms);
    }
    if is_denied {
        eprintln!("error: 'sorry' is used, and --deny-sorry is given");
    }
    let success = rejections.is_empty() && !is_denied;
    if call.message_format == MessageFormat::Json {
        print_line(json!({"reason": "checked", "success": success}));
    }
    success
}

fn list(call: &BuildOptions, axioms: &BTreeSet<String>) {
    for name in axioms {
        match call.message_format {
            MessageFormat::Json => print_line(json!({"reason": "axiom", "name": name})),
            _ => print_line(name),
        }
    }
}

/// Stored declarations have no positions, so a rejection is reported at the start of its file.
fn report_error(call: &BuildOptions, file: &str, line: Option<usize>, message: &str) {
    let line = line.unwrap_or(1);
    match call.message_format {
        MessageFormat::Json => print_line(
            json!({"reason": "diagnostic", "file": file, "line": line, "column": 0, "severity": "error", "message": message}),
        ),
        _ => eprintln!("{file}:{line}:0: error: {message}"),
    }
}

/// A reader that has gone away is no error.
fn print_line(line: impl std::fmt::Display) {
    writeln!(std::io::stdout(), "{line}").ok();
}
