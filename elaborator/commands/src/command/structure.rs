//! The `structure` command.

use elab_core::payload::{self, MemberKind, Members};
use elab_core::{Attributes, Error, Pre, PreBinder, PreKind, PreLevel, Row, Slot, Table};
use elab_inductive::{PreParent, PreStructure, field_names};
use elab_kernel::{BinderInfo, Expr, ImplicitInference, Name, name};
use elab_syntax::{Parse, Parser};

use crate::command::inductive::{check_size, class_attribute, explicit_levels, implicit_inference};
use crate::job::request::Request;
use crate::session::Session;
use crate::session::jobs::{reserved_proof, reserved_slot};
use crate::session::survey::Survey;

impl Session<'_> {
    /// The keyword has been consumed.
    pub fn structure(&mut self) -> Parse<()> {
        let structure = self.parser.scoped(parse_structure)?;
        self.parser.expect_end_of_command()?;
        self.check_is_new(structure.name, structure.span)?;

        let variables = self.structure_variables(&structure);
        let (declarations, helpers) = (self.declarations.len(), self.helpers.len());
        self.declare_types(&variables, &structure, |around, structure| {
            Request::Structure(around, structure)
        })?;
        self.reserve_members(structure.name)?;
        let declared: Vec<Name> = self.declarations[declarations..].iter().map(|&(name, _)| name).collect();
        let helpers = self.helpers[helpers..].to_vec();
        let compositions = helpers.iter().flat_map(|(_, it)| it.slots()).map(|&(name, _)| name);
        let members = declared.into_iter().chain(compositions).filter(|name| name.prefix() == structure.name);
        self.publish_type(structure.name, members, &variables);
        Ok(())
    }

    /// Starts the jobs for all that the structure has announced.
    fn reserve_members(&mut self, structure: Name) -> Parse<()> {
        let span = self.command;
        let row = self.parser.env.rows(Table::Structure, structure).first().copied();
        let announced = row.and_then(Row::get::<payload::Structure>).map_or(&[][..], |it| &it.members);
        for (position, Members { names, kind }) in announced.iter().enumerate() {
            let needed = announced.iter().filter(|earlier| match kind {
                MemberKind::Projections | MemberKind::Eliminators => false,
                MemberKind::NoConfusion => matches!(earlier.kind, MemberKind::Eliminators),
                _ => matches!(earlier.kind, MemberKind::Projections),
            });
            let needs: Vec<Name> = needed.filter_map(|it| it.names.last().copied()).collect();
            let job = self.spawn_draft(span, &needs, move |snapshot| {
                snapshot.draft(span, &Request::Members(structure, position))
            });
            let are_theorems = matches!(kind, MemberKind::Eta | MemberKind::ProjectionEquations(_));
            let parent = if let MemberKind::Coercion(parent) = kind { Some(parent) } else { None };
            for &name in names {
                let slot = Slot {
                    proof: are_theorems.then(|| reserved_proof(name, &job)),
                    written_head: parent.and_then(|it| it.ty.head_name()),
                    ..reserved_slot(name, &job)
                };
                self.spawn_after(slot.declared.task(), &job);
                self.declare(name, slot);
            }
            if let (Some(attribute), &[name]) = (parent.and_then(|it| it.attribute.clone()), &names[..]) {
                self.apply_attributes(name, &Attributes { list: vec![attribute], priority: None })?;
            }
        }
        Ok(())
    }

    /// Those that only the fields need come before those that the parameters need, where scoping allows.
    fn structure_variables(&self, structure: &PreStructure) -> Vec<Expr<'static>> {
        let mut survey = Survey::of(structure.params.iter().map(|param| &param.ty));
        let for_params = self.used_variables(&survey);
        let others = structure.parents.iter().map(|parent| &parent.binder).chain(&structure.fields);
        others.for_each(|binder| survey.add(&binder.ty));
        let all = self.used_variables(&survey);
        let for_fields: Vec<_> =
            all.iter().copied().filter(|variable| !for_params.contains(variable)).collect();
        let must_lead = |&variable: &Expr<'static>| {
            self.is_parameter(variable) || for_fields.iter().any(|other| other.local().ty.contains(variable))
        };
        if for_params.iter().any(must_lead) { all } else { [for_fields, for_params].concat() }
    }
}

