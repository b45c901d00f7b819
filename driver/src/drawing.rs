//! `elab graph`: the import graph as text.

use anyhow::Result;
use clap::ValueEnum;
use serde_json::{Value, json};

use crate::cli::BuildOptions;
use crate::graph::{ImportGraph, Module};
use crate::message::Message;
use crate::position::Position;
use crate::project::Project;
use crate::terminal::{tell, write_result};

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Dot,
    Json,
}

/// Fails if an import is missing or on a cycle. The rest of the graph is printed even then.
pub fn print(call: &BuildOptions, format: GraphFormat) -> Result<bool> {
    let project = Project::open(call)?;
    let graph = ImportGraph::load(&project, &call.targets)?;
    write_result(match format {
        GraphFormat::Dot => dot(&graph),
        GraphFormat::Json => format!("{}\n", json(&graph)),
    })?;
    for module in &graph.modules {
        for fault in &module.faults {
            tell(Message::new(&module.label, Position::START.moved_to(&module.text, fault.span), fault));
        }
    }
    Ok(graph.modules.iter().all(|module| module.faults.is_empty()))
}

fn dot(graph: &ImportGraph) -> String {
    let quoted = |label: &str| format!("\"{}\"", label.replace('\\', "\\\\").replace('"', "\\\""));
    let mut text = String::from("digraph imports {\n");
    for module in &graph.modules {
        text += &format!("  {};\n", quoted(&module.label));
        for import in imports(graph, module) {
            text += &format!("  {} -> {};\n", quoted(&module.label), quoted(import));
        }
    }
    text + "}\n"
}

fn json(graph: &ImportGraph) -> Value {
    let entry = |module: &Module| json!({"file": module.label, "imports": imports(graph, module)});
    json!({"modules": graph.modules.iter().map(entry).collect::<Vec<_>>()})
}

fn imports<'g>(graph: &'g ImportGraph, module: &Module) -> Vec<&'g str> {
    let mut labels: Vec<&str> = module.imports.iter().map(|&id| graph.modules[id].label.as_str()).collect();
    labels.sort_unstable();

    labels
}
