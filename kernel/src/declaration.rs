//! Checked declarations, and the interface through which the kernel reads them.

use serde::{Deserialize, Deserializer, Serialize};

use crate::fingerprint::Digester;
use crate::{Arena, Expr, Fingerprint, Level, Name, Packed, Projection, frozen};

/// Which of Lean 2's two logics is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub enum Mode {
    /// An impredicative, proof-irrelevant `Prop`, K-like reduction, and quotients.
    Standard,
    /// None of those, and the two built-in higher inductive types.
    Hott,
}

/// What stands before the declaration being checked.
pub trait Environment {
    fn mode(&self) -> Mode;
    fn find(&self, name: Name) -> Option<&'static Constant>;
    /// The proof of a theorem, if it may be unfolded here.
    fn proof(&self, name: Name) -> Option<Proof>;
    fn has_universe(&self, name: Name) -> bool;
}

/// A name with its universe parameters and type, not yet checked.
#[derive(Clone, Debug)]
pub struct Signature<'a> {
    pub name: Name,
    pub level_params: Vec<Name>,
    pub ty: Expr<'a>,
}

/// A declaration as the kernel made it. It holds only in a module that was certified with its fingerprint.
#[derive(Debug, Serialize)]
pub struct Constant {
    name: Name,
    level_params: Vec<Name>,
    ty: Packed,
    kind: ConstantKind,
    #[serde(skip)]
    fingerprint: Fingerprint,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum ConstantKind {
    Axiom,
    /// The statement of a theorem. Its [`Proof`] is checked and stored apart.
    Theorem,
    Definition {
        value: Packed,
        /// The paper's definition depth: above that of each definition in the value.
        height: u32,
        projection: Option<Projection>,
    },
    Inductive(Inductive),
    Constructor(Constructor),
    Recursor(Recursor),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Inductive {
    pub num_params: usize,
    pub num_indices: usize,
    pub constructors: Vec<Name>,
    /// All the types that were declared together, this one included.
    pub family: Vec<Name>,
    pub is_recursive: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Constructor {
    pub inductive: Name,
    pub num_params: usize,
    pub num_fields: usize,
}

/// An eliminator with its computation rules: generated for an inductive type, or built in.
#[derive(Debug, Serialize, Deserialize)]
pub struct Recursor {
    pub inductive: Name,
    pub num_params: usize,
    pub num_motives: usize,
    pub num_minors: usize,
    pub num_indices: usize,
    /// The position of the major premise.
    pub major: usize,
    /// Whether the motive takes the major premise.
    pub is_dependent: bool,
    /// Whether any major premise of the right type reduces like the only constructor.
    pub is_k_like: bool,
    /// Whether it belongs to a quotient or a higher inductive type, whose constants are axioms.
    pub is_builtin: bool,
    /// How many of the recursor's arguments a rule's right side takes before the fields.
    pub num_leading: usize,
    pub rules: Vec<RecursorRule>,
}

/// `rec leading … (constructor params fields)` reduces to `rhs leading fields`.
#[derive(Debug, Serialize, Deserialize)]
pub struct RecursorRule {
    pub constructor: Name,
    pub num_params: usize,
    pub num_fields: usize,
    pub rhs: Expr<'static>,
}

/// The proof of a theorem. Like a [`Constant`], it holds only where its fingerprint was certified.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Proof(pub(crate) &'static Packed);

impl<'de> Deserialize<'de> for Proof {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Proof, D::Error> {
        Ok(Proof(frozen::keep(Packed::deserialize(deserializer)?)))
    }
}

impl Proof {
    pub fn term(self) -> Expr<'static> {
        self.0.term()
    }

    pub fn fingerprint(self) -> Fingerprint {
        self.0.fingerprint()
    }
}

impl<'de> Deserialize<'de> for Constant {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Constant, D::Error> {
        let (name, level_params, ty, kind) = Deserialize::deserialize(deserializer)?;
        Ok(Constant::of(name, level_params, ty, kind))
    }
}

impl Constant {
    pub(crate) fn new(signature: &Signature<'_>, kind: ConstantKind) -> &'static Constant {
        let (name, level_params) = (signature.name, signature.level_params.clone());
        frozen::keep(Constant::of(name, level_params, Packed::new(signature.ty), kind))
    }

    fn of(name: Name, level_params: Vec<Name>, ty: Packed, kind: ConstantKind) -> Constant {
        let digester = &mut Digester::with_capacity(256);
        kind.digest(digester.name(name).names(&level_params).part(ty.fingerprint()));
        Constant { name, level_params, ty, kind, fingerprint: digester.finish() }
    }

    /// It covers all that the kernel can learn from the constant.
    pub fn fingerprint(&self) -> Fingerprint {
        self.fingerprint
    }

    #[inline]
    pub fn name(&self) -> Name {
        self.name
    }

    #[inline]
    pub fn level_params(&self) -> &[Name] {
        &self.level_params
    }

    #[inline]
    pub fn ty(&self) -> Expr<'static> {
        self.ty.term()
    }

    #[inline]
    pub fn kind(&self) -> &ConstantKind {
        &self.kind
    }

    pub fn signature(&self) -> Signature<'static> {
        Signature { name: self.name, level_params: self.level_params.clone(), ty: self.ty() }
    }

    /// The value of a definition.
    #[inline]
    pub fn value(&self) -> Option<Expr<'static>> {
        if let ConstantKind::Definition { value, .. } = &self.kind { Some(value.term()) } else { None }
    }

