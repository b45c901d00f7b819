//! Automation's attributes. A lemma is analyzed once, and filed under the symbols that it can fire on.

use std::collections::BTreeSet;

use elab_core::{Attribute, Change, Error, Fact, Result, Row, Table, payload};
use elab_kernel::{Environment, Expr, ExprKind, Mode, Name, freeze, frozen};
use elab_solver::{Cx, Unfold};

use crate::logic::{self, Related, as_equation};
use crate::prover::Prover;
use crate::search::major_position;
use crate::simp::key_of;

/// Records one of automation's attributes. It ignores any other.
pub fn apply_attribute<'a>(cx: &Cx<'a>, name: Name, attribute: &Attribute, priority: u32) -> Result<'a, ()> {
    let row = Row::new(name).with_priority(priority);
    let (table, row) = match attribute {
        Attribute::Simp => (Table::Simp, row),
        Attribute::Congr => (Table::Congr, row),
        Attribute::Defeq => (Table::Defeq, row),
        Attribute::Light(position) => {
            (Table::Light, row.holding(payload::Light { position: *position as usize }))
        }
        Attribute::Forward => (Table::Forward, row),
        Attribute::NoPattern => (Table::NoPattern, row),
        Attribute::Intro => (Table::Intro, row),
        Attribute::IntroEager => (Table::IntroEager, row),
        Attribute::Elim => (Table::Elim, row),
        _ => return Ok(()),
    };
    cx.add_fact(Fact::new(table, name, row.clone()));
    if cx.mode() == Mode::Hott {
        return Ok(());
    }
    let prover = &mut Prover::new(cx, &[]);
    match table {
        Table::Simp => {
            add_rules(prover, table, &row)?;
            let has_hints = cx.env.declared(name).is_some_and(|declared| declared.hinted_type.is_some());
            if has_hints || !cx.has(Change::SimpLemmasFireOnLeft) {
                add_triggers(prover, Table::SimpPattern, &row)?;
            }
        }
        Table::Congr => {
            let fact = prover.generic_fact(cx.get(name)?);
            match check_congruence(prover, fact) {
                Ok(()) => add_rules(prover, table, &row)?,
                Err(_) if !cx.has(Change::CongruenceChecked) => {}
                Err(requirement) => {
                    let old = Change::CongruenceChecked.ended("an ill-shaped [congr] lemma");
                    return Err(invalid(name, requirement).text(old));
                }
            }
        }
        Table::Defeq => {
            let (_, conclusion) = cx.open_all(cx.get(name)?.ty(), Expr::as_pi);
            let sides =
                as_equation(conclusion).filter(|&[lhs, rhs]| prover.convertible(Unfold::All, lhs, rhs));
            let [lhs, _] = sides.ok_or_else(|| invalid(name, "be an equation that holds by reflexivity"))?;
            cx.add_fact(Fact::new(table, key_of(lhs), row));
        }
        Table::Forward => {
            let requirement = "have subterms that mention all its variables, or '(: :)' hints that do";
            add_triggers(prover, table, &row)?.then_some(()).ok_or_else(|| invalid(name, requirement))?;
        }
        Table::Intro | Table::IntroEager => {
            let conclusion = prover.generic_fact(cx.get(name)?).ty.conclusion();
            let head = conclusion
                .head_name()
                .ok_or_else(|| invalid(name, "conclude with a constant's application"))?;
            let written = cx.get(name)?.ty().conclusion().head_name().into_iter();
            let keys: BTreeSet<Name> = written.chain([head]).flat_map(|head| unfoldings(cx, head)).collect();
            keys.into_iter().for_each(|key| cx.add_fact(Fact::new(table, key, row.clone())));
        }
        Table::Elim => {
            let ty = prover.generic_fact(cx.get(name)?).ty;
            let mut binders = ty.pi_binders();
            let key = major_position(prover, name).and_then(|major| binders.nth(major)?.domain.head_name());
            cx.add_fact(Fact::new(table, key.ok_or_else(|| invalid(name, "be a recursor"))?, row));
        }
        _ => {}
    }
    Ok(())
}

