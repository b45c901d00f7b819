//! A declaration as its author gave it, which the kernel can check: what it generates or computes is left out.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use elab_kernel::{
    Arena, Claim, Conditions, Constant, ConstantKind, Environment, Expr, InductiveFamily, InductiveType,
    KernelError, Limits, Mode, Name, Proof, Receipt, Signature, TermBounds, admit_sorry, check_axiom,
    check_definition, check_inductive, check_proof, check_statement, enable_builtin, sorry,
};
use rustc_hash::FxHashSet;

use crate::Stored;
use crate::stored::Contents;

/// A declaration with all that checking it again needs.
#[derive(Clone, Debug)]
pub struct Item {
    pub declaration: Declaration,
    pub conditions: Conditions,
}

/// What the kernel is asked to accept.
#[derive(Clone, Debug)]
pub enum Declaration {
    Axiom(Signature<'static>),
    Definition(Signature<'static>, Expr<'static>),
    Family(InductiveFamily<'static>),
    Theorem(Signature<'static>, Expr<'static>),
    Example(Signature<'static>, Expr<'static>),
    /// A theorem without its proof. No module that has one is certified.
    Statement(Signature<'static>),
    /// Switches on the rule of this built-in eliminator, if the axioms before it have the right types.
    Rule(Name),
    Sorry,
}

/// What the kernel makes of an item.
#[derive(Default)]
pub struct Accepted {
    /// What later items may use.
    pub constants: Vec<Stored>,
    pub receipts: Vec<Arc<Receipt>>,
}

impl Item {
    pub fn new(declaration: Declaration) -> Item {
        Item { declaration, conditions: Conditions { limits: Limits::DEFAULT, opaque: Vec::new() } }
    }

    /// The items that `receipts` were made out for, each with the place of its first receipt.
    /// The error names a declaration for which `stored` has nothing with the claimed fingerprints.
    pub fn all_of(receipts: &[Arc<Receipt>], stored: &[Stored]) -> Result<Vec<(usize, Item)>, Name> {
        let (contents, mut items) = (Contents::new(stored), Vec::<(usize, Item)>::new());
        for (position, receipt) in receipts.iter().enumerate() {
            let (claim, mut conditions) = (receipt.claim(), receipt.conditions().clone());
            let declaration = contents.declaration(claim).ok_or(claim.name())?;
            let is_its_statement = |(_, it): &mut (usize, Item)| {
                matches!((&it.declaration, claim), (Declaration::Statement(_), Claim::Proof { .. }))
            };
            let statement = items.pop_if(is_its_statement);
            conditions.opaque.extend(statement.iter().flat_map(|(_, it)| &it.conditions.opaque));
            items.push((statement.map_or(position, |(first, _)| first), Item { declaration, conditions }));
        }
        Ok(items)
    }

    /// Has the kernel check it in `env`, within its own limits but never beyond `ceiling`.
    pub fn check(&self, env: &dyn Environment, ceiling: Limits) -> Result<Accepted, String> {
        let check = || {
            Arena::with(TermBounds::On, |arena| {
                arena.set_limits(self.conditions.limits.meet(ceiling));
                let env = Veiled { env, opaque: &self.conditions.opaque };
                self.declaration.check(arena, &env).map_err(|error| error.to_string())
            })
        };
        catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Err("internal error".to_owned()))
    }
}

impl Declaration {
    /// The declaration that `constant` came from. `None` for a theorem without a proof, and for each member
    /// of a family but the first. A built-in eliminator came from an axiom.
    pub fn behind(
        (constant, proof): Stored,
        find: impl Fn(Name) -> Option<&'static Constant>,
    ) -> Option<Declaration> {
        let signature = constant.signature();
        match constant.kind() {
            ConstantKind::Axiom if constant.name() == sorry().name() => Some(Declaration::Sorry),
            ConstantKind::Axiom => Some(Declaration::Axiom(signature)),
            ConstantKind::Recursor(it) if it.is_builtin => Some(Declaration::Axiom(signature)),
            ConstantKind::Theorem => Some(Declaration::Theorem(signature, proof?.term())),
            ConstantKind::Definition { value, .. } => Some(Declaration::Definition(signature, value.term())),
            ConstantKind::Inductive(it) if it.family.first() == Some(&constant.name()) => {
                let declared_type = |&name: &Name| {
                    let constructors = find(name)?.as_inductive()?.constructors.iter();
                    let constructors = constructors.map(|&name| Some((name, find(name)?.ty())));
                    Some(InductiveType {
                        name,
                        ty: find(name)?.ty(),
                        constructors: constructors.collect::<Option<_>>()?,
                    })
                };
                let types = it.family.iter().map(declared_type).collect::<Option<_>>()?;
                let (level_params, num_params) = (signature.level_params, it.num_params);
                Some(Declaration::Family(InductiveFamily { level_params, num_params, types }))
            }
            ConstantKind::Inductive(_) | ConstantKind::Constructor(_) | ConstantKind::Recursor(_) => None,
        }
    }

    pub fn name(&self) -> Name {
        match self {
            Declaration::Example(it, _) => it.name,
            Declaration::Rule(name) => *name,
            Declaration::Sorry => sorry().name(),
            _ => self.declared_names().first().copied().unwrap_or_default(),
        }
    }

    pub fn declared_names(&self) -> Vec<Name> {
        use Declaration::*;
        match self {
            Axiom(it) | Definition(it, _) | Theorem(it, _) | Statement(it) => vec![it.name],
            Family(family) => {
                let names = |ty: &InductiveType<'_>| {
                    let constructors = ty.constructors.iter().map(|&(name, _)| name);
                    [ty.name, ty.name.child("rec")].into_iter().chain(constructors).collect::<Vec<_>>()
                };
                family.types.iter().flat_map(names).collect()
            }
            Example(..) | Rule(_) | Sorry => Vec::new(),
        }
    }

    pub(crate) fn mentioned_constants(&self) -> FxHashSet<Name> {
        use Declaration::*;
        let mut names = FxHashSet::default();
        let mut collect = |term: Expr<'static>| {
            term.for_each(|e, _| {
                names.extend(e.as_const().map(|(name, _)| name));
                true
            })
        };
        match self {
            Axiom(it) | Statement(it) => collect(it.ty),
            Definition(it, value) | Theorem(it, value) | Example(it, value) => {
                [it.ty, *value].into_iter().for_each(collect)
            }
            Family(family) => family.types.iter().for_each(|ty| {
                collect(ty.ty);
                ty.constructors.iter().for_each(|&(_, ty)| collect(ty));
            }),
            Rule(_) | Sorry => {}
        }
        names
    }

