//! Where in its command a constant is declared.

use elab_core::{Env, Role, Slot, Span, Table};
use elab_kernel::{Name, sorry};
use elab_syntax::Mention;

/// A constant and its place.
#[derive(Clone, Copy)]
pub struct Site {
    pub name: Name,
    pub kind: ConstantKind,
    /// The name as it stands in the text. One that is derived, such as a recursor's, has none.
    pub written: Option<Name>,
    /// Of the written name, or else of what it is derived from.
    pub span: Span,
}

/// What an editor tells constants apart by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConstantKind {
    Definition,
    Theorem,
    Type,
    Constructor,
    Field,
}

impl ConstantKind {
    /// This never waits for a job.
    pub(super) fn of(env: &Env, name: Name) -> ConstantKind {
        match env.slot(name) {
            Some(slot) if slot.role == Role::Constructor => ConstantKind::Constructor,
            _ if !env.rows(Table::Projection, name).is_empty() => ConstantKind::Field,
            Some(slot) if slot.proof.is_some() => ConstantKind::Theorem,
            _ if env.contains(name.child("rec")) => ConstantKind::Type,
            _ => ConstantKind::Definition,
        }
    }
}

/// A constant is declared at the first identifier that ends its name and is no use of something else.
pub(super) fn sites(env: &Env, declared: &[(Name, Slot)], mentions: &[Mention], keyword: Span) -> Vec<Site> {
    let (mut sites, mut unclaimed): (Vec<Site>, Vec<&Mention>) =
        (Vec::new(), mentions.iter().filter(|mention| !mention.is_use()).collect());
    for &(name, _) in declared.iter().filter(|(name, _)| *name != sorry().name()) {
        let parts = name.parts();
        let own = unclaimed.iter().position(|mention| parts.ends_with(&mention.id.parts()));
        let own = own.map(|place| unclaimed.remove(place));
        let span = own.map(|it| it.span).or(sites.first().map(|it| it.span)).unwrap_or(keyword);
        sites.push(Site { name, kind: ConstantKind::of(env, name), written: own.map(|it| it.id), span });
    }
    sites
}
