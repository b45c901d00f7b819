//! Automation's attributes. A lemma is analyzed once, and filed under the symbols that it can fire on.

use elab_core::{Attribute, Error, Fact, Result, Row, Table};
use elab_kernel::{Mode, Name, freeze};
use elab_solver::Cx;

use crate::logic;
use crate::prover::Prover;
use crate::search::major_position;
use crate::simp::key_of;

/// Records one of automation's attributes. `Ok(false)` for any other.
pub fn apply_attribute<'a>(
    cx: &Cx<'a>,
    name: Name,
    attribute: &Attribute,
    priority: u32,
) -> Result<'a, bool> {
    let (table, numbers) = match attribute {
        Attribute::Simp => (Table::Simp, Vec::new()),
        Attribute::Congr => (Table::Congr, Vec::new()),
        Attribute::Defeq => (Table::Defeq, Vec::new()),
        Attribute::Light(position) => (Table::Light, vec![*position]),
        Attribute::Forward => (Table::Forward, Vec::new()),
        Attribute::NoPattern => (Table::NoPattern, Vec::new()),
        Attribute::Intro => (Table::Intro, Vec::new()),
        Attribute::IntroEager => (Table::IntroEager, Vec::new()),
        Attribute::Elim => (Table::Elim, Vec::new()),
        _ => return Ok(false),
    };
    let row = Row { priority, numbers, ..Row::new(name) };
    cx.add_fact(Fact::new(table, name, row.clone()));
    if cx.mode() == Mode::Hott {
        return Ok(true);
    }
    let prover = &mut Prover::new(cx, &[]);
    match table {
        Table::Simp => {
            add_rules(prover, table, &row)?;
            if cx.env.declared(name).is_some_and(|declared| declared.hinted_type.is_some()) {
                add_triggers(prover, Table::SimpPattern, &row)?;
            }
        }
        Table::Congr => add_rules(prover, table, &row)?,
        Table::Forward => add_triggers(prover, table, &row)?,
        Table::Intro | Table::IntroEager => {
            let conclusion = prover.generic_fact(cx.get(name)?).ty.conclusion();
            let key = conclusion
                .head_name()
                .ok_or_else(|| invalid(name, "conclude with a constant's application"))?;
            cx.add_fact(Fact::new(table, key, row));
        }
        Table::Elim => {
            let ty = prover.generic_fact(cx.get(name)?).ty;
            let mut binders = std::iter::successors(ty.as_pi(), |pi| pi.body.as_pi());
            let key = major_position(prover, name).and_then(|major| binders.nth(major)?.domain.head_name());
            cx.add_fact(Fact::new(table, key.ok_or_else(|| invalid(name, "be a recursor"))?, row));
        }
        _ => {}
    }
    Ok(true)
}

fn add_rules<'a>(prover: &mut Prover<'_, 'a>, table: Table, row: &Row) -> Result<'a, ()> {
    let fact = prover.generic_fact(prover.get(row.name)?);
    let rules = if table == Table::Simp { prover.rewrite_facts(fact) } else { vec![fact] };
    let key = |rule: &logic::Fact<'a>| Some(key_of(prover.as_related(rule.ty.conclusion())?.lhs));
    let keys: Vec<Name> = rules.iter().filter_map(key).collect();
    if keys.is_empty() && table == Table::Congr {
        return Err(invalid(row.name, "conclude with a reflexive relation"));
    }
    for &wanted in &keys {
        let rules = rules.iter().filter(|rule| key(rule) == Some(wanted));
        let terms = rules.flat_map(|rule| [freeze(rule.ty), freeze(rule.proof)]).collect();
        prover.add_fact(Fact::new(table, wanted, Row { terms, ..row.clone() }));
    }
    Ok(())
}

fn add_triggers<'a>(prover: &mut Prover<'_, 'a>, table: Table, row: &Row) -> Result<'a, ()> {
    let statement = prover.generic_fact(prover.get(row.name)?).ty;
    let hinted = prover.env.declared(row.name).and_then(|declared| declared.hinted_type);
    let triggers = prover.triggers(statement, hinted);
    for key in triggers.iter().map(|patterns| key_of(patterns[0])) {
        let filed = || triggers.iter().filter(|patterns| key_of(patterns[0]) == key);
        let terms = [&statement].into_iter().chain(filed().flatten()).map(|&term| freeze(term)).collect();
        let numbers = filed().map(|patterns| patterns.len() as u32).collect();
        prover.add_fact(Fact::new(table, key, Row { terms, numbers, ..row.clone() }));
    }
    Ok(())
}

fn invalid<'a>(name: Name, requirement: &str) -> Error<'a> {
    Error::new(format!("to have this attribute, '{name}' must {requirement}"))
}
