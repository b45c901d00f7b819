//! The import graph of the targets.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::{self, ScopedJoinHandle};

use anyhow::{Context, Result};
use elab_commands::{Import, Interface, ModuleInput, read_header};
use elab_core::{Diagnostic, Span, limits};
use elab_kernel::{Cancellation, TermBounds};
use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use typed_index_collections::TiVec;

use super::file::SourceFile;
use super::hints;
use super::position::Position;
use super::roots::Project;
use super::settings::Advice;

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
#[derive(Default)]
pub struct ImportGraph {
    pub modules: PerModule<Module>,
    /// On files that are left out, or that imports pass over.
    pub advice: Vec<Advice>,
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

impl Module {
    /// What it is elaborated from, with no memory, and nothing to cancel it.
    pub(crate) fn input(&self, project: &Project, imports: Vec<Arc<Interface>>) -> ModuleInput {
        ModuleInput {
            path: self.file.stem().to_owned(),
            text: self.text.clone(),
            mode: self.file.mode(),
            options: project.options_for(&self.file),
            term_bounds: TermBounds::default(),
            imports,
            memory: None,
            cancellation: Cancellation::default(),
        }
    }
}

impl ImportGraph {
    pub fn load(project: &Project) -> Result<ImportGraph> {
        let (targets, advice) = project.targets()?;
        let mode = targets.first().map(SourceFile::mode);
        // Finding the dialect may read a whole root, and the keys will need it next.
        thread::scope(|threads| {
            let dating =
                thread::Builder::new().spawn_scoped(threads, || mode.map(|mode| project.dating(mode)));
            let graph = ImportGraph::of(project, targets, advice);
            dating.map(ScopedJoinHandle::join).ok();
            graph
        })
    }

    fn of(project: &Project, mut targets: Vec<SourceFile>, mut advice: Vec<Advice>) -> Result<ImportGraph> {
        let (graph, nodes, by_location, folders, hidden, reached, has_pointed_to_lean2) = Default::default();
        let mut loader =
            Loader { project, graph, nodes, by_location, folders, hidden, reached, has_pointed_to_lean2 };
        // A file that is reached in several ways is known by the first, which should be its own name.
        targets.sort_by_cached_key(|file| {
            file.location().and_then(|it| project.sources.link_target(&it)).is_some()
        });
        for file in targets {
            loader.node(file)?;
        }
        let mut next = 0;
        while next < loader.graph.node_count() {
            loader.add_imports(NodeIndex::new(next))?;
            next += 1;
        }
        advice.extend(loader.advice());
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
        Ok(ImportGraph { modules: modules.into_iter().map(renumber).collect(), advice })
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
    /// By the location without links, so that one file is one module.
    by_location: FxHashMap<PathBuf, NodeIndex>,
    /// The canonical spelling of each folder that has been met.
    folders: FxHashMap<PathBuf, PathBuf>,
    /// The project's files that an import has passed over, each with the first such import.
    hidden: Vec<(SourceFile, NodeIndex, Import, NodeIndex)>,
    /// The modules that something imports.
    reached: FxHashSet<NodeIndex>,
    has_pointed_to_lean2: bool,
}

impl Loader<'_> {
    fn node(&mut self, file: SourceFile) -> Result<NodeIndex> {
        if let Some(&node) = self.nodes.get(&file) {
            return Ok(node);
        }
        let location = file.location().map(|location| self.without_links(&location));
        let same = location.as_ref().and_then(|location| self.by_location.get(location));
        if let Some(&node) = same.filter(|&&node| self.graph[node].file.mode() == file.mode()) {
            return Ok(*self.nodes.entry(file).or_insert(node));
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
        let node = self.graph.add_node(module);
        self.by_location.extend(location.map(|location| (location, node)));
        Ok(*self.nodes.entry(file).or_insert(node))
    }

    fn without_links(&mut self, location: &Path) -> PathBuf {
        let sources = &self.project.sources;
        sources.link_target(location).unwrap_or_else(|| {
            let folder = location.parent().unwrap_or(location);
            let canonical = || sources.canonical(folder).unwrap_or_else(|_| folder.to_owned());
            self.folders
                .entry(folder.to_owned())
                .or_insert_with(canonical)
                .join(location.file_name().unwrap_or_default())
        })
    }

    fn add_imports(&mut self, importer: NodeIndex) -> Result<()> {
        let header = read_header(&self.graph[importer].text);
        let init = (!header.is_prelude).then(Import::prelude);
        for import in init.iter().chain(&header.imports) {
            match self.project.resolve(&self.graph[importer].file, import) {
                Some(file) => {
                    let own = hints::passed_over(self.project, &self.graph[importer].file, import, &file);
                    let imported = self.node(file)?;
                    let own = own.filter(|own| self.hidden.iter().all(|(known, ..)| known != own));
                    self.hidden.extend(own.map(|own| (own, importer, import.clone(), imported)));
                    self.reached.insert(imported);
                    if !self.graph.contains_edge(importer, imported) {
                        self.graph.add_edge(importer, imported, import.span);
                        self.graph[importer].imports.push(provisional_id(imported));
                    }
                }
                None => {
                    let file = &self.graph[importer].file;
                    let way = hints::way_to_lean2(self.project, file, import)
                        .filter(|_| !self.has_pointed_to_lean2);
                    self.has_pointed_to_lean2 |= way.is_some();
                    let message = hints::missing_import(self.project, file, import) + way.unwrap_or_default();
                    self.graph[importer].faults.push(Diagnostic::error(import.span, message));
                }
            }
        }
        self.graph[importer].written_imports = header.imports;
        Ok(())
    }

    fn advice(&self) -> Vec<Advice> {
        let unreachable: BTreeMap<String, String> =
            self.graph.node_weights().filter_map(|it| hints::out_of_reach(self.project, &it.file)).collect();
        let mut advice: Vec<Advice> = unreachable
            .into_iter()
            .map(|(file, message)| Advice { file, position: Position::START, message })
            .collect();
        for (own, importer, import, found) in &self.hidden {
            // A project that extends the other module, or imports its own as `.name`, knows of both.
            let is_meant =
                |&own: &NodeIndex| self.reached.contains(&own) || self.graph.contains_edge(own, *found);
            if !self.nodes.get(own).is_some_and(is_meant) {
                let (importer, found) = (&self.graph[*importer], &self.graph[*found].label);
                let message = format!(
                    "'{}' is taken from {found}, and the project's own {} is passed over; a relative import reaches that",
                    import.name, own.path
                );
                let position = Position::START.moved_to(&importer.text, import.span);
                advice.push(Advice { file: importer.label.clone(), position, message });
            }
        }
        advice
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
