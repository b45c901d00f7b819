//! Finding the terms of a message that differ and yet print alike, and the detail that tells them apart.

use elab_kernel::{ByAddress, Expr, ExprKind};
use rustc_hash::FxHashMap;

use super::abbreviation::agree;
use super::{Printer, Style};

/// The kinds of detail, from the least intrusive on. The last has everything.
const DETAILS: [fn(&mut Style); 8] = [
    |style| style.coercions = true,
    |style| style.sort_levels = true,
    |style| style.binder_types = true,
    |style| (style.notation, style.abbreviations) = (false, false),
    |style| style.implicit = true,
    |style| (style.sort_levels, style.constant_levels) = (true, true),
    |style| {
        (style.implicit, style.coercions, style.binder_types, style.sort_levels) = (true, true, true, true)
    },
    Style::show_everything,
];

/// How many pairs of subterms are compared in one mismatch.
const MAX_COMPARISONS: usize = 200;

type Pair<'a> = [Expr<'a>; 2];

/// The terms that need more detail than the options ask for.
pub(super) type Detailed<'a> = FxHashMap<ByAddress<'a>, Style>;

impl<'a> Printer<'_, 'a> {
    /// `mismatches` are known to differ. Among `terms`, and between the sides of one, a difference counts only
    /// if it is neither in levels nor one that reduction removes.
    pub(super) fn contrast(&mut self, terms: &[Expr<'a>], mismatches: &[Pair<'a>]) -> Detailed<'a> {
        let (names, mut detailed) = (self.names.clone(), Detailed::default());
        let mut by_text = FxHashMap::default();
        for &term in terms {
            let first = *by_text.entry(self.text(term)).or_insert(term);
            if self.clearly_differ([first, term]) {
                self.add_detail(&[[first, term]], &[first, term], &mut detailed);
            }
            if let [.., left, right] = self.as_shown(term).args()[..]
                && self.are_siblings_confused([left, right])
            {
                self.add_detail(&[[left, right]], &[term], &mut detailed);
            }
        }
        for &pair in mismatches {
            let confused = self.confused_parts(pair);
            self.add_detail(&confused, &pair, &mut detailed);
            if confused.is_empty() && self.hides_clash(pair) {
                let style = Style { is_exact: true, implicit: true, ..self.style };
                detailed.extend(pair.map(|it| (ByAddress(it), style)));
            }
        }
        self.names = names;
        detailed
    }

    /// Two arguments of one type, such as the sides of an equation.
    fn are_siblings_confused(&mut self, [left, right]: Pair<'a>) -> bool {
        let types = self.types.infer(left).ok().zip(self.types.infer(right).ok());
        types.is_some_and(|(a, b)| a.head() == b.head())
            && self.print_alike([left, right])
            && self.clearly_differ([left, right])
    }

    /// The outermost corresponding parts that print alike and are not the same.
    fn confused_parts(&mut self, whole: Pair<'a>) -> Vec<Pair<'a>> {
        if whole[0] == whole[1] {
            return Vec::new();
        }
        let shown = whole.map(|it| self.as_shown(it));
        if self.print_alike(whole) || differ_in_levels(shown) {
            return vec![whole];
        }
        let (mut pending, mut confused) = (vec![shown], Vec::new());
        for _ in 0..MAX_COMPARISONS {
            let Some(pair @ [a, b]) = pending.pop() else { break };
            match (a.kind(), b.kind()) {
                _ if a == b => {}
                _ if self.print_alike(pair) => confused.extend(self.clearly_differ(pair).then_some(pair)),
                (ExprKind::Pi(x), ExprKind::Pi(y)) | (ExprKind::Lambda(x), ExprKind::Lambda(y)) => {
                    let (variable, body) = self.arena.open(x);
                    pending
                        .extend([[x.domain, y.domain], [body, self.arena.instantiate(y.body, &[variable])]]);
                }
                _ if a.head_name() == b.head_name() && a.num_args() == b.num_args() => {
                    let arguments = self.arguments(a).into_iter().zip(b.args());
                    pending.extend(
                        arguments.filter(|(it, _)| it.is_explicit()).map(|(it, other)| [it.value, other]),
                    );
                }
                _ => {}
            }
        }
        confused
    }

    /// Whether all that is shown could be unified, as in `?a = ?b` against `m = n`, and hidden arguments differ.
    fn hides_clash(&mut self, whole: Pair<'a>) -> bool {
        let (mut pending, mut is_hidden_different) = (vec![(whole.map(|it| self.as_shown(it)), true)], false);
        for _ in 0..MAX_COMPARISONS {
            let Some(([a, b], is_shown)) = pending.pop() else { return is_hidden_different };
            if a == b || a.is_flex() || b.is_flex() {
                continue;
            }
            if a.head_name().is_some() && a.head_name() == b.head_name() && a.num_args() == b.num_args() {
                let arguments = self.arguments(a).into_iter().zip(b.args());
                pending
                    .extend(arguments.map(|(it, other)| ([it.value, other], is_shown && it.is_explicit())));
            } else if is_shown {
                return false;
            } else {
                is_hidden_different |= self.clearly_differ([a, b]);
            }
        }
        false
    }

    /// Gives `terms` the least detail with which every one of `pairs` prints differently.
    fn add_detail(&mut self, pairs: &[Pair<'a>], terms: &[Expr<'a>], detailed: &mut Detailed<'a>) {
        if pairs.is_empty() {
            return;
        }
        let usual = self.style;
        let so_far = terms.iter().find_map(|&it| detailed.get(&ByAddress(it))).copied().unwrap_or(usual);
        // `Type₀` and `Type` differ as texts, but the second reads as any universe.
        let sort_levels = so_far.sort_levels || pairs.iter().any(|&it| differ_in_levels(it));
        for add in DETAILS {
            self.style = Style { is_exact: true, sort_levels, ..so_far };
            let is_enough = |this: &mut Self| pairs.iter().all(|&pair| !this.print_alike(pair));
            if !is_enough(self) {
                add(&mut self.style);
            }
            if is_enough(self) {
                detailed.extend(terms.iter().map(|&it| (ByAddress(it), self.style)));
                break;
            }
        }
        self.style = usual;
    }

    fn clearly_differ(&mut self, pair @ [a, b]: Pair<'a>) -> bool {
        a != b
            && !differ_in_levels(pair)
            && !a.has_direct_meta()
            && !b.has_direct_meta()
            && self.types.is_def_eq(a, b).is_ok_and(|is_equal| !is_equal)
    }

    fn print_alike(&mut self, [a, b]: Pair<'a>) -> bool {
        self.text(a) == self.text(b)
    }

    fn text(&mut self, term: Expr<'a>) -> String {
        self.root(term).pretty(self.style.width).to_string()
    }
}

fn differ_in_levels([a, b]: Pair<'_>) -> bool {
    a != b && agree(a, b, &|_, _| true)
}
