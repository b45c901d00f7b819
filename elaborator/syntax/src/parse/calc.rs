//! `calc`, which the parser turns into applications of transitivity rules.
//!
//! An overloaded relation gives a step several readings. Each way to chain them is one alternative.

use elab_core::{ArgMode, Error, ErrorKind, Pre, PreKind, Span, Table, known, payload};
use elab_kernel::{BinderInfo, Mode, Name, name};

use crate::parse::term::choice;
use crate::{Parse, Parser, for_each_node};

const MAX_READINGS: usize = 4096;

/// One reading of a step, or of a chain of steps.
struct Link {
    relation: Name,
    left: Pre,
    right: Pre,
    proof: Pre,
}

impl Parser<'_> {
    pub(crate) fn calc(&mut self, start: Span) -> Parse<Pre> {
        let is_standard = self.env.mode() == Mode::Standard;
        let mut first = self.term()?;
        if let Some((premise, conclusion)) = as_arrow(&first).filter(|_| is_standard) {
            first = Pre::constant(*known::IMPLIES, first.span()).apps([premise.clone(), conclusion.clone()]);
        }
        let mut chains = self.calc_step(&first, None)?;
        if !self.at("...") {
            let typed =
                |link: Link| self.node(PreKind::Typed { value: link.proof, ty: first.clone() }, start);
            return Ok(choice(chains.into_iter().map(typed).collect(), self.span_from(start)));
        }
        while self.at("...") {
            let dots = self.advance();
            let previous = Pre::hole(dots);
            let statement = if is_standard && self.eat("->") {
                Pre::constant(*known::IMPLIES, dots).apps([previous.clone(), self.term()?])
            } else {
                self.trailing_term(previous.clone(), dots)?
            };
            let steps = self.calc_step(&statement, Some((&previous, &chains)))?;
            let span = self.span_from(dots);
            let pairs = chains.iter().flat_map(|chain| steps.iter().map(move |step| (chain, step)));
            let pairs = pairs.filter(|(chain, step)| is_same(&chain.right, &step.left));
            chains = pairs.filter_map(|(chain, step)| self.chain(chain, step, span)).collect();
            if chains.is_empty() {
                return Err(Error::new("no transitivity rule joins this step to those before it").at(span));
            }
            if chains.len() > MAX_READINGS {
                let message = "the overloaded relations of this 'calc' have too many readings";
                return Err(Error::new(message).at(span).of_kind(ErrorKind::Limit));
            }
            self.deepen(2)?;
        }
        Ok(choice(chains.into_iter().map(|chain| chain.proof).collect(), self.span_from(start)))
    }

    /// Reads the `: proof` of `statement`. With `: {p}`, `p` is substituted into reflexivity.
    /// `after` has the node that stands for `...`, and the chains whose right sides it may be.
    fn calc_step(&mut self, statement: &Pre, after: Option<(&Pre, &[Link])>) -> Parse<Vec<Link>> {
        let readings = match statement.kind() {
            PreKind::Choice(all) => &all[..],
            _ => std::slice::from_ref(statement),
        };
        let mut readings: Vec<_> = readings.iter().filter_map(as_relation).collect();
        if let Some((dots, chains)) = after {
            let mut ends: Vec<&Pre> = Vec::new();
            for chain in chains {
                if !ends.iter().any(|end| is_same(end, &chain.right)) {
                    ends.push(&chain.right);
                }
            }
            readings.retain(|(_, left, _)| is_same(left, dots));
            let continue_from = |&(relation, _, right)| ends.iter().map(move |&end| (relation, end, right));
            readings = readings.iter().flat_map(continue_from).collect();
        }
        if readings.is_empty() {
            let message = "a step of 'calc' must apply a constant, its relation, to two or more arguments";
            return Err(Error::new(message).at(statement.span()));
        }
        self.expect(":")?;
        let is_substitution = self.eat("{");
        let written = if is_substitution { self.term_until("}")? } else { self.term()? };
        let span = written.span();
        let link = |(relation, left, right): (Name, &Pre, &Pre)| {
            let proof = match written.kind() {
                _ if is_substitution => {
                    let reflexivity = self.rule(Table::Refl, relation, 1, span)?.app(left.clone());
                    self.rule(Table::Subst, relation, 2, span)?.apps([written.clone(), reflexivity])
                }
                PreKind::By(..) => written.clone(),
                PreKind::Const(name, _) if *name == name!("sorry") => written.clone(),
                _ => Pre::new(PreKind::CalcStep(written.clone()), span),
            };
            Some(Link { relation, left: left.clone(), right: right.clone(), proof })
        };
        let links: Vec<Link> = readings.into_iter().filter_map(link).collect();
        if links.is_empty() {
            return Err(Error::new("'{…}' needs a [refl] and a [subst] rule for this relation").at(span));
        }
        Ok(links)
    }

    /// The rule for `relation` in `table`, with holes for all but its last `missing` arguments.
    fn rule(&self, table: Table, relation: Name, missing: usize, span: Span) -> Option<Pre> {
        let row = self.env.rows(table, relation).first()?;
        Some(with_holes(row.name, row.get::<payload::RelationLemma>()?.arity.checked_sub(missing)?, span))
    }

    /// Without a rule for the two relations, an equality is substituted into the other one.
    fn chain(&self, first: &Link, second: &Link, span: Span) -> Option<Link> {
        let ends = [&first.left, &first.right, &second.right].map(Pre::clone);
        let rules = self.env.rows(Table::Trans, first.relation);
        let mut rules = rules.iter().filter_map(|row| Some((row.name, row.get::<payload::Transitivity>()?)));
        let (relation, function) = match rules.find(|(_, shape)| shape.second == second.relation) {
            Some((rule, shape)) => {
                (shape.result, with_holes(rule, shape.arity.checked_sub(5)?, span).apps(ends))
            }
            None => {
                let (rule, relation) = match (first.relation, second.relation) {
                    (equality, other) if equality == *known::EQ => (*known::TRANS_REL_RIGHT, other),
                    (other, equality) if equality == *known::EQ => (*known::TRANS_REL_LEFT, other),
                    _ => return None,
                };
                let holes = self.env.constant(relation)?.ty().arity().saturating_sub(2);
                (relation, with_holes(rule, 1, span).apps(ends).app(with_holes(relation, holes, span)))
            }
        };
        let apply = |function: Pre, proof: &Pre| Pre::new(PreKind::App(function, proof.clone()), span);
        let proof = apply(apply(function, &first.proof), &second.proof);
        Some(Link { relation, left: first.left.clone(), right: second.right.clone(), proof })
    }
}

fn is_same(a: &Pre, b: &Pre) -> bool {
    std::ptr::eq(a.kind(), b.kind())
}

fn with_holes(constant: Name, count: usize, span: Span) -> Pre {
    Pre::constant(constant, span).with_args(ArgMode::Explicit).apps((0..count).map(|_| Pre::hole(span)))
}

fn as_relation(statement: &Pre) -> Option<(Name, &Pre, &Pre)> {
    let (head, arguments) = statement.spine();
    match (head.kind(), &arguments[..]) {
        (PreKind::Const(relation, _), [.., left, right]) => Some((*relation, left, right)),
        _ => None,
    }
}

fn as_arrow(statement: &Pre) -> Option<(&Pre, &Pre)> {
    let PreKind::Pi(binder, body) = statement.kind() else { return None };
    let mut is_dependent = false;
    for_each_node(body, &mut |node| {
        is_dependent |= matches!(node.kind(), PreKind::Local(id, _) if *id == binder.id);
        !is_dependent
    });
    (binder.info == BinderInfo::Explicit && !is_dependent).then_some((&binder.ty, body))
}
