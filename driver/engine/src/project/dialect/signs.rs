//! What the text of a root shows of the days on which it can have been written.

use std::cell::LazyCell;

use elab_core::{Change, Day, Dialect};
use elab_kernel::Mode;
use regex::bytes::RegexBuilder;

use self::Evidence::{Absent, Before, Gone, Since};
use crate::project::comments::comments;

/// A day may have several changes, and a revision may lie between them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    pub day: Day,
    pub dialect: Dialect,
}

impl Moment {
    pub fn end_of(day: Day) -> Moment {
        Moment { day, dialect: Dialect::on(day) }
    }
}

const fn at(change: Change) -> Moment {
    Moment { day: change.day(), dialect: Dialect::after(change) }
}

/// The time from `since` on, and up to just before `before`.
#[derive(Clone, Copy)]
pub struct Range {
    since: Moment,
    before: Option<Moment>,
}

#[derive(Clone, Copy)]
enum Evidence {
    Since(Moment),
    Before(Moment),
    /// In this mode, a prelude that is known to be old and lacks it is from before that moment.
    Absent(Mode, Moment),
    /// A root that is known to be from the first moment on and lacks it is from the second on.
    Gone(Moment, Moment),
}

/// `tactic.do` has counted with a `nat` since. That changed no rule, but it tells the older preludes apart.
const DO_TAKES_NAT: Moment =
    Moment { day: Day { year: 2016, month: 4, day: 11 }, ..at(Change::NoUnfoldingProjections) };

/// What a prelude declares for Lean itself to use. The newest comes first, so that few are tried on a new one.
const IN_PRELUDE: &[(Evidence, &str)] = &[
    (Since(DO_TAKES_NAT), r"definition do \(n : nat\)"),
    (Before(DO_TAKES_NAT), r"definition do \(n : num\)"),
    (Before(at(Change::TruncIndexAtRoot)), r"(?s)namespace is_trunc\b.*inductive trunc_index"),
    (Before(at(Change::NoAppend)), r"definition (append|interleave) +\(t1 t2 : tactic\)"),
    (Since(at(Change::ReducibleInstances)), r"definition nat_has_add \[instance\] (\[priority|:)"),
    (Since(at(Change::PropAndSetRenamed)), r"(abbreviation|definition) is_prop +:= is_trunc"),
    (Before(at(Change::PropAndSetRenamed)), r"(abbreviation|definition) is_hprop +:= is_trunc"),
    (Since(at(Change::HeqLemmasRenamed)), r"(theorem|lemma|definition) eq_of_heq\b"),
    (Absent(Mode::Standard, at(Change::HeqLemmasRenamed)), r"(theorem|lemma|definition) eq_of_heq\b"),
    (Absent(Mode::Standard, at(Change::NoEagerDelta)), r"definition replace\b"),
    (Absent(Mode::Standard, at(Change::SimpLemmasFireOnLeft)), r"definition grind\b"),
    (Before(at(Change::HintsNeedDefinitions)), r"attribute quotient\.rec .*\[unfold"),
    (Since(at(Change::NoteTacRenamed)), r"definition note_tac\b"),
    (Before(at(Change::NoteTacRenamed)), r"definition notetac\b"),
    (Since(at(Change::TransparentLet)), r"definition notetac\b"),
    (Before(at(Change::TransparentLet)), r"definition lettac\b"),
    (Since(at(Change::IntroTakesOne)), r"definition with_attributes_tac\b"),
    (Since(at(Change::AnonymousInstances)), r"\[decidable \w+\]"),
    (Absent(Mode::Standard, at(Change::AnonymousInstances)), r"\[decidable \w+\]"),
    (Absent(Mode::Hott, at(Change::AnonymousInstances)), r"definition with_attributes_tac\b"),
    (Absent(Mode::Hott, at(Change::HottNumeralsOverloaded)), r"definition nat_has_zero\b"),
    (Before(at(Change::NoBackward)), r"\[backward\]"),
    (Since(at(Change::IntroAttributes)), r"\[(intro!?|elim)\]"),
    (Absent(Mode::Standard, at(Change::IntroAttributes)), r"\[(intro!?|elim)\]"),
];

/// Forms that are evidence in a root whose prelude is known to be old.
const IN_OLD_TEXT: &[(Evidence, &str)] = &[
    (Before(at(Change::NoByPlus)), r"\b(by|begin)\+"),
    (Before(at(Change::NoVisibleMark)), r"\[visible\]"),
    (Before(at(Change::NoQuasireducible)), r"\[quasireducible\]"),
    (Gone(at(Change::ReducibleInstances), at(Change::VisibleHave)), r"\b(have|show) [^,\n]*, +using\b"),
    (Since(at(Change::CompositionsNamedAfterParts)), r"\._trans_(of|to)_"),
    (Before(at(Change::CompositionsNamedAfterParts)), r"\w\.to\.\w"),
    (Before(at(Change::SingularMetaclasses)), r"\[(classes|coercions|notations|decls|declarations)\]"),
    (Before(at(Change::NoMigrate)), r"(?m)^ *migrate\b"),
];

/// Forms that the last dialect rejects. So they are evidence whatever else the prelude allows.
const IN_ANY_TEXT: &[(Evidence, &str)] =
    &[(Before(at(Change::PatternVariablesShadow)), r"\n *\|[^:=\n]*\( *\d+ *: *[a-z]\w* *\)[^=\n]*:=")];

/// Sources written after these mean the same without them.
const ONLY_FORBID: [Change; 2] = [Change::AlgebraAtRoot, Change::NoUnfoldingProjections];

impl Range {
    pub const ALL: Range =
        Range { since: Moment { day: Dialect::FIRST.first_day(), dialect: Dialect::FIRST }, before: None };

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

    pub fn contains(self, moment: Moment) -> bool {
        self.since <= moment && self.before.is_none_or(|before| moment < before)
    }

    /// Whether its days differ in their dialects.
    pub fn is_ambiguous(self) -> bool {
        self.changes().next().is_some()
    }

    /// The newest dialect in the range. An old range stops short of a change that only forbids, and a dialect that
    /// lasted only part of a day is taken only if nothing else is left.
    pub fn best_guess(self) -> Moment {
        let is_worth_it = |change: &Change| self.before.is_none() || !ONLY_FORBID.contains(change);
        self.changes()
            .filter(is_worth_it)
            .map(at)
            .rfind(|it| !it.dialect.is_transient())
            .unwrap_or(self.since)
    }

    fn changes(self) -> impl DoubleEndedIterator<Item = Change> {
        Change::ALL.iter().copied().filter(move |&it| self.since < at(it) && self.contains(at(it)))
    }

    /// A sign that contradicts those before it is passed over.
    fn narrowed<'s, 't>(
        mut self,
        signs: impl Iterator<Item = &'s (Evidence, &'s str)>,
        mode: Mode,
        texts: &dyn Fn() -> &'t [String],
    ) -> Range {
        for &(evidence, pattern) in signs {
            let (Since(moment) | Before(moment) | Absent(_, moment) | Gone(_, moment)) = evidence;
            if moment == self.since || !self.contains(moment) {
                continue;
            }
            match evidence {
                Since(_) if occurs(pattern, texts()) => self.since = moment,
                Before(_) if occurs(pattern, texts()) => self.before = Some(moment),
                Absent(of, _) if of == mode && self.before.is_some() && !occurs(pattern, texts()) => {
                    self.before = Some(moment);
                }
                Gone(known, _) if known <= self.since && !occurs(pattern, texts()) => self.since = moment,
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
