//! Tasks: the cells that they fill, what they leave, and what they cost.

pub mod clock;
pub mod deferred;
pub mod output;
pub mod profile;
