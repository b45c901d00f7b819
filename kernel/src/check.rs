//! The entry points that check axioms, definitions and theorems. Each gives a [`Receipt`] beside its result.

use std::sync::LazyLock;

use crate::error::Result;
use crate::receipt::witnessed;
use crate::{
    Arena, BinderInfo, Claim, Constant, ConstantKind, Environment, Expr, KernelError, Packed, Projection,
    Proof, Receipt, Signature, TermBounds, TypeChecker, frozen, name,
};

pub fn check_axiom<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    signature: &Signature<'a>,
) -> Result<'a, (&'static Constant, Receipt)> {
    witnessed(arena, env, |env| {
        TypeChecker::new(arena, env).check_signature(signature)?;
        let axiom = Constant::new(signature, ConstantKind::Axiom);
        Ok((axiom, Claim::Axiom(axiom.identity())))
    })
}

/// Checks the statement of a theorem, which holds only once [`check_proof`] has accepted a proof.
pub fn check_statement<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    signature: &Signature<'a>,
) -> Result<'a, (&'static Constant, Receipt)> {
    witnessed(arena, env, |env| {
        TypeChecker::new(arena, env).check_signature(signature)?;
        let theorem = Constant::new(signature, ConstantKind::Theorem);
        Ok((theorem, Claim::Statement(theorem.identity())))
    })
}

/// `env` is the environment of the statement: the theorem itself must not be in it.
pub fn check_proof<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    theorem: &Constant,
    proof: Expr<'a>,
) -> Result<'a, (Proof, Receipt)> {
    witnessed(arena, env, |env| {
        if env.find(theorem.name()).is_some() {
            return Err(KernelError::AlreadyDeclared(theorem.name()).into());
        }
        TypeChecker::new(arena, env).check_value(&theorem.signature(), proof)?;
        let proof = Proof(frozen::keep(Packed::new(proof)));
        Ok((
            proof,
            Claim::Proof { statement: theorem.identity(), proof: proof.fingerprint(), is_example: false },
        ))
    })
}

pub fn check_definition<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    signature: &Signature<'a>,
    value: Expr<'a>,
) -> Result<'a, (&'static Constant, Receipt)> {
    witnessed(arena, env, |env| {
        let mut checker = TypeChecker::new(arena, env);
        checker.check_signature(signature)?;
        checker.check_value(signature, value)?;
        let mut height = 0;
        value.for_each(|e, _| {
            height =
                height.max(e.as_const().and_then(|(name, _)| env.find(name)).map_or(0, Constant::height));
            true
        });
        let kind = ConstantKind::Definition {
            value: Packed::new(value),
            projection: Projection::recognize(env, value),
            height: height.saturating_add(1),
        };
        let definition = Constant::new(signature, kind);
        Ok((definition, Claim::Definition(definition.identity())))
    })
}

/// The axiom `sorry.{l} : Π {A : Type.{l}}, A`. It stands before every module, so nothing can take its name.
pub fn sorry() -> &'static Constant {
    static SORRY: LazyLock<&'static Constant> = LazyLock::new(|| {
        Arena::with(TermBounds::On, |arena| {
            let universe = arena.sort(arena.level_param(name!("l")));
            let any = arena.fresh_local(name!("A"), universe, BinderInfo::Implicit);
            let ty = arena.pi_over(&[any], any);
            Constant::new(
                &Signature { name: name!("sorry"), level_params: vec![name!("l")], ty },
                ConstantKind::Axiom,
            )
        })
    });
    *SORRY
}

/// Notes the place from which a module uses [`sorry`].
pub fn admit_sorry<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
) -> Result<'a, (&'static Constant, Receipt)> {
    witnessed(arena, env, |_| Ok((sorry(), Claim::Sorry)))
}

impl<'a> TypeChecker<'a, '_> {
    /// Checks that the name is new, the universe parameters are distinct, and the type is a closed type.
    pub(crate) fn check_signature(&mut self, signature: &Signature<'a>) -> Result<'a, ()> {
        if self.env.find(signature.name).is_some() {
            return Err(KernelError::AlreadyDeclared(signature.name).into());
        }
        let params = &signature.level_params;
        if let Some((_, &repeated)) =
            params.iter().enumerate().find(|(i, param)| params[..*i].contains(param))
        {
            return Err(KernelError::DuplicateLevelParam(repeated).into());
        }
        let sort = self.check_closed(signature.ty, params)?;
        self.ensure_sort(sort, signature.ty).map(drop)
    }

    fn check_value(&mut self, signature: &Signature<'a>, value: Expr<'a>) -> Result<'a, ()> {
        let actual = self.check_closed(value, &signature.level_params)?;
        if self.is_def_eq(actual, signature.ty)? {
            return Ok(());
        }
        Err(KernelError::ValueMismatch { name: signature.name, expected: signature.ty, actual }.into())
    }
}
