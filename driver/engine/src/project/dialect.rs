//! Which day's Lean the sources are written in.

use anyhow::{Result, anyhow, ensure};
use elab_core::{Day, Dialect};
use toml::value::Datetime;

/// The day whose Lean reads the modules of one mode.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Dating {
    pub day: Day,
    /// Whether neither `--lean` nor `elab.toml` gave it.
    pub is_guessed: bool,
}

impl Dating {
    pub(super) fn new(stated: Option<Day>) -> Dating {
        let last = Dialect::LAST.first_day();
        Dating { day: stated.unwrap_or(last), is_guessed: stated.is_none() }
    }

    pub fn dialect(self) -> Dialect {
        Dialect::on(self.day)
    }
}

/// Reads the value of `--lean` or of `lean` in `elab.toml`.
pub fn parse_day(text: &str) -> Result<Day> {
    let date = text.parse::<Datetime>().ok().filter(|it| it.time.is_none()).and_then(|it| it.date);
    let date = date.ok_or_else(|| anyhow!("'{text}' is not a day, such as 2015-12-15"))?;
    let (day, first) =
        (Day { year: date.year, month: date.month, day: date.day }, Dialect::FIRST.first_day());
    ensure!(first <= day, "elab knows the Lean of {first} and later, and not that of {day}");
    Ok(day)
}
