//! Assumptions: `universe`, `variable`, `parameter`, `constant` and `axiom`, with `include` and `omit`.

use elab_core::{Change, Error, Fact, LocalId, Pre, PreKind, Span, Table, limits, pi_over};
use elab_kernel::{Arena, BinderInfo, Local, Name, TermBounds, freeze};
use elab_syntax::{Binding, Meaning, Parse, Reach};

use crate::command::definition::Visibility;
use crate::command::keyword::Keyword;
use crate::job::elaborate::{Declaration, StatementKind};
use crate::job::level_order::sort_as_set;
use crate::job::request::Request;
use crate::session::Session;
use crate::session::jobs::reserved_slot;
use crate::session::section::{Variable, variable_term};
use crate::session::survey::Survey;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Assumption {
    Variable,
    Parameter,
    Constant,
    Axiom,
}

/// One bracket's worth of assumptions.
struct Group {
    names: Vec<(Name, Span)>,
    level_params: Vec<Name>,
    info: BinderInfo,
    /// Without one, the binder kind of existing variables changes.
    ty: Option<Pre>,
}

impl Assumption {
    /// What the command assumes, and whether it takes several names.
    pub fn of(keyword: Keyword) -> Option<(Assumption, bool)> {
        Some(match keyword {
            Keyword::Variable => (Assumption::Variable, false),
            Keyword::Variables => (Assumption::Variable, true),
            Keyword::Parameter => (Assumption::Parameter, false),
            Keyword::Parameters => (Assumption::Parameter, true),
            Keyword::Constant => (Assumption::Constant, false),
            Keyword::Constants => (Assumption::Constant, true),
            Keyword::Axiom => (Assumption::Axiom, false),
            Keyword::Axioms => (Assumption::Axiom, true),
            _ => return None,
        })
    }

    pub fn is_local(self) -> bool {
        matches!(self, Assumption::Variable | Assumption::Parameter)
    }
}

