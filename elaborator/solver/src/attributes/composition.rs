//! The graphs of coercions and of `[trans_instance]`s, kept transitive by generated compositions.

use elab_core::{Change, Error, Fact, Reducibility, Result, Row, Table, composition_bases, payload};
use elab_kernel::{Binder, Expr, Local, Name, Signature};

use crate::{Cx, Unfold};

/// The constant `name` leads from the class `from` to the class `to`.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub name: Name,
    pub from: Name,
    pub to: Name,
}

impl<'a> Cx<'a> {
    /// The edges at `class`, newest first.
    pub(crate) fn edges(&self, graph: Table, class: Name) -> impl Iterator<Item = Edge> + use<> {
        let rows = self.env.rows(graph, class).into_each();
        rows.filter_map(|row| row.get().map(|&payload::Ends { from, to }| Edge { name: row.name, from, to }))
    }

    /// The edges out of `class`, newest first. A newer edge of the same type hides an older one.
    pub(crate) fn edges_from(&self, graph: Table, class: Name) -> Vec<Edge> {
        let mut edges: Vec<Edge> = Vec::new();
        for edge in self.edges(graph, class).filter(|edge| edge.from == class) {
            if !edges.iter().any(|newer| newer.to == edge.to && self.have_same_type(newer.name, edge.name)) {
                edges.push(edge);
            }
        }
        edges
    }

    pub(crate) fn add_edge(&self, graph: Table, edge: Edge) {
        for end in [edge.from, edge.to] {
            self.add_fact(Fact::new(
                graph,
                end,
                Row::new(edge.name).holding(payload::Ends { from: edge.from, to: edge.to }),
            ));
        }
    }

