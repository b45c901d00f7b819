//! `congruence`: reduces `f a₁ … aₙ = g b₁ … bₙ` to equations between the parts that differ.

use elab_core::{Error, Result, known};
use elab_kernel::{Expr, name};
use elab_solver::{Cx, Goal, Unfold};

use crate::goal::leading_binder;
use crate::state::State;
use crate::terms::{Equality, is_hott, level_of};

/// How two arguments at one position are shown to be equal.
#[derive(Clone, Copy)]
enum Role<'a> {
    /// Later types depend on it, so the two must be the same by definition.
    Fixed,
    /// By proof irrelevance.
    Proof,
    /// By this instance, which says that the type has at most one element.
    Subsingleton(Expr<'a>),
    /// By a subgoal.
    Free,
}

pub fn congruence<'a>(cx: &Cx<'a>, state: &mut State<'a>) -> Result<'a, ()> {
    let goal = state.main()?;
    let is_comparable = |it: &Equality<'a>| it.lhs.num_args() > 0 && it.lhs.num_args() == it.rhs.num_args();
    let equality = Equality::of(cx.whnf(goal.ty)).filter(is_comparable).ok_or_else(|| {
        Error::new("'congruence' needs an equation between two applications with as many arguments")
    })?;
    let ((function, left), (other_function, right)) = (equality.lhs.spine(), equality.rhs.spine());
    let (mut constraints, mut subgoals) = (Vec::new(), Vec::new());
    let mut are_same = |t, s| {
        let mut own = Vec::new();
        let same = cx.simp(Unfold::Semireducible, t, s, &mut own);
        constraints.extend(own.into_iter().filter(|_| same));
        same
    };
    let mut subgoal = |equality: Equality<'a>| {
        subgoals.push(cx.fresh_goal(&goal.hypotheses(), equality.statement(cx)));
        subgoals[subgoals.len() - 1].meta
    };
    if !are_same(cx.infer(function)?, cx.infer(other_function)?) {
        return Err(Error::new("the two functions have different types"));
    }
    let functions = Equality::reduced_between(cx, function, other_function)?;
    let functions_proof = (!are_same(function, other_function)).then(|| subgoal(functions));

    let lemma = Lemma { cx, equality, function, left: &left, roles: roles(cx, function, &left)? };
    let mut arguments = Vec::new();
    for (position, role) in lemma.roles.iter().enumerate() {
        let (mine, other) = (left[position], right[position]);
        match role {
            Role::Fixed if are_same(mine, other) => {}
            Role::Fixed => {
                return Err(Error::new(format!("argument {} must be the same on both sides", position + 1)));
            }
            Role::Proof | Role::Subsingleton(_) => arguments.push(other),
            Role::Free => {
                let pair = Equality::reduced_between(cx, mine, other)?;
                arguments.extend([other, if are_same(mine, other) { pair.refl(cx) } else { subgoal(pair) }]);
            }
        }
    }
    let general = lemma.proof(0)?;
    cx.check(Unfold::All, general).map_err(|cause| {
        Error::new("'congruence' does not support this dependent function").because(cause)
    })?;
    let mut proof = cx.beta(general, &arguments);
    if let Some(path) = functions_proof {
        let variable = cx.explicit_local(name!("f"), functions.ty);
        let statement = Equality { rhs: cx.apps(variable, &right), ..equality }.statement(cx);
        proof = functions.rec(
            cx,
            level_of(cx, statement)?,
            functions.motive(cx, variable, statement),
            proof,
            path,
        );
    }
    cx.assign(goal.meta, proof);
    state.solve(cx, constraints)?;
    state.replace_main(cx, subgoals);
    Ok(())
}

/// The role of each of the arguments, which the type of `function` alone decides.
fn roles<'a>(cx: &Cx<'a>, function: Expr<'a>, arguments: &[Expr<'a>]) -> Result<'a, Vec<Role<'a>>> {
    let (mut context, mut variables, mut roles) = (Vec::new(), Vec::new(), Vec::new());
    function.collect_locals(&mut context);
    let mut range = cx.infer(function)?;
    for position in 0..arguments.len() {
        let (variable, rest) = cx.open(leading_binder(Goal { meta: function, ty: cx.whnf(range) })?);
        let ty = variable.local().ty;
        roles.push(if cx.is_proposition(ty) {
            Role::Proof
        } else if let Some(instance) = subsingleton_instance(cx, &context, ty)? {
            Role::Subsingleton(cx.replace_locals(instance, &variables, &arguments[..position]))
        } else {
            Role::Free
        });
        context.push(variable);
        variables.push(variable);
        range = rest;
    }
    for (position, &variable) in variables.iter().enumerate() {
        let is_data = |at: usize| matches!(roles[at], Role::Free);
        let needs_it = |later: usize| is_data(later) && variables[later].local().ty.contains(variable);
        if is_data(position) && (range.contains(variable) || (position + 1..variables.len()).any(needs_it)) {
            roles[position] = Role::Fixed;
        }
    }
    Ok(roles)
}

