//! The entry points that check axioms, definitions and theorems. Each gives a [`Receipt`] beside its result.

use std::sync::LazyLock;

use crate::error::Result;
use crate::infer::ensure_closed;
use crate::opened::Opened;
use crate::receipt::witnessed;
use crate::{
    Arena, BinderInfo, Claim, Constant, ConstantKind, Environment, Expr, KernelError, Name, Packed,
    Projection, Proof, Receipt, Signature, TermBounds, TypeChecker, frozen, name,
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

/// As [`propose_definition`], for the statement of a theorem.
pub fn propose_statement<'a>(
    env: &dyn Environment,
    signature: &Signature<'a>,
) -> Result<'a, &'static Constant> {
    ensure_new(env, signature.name)?;
    ensure_closed(signature.ty)?;
    Ok(Constant::new(signature, ConstantKind::Theorem))
}

/// `env` is the environment of the statement: the theorem itself must not be in it.
pub fn check_proof<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    theorem: &Constant,
    proof: Expr<'a>,
) -> Result<'a, (Proof, Receipt)> {
    witnessed(arena, env, |env| {
        ensure_new(env, theorem.name())?;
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
        TypeChecker::new(arena, env).check_definition(signature, value)?;
        let definition = propose_definition(env, signature, value)?;
        Ok((definition, Claim::Definition(definition.identity())))
    })
}

/// Makes a definition without typing it, so that others can go on while [`check_proposal`] does. With no receipt,
/// neither it nor anything that uses it is certified.
pub fn propose_definition<'a>(
    env: &dyn Environment,
    signature: &Signature<'a>,
    value: Expr<'a>,
) -> Result<'a, &'static Constant> {
    ensure_new(env, signature.name)?;
    [signature.ty, value].into_iter().try_for_each(ensure_closed)?;
    let mut height = 0;
    let note = |name| height = height.max(env.find(name).map_or(0, Constant::height));
    let kind = ConstantKind::Definition {
        value: Packed::noting_constants(value, note),
        projection: Projection::recognize(env, value),
        height: height.saturating_add(1),
    };
    Ok(Constant::new(signature, kind))
}

/// `env` is the environment in which `proposal` was made: it must not be in it.
pub fn check_proposal<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    proposal: &Constant,
) -> Result<'a, Receipt> {
    let checked = witnessed(arena, env, |env| {
        if proposal.is_theorem() {
            TypeChecker::new(arena, env).check_signature(&proposal.signature())?;
            return Ok(((), Claim::Statement(proposal.identity())));
        }
        let malformed = || KernelError::IllFormed {
            name: proposal.name(),
            reason: "the kernel did not propose it".into(),
        };
        let (signature, value) = proposal.definition_in(arena).ok_or_else(malformed)?;
        TypeChecker::new(arena, env).check_definition(&signature, value)?;
        // Reduction relies on the projection. The height only chooses which side to unfold.
        if Projection::recognize(env, value) != proposal.projection() {
            return Err(malformed().into());
        }
        Ok(((), Claim::Definition(proposal.identity())))
    });
    checked.map(|((), receipt)| receipt)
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

fn ensure_new<'a>(env: &dyn Environment, name: Name) -> Result<'a, ()> {
    env.find(name).map_or(Ok(()), |_| Err(KernelError::AlreadyDeclared(name).into()))
}

impl<'a> TypeChecker<'a, '_> {
    /// Checks that the name is new, the universe parameters are distinct, and the type is a closed type.
    pub(crate) fn check_signature(&mut self, signature: &Signature<'a>) -> Result<'a, ()> {
        ensure_new(self.env, signature.name)?;
        let params = &signature.level_params;
        if let Some((_, &repeated)) =
            params.iter().enumerate().find(|(i, param)| params[..*i].contains(param))
        {
            return Err(KernelError::DuplicateLevelParam(repeated).into());
        }
        let sort = self.check_closed(signature.ty, params)?;
        self.ensure_sort(sort, signature.ty).map(drop)
    }

    fn check_definition(&mut self, signature: &Signature<'a>, value: Expr<'a>) -> Result<'a, ()> {
        self.check_signature(signature)?;
        self.check_value(signature, value)
    }

    /// The signature is checked apart, and with it the binders that the value shares.
    fn check_value(&mut self, signature: &Signature<'a>, value: Expr<'a>) -> Result<'a, ()> {
        self.check_scoping(value, &signature.level_params)?;
        let (mut body, mut range, mut opened) = (value, signature.ty, Opened::within(self.arena, []));
        while let (Some(lambda), Some(pi)) = (body.as_lambda(), range.as_pi())
            && lambda.domain == pi.domain
        {
            opened.enter(pi);
            (body, range) = (lambda.body, pi.body);
        }
        let actual = self.check(opened.instantiate(body))?;
        if self.is_def_eq(actual, opened.instantiate(range))? {
            return Ok(());
        }
        Err(KernelError::ValueMismatch {
            name: signature.name,
            expected: signature.ty,
            actual: self.infer(value)?,
        }
        .into())
    }
}
