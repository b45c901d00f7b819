//! Numerals and strings, from the terms that they stand for.

use elab_core::known;
use elab_kernel::{Expr, Name, is_invisible};
use num_bigint::BigUint;

use super::Printer;

impl<'a> Printer<'_, 'a> {
    pub(super) fn literal(&self, term: Expr<'a>) -> Option<String> {
        if !self.style.numerals {
            return None;
        }
        numeral(term).or_else(|| num(term)).map(|value| value.to_string()).or_else(|| string(term))
    }

    /// The value of `nat.succ (… nat.zero)`. As in Lean 2, showing coercions shows these too.
    pub(super) fn unary_numeral(&self, mut term: Expr<'a>) -> Option<usize> {
        if !self.style.numerals || self.style.coercions || term.has_locals() {
            return None;
        }
        let mut value = 0;
        while let Some([predecessor]) = term.match_app(*known::NAT_SUCC) {
            (term, value) = (predecessor, value + 1);
        }
        is_constant(term, *known::NAT_ZERO).then_some(value)
    }
}

fn is_constant(term: Expr<'_>, name: Name) -> bool {
    term.match_app::<0>(name).is_some()
}

/// The value of a term made of `zero`, `one`, `bit0` and `bit1`.
fn numeral(term: Expr<'_>) -> Option<BigUint> {
    if term.match_app::<2>(*known::ZERO).is_some() {
        return Some(BigUint::ZERO);
    }
    binary(
        term,
        |it| it.match_app::<2>(*known::ONE).is_some(),
        |it| {
            let odd = it.match_app::<4>(*known::BIT1).map(|[.., rest]| (true, rest));
            odd.or_else(|| it.match_app::<3>(*known::BIT0).map(|[.., rest]| (false, rest)))
        },
    )
}

/// The value of a term made of the constructors of `num`.
fn num(term: Expr<'_>) -> Option<BigUint> {
    if is_constant(term, *known::NUM_ZERO) {
        return Some(BigUint::ZERO);
    }
    let [positive] = term.match_app(*known::NUM_POS)?;
    binary(
        positive,
        |it| is_constant(it, *known::POS_NUM_ONE),
        |it| {
            let odd = it.match_app(*known::POS_NUM_BIT1).map(|[rest]| (true, rest));
            odd.or_else(|| it.match_app(*known::POS_NUM_BIT0).map(|[rest]| (false, rest)))
        },
    )
}

fn binary<'a>(
    mut term: Expr<'a>,
    is_one: impl Fn(Expr<'a>) -> bool,
    lowest_bit: impl Fn(Expr<'a>) -> Option<(bool, Expr<'a>)>,
) -> Option<BigUint> {
    let (mut value, mut position) = (BigUint::ZERO, 0);
    while !is_one(term) {
        let (bit, rest) = lowest_bit(term)?;
        value.set_bit(position, bit);
        (term, position) = (rest, position + 1);
    }
    value.set_bit(position, true);
    Some(value)
}

/// `None` also if the string has a character that a literal cannot show.
fn string(mut term: Expr<'_>) -> Option<String> {
    let mut bytes = Vec::new();
    while let Some([character, rest]) = term.match_app(*known::STRING_STR) {
        let byte = character.match_app::<8>(*known::CHAR_MK)?.into_iter().try_fold(0, |byte: u8, bit| {
            let is_set = is_constant(bit, *known::BOOL_TT);
            (is_set || is_constant(bit, *known::BOOL_FF)).then_some(byte << 1 | u8::from(is_set))
        });
        bytes.push(byte?);
        term = rest;
    }
    let text = is_constant(term, *known::STRING_EMPTY).then(|| String::from_utf8(bytes).ok())??;
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    (!text.contains(is_invisible)).then(|| format!("\"{text}\""))
}