fn add_rules<'a>(prover: &mut Prover<'_, 'a>, table: Table, row: &Row) -> Result<'a, ()> {
    let constant = prover.get(row.name)?;
    let rules = prover.lemma_facts(table, constant);
    // A lemma that reducible definitions make trivial is of no use now, but no mistake.
    let as_written = logic::Fact { ty: constant.ty(), proof: prover.generic_fact(constant).proof };
    let written_rules = prover.rewrite_facts(as_written);
    if rules.is_empty() && written_rules.is_empty() {
        return Err(invalid(
            row.name,
            "give a rule whose left side determines its variables and does not recur",
        ));
    }
    // What is reducible here need not be so where the lemma is used.
    let heads = rules
        .iter()
        .chain(&written_rules)
        .filter_map(|rule| Some(key_of(prover.as_related(rule.ty.conclusion())?.lhs)));
    let mut keys: Vec<Name> = heads.flat_map(|head| unfoldings(prover.cx, head)).collect();
    keys.sort();
    keys.dedup();
    let mut names = Vec::new();
    for statement in rules.iter().map(|rule| rule.ty).chain([constant.ty()]) {
        statement.for_each(|e, _| {
            let is_definition = |name| prover.env.find(name).is_some_and(|it| it.value().is_some());
            let definition = e
                .as_const()
                .map(|(name, _)| name)
                .filter(|&name| !names.contains(&name) && is_definition(name));
            names.extend(definition);
            true
        });
    }
    let rules = rules
        .iter()
        .map(|it| payload::RewriteRule { statement: freeze(it.ty), proof: freeze(it.proof) })
        .collect();
    let definitions = names.into_iter().map(|name| (name, prover.unfolds(name))).collect();
    let row = frozen::keep(row.clone().holding(payload::RewriteRules { rules, definitions }));
    keys.into_iter().for_each(|key| prover.add_fact(Fact { table, key, row }));
    Ok(())
}

/// `head`, and the heads that it would give way to if definitions were made reducible later.
fn unfoldings(cx: &Cx<'_>, head: Name) -> impl Iterator<Item = Name> {
    std::iter::successors(Some(head), |&name| {
        cx.env
            .find(name)?
            .value()?
            .lambda_body()
            .head_name()
            .filter(|&next| cx.projection(next).is_none() && !cx.env.has(Table::AuxRecursor, next))
    })
}

/// Says what is wrong with a `[congr]` lemma, if anything is.
fn check_congruence<'a>(
    prover: &Prover<'_, 'a>,
    fact: logic::Fact<'a>,
) -> std::result::Result<(), &'static str> {
    let (mut unknown, conclusion) = prover.open_all(fact.ty, Expr::as_pi);
    let variables = unknown.clone();
    let Related { lhs, rhs, .. } =
        prover.as_related(conclusion).ok_or("conclude with a reflexive relation")?;
    let has_same_shape = match lhs.kind() {
        ExprKind::Pi(_) => rhs.as_pi().is_some(),
        ExprKind::Lambda(_) => rhs.as_lambda().is_some(),
        _ => lhs.head_name().is_some() && key_of(lhs) == key_of(rhs) && lhs.num_args() == rhs.num_args(),
    };
    if !has_same_shape {
        return Err("relate two applications of one constant, or two binders of one kind");
    }
    let parts = match lhs.as_pi().or(lhs.as_lambda()) {
        Some(binder) => vec![binder.domain, binder.body.head()],
        None => lhs.args().to_vec(),
    };
    let resolve =
        |unknown: &mut Vec<Expr<'a>>, e| unknown.iter().position(|&it| it == e).map(|it| unknown.remove(it));
    if !parts.into_iter().all(|part| part.as_sort().is_some() || resolve(&mut unknown, part).is_some()) {
        return Err("have distinct variables as the parts of its left side");
    }
    for variable in variables.into_iter().filter(|variable| variable.local().info.is_explicit()) {
        let (locals, premise) = prover.open_all(variable.local().ty, Expr::as_pi);
        let Some(sides) = prover.as_related(premise).filter(|_| unknown.contains(&variable)) else {
            continue;
        };
        let mut inputs = locals.iter().map(|local| local.local().ty).chain([sides.lhs]);
        if inputs.any(|input| unknown.iter().any(|&it| input.contains(it))) {
            return Err("have premises whose left sides and assumptions mention only variables found before");
        }
        if resolve(&mut unknown, sides.rhs.head()).is_none()
            || !sides.rhs.args().iter().all(|it| it.is_local())
        {
            return Err("have premises whose right sides are new variables");
        }
        resolve(&mut unknown, variable);
    }
    Ok(())
}

/// Tells whether there are any.
fn add_triggers<'a>(prover: &mut Prover<'_, 'a>, table: Table, row: &Row) -> Result<'a, bool> {
    let statement = prover.generic_fact(prover.get(row.name)?).ty;
    let hinted = prover.env.declared(row.name).and_then(|declared| declared.hinted_type);
    let triggers = prover.triggers(statement, hinted);
    for key in triggers.iter().map(|patterns| key_of(patterns[0])) {
        let filed = triggers.iter().filter(|patterns| key_of(patterns[0]) == key);
        let multi_patterns = filed.map(|patterns| patterns.iter().copied().map(freeze).collect()).collect();
        let triggers = payload::Triggers { statement: freeze(statement), multi_patterns };
        prover.add_fact(Fact::new(table, key, row.clone().holding(triggers)));
    }
    Ok(!triggers.is_empty())
}

fn invalid<'a>(name: Name, requirement: &str) -> Error<'a> {
    Error::new(format!("to have this attribute, '{name}' must {requirement}"))
}
