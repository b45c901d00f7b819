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

/// The changes that Lean 2 had seen at some time. Days with no change between them have one dialect.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Serialize, Deserialize)]
pub struct Dialect {
    /// How many of [`Change::ALL`].
    changes: u8,
}

macro_rules! changes {
    ($($(#[doc = $meaning:literal])+ $year:literal-$month:literal-$day:literal $change:ident,)*) => {
        /// A change to the language, named for what holds after it.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum Change {
            $($(#[doc = $meaning])+ $change,)*
        }

        impl Change {
            /// In the order in which they were made.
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
    /// The algebraic hierarchy has left the namespace `algebra`.
    2015-12-5 AlgebraAtRoot,
    /// `[intro]` and `[elim]` are attributes.
    2015-12-7 IntroAttributes,
    /// `[intro]` has become `[intro!]`, and `[backward]` has become `[intro]`.
    2015-12-7 NoBackward,
    /// The command `migrate` is gone.
    2015-12-8 NoMigrate,
    /// The options for tracing are all called `trace.…`.
    2015-12-8 TraceOptions,
    /// In HoTT mode too, a numeral has any type with the right instances. It was a `num`.
    2015-12-9 HottNumeralsOverloaded,
    /// A `set_option` ends with its section or namespace.
    2015-12-9 ScopedOptions,
    /// No name that starts with `_` can be declared.
    2015-12-10 ReservedUnderscore,
    /// `[C a]` is an instance without a name. It was two binders, as in `(x y)`.
    2015-12-13 AnonymousInstances,
    /// `intro` with no names introduces one variable, and not all.
    2015-12-13 IntroTakesOne,
    /// The tactic `let` is transparent. What it did is called `note`.
    2015-12-14 TransparentLet,
    /// `tactic.notetac` is `tactic.note_tac`.
    2015-12-17 NoteTacRenamed,
    /// An unfolding hint on what is no definition is an error. It was ignored.
    2015-12-17 HintsNeedDefinitions,
    /// `open [classes]` is `open [class]`, and so on.
    2015-12-28 SingularMetaclasses,
    /// An ill-shaped `[congr]` lemma is an error.
    2015-12-28 CongruenceChecked,
    /// `inst_simp` instantiates a `[simp]` lemma where its left side matches. It inferred patterns, as for `[forward]`.
    2015-12-31 SimpLemmasFireOnLeft,
    /// A delta constraint between types waits for its turn, and `unifier.computation` is gone.
    2016-1-3 NoEagerDelta,
    /// `heq.to_eq` and `heq.of_eq` are `eq_of_heq` and `heq_of_eq`.
    2016-1-9 HeqLemmasRenamed,
    /// A superscript digit ends an identifier.
    2016-1-26 NoSuperscriptsInNames,
    /// A composed instance or coercion is named after a part. It was `a.to.b`, and so was often there already.
    2016-2-4 CompositionsNamedAfterParts,
    /// The body of a `have` is a checkpoint.
    2016-2-4 HaveIsCheckpoint,
    /// `is_hprop` and `is_hset` are `is_prop` and `is_set`.
    2016-2-22 PropAndSetRenamed,
    /// An anonymous instance variable is included along with the ones that it depends on.
    2016-2-22 InstancesIncludedInOrder,
    /// The tacticals `append` and `interleave` are gone, and `eassumption` has one result.
    2016-2-24 NoAppend,
    /// An instance is reducible.
    2016-2-25 ReducibleInstances,
    /// `[quasireducible]` is gone.
    2016-2-25 NoQuasireducible,
    /// Holes and tactics see what `have` has proved. So `have p, using h, …` is gone.
    2016-2-29 VisibleHave,
    /// `[visible]` is gone, and `using h,` is followed by a term.
    2016-2-29 NoVisibleMark,
    /// `by+` is `by`. So `obtain` and `proof … qed` no longer take in the section variables that they mention.
    2016-2-29 NoByPlus,
    /// `is_trunc.trunc_index` is `trunc_index`.
    2016-3-3 TruncIndexAtRoot,
    /// `unfold` refuses a projection.
    2016-3-28 NoUnfoldingProjections,
    /// In a pattern, any name that is no constructor is a new variable. It had to be an unknown one.
    2016-7-9 PatternVariablesShadow,
}

impl Change {
    /// What to tell whoever writes `form`, which this change did away with, in a later dialect.
    pub fn ended(self, form: impl Display) -> String {
        format!("{form} was valid until {}; --lean with an earlier day accepts it", self.day())
    }
}

impl Dialect {
    /// The oldest that elab knows.
    pub const FIRST: Dialect = Dialect { changes: 0 };
    pub const LAST: Dialect = Dialect::after(Change::ALL[Change::ALL.len() - 1]);

    /// At the end of the day. A day before the first dialect gets that one.
    pub fn on(day: Day) -> Dialect {
        let latest = Change::ALL.iter().rfind(|change| change.day() <= day);
        latest.map_or(Dialect::FIRST, |&change| Dialect::after(change))
    }

    /// The first that has `change`. It lacks those that came later on the same day.
    pub const fn after(change: Change) -> Dialect {
        Dialect { changes: change as u8 + 1 }
    }

    pub fn has(self, change: Change) -> bool {
        (change as u8) < self.changes
    }

    pub const fn first_day(self) -> Day {
        match self.changes.checked_sub(1) {
            Some(latest) => Change::ALL[latest as usize].day(),
            None => Day { year: 2015, month: 11, day: 20 },
        }
    }

    /// Whether it lasted only part of a day, so that no date names it.
    pub fn is_transient(self) -> bool {
        self != Dialect::on(self.first_day())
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
