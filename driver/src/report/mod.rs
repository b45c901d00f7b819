//! What the user sees.

pub mod html;
pub mod message;
pub mod progress;
pub mod terminal;
pub mod timings;
