//! Normal forms under binders: full, β, η, and the clean-up before the kernel.

use elab_core::Table;
use elab_kernel::{Binder, ByAddress, Expr, ExprKind, Mark, Memo};
use rustc_hash::FxHashMap;

use crate::{Cx, Unfold};

impl<'a> Cx<'a> {
    /// The full normal form, but for the proofs within `e`: they hold no data, and theirs can be vast.
    pub fn normalize(&self, e: Expr<'a>) -> Expr<'a> {
        let is_proof = |part| self.infer(part).is_ok_and(|ty| self.is_proposition(ty));
        self.normalize_where(
            Unfold::All,
            e,
            &mut |part| part.same(e) || !is_proof(part),
            &mut FxHashMap::default(),
        )
    }

    /// The normal form under a policy.
    pub fn normalize_with(&self, unfold: Unfold, e: Expr<'a>) -> Expr<'a> {
        self.normalize_where(unfold, e, &mut |_| true, &mut FxHashMap::default())
    }

    /// Every β-redex contracted.
    pub fn beta_normalize(&self, e: Expr<'a>) -> Expr<'a> {
        self.rewrite_upwards(e, &|e| {
            let is_redex = e.as_app().is_some_and(|(function, _)| function.as_lambda().is_some());
            if is_redex { self.step(|| self.beta_normalize(self.head_beta(e))).unwrap_or(e) } else { e }
        })
    }

    /// Every η-redex contracted.
    pub fn eta_normalize(&self, e: Expr<'a>) -> Expr<'a> {
        self.rewrite_upwards(e, &|e| self.contract_eta(e))
    }

    /// `f`, if the `λ` with this binder is `λ x, f x`.
    pub fn eta_step(&self, lambda: Binder<'a>) -> Option<Expr<'a>> {
        let (function, argument) = lambda.body.as_app()?;
        (matches!(argument.kind(), ExprKind::Var(0)) && !function.has_loose_var(0))
            .then(|| self.instantiate(function, &[argument]))
    }

    /// What every statement and value goes through before the kernel: abbreviations are expanded,
    /// η-redexes contracted, and marks dropped, except `Mark::Abstract`.
    pub fn postprocess(&self, e: Expr<'a>) -> Expr<'a> {
        self.rewrite_upwards(e, &|e| match e.kind() {
            ExprKind::Const(name, _) if self.env.has(Table::Abbreviation, name) => {
                self.unfold_head(e).unwrap_or(e)
            }
            ExprKind::Marked(Mark::Inaccessible | Mark::PatternHint, inner) => inner,
            _ => self.contract_eta(e),
        })
    }

    /// Normalizes the subterms that `wanted` accepts.
    pub(crate) fn normalize_where(
        &self,
        unfold: Unfold,
        e: Expr<'a>,
        wanted: &mut dyn FnMut(Expr<'a>) -> bool,
        done: &mut FxHashMap<ByAddress<'a>, Expr<'a>>,
    ) -> Expr<'a> {
        if let Some(&form) = done.get(&ByAddress(e)) {
            return form;
        }
        if !wanted(e) {
            return e;
        }
        let form = self.whnf_with(unfold, e);
        let normalize_children = || match form.kind() {
            ExprKind::App(..) => {
                let (head, mut args) = form.spine();
                args.iter_mut().for_each(|arg| *arg = self.normalize_where(unfold, *arg, wanted, done));
                self.apps(head, &args)
            }
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let binder =
                    Binder { domain: self.normalize_where(unfold, binder.domain, wanted, done), ..binder };
                let (local, body) = self.open(binder);
                let body = self.abstract_locals(self.normalize_where(unfold, body, wanted, done), &[local]);
                self.binding_like(form, Binder { body, ..binder })
            }
            _ => form,
        };
        let form = self.step(normalize_children).unwrap_or(form);
        done.insert(ByAddress(e), form);
        form
    }

    fn contract_eta(&self, e: Expr<'a>) -> Expr<'a> {
        e.as_lambda().and_then(|lambda| self.eta_step(lambda)).unwrap_or(e)
    }

    /// Applies `rewrite` to every subterm, children first.
    fn rewrite_upwards(&self, e: Expr<'a>, rewrite: &impl Fn(Expr<'a>) -> Expr<'a>) -> Expr<'a> {
        self.rewrite_shared(e, &mut Memo::new(self), rewrite)
    }

    fn rewrite_shared(
        &self,
        e: Expr<'a>,
        memo: &mut Memo<'_, 'a>,
        rewrite: &impl Fn(Expr<'a>) -> Expr<'a>,
    ) -> Expr<'a> {
        if let Some(result) = memo.get(e, 0).or_else(|| Memo::is_costly(e).then(|| memo.kept(e, 0))?) {
            return result;
        }
        let result = rewrite(self.map_children(e, |child, _| self.rewrite_shared(child, memo, rewrite)));
        memo.put(e, 0, result);
        if Memo::is_costly(e) {
            memo.keep(e, 0, result);
        }
        result
    }
}
