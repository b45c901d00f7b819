//! Elaborates `inductive` declarations.
//!
//! The whole family is one problem, `Π parameters types constructors, Type`, in which each type is
//! a variable that has already taken the parameters.

use elab_core::{
    Error, LocalId, Pre, PreBinder, PreKind, PreLevel, Result, Span, Table, known, option, pi_over,
};
use elab_kernel::{
    BinderInfo, Expr, ImplicitInference, InductiveFamily, InductiveType, Level, LevelKind, Mode, Name, name,
};
use elab_solver::{Cx, TopLevel};
use serde::Serialize;

use crate::Surroundings;
use crate::below::Motives;
use crate::generator::{Generator, add_family};
use crate::universe::{level_params, map_level_atoms, resulting_level};

/// Mutually inductive types as they are written.
#[derive(Serialize)]
pub struct PreFamily {
    /// As written after the first name, if they were.
    pub level_params: Option<Vec<Name>>,
    pub params: Vec<PreBinder>,
    pub types: Vec<PreType>,
}

#[derive(Serialize)]
pub struct PreType {
    /// The full name, and the type that follows the parameters.
    pub binder: PreBinder,
    pub is_class: bool,
    pub constructors: Vec<PreConstructor>,
    #[serde(skip)]
    pub span: Span,
}

#[derive(Serialize)]
pub struct PreConstructor {
    /// The full name, and the type that follows the parameters. There the family's types are constants
    /// that take the explicit parameters.
    pub binder: PreBinder,
    pub inference: ImplicitInference,
}

/// Adds the family, with all that is derived from it.
pub fn declare_family<'a>(cx: &Cx<'a>, around: Surroundings<'_, 'a>, family: &PreFamily) -> Result<'a, ()> {
    let Some(first) = family.types.first() else { return Ok(()) };
    let declare = || -> Result<'a, ()> {
        add_family(cx, &elaborate(cx, around, family)?)?;
        let generator = |ty: &PreType| Generator { cx, inductive: ty.binder.name };
        add_derived_definitions(&family.types.iter().map(generator).collect::<Vec<_>>())?;
        let classes = family.types.iter().filter(|ty| ty.is_class);
        classes.for_each(|ty| generator(ty).flag(ty.binder.name, &[Table::Class]));
        Ok(())
    };
    declare().map_err(|error| error.at(first.span))
}

/// Stands for the resulting universe until the constructors have been seen.
fn unknown_universe() -> Name {
    name!("_resulting_universe")
}

fn elaborate<'a>(
    cx: &Cx<'a>,
    around: Surroundings<'_, 'a>,
    family: &PreFamily,
) -> Result<'a, InductiveFamily<'a>> {
    let written_levels = family.level_params.as_deref().unwrap_or_default();
    let taken_level_names = &[around.levels, written_levels].concat();
    let request = TopLevel { context: around.variables, taken_level_names, ..TopLevel::default() };
    let elaborated = cx.elaborate_type(request, &family.as_one_type()?)?;

    let (binders, _) = cx.open_all(elaborated.term, Expr::as_pi);
    let (own_params, rest) = binders.split_at(family.params.len());
    let (types, constructors) = rest.split_at(family.types.len());
    let params = [around.variables, own_params].concat();
    let own_levels = [written_levels, &elaborated.new_level_params].concat();
    let level_params =
        level_params(around.levels, &own_levels, around.variables.iter().copied().chain([elaborated.term]));

    let unknown = cx.level(LevelKind::Global(unknown_universe()));
    let is_inferred = types.iter().any(|ty| ty.local().ty.conclusion().as_sort() == Some(unknown));
    let inferred = if is_inferred { Some(infer_universe(cx, unknown, constructors)?) } else { None };
    let levels = cx.level_params(&level_params);
    let applied: Vec<_> =
        types.iter().map(|ty| cx.apps(cx.constant(ty.local().name, &levels), &params)).collect();
    let close = |ty| {
        let closed = cx.pi_over(&params, cx.replace_locals(ty, types, &applied));
        inferred.map_or(closed, |level| {
            map_level_atoms(cx, closed, |atom| if atom == unknown { level } else { atom })
        })
    };

    let mut remaining = constructors.iter();
    let mut finished = Vec::new();
    for (written, ty) in family.types.iter().zip(types) {
        let (indices, sort) = cx.open_all(ty.local().ty, Expr::as_pi);
        check_stated_universe(cx, sort, unknown, types.len(), constructors)
            .map_err(|error| error.at(written.span))?;
        let constructors =
            written.constructors.iter().zip(remaining.by_ref()).map(|(written, constructor)| {
                (
                    written.binder.name,
                    cx.infer_implicit(close(constructor.local().ty), params.len(), written.inference),
                )
            });
        finished.push(InductiveType {
            name: written.binder.name,
            ty: close(cx.pi_over(&indices, inferred.map_or(sort, |level| cx.sort(level)))),
            constructors: constructors.collect(),
        });
    }
    Ok(InductiveFamily { level_params, num_params: params.len(), types: finished })
}

/// A type that is a proposition at some levels only would lose its general recursor, unless it is trivial.
fn check_stated_universe<'a>(
    cx: &Cx<'a>,
    sort: Expr<'a>,
    unknown: Level<'a>,
    num_types: usize,
    constructors: &[Expr<'a>],
) -> Result<'a, ()> {
    let Some(level) = cx.whnf(sort).as_sort() else {
        return Err(Error::new("an inductive type must end in a universe, but this one ends in ").quote(sort));
    };
    let is_trivial = num_types == 1
        && constructors.len() <= 1
        && constructors.iter().all(|it| it.local().ty.as_pi().is_none());
    if cx.mode() == Mode::Hott || level == unknown || level.is_zero() || level.is_never_zero() || is_trivial {
        return Ok(());
    }
    Err(Error::new(
        "this type would be a proposition at some universe levels only; use a level such as 'max 1 l'",
    ))
}

