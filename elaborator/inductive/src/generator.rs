//! What the derived definitions share: an opened recursor, and the way into the environment.

use elab_core::payload::UnfoldWhen;
use elab_core::profile::Phase;
use elab_core::{Error, Fact, Reducibility, Result, Table, known};
use elab_kernel::{
    BinderInfo, Environment, Expr, InductiveFamily, Level, Local, Mode, Name, Signature, TypeChecker,
    check_inductive,
};
use elab_solver::Cx;

/// Derives definitions from an inductive type that the kernel has accepted.
#[derive(Clone, Copy)]
pub(crate) struct Generator<'c, 'a> {
    pub cx: &'c Cx<'a>,
    pub inductive: Name,
}

/// The type of a recursor, with a free variable for each binder.
pub(crate) struct OpenRecursor<'a> {
    pub name: Name,
    pub level_params: Vec<Name>,
    /// The universe parameter of the motives, unless they can only be propositions.
    pub motive_level: Option<Name>,
    /// The universe parameters of the inductive type.
    pub type_levels: Vec<Level<'a>>,
    pub params: Vec<Expr<'a>>,
    pub motives: Vec<Expr<'a>>,
    pub minors: Vec<Expr<'a>>,
    /// The indices, and then the major premise.
    pub targets: Vec<Expr<'a>>,
    pub conclusion: Expr<'a>,
}

pub(crate) fn add_family<'a>(cx: &Cx<'a>, family: &InductiveFamily<'a>) -> Result<'a, ()> {
    let (members, receipt) = Phase::Kernel.run(|| check_inductive(cx.arena, &cx.env, family))?;
    cx.add_constants(&members, receipt);
    family.types.iter().for_each(|ty| cx.add_fact(Fact::flag(Table::Protected, ty.name.child("rec"))));
    Ok(())
}

impl<'c, 'a> Generator<'c, 'a> {
    pub fn is_standard(self) -> bool {
        self.cx.mode() == Mode::Standard
    }

    pub fn checker(self) -> TypeChecker<'a, 'c> {
        TypeChecker::new(self.cx.arena, &self.cx.env)
    }

    /// Whether the prelude has got as far as `constructor`. Early types lack the definitions that need it.
    pub fn has_constructor(self, constructor: Name, arity: usize) -> bool {
        self.cx
            .env
            .find(constructor)
            .is_some_and(|found| found.as_constructor().is_some() && found.ty().arity() == arity)
    }

    pub fn has_equality(self) -> bool {
        self.has_constructor(*known::EQ_REFL, 2)
    }

    /// The universe of the inductive type.
    pub fn level(self) -> Result<'a, Level<'a>> {
        let ty = self.cx.get(self.inductive)?.ty();
        Ok(self.checker().ensure_sort(self.cx.open_all(ty, Expr::as_pi).1, ty)?)
    }

