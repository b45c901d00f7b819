//! Type inference and type checking.

use smallvec::SmallVec;

use crate::error::Result;
use crate::opened::Opened;
use crate::{
    Arena, Args, Binder, ByAddress, Cache, Constant, Environment, Expr, ExprKind, KernelError, Level,
    LevelKind, Mode, Name,
};

/// Infers, checks, reduces and compares terms without metavariables, in one environment.
///
/// The caches are valid because a free variable carries its type, so no answer depends on a context.
pub struct TypeChecker<'a, 'env> {
    pub(crate) arena: &'a Arena<'a>,
    pub(crate) env: &'env dyn Environment,
    pub(crate) mode: Mode,
    /// The types of terms that are assumed to be well typed, and of those that were checked.
    types: [Cache<ByAddress<'a>, Expr<'a>>; 2],
    pub(crate) weak_head_forms: Cache<ByAddress<'a>, Expr<'a>>,
    pub(crate) core_forms: Cache<ByAddress<'a>, Expr<'a>>,
    pub(crate) unfolded: Cache<ByAddress<'a>, Option<Expr<'a>>>,
    /// Answers for exactly the pairs that were asked. Closing them under transitivity would make
    /// a verdict depend on the order of the questions.
    pub(crate) comparisons: Cache<(ByAddress<'a>, ByAddress<'a>), bool>,
    depth: u32,
    steps: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Rigor {
    Infer,
    Check,
}

impl<'a, 'env> TypeChecker<'a, 'env> {
    pub fn new(arena: &'a Arena<'a>, env: &'env dyn Environment) -> Self {
        TypeChecker {
            arena,
            env,
            mode: env.mode(),
            types: Default::default(),
            weak_head_forms: Cache::default(),
            core_forms: Cache::default(),
            unfolded: Cache::default(),
            comparisons: Cache::default(),
            depth: 0,
            steps: 0,
        }
    }

    /// The type of a term that is known to be well typed.
    pub fn infer(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        self.type_of(e, Rigor::Infer)
    }

    /// Checks a term, which may have free variables and any universe parameters, and gives its type.
    pub fn check(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        self.type_of(e, Rigor::Check)
    }

    /// Checks a closed term whose universe parameters are among `params`, and gives its type.
    pub(crate) fn check_closed(&mut self, e: Expr<'a>, params: &[Name]) -> Result<'a, Expr<'a>> {
        self.check_scoping(e, params)?;
        self.check(e)
    }

