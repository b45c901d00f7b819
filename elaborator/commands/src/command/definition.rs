//! `definition`, `abbreviation`, `theorem` and `example`: parsing them, and reserving their names.

use std::sync::Arc;

use elab_core::{
    Absence, Attribute, Attributes, Error, ErrorKind, Fact, Helpers, Output, Pre, PreBinder, PreKind,
    Reported, Slot, Span, Table, lambda_over, payload, pi_over,
};
use elab_kernel::{BinderInfo, Mode, Name, name};
use elab_syntax::{Parse, Parser, Reach};

use crate::job::elaborate::{Body, Computability, Declaration, StatementKind};
use crate::job::request::Request;
use crate::module::exports::Effect;
use crate::session::Session;
use crate::session::jobs::{reserved_proof, reserved_slot};
use crate::session::survey::{Abstracts, Survey};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DefinitionKind {
    Definition,
    Abbreviation(Reach),
    Theorem,
    Example,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Modifiers {
    pub visibility: Visibility,
    pub is_noncomputable: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Visibility {
    #[default]
    Public,
    Protected,
    Private,
}

/// What follows the name.
struct Parsed {
    explicit_levels: Vec<Name>,
    attributes: Attributes,
    ty: Pre,
    /// With the names of any mutual functions. If it cannot be parsed, the type is still declared.
    value: Parse<(Pre, Vec<Name>)>,
    lacks_value: bool,
}

impl DefinitionKind {
    fn is_proof(self) -> bool {
        matches!(self, DefinitionKind::Theorem | DefinitionKind::Example)
    }
}

impl Session<'_> {
    pub fn definition(&mut self, kind: DefinitionKind, modifiers: Modifiers) -> Parse<()> {
        if modifiers.is_noncomputable
            && (kind != DefinitionKind::Definition || self.parser.env.mode() == Mode::Hott)
        {
            return Err(Error::new("only a definition in a .lean file can be 'noncomputable'"));
        }
        let is_example = kind == DefinitionKind::Example;
        let (id, span) =
            if is_example { (name!("example"), self.command) } else { self.parser.expect_new_name()? };
        let own_name = if is_example { name!("this") } else { id };
        let Parsed { explicit_levels, attributes, ty, value, lacks_value } =
            self.parser.scoped(|parser| parse_definition(parser, kind, own_name, span))?;
        let name = if is_example { id } else { self.full_name(id, span, modifiers.visibility)? };

        let mut survey = Survey::of([&ty]);
        let num_stated = survey.constants.len();
        value.iter().for_each(|(value, _)| survey.add(value));
        let context = self.used_variables(&survey);
        let level_params = [&explicit_levels[..], &self.used_levels(&survey, &context)].concat();
        let taken_levels = [&self.parser.levels[..], &explicit_levels].concat();
        if !is_example {
            self.add_reference(id, name, &level_params, &context);
        }
        let declaration =
            Arc::new(Declaration { name, id, span, context, level_params, taken_levels, ty, lacks_value });
        let (value, mutual_ids) = match value {
            Ok(value) => value,
            Err(error) if is_example => return Err(error),
            Err(error) => {
                let reported = self.report(&error);
                self.assume_type(declaration, reported);
                self.publish(id, name, modifiers.visibility);
                // Without these, later errors would say that an instance or a coercion is missing.
                let is_needed = |it: &Attribute| {
                    matches!(
                        it,
                        Attribute::Instance
                            | Attribute::TransInstance
                            | Attribute::Coercion
                            | Attribute::Class
                    )
                };
                let list = attributes.list.iter().filter(|it| is_needed(it)).cloned().collect();
                self.apply_attributes(name, &Attributes { list, ..attributes })?;
                return Err(error.of_kind(ErrorKind::Consequence(reported)));
            }
        };

        let mutual = mutual_ids.iter().map(|&id| self.full_name(id, span, modifiers.visibility));
        let mutual: Vec<Name> = mutual.collect::<Parse<_>>()?;
        let computability = match modifiers.is_noncomputable {
            _ if self.progress.ignores_computability || is_example => Computability::Unchecked,
            true => Computability::Noncomputable,
            false => Computability::Computable,
        };
        let abstracts_into =
            (!kind.is_proof() && survey.abstracts != Abstracts::None).then(|| self.namespace());
        let body = Body { value, mutual: mutual.clone(), computability, abstracts_into };
        match kind {
            DefinitionKind::Example => {
                self.check_example(declaration, body, &survey);
                return Ok(());
            }
            DefinitionKind::Theorem if mutual.is_empty() => {
                self.reserve_theorem(declaration, body, survey.constants.split_at(num_stated))
            }
            _ => self.reserve_definitions(declaration, body, &survey, kind.is_proof()),
        }
        for (id, name) in [(id, name)].into_iter().chain(mutual_ids.into_iter().zip(mutual)) {
            self.publish(id, name, modifiers.visibility);
            if let DefinitionKind::Abbreviation(reach) = kind {
                let is_parsing_only = attributes.list.contains(&Attribute::ParsingOnly);
                let fact = Fact::about(Table::Abbreviation, name, payload::Abbreviation { is_parsing_only });
                let facts = [name, Name::ANONYMOUS].map(|key| Effect::from(Fact { key, ..fact }));
                self.add_effects(facts, self.namespace(), reach);
            }
            let attributes = match kind {
                DefinitionKind::Theorem => self.admit_unfolding_hints(name, &attributes, span)?,
                _ => attributes.clone(),
            };
            self.apply_attributes(name, &attributes)?;
        }
        Ok(())
    }

    /// Makes a declaration that was written as `id` reachable as its visibility demands.
    pub fn publish(&mut self, id: Name, name: Name, visibility: Visibility) {
        if visibility == Visibility::Private {
            return self.add_alias(id, name);
        }
        self.add_namespace(name.prefix());
        if visibility == Visibility::Protected {
            self.protect(name);
            if id != name {
                self.add_alias(name.strip_prefix(name.prefix().prefix()).unwrap_or(name), name);
            }
        }
    }

    fn full_name(&mut self, id: Name, span: Span, visibility: Visibility) -> Parse<Name> {
        let name =
            if visibility == Visibility::Private { self.private_name(id) } else { self.namespace().join(id) };
        self.check_is_new(name, span).map(|()| name)
    }

    /// Declares only the type, so that what follows a syntax error can still be checked.
    fn assume_type(&mut self, declaration: Arc<Declaration>, failure: Reported) {
        let (name, snapshot) = (declaration.name, self.snapshot());
        let job = self.defer(declaration.span, move || {
            let mut output = Output::failed(Absence::Failed(failure));
            declaration.assume(&snapshot, &mut output, failure);
            output
        });
        self.declare(name, reserved_slot(name, &job));
    }

    fn check_example(&mut self, declaration: Arc<Declaration>, body: Body, survey: &Survey) {
        let (name, span, snapshot) = (declaration.name, declaration.span, self.snapshot());
        let job = self.defer(span, move || snapshot.request(span, &Request::Example(&declaration, &body)));
        self.examples.push(Slot { proof: Some(reserved_proof(name, &job)), ..reserved_slot(name, &job) });
        self.counted.push(vec![job.clone()]);
        self.spawn(job.task(), &survey.constants);
    }

    /// The statement and the proof are two jobs, and neither sees the theorem itself. `needs` are the constants in the
    /// statement, and the further ones in the proof.
    fn reserve_theorem(&mut self, declaration: Arc<Declaration>, body: Body, needs: (&[Name], &[Name])) {
        let (name, span, snapshot) = (declaration.name, declaration.span, Arc::new(self.snapshot()));
        let written_head = written_head(&declaration.ty);
        let statement = self.defer(span, {
            let (declaration, snapshot) = (declaration.clone(), snapshot.clone());
            move || snapshot.request(span, &Request::Statement(&declaration, StatementKind::Theorem))
        });
        let proof = statement.then(move |stated| match stated.declared(name) {
            Ok(theorem) => snapshot.request(span, &Request::Proof(&declaration, theorem, &body)),
            Err(absence) => Output::failed(absence),
        });
        let (slot, proof) = (reserved_slot(name, &statement), self.enlist(span, proof));
        self.spawn(slot.declared.task(), needs.0);
        self.declare(
            name,
            Slot { proof: Some(reserved_proof(name, &proof)), is_revealed: false, written_head, ..slot },
        );
        self.spawn(proof.task(), &[needs.1, &[name]].concat());
        self.counted.push(vec![statement, proof]);
    }

    fn reserve_definitions(
        &mut self,
        declaration: Arc<Declaration>,
        body: Body,
        survey: &Survey,
        are_theorems: bool,
    ) {
        let names: Vec<Name> = [declaration.name].into_iter().chain(body.mutual.iter().copied()).collect();
        let (snapshot, mut written_head) = (self.snapshot(), written_head(&declaration.ty));
        let helpers_base = body.abstracts_into.map(|namespace| namespace.join(declaration.id));
        let [job, check] = self.defer_with_check(declaration.span, move || {
            let request = Request::Definition { declaration: &declaration, body: &body, are_theorems };
            let (mut output, check) = snapshot.draft(declaration.span, &request).reported(declaration.span);
            if let Err(Absence::Failed(failure)) = output.declared(declaration.name) {
                declaration.assume(&snapshot, &mut output, failure);
            }
            (output, check)
        });
        self.counted.push(vec![job.clone()]);
        match (helpers_base, survey.abstracts, &names[..]) {
            (None, ..) => {}
            (Some(base), Abstracts::Plain, &[name]) => {
                self.declare_helpers(Helpers::new(&job, name, vec![base]))
            }
            // Only elaboration tells which names and facts there are, and what follows must see them.
            _ => self.adopt(job.get(), self.namespace(), Reach::Exported),
        }
        for &name in &names {
            if !self.parser.env.contains(name) {
                let slot = Slot {
                    proof: are_theorems.then(|| reserved_proof(name, &job)),
                    written_head: written_head.take(),
                    ..reserved_slot(name, &job)
                };
                self.spawn(slot.declared.task(), &survey.constants);
                self.declare(name, slot);
            }
        }
        self.spawn(check.task(), &names);
    }
}

fn parse_definition(parser: &mut Parser<'_>, kind: DefinitionKind, id: Name, span: Span) -> Parse<Parsed> {
    let explicit_levels = parser.level_params()?;
    let is_abbreviation = matches!(kind, DefinitionKind::Abbreviation(_));
    let attributes = if is_abbreviation { parser.abbreviation_attributes()? } else { parser.attributes()? };
    let binders = parser.parameters()?;
    let stated = if parser.eat(":") { Some(parser.term()?) } else { None };
    let result = stated.clone().unwrap_or_else(|| Pre::hole(span));
    parser.allows_abstract = !kind.is_proof();
    let lacks_value = stated.is_some() && kind.is_proof() && parser.at_end_of_command();
    let value = match stated {
        Some(ty) if parser.at_equations() => parser.definition_equations(id, ty),
        _ if lacks_value => Ok((Pre::hole(span), Vec::new())),
        _ => parser.expect(":=").and_then(|_| Ok((parser.term()?, Vec::new()))),
    };
    let value = value.and_then(|(value, mutual)| {
        parser.expect_end_of_command()?;
        let explicit = |binder: &PreBinder| PreBinder { info: BinderInfo::Explicit, ..binder.clone() };
        Ok((lambda_over(&binders.iter().map(explicit).collect::<Vec<_>>(), value), mutual))
    });
    Ok(Parsed { explicit_levels, attributes, ty: pi_over(&binders, result), value, lacks_value })
}

fn written_head(mut ty: &Pre) -> Option<Name> {
    while let PreKind::Pi(_, inner) | PreKind::App(inner, _) | PreKind::WithArgs(_, inner) = ty.kind() {
        ty = inner;
    }
    if let PreKind::Const(name, _) = *ty.kind() { Some(name) } else { None }
}
