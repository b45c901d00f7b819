//! The `pp.*` options.

use elab_core::{Dialect, Options, option};

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// It decides which tokens there are.
    pub dialect: Dialect,
    pub implicit: bool,
    pub coercions: bool,
    pub sort_levels: bool,
    pub constant_levels: bool,
    pub full_names: bool,
    pub private_names: bool,
    pub notation: bool,
    pub numerals: bool,
    pub abbreviations: bool,
    /// Whether a notation is passed over if it would hide the implicit arguments or levels that are asked for.
    pub is_exact: bool,
    pub renames_variables: bool,
    pub renames_holes: bool,
    pub beta: bool,
    pub binder_types: bool,
    pub meta_arguments: bool,
    pub unicode: bool,
    pub compact_goals: bool,
    pub indent: isize,
    pub width: usize,
    pub max_depth: u32,
    pub max_steps: u32,
    pub max_hypotheses: usize,
}

impl Style {
    pub fn new(options: &Options) -> Style {
        Style {
            dialect: options.dialect,
            implicit: options.flag(option::PP_IMPLICIT),
            coercions: options.flag(option::PP_COERCIONS),
            sort_levels: options.flag(option::PP_UNIVERSES),
            constant_levels: options.flag(option::PP_UNIVERSES),
            full_names: options.flag(option::PP_FULL_NAMES),
            private_names: options.flag(option::PP_PRIVATE_NAMES),
            notation: options.flag(option::PP_NOTATION),
            numerals: options.flag(option::PP_NUMERALS),
            abbreviations: options.flag(option::PP_ABBREVIATIONS),
            is_exact: false,
            renames_variables: options.flag(option::PP_PURIFY_LOCALS),
            renames_holes: options.flag(option::PP_PURIFY_METAVARS),
            beta: options.flag(option::PP_BETA),
            binder_types: options.flag(option::PP_BINDER_TYPES),
            meta_arguments: options.flag(option::PP_METAVAR_ARGS),
            unicode: options.flag(option::PP_UNICODE),
            compact_goals: options.flag(option::PP_GOAL_COMPACT),
            indent: options.number(option::PP_INDENT) as isize,
            width: options.number(option::PP_WIDTH) as usize,
            max_depth: options.number(option::PP_MAX_DEPTH),
            max_steps: options.number(option::PP_MAX_STEPS),
            max_hypotheses: options.number(option::PP_GOAL_MAX_HYPOTHESES) as usize,
        }
    }

    pub fn show_everything(&mut self) {
        (self.implicit, self.coercions, self.binder_types, self.meta_arguments) = (true, true, true, true);
        (self.sort_levels, self.constant_levels, self.full_names, self.private_names) =
            (true, true, true, true);
        (self.notation, self.numerals, self.abbreviations) = (false, false, false);
    }
}
