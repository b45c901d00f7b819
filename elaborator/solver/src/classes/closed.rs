//! Goals without variables or holes, such as `has_neg ℤ`. Many declarations have the same ones, and share the answers.

use std::sync::LazyLock;

use elab_core::profile::{self, Counts};
use elab_core::{Options, SharedResults};
use elab_kernel::{Expr, Fingerprint, Packed};

use super::LocalInstance;
use super::cache::Classes;
use crate::unify::constraint::Request;
use crate::unify::justification::Justification;
use crate::{Cx, SolverConfig};

/// A search by itself counts its depth from zero, though it runs on the stack of its task.
const MAX_OUTER_DEPTH: u32 = 500;

/// The outcome of a search that had no local instances.
struct Outcome {
    instance: Option<Packed>,
    /// The classes whose local instances it would have tried.
    consulted: Classes,
    /// Every task that takes the outcome is charged for the search, so that no count depends on the schedule.
    reduction_steps: u64,
    other_counts: Counts,
}

static OUTCOMES: LazyLock<SharedResults<(Fingerprint, Options, SolverConfig), Outcome>> =
    LazyLock::new(SharedResults::default);

impl<'a> Cx<'a> {
    /// The first instance, or that there is none. `None` if only a search within this task can tell.
    pub(super) fn closed_instance(
        &self,
        Request { ty, config, .. }: Request<'a>,
        locals: &[LocalInstance<'a>],
    ) -> Option<Option<Expr<'a>>> {
        if ty.has_locals() || ty.has_any_meta() || self.searches_alone || self.depth.get() > MAX_OUTER_DEPTH {
            return None;
        }
        let (goal, config) = (Packed::new(ty), config.for_instances());
        let shared = OUTCOMES.get((goal.fingerprint(), self.options(), config), &self.env, |env| {
            self.with_another(|arena| {
                let mut cx = Cx::new(arena, env, self.options(), self.hooks);
                cx.searches_alone = true;
                (cx.search_alone(goal.term_in(arena), config), cx.env.reads())
            })
        })?;
        let outcome = &shared.value;
        self.counters.reduction_steps.update(|steps| steps + outcome.reduction_steps);
        profile::add_counts(outcome.other_counts);
        self.consults_in_vain(&outcome.consulted, locals)
            .then(|| outcome.instance.as_ref().map(|instance| instance.term_in(self.arena)))
    }

    /// `None` if the search ends in an error, or leaves levels open.
    fn search_alone(&self, ty: Expr<'a>, config: SolverConfig) -> Option<Outcome> {
        let request = Request { meta: ty, ty, why: Justification::default(), config };
        let mut leftovers = Vec::new();
        let instance = self.solve_for_instance(request, &[], &[], 0, &mut leftovers).ok()?;
        self.check_limits().ok()?;
        (leftovers.is_empty() && !instance.is_some_and(Expr::has_any_meta)).then(|| Outcome {
            instance: instance.map(Packed::new),
            consulted: self.consulted_classes(),
            reduction_steps: self.counters.reduction_steps.take(),
            other_counts: self.counts(),
        })
    }
}
