//! The proof terms that tactics build by hand, in both the standard and the HoTT library.

use elab_core::{Error, Result, known};
use elab_kernel::{Expr, Inductive, Level, Mode, Name, name};
use elab_solver::Cx;

/// `@eq.{level} ty lhs rhs`, taken apart.
#[derive(Clone, Copy)]
pub struct Equality<'a> {
    pub level: Level<'a>,
    pub ty: Expr<'a>,
    pub lhs: Expr<'a>,
    pub rhs: Expr<'a>,
}

impl<'a> Equality<'a> {
    pub fn of(statement: Expr<'a>) -> Option<Equality<'a>> {
        let [ty, lhs, rhs] = statement.match_app(*known::EQ)?;
        Some(Equality { level: *statement.head().as_const()?.1.first()?, ty, lhs, rhs })
    }

    pub fn between(cx: &Cx<'a>, lhs: Expr<'a>, rhs: Expr<'a>) -> Result<'a, Equality<'a>> {
        let ty = cx.infer(lhs)?;
        Ok(Equality { level: level_of(cx, ty)?, ty, lhs, rhs })
    }

    /// As [`Equality::between`], with the type in weak head normal form.
    pub fn reduced_between(cx: &Cx<'a>, lhs: Expr<'a>, rhs: Expr<'a>) -> Result<'a, Equality<'a>> {
        let ty = cx.whnf(cx.infer(lhs)?);
        Ok(Equality { level: level_of(cx, ty)?, ty, lhs, rhs })
    }

    pub fn flipped(self) -> Equality<'a> {
        Equality { lhs: self.rhs, rhs: self.lhs, ..self }
    }

    pub fn statement(self, cx: &Cx<'a>) -> Expr<'a> {
        cx.const_app(*known::EQ, &[self.level], &[self.ty, self.lhs, self.rhs])
    }

    /// The proof of `lhs = lhs`.
    pub fn refl(self, cx: &Cx<'a>) -> Expr<'a> {
        cx.const_app(*known::EQ_REFL, &[self.level], &[self.ty, self.lhs])
    }

    /// The proof of `rhs = lhs` from `proof : lhs = rhs`.
    pub fn symm(self, cx: &Cx<'a>, proof: Expr<'a>) -> Expr<'a> {
        cx.const_app(*known::EQ_SYMM, &[self.level], &[self.ty, self.lhs, self.rhs, proof])
    }

    /// Carries `value : motive lhs` along `proof` to `motive rhs`, whose universe is `motive_level`.
    /// In HoTT mode the motive takes the proof too.
    pub fn rec(
        self,
        cx: &Cx<'a>,
        motive_level: Level<'a>,
        motive: Expr<'a>,
        value: Expr<'a>,
        proof: Expr<'a>,
    ) -> Expr<'a> {
        let arguments = [self.ty, self.lhs, motive, value, self.rhs, proof];
        cx.const_app(*known::EQ_REC, &[motive_level, self.level], &arguments)
    }

    /// The motive for [`Equality::rec`] that is `body` as a function of `variable`, whatever the proof.
    pub fn motive(self, cx: &Cx<'a>, variable: Expr<'a>, body: Expr<'a>) -> Expr<'a> {
        if !is_hott(cx) {
            return cx.lambda_over(&[variable], body);
        }
        let path = cx.explicit_local(name!("H"), Equality { rhs: variable, ..self }.statement(cx));
        cx.lambda_over(&[variable, path], body)
    }
}

/// An inductive type applied to all its parameters and indices.
pub struct InductiveApplication<'a> {
    pub name: Name,
    pub levels: &'a [Level<'a>],
    pub info: &'static Inductive,
    pub arguments: Vec<Expr<'a>>,
}

impl<'a> InductiveApplication<'a> {
    pub fn of(cx: &Cx<'a>, ty: Expr<'a>) -> Option<InductiveApplication<'a>> {
        let (name, levels) = ty.head().as_const()?;
        let info = cx.env.declared(name)?.constant.as_inductive()?;
        let arguments = ty.args().to_vec();
        (arguments.len() == info.num_params + info.num_indices).then_some(InductiveApplication {
            name,
            levels,
            info,
            arguments,
        })
    }

    pub fn parameters(&self) -> &[Expr<'a>] {
        &self.arguments[..self.info.num_params]
    }

    pub fn indices(&self) -> &[Expr<'a>] {
        &self.arguments[self.info.num_params..]
    }
}

