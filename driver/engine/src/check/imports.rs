//! What each module of a build imports, as the kernel sees it. One index serves them all.

use elab_core::Slot;
use elab_kernel::{Constant, Environment, Mode, Name, Proof};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::built::Built;
use crate::project::graph::{ModuleId, PerModule};

pub struct Index<'b> {
    built: &'b Built,
    /// In the graph's order. Modules that are never imported together may declare the same name.
    declarers: FxHashMap<Name, Vec<(ModuleId, &'b Slot)>>,
    /// The modules that each one imports, directly or not.
    below: PerModule<FixedBitSet>,
}

/// The environment at the start of one module.
pub struct Imports<'i>(&'i Index<'i>, ModuleId);

impl<'b> Index<'b> {
    pub fn new(built: &'b Built) -> Index<'b> {
        let mut index = Index { built, declarers: FxHashMap::default(), below: PerModule::new() };
        for ((id, module), own) in built.graph.modules.iter_enumerated().zip(&built.modules) {
            let mut below = FixedBitSet::new();
            for &import in &module.imports {
                below.union_with(&index.below[import]);
                below.grow_and_insert(import.into());
            }
            index.below.push(below);
            for (name, slot) in own.interface.iter().flat_map(|interface| interface.declarations()) {
                index.declarers.entry(*name).or_default().push((id, slot));
            }
        }
        index
    }

    pub fn imports_of(&self, id: ModuleId) -> Imports<'_> {
        Imports(self, id)
    }
}

impl Imports<'_> {
    /// The last, since a built-in rule takes the place of its axiom.
    fn slot(&self, name: Name) -> Option<&Slot> {
        let (declarers, below) = (self.0.declarers.get(&name)?, &self.0.below[self.1]);
        declarers.iter().rfind(|&&(module, _)| below.contains(module.into())).map(|&(_, slot)| slot)
    }
}

impl Environment for Imports<'_> {
    fn mode(&self) -> Mode {
        self.0.built.graph.modules[self.1].file.mode()
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.slot(name)?.declared.get().ok().map(|declared| declared.constant)
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.slot(name)?.proof.as_ref()?.get().ok()
    }

    /// A global universe is an arbitrary fixed level, so using one assumes nothing.
    fn has_universe(&self, _: Name) -> bool {
        true
    }
}
