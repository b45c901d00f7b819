//! Section variables and parameters: which ones a declaration takes, and how it is referred to afterwards.

use elab_core::{ArgMode, Change, LocalId, Pre, PreKind, PreLevel, Span};
use elab_kernel::{BinderInfo, Expr, Name};
use elab_syntax::Binding;

use crate::session::Session;
use crate::session::survey::Survey;

/// What the enclosing sections and namespaces have declared.
#[derive(Clone, Default)]
pub(crate) struct Section {
    /// The number of each is its position.
    pub variables: Vec<Variable>,
    /// The universes that, unlike universe parameters of a section, are inferred anew at each use.
    pub level_variables: Vec<Name>,
    references: Vec<Reference>,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub local: Expr<'static>,
    pub is_parameter: bool,
    pub is_included: bool,
    /// The variables that its type mentions, directly or not.
    pub dependencies: Vec<LocalId>,
}

/// An identifier that stands for a constant applied to the section's parameters.
#[derive(Clone)]
struct Reference {
    id: Name,
    constant: Name,
    levels: Vec<Name>,
    parameters: Vec<Expr<'static>>,
}

impl Session<'_> {
    /// Every variable and parameter in scope, oldest first.
    pub fn all_variables(&self) -> Vec<Expr<'static>> {
        self.section.variables.iter().map(|variable| variable.local).collect()
    }

    pub fn is_parameter(&self, variable: Expr<'_>) -> bool {
        self.section.variables.get(variable.local().id as usize).is_some_and(|variable| variable.is_parameter)
    }

    /// The variables that a declaration takes, parameters first: those that are included or
    /// mentioned outside tactics, those that these depend on, and the anonymous instances over all of these.
    pub fn used_variables(&self, survey: &Survey) -> Vec<Expr<'static>> {
        let variables = &self.section.variables;
        if variables.is_empty() {
            return Vec::new();
        }
        let mut is_used: Vec<bool> = variables.iter().map(|variable| variable.is_included).collect();
        for (id, _) in &survey.variables {
            is_used.get_mut(id.0 as usize).into_iter().for_each(|is_used| *is_used = true);
        }
        for (index, variable) in variables.iter().enumerate() {
            if is_used[index] {
                variable.dependencies.iter().for_each(|&id| is_used[id.0 as usize] = true);
            }
        }
        let mut in_turn: Vec<_> = variables.iter().enumerate().collect();
        if !self.parser.has(Change::InstancesIncludedInOrder) {
            in_turn.reverse();
        }
        for (index, variable) in in_turn {
            let local = variable.local.local();
            let is_anonymous =
                local.info == BinderInfo::Instance && local.name.last_text().starts_with("_inst");
            is_used[index] |= is_anonymous && variable.dependencies.iter().all(|&id| is_used[id.0 as usize]);
        }
        let mut used: Vec<&Variable> =
            variables.iter().zip(is_used).filter_map(|(v, used)| used.then_some(v)).collect();
        used.sort_by_key(|variable| !variable.is_parameter);
        used.into_iter().map(|variable| variable.local).collect()
    }

    /// The universes in scope that a declaration or the types of `variables` mention, in the order of declaration.
    pub fn used_levels(&self, survey: &Survey, variables: &[Expr<'static>]) -> Vec<Name> {
        if self.parser.levels.is_empty() {
            return Vec::new();
        }
        let mut mentioned = survey.levels.clone();
        variables.iter().for_each(|variable| variable.collect_level_params(&mut mentioned));
        self.parser.levels.iter().copied().filter(|level| mentioned.contains(level)).collect()
    }

    /// Whether the section may fix a universe, or fixes one of `variables`, of a constant that it declares.
    pub fn fixes_any(&self, variables: &[Expr<'static>]) -> bool {
        self.parser.levels.iter().any(|level| !self.section.level_variables.contains(level))
            || variables.iter().any(|&variable| self.is_parameter(variable))
    }

    /// Within the section, lets `id` stand for `constant` at the section's parameters and universes.
    /// `level_params` and `variables` are all that the constant takes; the leading ones that are fixed count.
    pub fn add_reference(
        &mut self,
        id: Name,
        constant: Name,
        level_params: &[Name],
        variables: &[Expr<'static>],
    ) {
        let is_fixed = |level: &Name| {
            self.parser.levels.contains(level) && !self.section.level_variables.contains(level)
        };
        let levels = level_params.iter().copied().take_while(is_fixed).collect();
        let parameters = variables.iter().copied().filter(|&variable| self.is_parameter(variable)).collect();
        self.bind_reference(Reference { id, constant, levels, parameters });
    }

    /// Keeps the references of a section that has ended, as far as they use parameters that are still there.
    pub fn inherit_references(&mut self, ended: Section) {
        for mut reference in ended.references.into_iter().skip(self.section.references.len()) {
            reference.levels.retain(|level| self.parser.levels.contains(level));
            reference
                .parameters
                .retain(|parameter| (parameter.local().id as usize) < self.section.variables.len());
            if !reference.parameters.is_empty() {
                self.bind_reference(reference);
            }
        }
    }

    fn bind_reference(&mut self, reference: Reference) {
        if reference.levels.is_empty() && reference.parameters.is_empty() {
            return;
        }
        let levels = reference.levels.iter().copied().map(PreLevel::Param).collect();
        let mut value = Pre::new(PreKind::Const(reference.constant, levels), Span::default());
        if !reference.parameters.is_empty() {
            let parameters =
                reference.parameters.iter().map(|&p| variable_term(p).with_args(ArgMode::Explicit));
            value = value.with_args(ArgMode::Explicit).apps(parameters).with_args(ArgMode::Atomic);
        }
        self.parser.scope.fixed_parameters.insert(reference.constant, reference.parameters.len());
        self.parser.locals.push(Binding { name: reference.id, value, ty: None });
        self.section.references.push(reference);
    }
}

/// The preterm for a section variable.
pub(crate) fn variable_term(variable: Expr<'_>) -> Pre {
    Pre::new(PreKind::Local(LocalId::of(variable.local()), variable.local().name), Span::default())
}
