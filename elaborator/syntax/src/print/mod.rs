//! The printer: terms as the user would write them, in the scope of a command.

mod level;
mod message;
mod notation;
mod printed;
mod style;
mod syntax;

use elab_core::{Env, Options, Table, known, option, payload};
use elab_kernel::{Arena, Binder, BinderInfo, Expr, ExprKind, Level, Mark, MetaId, Mode, Name};
use num_bigint::BigUint;
use pretty::RcDoc;

use crate::lex::token::ARROW_PRECEDENCE;
use crate::{MAX_PRECEDENCE, Scope};

use level::{level_operand, level_text};
use printed::{ATOMIC, Printed};
use style::Style;
pub use syntax::preterm_text;

type Doc = RcDoc<'static>;

/// Turns terms into text that fits one scope.
pub struct Printer<'p, 'a> {
    arena: &'p Arena<'a>,
    env: &'p Env,
    scope: &'p Scope,
    style: Style,
    notation: notation::Index,
    /// The values of the abbreviations that are not for parsing only.
    abbreviations: Vec<(Expr<'a>, Name)>,
    /// Metavariables are numbered in the order in which they are first shown.
    metas: Vec<MetaId>,
    /// The variables of the binders around the subterm being printed.
    bound: Vec<Expr<'a>>,
    depth: u32,
    steps: u32,
}

impl<'p, 'a> Printer<'p, 'a> {
    pub fn new(arena: &'p Arena<'a>, env: &'p Env, scope: &'p Scope, options: &Options) -> Self {
        let (style, notation) = (Style::new(options), notation::Index::new(&scope.grammar));
        let folds = options.flag(option::PP_ABBREVIATIONS);
        let abbreviations =
            env.keys(Table::Abbreviation)
                .into_iter()
                .filter(|&name| {
                    folds
                        && env.rows(Table::Abbreviation, name).iter().any(|row| {
                            row.get().is_some_and(|it: &payload::Abbreviation| !it.is_parsing_only)
                        })
                })
                .filter_map(|name| Some((env.constant(name)?.value()?, name)))
                .collect();
        Printer {
            arena,
            env,
            scope,
            style,
            notation,
            abbreviations,
            metas: Vec::new(),
            bound: Vec::new(),
            depth: 0,
            steps: 0,
        }
    }

    pub fn term(&mut self, term: Expr<'a>) -> String {
        let doc = self.root(term);
        self.lay_out(doc)
    }

    /// `subject : ty`.
    pub fn typed(&mut self, subject: Expr<'a>, ty: Expr<'a>) -> String {
        let subject = self.root(subject);
        let doc = self.hang(subject.append(" :"), ty);
        self.lay_out(doc)
    }

    /// `heading`, and then `term` on the same line if it fits.
    pub fn headed(&mut self, heading: String, term: Expr<'a>) -> String {
        let doc = self.hang(Doc::text(heading), term);
        self.lay_out(doc)
    }

    /// The name that the user gave, in full.
    pub fn full_name(&self, name: Name) -> String {
        let written = self
            .env
            .rows(Table::Private, name)
            .first()
            .and_then(|row| Some(&row.get::<payload::Private>()?.written));
        self.escaped(written.filter(|_| !self.style.private_names).copied().unwrap_or(name))
    }

    fn root(&mut self, term: Expr<'a>) -> Doc {
        self.steps = 0;
        self.print(term).doc
    }

    fn hang(&mut self, heading: Doc, term: Expr<'a>) -> Doc {
        heading.append(Doc::line().append(self.root(term)).nest(self.style.indent)).group()
    }

    fn lay_out(&self, doc: Doc) -> String {
        doc.pretty(self.style.width).to_string()
    }

    fn symbol(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.style.unicode { unicode } else { ascii }
    }

    fn print(&mut self, term: Expr<'a>) -> Printed {
        self.steps = self.steps.saturating_add(1);
        if self.depth >= self.style.max_depth || self.steps > self.style.max_steps {
            return Printed::atom(self.symbol("…", "..."));
        }
        self.depth += 1;
        let printed = self.print_node(self.simplified(term));
        self.depth -= 1;
        printed
    }

