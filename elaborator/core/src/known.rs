//! The constants and namespaces of Lean 2's library that the elaborator relies on.

use std::sync::LazyLock;

use elab_kernel::Name;

use crate::{Change, Dialect};

macro_rules! known {
    ($($constant:ident $text:literal)*) => {
        $(pub static $constant: LazyLock<Name> = LazyLock::new(|| Name::new($text));)*
    };
}

known! {
    ABSURD "absurd"
    AND "and"
    AND_ELIM_LEFT "and.elim_left"
    AND_ELIM_RIGHT "and.elim_right"
    AND_INTRO "and.intro"
    BIT0 "bit0"
    BIT1 "bit1"
    BOOL_FF "bool.ff"
    BOOL_TT "bool.tt"
    CAST "cast"
    CAST_HEQ "cast_heq"
    CHAR_MK "char.mk"
    CONGR_ARG "congr_arg"
    DECIDABLE "decidable"
    DECIDABLE_BY_CONTRADICTION "decidable.by_contradiction"
    DITE "dite"
    DIV "div"
    EMPTY "empty"
    EMPTY_REC "empty.rec"
    EQ "eq"
    EQ_DREC "eq.drec"
    EQ_ELIM_INV_INV "eq.elim_inv_inv"
    EQ_REC "eq.rec"
    EQ_REFL "eq.refl"
    EQ_SYMM "eq.symm"
    EQ_TRANS "eq.trans"
    EQ_OF_HEQ "eq_of_heq"
    EQ_REC_EQ "eq_rec_eq"
    FALSE "false"
    FALSE_REC "false.rec"
    FUNEXT "funext"
    HAS_ADD "has_add"
    HAS_ONE "has_one"
    HAS_ONE_ONE "has_one.one"
    HAS_ZERO "has_zero"
    HAS_ZERO_ZERO "has_zero.zero"
    HEQ "heq"
    HEQ_REFL "heq.refl"
    HEQ_SYMM "heq.symm"
    HEQ_TRANS "heq.trans"
    HEQ_OF_EQ "heq_of_eq"
    IFF "iff"
    IFF_ELIM_LEFT "iff.elim_left"
    IFF_ELIM_RIGHT "iff.elim_right"
    IFF_INTRO "iff.intro"
    IFF_OF_EQ "iff.of_eq"
    IFF_REFL "iff.refl"
    IFF_TRANS "iff.trans"
    IFF_FALSE_INTRO "iff_false_intro"
    IFF_TRUE_INTRO "iff_true_intro"
    IMPLIES "implies"
    IMPLIES_OF_IF_NEG "implies_of_if_neg"
    IMPLIES_OF_IF_POS "implies_of_if_pos"
    IS_TRUNC_IS_PROP "is_trunc.is_prop"
    IS_TRUNC_IS_PROP_ELIM "is_trunc.is_prop.elim"
    IS_TRUNC_IS_SET "is_trunc.is_set"
    ITE "ite"
    LIFT "lift"
    LIFT_DOWN "lift.down"
    LIFT_UP "lift.up"
    LIST_CONS "list.cons"
    LIST_NIL "list.nil"
    NAT_SUCC "nat.succ"
    NAT_ZERO "nat.zero"
    NEG_EQ_OF_ADD_EQ_ZERO "neg_eq_of_add_eq_zero"
    NORM_NUM "norm_num"
    NORM_NUM_ADD1 "norm_num.add1"
    NOT "not"
    NOT_OF_EQ_FALSE "not_of_eq_false"
    NUM "num"
    NUM_POS "num.pos"
    NUM_ZERO "num.zero"
    OF_EQ_TRUE "of_eq_true"
    OF_IFF_TRUE "of_iff_true"
    ONE "one"
    OPTION "option"
    OPTION_NONE "option.none"
    OPTION_SOME "option.some"
    OR "or"
    OR_ELIM "or.elim"
    OR_INL "or.inl"
    OR_INR "or.inr"
    POLY_UNIT "poly_unit"
    POLY_UNIT_STAR "poly_unit.star"
    POS_NUM_BIT0 "pos_num.bit0"
    POS_NUM_BIT1 "pos_num.bit1"
    POS_NUM_ONE "pos_num.one"
    PROD "prod"
    PROD_MK "prod.mk"
    PROD_PR1 "prod.pr1"
    PROD_PR2 "prod.pr2"
    PROD_REC "prod.rec"
    PROPEXT "propext"
    STD_PREC "std.prec"
    STRING "string"
    STRING_EMPTY "string.empty"
    STRING_STR "string.str"
    SUBSINGLETON "subsingleton"
    SUBSINGLETON_ELIM "subsingleton.elim"
    TACTIC "tactic"
    TACTIC_AND_THEN "tactic.and_then"
    TACTIC_ASSERT_HYPOTHESIS "tactic.assert_hypothesis"
    TACTIC_ASSUMPTION "tactic.assumption"
    TACTIC_BUILTIN "tactic.builtin"
    TACTIC_EXACT "tactic.exact"
    TACTIC_EXPR_BUILTIN "tactic.expr.builtin"
    TACTIC_EXPR_LIST "tactic.expr_list"
    TACTIC_EXPR_LIST_CONS "tactic.expr_list.cons"
    TACTIC_EXPR_LIST_NIL "tactic.expr_list.nil"
    TACTIC_GENERALIZE_TAC "tactic.generalize_tac"
    TACTIC_ID "tactic.id"
    TACTIC_KREWRITE_TAC "tactic.krewrite_tac"
    TACTIC_NONE_EXPR "tactic.none_expr"
    TACTIC_NOTE_TAC "tactic.note_tac"
    TACTIC_REWRITE_TAC "tactic.rewrite_tac"
    TACTIC_REXACT "tactic.rexact"
    TACTIC_WITH_ATTRIBUTES_TAC "tactic.with_attributes_tac"
    TACTIC_WITH_OPTIONS_TAC "tactic.with_options_tac"
    TACTIC_XREWRITE_TAC "tactic.xrewrite_tac"
    TRANS_REL_LEFT "trans_rel_left"
    TRANS_REL_RIGHT "trans_rel_right"
    TRUNC_INDEX "trunc_index"
    TRUE "true"
    TRUE_INTRO "true.intro"
    UNIFICATION_CONSTRAINT_MK "unification_constraint.mk"
    UNIFICATION_HINT_MK "unification_hint.mk"
    ZERO "zero"
    ZERO_LE_ONE "zero_le_one"
    ZERO_LT_ONE "zero_lt_one"
}

