//! Tests that reach the kernel directly, without the elaborator.

mod builtins;
mod conversion;
mod declarations;
mod families;
mod notation;
mod properties;
mod world;
