//! The attributes that the solver and the preprocessor consult, checked and turned into table rows.

pub mod coercion;
pub mod composition;

use std::rc::Rc;

use elab_core::{Attribute, Change, Error, Fact, Instance, Reducibility, Result, Row, Table, known, payload};
use elab_kernel::{BinderInfo, Expr, Name, freeze, name};

use crate::attributes::composition::Edge;
use crate::{Cx, Unfold};

impl<'a> Cx<'a> {
    /// `Ok(false)` if the attribute belongs to the tactics or to automation.
    pub fn apply_attribute(&self, name: Name, attribute: &Attribute, priority: u32) -> Result<'a, bool> {
        if let Some(hint) = attribute.unfolding_hint(name) {
            return self.add_hint(hint).map(|()| true);
        }
        if let Some(marks) = attribute.marks(name) {
            marks.into_iter().for_each(|fact| self.add_fact(fact));
            return Ok(true);
        }
        match attribute {
            Attribute::Instance => self.add_instance(name, priority).map(drop)?,
            Attribute::TransInstance => self.add_transitive_instance(name, priority)?,
            Attribute::Coercion => self.add_coercion(name)?,
            Attribute::Unify => self.add_unification_hint(name, priority)?,
            Attribute::Refl => self.add_relation_lemma(Table::Refl, name, 1)?,
            Attribute::Symm => self.add_relation_lemma(Table::Symm, name, 1)?,
            Attribute::Subst => self.add_relation_lemma(Table::Subst, name, 2)?,
            Attribute::Trans => self.add_relation_lemma(Table::Trans, name, 5)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn takes_unfolding_hints(&self, name: Name) -> Result<'a, bool> {
        let constant = self.get(name)?;
        Ok(constant.is_definition() || (constant.is_theorem() && self.env.is_revealed(name)))
    }

