//! `elab graph`: the import graph as text.

use anyhow::Result;
use elab_engine::{ImportGraph, Module, Position};
use serde_json::{Value, json};

use crate::cli::GraphFormat;
use crate::cli::build::BuildOptions;
use crate::report::message::Message;
use crate::report::terminal::{tell, write_result};

/// Fails if an import is missing or on a cycle. The rest of the graph is printed even then.
pub fn print(call: &BuildOptions, format: GraphFormat) -> Result<bool> {
    let graph = ImportGraph::load(&call.project()?)?;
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
