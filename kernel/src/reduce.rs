//! Weak head normal forms: β, δ and ι.

use crate::error::Result;
use crate::{ByAddress, Constant, Expr, ExprKind, Projection, Recursor, TypeChecker};

impl<'a> TypeChecker<'a, '_> {
    pub fn whnf(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        if !matches!(e.kind(), ExprKind::App(..) | ExprKind::Const(..)) {
            return Ok(e);
        }
        if let Some(form) = self.weak_head_forms.get(ByAddress(e)) {
            return Ok(form);
        }
        let mut form = self.whnf_core(e)?;
        while let Some(unfolded) = self.step(|this| this.unfold(form))? {
            form = self.whnf_core(unfolded)?;
        }
        self.weak_head_forms.insert(ByAddress(e), form);
        Ok(form)
    }

    /// Applies β and ι at the head, and unfolds nothing there.
    pub(crate) fn whnf_core(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let mut form = e;
        while form.as_app().is_some() {
            let head = form.head();
            let recursor = head
                .as_const()
                .and_then(|(name, _)| self.env.find(name))
                .filter(|c| c.as_recursor().is_some());
            if recursor.is_none() && head.as_lambda().is_none() {
                break;
            }
            if let Some(known) = self.core_forms.get(ByAddress(form)) {
                form = known;
                break;
            }
            let reduced = self.step(|this| match recursor {
                Some(constant) => this.reduce_recursor(constant, form),
                None => Ok(Some(this.arena.beta(head, &form.args()))),
            })?;
            let Some(reduced) = reduced else { break };
            form = reduced;
        }
        if !form.same(e) {
            self.core_forms.insert(ByAddress(e), form);
        }
        Ok(form)
    }

    /// The definition or theorem at the head of `e`.
    pub(crate) fn unfoldable_head(&self, e: Expr<'a>) -> Option<&'static Constant> {
        self.env.find(e.head_name()?).filter(|constant| constant.is_definition() || constant.is_theorem())
    }

    /// δ-reduces the head. `None` if it is no definition, a theorem whose proof is opaque here, or a projection
    /// that is stuck: its value is a recursor that is stuck too, and as large as all the fields.
    pub(crate) fn unfold(&mut self, e: Expr<'a>) -> Result<'a, Option<Expr<'a>>> {
        let Some(constant) = self.unfoldable_head(e) else { return Ok(None) };
        if let Some(unfolded) = self.unfolded.get(ByAddress(e)) {
            return Ok(unfolded);
        }
        let unfolded = match constant.projection().filter(|it| e.num_args() > it.num_params) {
            Some(projection) => self.project(projection, &e.args())?,
            None => self.expand(e),
        };
        self.unfolded.insert(ByAddress(e), unfolded);
        Ok(unfolded)
    }

    /// `e` with the value of its head put in.
    pub(crate) fn expand(&self, e: Expr<'a>) -> Option<Expr<'a>> {
        let (constant, (head, args)) = (self.unfoldable_head(e)?, e.spine());
        let value = constant.value().or_else(|| Some(self.env.proof(constant.name())?.term()))?;
        Some(self.arena.beta_at(value, constant.level_params(), head.as_const()?.1, &args))
    }

    /// The projection applied to `args`, if the structure reduces to a constructor application.
    fn project(&mut self, projection: Projection, args: &[Expr<'a>]) -> Result<'a, Option<Expr<'a>>> {
        let Some([structure, rest @ ..]) = args.get(projection.num_params..) else { return Ok(None) };
        let mut structure = *structure;
        loop {
            structure = self.whnf_core(structure)?;
            let of_definition =
                || projection.field_of_definition(self.arena, self.unfoldable_head(structure)?, structure);
            if let Some(field) = projection.field(structure).or_else(of_definition) {
                return Ok(Some(self.arena.apps(field, rest)));
            }
            let Some(unfolded) = self.step(|this| this.unfold(structure))? else { return Ok(None) };
            structure = unfolded;
        }
    }

    fn reduce_recursor(&mut self, constant: &'a Constant, e: Expr<'a>) -> Result<'a, Option<Expr<'a>>> {
        let Some(recursor) = constant.as_recursor() else { return Ok(None) };
        let Some(major) = e.arg(recursor.major) else { return Ok(None) };
        let major = match self.as_only_constructor(recursor, major)? {
            Some(constructor) => constructor,
            None => self.whnf(major)?,
        };
        Ok(recursor.reduce(self.arena, constant.level_params(), e, major))
    }

    /// K-like reduction: any proof of `a = a` counts as `eq.refl a`.
    fn as_only_constructor(&mut self, recursor: &Recursor, major: Expr<'a>) -> Result<'a, Option<Expr<'a>>> {
        if !recursor.is_k_like {
            return Ok(None);
        }
        let major_type = self.infer(major)?;
        let major_type = self.whnf(major_type)?;
        let Some(candidate) = recursor.k_candidate(self.arena, major_type) else { return Ok(None) };
        let candidate_type = self.infer(candidate)?;
        Ok(self.is_def_eq(major_type, candidate_type)?.then_some(candidate))
    }
}
