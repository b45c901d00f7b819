//! What the user sees.

mod dialect;
pub mod fetching;
pub mod html;
pub mod message;
pub mod progress;
pub mod terminal;
pub mod timings;
