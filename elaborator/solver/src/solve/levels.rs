//! Constraints on universe levels.

use elab_kernel::{Level, LevelKind, LevelMetaId};

use super::{Priority, Solver, Step, Stop};
use crate::unify::constraint::Residue;
use crate::unify::justification::Justification;

impl<'a> Solver<'_, 'a> {
    /// Solves `?u ≈ v` at once, and queues what needs a guess.
    pub(super) fn visit_levels(
        &mut self,
        u: Level<'a>,
        v: Level<'a>,
        mut why: Justification<'a>,
    ) -> Step<'a> {
        let [mut u, mut v] =
            [u, v].map(|level| self.cx.normalize_level(self.cx.instantiate_level_because(level, &mut why)));
        while let (LevelKind::Succ(a), LevelKind::Succ(b)) = (u.kind(), v.kind()) {
            (u, v) = (a, b);
        }
        if u == v {
            return Ok(());
        }
        if !u.has_meta() && !v.has_meta() {
            return Err(Stop::Conflict(why));
        }
        for (meta, value) in [(u, v), (v, u)] {
            match (meta.kind(), value.kind()) {
                (LevelKind::Meta(id), _) if !value.contains_atom(meta) => {
                    return self.assign_level(id, value, why);
                }
                (LevelKind::Meta(_), LevelKind::Succ(_)) => return Err(Stop::Conflict(why)),
                _ => {}
            }
        }
        self.queue.push(Residue::Levels(u, v).justified(why), Priority::FlexRigid);
        Ok(())
    }

    pub(super) fn process_levels(
        &mut self,
        old_u: Level<'a>,
        old_v: Level<'a>,
        mut why: Justification<'a>,
        priority: Priority,
    ) -> Step<'a> {
        let [u, v] = [old_u, old_v].map(|level| self.cx.instantiate_level_because(level, &mut why));
        if (u, v) != (old_u, old_v) {
            return self.equate(&[(u, v)], why);
        }
        let both_ways = [(u, v), (v, u)];
        let solution = both_ways.iter().find_map(|&(a, b)| self.bounded_below(a, b));
        if let Some((id, value)) =
            solution.or_else(|| both_ways.iter().find_map(|&(a, b)| self.only_open_operand(a, b)))
        {
            return self.assign_level(id, value, why);
        }
        let constraint = Residue::Levels(u, v).justified(why);
        if !self.config.discard {
            return self.give_up_on(constraint);
        }
        for (a, b) in both_ways {
            match a.kind() {
                LevelKind::Max(x, y) if b.is_zero() => return self.equate(&[(x, b), (y, b)], why),
                LevelKind::IMax(_, y) if b.is_zero() => return self.equate(&[(y, b)], why),
                _ => {}
            }
        }
        if priority < Priority::FlexFlex {
            self.queue.push(constraint, Priority::FlexFlex);
            return Ok(());
        }
        self.guess(u, v, why)
    }

    /// The last resort, which may miss solutions: cancel a common operand, or make all operands equal.
    fn guess(&mut self, u: Level<'a>, v: Level<'a>, why: Justification<'a>) -> Step<'a> {
        let (us, vs) = (u.max_operands(), v.max_operands());
        if let Some(&common) = us.iter().find(|operand| us.len() > 1 && vs.len() > 1 && vs.contains(operand))
        {
            let [u, v] = [us, vs]
                .map(|operands| self.maximum(operands.into_iter().filter(|&operand| operand != common)));
            return self.equate(&[(u, v)], why);
        }
        for (a, b) in [(u, v), (v, u)] {
            if let LevelKind::Max(x, y) | LevelKind::IMax(x, y) = b.kind() {
                return self.equate(&[(a, x), (a, y)], why);
            }
        }
        Err(Stop::Conflict(why))
    }

    /// `?u ≈ max ?u v` has the general solution `max v ?w`.
    fn bounded_below(&self, meta: Level<'a>, maximum: Level<'a>) -> Option<(LevelMetaId, Level<'a>)> {
        let LevelKind::Meta(id) = meta.kind() else { return None };
        let others: Vec<_> = maximum.max_operands().into_iter().filter(|&operand| operand != meta).collect();
        if others.iter().any(|operand| operand.contains_atom(meta)) {
            return None;
        }
        Some((id, self.cx.normalize_level(self.maximum(others.into_iter().chain([self.cx.fresh_level()])))))
    }

    /// `u + 1 ≈ max v ?w`, where `v` is no greater, has the solution `?w := u + 1`.
    fn only_open_operand(
        &self,
        successor: Level<'a>,
        maximum: Level<'a>,
    ) -> Option<(LevelMetaId, Level<'a>)> {
        let (LevelKind::Succ(_), LevelKind::Max(..)) = (successor.kind(), maximum.kind()) else {
            return None;
        };
        let mut open =
            maximum.max_operands().into_iter().filter(|&operand| !self.cx.level_at_least(successor, operand));
        match (open.next()?, open.next()) {
            (meta, None) if !successor.contains_atom(meta) => {
                if let LevelKind::Meta(id) = meta.kind() {
                    Some((id, successor))
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    fn maximum(&self, operands: impl Iterator<Item = Level<'a>>) -> Level<'a> {
        operands.fold(Level::ZERO, |all, operand| self.cx.level_max(all, operand))
    }

    fn equate(&mut self, pairs: &[(Level<'a>, Level<'a>)], why: Justification<'a>) -> Step<'a> {
        pairs.iter().try_for_each(|&(u, v)| self.visit(Residue::Levels(u, v).justified(why)))
    }

    fn assign_level(&self, id: LevelMetaId, value: Level<'a>, why: Justification<'a>) -> Step<'a> {
        self.cx.assign_level_because(id, value, why);
        Ok(())
    }
}
