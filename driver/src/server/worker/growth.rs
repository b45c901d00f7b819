//! When a worker has grown enough to be replaced.
//!
//! It goes by resident memory: the count of frozen bytes leaves out what frozen values hold on to.

/// Edits may add this share of what the open documents and the questions about them need.
const EDITS_MAY_ADD: f64 = 0.2;
/// Questions load other modules, which saves time when they are asked again. They may add this many bytes.
const QUESTIONS_MAY_ADD: usize = 1 << 30;

#[derive(Default)]
pub struct Growth {
    /// When the worker was last idle.
    last: usize,
    needed: usize,
    added_by_questions: usize,
    has_opened: bool,
    has_rechecked: bool,
}

impl Growth {
    pub fn note_opening(&mut self) {
        self.has_opened = true;
    }

    pub fn note_recheck(&mut self) {
        self.has_rechecked = true;
    }

    /// To be asked each time that the worker falls idle.
    pub fn is_excessive(&mut self) -> bool {
        let now =
            memory_stats::memory_stats().map_or_else(elab_kernel::frozen::bytes, |stats| stats.physical_mem);
        let added = now.saturating_sub(std::mem::replace(&mut self.last, now));
        match (std::mem::take(&mut self.has_opened), std::mem::take(&mut self.has_rechecked)) {
            (true, _) => self.needed += added,
            (false, false) => {
                (self.needed, self.added_by_questions) =
                    (self.needed + added, self.added_by_questions + added)
            }
            (false, true) => {}
        }
        now as f64 > self.needed as f64 * (1.0 + EDITS_MAY_ADD) || self.added_by_questions > QUESTIONS_MAY_ADD
    }
}
