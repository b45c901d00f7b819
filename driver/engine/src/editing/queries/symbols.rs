//! What a file declares, as an outline, and the declarations of a workspace by name.

use std::ops::Range;

use elab_commands::{ConstantKind, ParsedCommand};
use elab_kernel::{Cancellation, Name, name};

use crate::editing::catalogue::{Catalogue, Place, Workspace};
use crate::editing::reading::Reading;

const MOST_FOUND: usize = 100;

pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// Of all its text.
    pub range: Range<usize>,
    pub name_range: Range<usize>,
    pub children: Vec<Symbol>,
}

#[derive(Clone, Copy)]
pub enum SymbolKind {
    /// A namespace or a section.
    Scope,
    Constant(ConstantKind),
}

pub struct WorkspaceSymbol {
    /// In full.
    pub name: String,
    pub kind: ConstantKind,
    pub place: Place,
}

impl Reading {
    /// Scopes hold their declarations, and types their constructors and fields. What is derived is left out.
    pub fn outline(&self) -> Vec<Symbol> {
        let (mut top, mut open): (Vec<Symbol>, Vec<Symbol>) = Default::default();
        for command in &self.commands {
            open.iter_mut().for_each(|scope| scope.range.end = command.range.end);
            open.last_mut().map_or(&mut top, |scope| &mut scope.children).extend(self.declarations(command));
            open.extend(command.opens().map(|name| self.scope(command, name)));
            let depth = if command.is_last() { 0 } else { command.depth() };
            while let Some(ended) = open.len().gt(&depth).then(|| open.pop()).flatten() {
                open.last_mut().map_or(&mut top, |scope| &mut scope.children).push(ended);
            }
        }
        top
    }

    fn scope(&self, command: &ParsedCommand, name: Name) -> Symbol {
        Symbol {
            name: if name.is_anonymous() { "section".to_owned() } else { name.to_string() },
            kind: SymbolKind::Scope,
            range: command.range.clone(),
            name_range: command
                .mentions
                .first()
                .map_or(command.range.clone(), |it| it.span.range_in(self.text())),
            children: Vec::new(),
        }
    }

    fn declarations(&self, command: &ParsedCommand) -> Vec<Symbol> {
        let mut symbols: Vec<(Name, Symbol)> = Vec::new();
        for (site, written) in command.sites.iter().filter_map(|site| Some((site, site.written?))) {
            let (name_range, kind) = (site.span.range_in(self.text()), SymbolKind::Constant(site.kind));
            let range = name_range.clone();
            let symbol = Symbol { name: written.to_string(), kind, range, name_range, children: Vec::new() };
            match symbols.iter_mut().find(|(name, _)| *name == site.name.prefix()) {
                Some((_, owner)) => owner.children.push(symbol),
                None => symbols.push((site.name, Symbol { range: command.range.clone(), ..symbol })),
            }
        }
        symbols.into_iter().map(|(_, symbol)| symbol).collect()
    }
}

impl Catalogue {
    /// The declarations whose full name holds `query` in any case, those of the projects before those of their imports.
    pub fn symbols(&self, workspace: &Workspace, query: &str, stop: &Cancellation) -> Vec<WorkspaceSymbol> {
        let query = query.trim().to_lowercase();
        let may_declare = |text: &str| {
            let text = text.to_lowercase();
            query.split('.').all(|part| text.contains(part))
        };
        let (modules, mut found) = (self.survey(workspace, may_declare, stop), Vec::new());
        for (surroundings, module) in &modules {
            let is_foreign = !surroundings.plan.project.owns(&surroundings.plan.graph.modules[*module].file);
            for (name, shown) in surroundings.names(*module).map(|name| (name, shown(name))) {
                if shown.to_lowercase().contains(&query) {
                    found.push(((is_foreign, shown.len(), shown), name, surroundings, *module));
                }
            }
        }
        found.sort_by(|a, b| a.0.cmp(&b.0));
        let located = found.into_iter().filter_map(|((.., shown), name, surroundings, module)| {
            let reading = self.read(surroundings, module, stop)?;
            let (_, site) = reading.site_of(name).filter(|(_, site)| site.written.is_some())?;
            let place = Place::new(
                &surroundings.plan,
                module,
                reading.text().clone(),
                site.span.range_in(reading.text()),
            )?;
            Some(WorkspaceSymbol { name: shown, kind: site.kind, place })
        });
        located.take(MOST_FOUND).collect()
    }
}

/// A private name goes without the prefix that hides it.
fn shown(name: Name) -> String {
    let hidden = if name.starts_with(name!("private")) { 2 } else { 0 };
    name.parts().into_iter().skip(hidden).fold(Name::ANONYMOUS, Name::with_part).to_string()
}
