//! Applying a constant to its last arguments, with the others inferred.

use elab_core::{Error, Result};
use elab_kernel::{Args, BinderInfo, Expr, Name};

use crate::{Cx, Unfold};

impl<'a> Cx<'a> {
    /// `name` applied so that `args` are its last arguments. The others and the levels are inferred,
    /// and instances are resolved in `context`.
    pub fn inferred_application(
        &self,
        context: &[Expr<'a>],
        name: Name,
        args: &[Expr<'a>],
    ) -> Result<'a, Expr<'a>> {
        let (checkpoint, mark) = (self.checkpoint(), self.meta_mark());
        let failure = || {
            args.iter().fold(
                Error::new(format!("'{name}' cannot be applied to the arguments that it is needed for")),
                |error, &arg| error.term(arg),
            )
        };
        let head = self.fresh_constant(name)?;
        let mut ty = self.infer(head)?;
        let inferred = ty.arity().checked_sub(args.len()).ok_or_else(failure)?;
        let (mut all, mut instances, mut fits) = (Args::new(), Args::new(), true);
        while let Some(pi) = ty.as_pi().filter(|_| fits) {
            let domain = self.instantiate(pi.domain, &all);
            let arg = match all.len().checked_sub(inferred) {
                Some(position) => args[position],
                None => self.fresh_head(&[], domain, None),
            };
            if all.len() >= inferred {
                fits = self
                    .infer(arg)
                    .is_ok_and(|actual| self.unify_eagerly(Unfold::Semireducible, mark, domain, actual));
            } else if pi.info == BinderInfo::Instance {
                instances.push(arg);
            }
            all.push(arg);
            ty = pi.body;
        }
        for meta in instances.into_iter().filter(|&meta| fits && !self.is_assigned(meta)) {
            if let Ok(Some(instance)) =
                self.synthesize_instance(context, self.instantiate_metas(self.infer(meta)?))
            {
                self.unify_eagerly(Unfold::Semireducible, mark, meta, instance);
            }
        }
        all[..inferred].iter_mut().for_each(|arg| *arg = self.instantiate_metas(*arg));
        let application = self.apps(self.instantiate_metas(head), &all);
        self.rollback(checkpoint);
        let is_new_meta = |e: Expr<'a>| e.as_meta().is_some_and(|meta| meta.id >= mark.terms);
        if fits && application.find(Expr::has_direct_expr_meta, is_new_meta).is_none() {
            Ok(application)
        } else {
            Err(failure())
        }
    }
}
