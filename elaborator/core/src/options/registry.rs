//! Every option, with its default and its meaning. `docs/options.md` is made from this.

use super::limits::LIMITS;
use super::setting::{Entry, Flag, Number, OptionKind, Text, flag, number, options, text};
use crate::{Change, offer_alike};

options! { ELABORATION:
    /// Whether `apply` resolves the lemma's instance arguments
    APPLY_CLASS_INSTANCE: Flag = flag("apply.class_instance", true);
    /// Whether HoTT mode uses the first-order class resolution of standard mode
    CLASS_FORCE_NEW: Flag = flag("class.force_new", false);
    /// Whether class resolution tries the composed `[trans_instance]`s
    CLASS_TRANS_INSTANCES: Flag = flag("class.trans_instances", true);
    /// Whether a `calc` step may get `!`, symmetry or a substitution inserted
    ELABORATOR_CALC_ASSISTANT: Flag = flag("elaborator.calc_assistant", true);
    /// Whether coercions are inserted
    ELABORATOR_COERCIONS: Flag = flag("elaborator.coercions", true);
    /// Whether a field that a structure instance leaves out is an error, and not a hole
    ELABORATOR_FAIL_IF_MISSING_FIELD: Flag = flag("elaborator.fail_if_missing_field", false);
    /// Whether instance arguments are left as plain holes
    ELABORATOR_IGNORE_INSTANCES: Flag = flag("elaborator.ignore_instances", false);
    /// Whether a function is coerced by coercing its result
    ELABORATOR_LIFT_COERCIONS: Flag = flag("elaborator.lift_coercions", true);
    /// Whether hypotheses count as instances
    ELABORATOR_LOCAL_INSTANCES: Flag = flag("elaborator.local_instances", true);
    /// Whether the body of a `have` is elaborated only after its proof
    PARSER_CHECKPOINT_HAVE: Flag = flag("parser.checkpoint_have", true);
    /// Whether `rewrite` β- and η-reduces what it rewrites with
    REWRITER_BETA_ETA: Flag = flag("rewriter.beta_eta", true);
    /// Whether `rewrite` matches without unfolding
    REWRITER_SYNTACTIC: Flag = flag("rewriter.syntactic", false);
    /// Whether the solver leaves out its costlier case splits
    UNIFIER_CONSERVATIVE: Flag = flag("unifier.conservative", false);
    /// Whether the solver backjumps over the case splits that a conflict does not depend on
    UNIFIER_NONCHRONOLOGICAL: Flag = flag("unifier.nonchronological", true);
}

options! { GENERATED_DEFINITIONS:
    /// Whether an inductive type gets `below` and `brec_on`
    INDUCTIVE_BREC_ON: Flag = flag("inductive.brec_on", true);
    /// Whether it gets `cases_on`
    INDUCTIVE_CASES_ON: Flag = flag("inductive.cases_on", true);
    /// Whether it gets `no_confusion`
    INDUCTIVE_NO_CONFUSION: Flag = flag("inductive.no_confusion", true);
    /// Whether it gets `rec_on` and `induction_on`
    INDUCTIVE_REC_ON: Flag = flag("inductive.rec_on", true);
    /// Whether a structure gets the theorem `eta`
    STRUCTURE_ETA_THM: Flag = flag("structure.eta_thm", false);
    /// Whether it gets a theorem for each projection of its constructor
    STRUCTURE_PROJ_MK_THM: Flag = flag("structure.proj_mk_thm", false);
}

options! { AUTOMATION:
    /// Whether `blast` instantiates `[forward]` lemmas
    BLAST_EMATCH: Flag = flag("blast.ematch", false);
    /// Instances of lemmas in one search
    BLAST_EMATCH_MAX_INSTANCES: Number = number("blast.ematch.max_instances", 1000);
    /// Nested choices in one search, at most 12
    BLAST_MAX_DEPTH: Number = number("blast.max_depth", 12).at_most(12);
    /// Nested inductions
    BLAST_RECURSION_MAX_ROUNDS: Number = number("blast.recursion.max_rounds", 3).at_most(12);
    /// Whether `blast` takes instances apart
    BLAST_RECURSION_CLASS: Flag = flag("blast.recursion.class", false);
    /// Whether `blast` takes values of one-constructor types apart
    BLAST_RECURSION_STRUCTURE: Flag = flag("blast.recursion.structure", false);
    /// Whether `blast` splits into cases
    BLAST_RECURSOR: Flag = flag("blast.recursor", true);
    /// Whether `blast` simplifies with the `[simp]` lemmas
    BLAST_SIMP: Flag = flag("blast.simp", true);
    /// The strategy that `blast` follows
    BLAST_STRATEGY: Text = text("blast.strategy", "all");
    /// Whether `blast` substitutes equations of variables
    BLAST_SUBST: Flag = flag("blast.subst", true);
    /// Whether the simplifier uses a premise as a rule in its conclusion
    SIMPLIFY_CONTEXTUAL: Flag = flag("simplify.contextual", true);
    /// Whether the simplifier rewrites a term before its parts too
    SIMPLIFY_TOP_DOWN: Flag = flag("simplify.top_down", false);
}