    pub(crate) fn check_scoping(&self, e: Expr<'a>, params: &[Name]) -> Result<'a, ()> {
        ensure_closed(e)?;
        let mut undeclared = None;
        e.for_each(|e, _| {
            e.for_each_own_level(|level| {
                level.for_each_atom(&mut |atom| match atom.kind() {
                    LevelKind::Param(name) if !params.contains(&name) => undeclared = Some(name),
                    LevelKind::Global(name) if !self.env.has_universe(name) => undeclared = Some(name),
                    _ => {}
                });
            });
            true
        });
        undeclared.map_or(Ok(()), |name| Err(KernelError::UndeclaredLevel(name).into()))
    }

    /// The level of the sort `ty`, which is the type of `term`.
    pub fn ensure_sort(&mut self, ty: Expr<'a>, term: Expr<'a>) -> Result<'a, Level<'a>> {
        self.whnf(ty)?.as_sort().ok_or_else(|| KernelError::TypeExpected { term, ty }.into())
    }

    /// The level of the universe that the type `ty` lives in.
    pub fn sort_of(&mut self, ty: Expr<'a>) -> Result<'a, Level<'a>> {
        let sort = self.infer(ty)?;
        self.ensure_sort(sort, ty)
    }

    /// Whether `ty` is a proposition, which no type is in HoTT mode.
    pub fn is_proposition(&mut self, ty: Expr<'a>) -> Result<'a, bool> {
        if self.mode == Mode::Hott {
            return Ok(false);
        }
        let sort = self.infer(ty)?;
        Ok(self.whnf(sort)?.as_sort().is_some_and(|level| self.arena.normalize_level(level).is_zero()))
    }

    /// Runs one step of a recursive procedure within the limits.
    #[inline]
    pub(crate) fn step<T>(&mut self, run: impl FnOnce(&mut Self) -> Result<'a, T>) -> Result<'a, T> {
        self.steps += 1;
        if let Some(limit) = self.arena.exceeded_limit(self.depth, self.steps) {
            return Err(KernelError::LimitExceeded(limit).into());
        }
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        result
    }

    pub(crate) fn constant(&self, name: Name, levels: &[Level<'a>]) -> Result<'a, &'static Constant> {
        let constant = self.env.find(name).ok_or(KernelError::UnknownConstant(name))?;
        if constant.level_params().len() != levels.len() {
            return Err(KernelError::WrongLevelCount(name).into());
        }
        Ok(constant)
    }

    fn type_of(&mut self, e: Expr<'a>, rigor: Rigor) -> Result<'a, Expr<'a>> {
        if let Some(local) = e.as_local() {
            return Ok(local.ty);
        }
        if let Some(ty) = self.types[rigor as usize].get(ByAddress(e)) {
            return Ok(ty);
        }
        let ty = self.step(|this| match e.kind() {
            ExprKind::Sort(level) => Ok(this.arena.sort(this.arena.level_succ(level))),
            ExprKind::Const(name, levels) => {
                let constant = this.constant(name, levels)?;
                Ok(this.arena.instantiate_levels(constant.ty(), constant.level_params(), levels))
            }
            ExprKind::App(..) => this.type_of_application(e, rigor),
            ExprKind::Lambda(_) => this.type_of_lambda(e, rigor),
            ExprKind::Pi(_) => this.type_of_pi(e, rigor),
            _ => Err(KernelError::NotClosed(e).into()),
        })?;
        self.types[rigor as usize].insert(ByAddress(e), ty);
        Ok(ty)
    }

    fn type_of_application(&mut self, e: Expr<'a>, rigor: Rigor) -> Result<'a, Expr<'a>> {
        let (head, args) = e.spine();
        // `ty` still has the universe parameters `params`, and loose variables for the arguments from `start` on.
        let (mut ty, mut params, levels) = match head.as_const() {
            Some((name, levels)) => {
                self.constant(name, levels).map(|it| (it.ty(), it.level_params(), levels))?
            }
            None => (self.type_of(head, rigor)?, &[][..], &[][..]),
        };
        let mut start = 0;
        for (position, &arg) in args.iter().enumerate() {
            if ty.as_pi().is_none() {
                ty = self.whnf(self.arena.specialize(ty, params, levels, &args[start..position]))?;
                (params, start) = (&[], position);
            }
            let Some(pi) = ty.as_pi() else {
                return Err(KernelError::FunctionExpected {
                    function: self.arena.apps(head, &args[..position]),
                    ty,
                }
                .into());
            };
            if rigor == Rigor::Check {
                let (expected, actual) = (
                    self.arena.specialize(pi.domain, params, levels, &args[start..position]),
                    self.check(arg)?,
                );
                if !self.is_def_eq(actual, expected)? {
                    let application = self.arena.apps(head, &args[..=position]);
                    return Err(KernelError::ArgumentMismatch { application, expected, actual }.into());
                }
            }
            ty = pi.body;
        }
        Ok(self.arena.specialize(ty, params, levels, &args[start..]))
    }

    fn type_of_lambda(&mut self, e: Expr<'a>, rigor: Rigor) -> Result<'a, Expr<'a>> {
        let mut opened = Opened::within(self.arena, [e]);
        for binder in e.lambda_binders() {
            let domain = opened.enter(binder);
            if rigor == Rigor::Check {
                let sort = self.check(domain)?;
                self.ensure_sort(sort, domain)?;
            }
        }
        let range = self.type_of(opened.instantiate(e.lambda_body()), rigor)?;
        let range = self.arena.abstract_locals(range, &opened.locals);
        let binders: SmallVec<[Binder<'a>; 8]> = e.lambda_binders().collect();
        Ok(binders.into_iter().rfold(range, |body, binder| self.arena.pi(Binder { body, ..binder })))
    }

    fn type_of_pi(&mut self, e: Expr<'a>, rigor: Rigor) -> Result<'a, Expr<'a>> {
        let mut opened = Opened::within(self.arena, [e]);
        let domains: Args<'a> = e.pi_binders().map(|binder| opened.enter(binder)).collect();
        let mut levels = SmallVec::<[Level<'a>; 16]>::new();
        for part in domains.into_iter().chain([opened.instantiate(e.conclusion())]) {
            let sort = self.type_of(part, rigor)?;
            levels.push(self.ensure_sort(sort, part)?);
        }
        let level = levels.into_iter().rev().reduce(|range, domain| match self.mode {
            Mode::Standard => self.arena.level_imax(domain, range),
            Mode::Hott => self.arena.level_max(domain, range),
        });
        Ok(self.arena.sort(level.unwrap_or(Level::ZERO)))
    }
}

pub(crate) fn ensure_closed(e: Expr<'_>) -> Result<'_, ()> {
    if e.has_loose_vars() || e.has_locals() || e.has_any_meta() || e.has_mark() {
        return Err(KernelError::NotClosed(e).into());
    }
    Ok(())
}
