//! What the text of a root shows of the days on which it can have been written.

use std::cell::LazyCell;

use elab_core::{Change, Day, Dialect};
use elab_kernel::Mode;
use regex::bytes::RegexBuilder;

use self::Evidence::{Absent, Before, Since};
use crate::project::comments::comments;

/// The days from `since` on, and up to the one before `before`.
#[derive(Clone, Copy)]
pub struct Range {
    pub since: Day,
    pub before: Option<Day>,
}

#[derive(Clone, Copy)]
enum Evidence {
    Since(Day),
    Before(Day),
    /// In this mode, a prelude that is known to be old and lacks it is from before the day.
    Absent(Mode, Day),
}

/// `tactic.do` has counted with a `nat` since. That changed no rule, but it tells the older preludes apart.
const DO_TAKES_NAT: Day = Day { year: 2016, month: 4, day: 11 };

/// What a prelude declares for Lean itself to use. The newest comes first, so that few are tried on a new one.
const IN_PRELUDE: &[(Evidence, &str)] = &[
    (Since(DO_TAKES_NAT), r"definition do \(n : nat\)"),
    (Before(DO_TAKES_NAT), r"definition do \(n : num\)"),
    (Before(Change::TruncIndexAtRoot.day()), r"(?s)namespace is_trunc\b.*inductive trunc_index"),
    (Before(Change::NoAppend.day()), r"definition (append|interleave) +\(t1 t2 : tactic\)"),
    (Since(Change::PropAndSetRenamed.day()), r"(abbreviation|definition) is_prop +:= is_trunc"),
    (Before(Change::PropAndSetRenamed.day()), r"(abbreviation|definition) is_hprop +:= is_trunc"),
    (Since(Change::HeqLemmasRenamed.day()), r"(theorem|lemma|definition) eq_of_heq\b"),
    (Absent(Mode::Standard, Change::HeqLemmasRenamed.day()), r"(theorem|lemma|definition) eq_of_heq\b"),
    (Absent(Mode::Standard, Change::NoEagerDelta.day()), r"definition replace\b"),
    (Absent(Mode::Standard, Change::SimpLemmasFireOnLeft.day()), r"definition grind\b"),
    (Since(Change::NoteTacRenamed.day()), r"definition note_tac\b"),
    (Before(Change::NoteTacRenamed.day()), r"definition notetac\b"),
    (Since(Change::TransparentLet.day()), r"definition notetac\b"),
    (Before(Change::TransparentLet.day()), r"definition lettac\b"),
    (Since(Change::IntroTakesOne.day()), r"definition with_attributes_tac\b"),
    (Since(Change::AnonymousInstances.day()), r"\[decidable \w+\]"),
    (Absent(Mode::Standard, Change::AnonymousInstances.day()), r"\[decidable \w+\]"),
    (Absent(Mode::Hott, Change::AnonymousInstances.day()), r"definition with_attributes_tac\b"),
    (Absent(Mode::Hott, Change::HottNumeralsOverloaded.day()), r"definition nat_has_zero\b"),
    (Before(Change::IntroAttributes.day()), r"\[backward\]"),
    (Absent(Mode::Standard, Change::IntroAttributes.day()), r"\[(intro!?|elim)\]"),
];

/// Forms that are evidence in a root whose prelude is known to be old.
const IN_OLD_TEXT: &[(Evidence, &str)] = &[
    (Before(Change::VisibleHave.day()), r"\[visible\]|\b(by|begin)\+"),
    (Before(Change::NoQuasireducible.day()), r"\[quasireducible\]"),
    (Since(Change::CompositionsNamedAfterParts.day()), r"\._trans_(of|to)_"),
    (Before(Change::CompositionsNamedAfterParts.day()), r"\w\.to\.\w"),
    (Before(Change::SingularMetaclasses.day()), r"\[(classes|coercions|notations|decls|declarations)\]"),
    (Before(Change::NoMigrate.day()), r"(?m)^ *migrate\b"),
];