    pub fn is_predicate(self) -> Result<'a, bool> {
        Ok(self.is_standard() && self.cx.normalize_level(self.level()?).is_zero())
    }

    /// Whether the recursor eliminates into all universes.
    pub fn has_motive_level(self) -> Result<'a, bool> {
        let count = |name| self.cx.get(name).map(|constant| constant.level_params().len());
        Ok(count(self.inductive.child("rec"))? > count(self.inductive)?)
    }

    /// With `motive_level`, the motives are put in that universe.
    pub fn open_recursor(self, motive_level: Option<Level<'a>>) -> Result<'a, OpenRecursor<'a>> {
        let (cx, name) = (self.cx, self.inductive.child("rec"));
        let constant = cx.get(name)?;
        let recursor =
            constant.as_recursor().ok_or_else(|| Error::new(format!("'{name}' is not a recursor")))?;
        let type_params = cx.get(self.inductive)?.level_params();
        let own_level = &constant.level_params()[..constant.level_params().len() - type_params.len()];
        let ty = motive_level
            .map_or(constant.ty(), |level| cx.instantiate_levels(constant.ty(), own_level, &[level]));
        let (mut params, conclusion) = cx.open_all(ty, Expr::as_pi);
        let targets = params.split_off(recursor.num_leading);
        let minors = params.split_off(recursor.num_params + recursor.num_motives);
        let motives = params.split_off(recursor.num_params);
        Ok(OpenRecursor {
            name,
            level_params: constant.level_params().to_vec(),
            motive_level: own_level.first().copied(),
            type_levels: cx.level_params(type_params),
            params,
            motives,
            minors,
            targets,
            conclusion,
        })
    }

    /// Adds the definition `name binders : result := body`.
    pub fn define(
        self,
        name: Name,
        level_params: &[Name],
        binders: &[Expr<'a>],
        result: Expr<'a>,
        body: Expr<'a>,
    ) -> Result<'a, ()> {
        let ty = self.cx.pi_over(binders, result);
        self.define_closed(name, level_params, ty, self.cx.lambda_over(binders, body))
    }

    pub fn define_closed(
        self,
        name: Name,
        level_params: &[Name],
        ty: Expr<'a>,
        value: Expr<'a>,
    ) -> Result<'a, ()> {
        self.cx.add_definition(&Signature { name, level_params: level_params.to_vec(), ty }, value)
    }

    /// Makes `name` reducible, and lets `esimp` unfold it when its argument at `major` is a constructor.
    pub fn make_reducible(self, name: Name, major: Option<usize>) {
        self.cx.add_fact(Reducibility::Reducible.fact(name));
        if let Some(major) = major {
            self.cx.add_fact(Fact::about(Table::Unfold, name, UnfoldWhen { positions: vec![major as u32] }));
        }
    }

    pub fn flag(self, name: Name, tables: &[Table]) {
        tables.iter().for_each(|&table| self.cx.add_fact(Fact::flag(table, name)));
    }

    pub fn apply(self, name: Name, levels: &[Level<'a>], arguments: &[&[Expr<'a>]]) -> Expr<'a> {
        arguments.iter().fold(self.cx.constant(name, levels), |function, group| self.cx.apps(function, group))
    }

    /// The same variable, to be bound with another type.
    pub fn retyped(self, variable: Expr<'a>, ty: Expr<'a>) -> Expr<'a> {
        self.cx.local(Local { ty, ..variable.local() })
    }

    /// The same variables, to be bound in another way.
    pub fn rebound(self, variables: &[Expr<'a>], info: BinderInfo) -> Vec<Expr<'a>> {
        variables.iter().map(|variable| self.cx.local(Local { info, ..variable.local() })).collect()
    }

    /// The variables that the type of `variable` binds, and its conclusion.
    pub fn open_type(self, variable: Expr<'a>) -> (Vec<Expr<'a>>, Expr<'a>) {
        self.cx.open_all(variable.local().ty, Expr::as_pi)
    }
}

impl<'a> OpenRecursor<'a> {
    /// The position of the major premise in `rec_on`.
    pub fn major_first(&self) -> usize {
        self.params.len() + self.motives.len() + self.targets.len() - 1
    }

    /// Which motive the type of `variable` ends in, as that of a minor premise or induction hypothesis does.
    pub fn motive_of(&self, variable: Expr<'a>) -> Option<usize> {
        let head = variable.local().ty.conclusion().head();
        self.motives.iter().position(|&motive| motive == head)
    }

    /// The universe levels of the recursor, or of a definition like it, for motives in `level`.
    pub fn levels_at(&self, level: Level<'a>) -> Vec<Level<'a>> {
        self.motive_level.map(|_| level).into_iter().chain(self.type_levels.iter().copied()).collect()
    }

    /// The universe parameters of the inductive type.
    pub fn type_level_params(&self) -> &[Name] {
        &self.level_params[usize::from(self.motive_level.is_some())..]
    }
}
