//! The database of coercions: to families, to sorts and to functions.

use elab_core::{Error, Fact, Result, Table, payload};
use elab_kernel::{Expr, ExprKind, Name, name};

use crate::attributes::composition::Edge;
use crate::{Constraint, Cx, Unfold};

/// The class of a coercion's target. Two names that no user can write stand for sorts and functions.
pub(crate) fn target_class(ty: Expr<'_>) -> Option<Name> {
    match ty.kind() {
        ExprKind::Sort(_) => Some(name!("_Sort")),
        ExprKind::Pi(_) => Some(name!("_Fun")),
        _ => ty.head_name(),
    }
}

impl<'a> Cx<'a> {
    /// `name` must have the type `Π x₁ … xₙ (y : C x₁ … xₙ), target`, with the universe parameters of `C`.
    pub(crate) fn add_coercion(&self, name: Name) -> Result<'a, ()> {
        let constant = self.get(name)?;
        let levels = self.level_params(constant.level_params());
        let as_edge = |(position, pi): (usize, elab_kernel::Binder<'a>)| {
            let (head, args) = pi.domain.spine();
            let (from, _) = head.as_const().filter(|(_, own_levels)| *own_levels == levels)?;
            let takes_all_parameters =
                args.iter().copied().eq((0..position as u32).rev().map(|index| self.var(index)));
            let to = target_class(pi.body).filter(|&to| takes_all_parameters && to != from)?;
            Some(Edge { name, from, to })
        };
        let binders = constant.ty().pi_binders();
        let edge = binders.enumerate().filter_map(as_edge).last().ok_or_else(|| {
            let expected =
                "Π x₁ … xₙ (y : C x₁ … xₙ), T, where T is a sort, a function type or a type other than C";
            Error::new(format!("'{name}' cannot be a coercion: its type must have the form {expected}"))
        })?;
        for edge in std::iter::once(edge).chain(self.compositions(Table::CoercionEdge, edge)?) {
            let mut domains = self.get(edge.name)?.ty().pi_binders();
            let position =
                domains.position(|pi| pi.domain.head_name() == Some(edge.from)).unwrap_or_default();
            self.add_fact(Fact::about(Table::Coercion, edge.name, payload::Coercion { coerced: position }));
            self.add_edge(Table::CoercionEdge, edge);
        }
        Ok(())
    }

    pub(crate) fn has_coercion_from(&self, class: Name) -> bool {
        self.env.has(Table::CoercionEdge, class)
            && self.edges(Table::CoercionEdge, class).any(|edge| edge.from == class)
    }

    pub(crate) fn has_coercion_to(&self, class: Name) -> bool {
        self.env.has(Table::CoercionEdge, class)
            && self.edges(Table::CoercionEdge, class).any(|edge| edge.to == class)
    }

    /// The functions that coerce from `ty`, to the class `to` or to any, newest first.
    pub(crate) fn coercions_from(&self, ty: Expr<'a>, to: Option<Name>) -> Vec<Expr<'a>> {
        let (head, args) = ty.spine();
        let Some((class, levels)) = head.as_const() else { return Vec::new() };
        let fits = |edge: &Edge| {
            to.is_none_or(|to| to == edge.to)
                && self.env.row(Table::Coercion, edge.name).is_some_and(|row| {
                    row.get().is_some_and(|it: &payload::Coercion| it.coerced == args.len())
                })
                && self.get(edge.name).is_ok_and(|coercion| coercion.level_params().len() == levels.len())
        };
        let edges = self.edges_from(Table::CoercionEdge, class).into_iter().filter(fits);
        edges.map(|edge| self.const_app(edge.name, levels, &args)).collect()
    }

    /// The functions that coerce from `from` to `to`. With `lift`, one from `A` to `B` also serves from `D → A` to `D → B`.
    pub(crate) fn coercions_between(
        &self,
        from: Expr<'a>,
        to: Expr<'a>,
        lift: bool,
        constraints: &mut Vec<Constraint<'a>>,
    ) -> Vec<Expr<'a>> {
        let (from, to) = (
            self.whnf_with(Unfold::UpToCoercionSource, from),
            self.whnf_with(Unfold::UpToCoercionTarget, to),
        );
        let Some(source) = from.as_pi().filter(|_| lift) else {
            return target_class(to).map(|class| self.coercions_from(from, Some(class))).unwrap_or_default();
        };
        let mut same_domain = Vec::new();
        let Some(target) = to
            .as_pi()
            .filter(|pi| self.simp(Unfold::UpToCoercionSource, source.domain, pi.domain, &mut same_domain))
        else {
            return Vec::new();
        };
        let x = self.explicit_local(name!("x"), source.domain);
        let inner = self.coercions_between(
            self.instantiate(source.body, &[x]),
            self.instantiate(target.body, &[x]),
            lift,
            &mut same_domain,
        );
        if !inner.is_empty() {
            constraints.extend(same_domain);
        }
        inner.into_iter().map(|coercion| self.lift_coercion(coercion, from, &[x])).collect()
    }

    /// `λ (f : function_type) locals, coercion (f locals)`.
    pub(crate) fn lift_coercion(
        &self,
        coercion: Expr<'a>,
        function_type: Expr<'a>,
        locals: &[Expr<'a>],
    ) -> Expr<'a> {
        let f = self.explicit_local(name!("f"), function_type);
        self.lambda_over(&[&[f], locals].concat(), self.app(coercion, self.apps(f, locals)))
    }
}
