//! The forms that bind variables: `λ`, `Π`, arrows, `have`, `show` and `let`.

use elab_kernel::{Binder, BinderInfo, Expr, ExprKind, Level, Local, Mark, Mode};

use super::beta::{is_have, is_show};
use super::printed::ATOMIC;
use super::{Doc, Printed, Printer};
use crate::lex::token::ARROW_PRECEDENCE;

impl<'a> Printer<'_, 'a> {
    pub(super) fn binding(&mut self, mut term: Expr<'a>) -> Printed {
        if let Some(binder) = term.as_pi().filter(|&it| is_arrow(it)) {
            return self.arrow(binder);
        }
        let (outer, is_pi) = (self.names.bound.len(), term.as_pi().is_some());
        while let Some(binder) = if is_pi { term.as_pi().filter(|&b| !is_arrow(b)) } else { term.as_lambda() }
        {
            term = self.enter(binder);
        }
        let keyword = match is_pi {
            false => self.symbol("λ ", "fun "),
            true if self.is_proposition(term) => self.symbol("∀ ", "forall "),
            true => self.symbol("Π ", "Pi "),
        };
        let heading = Doc::text(keyword).append(self.binders(outer).nest(self.style.indent)).append(",");
        let body = self.print(term).doc;
        self.names.bound.truncate(outer);
        open_ended(self.hanging(heading, body))
    }

    pub(super) fn have_or_show(&mut self, term: Expr<'a>) -> Option<Printed> {
        let (function, proof) = term.as_app()?;
        let lambda = function.as_lambda().filter(|&it| is_show(it) || is_have(it))?;
        let (ty, proof) = (self.print(lambda.domain).doc.append(", from"), self.print(proof).doc);
        if is_show(lambda) {
            return Some(open_ended(self.hanging(Doc::text("show ").append(ty.nest(5)), proof)));
        }
        let body = self.enter(lambda);
        let heading = Doc::text(format!("have {} :", self.variable_names(self.names.innermost())));
        let fact = self.hanging(self.hanging(heading, ty), proof.append(","));
        // A chain of steps is not nested, to the reader.
        let body = self.application(body).doc;
        self.names.bound.pop();
        Some(open_ended(fact.append(Doc::line()).append(body).group()))
    }

    /// A run of `let`s, each of which is a marked `(λ name, body) value`.
    pub(super) fn let_in(&mut self, mut term: Expr<'a>) -> Printed {
        let (outer, mut definitions) = (self.names.bound.len(), Vec::new());
        while let ExprKind::Marked(Mark::Let, redex) = term.kind() {
            term = redex;
            let Some((lambda, value)) = redex.as_app().and_then(|(it, value)| Some((it.as_lambda()?, value)))
            else {
                break;
            };
            let value = self.print(value).doc;
            term = self.enter(lambda);
            let heading = Doc::text(format!("{} :=", self.variable_names(self.names.innermost())));
            definitions.push(self.hanging(heading, value));
        }
        let definitions = Doc::intersperse(definitions, Doc::text(",").append(Doc::line())).nest(4);
        let body = Doc::text("in ").append(self.print(term).doc.nest(3));
        self.names.bound.truncate(outer);
        open_ended(Doc::text("let ").append(definitions).append(Doc::line()).append(body).group())
    }

    /// The bound variables from `first` on, with neighbours of one type in one bracket.
    pub(super) fn binders(&mut self, first: usize) -> Doc {
        let variables = self.names.bound[first..].to_vec();
        let go_together =
            |a: Local<'a>, b: Local<'a>| a.info == b.info && a.info != BinderInfo::Instance && a.ty == b.ty;
        let groups = variables.chunk_by(|a, b| go_together(a.local(), b.local()));
        let groups: Vec<Doc> = groups.map(|group| self.binder_group(group, None)).collect();
        Doc::intersperse(groups, Doc::softline())
    }

    /// Given the precedence at which its type is then parsed, an explicit group needs no brackets.
    pub(super) fn binder_group(&mut self, group: &[Expr<'a>], bare_at: Option<u32>) -> Doc {
        let Local { info, ty, .. } = group[0].local();
        let (opening, closing) = match info {
            BinderInfo::Implicit => ("{", "}"),
            BinderInfo::StrictImplicit => (self.symbol("⦃", "{{"), self.symbol("⦄", "}}")),
            BinderInfo::Instance => ("[", "]"),
            _ if self.style.binder_types && bare_at.is_none() => ("(", ")"),
            _ => ("", ""),
        };
        let mut doc = Doc::text(opening).append(self.variable_names(group));
        if self.style.binder_types {
            let ty = self.print(ty).operand(bare_at.unwrap_or(0));
            doc = doc.append(" : ").append(ty.doc.nest(self.style.indent));
        }
        doc.append(closing).group()
    }

    fn arrow(&mut self, binder: Binder<'a>) -> Printed {
        let domain = self.print(binder.domain).before(ARROW_PRECEDENCE);
        let range = self.print(self.arena.open(binder).1).operand(ARROW_PRECEDENCE - 1);
        let doc = domain.doc.append(self.symbol(" →", " ->")).append(Doc::line()).append(range.doc).group();
        Printed { doc, left: ARROW_PRECEDENCE, right: range.right.min(ARROW_PRECEDENCE - 1) }
    }

    fn is_proposition(&mut self, ty: Expr<'a>) -> bool {
        if self.env.mode() != Mode::Standard {
            return false;
        }
        let head = ty.conclusion().head();
        let stated = self.stated_type(head).or(head.as_meta().map(|meta| meta.ty));
        stated.and_then(|it| it.conclusion().as_sort()).is_some_and(Level::is_zero)
            || self.types.is_proposition(self.arena.open_all(ty, Expr::as_pi).1).unwrap_or(false)
    }
}

fn is_arrow(binder: Binder<'_>) -> bool {
    binder.info.is_explicit() && !binder.body.has_loose_var(0)
}

/// A form that starts with a keyword, and reaches as far to the right as it can.
fn open_ended(doc: Doc) -> Printed {
    Printed { doc, left: ATOMIC, right: 0 }
}