    /// `term` without a β-redex or a coercion at its head, as far as the options hide those.
    fn simplified(&self, mut term: Expr<'a>) -> Expr<'a> {
        for _ in 0..self.style.max_depth {
            let (head, arguments) = term.spine();
            let coercion = head.as_const().and_then(|(name, _)| self.env.rows(Table::Coercion, name).first());
            let coerced = coercion.and_then(|row| arguments.get(row.get::<payload::Coercion>()?.coerced..));
            term = match coerced {
                Some([value, rest @ ..]) if !self.style.coercions => {
                    self.arena.apps(*value, &self.visible_arguments(head, arguments.len() - rest.len(), rest))
                }
                _ if self.style.beta && head.as_lambda().is_some() && !arguments.is_empty() => {
                    self.arena.beta(head, &arguments)
                }
                _ => break,
            };
        }
        term
    }

    /// Those of `arguments` that a reader would write, where they follow `skipped` others of the constant `head`.
    fn visible_arguments(&self, head: Expr<'a>, skipped: usize, arguments: &[Expr<'a>]) -> Vec<Expr<'a>> {
        let ty = head.as_const().and_then(|(name, _)| self.env.constant(name)).map(|constant| constant.ty());
        let mut parameters = ty.into_iter().flat_map(Expr::pi_binders).skip(skipped);
        let mut is_visible =
            || parameters.next().is_none_or(|pi| pi.info.is_explicit()) || self.style.implicit;
        arguments.iter().copied().filter(|_| is_visible()).collect()
    }

    fn print_node(&mut self, term: Expr<'a>) -> Printed {
        if let Some(value) = numeral(term).filter(|_| self.style.numerals) {
            return Printed::atom(value.to_string());
        }
        if let Some(printed) = self.style.notation.then(|| self.with_notation(term)).flatten() {
            return printed;
        }
        if let Some(name) = self.abbreviation_of(term) {
            return Printed::atom(self.constant(name, &[]));
        }
        match term.kind() {
            ExprKind::Var(index) => Printed::atom(format!("#{index}")),
            ExprKind::Sort(level) if level.is_zero() && self.env.mode() == Mode::Standard => {
                Printed::atom("Prop")
            }
            ExprKind::Sort(level) if self.style.universes => {
                Printed::atom(format!("Type.{{{}}}", level_text(level)))
            }
            ExprKind::Sort(_) => Printed::atom("Type"),
            ExprKind::Const(name, levels) => Printed::atom(self.constant(name, levels)),
            ExprKind::Local(local) => Printed::atom(self.escaped(local.name)),
            ExprKind::Meta(meta) => {
                if !self.metas.contains(&meta.id) {
                    self.metas.push(meta.id);
                }
                Printed::atom(format!(
                    "?M_{}",
                    self.metas.iter().take_while(|&&id| id != meta.id).count() + 1
                ))
            }
            ExprKind::App(..) => self.application(term),
            ExprKind::Pi(binder) if is_arrow(binder) => self.arrow(binder),
            ExprKind::Pi(_) | ExprKind::Lambda(_) => self.binding(term),
            ExprKind::Marked(mark, inner) => {
                let (opening, closing) = match mark {
                    Mark::Inaccessible => (self.symbol("⌞", "?("), self.symbol("⌟", ")")),
                    Mark::Abstract(_) => ("abstract ", " end"),
                    Mark::PatternHint => ("(: ", " :)"),
                };
                Printed::closed(Doc::text(opening).append(self.print(inner).doc).append(closing))
            }
        }
    }