fn subsingleton_instance<'a>(
    cx: &Cx<'a>,
    context: &[Expr<'a>],
    ty: Expr<'a>,
) -> Result<'a, Option<Expr<'a>>> {
    let class = if is_hott(cx) { cx.known(*known::IS_TRUNC_IS_PROP) } else { *known::SUBSINGLETON };
    if cx.env.declared(class).is_none() {
        return Ok(None);
    }
    let claim = cx.const_app(class, &[level_of(cx, ty)?], &[ty]);
    let claim = if is_hott(cx) { cx.whnf(claim) } else { claim };
    // Resolution takes an unknown universe to fit any instance, so the answer is compared again.
    let fits = |&instance: &Expr<'a>| cx.infer(instance).is_ok_and(|it| cx.is_def_eq(Unfold::All, it, claim));
    Ok(cx.synthesize_instance(context, claim)?.filter(fits))
}

/// `Π b₁ (e₁ : a₁ = b₁) …, f a₁ … aₙ = f b₁ … bₙ` for given `aᵢ`, with only the binders that the roles need.
struct Lemma<'r, 'a> {
    cx: &'r Cx<'a>,
    equality: Equality<'a>,
    function: Expr<'a>,
    left: &'r [Expr<'a>],
    roles: Vec<Role<'a>>,
}

impl<'a> Lemma<'_, 'a> {
    /// The variable for `bᵢ` after the right side `applied`, the equation `aᵢ = bᵢ`, and the binders for them.
    fn binders(&self, position: usize, applied: Expr<'a>) -> Result<'a, (Equality<'a>, Vec<Expr<'a>>)> {
        let cx = self.cx;
        let binder = leading_binder(Goal { meta: applied, ty: cx.whnf(cx.infer(applied)?) })?;
        let variable = cx.explicit_local(binder.name, binder.domain);
        let pair = Equality::between(cx, variable, self.left[position])?.flipped();
        Ok(match self.roles[position] {
            Role::Fixed => (Equality { rhs: pair.lhs, ..pair }, Vec::new()),
            Role::Proof | Role::Subsingleton(_) => (pair, vec![variable]),
            Role::Free => (pair, vec![variable, cx.explicit_local(name!("e"), pair.statement(cx))]),
        })
    }

    /// The statement from `position` on, where the right side so far is `applied`.
    fn statement(&self, position: usize, applied: Expr<'a>) -> Result<'a, Expr<'a>> {
        if position == self.left.len() {
            return Ok(Equality { rhs: applied, ..self.equality }.statement(self.cx));
        }
        let (pair, binders) = self.binders(position, applied)?;
        Ok(self.cx.pi_over(&binders, self.statement(position + 1, self.cx.app(applied, pair.rhs))?))
    }

    /// Its proof, where the right side so far is the same as the left.
    fn proof(&self, position: usize) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        if position == self.left.len() {
            return Ok(self.equality.refl(cx));
        }
        let applied = cx.apps(self.function, &self.left[..position]);
        let ((pair, binders), rest) = (self.binders(position, applied)?, self.proof(position + 1)?);
        let path = match self.roles[position] {
            Role::Fixed | Role::Proof => return Ok(cx.lambda_over(&binders, rest)),
            Role::Free => binders[1],
            Role::Subsingleton(instance) => {
                let lemma = if is_hott(cx) {
                    cx.known(*known::IS_TRUNC_IS_PROP_ELIM)
                } else {
                    *known::SUBSINGLETON_ELIM
                };
                cx.const_app(lemma, &[pair.level], &[pair.ty, instance, pair.lhs, pair.rhs])
            }
        };
        let statement = self.statement(position + 1, cx.app(applied, pair.rhs))?;
        let motive = pair.motive(cx, pair.rhs, statement);
        Ok(cx.lambda_over(&binders, pair.rec(cx, level_of(cx, statement)?, motive, rest, path)))
    }
}
