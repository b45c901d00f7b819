//! The one door to memory that is never freed. What passes it can be shared between threads at no cost.

#![expect(clippy::disallowed_methods, reason = "nothing else may leak")]

use std::sync::atomic::{AtomicUsize, Ordering};

static BYTES: AtomicUsize = AtomicUsize::new(0);

pub fn keep<T>(value: T) -> &'static T {
    keep_boxed(Box::new(value))
}

pub fn keep_boxed<T: ?Sized>(value: Box<T>) -> &'static mut T {
    BYTES.fetch_add(size_of_val(&*value), Ordering::Relaxed);
    Box::leak(value)
}

/// The size of all that was kept, without what those values own in turn. It never falls.
pub fn bytes() -> usize {
    BYTES.load(Ordering::Relaxed)
}
