//! What every part of the elaborator shares: preterms, the environment, options and errors.

mod attribute;
mod clock;
mod deferred;
mod env;
mod error;
mod layered;
pub mod limits;
mod messages;
mod options;
mod output;
mod pre;
mod pre_binders;
pub mod profile;
mod reader;
mod span;
mod stored_pre;
mod suggest;
mod table;
mod tactic_syntax;

pub use attribute::{Attribute, Attributes, Reducibility};
pub use clock::{Moment, TaskNumber, Timing, timed};
pub use deferred::{Deferred, Task, WaitListener, set_wait_listener};
pub use env::{Declared, Env, ProofCell, Role, Slot};
pub use error::{Error, ErrorKind, Piece, Result};
pub use layered::Layered;
pub use messages::{Absence, Diagnostic, Messages, Reported, Severity};
pub use options::{OptionValue, Options};
pub use output::Output;
pub use pre::{
    ArgMode, ClosingToken, LocalId, ObtainPattern, Pre, PreBinder, PreEquation, PreEquations, PreKind,
    PreLevel,
};
pub use pre_binders::{lambda_over, pi_over};
pub use reader::{Read, Reader};
pub use span::Span;
pub use suggest::{is_spelt_alike, offer, offer_alike};
pub use table::{DEFAULT_PRIORITY, Fact, Row, Rows, Table};
pub use tactic_syntax::{Location, Occurrences, Repetition, RewriteStep, TacticData};
