//! The order in which roots are searched. It depends on whose module the importer is.

use std::path::{Path, PathBuf};

use elab_kernel::Mode;

use super::file::Root;
use super::sources::Sources;
use crate::dependencies::resolve::Dependency;

/// The places that imports of one mode are looked up in.
pub struct Places<'p> {
    pub own: &'p Path,
    /// From `--path` and `path`.
    pub named: &'p [Root],
    pub dependencies: &'p [Dependency],
    /// From `LEAN_PATH` or `HLEAN_PATH`.
    pub ambient: Vec<Root>,
    /// The folders of targets that have no project file.
    pub loose: &'p [PathBuf],
}

pub struct Search {
    /// For the project's modules, and for any that have no order of their own.
    pub roots: Vec<Root>,
    /// For the modules under each of these folders.
    orders: Vec<(PathBuf, Vec<Root>)>,
}

impl Search {
    pub fn new(sources: &Sources, places: Places<'_>, mode: Mode) -> Search {
        let has_init = |root: &Root| root.find(sources, "init", mode).is_some();
        let of_dependencies = places.dependencies.iter().map(|it| Root::at(&it.folder));
        let libraries: Vec<Root> =
            places.named.iter().cloned().chain(of_dependencies).chain(places.ambient).collect();
        let around = |own: Vec<Root>| {
            let (before, after) =
                if own.iter().any(has_init) { (&own, &libraries) } else { (&libraries, &own) };
            let mut roots = [&before[..], after].concat();
            roots.extend((!roots.iter().any(has_init)).then_some(Root::Shipped));
            roots
        };
        let roots = around(vec![Root::at(places.own)]);
        let mut orders = vec![(places.own.to_owned(), roots.clone())];
        // A loose file first sees what it would see alone, and then the folders of the other targets.
        for folder in places.loose.iter().filter(|_| places.loose.len() > 1) {
            let (above, beside) =
                places.loose.iter().partition::<Vec<_>, _>(|other| folder.starts_with(other));
            let mut order = around(above.into_iter().rev().map(|it| Root::at(it)).collect());
            order.extend(beside.into_iter().map(|it| Root::at(it)));
            orders.push((folder.clone(), order));
        }
        // A dependency sees what it would see as a project, so that no other root takes the place of its modules.
        let prelude = libraries.iter().find(|root| has_init(root));
        for dependency in places.dependencies {
            let (own, needs) = (Root::at(&dependency.folder), all_needs(dependency, places.dependencies));
            let comes_first =
                |root: &&Root| places.named.contains(root) || needs.contains(root) || prelude == Some(root);
            let first =
                libraries.iter().filter(|_| !has_init(&own)).filter(comes_first).filter(|it| **it != own);
            orders.push((dependency.folder.clone(), first.chain([&own]).chain(&roots).cloned().collect()));
        }
        Search { roots, orders }
    }

    pub fn roots_for(&self, importer: Option<&Path>) -> &[Root] {
        let holding =
            self.orders.iter().filter(|(folder, _)| importer.is_some_and(|it| it.starts_with(folder)));
        holding.max_by_key(|(folder, _)| folder.as_os_str().len()).map_or(&self.roots, |(_, order)| order)
    }
}

/// The roots that `dependency` names, directly or not.
fn all_needs(dependency: &Dependency, all: &[Dependency]) -> Vec<Root> {
    let (mut needs, mut pending): (Vec<Root>, Vec<&PathBuf>) =
        (Vec::new(), dependency.needs.iter().collect());
    while let Some(folder) = pending.pop() {
        if !needs.contains(&Root::at(folder)) {
            needs.push(Root::at(folder));
            pending.extend(all.iter().filter(|it| it.folder == *folder).flat_map(|it| &it.needs));
        }
    }
    needs
}
