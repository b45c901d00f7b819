//! Inductive families: the checks on their types and constructors.
//!
//! The rules are those of Dybjer's "Inductive Families", with universe levels and `Prop` added.

use crate::error::Result;
use crate::receipt::witnessed;
use crate::{
    Arena, Claim, Constant, ConstantKind, Constructor, Environment, Expr, Inductive, KernelError, Level,
    Mode, Name, Proof, Receipt, Signature, TypeChecker,
};

/// Types that are declared together. Each type and each constructor starts with the parameters.
#[derive(Clone, Debug)]
pub struct InductiveFamily<'a> {
    pub level_params: Vec<Name>,
    pub num_params: usize,
    pub types: Vec<InductiveType<'a>>,
}

#[derive(Clone, Debug)]
pub struct InductiveType<'a> {
    pub name: Name,
    pub ty: Expr<'a>,
    pub constructors: Vec<(Name, Expr<'a>)>,
}

/// Checks a family, and gives its types, then its constructors, then one recursor for each type.
pub fn check_inductive<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    declaration: &InductiveFamily<'a>,
) -> Result<'a, (Vec<&'static Constant>, Receipt)> {
    witnessed(arena, env, |env| {
        let members = check_family(arena, env, declaration)?;
        let claim = Claim::Family(members.iter().map(|member| member.identity()).collect());
        Ok((members, claim))
    })
}

fn check_family<'a>(
    arena: &'a Arena<'a>,
    env: &dyn Environment,
    declaration: &InductiveFamily<'a>,
) -> Result<'a, Vec<&'static Constant>> {
    let mut family = Family::with_types(&mut TypeChecker::new(arena, env), declaration)?;

    let mut assumed = Extended { outer: env, added: Vec::new() };
    for ty in &declaration.types {
        assumed.add(Constant::new(&family.signature(ty.name, ty.ty), ConstantKind::Axiom))?;
    }
    let mut checker = TypeChecker::new(arena, &assumed);
    for (owner, ty) in declaration.types.iter().enumerate() {
        for &(name, constructor_type) in &ty.constructors {
            let constructor = family.check_constructor(&mut checker, owner, name, constructor_type)?;
            family.constructors.push(constructor);
        }
    }

    let mut extended = Extended { outer: env, added: Vec::new() };
    family.types_and_constructors().try_for_each(|constant| extended.add(constant))?;
    family.add_recursors(&mut extended)?;
    Ok(extended.added)
}

/// A family with its binders opened, so that all its parts share one set of parameters.
pub(crate) struct Family<'a, 'd> {
    pub(crate) arena: &'a Arena<'a>,
    pub(crate) declaration: &'d InductiveFamily<'a>,
    pub(crate) levels: Vec<Level<'a>>,
    pub(crate) params: Vec<Expr<'a>>,
    pub(crate) types: Vec<OpenType<'a>>,
    pub(crate) constructors: Vec<OpenConstructor<'a>>,
}

pub(crate) struct OpenType<'a> {
    pub(crate) name: Name,
    pub(crate) indices: Vec<Expr<'a>>,
    /// In normal form.
    pub(crate) level: Level<'a>,
}

pub(crate) struct OpenConstructor<'a> {
    pub(crate) name: Name,
    ty: Expr<'a>,
    pub(crate) fields: Vec<Expr<'a>>,
    pub(crate) recursive_fields: Vec<RecursiveField<'a>>,
    pub(crate) result: Occurrence<'a>,
    /// Whether each field is a proof or one of the result's indices, so that matching reveals nothing.
    pub(crate) hides_nothing: bool,
}

/// A field of type `Π arguments, target`.
pub(crate) struct RecursiveField<'a> {
    pub(crate) field: Expr<'a>,
    pub(crate) arguments: Vec<Expr<'a>>,
    pub(crate) target: Occurrence<'a>,
}

/// The family's type number `owner`, applied to the parameters and to `indices`.
pub(crate) struct Occurrence<'a> {
    pub(crate) owner: usize,
    pub(crate) indices: Vec<Expr<'a>>,
}

/// An environment with the constants of a declaration that is still being checked.
pub(crate) struct Extended<'env> {
    outer: &'env dyn Environment,
    added: Vec<&'static Constant>,
}

pub(crate) fn ill_formed<'a, T>(name: Name, reason: impl Into<String>) -> Result<'a, T> {
    Err(KernelError::IllFormed { name, reason: reason.into() }.into())
}