impl Session<'_> {
    pub fn universe(&mut self) -> Parse<()> {
        if self.parser.eat("variables") {
            return self.universes(true);
        }
        let is_variable = self.parser.eat("variable");
        let (name, span) = self.parser.expect_new_name()?;
        self.declare_universe(name, span, is_variable)
    }

    pub fn universes(&mut self, are_variables: bool) -> Parse<()> {
        for (name, span) in self.identifiers()? {
            self.declare_universe(name, span, are_variables)?;
        }
        Ok(())
    }

    /// `include`, or else `omit`.
    pub fn include(&mut self, includes: bool) -> Parse<()> {
        for (name, span) in self.identifiers()? {
            // Lean 2 accepts a definition over the section's parameters here, to no effect.
            if self.parser.local(name).is_some_and(|binding| binding.ty.is_none()) {
                continue;
            }
            let variable = self.variable_mut(name, span)?;
            if std::mem::replace(&mut variable.is_included, includes) == includes {
                let state = if includes { "already" } else { "not" };
                return Err(Error::new(format!("'{name}' is {state} included")).at(span));
            }
        }
        Ok(())
    }

    pub fn assumptions(&mut self, kind: Assumption, is_plural: bool, is_protected: bool) -> Parse<()> {
        if self.in_section() && !kind.is_local() {
            return Err(Error::new("a section cannot declare a constant or an axiom; use 'parameter'"));
        }
        if !self.in_section() && kind == Assumption::Parameter {
            return Err(Error::new("a parameter can only be declared in a section"));
        }
        loop {
            let group = self.assumption_group(kind, is_plural)?;
            let has_more = is_plural && self.parser.at_binder_bracket();
            if !has_more {
                self.parser.expect_end_of_command()?;
            }
            for &(name, span) in &group.names {
                match &group.ty {
                    None => self.change_binder(kind, name, span, group.info)?,
                    Some(ty) if kind.is_local() => self.declare_variable(kind, name, span, ty, group.info)?,
                    Some(ty) => {
                        self.declare_constant(kind, (name, span), &group.level_params, ty, is_protected)?
                    }
                }
            }
            if !has_more {
                return Ok(());
            }
        }
    }

    fn identifiers(&mut self) -> Parse<Vec<(Name, Span)>> {
        let first = self.parser.expect_identifier()?;
        Ok([first].into_iter().chain(std::iter::from_fn(|| self.parser.eat_identifier())).collect())
    }

    fn declare_universe(&mut self, id: Name, span: Span, is_variable: bool) -> Parse<()> {
        if is_variable || self.in_section() {
            self.parser.add_level(id, span)?;
            self.section.level_variables.extend(is_variable.then_some(id));
            return Ok(());
        }
        let name = self.namespace().join(id);
        if [id, name].iter().any(|&name| !self.parser.env.rows(Table::Universe, name).is_empty()) {
            return Err(Error::new(format!("the universe '{id}' has already been declared")).at(span));
        }
        self.add_fact(Fact::flag(Table::Universe, name));
        Ok(())
    }

    fn assumption_group(&mut self, kind: Assumption, is_plural: bool) -> Parse<Group> {
        let bracket = self.parser.open_binder();
        let mut group = Group {
            names: Vec::new(),
            level_params: Vec::new(),
            info: bracket.unwrap_or_default(),
            ty: None,
        };
        if bracket == Some(BinderInfo::Instance)
            && kind.is_local()
            && self.parser.has(Change::AnonymousInstances)
        {
            self.parser.refuse_instance_block()?;
            self.instance_assumption(&mut group)?;
        } else {
            group.names = match is_plural {
                // Lean 2 accepts `variables` with no name at all.
                true => std::iter::from_fn(|| self.parser.eat_identifier()).collect(),
                false => vec![self.parser.expect_new_name()?],
            };
            self.parser.scoped(|parser| -> Parse<()> {
                if !is_plural && !kind.is_local() {
                    group.level_params = parser.level_params()?;
                }
                if !kind.is_local() || parser.at(":") || !is_plural && parser.at_binder_bracket() {
                    let binders = if is_plural { Vec::new() } else { parser.optional_binders()? };
                    parser.expect(":")?;
                    group.ty = Some(pi_over(&binders, parser.term()?));
                }
                Ok(())
            })?;
        }
        self.parser.close_binder(bracket).map(|()| group)
    }

    /// What stands in `[h : C]`, `[C a]` or `[h]`.
    fn instance_assumption(&mut self, group: &mut Group) -> Parse<()> {
        let (start, parser) = (self.parser.span(), &mut self.parser);
        match parser.eat_identifier() {
            Some(name) if parser.at("]") || parser.at(":") => {
                group.names.push(name);
                group.ty = if parser.eat(":") { Some(parser.term()?) } else { None };
            }
            first => {
                group.names.push((parser.anonymous_instance_name(), start));
                group.ty = Some(match first {
                    Some((id, span)) => parser.term_after_identifier(id, span)?,
                    None => parser.term()?,
                });
            }
        }
        Ok(())
    }

    fn variable_mut(&mut self, name: Name, span: Span) -> Parse<&mut Variable> {
        let variable =
            self.section.variables.iter_mut().rfind(|variable| variable.local.local().name == name);
        variable.ok_or_else(|| Error::new(format!("'{name}' is not a variable or a parameter")).at(span))
    }

    /// The types of later variables keep the old binder kind, which is harmless: variables compare by number.
    fn change_binder(&mut self, kind: Assumption, name: Name, span: Span, info: BinderInfo) -> Parse<()> {
        let variable = self.variable_mut(name, span)?;
        if variable.is_parameter != (kind == Assumption::Parameter) {
            let actual = if variable.is_parameter { "parameter" } else { "variable" };
            return Err(
                Error::new(format!("'{name}' is a {actual}, so only '{actual}' can change it")).at(span)
            );
        }
        let local = Local { info, ..variable.local.local() };
        variable.local = Arena::with(TermBounds::default(), |arena| freeze(arena.local(local)));
        Ok(())
    }

    /// The type is elaborated for each variable, so that `A B : Type` get two universes.
    fn declare_variable(
        &mut self,
        kind: Assumption,
        name: Name,
        span: Span,
        ty: &Pre,
        info: BinderInfo,
    ) -> Parse<()> {
        if self.parser.local(name).is_some() {
            return Err(Error::new(format!("'{name}' has already been declared")).at(span));
        }
        if self.section.variables.len() >= self.parser.options.number(limits::NESTING) as usize {
            return Err(limits::NESTING.exceeded("too many variables are in scope").at(span));
        }
        let (context, levels) = (self.all_variables(), self.parser.levels.clone());
        let request = Request::Variable { name, ty, info, context: &context, levels: &levels };
        let output = self.perform(&request, self.namespace(), Reach::Exported)?;
        let (local, new_levels) =
            output.variable.ok_or_else(|| Error::new("internal error: no variable was made"))?;
        let mut mentioned = Vec::new();
        local.local().ty.collect_locals(&mut mentioned);
        let is_parameter = kind == Assumption::Parameter;
        if let Some(variable) = mentioned.iter().find(|&&other| is_parameter && !self.is_parameter(other)) {
            let message =
                format!("the parameter '{name}' cannot depend on the variable '{}'", variable.local().name);
            return Err(Error::new(message).at(span));
        }
        self.parser.levels.extend(&new_levels);
        self.section.level_variables.extend(new_levels.iter().filter(|_| !is_parameter));
        let ty = Some(Pre::new(PreKind::Term(local.local().ty), span));
        self.parser.note_meaning(name, || Meaning::Binder(LocalId::of(local.local())));
        self.parser.locals.push(Binding { name, value: variable_term(local), ty });
        self.parser.scope.section_variables.push_back(name);
        let dependencies = mentioned.iter().map(|other| LocalId::of(other.local())).collect();
        self.section.variables.push(Variable { local, is_parameter, is_included: false, dependencies });
        Ok(())
    }

    fn declare_constant(
        &mut self,
        kind: Assumption,
        (id, span): (Name, Span),
        explicit_levels: &[Name],
        ty: &Pre,
        is_protected: bool,
    ) -> Parse<()> {
        let name = self.namespace().join(id);
        self.check_is_new(name, span)?;
        let survey = Survey::of([ty]);
        if let Some(&(_, variable)) = survey.variables.first() {
            return Err(Error::new("a constant or an axiom cannot depend on a variable").at(variable));
        }
        let mut level_params = self.used_levels(&survey, &[]);
        if explicit_levels.is_empty() {
            sort_as_set(&mut level_params);
            level_params.reverse();
        }
        level_params.extend(explicit_levels);
        let taken_levels = [&self.parser.levels[..], explicit_levels].concat();
        let declaration = Declaration {
            name,
            id,
            span,
            context: Vec::new(),
            level_params,
            taken_levels,
            ty: ty.clone(),
            lacks_value: false,
        };
        let statement =
            if kind == Assumption::Axiom { StatementKind::Axiom } else { StatementKind::Constant };
        let snapshot = self.snapshot();
        let job =
            self.defer(span, move || snapshot.request(span, &Request::Statement(&declaration, statement)));
        let slot = reserved_slot(name, &job);
        self.spawn(slot.declared.task(), &survey.constants);
        self.declare(name, slot);
        self.publish(id, name, if is_protected { Visibility::Protected } else { Visibility::Public });
        Ok(())
    }
}
