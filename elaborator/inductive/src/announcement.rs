//! The names and attributes of what is derived from a structure.
//!
//! The next command needs these and no more, so they are settled at once, and jobs make the definitions.

use elab_core::payload::{self, MemberKind, Members, Parent};
use elab_core::{Attribute, Error, Fact, Result, Table, option};
use elab_kernel::{Environment, Expr, KernelError, Name};

use crate::PreStructure;
use crate::generator::Generator;

/// For a structure that the kernel has accepted.
pub(crate) struct Announcement<'c, 'a> {
    pub generator: Generator<'c, 'a>,
    pub written: &'c PreStructure,
    pub num_params: usize,
    pub fields: &'c [Expr<'a>],
}

impl<'a> Announcement<'_, 'a> {
    pub fn make(&self, parents: Vec<Parent>) -> Result<'a, ()> {
        let (cx, PreStructure { name, inference, is_class, .. }) = (self.generator.cx, self.written);
        let projections = self.projections()?;
        let mut members =
            vec![Members { names: projections.clone(), kind: MemberKind::Projections }, self.eliminators()?];
        members.extend((0..parents.len()).map(|position| self.coercion(&parents, position)));
        members.extend(self.equalities(&projections)?);
        let mut earlier = Vec::new();
        for &member in members.iter().flat_map(|it| &it.names) {
            if earlier.contains(&member) || cx.env.find(member).is_some() {
                return Err(Box::new(KernelError::AlreadyDeclared(member)).into());
            }
            earlier.push(member);
        }
        let structure =
            payload::Structure { inference: *inference, is_class: *is_class, members: members.into() };
        cx.add_fact(Fact::about(Table::Structure, *name, structure));
        Ok(())
    }

    /// Each has its field's name, with a number after it if that is taken.
    fn projections(&self) -> Result<'a, Vec<Name>> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let may_be_proposition = generator.is_predicate()? || !generator.has_motive_level()?;
        let (mut checker, mut names) = (generator.checker(), Vec::new());
        for (index, field) in self.fields.iter().map(|field| field.local()).enumerate() {
            let is_taken = |name| names.contains(&name) || cx.env.find(name).is_some();
            let name = self.written.name.join(field.name).first_unused(is_taken);
            if may_be_proposition && !cx.normalize_level(checker.sort_of(field.ty)?).is_zero() {
                return Err(Error::new(format!(
                    "'{name}' cannot be projected out of what may be a proposition, as it is not a proof"
                )));
            }
            let (PreStructure { constructor, is_class, .. }, num_params) = (self.written, self.num_params);
            let projection =
                payload::Projection { constructor: *constructor, num_params, index, is_of_class: *is_class };
            generator.make_reducible(name, Some(num_params));
            cx.add_fact(Fact::about(Table::Projection, name, projection));
            names.push(name);
        }
        Ok(names)
    }

    fn eliminators(&self) -> Result<'a, Members> {
        let rec = self.generator.open_recursor(None)?;
        let mut names = self.generator.announce_rec_on(&rec);
        for name in synonyms_of_rec_on(self.written.name) {
            self.generator.make_reducible(name, Some(rec.major_first()));
            names.push(name);
        }
        Ok(Members { names, kind: MemberKind::Eliminators })
    }

    fn coercion(&self, parents: &[Parent], position: usize) -> Members {
        let head = |parent: &Parent| parent.ty.head_name().unwrap_or_default();
        let parent = head(&parents[position]);
        let namesakes = |among: &[Parent]| among.iter().filter(|it| head(it).last() == parent.last()).count();
        let mut name = self.written.name.child(&format!("to_{}", parent.last_text()));
        if namesakes(parents) > 1 {
            name = name.with_index(namesakes(&parents[..=position]));
        }
        self.generator.make_reducible(name, None);
        let attribute = (!self.written.parents[position].is_private).then(|| {
            let is_between_classes = self.written.is_class && self.generator.cx.env.has(Table::Class, parent);
            if is_between_classes { Attribute::TransInstance } else { Attribute::Coercion }
        });
        Members {
            names: vec![name],
            kind: MemberKind::Coercion(Parent { attribute, ..parents[position].clone() }),
        }
    }

    fn equalities(&self, projections: &[Name]) -> Result<'a, Vec<Members>> {
        let (generator, options, mut all) = (self.generator, self.generator.cx.options(), Vec::new());
        if generator.is_predicate()? || !generator.has_equality() {
            return Ok(all);
        }
        if options.flag(option::STRUCTURE_ETA_THM) {
            all.push(Members { names: vec![self.written.name.child("eta")], kind: MemberKind::Eta });
        }
        if options.flag(option::STRUCTURE_PROJ_MK_THM) {
            let (mut checker, mut names, mut positions) = (generator.checker(), Vec::new(), Vec::new());
            for (position, (field, projection)) in self.fields.iter().zip(projections).enumerate() {
                if !checker.is_proposition(field.local().ty)? {
                    names.push(projection.with_part(self.written.constructor.last()));
                    positions.push(position);
                }
            }
            all.push(Members { names, kind: MemberKind::ProjectionEquations(positions) });
        }
        let no_confusion = generator.announce_no_confusion()?;
        all.extend(no_confusion.map(|names| Members { names: names.into(), kind: MemberKind::NoConfusion }));
        Ok(all)
    }
}

/// Without recursive fields, these are just `rec_on`.
pub(crate) fn synonyms_of_rec_on(structure: Name) -> [Name; 2] {
    ["destruct", "cases_on"].map(|last| structure.child(last))
}
