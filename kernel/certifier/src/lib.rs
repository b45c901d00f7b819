//! The kernel's side of a verdict. Nothing here depends on the elaborator.
//!
//! A module holds only if the [`Ledger`] has [`Certified`] it, from its certified imports and the kernel's
//! receipts for its declarations. A build gets those receipts from its jobs, and [`replay`] makes them afresh.

mod axioms;
mod export;
mod item;
mod ledger;
mod replay;
mod stored;

pub use axioms::{Axiom, Dependencies};
pub use export::{ExportError, ExportWriter, read_export};
pub use item::{Accepted, Declaration, Item};
pub use ledger::{Certified, Fault, Ledger, Rejection};
pub use replay::replay;
pub use stored::{Stored, discrepancy};