    /// A definition's signature and value, unpacked for one task alone.
    pub(crate) fn definition_in<'a>(&self, arena: &Arena<'a>) -> Option<(Signature<'a>, Expr<'a>)> {
        let ConstantKind::Definition { value, .. } = &self.kind else { return None };
        let (name, level_params) = (self.name, self.level_params.clone());
        Some((Signature { name, level_params, ty: self.ty.term_in(arena) }, value.term_in(arena)))
    }

    #[inline]
    pub fn is_definition(&self) -> bool {
        matches!(self.kind, ConstantKind::Definition { .. })
    }

    #[inline]
    pub fn height(&self) -> u32 {
        if let ConstantKind::Definition { height, .. } = self.kind { height } else { 0 }
    }

    #[inline]
    pub(crate) fn projection(&self) -> Option<Projection> {
        if let ConstantKind::Definition { projection, .. } = self.kind { projection } else { None }
    }

    #[inline]
    pub fn is_theorem(&self) -> bool {
        matches!(self.kind, ConstantKind::Theorem)
    }

    pub fn as_inductive(&self) -> Option<&Inductive> {
        if let ConstantKind::Inductive(inductive) = &self.kind { Some(inductive) } else { None }
    }

    pub fn as_constructor(&self) -> Option<&Constructor> {
        if let ConstantKind::Constructor(constructor) = &self.kind { Some(constructor) } else { None }
    }

    #[inline]
    pub fn as_recursor(&self) -> Option<&Recursor> {
        if let ConstantKind::Recursor(recursor) = &self.kind { Some(recursor) } else { None }
    }
}

impl ConstantKind {
    fn digest(&self, digester: &mut Digester) {
        match self {
            ConstantKind::Axiom => digester.words(0, []),
            ConstantKind::Theorem => digester.words(1, []),
            ConstantKind::Definition { value, height, projection } => {
                let digester = digester.words(2, [*height]).part(value.fingerprint());
                projection.iter().fold(
                    digester,
                    |digester, &Projection { constructor, num_params, index }| {
                        digester.name(constructor).counts([num_params, index])
                    },
                )
            }
            ConstantKind::Inductive(Inductive {
                num_params,
                num_indices,
                constructors,
                family,
                is_recursive,
            }) => {
                let digester =
                    digester.words(3, [(*is_recursive).into()]).counts([*num_params, *num_indices]);
                digester.names(constructors).names(family)
            }
            &ConstantKind::Constructor(Constructor { inductive, num_params, num_fields }) => {
                digester.words(4, []).name(inductive).counts([num_params, num_fields])
            }
            ConstantKind::Recursor(it) => {
                digester.words(5, [it.is_dependent, it.is_k_like, it.is_builtin].map(u32::from));
                digester.counts([it.num_params, it.num_motives, it.num_minors, it.num_indices]);
                digester.counts([it.major, it.num_leading]).name(it.inductive);
                it.rules.iter().fold(digester, |digester, rule| {
                    let digester = digester.name(rule.constructor).counts([rule.num_params, rule.num_fields]);
                    digester.part(Packed::new(rule.rhs).fingerprint())
                })
            }
        };
    }
}

impl Recursor {
    /// ι-reduces `e`, whose head is this recursor with the universe parameters `params`, and
    /// whose major premise has been reduced to `major`.
    pub fn reduce<'a>(
        &self,
        arena: &Arena<'a>,
        params: &'a [Name],
        e: Expr<'a>,
        major: Expr<'a>,
    ) -> Option<Expr<'a>> {
        let constructor = major.head_name()?;
        let rule = self.rules.iter().find(|rule| rule.constructor == constructor)?;
        let ((head, args), major_args) = (e.spine(), major.args());
        if major_args.len() != rule.num_params + rule.num_fields {
            return None;
        }
        let mut all = crate::Args::from_slice(args.get(..self.num_leading)?);
        all.extend_from_slice(&major_args[rule.num_params..]);
        all.extend_from_slice(args.get(self.major + 1..)?);
        Some(arena.beta_at(rule.rhs, params, head.as_const()?.1, &all))
    }

    /// The constructor application that a K-like major premise of type `major_type` may stand for.
    /// The caller must still check that the two have the same type.
    pub fn k_candidate<'a>(&self, arena: &Arena<'a>, major_type: Expr<'a>) -> Option<Expr<'a>> {
        let (head, args) = major_type.spine();
        let (_, levels): (Name, &[Level<'a>]) =
            head.as_const().filter(|(name, _)| *name == self.inductive)?;
        Some(
            arena.apps(arena.constant(self.rules.first()?.constructor, levels), args.get(..self.num_params)?),
        )
    }
}
