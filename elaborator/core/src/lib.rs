//! What every part of the elaborator shares: preterms, the environment, options and errors.

mod diagnostic;
mod dialect;
mod env;
pub mod known;
mod options;
mod preterm;
mod task;

pub use diagnostic::error::{Error, ErrorKind, Piece, Result, Sought, Unknown};
pub use diagnostic::messages::{Absence, Diagnostic, Messages, Reported, Severity};
pub use diagnostic::span::Span;
pub use diagnostic::suggest::{is_spelt_alike, offer, offer_alike, offer_in_order, slips};
pub use dialect::{Change, Day, Dialect};
pub use env::attribute::{Attribute, Attributes, Instance, Reducibility};
pub use env::helpers::{HelperIndex, Helpers, composition_bases};
pub use env::layered::Layered;
pub use env::lookups::Lookups;
pub use env::payload;
pub use env::reader::{Questions, Read, Reader, USUAL_CONSTANTS};
pub use env::shared::SharedResults;
pub use env::shelf::Facts;
pub use env::table::{DEFAULT_PRIORITY, Fact, Row, Rows, Table, TableSet};
pub use env::{Declared, Env, ProofCell, Role, Slot};
pub use options::limits;
pub use options::registry as option;
pub use options::setting::{Flag, OptionKind};
pub use options::{OptionValue, Options};
pub use preterm::binders::{lambda_over, pi_over};
pub use preterm::tactic::{Location, Occurrences, Repetition, RewriteStep, TacticData};
pub use preterm::{
    ArgMode, ClosingToken, LocalId, ObtainPattern, Pre, PreBinder, PreEquation, PreEquations, PreInstance,
    PreKind, PreLevel, Sight,
};
pub use task::clock::{Moment, TaskNumber, Timing, timed};
pub use task::deferred::{Deferred, Task, WaitListener, set_wait_listener};
pub use task::output::Output;
pub use task::profile;
