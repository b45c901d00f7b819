//! Canonical terms, on which `==` nearly decides conversion up to reducible definitions.
//!
//! Reducible definitions and `[defeq]` lemmas are unfolded, β- and η-redexes contracted and levels
//! normalized. Of the instances that are convertible, the first one met stands for all.

use std::rc::Rc;

use elab_core::{Reducibility, Table};
use elab_kernel::{Binder, BinderInfo, Environment, Expr, ExprKind, Name};
use elab_solver::Unfold;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Fact, as_equation};
use crate::matching::{Lemma, Match};
use crate::prover::Prover;

/// How often `[defeq]` lemmas apply in one call, since they may loop.
const MAX_UNFOLDINGS: u32 = 1000;

/// Remembers the one form that each term is compared in.
pub struct Canonical<'a> {
    /// Whether a proof has occurred as an argument.
    pub has_met_proof: bool,
    /// Free variables below this number are in scope throughout.
    first_new_local: u32,
    unfoldings_left: u32,
    forms: FxHashMap<Expr<'a>, Expr<'a>>,
    instance_forms: FxHashMap<Expr<'a>, Expr<'a>>,
    /// By type.
    representatives: FxHashMap<Expr<'a>, Vec<Expr<'a>>>,
    /// By function and number of arguments.
    parameters: FxHashMap<(Expr<'a>, usize), Rc<[Parameter]>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// A type, other than a proposition.
    Type,
    Instance,
    Proof,
}

/// What a function does with one argument.
pub struct Parameter {
    pub role: Role,
    /// The later parameters whose types mention this one.
    pub dependents: SmallVec<[usize; 4]>,
    pub is_in_result: bool,
}

impl Canonical<'_> {
    pub fn new(first_new_local: u32) -> Self {
        Canonical {
            has_met_proof: false,
            first_new_local,
            unfoldings_left: MAX_UNFOLDINGS,
            forms: FxHashMap::default(),
            instance_forms: FxHashMap::default(),
            representatives: FxHashMap::default(),
            parameters: FxHashMap::default(),
        }
    }
}

