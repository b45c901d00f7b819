//! The import graph of the targets.

use std::sync::Arc;

use anyhow::{Context, Result};
use elab_commands::{Import, read_header};
use elab_core::{Diagnostic, Span, limits, offer_alike};
use elab_kernel::name;
use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::project::Project;
use crate::source::SourceFile;

pub type ModuleId = usize;

/// The modules, each after those that it imports.
pub struct ImportGraph {
    pub modules: Vec<Module>,
}

pub struct Module {
    pub file: SourceFile,
    /// The file as messages name it.
    pub label: String,
    pub text: Arc<str>,
    /// As written, without the implicit `init`.
    pub written_imports: Vec<Import>,
    /// Each once, in the order of its first mention.
    pub imports: Vec<ModuleId>,
    /// What keeps the module from being elaborated at all.
    pub faults: Vec<Diagnostic>,
}

impl ImportGraph {
    pub fn load(project: &Project, targets: &[String]) -> Result<ImportGraph> {
        let mut loader = Loader { project, graph: DiGraph::new(), nodes: FxHashMap::default() };
        for file in project.targets(targets)? {
            loader.node(file)?;
        }
        let mut next = 0;
        while next < loader.graph.node_count() {
            loader.add_imports(NodeIndex::new(next))?;
            next += 1;
        }
        let mut graph = loader.graph;
        let components = tarjan_scc(&graph);
        components.iter().for_each(|component| break_cycles(&mut graph, component));
        let order = components.concat();
        let ids: FxHashMap<usize, ModuleId> =
            order.iter().enumerate().map(|(id, node)| (node.index(), id)).collect();
        let mut modules: Vec<_> =
            graph.into_nodes_edges().0.into_iter().map(|node| node.weight).enumerate().collect();
        modules.sort_by_key(|(node, _)| ids[node]);
        let renumber = |(_, module): (usize, Module)| Module {
            imports: module.imports.iter().map(|node| ids[node]).collect(),
            ..module
        };
        Ok(ImportGraph { modules: modules.into_iter().map(renumber).collect() })
    }

    /// For each module, the bytes of source on the longest chain of importers that starts with it.
    pub fn chain_lengths(&self) -> Vec<u64> {
        let mut lengths = vec![0; self.modules.len()];
        for (id, module) in self.modules.iter().enumerate().rev() {
            lengths[id] += module.text.len() as u64;
            for &import in &module.imports {
                lengths[import] = lengths[import].max(lengths[id]);
            }
        }
        lengths
    }
}

/// An edge leads from the importer to the import, and holds the place where that is written.
struct Loader<'p> {
    project: &'p Project,
    graph: DiGraph<Module, Span>,
    nodes: FxHashMap<SourceFile, NodeIndex>,
}

impl Loader<'_> {
    fn node(&mut self, file: SourceFile) -> Result<NodeIndex> {
        if let Some(&node) = self.nodes.get(&file) {
            return Ok(node);
        }
        let label = self.project.display(&file);
        let most_megabytes = self.project.options.limit(limits::FILE_MEGABYTES);
        let (text, fault) = file.read(most_megabytes).with_context(|| format!("cannot read {label}"))?;
        let module = Module {
            file: file.clone(),
            label,
            text,
            written_imports: Vec::new(),
            imports: Vec::new(),
            faults: fault.into_iter().collect(),
        };
        Ok(*self.nodes.entry(file).or_insert(self.graph.add_node(module)))
    }

    fn add_imports(&mut self, importer: NodeIndex) -> Result<()> {
        let header = read_header(&self.graph[importer].text);
        let init =
            (!header.is_prelude).then(|| Import { up: None, name: name!("init"), span: Span::default() });
        for import in init.iter().chain(&header.imports) {
            match self.project.resolve(&self.graph[importer].file, import) {
                Some(file) => {
                    let imported = self.node(file)?;
                    if !self.graph.contains_edge(importer, imported) {
                        self.graph.add_edge(importer, imported, import.span);
                        self.graph[importer].imports.push(imported.index());
                    }
                }
                None => {
                    let known = self.project.module_names(&self.graph[importer].file, import);
                    let message = format!(
                        "cannot find the module '{}'{}",
                        import.name,
                        offer_alike(import.name, known)
                    );
                    self.graph[importer].faults.push(Diagnostic::error(import.span, message));
                }
            }
        }
        self.graph[importer].written_imports = header.imports;
        Ok(())
    }
}

/// Gives each module of a cycle an error that shows the whole cycle, and drops the imports within it.
fn break_cycles(graph: &mut DiGraph<Module, Span>, component: &[NodeIndex]) {
    for &module in component {
        let Some(next) = graph.neighbors(module).filter(|next| component.contains(next)).last() else {
            continue;
        };
        let way_back = astar(&*graph, next, |node| node == module, |_| 1, |_| 0)
            .map(|(_, path)| path)
            .unwrap_or_default();
        let cycle: Vec<&str> =
            std::iter::once(module).chain(way_back).map(|node| graph[node].label.as_str()).collect();
        let span = graph.find_edge(module, next).map(|edge| graph[edge]).unwrap_or_default();
        let fault = Diagnostic::error(span, format!("the imports form a cycle: {}", cycle.join(" → ")));
        graph[module].faults.push(fault);
        graph[module].imports.retain(|&import| !component.contains(&NodeIndex::new(import)));
    }
}