/// Each as the present name, an earlier one, and the change that ended that. The oldest comes first.
const RENAMED: [(&str, &str, Change); 11] = [
    ("neg_eq_of_add_eq_zero", "algebra.neg_eq_of_add_eq_zero", Change::AlgebraAtRoot),
    ("zero_le_one", "algebra.zero_le_one", Change::AlgebraAtRoot),
    ("zero_lt_one", "algebra.zero_lt_one", Change::AlgebraAtRoot),
    ("tactic.note_tac", "tactic.lettac", Change::TransparentLet),
    ("tactic.note_tac", "tactic.notetac", Change::NoteTacRenamed),
    ("eq_of_heq", "heq.to_eq", Change::HeqLemmasRenamed),
    ("heq_of_eq", "heq.of_eq", Change::HeqLemmasRenamed),
    ("is_trunc.is_prop", "is_trunc.is_hprop", Change::PropAndSetRenamed),
    ("is_trunc.is_prop.elim", "is_trunc.is_hprop.elim", Change::PropAndSetRenamed),
    ("is_trunc.is_set", "is_trunc.is_hset", Change::PropAndSetRenamed),
    ("trunc_index", "is_trunc.trunc_index", Change::TruncIndexAtRoot),
];

/// What one of the names above is in `dialect`. It stays as it is if the old name is not declared, so that
/// old sources can rest on the shipped library.
pub fn in_dialect(name: Name, dialect: Dialect, is_declared: impl Fn(Name) -> bool) -> Name {
    let pending = RENAMED.iter().filter(|&&(now, _, change)| !dialect.has(change) && Name::new(now) == name);
    pending.map(|(_, before, _)| Name::new(before)).find(|&before| is_declared(before)).unwrap_or(name)
}

/// If `written` is how an old name ends: the present name, and the change that brought it.
pub fn successor(written: Name) -> Option<(Name, Change)> {
    let written = written.to_string();
    let is_meant = |before: &str| match before.strip_prefix("is_trunc.") {
        Some(short) => written == before || written == short,
        None => written == before,
    };
    let renamed = RENAMED.iter().find(|(now, before, _)| is_meant(before) && written != *now);
    renamed.map(|&(now, _, change)| (Name::new(now), change))
}
