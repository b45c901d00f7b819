//! Structure instances and updates: `⦃ S, field := value, source ⦄`.

use elab_core::{Error, PreInstance, Result, Span, offer_alike, option};
use elab_kernel::{Environment, Expr, Name};

use super::{Preprocessor, Scope};
use crate::context::metas::Purpose;
use crate::unify::justification::Assertion;

impl<'a> Preprocessor<'_, 'a> {
    /// Each field is the one given, else that of the first source that has it, else a hole.
    pub(super) fn structure_instance(
        &mut self,
        scope: Scope<'a>,
        PreInstance { structure, fields, sources }: &PreInstance,
        span: Span,
    ) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let mut ty = self.term(scope, structure).and_then(|ty| self.start(ty))?;
        let constructor = self.only_constructor(ty.term, structure.span())?;
        while let Some(parameter) = ty.parameter(cx) {
            ty.apply(cx, parameter, self.hole(scope, Some(parameter.domain), structure.span()));
        }
        let mut given = Vec::new();
        for (name, value) in fields {
            given.push((*name, self.term(scope, value)?, value.span()));
        }
        let mut typed_sources = Vec::new();
        for pre in sources {
            let source = self.term(scope, pre)?;
            let ty = cx.whnf(cx.infer_with(source, &mut self.constraints)?);
            self.only_constructor(ty, pre.span())?;
            typed_sources.push((source, ty, pre.span(), false));
        }
        let mut instance = self.start(self.member(ty.term, |_| constructor))?;
        while let Some(field) = instance.parameter(cx) {
            let projection = |ty: Expr<'a>| {
                ty.head_name().map(|name| name.join(field.name)).filter(|&name| cx.env.find(name).is_some())
            };
            let (value, span) =
                if let Some(position) = given.iter().position(|(name, ..)| *name == field.name) {
                    let (_, value, span) = given.remove(position);
                    (value, span)
                } else if let Some((source, ty, span, is_used)) =
                    typed_sources.iter_mut().find(|(_, ty, ..)| projection(*ty).is_some())
                {
                    *is_used = true;
                    (cx.app(self.member(*ty, |name| name.join(field.name)), *source), *span)
                } else if cx.flag(option::ELABORATOR_FAIL_IF_MISSING_FIELD) {
                    return Err(Error::new(format!("the field '{}' is missing", field.name)));
                } else {
                    (self.hole_for(Purpose::Field(field.name), scope, Some(field.domain), span), span)
                };
            let assertion =
                |actual| Assertion::Value { of: field.name, binders: 0, actual, expected: field.domain };
            let value =
                self.ensure_has_type(scope, value, field.domain, self.constraints.len(), span, assertion)?;
            instance.apply(cx, field, value);
        }
        if let Some((name, _, span)) = given.first() {
            let binders = cx.get(constructor)?.ty().pi_binders().skip(ty.term.num_args());
            let known: Vec<Name> = binders.map(|field| field.name).collect();
            let error = match known.contains(name) {
                true => Error::new(format!("the field '{name}' is given twice")),
                false => Error::new(format!(
                    "'{name}' is not a field of this structure{}",
                    offer_alike(name, known)
                )),
            };
            return Err(error.at(*span));
        }
        match typed_sources.iter().find(|(.., is_used)| !is_used) {
            Some((_, _, span, _)) => Err(Error::new("no field is taken from this source").at(*span)),
            None => Ok(instance.finish(cx)),
        }
    }

    fn only_constructor(&self, ty: Expr<'a>, span: Span) -> Result<'a, Name> {
        let inductive = self.cx.head_hints(ty).and_then(|hints| hints.constant.as_inductive());
        match inductive
            .filter(|inductive| inductive.num_indices == 0 && inductive.family.len() == 1)
            .map(|inductive| &inductive.constructors[..])
        {
            Some(&[constructor]) => Ok(constructor),
            _ if ty.is_flex() => {
                Err(Error::new("it is not known yet which structure this belongs to; state its type")
                    .at(span))
            }
            _ => {
                let error = Error::new("a structure is expected, but ").quote(ty);
                let unfolded = self.cx.whnf(ty);
                Err(if unfolded != ty && self.only_constructor(unfolded, span).is_ok() {
                    error.words(" is only defined as one; write ").quote(unfolded)
                } else {
                    error.words(" is none")
                }
                .at(span))
            }
        }
    }

    /// A constructor or projection of the structure `ty`, at its levels and parameters.
    fn member(&self, ty: Expr<'a>, name: impl FnOnce(Name) -> Name) -> Expr<'a> {
        let (head, parameters) = ty.spine();
        head.as_const().map_or(ty, |(structure, levels)| {
            self.cx.apps(self.cx.constant(name(structure), levels), &parameters)
        })
    }
}
