//! Elaborates `structure` declarations.
//!
//! A structure has a copy of each field of its parents. Fields of the same name are merged.

use elab_core::payload::Parent;
use elab_core::{Error, LocalId, Pre, PreBinder, PreKind, PreLevel, Result, Span, Table, pi_over};
use elab_kernel::{
    Constant, Expr, ImplicitInference, InductiveFamily, InductiveType, Level, LevelKind, Mode, Name, freeze,
    name,
};
use elab_solver::{Constraint, Cx, SolverConfig, TopLevel, Unfold};
use serde::Serialize;

use crate::Surroundings;
use crate::announcement::Announcement;
use crate::generator::{Generator, add_family};
use crate::universe::{level_params, map_level_atoms, resulting_level};

/// A structure as it is written.
#[derive(Serialize)]
pub struct PreStructure {
    pub name: Name,
    pub level_params: Option<Vec<Name>>,
    pub is_class: bool,
    pub params: Vec<PreBinder>,
    pub parents: Vec<PreParent>,
    /// The level of the resulting universe, which is a hole if it is not stated.
    pub universe: PreLevel,
    pub constructor: Name,
    pub inference: ImplicitInference,
    /// The numbers by which the new fields refer to the inherited ones.
    pub inherited: Vec<(LocalId, Name)>,
    pub fields: Vec<PreBinder>,
    #[serde(skip)]
    pub span: Span,
}

#[derive(Serialize)]
pub struct PreParent {
    /// Its variable stands for the parent that the inherited fields make up.
    pub binder: PreBinder,
    /// A private parent gives neither a coercion nor an instance.
    pub is_private: bool,
    pub renamings: Vec<(Name, Name)>,
}

/// The names of the fields of `ty`, if it is an inductive type with one constructor and no indices.
pub fn field_names(ty: &Constant, find: impl Fn(Name) -> Option<&'static Constant>) -> Option<Vec<Name>> {
    let inductive = ty.as_inductive().filter(|it| it.family.len() == 1 && it.num_indices == 0)?;
    let [constructor] = inductive.constructors[..] else { return None };
    let binders = find(constructor)?.ty().pi_binders();
    Some(binders.skip(inductive.num_params).map(|pi| pi.name).collect())
}

/// Adds the structure, and the row that says what [`derive_members`](crate::derive_members) is to add.
pub fn declare_structure<'a>(
    cx: &Cx<'a>,
    around: Surroundings<'_, 'a>,
    written: &PreStructure,
) -> Result<'a, ()> {
    let declare = || {
        let mut draft = Draft::with_header(cx, around, written)?;
        draft.inherit_fields()?;
        draft.declare(draft.with_new_fields()?)
    };
    declare().map_err(|error| error.at(written.span))
}

/// A structure whose universe levels are still metavariables.
struct Draft<'c, 'a> {
    cx: &'c Cx<'a>,
    around: Surroundings<'c, 'a>,
    written: &'c PreStructure,
    taken_level_names: Vec<Name>,
    params: Vec<Expr<'a>>,
    /// A variable for each parent. It serves the new fields as an instance.
    parents: Vec<Expr<'a>>,
    /// Each parent's constructor, applied to the inherited fields.
    parent_values: Vec<Expr<'a>>,
    inherited: Vec<Expr<'a>>,
    /// `None` if it is to be inferred.
    stated_level: Option<Level<'a>>,
}

impl<'c, 'a> Draft<'c, 'a> {
    fn with_header(
        cx: &'c Cx<'a>,
        around: Surroundings<'c, 'a>,
        written: &'c PreStructure,
    ) -> Result<'a, Self> {
        let taken_level_names = [around.levels, written.level_params.as_deref().unwrap_or_default()].concat();
        let parents = written.parents.iter().map(|parent| &parent.binder);
        let sort = Pre::new(PreKind::Sort(written.universe.clone()), written.span);
        let request = TopLevel {
            context: around.variables,
            taken_level_names: &taken_level_names,
            ..TopLevel::default()
        };
        let header = cx.elaborate_type(
            request,
            &pi_over(&written.params.iter().chain(parents).cloned().collect::<Vec<_>>(), sort),
        )?;

