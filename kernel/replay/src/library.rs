//! Modules of unchecked items: which item a name means where, and what each item rests on.

use std::collections::BTreeSet;

use elab_kernel::{Mode, Name};
use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Item;

pub struct Module {
    pub mode: Mode,
    /// Positions of earlier modules.
    pub imports: Vec<usize>,
    pub items: Vec<Item>,
}

pub struct Library {
    /// The items of all modules, in order.
    pub(crate) entries: Vec<Entry>,
    pub(crate) modes: Vec<Mode>,
    /// For each module, itself and all that it imports.
    pub(crate) visible: Vec<FixedBitSet>,
    /// Modules that are never imported together may declare the same name.
    pub(crate) declarers: FxHashMap<Name, Vec<usize>>,
}

pub(crate) struct Entry {
    pub module: usize,
    pub item: Item,
    /// The earlier entries that it mentions.
    pub needs: Vec<usize>,
}

impl Library {
    /// It works on the current rayon pool, whose threads need large stacks.
    pub fn new(modules: Vec<Module>) -> Library {
        let (entries, modes, visible, declarers) = Default::default();
        let mut library = Library { entries, modes, visible, declarers };
        for (module, Module { mode, imports, items }) in modules.into_iter().enumerate() {
            let mut visible = FixedBitSet::new();
            visible.grow_and_insert(module);
            for &import in imports.iter().filter(|&&import| library.modes.get(import) == Some(&mode)) {
                visible.union_with(&library.visible[import]);
            }
            library.visible.push(visible);
            library.modes.push(mode);
            for item in items {
                for name in item.declared_names() {
                    library.declarers.entry(name).or_default().push(library.entries.len());
                }
                library.entries.push(Entry { module, item, needs: Vec::new() });
            }
        }
        let needs_of = |(position, entry): (usize, &Entry)| -> Vec<usize> {
            entry
                .item
                .mentioned_constants()
                .into_iter()
                .filter_map(|name| library.resolve(position, name))
                .collect()
        };
        let needs: Vec<_> = library.entries.par_iter().enumerate().map(needs_of).collect();
        library.entries.iter_mut().zip(needs).for_each(|(entry, needs)| entry.needs = needs);
        library
    }

    pub fn item_count(&self) -> usize {
        self.entries.len()
    }

    /// The axioms that any definition, theorem or type rests on.
    pub fn axioms_in_use(&self) -> BTreeSet<String> {
        let users =
            (0..self.entries.len()).filter(|&user| !matches!(self.entries[user].item, Item::Axiom(_)));
        self.axioms_under(users.collect())
    }

    /// For each module that declares `name`, the axioms that the declaration rests on.
    pub fn axioms_of(&self, name: Name) -> Vec<(usize, BTreeSet<String>)> {
        let declarers = self.declarers.get(&name).into_iter().flatten();
        declarers
            .map(|&position| (self.entries[position].module, self.axioms_under(vec![position])))
            .collect()
    }

    /// The entry that declares `name` for the entry at `position`.
    pub(crate) fn resolve(&self, position: usize, name: Name) -> Option<usize> {
        self.declarers.get(&name)?.iter().copied().find(|&other| self.sees(position, other))
    }

    pub(crate) fn sees(&self, position: usize, other: usize) -> bool {
        other < position && self.visible[self.entries[position].module].contains(self.entries[other].module)
    }

    fn axioms_under(&self, mut pending: Vec<usize>) -> BTreeSet<String> {
        let (mut seen, mut axioms) = (FixedBitSet::with_capacity(self.entries.len()), BTreeSet::new());
        while let Some(position) = pending.pop() {
            if !seen.put(position) {
                let Entry { item, needs, .. } = &self.entries[position];
                axioms.extend(matches!(item, Item::Axiom(_)).then(|| item.name().to_string()));
                pending.extend(needs);
            }
        }
        axioms
    }
}
