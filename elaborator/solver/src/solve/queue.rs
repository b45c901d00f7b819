//! The priority queue `Q`, and the map `U` from metavariables to the constraints that wait for them.

use elab_kernel::MetaId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Constraint;

/// The order in which constraints are taken. Patterns are never queued.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(crate) enum Priority {
    /// The paper's ready, regular and delta constraints.
    Immediate,
    /// Its quasi-pattern and flex-rigid constraints, and those on levels.
    FlexRigid,
    /// Its recursor constraints, and stuck projections.
    Recursor,
    /// Coercions from a type that is still unknown.
    DelayedChoice,
    /// Its postponed constraints: instances whose type is not known in full.
    Postponed,
    /// The steps of `calc`.
    Epilogue,
    /// The body of a `have`. Taking one drops all case splits.
    Checkpoint,
    FlexFlex,
    /// Equations to compile, innermost first.
    Last,
}

const PRIORITIES: [Priority; 9] = {
    use Priority::*;
    [Immediate, FlexRigid, Recursor, DelayedChoice, Postponed, Epilogue, Checkpoint, FlexFlex, Last]
};

impl Priority {
    pub fn next(self) -> Priority {
        PRIORITIES[(self as usize + 1).min(Priority::Last as usize)]
    }
}

pub(super) type EntryId = u32;

#[derive(Default)]
pub(super) struct Queue<'a> {
    /// Entries are never removed, only marked as taken, so that the two maps need no undoing.
    entries: Vec<Entry<'a>>,
    lines: [Line; PRIORITIES.len()],
    taken: Vec<EntryId>,
    waiting: FxHashMap<MetaId, SmallVec<[EntryId; 4]>>,
    owners: FxHashMap<MetaId, SmallVec<[EntryId; 4]>>,
}

struct Entry<'a> {
    constraint: Constraint<'a>,
    priority: Priority,
    is_queued: bool,
    /// The choice that this entry waits behind, or the entry itself.
    behind: EntryId,
}

#[derive(Default)]
struct Line {
    entries: Vec<EntryId>,
    /// All entries before this one are taken.
    front: usize,
}

pub(super) struct Snapshot {
    lines: [(u32, u32); PRIORITIES.len()],
    taken: usize,
}

impl<'a> Queue<'a> {
    pub fn push(&mut self, constraint: Constraint<'a>, priority: Priority) -> EntryId {
        let id = self.entries.len() as EntryId;
        self.entries.push(Entry { constraint, priority, is_queued: true, behind: id });
        self.lines[priority as usize].entries.push(id);
        id
    }

    /// Queues a constraint to come after the choice `owner`, and all that has the same priority.
    pub fn push_behind(&mut self, constraint: Constraint<'a>, owner: EntryId) {
        let priority = self.entries[owner as usize].priority;
        let id = self.push(constraint, priority.next());
        if priority == Priority::Last {
            self.entries[id as usize].behind = owner;
        }
    }

    pub fn pop(&mut self) -> Option<(Constraint<'a>, Priority)> {
        let entries = &self.entries;
        let [in_order @ .., last] = &mut self.lines;
        let is_queued = |id: &&EntryId| entries[**id as usize].is_queued;
        let first = in_order.iter_mut().find_map(|line| {
            line.front += line.entries[line.front..].iter().take_while(|id| !is_queued(id)).count();
            line.entries.get(line.front)
        });
        let newest =
            || last.entries.iter().filter(is_queued).rev().max_by_key(|&&id| entries[id as usize].behind);
        let id = *first.or_else(newest)?;
        Some((self.take(id)?, self.entries[id as usize].priority))
    }

    /// Takes an entry out of the queue, if it is still there.
    pub fn take(&mut self, id: EntryId) -> Option<Constraint<'a>> {
        let entry = &mut self.entries[id as usize];
        std::mem::take(&mut entry.is_queued).then(|| {
            self.taken.push(id);
            entry.constraint.clone()
        })
    }

    pub fn wait_for(&mut self, meta: MetaId, id: EntryId) {
        let waiting = self.waiting.entry(meta).or_default();
        if waiting.last() != Some(&id) {
            waiting.push(id);
        }
    }

    /// The queued entries that wait for `meta`, in the queue's order.
    pub fn waiting_for(&self, meta: MetaId) -> SmallVec<[EntryId; 4]> {
        let all = self.waiting.get(&meta).into_iter().flatten().copied();
        let mut waiting: SmallVec<[EntryId; 4]> =
            all.filter(|&id| self.entries[id as usize].is_queued).collect();
        waiting.sort_by_key(|&id| self.entries[id as usize].priority);
        waiting
    }

    pub fn set_owner(&mut self, meta: MetaId, id: EntryId) {
        self.owners.entry(meta).or_default().push(id);
    }

    /// The queued choice that has the first right to assign `meta`.
    pub fn owner(&self, meta: MetaId) -> Option<EntryId> {
        self.owners.get(&meta)?.iter().rev().copied().find(|&id| self.entries[id as usize].is_queued)
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            lines: self.lines.each_ref().map(|line| (line.front as u32, line.entries.len() as u32)),
            taken: self.taken.len(),
        }
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        for id in self.taken.drain(snapshot.taken..) {
            self.entries[id as usize].is_queued = true;
        }
        for (line, &(front, length)) in self.lines.iter_mut().zip(&snapshot.lines) {
            line.front = front as usize;
            for id in line.entries.drain(length as usize..) {
                self.entries[id as usize].is_queued = false;
            }
        }
    }
}
