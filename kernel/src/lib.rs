//! The trusted kernel: terms, universe levels, the type checker and inductive families.
//!
//! Only this crate can make a [`Receipt`], which says what a check established and what it relied on.
//! It does no I/O, and it rejects terms with metavariables, free variables or marks.

mod arena;
mod builtin;
mod cache;
mod check;
mod conversion;
mod declaration;
mod error;
mod expr;
mod fingerprint;
mod flat;
pub mod frozen;
mod inductive;
mod infer;
mod interner;
mod level;
mod limits;
mod memo;
mod name;
mod node;
mod opened;
mod projection;
mod receipt;
mod recursor;
mod reduce;
mod spelling;
mod substitute;
mod traverse;

pub use arena::{Arena, TermBounds, TraversalCounts};
pub use builtin::{builtin_constants, builtin_eliminators, enable_builtin, enable_hits, enable_quotients};
pub use cache::Cache;
pub use check::{
    admit_sorry, check_axiom, check_definition, check_proof, check_proposal, check_statement,
    propose_definition, propose_statement, sorry,
};
pub use declaration::{
    Constant, ConstantKind, Constructor, Environment, Inductive, Mode, Proof, Recursor, RecursorRule,
    Signature,
};
pub use error::KernelError;
pub use expr::{Args, Binder, BinderInfo, ByAddress, Expr, ExprKind, Local, Mark, Meta, MetaId};
pub use fingerprint::Fingerprint;
pub use flat::{Packed, freeze, serialize_together};
pub use inductive::{InductiveFamily, InductiveType, check_inductive};
pub use infer::TypeChecker;
pub use level::{Level, LevelKind, LevelMetaId};
pub use limits::{Cancellation, Limit, Limits, MAX_LEVEL_SIZE};
pub use memo::Memo;
pub use name::{Name, NamePart};
pub use projection::Projection;
pub use receipt::{Claim, Conditions, Identity, Receipt};
pub use recursor::ImplicitInference;
pub use spelling::{continues_identifier, is_invisible, starts_identifier};
