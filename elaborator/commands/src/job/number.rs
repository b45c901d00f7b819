//! Evaluates the terms that stand for precedences and priorities.

use elab_core::{Error, Output, Pre, PreKind, known};
use elab_kernel::TermBounds;
use elab_solver::TopLevel;
use elab_syntax::{Parse, Parser};

use crate::job::Snapshot;

pub(crate) fn evaluate_number(parser: &Parser<'_>, term: &Pre) -> Parse<u32> {
    let span = term.span();
    let too_large = || Error::new("this must reduce to a numeral that fits in 32 bits").at(span);
    if let PreKind::Numeral(value) = term.kind() {
        return u32::try_from(value).map_err(|_| too_large());
    }
    let typed = Pre::new(PreKind::Typed { value: term.clone(), ty: Pre::constant(*known::NUM, span) }, span);
    let value = Snapshot::of(parser, TermBounds::default()).run(span, &mut Output::default(), |cx, _| {
        let term = cx.elaborate_term(TopLevel::default(), &typed)?.term;
        Ok(cx.num_value(term))
    })?;
    value.ok_or_else(too_large)
}
