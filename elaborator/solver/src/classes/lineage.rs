//! The instances through which a search came to a subgoal, to name those that loop.

use elab_core::{Error, Result, Row, limits};
use elab_kernel::{Expr, Name};

use super::Candidate;
use crate::Cx;

/// The default is that of the first goal.
#[derive(Clone, Copy, Default)]
pub(super) struct Lineage<'a> {
    pub depth: u32,
    last: Option<&'a (Candidate<'a>, Lineage<'a>)>,
}

impl<'a> Lineage<'a> {
    /// That of the subgoals of `candidate`.
    pub fn through(self, cx: &Cx<'a>, candidate: Candidate<'a>) -> Lineage<'a> {
        Lineage { depth: self.depth + 1, last: Some(cx.alloc((candidate, self))) }
    }

    pub fn check_depth(self, cx: &Cx<'a>, ty: Expr<'a>) -> Result<'a, ()> {
        if self.depth <= cx.options().number(limits::CLASS_DEPTH) {
            return Ok(());
        }
        let what = format!("class resolution went too deep{}", self.repetition());
        Err(looking_for(limits::CLASS_DEPTH.exceeded(what), ty))
    }

    /// The end of a sentence, which names the instances that recur most.
    pub fn repetition(self) -> String {
        let mut counts: Vec<(Name, usize)> = Vec::new();
        for (candidate, _) in std::iter::successors(self.last, |(_, before)| before.last) {
            let name = match *candidate {
                Candidate::Local(hypothesis) => hypothesis.local().name,
                Candidate::Derived(&Row { name, .. }) | Candidate::Global(name) => name,
            };
            match counts.iter_mut().find(|(other, _)| *other == name) {
                Some((_, count)) => *count += 1,
                None => counts.push((name, 1)),
            }
        }
        let most = counts.iter().map(|(_, count)| *count).max().unwrap_or_default();
        counts.retain(|(_, count)| *count > 1 && 3 * count >= most);
        counts.sort();
        match &counts.iter().map(|(name, _)| format!("'{name}'")).collect::<Vec<_>>()[..] {
            [] => String::new(),
            [only] => format!(": the instance {only} repeats, and may loop"),
            several => format!(": the instances {} repeat, and may loop", several.join(" and ")),
        }
    }
}

pub(super) fn looking_for<'a>(error: Error<'a>, ty: Expr<'a>) -> Error<'a> {
    error.text("it was looking for").term(ty)
}
