//! Functions given by equations, and `match`.

use elab_core::{
    ArgMode, Error, Pre, PreBinder, PreEquation, PreEquations, PreKind, Role, Span, is_spelt_alike,
    offer_in_order,
};
use elab_kernel::{BinderInfo, Name};

use crate::{MAX_PRECEDENCE, Parse, Parser};

impl Parser<'_> {
    pub fn at_equations(&self) -> bool {
        matches!(self.token(), "with" | "|" | ",")
    }

    /// The equations of the definition `name : ty`, and the names of those that `with` makes mutual with it.
    pub fn definition_equations(&mut self, name: Name, ty: Pre) -> Parse<(Pre, Vec<Name>)> {
        let start = self.span();
        let mut functions = vec![self.new_binder(name, ty, BinderInfo::Recursive)];
        while self.eat("with") {
            let (name, _) = self.expect_new_name()?;
            self.expect(":")?;
            let ty = self.term()?;
            functions.push(self.new_binder(name, ty, BinderInfo::Recursive));
        }
        if !self.eat(",") {
            self.expect("|")?;
        }
        let equations = if self.eat("[none]") { Vec::new() } else { self.equations(&functions, true)? };
        if self.at("[wf]") {
            return Err(self.error("'[wf]' is not supported: use well_founded.fix"));
        }
        let mutual = functions[1..].iter().map(|function| function.name).collect();
        Ok((self.node(PreKind::Equations(Box::new(PreEquations { functions, equations })), start), mutual))
    }

    /// The equations after `have name : ty` or `show ty`.
    pub(crate) fn local_equations(&mut self, name: Name, ty: Pre) -> Parse<Pre> {
        let start = self.expect("|")?;
        let functions = vec![self.new_binder(name, ty, BinderInfo::Recursive)];
        let equations = self.equations(&functions, false)?;
        Ok(self.node(PreKind::Equations(Box::new(PreEquations { functions, equations })), start))
    }

    pub(crate) fn match_expression(&mut self, start: Span) -> Parse<Pre> {
        let matched = self.term_until("with")?;
        let function =
            self.new_binder(PreEquations::match_function(), Pre::hole(start), BinderInfo::Explicit);
        let mut equations = Vec::new();
        while !self.at("end") {
            if !self.eat("|") && !self.eat(",") && !equations.is_empty() {
                break;
            }
            let head = Pre::new(PreKind::Local(function.id, function.name), self.span());
            equations.push(self.equation(|this| Ok(head.app(this.term()?)))?);
        }
        self.expect("end")?;
        let set = self
            .node(PreKind::Equations(Box::new(PreEquations { functions: vec![function], equations })), start);
        Ok(self.node(PreKind::App(set, matched), start))
    }

    fn equations(&mut self, functions: &[PreBinder], allows_comma: bool) -> Parse<Vec<PreEquation>> {
        self.scoped(|this| {
            functions.iter().for_each(|function| this.bind(function));
            let mut equations = Vec::new();
            while equations.is_empty() || this.eat("|") || allows_comma && this.eat(",") {
                let mut lhs = this.equation_head(functions)?;
                equations.push(this.equation(|this| {
                    while !this.at(":=") {
                        lhs = lhs.app(this.term_above(MAX_PRECEDENCE)?);
                        this.deepen(1)?;
                    }
                    Ok(lhs)
                })?);
            }
            Ok(equations)
        })
    }

    /// The function at the head of a left side. If it is left out, implicit arguments are matched too.
    fn equation_head(&mut self, functions: &[PreBinder]) -> Parse<Pre> {
        let start = self.span();
        let is_explicit = self.eat("@");
        let variable = |function: &PreBinder| Pre::new(PreKind::Local(function.id, function.name), start);
        match (functions.iter().find(|function| Some(function.name) == self.identifier()), functions) {
            (Some(function), _) => {
                self.advance();
                Ok(if is_explicit {
                    variable(function).with_args(ArgMode::Explicit)
                } else {
                    variable(function)
                })
            }
            (None, [only]) if !is_explicit => Ok(variable(only).with_args(ArgMode::Explicit)),
            _ => Err(self.expected("the name of a function that is being defined")),
        }
    }

    /// Reads `lhs := rhs`. In `lhs`, each atomic identifier that is no constructor is a new variable.
    fn equation(&mut self, lhs: impl FnOnce(&mut Self) -> Parse<Pre>) -> Parse<PreEquation> {
        let outer = self.pattern.replace((Vec::new(), self.locals.len()));
        let lhs = self.nested(lhs);
        let (variables, _) = std::mem::replace(&mut self.pattern, outer).unwrap_or_default();
        let lhs = lhs?;
        check_variables_are_arguments(&lhs, &variables)?;
        self.refuse_former_pattern(&lhs, &variables)?;
        self.refuse_constructor_out_of_scope(&lhs, &variables)?;
        self.expect(":=")?;
        let rhs = self.scoped(|this| {
            variables.iter().for_each(|variable| this.bind(variable));
            this.term()
        })?;
        Ok(PreEquation { variables, lhs, rhs })
    }

    /// A constructor whose namespace is not open reads as a variable. One that only ever has arguments is none.
    fn refuse_constructor_out_of_scope(&self, lhs: &Pre, variables: &[PreBinder]) -> Parse<()> {
        let (mut applied, mut occurrences) = (Vec::new(), Vec::new());
        let variable = |pre: &Pre| match pre.kind() {
            PreKind::Local(id, _) => variables.iter().find(|variable| variable.id == *id).map(|it| it.name),
            _ => None,
        };
        crate::for_each_node(lhs, &mut |node| {
            if let PreKind::App(function, _) = node.kind() {
                applied.extend(variable(function).map(|name| (name, function.span())));
            }
            occurrences.extend(variable(node));
            true
        });
        for &(name, span) in &applied {
            let count = applied.iter().filter(|(other, _)| *other == name).count();
            if occurrences.iter().filter(|&&other| other == name).count() > count {
                continue;
            }
            let is_meant = |full: &Name| {
                is_spelt_alike(name.last_text(), full.last_text())
                    && self.env.slot(*full).is_some_and(|slot| slot.role == Role::Constructor)
            };
            let mut meant: Vec<Name> = self.env.names().filter(is_meant).collect();
            meant.sort_by_cached_key(|it| {
                (it.last() != name.last(), self.env.is_imported(*it), it.to_string().len(), *it)
            });
            if !meant.is_empty() {
                let message = format!("no constructor '{name}' is in scope{}", offer_in_order(meant));
                return Err(self.unless_lost(name, Error::new(message).at(span)));
            }
        }
        Ok(())
    }
}

/// A pattern variable must not stand under a binder.
fn check_variables_are_arguments(lhs: &Pre, variables: &[PreBinder]) -> Parse<()> {
    let mut result = Ok(());
    crate::for_each_node(lhs, &mut |node| {
        let is_binding = matches!(node.kind(), PreKind::Lambda(..) | PreKind::Pi(..));
        if is_binding {
            crate::for_each_node(node, &mut |inner| {
                if let PreKind::Local(id, name) = inner.kind()
                    && variables.iter().any(|variable| variable.id == *id)
                {
                    let message = format!("the pattern variable '{name}' cannot stand under a binder");
                    result = Err(Error::new(message).at(inner.span()));
                }
                true
            });
        }
        !is_binding
    });
    result
}
