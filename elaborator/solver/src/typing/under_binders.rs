//! The types of `λ`s and `Π`s, read off without opening their binders.
//!
//! Opening a binder copies all that stands under it, and the type depends only on the head there. This gives what
//! opening would, and gives up where that would have to reduce.

use elab_kernel::{Args, Binder, Environment, Expr, ExprKind, Level, Mode};
use smallvec::SmallVec;

use crate::Cx;

impl<'a> Cx<'a> {
    /// The type of `e`, whose loose variables have the types `domains`, outermost first.
    pub(super) fn evident_type(&self, domains: &mut Args<'a>, e: Expr<'a>) -> Option<Expr<'a>> {
        let outer = domains.len();
        let ty = match e.kind() {
            ExprKind::Lambda(_) => self.evident_type_of_lambda(domains, e),
            ExprKind::Pi(_) => self.evident_type_of_pi(domains, e),
            _ => self.evident_type_of_application(domains, e),
        };
        domains.truncate(outer);
        ty
    }

    pub(super) fn level_of_pi(&self, domain: Level<'a>, range: Level<'a>) -> Level<'a> {
        match self.mode() {
            Mode::Standard => self.level_imax(domain, range),
            Mode::Hott => self.level_max(domain, range),
        }
    }

    fn evident_type_of_lambda(&self, domains: &mut Args<'a>, e: Expr<'a>) -> Option<Expr<'a>> {
        let binders: SmallVec<[Binder<'a>; 8]> = e.lambda_binders().collect();
        domains.extend(binders.iter().map(|binder| binder.domain));
        let range = self.part_type(domains, e.lambda_body())?;
        Some(binders.into_iter().rfold(range, |body, binder| self.pi(Binder { body, ..binder })))
    }

    fn evident_type_of_pi(&self, domains: &mut Args<'a>, e: Expr<'a>) -> Option<Expr<'a>> {
        let mut levels = SmallVec::<[Level<'a>; 8]>::new();
        for binder in e.pi_binders() {
            levels.push(self.part_type(domains, binder.domain)?.as_sort()?);
            domains.push(binder.domain);
        }
        let range = self.part_type(domains, e.conclusion())?.as_sort()?;
        Some(self.sort(levels.into_iter().rfold(range, |range, domain| self.level_of_pi(domain, range))))
    }

    fn part_type(&self, domains: &mut Args<'a>, part: Expr<'a>) -> Option<Expr<'a>> {
        if part.has_loose_vars() {
            return self.step(|| self.evident_type(domains, part))?;
        }
        let mark = self.residue_mark();
        let ty = self.type_of(part).ok().filter(|_| self.residue_mark() == mark);
        self.drop_residue(mark);
        ty
    }

    fn evident_type_of_application(&self, domains: &mut Args<'a>, e: Expr<'a>) -> Option<Expr<'a>> {
        let (head, args) = e.spine();
        let range =
            |ty: Expr<'a>, args: &[Expr<'a>]| args.iter().try_fold(ty, |ty, _| Some(ty.as_pi()?.body));
        let (ty, rest) = match head.kind() {
            ExprKind::Const(name, levels) => {
                let constant = self.env.find(name)?;
                return Some(self.specialize(
                    range(constant.ty(), &args)?,
                    constant.level_params(),
                    levels,
                    &args,
                ));
            }
            ExprKind::Var(index) => {
                (self.lift(*domains.iter().nth_back(index as usize)?, index + 1), &args[..])
            }
            ExprKind::Meta(meta) => {
                let context = self.record(meta.id).context;
                let rest = args.get(context.len()..)?;
                (self.apply_open(context, meta.ty, &args, |_, ty| ty).0, rest)
            }
            ExprKind::Marked(_, inner) => (self.part_type(domains, inner)?, &args[..]),
            _ => (self.part_type(domains, head)?, &args[..]),
        };
        Some(self.instantiate(range(ty, rest)?, rest))
    }
}