fn infer_universe<'a>(cx: &Cx<'a>, unknown: Level<'a>, constructors: &[Expr<'a>]) -> Result<'a, Level<'a>> {
    let mut levels = Vec::new();
    for constructor in constructors {
        for field in cx.open_all(constructor.local().ty, Expr::as_pi).0 {
            // A recursive field that is a function lives in `imax domain unknown`.
            let mut level = cx.sort_of(field.local().ty)?;
            while let LevelKind::IMax(domain, range) = level.kind() {
                levels.push(domain);
                level = range;
            }
            levels.extend((level != unknown).then_some(level));
        }
    }
    if levels.iter().any(|level| level.contains_atom(unknown)) {
        return Err(Error::new("the universe of this inductive type cannot be inferred; state its levels"));
    }
    Ok(resulting_level(cx, &levels))
}

fn add_derived_definitions<'a>(family: &[Generator<'_, 'a>]) -> Result<'a, ()> {
    let any = family[0];
    let is_wanted = |option| any.cx.options().flag(option);
    let has_unit = any.has_constructor(*known::POLY_UNIT_STAR, 0);
    let tables: &[Motives] =
        match is_wanted(option::INDUCTIVE_BREC_ON) && has_unit && any.has_constructor(*known::PROD_MK, 4) {
            true if any.is_standard() => &[Motives::Types, Motives::Propositions],
            true => &[Motives::Types],
            false => &[],
        };
    for generator in family {
        if is_wanted(option::INDUCTIVE_REC_ON) {
            let rec = generator.open_recursor(None)?;
            generator.announce_rec_on(&rec);
            generator.define_rec_on(&rec)?;
        }
        if has_unit && is_wanted(option::INDUCTIVE_CASES_ON) {
            generator.add_cases_on()?;
            if is_wanted(option::INDUCTIVE_NO_CONFUSION) && generator.announce_no_confusion()?.is_some() {
                generator.define_confusions()?;
            }
        }
        tables.iter().try_for_each(|&motives| generator.add_below(motives))?;
    }
    family
        .iter()
        .try_for_each(|generator| tables.iter().try_for_each(|&motives| generator.add_brec_on(motives)))
}

impl PreFamily {
    fn as_one_type<'a>(&self) -> Result<'a, Pre> {
        let mut binders = self.params.clone();
        for PreType { binder, span, .. } in &self.types {
            let ty = self.with_unknown_universe(&binder.ty).map_err(|error| error.at(*span))?;
            binders.push(PreBinder { ty, ..binder.clone() });
        }
        for PreConstructor { binder, .. } in self.types.iter().flat_map(|ty| &ty.constructors) {
            binders.push(PreBinder { ty: self.with_types_as_variables(&binder.ty)?, ..binder.clone() });
        }
        Ok(pi_over(&binders, Pre::new(PreKind::Sort(PreLevel::Numeral(1)), self.types[0].span)))
    }

    fn with_unknown_universe<'a>(&self, ty: &Pre) -> Result<'a, Pre> {
        let kind = match ty.kind() {
            PreKind::Pi(binder, body) => PreKind::Pi(binder.clone(), self.with_unknown_universe(body)?),
            PreKind::Sort(PreLevel::Hole) if self.level_params.is_some() => {
                return Err(Error::new(
                    "a type with explicit universe parameters must state its own universe",
                ));
            }
            PreKind::Sort(PreLevel::Hole) => PreKind::Sort(PreLevel::Global(unknown_universe())),
            _ => return Ok(ty.clone()),
        };
        Ok(Pre::new(kind, ty.span()))
    }

    /// Replaces each of the family's types, with its explicit parameters, by its variable.
    fn with_types_as_variables<'a>(&self, pre: &Pre) -> Result<'a, Pre> {
        let (head, arguments) = pre.spine();
        let is_head =
            |ty: &&PreType| matches!(head.kind(), PreKind::Const(name, _) if *name == ty.binder.name);
        let Some(PreType { binder, .. }) = self.types.iter().find(is_head) else {
            let mut failure = None;
            let kind = pre.map_children(|child| {
                self.with_types_as_variables(child).unwrap_or_else(|error| {
                    failure.get_or_insert(error);
                    child.clone()
                })
            });
            return failure.map_or_else(|| Ok(Pre::new(kind, pre.span())), Err);
        };
        let mut arguments = arguments.into_iter();
        for param in self.params.iter().filter(|param| param.info == BinderInfo::Explicit) {
            if arguments.next().and_then(variable_of) != Some(param.id) {
                let message = format!(
                    "within its own declaration, '{}' must be applied to its parameter '{}'",
                    binder.name, param.name
                );
                return Err(Error::new(message).at(pre.span()));
            }
        }
        let variable = Pre::new(PreKind::Local(binder.id, binder.name), head.span());
        arguments.try_fold(variable, |function, argument| {
            Ok(function.app(self.with_types_as_variables(argument)?))
        })
    }
}

fn variable_of(pre: &Pre) -> Option<LocalId> {
    if let PreKind::Local(id, _) = pre.kind() { Some(*id) } else { None }
}
