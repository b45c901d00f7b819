//! How the type checker goes under binders.
//!
//! A variable need only differ from the free variables of the terms that it is put into, so it gets the next number
//! after theirs. Equal binders then open to the very same terms, and what is cached for one serves the others.

use crate::{Arena, Args, Binder, BinderInfo, Expr, Local};

/// The variables for a run of binders.
pub(crate) struct Opened<'a> {
    arena: &'a Arena<'a>,
    first_id: u32,
    pub locals: Args<'a>,
}

impl<'a> Opened<'a> {
    /// For the binders of `terms`.
    pub fn within<const N: usize>(arena: &'a Arena<'a>, terms: [Expr<'a>; N]) -> Opened<'a> {
        // The type of a variable mentions only variables with lower numbers.
        let first_id = terms.iter().map(|term| term.summary().local_bound).max().unwrap_or_default();
        Opened { arena, first_id, locals: Args::new() }
    }

    /// Adds a variable for the next binder, and gives its type.
    pub fn enter(&mut self, binder: Binder<'a>) -> Expr<'a> {
        let (id, ty) = (self.first_id + self.locals.len() as u32, self.instantiate(binder.domain));
        self.locals.push(self.arena.local(Local { id, name: binder.name, ty, info: BinderInfo::Explicit }));
        ty
    }

    /// What stands under the binders so far, with their variables put in.
    pub fn instantiate(&self, e: Expr<'a>) -> Expr<'a> {
        self.arena.instantiate(e, &self.locals)
    }
}
