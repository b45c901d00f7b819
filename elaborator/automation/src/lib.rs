//! Proof automation: the strategies of `blast`, `simp` among them, and `norm_num`.

use elab_core::{Attribute, Error, Fact, Result, Row, Table};
use elab_kernel::{Expr, Name};
use elab_solver::{Cx, Goal};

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
    cx.add_fact(Fact::new(table, name, Row { priority, numbers, ..Row::new(name) }));
    Ok(true)
}

/// A proof of `goal` by the strategy that the options name.
pub fn blast<'a>(_cx: &Cx<'a>, _goal: Goal<'a>, _lemmas: &[Name], _unfold: &[Name]) -> Result<'a, Expr<'a>> {
    Err(Error::new("'blast' and its strategies are not supported"))
}

/// A proof of `goal`, an equation between numeric expressions.
pub fn norm_num<'a>(_cx: &Cx<'a>, _goal: Goal<'a>) -> Result<'a, Expr<'a>> {
    Err(Error::new("'norm_num' is not supported"))
}
