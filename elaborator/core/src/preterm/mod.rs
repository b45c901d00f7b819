//! Preterms: what the parser makes and the preprocessor reads. Names are resolved, notation is gone.

pub mod binders;
pub mod stored;
pub mod tactic;

use std::sync::Arc;

use elab_kernel::{BinderInfo, Expr, Local, Name};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::{Attributes, Span, TacticData};

/// A term as it was written. Positions play no part in equality.
#[derive(Clone, Debug)]
pub struct Pre(Arc<(PreKind, Span)>);

/// Ties a variable to its binder. A section variable's is also the number of its free variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct LocalId(pub u32);

impl LocalId {
    /// Each command numbers its binders from here. Lower numbers are those of section variables.
    pub const FIRST_BINDER: LocalId = LocalId(1 << 20);

    /// A section variable has one number in preterms and in terms.
    pub fn of(variable: Local<'_>) -> LocalId {
        LocalId(variable.id)
    }

    /// Gives this number out, and moves on to the next.
    pub fn advance(&mut self) -> LocalId {
        std::mem::replace(self, LocalId(self.0 + 1))
    }
}

/// The forms of a preterm: those of terms, and those that the preprocessor removes.
///
/// What is rare and large is boxed, so that a node fits in one cache line.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub enum PreKind {
    /// Inside a tactic, one that no binder of the same term binds is looked up by name in the goal.
    Local(LocalId, Name),
    /// Missing levels are inferred.
    Const(Name, Vec<PreLevel>),
    Sort(PreLevel),
    App(Pre, Pre),
    Lambda(PreBinder, Pre),
    Pi(PreBinder, Pre),
    Hole,
    Numeral(BigUint),
    String(String),
    /// Overloads, of which the last is tried first.
    Choice(Vec<Pre>),
    WithArgs(ArgMode, Pre),
    /// `(value : ty)`.
    Typed {
        value: Pre,
        ty: Pre,
    },
    /// The value of a `let`, shared by its uses: it is elaborated once, and is then substituted.
    /// The `let` itself is `Let`, and the uses in its body are `LetValue`s with the same number.
    Let {
        id: LocalId,
        name: Name,
        value: Pre,
        body: Pre,
    },
    LetValue(LocalId, Pre),
    /// The body of a `have`: a cut that the solver does not backtrack past.
    Checkpoint(Pre),
    /// A proof in `calc`, which may get `!`, symmetry or substitution inserted.
    CalcStep(Pre),
    /// A hole that a tactic fills. Tactics are applications of the constants in `tactic`.
    /// The copies that notation and overloads make of one block have one number.
    By(LocalId, Pre, Sight),
    /// `begin … end` or `{ … }` as a tactic, with the place of its closing token.
    Block(Vec<Pre>, #[serde(skip)] ClosingToken),
    TacticArg(Box<TacticData>, Vec<Pre>),
    /// A function given by equations. A `match` is one, applied to what is matched.
    Equations(Box<PreEquations>),
    Inaccessible(Pre),
    /// `(: t :)`.
    PatternHint(Pre),
    StructureInstance(Box<PreInstance>),
    /// `body` is a `λ` over the leaves of `pattern`, from left to right.
    Obtain {
        pattern: Box<ObtainPattern>,
        source: Pre,
        body: Pre,
    },
    /// `abstract … end`.
    Abstract {
        name: Option<Name>,
        attributes: Box<Attributes>,
        body: Pre,
    },
    /// A term that is already elaborated. Its free variables are section variables.
    Term(Expr<'static>),
    /// An argument of a notation, in its template.
    NotationArg(u32),
}

const _: () = assert!(size_of::<PreKind>() <= 40);

/// Which hypotheses a hole may depend on. The two differ only in the dialects in which `have` hides its own.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Sight {
    Visible,
    /// That of `by+`. The section variables that such a tactic mentions count as used.
    All,
}

/// Where a block ends. All are equal, since positions play no part in the equality of preterms.
#[derive(Clone, Copy, Default, Debug)]
pub struct ClosingToken(pub Span);

impl PartialEq for ClosingToken {
    fn eq(&self, _: &ClosingToken) -> bool {
        true
    }
}

impl PartialEq for Pre {
    fn eq(&self, other: &Pre) -> bool {
        self.kind() == other.kind()
    }
}

/// How implicit arguments are inserted.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum ArgMode {
    /// `@`.
    Explicit,
    /// `@@`: higher-order arguments are explicit.
    HigherOrderExplicit,
    /// `!`.
    Consume,
    /// The inner term, `@f a b`, counts as a plain identifier: a definition with its section parameters.
    Atomic,
}

/// A universe level as it is written.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum PreLevel {
    Hole,
    Numeral(u32),
    Param(Name),
    Global(Name),
    Add(Box<PreLevel>, u32),
    Max(Box<PreLevel>, Box<PreLevel>),
    IMax(Box<PreLevel>, Box<PreLevel>),
}

/// A bound variable as it is written. A missing type is a hole.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct PreBinder {
    pub id: LocalId,
    pub name: Name,
    pub ty: Pre,
    pub info: BinderInfo,
    /// Whether only holes with [`Sight::All`] may depend on it.
    pub is_hidden: bool,
}

/// Functions that are defined together by cases.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct PreEquations {
    /// More than one for mutual recursion. That of a `match` is not [`BinderInfo::Recursive`].
    pub functions: Vec<PreBinder>,
    pub equations: Vec<PreEquation>,
}

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct PreEquation {
    pub variables: Vec<PreBinder>,
    /// One of the functions, perhaps under `@`, applied to the patterns.
    pub lhs: Pre,
    pub rhs: Pre,
}

