//! Automation's attributes. A lemma is analyzed once, and filed under the symbols that it can fire on.

use elab_core::{Attribute, Error, Fact, Result, Row, Table};
use elab_kernel::{Mode, Name, freeze};
use elab_solver::Cx;

use crate::logic;
use crate::prover::Prover;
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
    if matches!(table, Table::Simp | Table::Congr) && cx.mode() == Mode::Standard {
        add_rules(cx, table, row)?;
    }
    Ok(true)
}

fn add_rules<'a>(cx: &Cx<'a>, table: Table, row: Row) -> Result<'a, ()> {
    let mut prover = Prover::new(cx, &[]);
    let fact = prover.generic_fact(cx.get(row.name)?);
    let rules = if table == Table::Simp { prover.rewrite_facts(fact) } else { vec![fact] };
    let key = |rule: &logic::Fact<'a>| Some(key_of(prover.as_related(rule.ty.conclusion())?.lhs));
    let keys: Vec<Name> = rules.iter().filter_map(key).collect();
    if keys.is_empty() && table == Table::Congr {
        let name = row.name;
        return Err(Error::new(format!(
            "invalid [congr] lemma: '{name}' must conclude with a reflexive relation"
        )));
    }
    for &wanted in &keys {
        let rules = rules.iter().filter(|rule| key(rule) == Some(wanted));
        let terms = rules.flat_map(|rule| [freeze(rule.ty), freeze(rule.proof)]).collect();
        cx.add_fact(Fact::new(table, wanted, Row { terms, ..row.clone() }));
    }
    Ok(())
}
