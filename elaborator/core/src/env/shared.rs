//! Results that tasks share, each with what was read to get it.
//!
//! Whether a task finds a result or works it out depends on the schedule, so the two must look alike. The work sees
//! only its key and a fresh [`Reader`], and either way the task is left having read what the work read.

use std::hash::Hash;
use std::ptr;
use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::{Env, Read, Reader};

/// Environments that answer differently each have their own result under a key, up to this many.
const MAX_VARIANTS: usize = 3;

/// Past this many answers in all, everything is forgotten.
const MAX_ANSWERS: usize = 400_000;

pub struct SharedResults<K, V>(Mutex<Kept<K, V>>);

struct Kept<K, V> {
    /// The newest last.
    results: FxHashMap<K, Vec<Arc<SharedResult<V>>>>,
    num_answers: usize,
}

pub struct SharedResult<V> {
    pub value: V,
    reads: Vec<Read>,
    answers: Vec<usize>,
}

impl<K, V> Default for SharedResults<K, V> {
    fn default() -> Self {
        SharedResults(Mutex::new(Kept::default()))
    }
}

impl<K, V> Default for Kept<K, V> {
    fn default() -> Self {
        Kept { results: FxHashMap::default(), num_answers: 0 }
    }
}

impl<K: Eq + Hash, V> SharedResults<K, V> {
    /// What `work` gives in the environment of `reader`. It is handed that, and returns its own reads beside its value.
    /// A value of `None` is not kept.
    pub fn get(
        &self,
        key: K,
        reader: &Reader,
        work: impl FnOnce(Env) -> (Option<V>, Vec<Read>),
    ) -> Option<Arc<SharedResult<V>>> {
        let (env, known) = (reader.snapshot(), self.0.lock().results.get(&key).cloned());
        let holds = |result: &Arc<SharedResult<V>>| {
            let mut expected = result.answers.iter();
            env.each_answer(&result.reads, |answer| expected.next() == Some(&answer))
        };
        if let Some(result) = known.into_iter().flatten().rfind(holds) {
            reader.repeat(&result.reads);
            return Some(result);
        }
        let (value, reads) = work(env.clone());
        reader.repeat(&reads);
        let mut answers = Vec::new();
        env.each_answer(&reads, |answer| {
            answers.push(answer);
            true
        });
        let result = Arc::new(SharedResult { value: value?, reads, answers });
        if !result.reads.iter().any(|read| read.asked.proof) {
            self.0.lock().insert(key, result.clone());
        }
        Some(result)
    }
}

impl<K: Eq + Hash, V> Kept<K, V> {
    fn insert(&mut self, key: K, result: Arc<SharedResult<V>>) {
        if self.num_answers > MAX_ANSWERS {
            *self = Kept::default();
        }
        self.num_answers += result.answers.len();
        let variants = self.results.entry(key).or_default();
        variants.push(result);
        if variants.len() > MAX_VARIANTS {
            self.num_answers -= variants.remove(0).answers.len();
        }
    }
}

impl Env {
    /// Shows `accept` the answers to `reads`, as far as it accepts them. Declarations and rows are never freed, so
    /// their addresses stand for them. The module is not noted to rely on anything.
    fn each_answer(&self, reads: &[Read], mut accept: impl FnMut(usize) -> bool) -> bool {
        let constant = |name| {
            self.slots.get(name).map_or(0, |slot| match *slot.declared.get() {
                Ok(declared) => {
                    let flags = usize::from(slot.is_revealed) + 2 * usize::from(self.is_imported(name));
                    ptr::from_ref(declared).addr() + flags
                }
                Err(_) => 1,
            })
        };
        reads.iter().all(|&Read { name, asked }| {
            (!asked.constant || accept(constant(name)))
                && asked.rows.iter().map(|table| self.rows(table, name)).all(|rows| {
                    accept(rows.len()) && rows.iter().all(|&row| accept(ptr::from_ref(row).addr()))
                })
        })
    }
}