/// `⦃ structure, field := value, …, source, … ⦄`.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub struct PreInstance {
    pub structure: Pre,
    pub fields: Vec<(Name, Pre)>,
    pub sources: Vec<Pre>,
}

/// The shape in which `obtain` takes its source apart.
#[derive(Clone, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
pub enum ObtainPattern {
    Leaf,
    Tuple(Vec<ObtainPattern>),
}

impl Pre {
    /// Whether another handle to this node exists, so that a traversal may meet it twice.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// The number of an identifier that the parser could not resolve, as in a tactic's arguments.
    pub const UNBOUND: LocalId = LocalId(u32::MAX);

    pub fn new(kind: PreKind, span: Span) -> Pre {
        Pre(Arc::new((kind, span)))
    }

    pub fn constant(name: Name, span: Span) -> Pre {
        Pre::new(PreKind::Const(name, Vec::new()), span)
    }

    pub fn hole(span: Span) -> Pre {
        Pre::new(PreKind::Hole, span)
    }

    pub fn kind(&self) -> &PreKind {
        &self.0.0
    }

    pub fn span(&self) -> Span {
        self.0.1
    }

    pub fn app(self, argument: Pre) -> Pre {
        let span = self.span().to(argument.span());
        Pre::new(PreKind::App(self, argument), span)
    }

    pub fn apps(self, arguments: impl IntoIterator<Item = Pre>) -> Pre {
        arguments.into_iter().fold(self, Pre::app)
    }

    pub fn with_args(self, mode: ArgMode) -> Pre {
        let span = self.span();
        Pre::new(PreKind::WithArgs(mode, self), span)
    }

    pub fn head(&self) -> &Pre {
        let mut head = self;
        while let PreKind::App(function, _) = head.kind() {
            head = function;
        }
        head
    }

    /// The head and the arguments.
    pub fn spine(&self) -> (&Pre, Vec<&Pre>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let PreKind::App(function, argument) = head.kind() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// Visits the direct children from left to right, the types of binders among them.
    pub fn for_each_child<'p>(&'p self, mut visit: impl FnMut(&'p Pre)) {
        use PreKind::*;
        match self.kind() {
            Local(..) | Const(..) | Sort(_) | Hole | Numeral(_) | String(_) | Term(_) | NotationArg(_) => {}
            WithArgs(_, a)
            | LetValue(_, a)
            | Checkpoint(a)
            | CalcStep(a)
            | By(_, a, _)
            | Inaccessible(a)
            | PatternHint(a)
            | Abstract { body: a, .. } => visit(a),
            App(a, b)
            | Lambda(PreBinder { ty: a, .. }, b)
            | Pi(PreBinder { ty: a, .. }, b)
            | Typed { value: a, ty: b }
            | Let { value: a, body: b, .. }
            | Obtain { source: a, body: b, .. } => [a, b].into_iter().for_each(visit),
            Choice(all) | Block(all, _) | TacticArg(_, all) => all.iter().for_each(visit),
            StructureInstance(instance) => {
                let PreInstance { structure, fields, sources } = &**instance;
                [structure]
                    .into_iter()
                    .chain(fields.iter().map(|(_, value)| value))
                    .chain(sources)
                    .for_each(visit);
            }
            Equations(set) => {
                set.functions.iter().for_each(|function| visit(&function.ty));
                for PreEquation { variables, lhs, rhs } in &set.equations {
                    variables.iter().map(|variable| &variable.ty).chain([lhs, rhs]).for_each(&mut visit);
                }
            }
        }
    }

    /// This node's kind with its direct children mapped, in the order of [`Pre::for_each_child`].
    pub fn map_children(&self, mut map: impl FnMut(&Pre) -> Pre) -> PreKind {
        use PreKind::*;
        let mut kind = self.kind().clone();
        let mut update = |child: &mut Pre| *child = map(child);
        match &mut kind {
            Local(..) | Const(..) | Sort(_) | Hole | Numeral(_) | String(_) | Term(_) | NotationArg(_) => {}
            WithArgs(_, a)
            | LetValue(_, a)
            | Checkpoint(a)
            | CalcStep(a)
            | By(_, a, _)
            | Inaccessible(a)
            | PatternHint(a)
            | Abstract { body: a, .. } => update(a),
            App(a, b)
            | Lambda(PreBinder { ty: a, .. }, b)
            | Pi(PreBinder { ty: a, .. }, b)
            | Typed { value: a, ty: b }
            | Let { value: a, body: b, .. }
            | Obtain { source: a, body: b, .. } => [a, b].into_iter().for_each(update),
            Choice(all) | Block(all, _) | TacticArg(_, all) => all.iter_mut().for_each(update),
            StructureInstance(instance) => {
                let PreInstance { structure, fields, sources } = &mut **instance;
                [structure]
                    .into_iter()
                    .chain(fields.iter_mut().map(|(_, value)| value))
                    .chain(sources)
                    .for_each(update);
            }
            Equations(set) => {
                set.functions.iter_mut().for_each(|function| update(&mut function.ty));
                for PreEquation { variables, lhs, rhs } in &mut set.equations {
                    variables
                        .iter_mut()
                        .map(|variable| &mut variable.ty)
                        .chain([lhs, rhs])
                        .for_each(&mut update);
                }
            }
        }
        kind
    }
}

impl PreEquations {
    /// The name of the function that a `match` defines. The user never writes it, so no message shows it.
    pub fn match_function() -> Name {
        elab_kernel::name!("_match")
    }
}
