//! The recursors of an inductive family, and their computation rules.
//!
//! `I.rec : Π params motives minors indices (n : I params indices), C indices n`.

use crate::error::Result;
use crate::inductive::{Extended, Family, Occurrence, OpenConstructor, OpenType};
use crate::{
    Arena, Binder, BinderInfo, Constant, ConstantKind, Environment, Expr, Level, Mode, Name, Recursor,
    RecursorRule, Signature, TypeChecker, freeze, name,
};

/// Where a binder must be mentioned for its argument to count as inferable.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, serde::Serialize, serde::Deserialize)]
pub enum ImplicitInference {
    /// In the type of a later explicit argument.
    #[default]
    Strict,
    /// There, or in the result.
    Relaxed,
    /// No binder is changed.
    None,
}

impl<'a> Arena<'a> {
    /// Makes those of the first `count` binders of `ty` implicit whose arguments can be inferred.
    pub fn infer_implicit(&self, ty: Expr<'a>, count: usize, inference: ImplicitInference) -> Expr<'a> {
        let Some(pi) = ty.as_pi().filter(|_| count > 0 && inference != ImplicitInference::None) else {
            return ty;
        };
        let body = self.infer_implicit(pi.body, count - 1, inference);
        let mut later = body.pi_binders().zip(0..);
        let is_inferable = later
            .any(|(later, index)| later.info.is_explicit() && later.domain.has_loose_var(index))
            || (inference == ImplicitInference::Relaxed
                && body.conclusion().has_loose_var(body.arity() as u32));
        let info = if is_inferable && pi.info != BinderInfo::StrictImplicit {
            BinderInfo::Implicit
        } else {
            pi.info
        };
        self.pi(Binder { body, info, ..pi })
    }
}

impl<'a> Family<'a, '_> {
    pub(crate) fn add_recursors(&self, env: &mut Extended<'_>) -> Result<'a, ()> {
        let premises = Premises::new(self, env.mode());
        let mut rules = Vec::new();
        for (owner, ty) in self.types.iter().enumerate() {
            let signature = premises.recursor_signature(owner);
            TypeChecker::new(self.arena, env).check_signature(&signature)?;
            let constructors = self.constructors.iter().zip(&premises.minors);
            let own_rules: Vec<RecursorRule> = constructors
                .filter(|(constructor, _)| constructor.result.owner == owner)
                .map(|(constructor, &minor)| premises.rule(constructor, minor))
                .collect();
            rules.extend(own_rules.iter().map(|rule| rule.rhs));
            let recursor = Recursor {
                inductive: ty.name,
                num_params: self.params.len(),
                num_motives: premises.motives.len(),
                num_minors: premises.minors.len(),
                num_indices: ty.indices.len(),
                major: premises.leading().len() + ty.indices.len(),
                is_dependent: premises.is_dependent,
                is_k_like: !premises.is_dependent
                    && matches!(own_rules[..], [RecursorRule { num_fields: 0, .. }]),
                is_builtin: false,
                num_leading: premises.leading().len(),
                rules: own_rules,
            };
            env.add(Constant::new(&signature, ConstantKind::Recursor(recursor)))?;
        }
        let mut checker = TypeChecker::new(self.arena, env);
        rules.into_iter().try_for_each(|rhs| checker.check_closed(rhs, &premises.level_params).map(drop))
    }

    /// What may be a proposition eliminates into all universes only if that cannot tell proofs apart.
    fn eliminates_into_all_universes(&self, mode: Mode) -> bool {
        mode == Mode::Hott
            || self.types[0].level.is_never_zero()
            || (self.types.len() == 1
                && self.constructors.len() <= 1
                && self.constructors.iter().all(|constructor| constructor.hides_nothing))
    }

    fn major_premise(&self, ty: &OpenType<'a>) -> Expr<'a> {
        self.arena.explicit_local(name!("n"), self.apply(ty.name, &ty.indices))
    }
}

/// What all the recursors of a family share.
struct Premises<'a, 'f> {
    family: &'f Family<'a, 'f>,
    /// The family's, after that of the motives if they have one.
    level_params: Vec<Name>,
    /// The motive of a proposition does not take the proof.
    is_dependent: bool,
    motives: Vec<Expr<'a>>,
    minors: Vec<Expr<'a>>,
}

impl<'a, 'f> Premises<'a, 'f> {
    fn new(family: &'f Family<'a, 'f>, mode: Mode) -> Self {
        let arena = family.arena;
        let mut level_params = family.declaration.level_params.clone();
        let mut motive_level = Level::ZERO;
        if family.eliminates_into_all_universes(mode) {
            let name = name!("l").first_unused(|name| level_params.contains(&name));
            level_params.insert(0, name);
            motive_level = arena.level_param(name);
        }
        let is_dependent = mode == Mode::Hott || !family.types[0].level.is_zero();
        let motives = family.types.iter().enumerate().map(|(position, ty)| {
            let mut binders = ty.indices.clone();
            binders.extend(is_dependent.then(|| family.major_premise(ty)));
            let name = if family.types.len() > 1 { name!("C").with_index(position + 1) } else { name!("C") };
            arena.explicit_local(name, arena.pi_over(&binders, arena.sort(motive_level)))
        });
        let mut premises =
            Premises { family, level_params, is_dependent, motives: motives.collect(), minors: Vec::new() };
        for (position, constructor) in family.constructors.iter().enumerate() {
            let ty = premises.minor_premise_type(constructor);
            premises.minors.push(arena.explicit_local(name!("e").with_index(position + 1), ty));
        }
        premises
    }

    fn leading(&self) -> Vec<Expr<'a>> {
        [&self.family.params[..], &self.motives, &self.minors].concat()
    }

    /// What the motive claims of `value`, whose type is `at`.
    fn claim(&self, at: &Occurrence<'a>, value: Expr<'a>) -> Expr<'a> {
        let claim = self.family.arena.apps(self.motives[at.owner], &at.indices);
        if self.is_dependent { self.family.arena.app(claim, value) } else { claim }
    }

