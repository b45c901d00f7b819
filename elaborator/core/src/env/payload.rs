//! What the rows of each [`Table`](crate::Table) say about their constants. Positions count from zero.

use elab_kernel::{Expr, ImplicitInference, Name};
use serde::{Deserialize, Serialize};

use crate::{Attribute, Reducibility};

/// One of the types that a [`Payload`] can hold.
pub trait Content: Into<Payload> {
    fn within(payload: &Payload) -> Option<&Self>;
}

macro_rules! payloads {
    ($($content:ident)*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub enum Payload {
            /// The row says only that its constant is in the table.
            Flag,
            $($content($content),)*
        }

        $(
            impl From<$content> for Payload {
                fn from(content: $content) -> Payload {
                    Payload::$content(content)
                }
            }

            impl Content for $content {
                #[inline]
                fn within(payload: &Payload) -> Option<&$content> {
                    if let Payload::$content(content) = payload { Some(content) } else { None }
                }
            }
        )*
    };
}

payloads! {
    Reducibility Ends Premises Coercion UnificationHint UnfoldWhen UserRecursor Relation RelationLemma Transitivity
    RewriteRules Light Triggers Abbreviation Structure Projection Composition Private
}

/// The classes that an edge of the coercion graph, or of the instance graph, joins.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Ends {
    pub from: Name,
    pub to: Name,
}

/// The types of an instance's own instance parameters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Premises(pub Vec<Premise>);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Premise {
    pub head: Name,
    pub is_inductive: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Coercion {
    /// The position of the argument that is coerced.
    pub coerced: usize,
}

/// If the sides of a problem match `pattern`, then solving the `constraints` solves it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UnificationHint {
    /// All of the terms stand under this many `λ`s.
    pub num_variables: usize,
    pub pattern: [Expr<'static>; 2],
    pub constraints: Vec<[Expr<'static>; 2]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct UnfoldWhen {
    /// The arguments that must be applications of constructors.
    pub positions: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct UserRecursor {
    /// The position of the major premise.
    pub major: usize,
}

/// Where a relation's sides are among its arguments.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Relation {
    pub arity: usize,
    pub lhs: usize,
    pub rhs: usize,
}

/// A `[refl]`, `[symm]` or `[subst]` lemma.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RelationLemma {
    pub arity: usize,
}

/// A `[trans]` lemma, which joins the relation that it is filed under with `second`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Transitivity {
    pub arity: usize,
    pub second: Name,
    pub result: Name,
}

/// A lemma, taken apart for the simplifier.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct RewriteRules {
    pub rules: Vec<RewriteRule>,
    /// The definitions in the lemma, each with whether it was reducible when the rules were made.
    pub definitions: Vec<(Name, bool)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RewriteRule {
    pub statement: Expr<'static>,
    pub proof: Expr<'static>,
}

/// The simplifier orders an application as it does one of its arguments.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Light {
    pub position: usize,
}

/// A lemma is instantiated when all patterns of one of its multi-patterns match.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Triggers {
    pub statement: Expr<'static>,
    pub multi_patterns: Vec<Vec<Expr<'static>>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Abbreviation {
    pub is_parsing_only: bool,
}

/// A type declared by `structure`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Structure {
    pub inference: ImplicitInference,
    pub is_class: bool,
    /// In order. A job of its own declares each.
    pub members: Box<[Members]>,
}

/// Some of what is derived from a structure.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Members {
    pub names: Vec<Name>,
    pub kind: MemberKind,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum MemberKind {
    Projections,
    Eliminators,
    Coercion(Parent),
    /// The theorem `mk (field₁ s) … (fieldₙ s) = s`.
    Eta,
    /// The theorems `fieldᵢ (mk x₁ … xₙ) = xᵢ`, for the fields at these positions.
    ProjectionEquations(Vec<usize>),
    NoConfusion,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parent {
    /// Its loose variables are the structure's parameters.
    pub ty: Expr<'static>,
    pub constructor: Name,
    /// The positions of its fields among the structure's.
    pub fields: Vec<usize>,
    /// What the coercion to it is given. A private parent's gets nothing.
    pub attribute: Option<Attribute>,
}

/// A field of a structure, as a function.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Projection {
    pub constructor: Name,
    pub num_params: usize,
    /// Among the fields.
    pub index: usize,
    pub is_of_class: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Composition {
    /// The definition of the key after the row's constant.
    pub result: Name,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Private {
    /// The name as the user wrote it.
    pub written: Name,
}
