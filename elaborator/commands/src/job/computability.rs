//! Which definitions are noncomputable: those that are data and rest on an axiom that is data.

use elab_core::{Declared, Result};
use elab_kernel::{Constant, Expr, Mode, Name, TypeChecker, frozen};
use elab_solver::Cx;

/// Whether computing with `constant` could matter: only in standard mode, and only if it is no proof.
pub(crate) fn is_data<'a>(cx: &Cx<'a>, constant: &Constant) -> Result<'a, bool> {
    Ok(cx.mode() == Mode::Standard && !TypeChecker::new(cx.arena, &cx.env).is_proposition(constant.ty())?)
}

/// The constant in `value` that makes `constant` noncomputable.
/// For a definition, a theorem that is data and has not been revealed counts as an axiom.
pub(crate) fn noncomputable_reason<'a>(
    cx: &Cx<'a>,
    constant: &Constant,
    value: Expr<'a>,
) -> Result<'a, Option<Name>> {
    if cx.mode() == Mode::Hott || constant.is_theorem() && !is_data(cx, constant)? {
        return Ok(None);
    }
    let blocks = |name: Name| {
        cx.env.declared(name).is_some_and(|used| {
            let is_opaque = used.constant.is_theorem() && !constant.is_theorem() && !cx.env.is_revealed(name);
            used.is_noncomputable || is_opaque && is_data(cx, used.constant).unwrap_or(false)
        })
    };
    match value.find(|_| true, |e| e.as_const().is_some_and(|(name, _)| blocks(name))) {
        Some(reason) if is_data(cx, constant)? => Ok(reason.head_name()),
        _ => Ok(None),
    }
}

/// False if the job met no constant that could make a definition so. That spares unpacking the values.
pub(crate) fn may_be_noncomputable(cx: &Cx<'_>) -> bool {
    let may_block = |used: &Declared| {
        used.is_noncomputable || used.constant.is_theorem() && !cx.env.is_revealed(used.constant.name())
    };
    cx.mode() == Mode::Standard && cx.env.found().into_iter().any(may_block)
}

/// A generated declaration, such as a composed instance, marked if it is noncomputable.
pub(crate) fn with_computability(cx: &Cx<'_>, declared: &'static Declared) -> &'static Declared {
    let constant = declared.constant;
    if !constant.value().is_some_and(|value| matches!(noncomputable_reason(cx, constant, value), Ok(Some(_))))
    {
        return declared;
    }
    let marked = frozen::keep(Declared {
        is_noncomputable: true,
        hinted_type: declared.hinted_type,
        ..Declared::new(constant)
    });
    cx.env.declare(marked, None);
    marked
}
