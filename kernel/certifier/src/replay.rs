//! Makes a module's receipts afresh: each item is checked as soon as those that it mentions are accepted.
//!
//! Nothing here is trusted. If an item were shown the wrong declarations, the ledger would refuse its receipt.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use elab_kernel::{Constant, Environment, Limits, Mode, Name, Proof, Receipt, sorry};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{Accepted, Declaration, Fault, Item, Rejection, Stored};

/// The receipts for `items`, in order, or else what the kernel rejects. An item that mentions a rejected one
/// is not tried. It works on the current rayon pool, whose threads need large stacks.
pub fn replay(
    mode: Mode,
    imported: Option<&(dyn Environment + Sync)>,
    items: &[Item],
    ceiling: Limits,
) -> Result<Vec<Arc<Receipt>>, Vec<Rejection>> {
    let replay = Replay::new(mode, imported, items, ceiling);
    let is_ready = |&position: &usize| replay.missing[position].load(Ordering::Relaxed) == 0;
    let ready: Vec<usize> = (0..items.len()).filter(is_ready).collect();
    rayon::scope(|scope| ready.into_iter().for_each(|position| replay.spawn(scope, position)));
    let (mut receipts, mut rejections) = (Vec::new(), Vec::new());
    for (position, verdict) in replay.verdicts.into_iter().enumerate() {
        match verdict.into_inner() {
            Some(Ok(accepted)) => receipts.extend(accepted.receipts),
            Some(Err(reason)) => {
                let (name, fault) = (items[position].declaration.name(), Fault::IllTyped(reason));
                rejections.push(Rejection { position: Some(position), name, fault });
            }
            None => {}
        }
    }
    if rejections.is_empty() { Ok(receipts) } else { Err(rejections) }
}

struct Replay<'r> {
    mode: Mode,
    imported: Option<&'r (dyn Environment + Sync)>,
    items: &'r [Item],
    ceiling: Limits,
    /// The first item that declares each name.
    declarers: FxHashMap<Name, usize>,
    /// The items that may switch on a computation rule.
    rules: Vec<(Name, usize)>,
    dependents: Vec<Vec<usize>>,
    missing: Vec<AtomicUsize>,
    verdicts: Vec<OnceLock<Result<Accepted, String>>>,
}

/// What the item at `position` may use: the imports, and what the kernel made of earlier items.
struct View<'r> {
    replay: &'r Replay<'r>,
    position: usize,
}

impl<'r> Replay<'r> {
    fn new(
        mode: Mode,
        imported: Option<&'r (dyn Environment + Sync)>,
        items: &'r [Item],
        ceiling: Limits,
    ) -> Replay<'r> {
        let (mut declarers, mut rules) = (FxHashMap::default(), Vec::new());
        for (position, Item { declaration, .. }) in items.iter().enumerate() {
            declaration
                .declared_names()
                .into_iter()
                .for_each(|name| _ = declarers.entry(name).or_insert(position));
            rules.extend(matches!(declaration, Declaration::Rule(_)).then(|| (declaration.name(), position)));
        }
        // The kernel also looks up names that an item does not mention, and must find the same in every run.
        let needs_of = |(position, Item { declaration, .. }): (usize, &Item)| -> Vec<usize> {
            if let Declaration::Rule(_) = declaration {
                return (0..position).collect();
            }
            let own = declaration.declared_names().into_iter().chain([declaration.name()]);
            let named = declaration.mentioned_constants().into_iter().chain(own);
            let needs = named.filter_map(|name| declarers.get(&name)).chain(rules.iter().map(|(_, it)| it));
            needs.copied().filter(|&need| need < position).collect()
        };
        let needs: Vec<_> = items.par_iter().enumerate().map(needs_of).collect();
        let mut dependents = vec![Vec::new(); items.len()];
        for (position, needs) in needs.iter().enumerate() {
            needs.iter().for_each(|&need| dependents[need].push(position));
        }
        let missing = needs.iter().map(|needs| AtomicUsize::new(needs.len())).collect();
        let verdicts = items.iter().map(|_| OnceLock::new()).collect();
        Replay { mode, imported, items, ceiling, declarers, rules, dependents, missing, verdicts }
    }

    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, position: usize) {
        scope.spawn(move |scope| {
            let verdict = self.items[position].check(&View { replay: self, position }, self.ceiling);
            if self.verdicts[position].get_or_init(|| verdict).is_ok() {
                let is_ready =
                    |&&dependent: &&usize| self.missing[dependent].fetch_sub(1, Ordering::AcqRel) == 1;
                self.dependents[position].iter().filter(is_ready).for_each(|&next| self.spawn(scope, next));
            }
        });
    }
}

impl View<'_> {
    fn own(&self, name: Name) -> Option<Stored> {
        let View { replay, position } = *self;
        let rules = replay.rules.iter().filter(|&&(own, _)| own == name).map(|(_, rule)| rule);
        rules.chain(replay.declarers.get(&name)).filter(|&&maker| maker < position).find_map(|&maker| {
            let accepted = replay.verdicts[maker].get()?.as_ref().ok()?;
            accepted.constants.iter().copied().find(|(constant, _)| constant.name() == name)
        })
    }
}

impl Environment for View<'_> {
    fn mode(&self) -> Mode {
        self.replay.mode
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        let own = self.own(name).map(|(constant, _)| constant);
        own.or_else(|| self.replay.imported?.find(name)).or((name == sorry().name()).then(sorry))
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.own(name).map_or_else(|| self.replay.imported?.proof(name), |(_, proof)| proof)
    }

    fn has_universe(&self, _: Name) -> bool {
        true
    }
}