/// What an equation between two constructor applications gives, by `no_confusion`.
pub struct NoConfusion<'a> {
    /// Of the target itself if the constructors differ, and else a function of `premise`.
    term: Expr<'a>,
    /// `equations → target`, and the number of equations, if the constructors are the same.
    pub premise: Option<(Expr<'a>, usize)>,
}

impl<'a> NoConfusion<'a> {
    /// `None` unless both sides of `equality`, which `proof` proves, reduce to constructor applications.
    pub fn new(
        cx: &Cx<'a>,
        equality: Equality<'a>,
        proof: Expr<'a>,
        target: Expr<'a>,
    ) -> Result<'a, Option<NoConfusion<'a>>> {
        let lhs = cx.whnf(equality.lhs);
        let Some(constructor) = cx.head_constructor(lhs) else { return Ok(None) };
        let rhs = cx.whnf(equality.rhs);
        let (Some(_), Some(family)) =
            (cx.head_constructor(rhs), InductiveApplication::of(cx, cx.whnf(equality.ty)))
        else {
            return Ok(None);
        };
        let principle = cx.get(family.name.child("no_confusion"))?.name();
        let levels = [&[level_of(cx, target)?], family.levels].concat();
        let term = cx.apps(cx.const_app(principle, &levels, &family.arguments), &[target, lhs, rhs, proof]);
        if lhs.head_name() != rhs.head_name() {
            return Ok(Some(NoConfusion { term, premise: None }));
        }
        let ty = cx.whnf(cx.infer(term)?);
        let binder = ty.as_pi().ok_or_else(|| Error::new(format!("'{principle}' has an unexpected type")))?;
        Ok(Some(NoConfusion { term, premise: Some((binder.domain, constructor.num_fields)) }))
    }

    /// The proof of the target, given one of the premise if there is a premise.
    pub fn conclude(&self, cx: &Cx<'a>, premise: Option<Expr<'a>>) -> Result<'a, Expr<'a>> {
        let proof = cx.apps(self.term, premise.as_slice());
        if !is_hott(cx) {
            return Ok(proof);
        }
        // Without cumulativity, `no_confusion` concludes with a lifted target.
        let lifted = cx.whnf(cx.infer(proof)?);
        match (lifted.match_app(*known::LIFT), lifted.head().as_const()) {
            (Some([target]), Some((_, levels))) => {
                Ok(cx.const_app(*known::LIFT_DOWN, levels, &[target, proof]))
            }
            _ => Err(Error::new("'no_confusion' is expected to give a 'lift', but gives ").quote(lifted)),
        }
    }
}

pub fn is_hott(cx: &Cx<'_>) -> bool {
    cx.mode() == Mode::Hott
}

/// The universe of `ty`, under the present assignment.
pub fn level_of<'a>(cx: &Cx<'a>, ty: Expr<'a>) -> Result<'a, Level<'a>> {
    cx.sort_of(cx.instantiate_all(ty))
}

pub fn is_prop_level<'a>(cx: &Cx<'a>, level: Level<'a>) -> bool {
    cx.normalize_level(level).is_zero()
}

/// `false`, or `empty` in HoTT mode.
pub fn falsity<'a>(cx: &Cx<'a>) -> Expr<'a> {
    cx.constant(if is_hott(cx) { *known::EMPTY } else { *known::FALSE }, &[])
}

/// A proof of `target` from a proof of [`falsity`].
pub fn eliminate_falsity<'a>(cx: &Cx<'a>, proof: Expr<'a>, target: Expr<'a>) -> Result<'a, Expr<'a>> {
    let level = level_of(cx, target)?;
    if is_hott(cx) {
        let motive = cx.lambda_over(&[cx.explicit_local(name!("e"), falsity(cx))], target);
        Ok(cx.const_app(*known::EMPTY_REC, &[level], &[motive, proof]))
    } else {
        Ok(cx.const_app(*known::FALSE_REC, &[level], &[target, proof]))
    }
}
