//! Holding a project to a list of axioms.

use std::collections::BTreeMap;

use elab_certifier::{Axiom, Certified, Dependencies, Ledger};
use elab_core::Diagnostic;
use elab_kernel::{Claim, Name};

use crate::built::BuiltModule;
use crate::project::graph::{ImportGraph, ModuleId, PerModule};
use crate::project::roots::Project;

/// An error for each axiom that is not allowed, in each of the project's own modules that rests on it.
pub(crate) fn forbidden_axioms(
    project: &Project,
    graph: &ImportGraph,
    ledger: &Ledger,
    modules: &PerModule<BuiltModule>,
) -> Vec<(ModuleId, Diagnostic)> {
    let Some(allowed) = &project.allowed_axioms else { return Vec::new() };
    let (dependencies, mut errors) = (ledger.dependencies(), Vec::new());
    for (id, module) in modules.iter_enumerated().filter(|&(id, _)| project.owns(&graph.modules[id].file)) {
        let objections = module.certified.iter().flat_map(|it| objections(&dependencies, it, allowed));
        errors.extend(
            objections.map(|(position, text)| (id, Diagnostic::error(module.place(Some(position)), text))),
        );
    }
    errors
}

/// For each axiom that is not allowed, the first receipt of `module` that rests on it, and what to say there.
pub fn objections(
    dependencies: &Dependencies<'_>,
    module: &Certified,
    allowed: &[Name],
) -> Vec<(usize, String)> {
    let mut users: BTreeMap<Name, Vec<usize>> = BTreeMap::new();
    let is_forbidden = |axiom: &&Axiom| !axiom.is_builtin && !allowed.contains(&axiom.name);
    for (position, _) in uses(module) {
        for axiom in dependencies.under(module, position).filter(is_forbidden) {
            users.entry(axiom.name).or_default().push(position);
        }
    }
    let objection = |(axiom, users): (Name, Vec<usize>)| {
        let subject = match module.receipts()[users[0]].claim() {
            Claim::Proof { is_example: true, .. } => "this example".to_owned(),
            claim => format!("'{}'", claim.name()),
        };
        let others = match users.len() - 1 {
            0 => String::new(),
            1 => "\nso does one more declaration of this file".to_owned(),
            more => format!("\nso do {more} more declarations of this file"),
        };
        (users[0], format!("{subject} rests on the axiom '{axiom}', which is not allowed{others}"))
    };
    let mut objections: Vec<_> = users.into_iter().map(objection).collect();
    objections.sort();
    objections
}

/// The receipts of the definitions, types, theorems and examples, each with whether it is an example's.
/// An axiom that none of these uses does no harm.
pub fn uses(module: &Certified) -> impl Iterator<Item = (usize, bool)> {
    module.receipts().iter().enumerate().filter_map(|(position, receipt)| match receipt.claim() {
        Claim::Definition(_) | Claim::Family(_) => Some((position, false)),
        Claim::Proof { is_example, .. } => Some((position, *is_example)),
        Claim::Axiom(_) | Claim::Statement(_) | Claim::Rule(_) | Claim::Sorry => None,
    })
}