    fn minor_premise_type(&self, constructor: &OpenConstructor<'a>) -> Expr<'a> {
        let arena = self.family.arena;
        let mut binders = constructor.fields.clone();
        for (position, recursive) in constructor.recursive_fields.iter().enumerate() {
            let claim = self.claim(&recursive.target, arena.apps(recursive.field, &recursive.arguments));
            let hypothesis = arena.pi_over(&recursive.arguments, claim);
            binders.push(arena.explicit_local(name!("v").with_index(position), hypothesis));
        }
        let built = self.family.apply(constructor.name, &constructor.fields);
        arena.pi_over(&binders, self.claim(&constructor.result, built))
    }

    fn recursor_signature(&self, owner: usize) -> Signature<'a> {
        let (arena, ty) = (self.family.arena, &self.family.types[owner]);
        let major = self.family.major_premise(ty);
        let binders = [&self.leading()[..], &ty.indices, &[major]].concat();
        let claim = self.claim(&Occurrence { owner, indices: ty.indices.clone() }, major);
        Signature {
            name: ty.name.child("rec"),
            level_params: self.level_params.clone(),
            ty: arena.infer_implicit(
                arena.pi_over(&binders, claim),
                binders.len(),
                ImplicitInference::Strict,
            ),
        }
    }

    /// The minor premise takes the fields, and then the result of recursing on each recursive one.
    fn rule(&self, constructor: &OpenConstructor<'a>, minor: Expr<'a>) -> RecursorRule {
        let arena = self.family.arena;
        let (leading, levels) = (self.leading(), arena.level_params(&self.level_params));
        let mut result = arena.apps(minor, &constructor.fields);
        for recursive in &constructor.recursive_fields {
            let recursor =
                arena.constant(self.family.types[recursive.target.owner].name.child("rec"), &levels);
            let major = arena.apps(recursive.field, &recursive.arguments);
            let call = arena.apps(recursor, &[&leading[..], &recursive.target.indices, &[major]].concat());
            result = arena.app(result, arena.lambda_over(&recursive.arguments, call));
        }
        RecursorRule {
            constructor: constructor.name,
            num_params: self.family.params.len(),
            num_fields: constructor.fields.len(),
            rhs: freeze(arena.lambda_over(&[&leading[..], &constructor.fields].concat(), result)),
        }
    }
}
