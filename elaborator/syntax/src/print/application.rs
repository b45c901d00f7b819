//! Applications: which arguments are shown, and how much of one a numeral, an abbreviation or a notation stands for.

use elab_core::{Table, payload};
use elab_kernel::{Binder, Expr, ExprKind};

use super::{Doc, Printed, Printer};
use crate::MAX_PRECEDENCE;

/// What the type of a function says about one of its arguments.
#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    pub value: Expr<'a>,
    /// `None` if the type is not known to be that of a function.
    pub parameter: Option<Binder<'a>>,
}

impl Argument<'_> {
    pub fn is_explicit(&self) -> bool {
        self.parameter.is_none_or(|parameter| parameter.info.is_explicit())
    }
}

impl<'a> Printer<'_, 'a> {
    /// Takes arguments off the end of `term`, until what is left can be printed as a whole.
    pub(super) fn application(&mut self, term: Expr<'a>) -> Printed {
        let arguments = self.arguments(term);
        let (mut front, mut count, mut shown) = (term, arguments.len(), Vec::new());
        let fixed = self.section_parameters(term.head(), &arguments);
        let function = loop {
            let is_hidden =
                arguments[..count].last().is_some_and(|it| !it.is_explicit() && !self.style.implicit);
            if let Some(printed) = self.folded(front) {
                break printed;
            }
            if !is_hidden && let Some(printed) = self.as_whole(front, &arguments[..count]) {
                break printed;
            }
            match front.as_app() {
                Some((function, argument)) if count > fixed => {
                    shown.extend((!is_hidden).then_some(argument));
                    (front, count) = (function, count - 1);
                }
                _ => break self.marked_head(term, &arguments, fixed),
            }
        };
        if shown.is_empty() {
            return function;
        }
        let function = function.before(MAX_PRECEDENCE).doc;
        let shown =
            shown.into_iter().rev().map(|it| Doc::line().append(self.print(it).argument().doc).group());
        let shown = Doc::concat(shown.collect::<Vec<_>>());
        let doc = function.append(shown.nest(self.style.indent)).group();
        Printed { doc, left: MAX_PRECEDENCE, right: MAX_PRECEDENCE }
    }

    pub(super) fn arguments(&mut self, term: Expr<'a>) -> Vec<Argument<'a>> {
        let (head, values) = term.spine();
        let (mut ty, mut arguments) = (self.stated_type(head), Vec::with_capacity(values.len()));
        for (position, &value) in values.iter().enumerate() {
            let parameter = ty
                .and_then(Expr::as_pi)
                .or_else(|| self.next_parameter(self.arena.apps(head, &values[..position])));
            ty = parameter.map(|parameter| parameter.body);
            arguments.push(Argument { value, parameter });
        }
        arguments
    }

    /// The type of a constant, at its own levels, or of a variable.
    pub(super) fn stated_type(&self, head: Expr<'a>) -> Option<Expr<'a>> {
        match head.kind() {
            ExprKind::Const(name, _) => self.env.constant(name).map(|constant| constant.ty()),
            ExprKind::Local(local) => Some(local.ty),
            _ => None,
        }
    }

    /// How many of the first arguments are the parameters that a section supplies when `head` is named.
    pub(super) fn section_parameters(&self, head: Expr<'a>, arguments: &[Argument<'a>]) -> usize {
        let count = head.as_const().and_then(|(name, _)| self.scope.fixed_parameters.get(&name));
        let is_parameter = |it: &Argument<'a>| {
            it.value.as_local().zip(it.parameter).is_some_and(|(given, own)| given.name == own.name)
        };
        let given = count.and_then(|&count| arguments.get(..count));
        given.filter(|it| !self.style.full_names && it.iter().all(is_parameter)).map_or(0, <[_]>::len)
    }

    fn next_parameter(&mut self, function: Expr<'a>) -> Option<Binder<'a>> {
        let ty = self.types.infer(function).ok()?;
        self.types.whnf(ty).ok()?.as_pi()
    }

    /// What `term` coerces. As in Lean 2, a coercion that has parameters is always shown.
    fn coerced(&self, term: Expr<'a>) -> Option<Expr<'a>> {
        let (function, value) = term.as_app().filter(|_| !self.style.coercions)?;
        let row = self.env.rows(Table::Coercion, function.as_const()?.0).first()?;
        (row.get::<payload::Coercion>()?.coerced == 0).then_some(value)
    }

    /// The forms that stand for a term with all its implicit arguments.
    fn folded(&mut self, term: Expr<'a>) -> Option<Printed> {
        if let Some(abbreviation) = self.abbreviation_of(term) {
            return Some(self.print(abbreviation));
        }
        if let Some(literal) = self.literal(term) {
            return Some(Printed::atom(literal));
        }
        let (function, argument) = term.as_app()?;
        let abbreviation = self.abbreviation_of(function)?;
        Some(self.print(self.arena.app(abbreviation, argument)))
    }

    fn as_whole(&mut self, term: Expr<'a>, arguments: &[Argument<'a>]) -> Option<Printed> {
        if let Some(value) = self.coerced(term) {
            return Some(self.print(value));
        }
        if let Some(printed) = self.with_notation(term).or_else(|| self.have_or_show(term)) {
            return Some(printed);
        }
        if term.is_flex() && !self.style.meta_arguments && arguments.iter().all(|it| it.value.is_local()) {
            return Some(self.head(term.head()));
        }
        self.unary_numeral(term).map(|value| Printed::atom(value.to_string()))
    }

    /// The head of `term`, with `@` if the elaborator would otherwise insert arguments.
    fn marked_head(&mut self, term: Expr<'a>, arguments: &[Argument<'a>], fixed: usize) -> Printed {
        let head = term.head();
        let is_tied = |name| fixed == 0 && self.scope.fixed_parameters.get(&name).is_some_and(|&it| it > 0);
        let printed = match head.as_const() {
            Some((name, levels)) if is_tied(name) => {
                Printed::atom(self.constant_outside_section(name, levels))
            }
            _ => self.head(head),
        };
        if !self.style.implicit || matches!(head.kind(), ExprKind::Pi(_) | ExprKind::Sort(_)) {
            return printed;
        }
        let stated = self.stated_type(head).into_iter().flat_map(Expr::pi_binders).skip(fixed);
        let given = arguments[fixed..].iter().filter_map(|it| it.parameter);
        if stated.chain(given).chain(self.next_parameter(term)).all(|it| it.info.is_explicit()) {
            return printed;
        }
        Printed::closed(Doc::text("@").append(printed.argument().doc))
    }
}