impl<'a, 'd> Family<'a, 'd> {
    fn with_types(
        checker: &mut TypeChecker<'a, '_>,
        declaration: &'d InductiveFamily<'a>,
    ) -> Result<'a, Self> {
        let arena = checker.arena;
        let Some(first) = declaration.types.first() else {
            return ill_formed(Name::ANONYMOUS, "a family needs at least one type");
        };
        let levels = arena.level_params(&declaration.level_params);
        let mut family = Family {
            arena,
            declaration,
            levels,
            params: Vec::new(),
            types: Vec::new(),
            constructors: Vec::new(),
        };
        for ty in &declaration.types {
            checker.check_signature(&family.signature(ty.name, ty.ty))?;
        }
        family.params = arena.open_all(first.ty, Expr::as_pi).0;
        if family.params.len() < declaration.num_params {
            return ill_formed(first.name, "its type has fewer binders than the family has parameters");
        }
        family.params.truncate(declaration.num_params);
        for &InductiveType { name, ty, .. } in &declaration.types {
            let (indices, sort) = arena.open_all(family.after_params(checker, name, ty)?, Expr::as_pi);
            let Some(level) = checker.whnf(sort)?.as_sort() else {
                return ill_formed(name, "its type does not end in a universe");
            };
            family.types.push(OpenType { name, indices, level: arena.normalize_level(level) });
        }
        let kind = |ty: &OpenType<'a>| (ty.level.is_zero(), ty.level.is_never_zero());
        if checker.mode == Mode::Standard
            && let Some(odd) = family.types.iter().find(|ty| kind(ty) != kind(&family.types[0]))
        {
            return ill_formed(odd.name, "a family cannot mix propositions with other types");
        }
        Ok(family)
    }

    fn signature(&self, name: Name, ty: Expr<'a>) -> Signature<'a> {
        Signature { name, level_params: self.declaration.level_params.clone(), ty }
    }

    /// One of the family's constants, applied to the parameters and then to `arguments`.
    pub(crate) fn apply(&self, name: Name, arguments: &[Expr<'a>]) -> Expr<'a> {
        self.arena.apps(self.arena.apps(self.arena.constant(name, &self.levels), &self.params), arguments)
    }

    /// What remains of `ty` once its leading binders have been matched with the parameters.
    fn after_params(
        &self,
        checker: &mut TypeChecker<'a, '_>,
        name: Name,
        mut ty: Expr<'a>,
    ) -> Result<'a, Expr<'a>> {
        for (position, param) in self.params.iter().enumerate() {
            let Some(pi) = ty.as_pi() else {
                return ill_formed(name, "it lacks some of the family's parameters");
            };
            let domain = self.arena.instantiate(pi.domain, &self.params[..position]);
            if !checker.is_def_eq(domain, param.local().ty)? {
                return ill_formed(name, format!("its parameter {} differs from the family's", position + 1));
            }
            ty = pi.body;
        }
        Ok(self.arena.instantiate(ty, &self.params))
    }

    fn check_constructor(
        &self,
        checker: &mut TypeChecker<'a, '_>,
        owner: usize,
        name: Name,
        ty: Expr<'a>,
    ) -> Result<'a, OpenConstructor<'a>> {
        checker.check_signature(&self.signature(name, ty))?;
        let (fields, result_type) = self.arena.open_all(self.after_params(checker, name, ty)?, Expr::as_pi);
        let Some(result) = self.as_occurrence(result_type).filter(|result| result.owner == owner) else {
            let expected = self.types[owner].name;
            return ill_formed(
                name,
                format!(
                    "it must build '{expected}' at the family's parameters, with indices that do not mention the family"
                ),
            );
        };
        let level = self.types[owner].level;
        let is_impredicative = checker.mode == Mode::Standard && level.is_zero();
        let (mut recursive_fields, mut hides_nothing) = (Vec::new(), true);
        for (position, &field) in fields.iter().enumerate() {
            let reject = |fault: &str| ill_formed(name, format!("its field {} {fault}", position + 1));
            let field_level = self.arena.normalize_level(checker.sort_of(field.local().ty)?);
            if !is_impredicative && !self.arena.level_at_least(level, field_level) {
                return reject("lives in a larger universe than the type");
            }
            hides_nothing &= field_level.is_zero() || result.indices.contains(&field);
            match self.classify(checker, field)? {
                FieldKind::Plain if recursive_fields.is_empty() => {}
                FieldKind::Plain => return reject("is not recursive, but follows a recursive one"),
                FieldKind::Negative => return reject("has the family to the left of an arrow"),
                FieldKind::Irregular => {
                    return reject("mentions the family inside another type, or at other parameters");
                }
                FieldKind::Recursive(recursive) => {
                    let mut later =
                        fields[position + 1..].iter().map(|later| later.local().ty).chain([result_type]);
                    if later.any(|ty| ty.contains(field)) {
                        return reject("is recursive, so nothing after it may depend on it");
                    }
                    recursive_fields.push(recursive);
                }
            }
        }
        Ok(OpenConstructor { name, ty, fields, recursive_fields, result, hides_nothing })
    }

    /// The strict positivity check. It reduces the field's type, so definitions hide nothing from it.
    fn classify(&self, checker: &mut TypeChecker<'a, '_>, field: Expr<'a>) -> Result<'a, FieldKind<'a>> {
        let (mut ty, mut arguments) = (field.local().ty, Vec::new());
        // Earlier definitions cannot mention the family, so there is no need to look into them.
        while self.occurs_in(ty) {
            ty = checker.whnf(ty)?;
            if let Some(target) = self.as_occurrence(ty) {
                return Ok(FieldKind::Recursive(RecursiveField { field, arguments, target }));
            }
            match ty.as_pi() {
                Some(pi) if self.occurs_in(pi.domain) => return Ok(FieldKind::Negative),
                Some(pi) => {
                    let (argument, body) = self.arena.open(pi);
                    arguments.push(argument);
                    ty = body;
                }
                None if self.occurs_in(ty) => return Ok(FieldKind::Irregular),
                None => {}
            }
        }
        Ok(FieldKind::Plain)
    }

    fn occurs_in(&self, e: Expr<'a>) -> bool {
        self.types.iter().any(|ty| e.mentions_constant(ty.name))
    }

    fn as_occurrence(&self, e: Expr<'a>) -> Option<Occurrence<'a>> {
        let (head, args) = e.spine();
        let (name, levels) = head.as_const()?;
        let owner = self.types.iter().position(|ty| ty.name == name)?;
        let (params, indices) = args.split_at_checked(self.params.len())?;
        let is_regular = levels.len() == self.levels.len()
            && levels.iter().zip(&self.levels).all(|(&u, &v)| self.arena.levels_equivalent(u, v))
            && params == self.params
            && indices.len() == self.types[owner].indices.len()
            && !indices.iter().any(|&index| self.occurs_in(index));
        is_regular.then(|| Occurrence { owner, indices: indices.to_vec() })
    }

    fn types_and_constructors(&self) -> impl Iterator<Item = &'static Constant> {
        let num_params = self.params.len();
        let types = self.declaration.types.iter().zip(&self.types).map(move |(ty, open)| {
            let inductive = Inductive {
                num_params,
                num_indices: open.indices.len(),
                constructors: ty.constructors.iter().map(|&(name, _)| name).collect(),
                family: self.types.iter().map(|member| member.name).collect(),
                is_recursive: self.constructors.iter().any(|c| !c.recursive_fields.is_empty()),
            };
            Constant::new(&self.signature(ty.name, ty.ty), ConstantKind::Inductive(inductive))
        });
        types.chain(self.constructors.iter().map(move |open| {
            let inductive = self.types[open.result.owner].name;
            let constructor = Constructor { inductive, num_params, num_fields: open.fields.len() };
            Constant::new(&self.signature(open.name, open.ty), ConstantKind::Constructor(constructor))
        }))
    }
}

enum FieldKind<'a> {
    Plain,
    Recursive(RecursiveField<'a>),
    Negative,
    Irregular,
}

impl Extended<'_> {
    pub(crate) fn add<'a>(&mut self, constant: &'static Constant) -> Result<'a, ()> {
        if self.find(constant.name()).is_some() {
            return Err(KernelError::AlreadyDeclared(constant.name()).into());
        }
        self.added.push(constant);
        Ok(())
    }
}

impl Environment for Extended<'_> {
    fn mode(&self) -> Mode {
        self.outer.mode()
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.added.iter().copied().find(|constant| constant.name() == name).or_else(|| self.outer.find(name))
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.outer.proof(name)
    }

    fn has_universe(&self, name: Name) -> bool {
        self.outer.has_universe(name)
    }
}
