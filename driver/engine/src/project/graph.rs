//! The import graph of the targets.

use std::sync::Arc;

use anyhow::{Context, Result};
use elab_commands::{Import, read_header};
use elab_core::{Diagnostic, Span, limits, offer_alike};
use elab_kernel::name;
use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::file::SourceFile;
use super::roots::Project;

/// A module's place in its [`ImportGraph`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct ModuleId(usize);

/// One value for each module of a graph.
pub type PerModule<T> = TiVec<ModuleId, T>;

impl From<usize> for ModuleId {
    fn from(place: usize) -> ModuleId {
        ModuleId(place)
    }
}

impl From<ModuleId> for usize {
    fn from(id: ModuleId) -> usize {
        id.0
    }
}

/// The modules, each after those that it imports.
pub struct ImportGraph {
    pub modules: PerModule<Module>,
}

/// A source file as it was read for one build.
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
    pub fn load(project: &Project) -> Result<ImportGraph> {
        let mut loader = Loader { project, graph: DiGraph::new(), nodes: FxHashMap::default() };
        for file in project.targets()? {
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
        let ids: FxHashMap<ModuleId, ModuleId> =
            order.iter().enumerate().map(|(id, &node)| (provisional_id(node), ModuleId(id))).collect();
        let nodes = graph.into_nodes_edges().0.into_iter().enumerate();
        let mut modules: Vec<_> = nodes.map(|(node, it)| (ids[&ModuleId(node)], it.weight)).collect();
        modules.sort_by_key(|&(id, _)| id);
        let renumber = |(_, module): (ModuleId, Module)| Module {
            imports: module.imports.iter().map(|node| ids[node]).collect(),
            ..module
        };
        Ok(ImportGraph { modules: modules.into_iter().map(renumber).collect() })
    }

    /// Every module, each after those that it imports.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = ModuleId> + use<> {
        (0..self.modules.len()).map(ModuleId)
    }

    /// For each module, the bytes of source on the longest chain of importers that starts with it.
    pub fn chain_lengths(&self) -> PerModule<u64> {
        let mut lengths: PerModule<u64> = self.ids().map(|_| 0).collect();
        for (id, module) in self.modules.iter_enumerated().rev() {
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
        let most_megabytes = self.project.options.number(limits::FILE_MEGABYTES);
        let (text, fault) = file
            .read(&self.project.sources, most_megabytes)
            .with_context(|| format!("cannot read {label}"))?;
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
                        self.graph[importer].imports.push(provisional_id(imported));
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

/// What stands in `imports` until the modules are put in order.
fn provisional_id(node: NodeIndex) -> ModuleId {
    ModuleId(node.index())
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
        graph[module].imports.retain(|&import| !component.contains(&NodeIndex::new(import.0)));
    }
}
