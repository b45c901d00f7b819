//! The printer: terms as the user would write them, in the scope of a command.
//!
//! It makes the choices that Lean 2 makes, unless the text would then mean something else.

mod abbreviation;
mod application;
mod beta;
mod binding;
mod contrast;
mod index;
mod level;
mod literal;
mod message;
mod names;
mod notation;
mod printed;
mod sentence;
mod spacing;
mod style;
mod syntax;
mod template;

use elab_core::{Env, Options};
use elab_kernel::{Arena, Expr, ExprKind, Level, Mark, MetaId, Mode, Name, TypeChecker};
use pretty::RcDoc;

use crate::Scope;

use abbreviation::Abbreviations;
use beta::Redexes;
pub(crate) use index::NotationIndex;
use names::Names;
use printed::Printed;
use style::Style;
pub use syntax::preterm_text;

type Doc = RcDoc<'static>;

/// Turns terms into text that fits one scope. Making one costs nothing that grows with the environment.
pub struct Printer<'p, 'a> {
    arena: &'a Arena<'a>,
    env: &'p Env,
    scope: &'p Scope,
    style: Style,
    /// Finds the parameters and the propositions that definitions hide.
    types: TypeChecker<'a, 'p>,
    abbreviations: Option<Abbreviations>,
    names: Names<'a>,
    hole_names: &'p dyn Fn(MetaId) -> Option<Name>,
    depth: u32,
    steps: u32,
}

impl<'p, 'a> Printer<'p, 'a> {
    pub fn new(arena: &'a Arena<'a>, env: &'p Env, scope: &'p Scope, options: &Options) -> Self {
        Printer {
            arena,
            env,
            scope,
            style: Style::new(options),
            types: TypeChecker::new(arena, env),
            abbreviations: None,
            names: Names::default(),
            hole_names: &|_| None,
            depth: 0,
            steps: 0,
        }
    }

    /// Shows a hole under the name that `hole_names` has for it, such as that of an implicit argument.
    pub fn naming_holes(self, hole_names: &'p dyn Fn(MetaId) -> Option<Name>) -> Self {
        Printer { hole_names, ..self }
    }

    pub fn term(&mut self, term: Expr<'a>) -> String {
        self.name_variables(&[], &[term]);
        let doc = self.root(term);
        self.lay_out(&doc)
    }

    /// The value of a declaration. It is stored with each `have` as a β-redex, so those are shown as `have`.
    pub fn value(&mut self, value: Expr<'a>) -> String {
        self.term(if self.style.beta { self.reduced(value, Redexes::AreHaves) } else { value })
    }

    /// `subject : ty`.
    pub fn typed(&mut self, subject: Expr<'a>, ty: Expr<'a>) -> String {
        self.name_variables(&[], &[subject, ty]);
        let subject = self.root(subject);
        let doc = self.hang(subject.append(" :"), ty);
        self.lay_out(&doc)
    }

    /// `heading`, and then `term` on the same line if it fits.
    pub fn headed(&mut self, heading: String, term: Expr<'a>) -> String {
        self.name_variables(&[], &[term]);
        let doc = self.hang(Doc::text(heading), term);
        self.lay_out(&doc)
    }

    /// As [`Printer::headed`], with the types of bound variables whatever the options say.
    pub fn statement(&mut self, heading: String, ty: Expr<'a>) -> String {
        let usual = std::mem::replace(&mut self.style.binder_types, true);
        let text = self.headed(heading, ty);
        self.style.binder_types = usual;
        text
    }

    fn root(&mut self, term: Expr<'a>) -> Doc {
        self.steps = 0;
        self.print(self.as_shown(term)).doc
    }

    fn hang(&mut self, heading: Doc, term: Expr<'a>) -> Doc {
        let term = self.root(term);
        self.hanging(heading, term)
    }

    fn hanging(&self, heading: Doc, rest: Doc) -> Doc {
        heading.append(Doc::line().append(rest).nest(self.style.indent)).group()
    }

    fn lay_out(&self, doc: &Doc) -> String {
        spacing::render(doc, &self.style, &self.scope.grammar.tokens)
    }

    fn symbol(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.style.unicode { unicode } else { ascii }
    }

    fn print(&mut self, term: Expr<'a>) -> Printed {
        self.steps = self.steps.saturating_add(1);
        let is_over = self.depth >= self.style.max_depth || self.steps > self.style.max_steps;
        if is_over && (term.size() > 1 || self.depth > self.style.max_depth) {
            return Printed::atom(self.symbol("…", "..."));
        }
        self.depth += 1;
        let printed = self.application(term);
        self.depth -= 1;
        printed
    }

    /// A term that is no application, without regard to notation.
    fn head(&mut self, term: Expr<'a>) -> Printed {
        match term.kind() {
            ExprKind::Var(index) => Printed::atom(format!("#{index}")),
            ExprKind::Sort(level) => Printed::atom(self.sort(level)),
            ExprKind::Const(name, levels) => Printed::atom(self.constant(name, levels)),
            ExprKind::Local(local) => Printed::atom(self.variable(local)),
            ExprKind::Meta(meta) => Printed::atom(self.hole(meta.id)),
            ExprKind::App(..) => self.print(term),
            ExprKind::Pi(_) | ExprKind::Lambda(_) => self.binding(term),
            ExprKind::Marked(mark, inner) => {
                let (opening, closing) = match mark {
                    Mark::Inaccessible => (self.symbol("⌞", "?("), self.symbol("⌟", ")")),
                    Mark::Abstract(_) => ("abstract ", " end"),
                    Mark::PatternHint => ("(: ", " :)"),
                    Mark::Let => return self.let_in(term),
                    Mark::Have => return self.print(inner),
                };
                Printed::closed(Doc::text(opening).append(self.print(inner).doc).append(closing))
            }
        }
    }

    fn sort(&mut self, level: Level<'a>) -> String {
        if level.is_zero() && self.env.mode() == Mode::Standard {
            "Prop".to_owned()
        } else if self.style.sort_levels {
            format!("Type.{{{}}}", self.level(level))
        } else {
            "Type".to_owned()
        }
    }
}
