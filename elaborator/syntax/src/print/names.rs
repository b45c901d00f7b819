//! The names of variables, constants and holes, chosen so that no two things share one.

use std::collections::hash_map::Entry;

use elab_core::{Table, payload};
use elab_kernel::{Binder, Expr, ExprKind, Level, LevelMetaId, Local, MetaId, Name, name};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Printer;

#[derive(Clone, Default)]
pub(super) struct Names<'a> {
    /// What the free variables are called, by number.
    free: FxHashMap<u32, Name>,
    taken: FxHashSet<Name>,
    /// The variables of the binders around the subterm being printed.
    pub bound: Vec<Expr<'a>>,
    /// In the order in which they were first shown.
    holes: Vec<(MetaId, Name)>,
    pub level_holes: Vec<LevelMetaId>,
}

impl<'a> Names<'a> {
    /// The last of the bound variables, if there is one.
    pub fn innermost(&self) -> &[Expr<'a>] {
        &self.bound[self.bound.len().saturating_sub(1)..]
    }

    fn of(&self, variable: Local<'_>) -> Name {
        self.free.get(&variable.id).copied().unwrap_or(variable.name)
    }

    fn is_variable(&self, name: Name) -> bool {
        self.taken.contains(&name) || self.bound.iter().any(|variable| variable.local().name == name)
    }
}

impl<'a> Printer<'_, 'a> {
    /// Names the hypotheses and the free variables of `terms`. Of those that share a name the innermost
    /// keeps it, because that is the one that the name would be read as.
    pub(super) fn name_variables(&mut self, hypotheses: &[Expr<'a>], terms: &[Expr<'a>]) {
        let mut others = Vec::new();
        let types = hypotheses.iter().map(|hypothesis| hypothesis.local().ty);
        for term in terms.iter().copied().chain(types) {
            term.for_each(|part, _| {
                others.extend(part.as_local());
                part.has_locals()
            });
        }
        others.sort_by_key(|variable| variable.id);
        let Names { free, taken, .. } = &mut self.names;
        (*free, *taken) = Default::default();
        let mut shadowed = Vec::new();
        for variable in others.into_iter().chain(hypotheses.iter().map(|it| it.local())).rev() {
            let Entry::Vacant(entry) = free.entry(variable.id) else { continue };
            if !taken.insert(*entry.insert(variable.name)) && self.style.renames_variables {
                shadowed.push(variable);
            }
        }
        for variable in shadowed.into_iter().rev() {
            let name = variable.name.first_unused(|name| taken.contains(&name));
            taken.insert(name);
            free.insert(variable.id, name);
        }
    }

    /// Opens `binder` with a name that captures nothing, and gives its body.
    pub(super) fn enter(&mut self, binder: Binder<'a>) -> Expr<'a> {
        let is_captured = |name: Name| {
            let is_namesake = |part: Expr<'a>| match part.kind() {
                ExprKind::Local(variable) => self.names.of(variable) == name,
                ExprKind::Const(constant, _) => constant == name,
                _ => false,
            };
            let is_constant = self.env.contains(name);
            (is_constant || self.names.is_variable(name))
                && binder.body.find(|part| is_constant || part.has_locals(), is_namesake).is_some()
        };
        let wanted = if binder.name.last_text().is_empty() { name!("x") } else { binder.name };
        let (variable, body) = self.arena.open(Binder { name: wanted.first_unused(is_captured), ..binder });
        self.names.bound.push(variable);
        body
    }

    pub(super) fn variable(&self, variable: Local<'_>) -> String {
        self.escaped(self.names.of(variable))
    }

    pub(super) fn variable_names(&self, variables: &[Expr<'a>]) -> String {
        variables.iter().map(|variable| self.variable(variable.local())).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn hole(&mut self, id: MetaId) -> String {
        if !self.style.renames_holes {
            return format!("?M.{}", id.0);
        }
        let holes = &mut self.names.holes;
        if let Some((_, name)) = holes.iter().find(|(other, _)| *other == id) {
            return format!("?{name}");
        }
        let is_taken = |name: Name| holes.iter().any(|(_, other)| *other == name);
        let name = match (self.hole_names)(id) {
            Some(wanted) => wanted.first_unused(is_taken),
            None => name!("M").numbered().find(|&name| !is_taken(name)).unwrap_or_default(),
        };
        holes.push((id, name));
        format!("?{name}")
    }

    /// The name that the user gave, in full.
    pub fn full_name(&self, name: Name) -> String {
        self.escaped(self.private_name(name).unwrap_or(name))
    }

    /// The shortest suffix of the name that would be read back as it, and as nothing else.
    pub(super) fn constant(&mut self, name: Name, levels: &[Level<'a>]) -> String {
        let prefixes =
            std::iter::successors(Some(name.prefix()), |p| (!p.is_anonymous()).then(|| p.prefix()));
        let is_exact = |short: &Name| {
            !self.names.is_variable(*short) && self.scope.constants(self.env, *short) == [name]
        };
        let may_shorten = !self.style.full_names
            && (!self.style.private_names || self.env.rows(Table::Private, name).is_empty());
        let short =
            prefixes.filter(|_| may_shorten).filter_map(|prefix| name.strip_prefix(prefix)).find(is_exact);
        let text = match short.or(self.private_name(name)) {
            Some(short) => self.escaped(short),
            None if self.is_shadowed(name) => format!("_root_.{name}"),
            None => self.escaped(name),
        };
        text + &self.level_arguments(levels)
    }

    /// Inside its section, the short name of a constant stands for it with the section's parameters.
    pub(super) fn constant_outside_section(&mut self, name: Name, levels: &[Level<'a>]) -> String {
        let root = if name.is_atomic() { "_root_." } else { "" };
        format!("{root}{}{}", self.full_name(name), self.level_arguments(levels))
    }

    /// Whether the full name would be read as something else. An overload is left for the types to decide.
    fn is_shadowed(&self, name: Name) -> bool {
        let meanings = self.scope.constants(self.env, name);
        let is_ambiguous = self.style.full_names && meanings.len() > 1;
        self.names.is_variable(name) || is_ambiguous || !meanings.is_empty() && !meanings.contains(&name)
    }

    fn private_name(&self, name: Name) -> Option<Name> {
        let row = self.env.rows(Table::Private, name).first().filter(|_| !self.style.private_names)?;
        Some(row.get::<payload::Private>()?.written)
    }

    fn escaped(&self, name: Name) -> String {
        let last = name.last_text();
        let is_keyword = name.is_atomic() && self.scope.grammar.tokens.get(last).is_some() && last != "_";
        let text = name.to_string();
        if is_keyword && text == last { format!("«{last}»") } else { text }
    }
}
