//! The options that limit input and work.

use std::fmt::Display;

use elab_kernel::Limits;

use super::setting::{Entry, Number, number, options};
use crate::{Error, ErrorKind};

/// Any deeper, and the stack could overflow.
const MOST_DEPTH: u32 = Limits::MOST.depth;
/// Positions are 32-bit offsets, and decoding may make a text three times as long.
const MOST_MEGABYTES: u32 = 1024;

options! { LIMITS:
    /// Megabytes of one source file, at most 1,024. It has no effect in `set_option`
    FILE_MEGABYTES: Number = number("parser.max_file_size", 16).at_most(MOST_MEGABYTES);
    /// Nesting of a term, counting arguments, binders, characters of a string, `+` in a level and
    /// constructors in a pattern; also the variables, and the universes, in scope
    NESTING: Number = number("parser.max_depth", 2048).at_most(MOST_DEPTH);
    /// Digits of a numeral
    DIGITS: Number = number("parser.max_digits", 500);
    /// Nodes that notation which repeats an argument expands to
    EXPANDED_SIZE: Number = number("parser.max_size", 1_000_000);
    /// Commands of one file that fail to parse or to declare their names
    ERRORS: Number = number("parser.max_errors", 1000);
    /// Steps of one search of the constraint solver. If it could have decided an equation by reduction alone,
    /// it searches once more and does so
    SOLVER_STEPS: Number = number("unifier.max_steps", 20_000);
    /// Nesting of instances
    CLASS_DEPTH: Number = number("class.instance_max_depth", 32).at_most(MOST_DEPTH);
    /// Steps of inference, reduction and comparison in one declaration; the elaborator and the kernel count
    /// apart
    REDUCTION_STEPS: Number = number("elaborator.max_reduction_steps", Limits::DEFAULT.steps as u32);
    /// How deeply those steps nest
    REDUCTION_DEPTH: Number = number("elaborator.max_depth", Limits::DEFAULT.depth).at_most(MOST_DEPTH);
    /// Megabytes of one declaration's terms, at 128 bytes a node, with its contexts and justifications; 0 is
    /// no limit
    MEGABYTES: Number = number("max_memory", Limits::DEFAULT.megabytes);
    /// Tactics run for one block
    TACTIC_STEPS: Number = number("tactic.max_steps", 200_000);
    /// Repetitions of one `rewrite` step
    REWRITE_REPETITIONS: Number = number("rewriter.max_iter", 200);
    /// Steps of one simplification
    SIMP_STEPS: Number = number("simplify.max_steps", 1000);
    /// Cases that one set of equations splits into
    CASES: Number = number("equations.max_cases", 100_000);
    /// Constructors of a family, or fields of a structure. `no_confusion` grows with the cube of the
    /// constructors, and may meet `max_memory` first
    INDUCTIVE_SIZE: Number = number("inductive.max_size", 256);
}

impl Number {
    /// `what` went past this limit.
    pub fn message(self, what: impl Display) -> String {
        format!("{what} (option {})", self.name)
    }

    pub fn exceeded<'a>(self, what: impl Display) -> Error<'a> {
        Error::new(self.message(what)).of_kind(ErrorKind::Limit)
    }
}