options! { PRINTING:
    /// Show everything: it turns round the defaults that say so
    PP_ALL: Flag = flag("pp.all", false);
    /// Fold abbreviations
    PP_ABBREVIATIONS: Flag = flag("pp.abbreviations", true).turned_by_pp_all();
    /// β-reduce first
    PP_BETA: Flag = flag("pp.beta", true).turned_by_pp_all();
    /// Show the types of bound variables
    PP_BINDER_TYPES: Flag = flag("pp.binder_types", false).turned_by_pp_all();
    /// Show coercions
    PP_COERCIONS: Flag = flag("pp.coercions", false).turned_by_pp_all();
    /// Show names with their namespaces
    PP_FULL_NAMES: Flag = flag("pp.full_names", false).turned_by_pp_all();
    /// Show a goal on one line
    PP_GOAL_COMPACT: Flag = flag("pp.goal.compact", false);
    /// Hypotheses shown in a goal
    PP_GOAL_MAX_HYPOTHESES: Number = number("pp.goal.max_hypotheses", 200);
    /// Show implicit arguments
    PP_IMPLICIT: Flag = flag("pp.implicit", false).turned_by_pp_all();
    /// Spaces of indentation, at most 16
    PP_INDENT: Number = number("pp.indent", 2).at_most(16);
    /// Nesting that is shown, at most 2,048
    PP_MAX_DEPTH: Number = number("pp.max_depth", 64).at_most(2048);
    /// Subterms that are shown
    PP_MAX_STEPS: Number = number("pp.max_steps", 5000);
    /// Show the arguments of metavariables
    PP_METAVAR_ARGS: Flag = flag("pp.metavar_args", false);
    /// Use notation
    PP_NOTATION: Flag = flag("pp.notation", true).turned_by_pp_all();
    /// Show numerals and strings as literals
    PP_NUMERALS: Flag = flag("pp.numerals", true).turned_by_pp_all();
    /// Show the internal names of private declarations
    PP_PRIVATE_NAMES: Flag = flag("pp.private_names", false);
    /// Give a variable that another one hides a name of its own
    PP_PURIFY_LOCALS: Flag = flag("pp.purify_locals", true);
    /// Name holes by their order in the message, and not by their internal numbers
    PP_PURIFY_METAVARS: Flag = flag("pp.purify_metavars", true);
    /// Use symbols outside ASCII
    PP_UNICODE: Flag = flag("pp.unicode", true);
    /// Show universe levels
    PP_UNIVERSES: Flag = flag("pp.universes", false).turned_by_pp_all();
    /// Columns of a line
    PP_WIDTH: Number = number("pp.width", 100);
}

/// Of old dialects: the solver tries unfolding wherever it could help.
pub const UNIFIER_COMPUTATION: Flag = flag("unifier.computation", false);

/// The flags that `set_option` takes only before some change. All but the first are ignored.
pub const FORMER: [(&str, Change); 5] = [
    (UNIFIER_COMPUTATION.name, Change::NoEagerDelta),
    ("blast.trace", Change::TraceOptions),
    ("class.trace_instances", Change::TraceOptions),
    ("migrate.trace", Change::NoMigrate),
    ("simplify.trace", Change::TraceOptions),
];

/// Lean 2's options that are accepted and change nothing. So is every `trace.…`.
const IGNORED_FLAGS: &str = "blast.backward blast.cc blast.cc.heq blast.cc.subsingleton \
    blast.show_failure defeq_simplify.exhaustive defeq_simplify.memoize \
    defeq_simplify.top_down elaborator.flycheck_goals find_decl.expensive \
    formatter.hide_full_terms parser.parallel_import parser.show_errors \
    pp.colors pp.preterm rewriter.trace \
    simplify.exhaustive simplify.expand_macros simplify.fuse simplify.memoize \
    simplify.numerals tactic.goal_names unifier.expensive_classes verbose";
const IGNORED_NUMBERS: &str = "auto_completion.max_results blast.backward.max_rounds blast.inc_depth \
    blast.init_depth defeq_simplify.max_rewrite_rounds \
    defeq_simplify.max_simp_rounds find_decl.max_steps pattern.max_steps \
    unifier.normalizer_max_steps";

/// The options that have an effect, under their headings.
pub const GROUPS: [(&str, &[Entry]); 5] = [
    ("Elaboration", ELABORATION),
    ("Generated definitions", GENERATED_DEFINITIONS),
    ("Automation", AUTOMATION),
    ("Printing", PRINTING),
    ("Limits", LIMITS),
];

pub fn ignored() -> impl Iterator<Item = (&'static str, OptionKind)> {
    let lists = [(IGNORED_FLAGS, OptionKind::Bool), (IGNORED_NUMBERS, OptionKind::Number)];
    lists.into_iter().flat_map(|(names, kind)| names.split_whitespace().map(move |name| (name, kind)))
}

pub fn all() -> impl Iterator<Item = (&'static str, OptionKind)> {
    effective().map(|entry| (entry.name, entry.kind())).chain(ignored())
}

/// `Err` says that there is no such option.
pub fn kind(name: &str) -> Result<OptionKind, String> {
    let listed = all().find(|&(known, _)| known == name).map(|(_, kind)| kind);
    listed.or(name.starts_with("trace.").then_some(OptionKind::Bool)).ok_or_else(|| {
        let hint = Some(offer_alike(name, all().map(|(known, _)| known))).filter(|hint| !hint.is_empty());
        format!("unknown option '{name}'{}", hint.as_deref().unwrap_or("; 'help options' lists them"))
    })
}

/// What to tell whoever sets this known option, if elab ignores it.
pub fn advice(name: &str) -> Option<String> {
    let is_ignored = name != UNIFIER_COMPUTATION.name && effective().all(|entry| entry.name != name);
    is_ignored.then(|| format!("elab ignores the option '{name}'"))
}

fn effective() -> impl Iterator<Item = &'static Entry> {
    GROUPS.into_iter().flat_map(|(_, entries)| entries)
}