impl<'a> Prover<'_, 'a> {
    pub fn canonical(&mut self, e: Expr<'a>) -> Expr<'a> {
        if e.is_local() {
            return e;
        }
        if let Some(&form) = self.canonical.forms.get(&e) {
            return form;
        }
        let reduced = self.whnf_with(Unfold::Reducible, e);
        let form = match reduced.kind() {
            ExprKind::App(..) if !reduced.is_flex() => self.canonical_application(reduced),
            ExprKind::Lambda(binder) | ExprKind::Pi(binder) => self.canonical_binding(reduced, binder),
            _ => self.map_own_levels(reduced, |level| self.normalize_level(level)).unwrap_or(reduced),
        };
        let form = self.rewrite_by_definition(form).map_or(form, |unfolded| self.canonical(unfolded));
        self.canonical.forms.insert(e, form);
        self.canonical.forms.insert(form, form);
        form
    }

    pub fn unfolds(&self, definition: Name) -> bool {
        self.reducibility(definition) == Reducibility::Reducible
    }

    pub fn canonical_type_of(&mut self, e: Expr<'a>) -> Expr<'a> {
        self.canonical(self.type_of(e))
    }

    pub fn canonical_instance(&mut self, instance: Expr<'a>) -> Expr<'a> {
        if let Some(&form) = self.canonical.instance_forms.get(&instance) {
            return form;
        }
        let ty = self.canonical_type_of(instance);
        let known = self.canonical.representatives.get(&ty).into_iter().flatten().copied().find(|&known| {
            is_in_scope_with(known, instance, self.canonical.first_new_local)
                && self.convertible(Unfold::Semireducible, known, instance)
        });
        if known.is_none() {
            self.canonical.representatives.entry(ty).or_default().push(instance);
        }
        *self.canonical.instance_forms.entry(instance).or_insert(known.unwrap_or(instance))
    }

    /// One for each of `args`.
    pub fn parameters(&mut self, function: Expr<'a>, args: &[Expr<'a>]) -> Rc<[Parameter]> {
        if let Some(parameters) = self.canonical.parameters.get(&(function, args.len())) {
            return parameters.clone();
        }
        let (mut ty, mut is_generic) = (self.type_of(function), true);
        let (mut parameters, mut locals) = (Vec::<Parameter>::new(), Vec::new());
        let mark_result = |parameters: &mut [Parameter], locals: &[Expr<'a>], ty: Expr<'a>| {
            parameters.iter_mut().zip(locals).for_each(|(it, &local)| it.is_in_result |= ty.contains(local));
        };
        for position in 0..args.len() {
            let pi = self.whnf_with(Unfold::All, ty).as_pi().or_else(|| {
                // Only these arguments make the result a function.
                is_generic = false;
                mark_result(&mut parameters, &locals, ty);
                self.whnf_with(Unfold::All, self.type_of(self.apps(function, &args[..position]))).as_pi()
            });
            let Some(pi) = pi else { break };
            for (earlier, &local) in parameters.iter_mut().zip(&locals) {
                earlier.dependents.extend(pi.domain.contains(local).then_some(position));
            }
            let role = self.role_of(pi);
            self.canonical.has_met_proof |= role == Role::Proof;
            parameters.push(Parameter { role, dependents: SmallVec::new(), is_in_result: false });
            let (local, body) = self.open(pi);
            locals.push(local);
            ty = body;
        }
        mark_result(&mut parameters, &locals, ty);
        let fixed = || Parameter { role: Role::Type, dependents: SmallVec::new(), is_in_result: true };
        parameters.resize_with(args.len(), fixed);
        let parameters: Rc<[Parameter]> = parameters.into();
        if is_generic {
            self.canonical.parameters.insert((function, args.len()), parameters.clone());
        }
        parameters
    }

    pub fn role_of(&self, binder: Binder<'a>) -> Role {
        match binder.domain.as_sort() {
            Some(level) if level.is_zero() => Role::Value,
            Some(_) => Role::Type,
            None if self.is_proposition(binder.domain) => Role::Proof,
            None if binder.info == BinderInfo::Instance => Role::Instance,
            None => Role::Value,
        }
    }

    /// The right side of a `[defeq]` lemma whose left side is `e`.
    fn rewrite_by_definition(&mut self, e: Expr<'a>) -> Option<Expr<'a>> {
        let key = e.head_name().filter(|&key| self.env.has(Table::Defeq, key))?;
        self.canonical.unfoldings_left = self.canonical.unfoldings_left.checked_sub(1)?;
        self.env.rows(Table::Defeq, key).iter().find_map(|row| {
            let constant = self.env.find(row.name)?;
            let lemma = Lemma::new(Fact { ty: constant.ty(), proof: e }, constant.level_params());
            let [lhs, rhs] = as_equation(lemma.conclusion)?.map(|side| lemma.pattern(side));
            let mut found = Match::new(&lemma);
            let fits = found.term(self, lhs, e) && found.match_types(self) && found.resolve_instances(self);
            fits.then(|| found.instantiate(self, rhs))?
        })
    }

    fn canonical_application(&mut self, e: Expr<'a>) -> Expr<'a> {
        let (head, mut args) = e.spine();
        let head = self.map_own_levels(head, |level| self.normalize_level(level)).unwrap_or(head);
        let parameters = self.parameters(head, &args);
        for (arg, parameter) in args.iter_mut().zip(parameters.iter()) {
            match parameter.role {
                Role::Proof => {}
                Role::Instance => *arg = self.canonical_instance(*arg),
                Role::Value | Role::Type => *arg = self.canonical(*arg),
            }
        }
        self.apps(head, &args)
    }

    fn canonical_binding(&mut self, e: Expr<'a>, binder: Binder<'a>) -> Expr<'a> {
        let binder = Binder { domain: self.canonical(binder.domain), ..binder };
        let (local, body) = self.open(binder);
        let body = self.canonical(body);
        match body.as_app() {
            Some((function, last))
                if e.as_lambda().is_some() && last == local && !function.contains(local) =>
            {
                function
            }
            _ => self.binding_like(e, Binder { body: self.abstract_locals(body, &[local]), ..binder }),
        }
    }
}

/// Whether `e` is sure to be in scope wherever `other` is. Free variables below `first_new_local` always are.
pub fn is_in_scope_with<'a>(e: Expr<'a>, other: Expr<'a>, first_new_local: u32) -> bool {
    e.find(|part| part.may_have_local_from(first_new_local), |part| part.is_local() && !other.contains(part))
        .is_none()
}
