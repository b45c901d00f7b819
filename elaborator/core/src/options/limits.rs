//! The limits on input and work that an option moves. `docs/limits.md` says what each one counts.

use std::fmt::Display;

use elab_kernel::Limits;

use crate::{Error, ErrorKind, Options};

#[derive(Clone, Copy)]
pub struct LimitOption {
    pub name: &'static str,
    pub default: u32,
    /// A higher setting counts as this.
    most: u32,
}

/// Positions are 32-bit offsets, and decoding may make a text three times as long.
pub const FILE_MEGABYTES: LimitOption = LimitOption { most: 1024, ..count("parser.max_file_size", 16) };
pub const NESTING: LimitOption = depth("parser.max_depth", 2048);
pub const DIGITS: LimitOption = count("parser.max_digits", 500);
pub const EXPANDED_SIZE: LimitOption = count("parser.max_size", 1_000_000);
pub const ERRORS: LimitOption = count("parser.max_errors", 1000);
pub const SOLVER_STEPS: LimitOption = count("unifier.max_steps", 20_000);
pub const CLASS_DEPTH: LimitOption = depth("class.instance_max_depth", 32);
pub const TACTIC_STEPS: LimitOption = count("tactic.max_steps", 200_000);
pub const REWRITE_REPETITIONS: LimitOption = count("rewriter.max_iter", 200);
pub const SIMP_STEPS: LimitOption = count("simplify.max_steps", 1000);
pub const CASES: LimitOption = count("equations.max_cases", 100_000);
pub const INDUCTIVE_SIZE: LimitOption = count("inductive.max_size", 256);
const REDUCTION_STEPS: LimitOption = count("elaborator.max_reduction_steps", Limits::DEFAULT.steps as u32);
const REDUCTION_DEPTH: LimitOption = depth("elaborator.max_depth", Limits::DEFAULT.depth);
const MEGABYTES: LimitOption = count("max_memory", Limits::DEFAULT.megabytes);

pub const ALL: [LimitOption; 15] = [
    FILE_MEGABYTES,
    NESTING,
    DIGITS,
    EXPANDED_SIZE,
    ERRORS,
    SOLVER_STEPS,
    CLASS_DEPTH,
    TACTIC_STEPS,
    REWRITE_REPETITIONS,
    SIMP_STEPS,
    CASES,
    INDUCTIVE_SIZE,
    REDUCTION_STEPS,
    REDUCTION_DEPTH,
    MEGABYTES,
];

impl LimitOption {
    /// `what` went past this limit.
    pub fn message(self, what: impl Display) -> String {
        format!("{what} (option {})", self.name)
    }

    pub fn exceeded<'a>(self, what: impl Display) -> Error<'a> {
        Error::new(self.message(what)).of_kind(ErrorKind::Limit)
    }
}

impl Options {
    pub fn limit(&self, option: LimitOption) -> u32 {
        self.number(option.name, option.default).min(option.most)
    }

    pub fn kernel_limits(&self) -> Limits {
        Limits {
            depth: self.limit(REDUCTION_DEPTH),
            steps: self.limit(REDUCTION_STEPS).into(),
            // As in Lean 2, 0 means no limit.
            megabytes: Some(self.limit(MEGABYTES)).filter(|&megabytes| megabytes > 0).unwrap_or(u32::MAX),
        }
    }
}

const fn count(name: &'static str, default: u32) -> LimitOption {
    LimitOption { name, default, most: u32::MAX }
}

/// It cannot be set so high that the stack overflows.
const fn depth(name: &'static str, default: u32) -> LimitOption {
    LimitOption { name, default, most: Limits::MOST.depth }
}