    /// Defines the compositions of `edge` with the edges into its source and out of its target.
    pub(crate) fn compositions(&self, graph: Table, edge: Edge) -> Result<'a, Vec<Edge>> {
        let [at_end, at_start] = composition_bases(edge.name);
        let named = |base: Name, from: Name, to: Name| match self.has(Change::CompositionsNamedAfterParts) {
            true => base,
            false => named_after_ends(from, to),
        };
        let mut sources: Vec<Name> = Vec::new();
        for before in
            self.edges(graph, edge.from).filter(|before| before.to == edge.from && before.from != edge.to)
        {
            sources.extend(Some(before.from).filter(|source| !sources.contains(source)));
        }
        let mut composed = Vec::new();
        for before in sources
            .into_iter()
            .flat_map(|source| self.edges_from(graph, source))
            .filter(|before| before.to == edge.from)
        {
            composed.push(Edge {
                name: self.compose(before.name, edge.name, named(at_end, before.from, edge.to))?,
                from: before.from,
                to: edge.to,
            });
        }
        for after in self.edges_from(graph, edge.to).into_iter().filter(|after| after.to != edge.from) {
            composed.push(Edge {
                name: self.compose(edge.name, after.name, named(at_start, edge.from, after.to))?,
                from: edge.from,
                to: after.to,
            });
        }
        for edge in &composed {
            self.add_fact(Reducibility::Reducible.fact(edge.name));
            self.add_fact(Fact::flag(Table::Protected, edge.name));
        }
        Ok(composed)
    }

    /// `e` without the compositions that were generated for the time of a tactic.
    pub(crate) fn inline_passing_definitions(&self, e: Expr<'a>) -> Expr<'a> {
        let definitions = self.passing_definitions.borrow();
        if definitions.is_empty() {
            return e;
        }
        self.replace(e, |part, _| {
            let (name, levels) = part.as_const()?;
            let definition = definitions.iter().find(|it| it.name() == name)?;
            let value = self.instantiate_levels(definition.value()?, definition.level_params(), levels);
            Some(self.inline_passing_definitions(value))
        })
    }

    fn have_same_type(&self, a: Name, b: Name) -> bool {
        let (Ok(a), Ok(b)) = (self.get(a), self.get(b)) else { return false };
        a.level_params().len() == b.level_params().len() && self.is_def_eq(Unfold::All, a.ty(), b.ty())
    }

    /// Defines `second ∘ first` under `base`, or under `base` with a number if that means something else.
    fn compose(&self, first: Name, second: Name, base: Name) -> Result<'a, Name> {
        let made = self.env.rows(Table::Composition, second);
        if let Some(&payload::Composition { result }) =
            made.iter().find(|row| row.name == first).and_then(|row| row.get())
        {
            return Ok(result);
        }
        let level_params = self.get(first)?.level_params().to_vec();
        let levels = self.level_params(&level_params);
        let (parameters, middle) = self.open_by_position(self.get(first)?.ty());
        let failure = || Error::new(format!("'{second}' cannot be composed with '{first}'"));
        let (_, middle_levels) = middle.head().as_const().ok_or_else(failure)?;
        let inner = self.const_app(first, &levels, &parameters);
        let outer = self.const_app(second, middle_levels, &middle.args());
        let body = self.fuse(outer, inner).unwrap_or_else(|| self.app(outer, inner));
        let value = self.lambda_over(&parameters, body);
        let ty = self.infer(value).map_err(|_| failure())?;
        let is_passing = self.has_passing_attributes.get();
        // No definition that stays can have such a name.
        let base = if is_passing { base.child("_passing") } else { base };
        let names = std::iter::once(base).chain(base.numbered());
        for name in names {
            match self.env.declared(name).map(|declared| declared.constant) {
                None if is_passing => {
                    self.add_passing_definition(&Signature { name, level_params, ty }, value)?
                }
                None => self.add_definition(&Signature { name, level_params, ty }, value)?,
                Some(old) if old.level_params().len() != levels.len() => continue,
                Some(_) => {
                    let old = self.constant(name, &levels);
                    if !self.is_def_eq(Unfold::All, self.infer(old)?, ty)
                        || !self.is_def_eq(Unfold::All, self.apps(old, &parameters), body)
                    {
                        continue;
                    }
                }
            }
            if !is_passing {
                let row = Row::new(first).holding(payload::Composition { result: name });
                self.add_fact(Fact::new(Table::Composition, second, row));
            }
            return Ok(name);
        }
        Err(failure())
    }

    /// Opens the `Π`s of a closed type with the same variables each time, so that comparisons share their caches.
    fn open_by_position(&self, ty: Expr<'a>) -> (Vec<Expr<'a>>, Expr<'a>) {
        let mut locals = Vec::new();
        for (id, Binder { name, domain, info, .. }) in (0..).zip(ty.pi_binders()) {
            locals.push(self.local(Local { id, name, ty: self.instantiate(domain, &locals), info }));
        }
        let conclusion = self.instantiate(ty.conclusion(), &locals);
        (locals, conclusion)
    }

    /// When one structure is repacked as another and that as a third, the direct repacking.
    fn fuse(&self, outer: Expr<'a>, inner: Expr<'a>) -> Option<Expr<'a>> {
        let is_constructor_application = |e: &Expr<'a>| self.head_constructor(*e).is_some();
        let is_projection = |e: Expr<'a>| self.head_hints(e).is_some_and(|hints| hints.projection.is_some());
        let inner = self.unfold_head(inner).filter(is_constructor_application)?;
        let (constructor, mut fields) =
            self.unfold_head(self.app(outer, inner)).filter(is_constructor_application)?.spine();
        if !fields.iter().any(|&field| is_projection(field)) {
            return None;
        }
        for field in &mut fields {
            *field = self.reduce_projections(*field, &is_projection);
        }
        Some(self.apps(constructor, &fields))
    }

    /// Reduces the projections of constructors that stand outside binders.
    fn reduce_projections(&self, e: Expr<'a>, is_projection: &impl Fn(Expr<'a>) -> bool) -> Expr<'a> {
        self.replace(e, |part, _| {
            if part.as_app().is_none() {
                return Some(part);
            }
            let reduced = Some(part)
                .filter(|&part| is_projection(part))
                .map(|part| self.whnf_with(Unfold::Nothing, part));
            reduced
                .filter(|&reduced| reduced != part)
                .map(|reduced| self.reduce_projections(reduced, is_projection))
        })
    }
}

/// `a.to.b`, where `b` is without the namespace that it shares with `a`.
fn named_after_ends(from: Name, to: Name) -> Name {
    let mut namespaces = std::iter::successors(Some(from.prefix()), |it| Some(it.prefix()))
        .take_while(|namespace| !namespace.is_anonymous());
    let short = namespaces.find_map(|it| if it == to { Some(Name::ANONYMOUS) } else { to.strip_prefix(it) });
    from.child("to").join(short.unwrap_or(to))
}