        // The fields may yet constrain the levels that the header leaves open.
        let open_levels: Vec<_> = header.new_level_params.iter().map(|_| cx.fresh_level()).collect();
        let reopened = cx.instantiate_levels(header.term, &header.new_level_params, &open_levels);
        let (mut params, sort) = cx.open_all(reopened, Expr::as_pi);
        let parents = params.split_off(written.params.len());
        let level = sort.as_sort().unwrap_or(Level::ZERO);
        let is_predicate = cx.mode() == Mode::Standard && level.is_zero();
        let stated_level = match (&written.level_params, &written.universe) {
            (None, PreLevel::Hole) => None,
            (None, _) if !is_predicate => {
                return Err(Error::new(
                    "a structure may state its universe only if it lists its universe parameters",
                ));
            }
            _ if level.has_meta() => {
                return Err(Error::new(
                    "a structure with explicit universe parameters must state its own universe",
                ));
            }
            _ => Some(level),
        };
        let (parent_values, inherited) = (Vec::new(), Vec::new());
        Ok(Draft {
            cx,
            around,
            written,
            taken_level_names,
            params,
            parents,
            parent_values,
            inherited,
            stated_level,
        })
    }

    fn inherit_fields(&mut self) -> Result<'a, ()> {
        let mut constraints = Vec::new();
        for (written, parent) in self.written.parents.iter().zip(self.parents.clone()) {
            let value = self.inherit_from(written, parent.local().ty, &mut constraints);
            self.parent_values.push(value.map_err(|error| error.at(written.binder.ty.span()))?);
        }
        let cx = self.cx;
        if !constraints.is_empty() {
            cx.solve(constraints, SolverConfig { discard: true, ..SolverConfig::new(&cx.options()) })?;
            for terms in [&mut self.params, &mut self.parents, &mut self.parent_values, &mut self.inherited] {
                terms.iter_mut().for_each(|term| *term = cx.instantiate_all(*term));
            }
        }
        Ok(())
    }

    /// Copies or merges the fields of `parent`, and gives the parent that they make up.
    fn inherit_from(
        &mut self,
        written: &PreParent,
        parent: Expr<'a>,
        constraints: &mut Vec<Constraint<'a>>,
    ) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let (head, mut arguments) = parent.spine();
        let not_a_structure =
            || Error::new("a parent must be a structure applied to its parameters, unlike ").quote(parent);
        let (name, levels) = head.as_const().ok_or_else(not_a_structure)?;
        let inductive = cx.get(name)?.as_inductive().filter(|it| it.num_params == arguments.len());
        let constructor = cx
            .constant(*inductive.and_then(|it| it.constructors.first()).ok_or_else(not_a_structure)?, levels);
        let binders = cx.infer(constructor)?.pi_binders();
        for binder in binders.skip(arguments.len()) {
            let name = written
                .renamings
                .iter()
                .find(|(old, _)| *old == binder.name)
                .map_or(binder.name, |&(_, new)| new);
            let ty = cx.instantiate(binder.domain, &arguments);
            let Some(&earlier) = self.inherited.iter().find(|field| field.local().name == name) else {
                let field = cx.fresh_local(name, ty, binder.info);
                self.inherited.push(field);
                arguments.push(field);
                continue;
            };
            if !cx.simp(Unfold::Semireducible, earlier.local().ty, ty, constraints) {
                let message = format!("the field '{name}' is inherited twice, and in this parent it");
                return Err(Error::new(message).mismatch(ty, earlier.local().ty));
            }
            if earlier.local().info != binder.info {
                return Err(Error::new(format!(
                    "the field '{name}' is inherited twice, with different kinds of binder"
                )));
            }
            arguments.push(earlier);
        }
        Ok(cx.apps(constructor, &arguments))
    }

    /// `Π params parents fields, Prop`, with the new fields elaborated.
    fn with_new_fields(&self) -> Result<'a, Expr<'a>> {
        let (cx, written) = (self.cx, self.written);
        let binders = [&self.params[..], &self.parents, &self.inherited].concat();
        let params = written.params.iter().map(|param| param.id).zip(self.params.iter().copied());
        let parents =
            written.parents.iter().map(|parent| parent.binder.id).zip(self.parent_values.iter().copied());
        let inherited = written.inherited.iter().filter_map(|&(id, name)| {
            Some((id, *self.inherited.iter().find(|field| field.local().name == name)?))
        });
        let request = TopLevel {
            context: &[self.around.variables, &binders].concat(),
            bindings: &params.chain(parents).chain(inherited).collect::<Vec<_>>(),
            taken_level_names: &self.taken_level_names,
            ..TopLevel::default()
        };
        let prop = Pre::new(PreKind::Sort(PreLevel::Numeral(0)), written.span);
        let fields = cx.elaborate_type(request, &pi_over(&written.fields, prop))?.term;
        let fields = cx.replace_locals(fields, &self.parents, &self.parent_values);
        Ok(cx.instantiate_metas(cx.pi_over(&binders, fields)))
    }

    /// Turns the levels that are still open into parameters, in the order in which they first occur.
    fn generalize_levels(&self, telescope: Expr<'a>) -> (Expr<'a>, Vec<Name>) {
        let mut unused = name!("l").numbered().filter(|name| !self.taken_level_names.contains(name));
        let (mut open, mut names) = (Vec::new(), Vec::new());
        let general = map_level_atoms(self.cx, telescope, |atom| match atom.kind() {
            LevelKind::Param(name) if self.taken_level_names.contains(&name) => atom,
            LevelKind::Global(_) => atom,
            _ => {
                let position = open.iter().position(|&seen| seen == atom).unwrap_or_else(|| {
                    open.push(atom);
                    names.extend(unused.next());
                    open.len() - 1
                });
                self.cx.level_param(names[position])
            }
        });
        (general, names)
    }

    fn declare(&self, telescope: Expr<'a>) -> Result<'a, ()> {
        let (cx, written) = (self.cx, self.written);
        let (telescope, new_levels) = self.generalize_levels(telescope);
        let (mut params, _) = cx.open_all(telescope, Expr::as_pi);
        let fields = params.split_off(self.params.len() + self.parents.len());
        let parents = params.split_off(self.params.len());
        let params = [self.around.variables, &params].concat();

        let generator = Generator { cx, inductive: written.name };
        let mut checker = generator.checker();
        let level = match self.stated_level {
            Some(level) => level,
            None => {
                let levels = fields.iter().map(|field| Ok(checker.sort_of(field.local().ty)?));
                resulting_level(cx, &levels.collect::<Result<'a, Vec<_>>>()?)
            }
        };
        let ty = cx.pi_over(&params, cx.sort(level));
        let own_levels = [written.level_params.as_deref().unwrap_or_default(), &new_levels].concat();
        let level_params = level_params(self.around.levels, &own_levels, [ty, telescope]);
        let applied = generator.apply(written.name, &cx.level_params(&level_params), &[&params]);
        let constructor_type = cx.pi_over(&params, cx.pi_over(&fields, applied));
        let constructors =
            vec![(written.constructor, cx.infer_implicit(constructor_type, params.len(), written.inference))];
        let types = vec![InductiveType { name: written.name, ty, constructors }];
        add_family(
            cx,
            &InductiveFamily { level_params: level_params.clone(), num_params: params.len(), types },
        )?;
        if written.is_class {
            generator.flag(written.name, &[Table::Class]);
        }
        let parent = |(variable, value): (&Expr<'a>, &Expr<'a>)| {
            let (ty, arguments) = (variable.local().ty, value.args());
            let position = |field| self.inherited.iter().position(|it| it == field);
            Parent {
                ty: freeze(cx.abstract_locals(ty, &params)),
                constructor: value.head_name().unwrap_or_default(),
                fields: arguments[ty.num_args()..].iter().filter_map(position).collect(),
                attribute: None,
            }
        };
        let parents = parents.iter().zip(&self.parent_values).map(parent).collect();
        Announcement { generator, written, num_params: params.len(), fields: &fields }.make(parents)
    }
}
