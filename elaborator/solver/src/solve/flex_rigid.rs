//! Quasi-pattern and flex-rigid constraints, `?m s₁ … sₙ ≈ t`: Huet's projection and imitation.

use elab_core::{Result, Table};
use elab_kernel::{Args, Binder, Expr, ExprKind, Local};

use super::{Effort, Solver, Step};
use crate::context::counters::count;
use crate::context::metas::same_terms;
use crate::unify::constraint::Offer;
use crate::unify::justification::Justification;
use crate::{Constraint, Cx, Unfold};

/// One way to choose the head of `?m`'s value.
#[derive(Clone, Copy)]
enum Move<'a> {
    /// The parameter at this position, if the argument there can be the rigid side.
    Project(usize),
    /// The head of this term; if that is a free variable, the parameter at the position.
    Imitate(Expr<'a>, Option<usize>),
    /// Reduce the rigid side, and imitate that.
    Reduce,
}

/// `?m args ≈ rigid`.
struct Problem<'a> {
    head: Expr<'a>,
    args: Args<'a>,
    rigid: Expr<'a>,
}

impl<'a> Solver<'_, 'a> {
    pub(super) fn process_flex_rigid(
        &mut self,
        flex: Expr<'a>,
        rigid: Expr<'a>,
        why: Justification<'a>,
    ) -> Step<'a> {
        let cx = self.cx;
        let reduced = cx.whnf_core(rigid);
        if !reduced.same(rigid) {
            return self.unify(flex, reduced, why);
        }
        let (head, mut args) = flex.spine();
        for arg in &mut args {
            *arg = Some(cx.whnf_with(self.unfold, *arg)).filter(|form| form.is_local()).unwrap_or(*arg);
        }
        let is_quasi_pattern = args.iter().all(|arg| arg.is_local());
        count(if is_quasi_pattern { &cx.counters.quasi_patterns } else { &cx.counters.flex_rigid });
        let problem = Problem { head, args, rigid };
        let mut moves = self.projections(&problem);
        moves.extend(problem.imitations(rigid));
        let is_coercion = rigid.head_name().is_some_and(|name| cx.env.has(Table::Coercion, name));
        let needs_no_reduction = || is_coercion || is_quasi_pattern && cx.is_in_scope(rigid, &problem.args);
        if self.config.effort == Effort::Liberal && (self.config.computation || !needs_no_reduction()) {
            moves.push(Move::Reduce);
        }
        moves.reverse();
        self.before_guesses.get_or_insert(cx.checkpoint());
        self.split(why, Box::new(move |solver, _| Ok(solver.next_move(&problem, &mut moves))))
    }

    /// Projections come first, the last parameter first, because they give the more general solutions.
    fn projections(&self, problem: &Problem<'a>) -> Vec<Move<'a>> {
        let rigid = problem.rigid;
        if !rigid.is_local() && self.config.pattern {
            return Vec::new();
        }
        let is_candidate = |arg: Expr<'a>| match rigid.head().is_local() {
            true if rigid.is_local() => arg == rigid || arg.is_flex(),
            true => arg != rigid.head(),
            false => !arg.is_local(),
        };
        let positions =
            (0..problem.args.len()).rev().filter(|&position| is_candidate(problem.args[position]));
        positions.map(Move::Project).collect()
    }

    /// What may be unfolded in the rigid side.
    fn restricted_unfold(&self) -> Unfold {
        match self.config.effort {
            Effort::Liberal if !self.config.computation => self.cx.quasireducible(),
            _ => self.unfold,
        }
    }

    /// `moves` is a stack.
    fn next_move(&self, problem: &Problem<'a>, moves: &mut Vec<Move<'a>>) -> Offer<'a> {
        let cx = self.cx;
        while let Some(next) = moves.pop() {
            let mark = cx.residue_mark();
            let constraints = match next {
                Move::Project(position) => self.project(problem, position),
                Move::Imitate(rigid, position) => problem.imitate(cx, rigid, position).ok(),
                Move::Reduce => match cx.whnf_with(self.restricted_unfold(), problem.rigid) {
                    form if form == problem.rigid => None,
                    form if form.is_flex() => {
                        Some(vec![cx.equation(cx.apps(problem.head, &problem.args), form)])
                    }
                    form => {
                        let same_local =
                            (0..problem.args.len()).filter(|&i| form.is_local() && problem.args[i] == form);
                        moves.extend(same_local.map(|position| Move::Imitate(form, Some(position))));
                        moves.extend(problem.imitations(form).into_iter().rev());
                        None
                    }
                },
            };
            let Some(constraints) = constraints else {
                cx.drop_residue(mark);
                continue;
            };
            let mut all = Vec::new();
            cx.take_residue(mark, Justification::default, &mut all);
            all.extend(constraints);
            return if moves.is_empty() { Offer::Last(all) } else { Offer::Next(all) };
        }
        Offer::Exhausted
    }

    /// `?m := λ x₁ … xₙ, xᵢ`, with `sᵢ ≈ t`.
    fn project(&self, problem: &Problem<'a>, position: usize) -> Option<Vec<Constraint<'a>>> {
        let (cx, arg) = (self.cx, problem.args[position]);

        let fits = arg == problem.rigid
            || (cx.simplify(self.unfold, cx.type_of(arg).ok()?, cx.type_of(problem.rigid).ok()?)
                && cx.simplify(self.restricted_unfold(), arg, problem.rigid));
        let parameters = fits.then(|| problem.parameters(cx))?.ok()?;
        Some(vec![cx.equation(cx.apps(problem.head, parameters), parameters[position])])
    }
}

