//! Helpers: the definitions that a job adds unasked, for `abstract … end` and for compositions.
//!
//! Only the job can tell how many there are, but their names have a known form. So the next command is read at once,
//! and only a search for such a name waits.

use elab_kernel::Name;
use rustc_hash::FxBuildHasher;

use crate::{Deferred, Output, Slot};

const COMPOSITION_PREFIX: &str = "_trans_";

/// The helpers of one job. Each is named like one of `bases`, with a number or, for a composition, also without.
#[derive(Clone)]
pub struct Helpers {
    bases: Vec<Name>,
    slots: Deferred<Vec<(Name, Slot)>>,
}

/// The helpers of many jobs, by the prefix and the last part of each base. It is persistent.
#[derive(Clone, Default)]
pub struct HelperIndex(
    imbl::GenericHashMap<Base, Vec<Helpers>, FxBuildHasher, imbl::shared_ptr::DefaultSharedPtr>,
);

type Base = (Name, &'static str);

impl Helpers {
    /// All that `job` declares beside `owner`.
    pub fn new(job: &Deferred<Output>, owner: Name, bases: Vec<Name>) -> Helpers {
        let slots = job.then(move |output| output.slots().filter(|(name, _)| *name != owner).collect());
        Helpers { bases, slots }
    }

    /// In order. It waits for the job.
    pub fn slots(&self) -> &[(Name, Slot)] {
        self.slots.get()
    }
}

impl HelperIndex {
    pub fn add(&mut self, helpers: &Helpers) {
        for base in &helpers.bases {
            self.0.entry((base.prefix(), base.last_text())).or_default().push(helpers.clone());
        }
    }

    /// The helper `namespace.id`. It waits only for the jobs that may declare that name.
    #[inline]
    pub fn find(&self, namespace: Name, id: Name) -> Option<&(Name, Slot)> {
        let unnumbered = id
            .last_text()
            .strip_suffix(|last: char| last.is_ascii_digit())
            .and_then(|rest| rest.trim_end_matches(|last: char| last.is_ascii_digit()).strip_suffix('_'));
        let bases = [is_composition(id).then(|| id.last_text()), unnumbered];
        let candidates = bases.into_iter().flatten().filter(|_| !self.0.is_empty());
        let jobs = candidates.filter_map(|base| self.0.get(&(namespace.join(id.prefix()), base))).flatten();
        jobs.flat_map(Helpers::slots).find(|(name, _)| name.last() == id.last())
    }

    /// Those within `namespace`, in no particular order. It waits for their jobs.
    pub fn names(&self, namespace: Name) -> impl Iterator<Item = Name> {
        let within = self.0.iter().filter(move |((prefix, _), _)| prefix.starts_with(namespace));
        let jobs = within.flat_map(|(base, jobs)| jobs.iter().filter(|it| it.bases[0].last_text() == base.1));
        jobs.flat_map(Helpers::slots).map(|&(name, _)| name)
    }
}

/// The base of the names of the compositions with `edge` at their end, and that of those with it at their start.
pub fn composition_bases(edge: Name) -> [Name; 2] {
    ["to", "of"].map(|kind| edge.prefix().child(&format!("{COMPOSITION_PREFIX}{kind}_{}", edge.last_text())))
}

#[inline]
pub(super) fn is_composition(name: Name) -> bool {
    name.last_text().starts_with(COMPOSITION_PREFIX)
}
