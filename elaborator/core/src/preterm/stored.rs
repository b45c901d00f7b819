//! The serialized form of a preterm. It has no positions, so it stays the same when the text moves.
//!
//! Overloads and `let` values are shared, and are written once: a chain of overloads would explode.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Pre, PreKind, Span};

#[derive(Serialize, Deserialize)]
enum Node<K> {
    New(K),
    /// Shared nodes are numbered in the order in which they end.
    Again(usize),
}

// serde passes no state down, so the shared nodes of the outermost preterm are kept here.
thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static WRITTEN: RefCell<FxHashMap<*const PreKind, usize>> = RefCell::default();
    static READ: RefCell<Vec<Pre>> = const { RefCell::new(Vec::new()) };
}

impl Serialize for Pre {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (_nesting, kind) = (Nesting::enter(), self.kind());
        if DEPTH.get() > MAX_DEPTH {
            return Err(serde::ser::Error::custom("a preterm nests too deeply"));
        }
        if !is_shared(kind) {
            return Node::New(kind).serialize(serializer);
        }
        if let Some(number) = WRITTEN.with_borrow(|written| written.get(&(kind as *const _)).copied()) {
            return Node::<&PreKind>::Again(number).serialize(serializer);
        }
        let result = Node::New(kind).serialize(serializer);
        WRITTEN.with_borrow_mut(|written| written.insert(kind, written.len()));
        result
    }
}

impl<'de> Deserialize<'de> for Pre {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Pre, D::Error> {
        let _nesting = Nesting::enter();
        if DEPTH.get() > MAX_DEPTH {
            return Err(D::Error::custom("a preterm nests too deeply"));
        }
        match Node::deserialize(deserializer)? {
            Node::Again(number) => READ
                .with_borrow(|read| read.get(number).cloned())
                .ok_or_else(|| D::Error::custom("a preterm points forwards")),
            Node::New(kind) => {
                let pre = Pre::new(kind, Span::default());
                if is_shared(pre.kind()) {
                    READ.with_borrow_mut(|read| read.push(pre.clone()));
                }
                Ok(pre)
            }
        }
    }
}

/// Within what a worker's stack holds. It binds writing too, so that all that is written can be read.
const MAX_DEPTH: usize = 100_000;

fn is_shared(kind: &PreKind) -> bool {
    matches!(kind, PreKind::Choice(_) | PreKind::LetValue(..))
}

struct Nesting;

impl Nesting {
    fn enter() -> Nesting {
        DEPTH.set(DEPTH.get() + 1);
        Nesting
    }
}

impl Drop for Nesting {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
        if DEPTH.get() == 0 {
            WRITTEN.take();
            READ.take();
        }
    }
}
