//! A declaration as its author gave it: what the kernel generates or computes is left out.

use elab_kernel::{Constant, ConstantKind, Expr, InductiveFamily, InductiveType, Name, Proof, Signature};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug)]
pub enum Item {
    Axiom(Signature<'static>),
    Definition(Signature<'static>, Expr<'static>),
    Theorem(Signature<'static>, Expr<'static>),
    Family(InductiveFamily<'static>),
}

impl Item {
    /// The items behind a module's constants. A theorem without a proof counts as an axiom.
    pub fn of_constants(constants: &[(&'static Constant, Option<Proof>)]) -> Vec<Item> {
        let by_name: FxHashMap<Name, &'static Constant> =
            constants.iter().map(|&(it, _)| (it.name(), it)).collect();
        let item = |&(constant, proof): &(&Constant, Option<Proof>)| match (constant.kind(), proof) {
            (ConstantKind::Inductive(it), _) if it.family.first() != Some(&constant.name()) => None,
            (ConstantKind::Inductive(_), _) => {
                family_of(constant, |name| by_name.get(&name).copied()).map(Item::Family)
            }
            (ConstantKind::Constructor(_), _) => None,
            (ConstantKind::Recursor(recursor), _) if !recursor.is_builtin => None,
            (ConstantKind::Definition { value, .. }, _) => {
                Some(Item::Definition(constant.signature(), value.term()))
            }
            (ConstantKind::Theorem, Some(proof)) => Some(Item::Theorem(constant.signature(), proof.term())),
            _ => Some(Item::Axiom(constant.signature())),
        };
        constants.iter().filter_map(item).collect()
    }

    pub fn name(&self) -> Name {
        self.declared_names().first().copied().unwrap_or(Name::ANONYMOUS)
    }

    pub fn declared_names(&self) -> Vec<Name> {
        match self {
            Item::Axiom(it) | Item::Definition(it, _) | Item::Theorem(it, _) => vec![it.name],
            Item::Family(family) => {
                let names = |ty: &InductiveType<'_>| {
                    let constructors = ty.constructors.iter().map(|&(name, _)| name);
                    [ty.name, ty.name.child("rec")].into_iter().chain(constructors).collect::<Vec<_>>()
                };
                family.types.iter().flat_map(names).collect()
            }
        }
    }

    /// Whether it is the axiom `sorry`, which each module that needs it may declare for itself.
    pub fn is_sorry(&self) -> bool {
        matches!(self, Item::Axiom(signature) if signature.name == elab_kernel::name!("sorry"))
    }

    pub(crate) fn mentioned_constants(&self) -> FxHashSet<Name> {
        let mut names = FxHashSet::default();
        let mut collect = |term: Expr<'static>| {
            term.for_each(|e, _| {
                names.extend(e.as_const().map(|(name, _)| name));
                true
            })
        };
        match self {
            Item::Axiom(it) => collect(it.ty),
            Item::Definition(it, value) | Item::Theorem(it, value) => {
                [it.ty, *value].into_iter().for_each(collect)
            }
            Item::Family(family) => family.types.iter().for_each(|ty| {
                collect(ty.ty);
                ty.constructors.iter().for_each(|&(_, ty)| collect(ty));
            }),
        }
        names
    }
}

/// The declaration that the inductive type `member` came from, if `find` has all its types and constructors.
pub fn family_of(
    member: &Constant,
    find: impl Fn(Name) -> Option<&'static Constant>,
) -> Option<InductiveFamily<'static>> {
    let inductive = member.as_inductive().filter(|it| it.family.contains(&member.name()))?;
    let declared_type = |&name: &Name| {
        let constructors = find(name)?.as_inductive()?.constructors.iter();
        let constructors = constructors.map(|&name| Some((name, find(name)?.ty()))).collect::<Option<_>>()?;
        Some(InductiveType { name, ty: find(name)?.ty(), constructors })
    };
    Some(InductiveFamily {
        level_params: member.level_params().to_vec(),
        num_params: inductive.num_params,
        types: inductive.family.iter().map(declared_type).collect::<Option<_>>()?,
    })
}
