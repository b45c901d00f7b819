//! Numerals and strings.

use elab_core::{Change, Result, Span, known};
use elab_kernel::{Expr, Mode};
use num_bigint::BigUint;

use super::{Preprocessor, Scope};

impl<'a> Preprocessor<'_, 'a> {
    /// In binary, over `zero`, `one`, `bit0` and `bit1`, at a type that is left to unification.
    pub(super) fn numeral(&mut self, scope: Scope<'a>, value: &BigUint, span: Span) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let (ty, level) = if cx.mode() == Mode::Hott && !cx.has(Change::HottNumeralsOverloaded) {
            let num = cx.fresh_constant(*known::NUM)?;
            (num, cx.sort_of(num)?)
        } else {
            let level = cx.fresh_level();
            (cx.fresh_hole(scope.context, Some(cx.sort(level)), None), level)
        };
        let at_type = |name| cx.get(name).map(|_| cx.app(cx.constant(name, &[level]), ty));
        let mut instance =
            |class| at_type(class).map(|class| self.instance_hole(scope, Some(class), true, span));
        let Some(highest_bit) = value.bits().checked_sub(1) else {
            return Ok(cx.app(at_type(*known::ZERO)?, instance(*known::HAS_ZERO)?));
        };
        let has_one = instance(*known::HAS_ONE)?;
        let one = cx.app(at_type(*known::ONE)?, has_one);
        if highest_bit == 0 {
            return Ok(one);
        }
        let has_add = instance(*known::HAS_ADD)?;
        let (bit0, bit1) =
            (cx.app(at_type(*known::BIT0)?, has_add), cx.apps(at_type(*known::BIT1)?, &[has_one, has_add]));
        Ok((0..highest_bit)
            .rev()
            .fold(one, |higher, bit| cx.app(if value.bit(bit) { bit1 } else { bit0 }, higher)))
    }

    /// A list of bytes, the first outermost, each with its highest bit first.
    pub(super) fn string(&self, text: &str) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let bits = [cx.fresh_constant(*known::BOOL_FF)?, cx.fresh_constant(*known::BOOL_TT)?];
        let (character, prepend) =
            (cx.fresh_constant(*known::CHAR_MK)?, cx.fresh_constant(*known::STRING_STR)?);
        let encode = |byte: u8| {
            (0..8).rev().fold(character, |applied, bit| cx.app(applied, bits[usize::from(byte >> bit & 1)]))
        };
        Ok(text.bytes().rfold(cx.fresh_constant(*known::STRING_EMPTY)?, |rest, byte| {
            cx.apps(prepend, &[encode(byte), rest])
        }))
    }
}
