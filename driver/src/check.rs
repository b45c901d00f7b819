//! `elab check` and `elab axioms`: finished declarations, seen by the kernel alone.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use elab_core::{Diagnostic, Span};
use elab_kernel::{Limits, Mode, Name};
use elab_replay::{ExportError, Item, Library, Module, read_export};
use rayon::prelude::*;

use crate::build::{Build, Built};
use crate::cli::{BuildOptions, MessageFormat};
use crate::message::{JsonLine, Message};
use crate::position::Position;
use crate::scheduler::thread_pool;
use crate::settings::Settings;
use crate::terminal::{print, tell};

pub fn project(call: &BuildOptions) -> Result<bool> {
    let built = Build::run(call, true)?;
    if !built.succeeded {
        return Ok(false);
    }
    let labels: Vec<&str> = built.graph.modules.iter().map(|module| module.label.as_str()).collect();
    let began = Instant::now();
    let limits = built.project.options.kernel_limits();
    Ok(thread_pool(call.workers())?.install(|| replay(&library(&built), &labels, limits, call, began)))
}

pub fn export(file: &Path, is_hott: bool, call: &BuildOptions) -> Result<bool> {
    let (began, label) = (Instant::now(), file.display().to_string());
    let bytes = std::fs::read(file).with_context(|| format!("cannot read {label}"))?;
    let text = str::from_utf8(&bytes).map_err(|error| ExportError {
        line: bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count(),
        reason: "the line is not UTF-8".to_owned(),
    });
    let limits = Settings::default().options(&call.options)?.kernel_limits();
    let mode = if is_hott { Mode::Hott } else { Mode::Standard };
    match text.and_then(|text| read_export(text.trim_start_matches('\u{feff}'))) {
        Ok(items) => Ok(thread_pool(call.workers())?.install(|| {
            let library = Library::new(vec![Module { mode, imports: Vec::new(), items }]);
            replay(&library, &[&label], limits, call, began)
        })),
        Err(ExportError { line, reason }) => {
            report_error(call, &label, line, reason);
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
    match &thread_pool(call.workers())?.install(|| library(&built).axioms_of(Name::new(name)))[..] {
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

fn library(built: &Built) -> Library {
    let modules = built.graph.modules.par_iter().zip(&built.interfaces).map(|(module, interface)| Module {
        mode: module.file.mode(),
        imports: module.imports.clone(),
        items: interface.as_ref().map(|it| Item::of_constants(&it.constants())).unwrap_or_default(),
    });
    Library::new(modules.collect())
}

fn replay(library: &Library, labels: &[&str], limits: Limits, call: &BuildOptions, began: Instant) -> bool {
    let rejections = library.check(limits);
    for rejection in &rejections {
        let message = format!("the kernel rejects '{}': {}", rejection.name, rejection.reason);
        // Stored declarations have no positions.
        report_error(call, labels[rejection.module], 1, message);
    }
    let axioms = library.axioms_in_use();
    let is_denied = call.deny_sorry && axioms.contains("sorry");
    if rejections.is_empty() {
        let (count, seconds) = (library.item_count(), began.elapsed().as_secs_f64());
        tell(format!(
            "The kernel accepted {count} declarations in {seconds:.2} s. Axioms used: {}.",
            axioms.len()
        ));
        list(call, &axioms);
    }
    if is_denied {
        tell("error: 'sorry' is used, and --deny-sorry is given");
    }
    let success = rejections.is_empty() && !is_denied;
    if call.message_format == MessageFormat::Json {
        print(JsonLine::Checked { success });
    }
    success
}

fn list(call: &BuildOptions, axioms: &BTreeSet<String>) {
    for name in axioms {
        match call.message_format {
            MessageFormat::Json => print(JsonLine::Axiom { name }),
            _ => print(name),
        }
    }
}

fn report_error(call: &BuildOptions, file: &str, line: usize, message: String) {
    let error = Diagnostic::error(Span::default(), message);
    let message = Message::new(file, Position { line, ..Position::START }, &error);
    match call.message_format {
        MessageFormat::Json => print(JsonLine::Diagnostic(message)),
        _ => tell(message),
    }
}