    fn check<'a>(
        &self,
        arena: &'a Arena<'a>,
        env: &dyn Environment,
    ) -> Result<Accepted, Box<KernelError<'a>>> {
        let one = |(constant, receipt)| Accepted {
            constants: vec![(constant, None)],
            receipts: vec![Arc::new(receipt)],
        };
        Ok(match self {
            Declaration::Axiom(signature) => one(check_axiom(arena, env, signature)?),
            Declaration::Definition(signature, value) => {
                one(check_definition(arena, env, signature, *value)?)
            }
            Declaration::Statement(signature) => one(check_statement(arena, env, signature)?),
            Declaration::Sorry => one(admit_sorry(arena, env)?),
            // Axioms that merely have the built-in names stay axioms.
            Declaration::Rule(name) => enable_builtin(arena, env, *name).map(one).unwrap_or_default(),
            Declaration::Family(family) => {
                let (members, receipt) = check_inductive(arena, env, family)?;
                Accepted {
                    constants: members.into_iter().map(|it| (it, None)).collect(),
                    receipts: vec![Arc::new(receipt)],
                }
            }
            Declaration::Theorem(signature, term) | Declaration::Example(signature, term) => {
                let (theorem, stated) = check_statement(arena, env, signature)?;
                let (proof, proved) = check_proof(arena, env, theorem, *term)?;
                if let Declaration::Example(..) = self {
                    Accepted {
                        constants: Vec::new(),
                        receipts: [stated, proved.for_example()].map(Arc::new).into(),
                    }
                } else {
                    Accepted {
                        constants: vec![(theorem, Some(proof))],
                        receipts: [stated, proved].map(Arc::new).into(),
                    }
                }
            }
        })
    }
}

/// An environment in which some proofs cannot be seen.
struct Veiled<'e> {
    env: &'e dyn Environment,
    opaque: &'e [Name],
}

impl Environment for Veiled<'_> {
    fn mode(&self) -> Mode {
        self.env.mode()
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.env.find(name)
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        if self.opaque.contains(&name) { None } else { self.env.proof(name) }
    }

    /// A global universe is an arbitrary fixed level, so using one assumes nothing.
    fn has_universe(&self, _: Name) -> bool {
        true
    }
}
