//! Lean 2 changed while its libraries were written. A dialect is the language of one day.
//!
//! The table below gives each change a name and its day. All other code asks for a change by name.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Day {
    pub year: u16,
    pub month: u8,
    pub day: u8,
}

/// The changes that Lean 2 had seen by the end of some day. Days with no change between them have one dialect.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Dialect {
    since: Day,
}

macro_rules! changes {
    ($($(#[doc = $meaning:literal])+ $year:literal-$month:literal-$day:literal $change:ident,)*) => {
        /// A change to the language, named for what holds after it.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum Change {
            $($(#[doc = $meaning])+ $change,)*
        }

        impl Change {
            /// In the order of their days.
            pub const ALL: &[Change] = &[$(Change::$change),*];

            pub const fn day(self) -> Day {
                match self {
                    $(Change::$change => Day { year: $year, month: $month, day: $day },)*
                }
            }
        }
    };
}

changes! {
    /// A global name that is no constructor may be a variable of a pattern.
    2016-7-9 PatternVariablesShadow,
}

impl Dialect {
    /// The oldest that elab knows.
    pub const FIRST: Dialect = Dialect { since: Day { year: 2015, month: 11, day: 20 } };
    pub const LAST: Dialect = Dialect::after(Change::ALL[Change::ALL.len() - 1]);

    /// A day before the first dialect gets that one.
    pub fn on(day: Day) -> Dialect {
        let latest = Change::ALL.iter().rfind(|change| change.day() <= day);
        latest.map_or(Dialect::FIRST, |&change| Dialect::after(change))
    }

    /// The first that has `change`.
    pub const fn after(change: Change) -> Dialect {
        Dialect { since: change.day() }
    }

    pub fn has(self, change: Change) -> bool {
        change.day() <= self.since
    }

    pub fn first_day(self) -> Day {
        self.since
    }
}

impl Default for Dialect {
    fn default() -> Dialect {
        Dialect::LAST
    }
}

impl Display for Day {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}