/// Forms that the last dialect rejects. So they are evidence whatever else the prelude allows.
const IN_ANY_TEXT: &[(Evidence, &str)] =
    &[(Before(Change::PatternVariablesShadow.day()), r"(?m)^ *\|[^:=\n]*\( *\d+ *: *[a-z]\w* *\)[^=\n]*:=")];

/// Sources written after these mean the same without them.
const ONLY_FORBID: [Change; 2] = [Change::AlgebraAtRoot, Change::NoUnfoldingProjections];

impl Range {
    pub const ALL: Range = Range { since: Dialect::FIRST.first_day(), before: None };

    /// `None` if the prelude shows nothing, as one that is not Lean 2's does.
    pub fn of_prelude(prelude: &[String], mode: Mode) -> Option<Range> {
        let is_absence = |evidence: &Evidence| matches!(evidence, Absent(..));
        let present = IN_PRELUDE.iter().filter(|(evidence, _)| !is_absence(evidence));
        let absent = IN_PRELUDE.iter().filter(|(evidence, _)| is_absence(evidence));
        let range = Range::ALL.narrowed(present.chain(absent), mode, &|| prelude);
        (range.since != Range::ALL.since || range.before.is_some()).then_some(range)
    }

    /// Narrows the prelude's range by the rest of the root, which is read only if it could.
    pub fn with_text(self, mode: Mode, read: impl FnOnce() -> Vec<String>) -> Range {
        let texts = LazyCell::new(read);
        let signs = IN_ANY_TEXT.iter().chain(IN_OLD_TEXT.iter().filter(|_| self.before.is_some()));
        self.narrowed(signs, mode, &|| &texts[..])
    }

    pub fn contains(self, day: Day) -> bool {
        self.since <= day && self.before.is_none_or(|before| day < before)
    }

    /// Whether its days differ in their dialects.
    pub fn is_ambiguous(self) -> bool {
        self.changes().next().is_some()
    }

    /// A day of the newest dialect in the range. An old range stops short of a change that only forbids.
    pub fn best_guess(self) -> Day {
        let is_worth_it = |change: &Change| self.before.is_none() || !ONLY_FORBID.contains(change);
        self.changes().rfind(is_worth_it).map_or(self.since, Change::day)
    }

    fn changes(self) -> impl DoubleEndedIterator<Item = Change> {
        Change::ALL.iter().copied().filter(move |it| self.since < it.day() && self.contains(it.day()))
    }

    /// A sign that contradicts those before it is passed over.
    fn narrowed<'s, 't>(
        mut self,
        signs: impl Iterator<Item = &'s (Evidence, &'s str)>,
        mode: Mode,
        texts: &dyn Fn() -> &'t [String],
    ) -> Range {
        for &(evidence, pattern) in signs {
            let (Since(day) | Before(day) | Absent(_, day)) = evidence;
            if day == self.since || !self.contains(day) {
                continue;
            }
            match evidence {
                Since(_) if occurs(pattern, texts()) => self.since = day,
                Before(_) if occurs(pattern, texts()) => self.before = Some(day),
                Absent(of, _) if of == mode && self.before.is_some() && !occurs(pattern, texts()) => {
                    self.before = Some(day);
                }
                _ => {}
            }
        }
        self
    }
}

fn occurs(pattern: &str, texts: &[String]) -> bool {
    let regex = RegexBuilder::new(pattern).unicode(false).build().expect("the patterns are valid");
    // The first search spares most texts the search for comments.
    let may_occur = |text: &&String| regex.is_match(text.as_bytes());
    texts.iter().filter(may_occur).any(|text| regex.is_match(without_comments(text).as_bytes()))
}

fn without_comments(text: &str) -> String {
    let (mut code, mut start) = (String::new(), 0);
    for comment in comments(text) {
        code += &text[start..comment.start];
        start = comment.end;
    }
    code + &text[start..]
}