fn parse_structure(parser: &mut Parser<'_>) -> Parse<PreStructure> {
    let (id, span) = parser.expect_new_name()?;
    let name = parser.scope.namespace().join(id);
    let mut structure = PreStructure {
        name,
        level_params: explicit_levels(parser)?,
        is_class: class_attribute(parser),
        params: parser.optional_binders()?,
        parents: Vec::new(),
        universe: PreLevel::Hole,
        constructor: name.child("mk"),
        inference: ImplicitInference::Strict,
        inherited: Vec::new(),
        fields: Vec::new(),
        span,
    };
    let mut inherited = Vec::new();
    if parser.eat("extends") {
        structure.parents = parser.comma_separated(|parser| parse_parent(parser, &mut inherited))?;
    }
    check_size(parser, inherited.len(), "fields", span)?;
    if parser.eat(":") {
        let sort = parser.term()?;
        let PreKind::Sort(level) = sort.kind() else {
            return Err(Error::new("the type of a structure must be a universe").at(sort.span()));
        };
        structure.universe = level.clone();
    }
    if !parser.eat(":=") {
        return Ok(structure);
    }
    if !matches!(parser.token(), "(" | "{" | "[") {
        structure.constructor = name.join(parser.expect_atomic_identifier()?.0);
        structure.inference = implicit_inference(parser)?;
        if !parser.at_end_of_command() {
            parser.expect("::")?;
        }
    }
    for &field in &inherited {
        let binder = parser.new_binder(field, Pre::hole(span), BinderInfo::Explicit);
        parser.bind(&binder);
        structure.inherited.push((binder.id, field));
    }
    let named_parents = structure.parents.iter().filter(|parent| parent.binder.name != unnamed_parent());
    named_parents.for_each(|parent| parser.bind(&parent.binder));
    while !parser.at_end_of_command() {
        structure.fields.extend(parse_fields(parser, &inherited)?);
        check_size(parser, inherited.len() + structure.fields.len(), "fields", span)?;
    }
    Ok(structure)
}

fn unnamed_parent() -> Name {
    name!("_parent")
}

/// Reads `private name : parent renaming a → b`, and adds the names of its fields to `inherited`.
fn parse_parent(parser: &mut Parser<'_>, inherited: &mut Vec<Name>) -> Parse<PreParent> {
    let is_private = parser.eat("private");
    let (name, ty) = parser.named_term(":")?;
    let fields = parent_fields(parser, &ty)?;
    let mut renamings: Vec<(Name, Name)> = Vec::new();
    if parser.eat("renaming") {
        while let Some((old, span)) = parser.eat_identifier() {
            parser.expect("->")?;
            let (new, _) = parser.expect_identifier()?;
            let fault = match old {
                _ if !fields.contains(&old) => "is not a field of this parent",
                _ if renamings.iter().any(|&(other, _)| other == old) => "is renamed twice",
                _ if old == new => "is renamed to itself",
                _ => {
                    renamings.push((old, new));
                    continue;
                }
            };
            return Err(Error::new(format!("'{old}' {fault}")).at(span));
        }
    }
    for field in fields {
        let field = renamings.iter().find(|&&(old, _)| old == field).map_or(field, |&(_, new)| new);
        if !inherited.contains(&field) {
            inherited.push(field);
        }
    }
    let binder = parser.new_binder(name.unwrap_or_else(unnamed_parent), ty, BinderInfo::Explicit);
    Ok(PreParent { binder, is_private, renamings })
}

fn parent_fields(parser: &Parser<'_>, parent: &Pre) -> Parse<Vec<Name>> {
    let mut head = parent.head();
    while let PreKind::WithArgs(_, inner) = head.kind() {
        head = inner.head();
    }
    let not_a_structure =
        Error::new("a parent must be one structure, applied to its parameters").at(parent.span());
    let PreKind::Const(name, _) = head.kind() else { return Err(not_a_structure) };
    match parser.env.slot(*name).map(|slot| *slot.declared.get()) {
        Some(Ok(parent)) => {
            field_names(parent.constant, |name| parser.env.constant(name)).ok_or(not_a_structure)
        }
        Some(Err(absence)) => Err(absence.error()),
        None => Err(not_a_structure),
    }
}

/// Reads `(x y : A)`, with any kind of bracket or none, and leaves the fields in scope.
fn parse_fields(parser: &mut Parser<'_>, inherited: &[Name]) -> Parse<Vec<PreBinder>> {
    let bracket = parser.open_binder();
    let mut names = Vec::new();
    while names.is_empty() || parser.identifier().is_some() {
        let (name, span) = parser.expect_atomic_identifier()?;
        if inherited.contains(&name) {
            return Err(Error::new(format!("the field '{name}' is already inherited from a parent")).at(span));
        }
        names.push(name);
    }
    parser.expect(":")?;
    let ty = parser.term()?;
    parser.close_binder(bracket)?;
    Ok(names.into_iter().map(|name| parser.bound(name, ty.clone(), bracket.unwrap_or_default())).collect())
}
