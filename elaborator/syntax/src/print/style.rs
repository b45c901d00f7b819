//! The `pp.*` options.

use elab_core::Options;

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub implicit: bool,
    pub coercions: bool,
    pub universes: bool,
    pub full_names: bool,
    pub private_names: bool,
    pub notation: bool,
    pub numerals: bool,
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
        let all = options.flag("pp.all", false);
        Style {
            implicit: options.flag("pp.implicit", all),
            coercions: options.flag("pp.coercions", all),
            universes: options.flag("pp.universes", all),
            full_names: options.flag("pp.full_names", all),
            private_names: options.flag("pp.private_names", false),
            notation: options.flag("pp.notation", !all),
            numerals: options.flag("pp.numerals", !all),
            beta: options.flag("pp.beta", !all),
            binder_types: options.flag("pp.binder_types", true),
            meta_arguments: options.flag("pp.metavar_args", false),
            unicode: options.flag("pp.unicode", true),
            compact_goals: options.flag("pp.goal.compact", false),
            indent: options.number("pp.indent", 2).min(16) as isize,
            width: options.number("pp.width", 100) as usize,
            max_depth: options.number("pp.max_depth", 64).min(2048),
            max_steps: options.number("pp.max_steps", 5000),
            max_hypotheses: options.number("pp.goal.max_hypotheses", 200) as usize,
        }
    }
}
