//! What is derived from a structure: projections, eliminators, coercions to parents and η.

use elab_core::{Attribute, Error, Fact, Result, Table, known, option, payload};
use elab_kernel::{BinderInfo, Environment, Expr, ImplicitInference, Local, Name, Signature, name};

use crate::PreStructure;
use crate::generator::Generator;

/// A structure that the kernel has accepted.
pub(crate) struct Structure<'c, 'a> {
    pub generator: Generator<'c, 'a>,
    pub written: &'c PreStructure,
    pub level_params: Vec<Name>,
    pub params: Vec<Expr<'a>>,
    pub fields: Vec<Expr<'a>>,
    /// A variable whose type is the structure.
    pub instance: Expr<'a>,
    /// Those made so far, applied to the parameters.
    pub projections: Vec<Expr<'a>>,
}

impl<'a> Structure<'_, 'a> {
    pub fn add_projections(&mut self) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let (rec, is_predicate) = (generator.open_recursor(None)?, generator.is_predicate()?);
        let mut checker = generator.checker();
        let binders = [&generator.rebound(&self.params, BinderInfo::Explicit)[..], &[self.instance]].concat();
        for (index, &field) in self.fields.iter().enumerate() {
            let name = self.projection_name(field);
            let level = checker.sort_of(field.local().ty)?;
            if (is_predicate || rec.motive_level.is_none()) && !cx.normalize_level(level).is_zero() {
                return Err(Error::new(format!(
                    "'{name}' cannot be projected out of what may be a proposition, as it is not a proof"
                )));
            }
            let result =
                cx.replace_locals(field.local().ty, &self.fields[..index], &self.projected(self.instance));
            let motive = if is_predicate { result } else { cx.lambda_over(&[self.instance], result) };
            let minor = cx.lambda_over(&self.fields, field);
            let body = generator.apply(
                rec.name,
                &rec.levels_at(level),
                &[&self.params, &[motive, minor, self.instance]],
            );
            let ty =
                cx.infer_implicit(cx.pi_over(&binders, result), self.params.len(), self.written.inference);
            generator.define_closed(name, &self.level_params, ty, cx.lambda_over(&binders, body))?;
            generator.unfold_at(name, self.params.len())?;
            let projection = payload::Projection {
                constructor: self.written.constructor,
                num_params: self.params.len(),
                index,
                is_of_class: self.written.is_class,
            };
            cx.add_fact(Fact::about(Table::Projection, name, projection));
            self.projections.push(self.at_params(name));
        }
        Ok(())
    }

    /// Without recursive fields, `cases_on` and `destruct` are just `rec_on`.
    pub fn add_eliminators(&self) -> Result<'a, ()> {
        self.generator.add_rec_on()?;
        let rec = self.generator.open_recursor(None)?;
        ["destruct", "cases_on"]
            .into_iter()
            .try_for_each(|name| self.generator.define_rec_on(self.written.name.child(name), &rec))
    }

    /// The coercion to the parent at `position`, whose `constructor` takes the fields at `field_positions`.
    pub fn add_coercion(
        &self,
        parents: &[Expr<'a>],
        position: usize,
        constructor: Name,
        field_positions: &[usize],
    ) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let parent = parents[position].local().ty;
        let (head, parent_params) = parent.spine();
        let (parent_name, parent_levels) = head.as_const().unwrap_or_default();
        let namesakes = |parents: &[Expr<'a>]| {
            parents
                .iter()
                .filter(|other| other.local().ty.head_name().map(Name::last) == Some(parent_name.last()))
                .count()
        };
        let mut name = self.written.name.child(&format!("to_{}", parent_name.last_text()));
        if namesakes(parents) > 1 {
            name = name.with_index(namesakes(&parents[..=position]));
        }
        let instance = cx.local(Local { name: name!("s"), ..self.instance.local() });
        let fields: Vec<_> =
            field_positions.iter().map(|&field| cx.app(self.projections[field], instance)).collect();
        let binders = [&self.params[..], &[instance]].concat();
        let ty =
            cx.infer_implicit(cx.pi_over(&binders, parent), self.params.len(), ImplicitInference::Strict);
        let value =
            cx.lambda_over(&binders, generator.apply(constructor, parent_levels, &[&parent_params, &fields]));
        generator.define_closed(name, &self.level_params, ty, value)?;
        if self.written.parents[position].is_private {
            return Ok(());
        }
        let between_classes = self.written.is_class && cx.env.has(Table::Class, parent_name);
        generator
            .attribute(name, if between_classes { Attribute::TransInstance } else { Attribute::Coercion })
    }

    pub fn add_equalities(&self) -> Result<'a, ()> {
        let (generator, options) = (self.generator, self.generator.cx.options());
        if generator.is_predicate()? || !generator.has_equality() {
            return Ok(());
        }
        if options.flag(option::STRUCTURE_ETA_THM) {
            self.add_eta()?;
        }
        if options.flag(option::STRUCTURE_PROJ_MK_THM) {
            self.add_projection_equations()?;
        }
        generator.add_no_confusion()
    }

    /// `mk (field₁ s) … (fieldₙ s) = s`.
    fn add_eta(&self) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let (ty, level) = (self.instance.local().ty, generator.level()?);
        let (value, constructor) =
            (cx.explicit_local(name!("s"), ty), self.at_params(self.written.constructor));
        let claim = generator.apply(
            *known::EQ,
            &[level],
            &[&[ty, cx.apps(constructor, &self.projected(value)), value]],
        );
        let reflexivity =
            generator.apply(*known::EQ_REFL, &[level], &[&[ty, cx.apps(constructor, &self.fields)]]);
        let rec = generator.open_recursor(None)?;
        let premises = [cx.lambda_over(&[value], claim), cx.lambda_over(&self.fields, reflexivity), value];
        let proof = generator.apply(
            rec.name,
            &rec.levels_at(generator.checker().sort_of(claim)?),
            &[&self.params, &premises],
        );
        self.add_theorem(self.written.name.child("eta"), &[value], claim, proof)
    }

    /// `fieldᵢ (mk x₁ … xₙ) = xᵢ`, for each field that is not a proof.
    fn add_projection_equations(&self) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let mut checker = generator.checker();
        let built = cx.apps(self.at_params(self.written.constructor), &self.fields);
        for (&field, projected) in self.fields.iter().zip(self.projected(built)) {
            let ty = field.local().ty;
            if !checker.is_proposition(ty)? {
                let level = checker.sort_of(ty)?;
                let name =
                    projected.head_name().unwrap_or_default().with_part(self.written.constructor.last());
                let claim = generator.apply(*known::EQ, &[level], &[&[ty, projected, field]]);
                self.add_theorem(
                    name,
                    &self.fields,
                    claim,
                    generator.apply(*known::EQ_REFL, &[level], &[&[ty, projected]]),
                )?;
            }
        }
        Ok(())
    }

    fn add_theorem(
        &self,
        name: Name,
        variables: &[Expr<'a>],
        claim: Expr<'a>,
        proof: Expr<'a>,
    ) -> Result<'a, ()> {
        let (cx, binders) = (self.generator.cx, [&self.params, variables].concat());
        let ty = cx.infer_implicit(cx.pi_over(&binders, claim), self.params.len(), ImplicitInference::Strict);
        cx.add_theorem(
            &Signature { name, level_params: self.level_params.clone(), ty },
            cx.lambda_over(&binders, proof),
        )
    }

    /// The field's name, with a number after it if that is taken.
    fn projection_name(&self, field: Expr<'a>) -> Name {
        self.written
            .name
            .join(field.local().name)
            .first_unused(|name| self.generator.cx.env.find(name).is_some())
    }

    fn at_params(&self, name: Name) -> Expr<'a> {
        self.generator.apply(name, &self.generator.cx.level_params(&self.level_params), &[&self.params])
    }

    fn projected(&self, value: Expr<'a>) -> Vec<Expr<'a>> {
        self.projections.iter().map(|&projection| self.generator.cx.app(projection, value)).collect()
    }
}