    fn add_hint(&self, hint: Fact) -> Result<'a, ()> {
        let name = hint.key;
        if !self.takes_unfolding_hints(name)? {
            let old = Change::HintsNeedDefinitions.ended("such a hint, which had no effect,");
            return Err(Error::new(format!(
                "only a definition can be given an unfolding hint, and '{name}' is none"
            ))
            .text(old));
        }
        self.add_fact(hint);
        Ok(())
    }

    /// Gives the class.
    fn add_instance(&self, name: Name, priority: u32) -> Result<'a, Name> {
        let constant = self.get(name)?;
        let is_class = |cx: &Cx<'a>, name| cx.env.has(Table::Class, name);
        let up_to_class = self.custom_unfold(Rc::new(move |cx, name| {
            cx.reducibility(name) != Reducibility::Irreducible && !is_class(cx, name)
        }));
        let (_, conclusion) = self.telescope(up_to_class, constant.ty());
        let class = conclusion.head_name().filter(|&head| is_class(self, head));
        let class = class.ok_or_else(|| {
            Error::new(format!("'{name}' cannot be an instance, because "))
                .quote(conclusion)
                .words(" is not a class")
        })?;
        let instance = Instance { name, class, priority, is_definition: constant.is_definition() };
        instance.facts(self.options().dialect).into_iter().for_each(|fact| self.add_fact(fact));
        Ok(class)
    }

    fn add_transitive_instance(&self, name: Name, priority: u32) -> Result<'a, ()> {
        let (parameters, _) = self.telescope(Unfold::UpToClass, self.get(name)?.ty());
        let from = parameters
            .iter()
            .rev()
            .find_map(|parameter| self.class_of(parameter.local().ty))
            .unwrap_or(name!("_source"));
        let edge = Edge { name, from, to: self.add_instance(name, priority)? };
        let derived = self.compositions(Table::InstanceEdge, edge)?;
        self.add_edge(Table::InstanceEdge, edge);
        for edge in derived {
            let parameters =
                self.get(edge.name)?.ty().pi_binders().filter(|pi| pi.info == BinderInfo::Instance);
            let premise = |head| payload::Premise {
                head,
                is_inductive: self.get(head).is_ok_and(|it| it.as_inductive().is_some()),
            };
            let premises =
                payload::Premises(parameters.filter_map(|pi| pi.domain.head_name()).map(premise).collect());
            self.add_fact(Fact::new(Table::DerivedInstance, edge.to, Row::new(edge.name).holding(premises)));
            self.add_edge(Table::InstanceEdge, edge);
        }
        Ok(())
    }

    /// The value must be `λ x, unification_hint.mk (lhs ≟ rhs) [l₁ ≟ r₁, …]`.
    fn add_unification_hint(&self, name: Name, priority: u32) -> Result<'a, ()> {
        let sides = |constraint: Expr<'a>| {
            constraint
                .match_app(*known::UNIFICATION_CONSTRAINT_MK)
                .map(|[_, lhs, rhs]| [lhs, rhs].map(freeze))
        };
        let parse = |value: Expr<'a>| {
            let [pattern, mut rest] = value.lambda_body().match_app(*known::UNIFICATION_HINT_MK)?;
            let (pattern @ [lhs, rhs], mut constraints) = (sides(pattern)?, Vec::new());
            while let Some([_, constraint, tail]) = rest.match_app(*known::LIST_CONS) {
                constraints.push(sides(constraint)?);
                rest = tail;
            }
            rest.match_app::<1>(*known::LIST_NIL).and(rhs.head_name())?;
            let num_variables = value.lambda_binders().count();
            Some((lhs.head_name()?, payload::UnificationHint { num_variables, pattern, constraints }))
        };
        let (head, hint) = self.get(name)?.value().and_then(parse).ok_or_else(|| {
            Error::new(format!("'{name}' cannot be a unification hint: it must be 'unification_hint.mk' of a pattern with constant heads and a literal list"))
        })?;
        let row = Row::new(name).with_priority(priority).holding(hint);
        self.add_fact(Fact::new(Table::UnificationHint, head, row));
        self.add_fact(Fact::new(Table::UnificationHint, Name::ANONYMOUS, Row::new(name)));
        Ok(())
    }

    fn add_relation_lemma(&self, table: Table, name: Name, least_arity: usize) -> Result<'a, ()> {
        let ty = self.get(name)?.ty();
        let premises: Vec<Expr<'a>> = ty.pi_binders().map(|pi| pi.domain).collect();
        let misfit = |why: &str| Error::new(format!("'{name}' does not fit this attribute: {why}"));
        if premises.len() < least_arity {
            return Err(misfit(&format!("it must take at least {least_arity} arguments")));
        }
        let relation = |statement: Expr<'a>| {
            statement.head_name().ok_or_else(|| misfit("a relation is expected in its type"))
        };
        let premise = |from_end: usize| relation(premises[premises.len() - from_end]);
        let (row, arity) = (Row::new(name), premises.len());
        let (key, row) = match table {
            Table::Subst => (premise(2)?, row.holding(payload::RelationLemma { arity })),
            Table::Trans => {
                let (first, second, result) = (premise(2)?, premise(1)?, relation(ty.conclusion())?);
                (first, row.holding(payload::Transitivity { arity, second, result }))
            }
            _ => (relation(ty.conclusion())?, row.holding(payload::RelationLemma { arity })),
        };
        if table != Table::Subst {
            self.add_relation(relation(ty.conclusion())?)?;
        }
        self.add_fact(Fact::new(table, key, row));
        Ok(())
    }

    /// The sides of a relation are its last two explicit arguments.
    fn add_relation(&self, relation: Name) -> Result<'a, ()> {
        let ty = self.get(relation)?.ty();
        let binders = ty.pi_binders();
        let explicit: Vec<usize> = (0..)
            .zip(binders)
            .filter(|(_, pi)| pi.info.is_explicit())
            .map(|(position, _)| position)
            .collect();
        let [.., lhs, rhs] = explicit[..] else {
            return Err(Error::new(format!(
                "'{relation}' is not a relation: it must have two explicit parameters"
            )));
        };
        self.add_fact(Fact::about(
            Table::Relation,
            relation,
            payload::Relation { arity: ty.arity(), lhs, rhs },
        ));
        Ok(())
    }
}
