//! The work of `migrate`: copies of what a namespace says of a class, for one instance of it.

use std::rc::Rc;

use elab_core::{ArgMode, Output, Pre, PreBinder, Reducibility, Result, Span, Table, lambda_over};
use elab_kernel::{Binder, BinderInfo, Expr, ExprKind, Name, Signature};
use elab_solver::{Cx, TopLevel, Unfold};
use serde::Serialize;

use crate::job::elaborate::add_definition;

#[derive(Serialize)]
pub(crate) struct Migration {
    /// Each with the name of its copy.
    pub members: Vec<(Name, Name)>,
    pub context: Vec<Expr<'static>>,
    pub level_params: Vec<Name>,
    pub taken_levels: Vec<Name>,
    pub params: Vec<PreBinder>,
    /// What a member takes before the instance.
    pub arguments: Vec<Pre>,
    /// A member at the instance, and the function of `params` that is written for it in the copies' types.
    pub replacements: Vec<(Name, Pre)>,
    /// The open ones. Their definitions stay folded in the copies' types.
    pub namespaces: Vec<Name>,
}

impl Migration {
    /// A member that does not fit the arguments, or whose class they have no instance of, is left out.
    pub fn run<'a>(&self, cx: &Cx<'a>, output: &mut Output) -> Result<'a, ()> {
        for argument in &self.arguments {
            cx.elaborate_term(self.request(), &lambda_over(&self.params, argument.clone()))?;
        }
        let elaborate = |(old, new): &(Name, Pre)| Ok((*old, cx.elaborate_term(self.request(), new)?.term));
        let replacements = self.replacements.iter().map(elaborate).collect::<Result<'a, Vec<_>>>()?;
        for &(old, new) in &self.members {
            if self.is_wanted(cx, old)? && cx.env.declared(new).is_none() {
                match self.copy(cx, output, [old, new], &replacements) {
                    Err(error) if !error.is_recoverable() => return Err(error),
                    _ => cx.check_limits()?,
                }
            }
        }
        Ok(())
    }

    fn request<'a>(&self) -> TopLevel<'_, 'a> {
        TopLevel { context: &self.context, taken_level_names: &self.taken_levels, ..TopLevel::default() }
    }

    fn is_wanted<'a>(&self, cx: &Cx<'a>, member: Name) -> Result<'a, bool> {
        let constant = cx.get(member)?;
        let instance = constant.ty().pi_binders().nth(self.arguments.len());
        Ok(instance.is_some_and(|binder| binder.info == BinderInfo::Instance)
            && constant.as_constructor().is_none()
            && constant.as_inductive().is_none()
            && constant.as_recursor().is_none()
            && cx.projection(member).is_none()
            && !cx.env.has(Table::Coercion, member)
            && !is_among(cx, Table::DerivedInstance, member))
    }

    fn copy<'a>(
        &self,
        cx: &Cx<'a>,
        output: &mut Output,
        [old, name]: [Name; 2],
        replacements: &[(Name, Expr<'a>)],
    ) -> Result<'a, ()> {
        let arguments = self.arguments.iter().cloned().chain([Pre::hole(Span::default())]);
        let applied = Pre::constant(old, Span::default()).with_args(ArgMode::Explicit).apps(arguments);
        let elaborated = cx.elaborate_term(self.request(), &lambda_over(&self.params, applied))?;
        let (params, value) = cx.open_all(elaborated.term, Expr::as_lambda);
        let namespaces = self.namespaces.clone();
        let unfold = cx.custom_unfold(Rc::new(move |cx, name| {
            let is_own = namespaces.iter().any(|&it| name.starts_with(it));
            (!is_own || is_among(cx, Table::Instance, name))
                && cx.reducibility(name) != Reducibility::Irreducible
        }));
        let replacements = replacements.iter().map(|&(old, new)| (old, cx.head_beta(cx.apps(new, &params))));
        let instance = self.arguments.len();
        let restater = Restater { cx, unfold, instance, replacements: replacements.collect() };
        let binders = [&self.context[..], &params].concat();
        let signature = Signature {
            name,
            level_params: [&self.level_params[..], &elaborated.new_level_params].concat(),
            ty: cx.pi_over(&binders, restater.restate(cx.infer(value)?)),
        };
        let value = cx.lambda_over(&binders, value);
        if cx.get(old)?.is_definition() {
            add_definition(cx, output, &signature, value, None, None).map(drop)
        } else {
            cx.add_theorem(&signature, value)
        }
    }
}

/// Whether `table`, which is filed by class, has `name`.
fn is_among(cx: &Cx<'_>, table: Table, name: Name) -> bool {
    let class = cx.get(name).ok().and_then(|constant| cx.class_of(constant.ty()));
    class.is_some_and(|class| cx.env.rows(table, class).iter().any(|row| row.name == name))
}

/// Puts a type into the instance's own words.
struct Restater<'r, 'a> {
    cx: &'r Cx<'a>,
    unfold: Unfold,
    /// The position of the instance among a member's arguments.
    instance: usize,
    replacements: Vec<(Name, Expr<'a>)>,
}

impl<'a> Restater<'_, 'a> {
    fn restate(&self, e: Expr<'a>) -> Expr<'a> {
        let cx = self.cx;
        match e.kind() {
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
                let binder = Binder { domain: self.restate(binder.domain), ..binder };
                let (variable, body) = cx.open(binder);
                cx.binding_like(
                    e,
                    Binder { body: cx.abstract_locals(self.restate(body), &[variable]), ..binder },
                )
            }
            ExprKind::App(..) => {
                let (head, mut arguments) = e.spine();
                arguments.iter_mut().for_each(|argument| *argument = self.restate(*argument));
                let application = cx.apps(self.restate(head), &arguments);
                let rest = arguments.get(self.instance + 1..);
                rest.and_then(|rest| self.reworded(application, rest)).unwrap_or(application)
            }
            _ => e,
        }
    }

    /// `rest` are the arguments of `application` after the instance.
    fn reworded(&self, application: Expr<'a>, rest: &[Expr<'a>]) -> Option<Expr<'a>> {
        let (cx, head) = (self.cx, application.head_name()?);
        if cx.projection(head).is_some() {
            return Some(cx.eta_normalize(cx.normalize_with(self.unfold, application)));
        }
        let &(_, new) = self.replacements.iter().find(|(old, _)| *old == head)?;
        Some(cx.apps(new, rest)).filter(|&new| cx.is_def_eq(Unfold::Semireducible, application, new))
    }
}
