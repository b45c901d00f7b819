//! The `inductive` command, and what it shares with `structure`.

use elab_core::{Pre, PreKind, PreLevel, Span, limits};
use elab_inductive::{PreConstructor, PreFamily, PreType, Surroundings};
use elab_kernel::{BinderInfo, Expr, ImplicitInference, Name};
use elab_syntax::{Binding, Parse, Parser, Reach, Unresolved};

use crate::job::request::Request;
use crate::session::Session;
use crate::session::survey::Survey;

impl Session<'_> {
    /// The keyword has been consumed.
    pub fn inductive(&mut self) -> Parse<()> {
        let family =
            self.parser.scoped(|parser| parser.with_unresolved(Unresolved::Constant, parse_family))?;
        self.parser.expect_end_of_command()?;

        family.types.iter().try_for_each(|ty| self.check_is_new(ty.binder.name, ty.span))?;

        let constructors = family.types.iter().flat_map(|ty| &ty.constructors).map(|it| &it.binder);
        let binders =
            family.params.iter().chain(family.types.iter().map(|ty| &ty.binder)).chain(constructors);
        let terms: Vec<&Pre> = binders.map(|binder| &binder.ty).collect();
        let own_names: Vec<Name> = family.types.iter().map(|ty| ty.binder.name).collect();
        terms.iter().try_for_each(|term| self.parser.require_declared(term, &own_names))?;
        let variables = self.used_variables(&Survey::of(terms));
        self.declare_types(&variables, &family, |around, family| Request::Family(around, family))?;
        for PreType { binder, constructors, .. } in &family.types {
            let constructors = constructors.iter().map(|constructor| constructor.binder.name);
            self.publish_type(binder.name, constructors.chain([binder.name.child("rec")]), &variables);
        }
        Ok(())
    }

    /// Runs the request at once, since only it can tell which names are derived.
    pub fn declare_types<P>(
        &mut self,
        variables: &[Expr<'static>],
        written: &P,
        request: impl for<'r> FnOnce(Surroundings<'r, 'static>, &'r P) -> Request<'r>,
    ) -> Parse<()> {
        let levels = self.parser.levels.clone();
        let request = request(Surroundings { variables, levels: &levels }, written);
        self.perform(&request, self.namespace(), Reach::Exported).map(drop)
    }

    /// Makes the type known by the last part of its name, and its members by what follows that.
    pub fn publish_type(
        &mut self,
        ty: Name,
        members: impl Iterator<Item = Name>,
        variables: &[Expr<'static>],
    ) {
        self.add_namespace(ty);
        // The rest would do nothing, but wait for the members.
        if ty.prefix() == self.namespace() && !self.fixes_any(variables) {
            return;
        }
        let level_params =
            |session: &Self, name| session.parser.env.constant(name).map_or(&[][..], |it| it.level_params());
        for name in [ty].into_iter().chain(members) {
            let Some(id) = name.strip_prefix(ty.prefix()) else { continue };
            // An eliminator starts with its motive's level, so all its levels are left to inference.
            let levels = Some(level_params(self, name)).filter(|&levels| levels == level_params(self, ty));
            self.add_reference(id, name, levels.unwrap_or_default(), variables);
            if ty.prefix() != self.namespace() {
                self.add_alias(id, name);
            }
        }
    }
}

/// What is derived from a type grows at least with the square of its size.
pub(crate) fn check_size(parser: &Parser<'_>, size: usize, parts: &str, span: Span) -> Parse<()> {
    let limit = parser.options.number(limits::INDUCTIVE_SIZE);
    if size > limit as usize {
        return Err(limits::INDUCTIVE_SIZE.exceeded(format!("this has more than {limit} {parts}")).at(span));
    }
    Ok(())
}

/// Reads `.{u v}` if it is there.
pub(crate) fn explicit_levels(parser: &mut Parser<'_>) -> Parse<Option<Vec<Name>>> {
    parser.at(".{").then(|| parser.level_params()).transpose()
}

/// Reads any number of `[class]`.
pub(crate) fn class_attribute(parser: &mut Parser<'_>) -> bool {
    std::iter::from_fn(|| parser.eat("[class]").then_some(())).count() > 0
}

/// Reads the `{}` or `()` that may follow the name of a constructor.
pub(crate) fn implicit_inference(parser: &mut Parser<'_>) -> Parse<ImplicitInference> {
    if parser.eat("{") {
        parser.expect("}").map(|_| ImplicitInference::Relaxed)
    } else if parser.eat("(") {
        parser.expect(")").map(|_| ImplicitInference::None)
    } else {
        Ok(ImplicitInference::Strict)
    }
}

fn parse_family(parser: &mut Parser<'_>) -> Parse<PreFamily> {
    let name = parser.expect_new_name()?;
    let level_params = explicit_levels(parser)?;
    let is_class = class_attribute(parser);
    let mut family = PreFamily { level_params, params: parser.optional_binders()?, types: Vec::new() };
    family.types.push(parser.scoped(|parser| parse_type(parser, &family, name, is_class))?);
    while parser.eat("with") {
        let name = parser.expect_new_name()?;
        let is_class = class_attribute(parser);
        if !parser.at(":") && !parser.at(":=") {
            return Err(parser
                .error("expected ':', as only the first type lists the family's universes and parameters"));
        }
        family.types.push(parser.scoped(|parser| parse_type(parser, &family, name, is_class))?);
    }
    Ok(family)
}

/// Reads what follows the parameters.
fn parse_type(
    parser: &mut Parser<'_>,
    family: &PreFamily,
    (id, span): (Name, Span),
    is_class: bool,
) -> Parse<PreType> {
    let name = parser.scope.namespace().join(id);
    let ty = if parser.eat(":") { parser.term()? } else { Pre::new(PreKind::Sort(PreLevel::Hole), span) };
    let binder = parser.new_binder(name, ty, BinderInfo::Explicit);
    let earlier: usize = family.types.iter().map(|ty| ty.constructors.len().max(1)).sum();
    let check_size =
        |parser: &Parser<'_>, own: usize| check_size(parser, earlier + own, "constructors", span);
    check_size(parser, 1)?;
    let mut constructors = Vec::new();
    if parser.eat(":=") {
        parser.locals.push(Binding { name: id, value: Pre::constant(name, span), ty: None });
        parser.inline_notation()?;
        parser.eat("|");
        while constructors.is_empty() || parser.eat("|") || parser.eat(",") {
            constructors.push(parse_constructor(parser, family, name)?);
            check_size(parser, constructors.len())?;
        }
    }
    Ok(PreType { binder, is_class, constructors, span })
}

fn parse_constructor(parser: &mut Parser<'_>, family: &PreFamily, inductive: Name) -> Parse<PreConstructor> {
    if parser.identifier().is_some_and(|id| !id.is_atomic()) {
        return Err(parser.expected("a constructor name without dots"));
    }
    let (id, span) = parser.expect_new_name()?;
    let inference = implicit_inference(parser)?;
    let ty = if family.params.is_empty() && !parser.at(":") {
        Pre::constant(inductive, span)
    } else {
        parser.expect(":")?;
        parser.term()?
    };
    Ok(PreConstructor { binder: parser.new_binder(inductive.join(id), ty, BinderInfo::Explicit), inference })
}