impl<'a> Problem<'a> {
    fn imitations(&self, rigid: Expr<'a>) -> Vec<Move<'a>> {
        if rigid.is_local() {
            return Vec::new();
        }
        if !rigid.head().is_local() {
            return vec![Move::Imitate(rigid, None)];
        }
        let positions = (0..self.args.len()).rev().filter(|&position| self.args[position] == rigid.head());
        positions.map(|position| Move::Imitate(rigid, Some(position))).collect()
    }

    /// The `x₁ … xₙ` of the value. An argument that is a free variable, and stands once, is its own `xᵢ`,
    /// so that types in the rigid side stay in scope.
    fn parameters(&self, cx: &Cx<'a>) -> Result<'a, &'a [Expr<'a>]> {
        let (generic, _) = cx.parameters_of(self.head, self.args.len())?;
        if same_terms(generic, &self.args) {
            return Ok(generic);
        }
        let mut locals = Args::new();
        for (position, (parameter, &arg)) in generic.iter().zip(&self.args).enumerate() {
            let parameter = parameter.local();
            let (ty, _) = cx.apply_open(&generic[..position], parameter.ty, &locals, |_, ty| ty);
            let stands_once = self.args.iter().filter(|&&other| other == arg).count() == 1;
            locals.push(match arg.as_local().filter(|_| stands_once) {
                Some(local) if local.ty.same(ty) => arg,
                Some(local) => cx.local(Local { id: local.id, ty, ..parameter }),
                None => cx.fresh_local(parameter.name, ty, parameter.info),
            });
        }
        Ok(cx.alloc_slice(&locals))
    }

    /// `?m := λ x, h (?m₁ x) … (?mₚ x)`, with `?mᵢ s ≈ rᵢ` for each part `rᵢ` of `rigid`.
    fn imitate(
        &self,
        cx: &Cx<'a>,
        rigid: Expr<'a>,
        position: Option<usize>,
    ) -> Result<'a, Vec<Constraint<'a>>> {
        let parameters = self.parameters(cx)?;
        let mut constraints = Vec::new();
        let mut hole_for = |part: Expr<'a>, ty: Expr<'a>, parameters: &'a [Expr<'a>], args: &[Expr<'a>]| {
            let ty = if cx.is_in_scope(ty, parameters) { ty } else { cx.fresh_type(parameters) };
            let head = cx.fresh_head(parameters, ty, None);
            constraints.push(cx.equation(cx.apps(head, args), part));
            cx.in_own_context(head)
        };
        let value = match rigid.kind() {
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let domain = hole_for(binder.domain, cx.type_of(binder.domain)?, parameters, &self.args);
                let (local, body) = cx.open(Binder { domain, ..binder });
                let (parameters, args) =
                    ([parameters, &[local]].concat(), [&self.args[..], &[local]].concat());
                let body = hole_for(body, cx.type_of(body)?, cx.alloc_slice(&parameters), &args);
                cx.binding_like(rigid, Binder { domain, body: cx.abstract_locals(body, &[local]), ..binder })
            }
            _ => {
                let (head, parts) = rigid.spine();
                let mut value = position.map_or(head, |position| parameters[position]);
                // The loose variables of `ty` stand for `pending`.
                let (mut ty, mut pending) = (cx.type_of(value)?, Args::new());
                for part in parts {
                    let pi = match ty.as_pi() {
                        Some(pi) => pi,
                        None => cx.ensure_pi(cx.instantiate(ty, &std::mem::take(&mut pending)), value)?,
                    };
                    let hole = hole_for(part, cx.instantiate(pi.domain, &pending), parameters, &self.args);
                    (value, ty) = (cx.app(value, hole), pi.body);
                    pending.push(hole);
                }
                value
            }
        };
        constraints.reverse();
        constraints.push(cx.equation(cx.apps(self.head, parameters), value));
        Ok(constraints)
    }
}
