//! The options that can be set, and the syntax of their values.

use elab_core::{Error, OptionValue, limits, offer_alike};

use crate::{Parse, Parser};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OptionKind {
    Bool,
    Number,
    Text,
}

const BOOLS: &str = "apply.class_instance blast.backward blast.cc blast.cc.heq blast.cc.subsingleton \
    blast.ematch blast.recursion.class blast.recursion.structure \
    blast.recursor blast.show_failure blast.simp blast.subst class.force_new \
    class.trans_instances defeq_simplify.exhaustive defeq_simplify.memoize defeq_simplify.top_down \
    elaborator.calc_assistant elaborator.coercions elaborator.fail_if_missing_field \
    elaborator.flycheck_goals elaborator.ignore_instances elaborator.lift_coercions \
    elaborator.local_instances find_decl.expensive formatter.hide_full_terms inductive.brec_on \
    inductive.cases_on inductive.no_confusion inductive.rec_on parser.checkpoint_have \
    parser.parallel_import parser.show_errors pp.abbreviations pp.all pp.beta pp.binder_types pp.coercions \
    pp.colors pp.full_names pp.goal.compact pp.implicit pp.metavar_args pp.notation pp.numerals pp.preterm \
    pp.private_names pp.purify_locals pp.purify_metavars pp.unicode pp.universes rewriter.beta_eta \
    rewriter.syntactic rewriter.trace simplify.contextual simplify.exhaustive simplify.expand_macros \
    simplify.fuse simplify.memoize simplify.numerals simplify.top_down structure.eta_thm \
    structure.proj_mk_thm tactic.goal_names unifier.conservative unifier.expensive_classes \
    unifier.nonchronological verbose";

/// Beside those in [`limits::ALL`].
const NUMBERS: &str = "auto_completion.max_results blast.backward.max_rounds blast.ematch.max_instances \
    blast.inc_depth blast.init_depth blast.max_depth blast.recursion.max_rounds \
    defeq_simplify.max_rewrite_rounds defeq_simplify.max_simp_rounds find_decl.max_steps pattern.max_steps \
    pp.goal.max_hypotheses pp.indent pp.max_depth pp.max_steps pp.width unifier.normalizer_max_steps";

const TEXTS: &str = "blast.strategy";

pub fn option_names() -> impl Iterator<Item = (&'static str, OptionKind)> {
    let lists = [(BOOLS, OptionKind::Bool), (NUMBERS, OptionKind::Number), (TEXTS, OptionKind::Text)];
    let listed =
        lists.into_iter().flat_map(|(names, kind)| names.split_whitespace().map(move |name| (name, kind)));
    listed.chain(limits::ALL.map(|limit| (limit.name, OptionKind::Number)))
}

/// `None` if there is no such option. Every `trace.…` is accepted, though nothing is traced.
pub fn option_kind(name: &str) -> Option<OptionKind> {
    let listed = option_names().find(|(known, _)| *known == name).map(|(_, kind)| kind);
    listed.or(name.starts_with("trace.").then_some(OptionKind::Bool))
}

pub fn unknown_option(name: &str) -> String {
    let hint =
        Some(offer_alike(name, option_names().map(|(known, _)| known))).filter(|hint| !hint.is_empty());
    format!("unknown option '{name}'{}", hint.as_deref().unwrap_or("; 'help options' lists them"))
}

impl Parser<'_> {
    /// Reads an option's name and its value.
    pub fn option_setting(&mut self) -> Parse<(String, OptionValue)> {
        let (name, span) = self.expect_identifier()?;
        let name = name.to_string();
        let value = match option_kind(&name) {
            None => {
                return Err(Error::new(unknown_option(&name)).at(span));
            }
            Some(OptionKind::Bool) if self.eat_word("true") => OptionValue::Bool(true),
            Some(OptionKind::Bool) if self.eat_word("false") => OptionValue::Bool(false),
            Some(OptionKind::Bool) => return Err(self.expected("'true' or 'false'")),
            Some(OptionKind::Number) => OptionValue::Number(self.expect_small_number()?),
            Some(OptionKind::Text) => {
                OptionValue::Text(self.eat_string().ok_or_else(|| self.expected("a string"))?)
            }
        };
        Ok((name, value))
    }
}