    /// Universe levels do not count, as far as they are those of a constant that is the whole value.
    fn abbreviation_of(&self, term: Expr<'a>) -> Option<Name> {
        let constant = |e: Expr<'a>| e.as_const().map(|(name, _)| name);
        let is_value = |value: Expr<'a>| {
            value == term || constant(value).is_some_and(|name| Some(name) == constant(term))
        };
        self.abbreviations
            .iter()
            .find(|(value, _)| !self.style.universes && is_value(*value))
            .map(|(_, name)| *name)
    }

    fn escaped(&self, name: Name) -> String {
        let last = name.last_text();
        let is_keyword = name.is_atomic() && self.scope.grammar.tokens.get(last).is_some() && last != "_";
        let text = name.to_string();
        if is_keyword && text == last { format!("«{last}»") } else { text }
    }

    /// The shortest suffix of the name that would be read back as it, and as nothing else.
    fn constant(&self, name: Name, levels: &[Level<'a>]) -> String {
        let prefixes =
            std::iter::successors(Some(name.prefix()), |p| (!p.is_anonymous()).then(|| p.prefix()));
        let is_exact = |short: &Name| {
            self.bound.iter().all(|variable| variable.local().name != *short)
                && self.scope.constants(self.env, *short) == [name]
        };
        let short = prefixes.filter_map(|prefix| name.strip_prefix(prefix)).find(is_exact);
        let text = self
            .full_name(short.filter(|_| !self.style.full_names && !self.style.private_names).unwrap_or(name));
        if !self.style.universes || levels.is_empty() {
            return text;
        }
        format!(
            "{text}.{{{}}}",
            levels.iter().map(|&level| level_operand(level)).collect::<Vec<_>>().join(" ")
        )
    }

    /// The arguments that the user would write, and whether any implicit one was left out.
    fn explicit_arguments(&self, term: Expr<'a>) -> (Vec<Expr<'a>>, bool) {
        let (head, arguments) = term.spine();
        let (mut ty, fixed) = match head.kind() {
            ExprKind::Const(name, _) => (
                self.env.constant(name).map(|constant| constant.ty()),
                self.scope.fixed_parameters.get(&name),
            ),
            ExprKind::Local(local) => (Some(local.ty), None),
            _ => (None, None),
        };
        let fixed = fixed.copied().filter(|&n| arguments.iter().take(n).all(|a| a.is_local())).unwrap_or(0);
        let (mut shown, mut hides_implicit) = (Vec::new(), false);
        for (index, &argument) in arguments.iter().enumerate() {
            let binder = ty.and_then(Expr::as_pi);
            ty = binder.map(|binder| binder.body);
            let is_explicit = binder.is_none_or(|binder| binder.info.is_explicit());
            hides_implicit |= !is_explicit;
            shown.extend((is_explicit && index >= fixed).then_some(argument));
        }
        (shown, hides_implicit)
    }

    fn application(&mut self, term: Expr<'a>) -> Printed {
        let (mut arguments, hides_implicit) = self.explicit_arguments(term);
        let mut function = self.print(term.head()).argument();
        if term.is_flex() && !self.style.meta_arguments {
            arguments.drain(..arguments.iter().take_while(|argument| argument.is_local()).count());
        } else if hides_implicit && self.style.implicit {
            (arguments, function.doc) = (term.args().to_vec(), Doc::text("@").append(function.doc));
        }
        if arguments.is_empty() {
            return function;
        }
        let arguments: Vec<Doc> =
            arguments.into_iter().map(|a| Doc::line().append(self.print(a).argument().doc).group()).collect();
        let doc = function.doc.append(Doc::concat(arguments).nest(self.style.indent)).group();
        Printed { doc, left: MAX_PRECEDENCE, right: MAX_PRECEDENCE }
    }

    fn arrow(&mut self, binder: Binder<'a>) -> Printed {
        let domain = self.print(binder.domain).before(ARROW_PRECEDENCE);
        let range = self.print(self.arena.open(binder).1).operand(ARROW_PRECEDENCE - 1);
        let doc = domain.doc.append(self.symbol(" →", " ->")).append(Doc::line()).append(range.doc).group();
        Printed { doc, left: ARROW_PRECEDENCE, right: range.right.min(ARROW_PRECEDENCE - 1) }
    }

    fn binding(&mut self, mut term: Expr<'a>) -> Printed {
        let (outer, is_pi) = (self.bound.len(), term.as_pi().is_some());
        while let Some(binder) = if is_pi { term.as_pi().filter(|&b| !is_arrow(b)) } else { term.as_lambda() }
        {
            term = self.enter(binder);
        }
        let keyword = match is_pi {
            false => self.symbol("λ ", "fun "),
            true if self.is_plainly_proposition(term) => self.symbol("∀ ", "forall "),
            true => self.symbol("Π ", "Pi "),
        };
        let binders = self.binders(outer).nest(self.style.indent);
        let body = Doc::line().append(self.print(term).doc).nest(self.style.indent);
        self.bound.truncate(outer);
        Printed {
            doc: Doc::text(keyword).append(binders).append(",").append(body).group(),
            left: ATOMIC,
            right: 0,
        }
    }

    /// Whether the type of the head of `ty` ends in `Prop` as it stands.
    fn is_plainly_proposition(&self, ty: Expr<'a>) -> bool {
        let head_type = match ty.conclusion().head().kind() {
            ExprKind::Const(name, _) => self.env.constant(name).map(|constant| constant.ty()),
            ExprKind::Local(local) => Some(local.ty),
            _ => None,
        };
        self.env.mode() == Mode::Standard
            && head_type.and_then(|ty| ty.conclusion().as_sort()).is_some_and(Level::is_zero)
    }

    /// Opens `binder` with a name that captures nothing, and gives its body.
    fn enter(&mut self, binder: Binder<'a>) -> Expr<'a> {
        let mut free = Vec::new();
        binder.body.collect_locals(&mut free);
        let name = binder.name.first_unused(|name| free.iter().any(|variable| variable.local().name == name));
        let (variable, body) = self.arena.open(Binder { name, ..binder });
        self.bound.push(variable);
        body
    }

    /// The bound variables from `first` on, with neighbours of one type in one bracket.
    fn binders(&mut self, first: usize) -> Doc {
        let variables = self.bound[first..].to_vec();
        let groups =
            variables.chunk_by(|a, b| a.local().info == b.local().info && a.local().ty == b.local().ty);
        let groups: Vec<Doc> = groups.map(|group| self.binder_group(group)).collect();
        Doc::intersperse(groups, Doc::softline())
    }

    fn binder_group(&mut self, group: &[Expr<'a>]) -> Doc {
        let (opening, closing) = match group[0].local().info {
            BinderInfo::Explicit | BinderInfo::Recursive if !self.style.binder_types => ("", ""),
            BinderInfo::Explicit | BinderInfo::Recursive => ("(", ")"),
            BinderInfo::Implicit => ("{", "}"),
            BinderInfo::StrictImplicit => (self.symbol("⦃", "{{"), self.symbol("⦄", "}}")),
            BinderInfo::Instance => ("[", "]"),
        };
        let mut doc = Doc::text(opening).append(self.variable_names(group));
        if self.style.binder_types {
            doc = doc.append(" : ").append(self.print(group[0].local().ty).doc.nest(self.style.indent));
        }
        doc.append(closing).group()
    }

    fn variable_names(&self, variables: &[Expr<'a>]) -> String {
        variables.iter().map(|variable| self.escaped(variable.local().name)).collect::<Vec<_>>().join(" ")
    }
}

fn is_arrow(binder: Binder<'_>) -> bool {
    binder.info.is_explicit() && !binder.body.has_loose_var(0)
}

/// The value of a term made of `zero`, `one`, `bit0` and `bit1`.
fn numeral(mut term: Expr<'_>) -> Option<BigUint> {
    if term.match_app::<2>(*known::ZERO).is_some() {
        return Some(BigUint::ZERO);
    }
    let (mut value, mut position) = (BigUint::ZERO, 0);
    while term.match_app::<2>(*known::ONE).is_none() {
        let odd = term.match_app::<4>(*known::BIT1).map(|[.., rest]| rest);
        value.set_bit(position, odd.is_some());
        (term, position) = (odd.or(term.match_app::<3>(*known::BIT0).map(|[.., rest]| rest))?, position + 1);
    }
    value.set_bit(position, true);
    Some(value)
}
