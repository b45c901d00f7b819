//! `λ` and `Π` over several binders of a preterm.

use crate::{Pre, PreBinder, PreKind};

pub fn lambda_over(binders: &[PreBinder], body: Pre) -> Pre {
    abstract_over(binders, body, PreKind::Lambda)
}

pub fn pi_over(binders: &[PreBinder], body: Pre) -> Pre {
    abstract_over(binders, body, PreKind::Pi)
}

fn abstract_over(binders: &[PreBinder], body: Pre, make: fn(PreBinder, Pre) -> PreKind) -> Pre {
    binders.iter().rfold(body, |body, binder| {
        let span = binder.ty.span().to(body.span());
        Pre::new(make(binder.clone(), body), span)
    })
}
