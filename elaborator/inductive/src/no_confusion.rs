//! `no_confusion`: constructors are injective, and distinct from one another.
//!
//! `no_confusion_type P v₁ v₂` computes to `P` on different constructors, and to
//! `(the fields are equal → P) → P` on the same one. `no_confusion` proves it from `v₁ = v₂`.

use elab_core::{Result, Table, known};
use elab_kernel::{BinderInfo, Expr, Level, Name, TypeChecker, name};

use crate::generator::{Generator, OpenRecursor};

/// The variables and levels that the two definitions share.
struct Confusion<'a> {
    rec: OpenRecursor<'a>,
    /// `P`.
    goal: Expr<'a>,
    /// Without an impredicative `Prop`, `P` is lifted to the universe of the equations by `lift` at these levels.
    lift_levels: Option<[Level<'a>; 2]>,
    /// The universe of `no_confusion_type`.
    level: Level<'a>,
    left: Expr<'a>,
    right: Expr<'a>,
}

/// Two copies of a constructor's fields, with the hypotheses that say they are equal.
struct Case<'a> {
    left: Vec<Expr<'a>>,
    right: Vec<Expr<'a>>,
    equations: Vec<Expr<'a>>,
}

impl<'a> Generator<'_, 'a> {
    /// Adds the attributes of what [`Generator::define_confusions`] defines, and gives the names. `None` if this type
    /// gets neither.
    pub fn announce_no_confusion(self) -> Result<'a, Option<[Name; 2]>> {
        let needed = if self.is_standard() { *known::HEQ_REFL } else { *known::LIFT_UP };
        if !self.has_equality()
            || !self.has_constructor(needed, 2)
            || self.is_predicate()?
            || !self.has_motive_level()?
        {
            return Ok(None);
        }
        let names = ["no_confusion_type", "no_confusion"].map(|last| self.inductive.child(last));
        // It follows the type's arguments, `P` and the two sides.
        let equation = self.cx.get(self.inductive)?.ty().arity() + 3;
        for (name, major) in names.into_iter().zip([None, Some(equation)]) {
            self.make_reducible(name, major);
            self.flag(name, &[Table::Protected]);
        }
        Ok(Some(names))
    }

    /// `no_confusion_type` and `no_confusion`.
    pub fn define_confusions(self) -> Result<'a, ()> {
        let (cx, rec) = (self.cx, self.open_recursor(None)?);
        let (Some(goal_level), Some(&major)) = (rec.motive_level, rec.targets.last()) else { return Ok(()) };
        let goal_level = cx.level_param(goal_level);
        let lift_levels = if self.is_standard() { None } else { Some([goal_level, self.level()?]) };
        let confusion = Confusion {
            goal: self.cx.explicit_local(name!("P"), cx.sort(goal_level)),
            lift_levels,
            level: lift_levels.map_or(goal_level, |[a, b]| cx.level_max(a, b)),
            left: self.cx.explicit_local(name!("v1"), major.local().ty),
            right: self.cx.explicit_local(name!("v2"), major.local().ty),
            rec,
        };
        let cases = self.cases(&confusion.rec)?;
        self.define_no_confusion_type(&confusion, &cases)?;
        self.define_no_confusion(&confusion, &cases)
    }

    fn cases(self, rec: &OpenRecursor<'a>) -> Result<'a, Vec<Case<'a>>> {
        let mut checker = self.checker();
        let own_minors =
            rec.minors.iter().filter(|minor| minor.local().ty.conclusion().head() == rec.conclusion.head());
        let fields_of = |minor| -> Vec<_> {
            self.open_type(minor).0.into_iter().take_while(|&field| rec.motive_of(field).is_none()).collect()
        };
        own_minors
            .map(|&minor| {
                let (left, right) = (fields_of(minor), fields_of(minor));
                let equations = if self.is_standard() {
                    self.heterogeneous_equations(&mut checker, &left, &right)?
                } else {
                    self.cx.transported_equations(&left, &right)?
                };
                Ok(Case { left, right, equations })
            })
            .collect()
    }

    fn heterogeneous_equations(
        self,
        checker: &mut TypeChecker<'a, '_>,
        left: &[Expr<'a>],
        right: &[Expr<'a>],
    ) -> Result<'a, Vec<Expr<'a>>> {
        let mut equations = Vec::new();
        for (&a, &b) in left.iter().zip(right) {
            let (a_type, b_type) = (a.local().ty, b.local().ty);
            let level = checker.sort_of(a_type)?;
            let equation = if checker.is_def_eq(a_type, b_type)? {
                self.apply(*known::EQ, &[level], &[&[a_type, a, b]])
            } else {
                self.apply(*known::HEQ, &[level], &[&[a_type, a, b_type, b]])
            };
            equations.push(self.cx.explicit_local(a.local().name.with_suffix("_eq"), equation));
        }
        Ok(equations)
    }

    fn define_no_confusion_type(self, it: &Confusion<'a>, cases: &[Case<'a>]) -> Result<'a, ()> {
        let cx = self.cx;
        let lifted_goal =
            it.lift_levels.map_or(it.goal, |levels| self.apply(*known::LIFT, &levels, &[&[it.goal]]));
        let cases_on = |value, minors: Vec<_>| {
            self.cases_on(it, cx.level_succ(it.level), cx.sort(it.level), value, &minors)
        };
        let rows = cases.iter().enumerate().map(|(row, case)| {
            let cells = cases.iter().enumerate().map(|(column, other)| {
                let claim = if row == column {
                    cx.arrow(cx.pi_over(&case.equations, it.goal), lifted_goal)
                } else {
                    lifted_goal
                };
                cx.lambda_over(&other.right, claim)
            });
            cx.lambda_over(&case.left, cases_on(it.right, cells.collect()))
        });
        let body = cases_on(it.left, rows.collect());
        let binders =
            [&self.rebound(&it.type_arguments(), BinderInfo::Implicit)[..], &[it.goal, it.left, it.right]]
                .concat();
        let name = self.inductive.child("no_confusion_type");
        self.define(name, &it.rec.level_params, &binders, cx.sort(it.level), body)
    }

    fn define_no_confusion(self, it: &Confusion<'a>, cases: &[Case<'a>]) -> Result<'a, ()> {
        let cx = self.cx;
        let (levels, type_arguments) = (cx.level_params(&it.rec.level_params), it.type_arguments());
        let claim = |right| {
            self.apply(
                self.inductive.child("no_confusion_type"),
                &levels,
                &[&type_arguments, &[it.goal, it.left, right]],
            )
        };
        let minors: Vec<_> = cases.iter().map(|case| self.diagonal_case(it, case)).collect();
        let diagonal = self.cases_on(it, it.level, claim(it.left), it.left, &minors);

        let (ty, type_level) = (it.left.local().ty, self.level()?);
        let equal_to = |name: Name, right| {
            self.cx.explicit_local(name, self.apply(*known::EQ, &[type_level], &[&[ty, it.left, right]]))
        };
        let equation = equal_to(name!("H12"), it.right);
        let transport = |motive, base| {
            self.apply(
                *known::EQ_REC,
                &[it.level, type_level],
                &[&[ty, it.left, motive, base, it.right, equation]],
            )
        };
        let body = if self.is_standard() {
            let motive = cx.lambda_over(&[it.right], cx.pi_over(&[equation], claim(it.right)));
            cx.app(transport(motive, cx.lambda_over(&[equal_to(name!("H11"), it.left)], diagonal)), equation)
        } else {
            transport(cx.lambda_over(&[it.right, equation], claim(it.right)), diagonal)
        };
        let mut binders = self
            .rebound(&[&type_arguments[..], &[it.goal, it.left, it.right]].concat(), BinderInfo::Implicit);
        binders.push(equation);
        let name = self.inductive.child("no_confusion");
        self.define(name, &it.rec.level_params, &binders, claim(it.right), body)
    }

    /// `λ fields (H : the fields equal themselves → P), H rfl … rfl`.
    fn diagonal_case(self, it: &Confusion<'a>, case: &Case<'a>) -> Expr<'a> {
        let cx = self.cx;
        let ty = cx.replace_locals(cx.pi_over(&case.equations, it.goal), &case.right, &case.left);
        let continuation = self.cx.explicit_local(name!("a"), ty);
        let mut proof = continuation;
        for (equation, &field) in case.equations.iter().zip(&case.left) {
            if let Some((relation, levels)) = equation.local().ty.head().as_const() {
                proof =
                    cx.app(proof, self.apply(relation.child("refl"), levels, &[&[field.local().ty, field]]));
            }
        }
        let lifted =
            it.lift_levels.map_or(proof, |levels| self.apply(*known::LIFT_UP, &levels, &[&[it.goal, proof]]));
        cx.lambda_over(&[&case.left[..], &[continuation]].concat(), lifted)
    }

    /// Case analysis of `value`, whose motive is `claim` as a function of the indices and of `it.left`.
    fn cases_on(
        self,
        it: &Confusion<'a>,
        level: Level<'a>,
        claim: Expr<'a>,
        value: Expr<'a>,
        minors: &[Expr<'a>],
    ) -> Expr<'a> {
        let motive = self.cx.lambda_over(&[it.indices(), &[it.left]].concat(), claim);
        let arguments = [&it.rec.params[..], &[motive], it.indices(), &[value], minors];
        self.apply(self.inductive.child("cases_on"), &it.rec.levels_at(level), &arguments)
    }
}

impl<'a> Confusion<'a> {
    fn indices(&self) -> &[Expr<'a>] {
        &self.rec.targets[..self.rec.targets.len() - 1]
    }

    fn type_arguments(&self) -> Vec<Expr<'a>> {
        [&self.rec.params, self.indices()].concat()
    }
}
