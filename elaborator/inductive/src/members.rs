//! The definitions that a structure has announced: projections, eliminators, coercions to parents and equations.

use elab_core::payload::{self, MemberKind, Members, Parent};
use elab_core::{Error, Result, Table, known};
use elab_kernel::{Binder, BinderInfo, Expr, ImplicitInference, Local, Name, Signature, name};
use elab_solver::Cx;

use crate::announcement::synonyms_of_rec_on;
use crate::generator::Generator;

/// A structure with its parameters and fields as free variables.
struct Structure<'c, 'a> {
    generator: Generator<'c, 'a>,
    level_params: &'a [Name],
    constructor: Name,
    inference: ImplicitInference,
    params: Vec<Expr<'a>>,
    fields: Vec<Expr<'a>>,
    /// A variable whose type is the structure.
    instance: Expr<'a>,
    projections: &'a [Name],
}

/// Adds the members at `position` among those that `structure` has announced. Their attributes are there already.
pub fn derive_members<'a>(cx: &Cx<'a>, structure: Name, position: usize) -> Result<'a, ()> {
    let missing =
        || Error::new(format!("internal error in elab: '{structure}' has announced no such members"));
    let announced = cx.env.row(Table::Structure, structure).and_then(|row| row.get::<payload::Structure>());
    let announced = announced.ok_or_else(missing)?;
    let Members { names, kind } = announced.members.get(position).ok_or_else(missing)?;
    let generator = Generator { cx, inductive: structure };
    let open = || Structure::open(generator, announced)?.ok_or_else(missing);
    match (kind, &names[..]) {
        (MemberKind::Projections, _) => open()?.define_projections(),
        (MemberKind::Eliminators, _) => {
            let rec = generator.open_recursor(None)?;
            generator.define_rec_on(&rec)?;
            generator.define_like_rec_on(&synonyms_of_rec_on(structure), &rec)
        }
        (MemberKind::Coercion(parent), &[name]) => open()?.define_coercion(name, parent),
        (MemberKind::Eta, &[name]) => open()?.prove_eta(name),
        (MemberKind::ProjectionEquations(fields), _) => {
            let structure = open()?;
            names.iter().zip(fields).try_for_each(|(&name, &field)| structure.prove_projection(name, field))
        }
        (MemberKind::NoConfusion, _) => generator.define_confusions(),
        _ => Err(missing()),
    }
}

impl<'c, 'a> Structure<'c, 'a> {
    fn open(generator: Generator<'c, 'a>, announced: &'a payload::Structure) -> Result<'a, Option<Self>> {
        let (cx, ty) = (generator.cx, generator.cx.get(generator.inductive)?);
        let constructor = ty.as_inductive().and_then(|it| it.constructors.first().copied());
        let (Some(constructor), Some(projections)) = (constructor, announced.members.first()) else {
            return Ok(None);
        };
        let (params, _) = cx.open_all(ty.ty(), Expr::as_pi);
        let after_params = params.iter().try_fold(cx.get(constructor)?.ty(), |ty, _| Some(ty.as_pi()?.body));
        Ok(after_params.map(|rest| {
            let (fields, applied) = cx.open_all(cx.instantiate(rest, &params), Expr::as_pi);
            let info = if announced.is_class { BinderInfo::Instance } else { BinderInfo::Explicit };
            Structure {
                generator,
                level_params: ty.level_params(),
                constructor,
                inference: announced.inference,
                params,
                fields,
                instance: cx.fresh_local(name!("c"), applied, info),
                projections: &projections.names,
            }
        }))
    }

    fn define_projections(&self) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let (rec, is_predicate) = (generator.open_recursor(None)?, generator.is_predicate()?);
        let (mut checker, projected) = (generator.checker(), self.projected(self.instance));
        let binders = [&generator.rebound(&self.params, BinderInfo::Explicit)[..], &[self.instance]].concat();
        // All the minor premises bind the same fields, whose types are abstracted once.
        let closed = cx.lambda_over(&[&binders[..], &self.fields].concat(), cx.prop());
        let field_binders: Vec<_> = closed.lambda_binders().skip(binders.len()).collect();
        for (index, (&field, &name)) in self.fields.iter().zip(self.projections).enumerate() {
            let levels = rec.levels_at(checker.sort_of(field.local().ty)?);
            let result = cx.replace_locals(field.local().ty, &self.fields[..index], &projected[..index]);
            let motive = if is_predicate { result } else { cx.lambda_over(&[self.instance], result) };
            let selected = cx.var((self.fields.len() - 1 - index) as u32);
            let minor = field_binders.iter().rfold(selected, |body, &it| cx.lambda(Binder { body, ..it }));
            let body = generator.apply(rec.name, &levels, &[&self.params, &[motive, minor, self.instance]]);
            let ty = cx.infer_implicit(cx.pi_over(&binders, result), self.params.len(), self.inference);
            generator.define_closed(name, self.level_params, ty, cx.lambda_over(&binders, body))?;
        }
        Ok(())
    }

    fn define_coercion(&self, name: Name, parent: &Parent) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let target = cx.instantiate(parent.ty, &self.params);
        let (head, parent_params) = target.spine();
        let (_, parent_levels) = head.as_const().unwrap_or_default();
        let instance = cx.local(Local { name: name!("s"), ..self.instance.local() });
        let projected = self.projected(instance);
        let fields: Vec<_> = parent.fields.iter().map(|&field| projected[field]).collect();
        let binders = [&self.params[..], &[instance]].concat();
        let ty =
            cx.infer_implicit(cx.pi_over(&binders, target), self.params.len(), ImplicitInference::Strict);
        let body = generator.apply(parent.constructor, parent_levels, &[&parent_params, &fields]);
        generator.define_closed(name, self.level_params, ty, cx.lambda_over(&binders, body))
    }

    /// `mk (field₁ s) … (fieldₙ s) = s`.
    fn prove_eta(&self, name: Name) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let (ty, level) = (self.instance.local().ty, generator.level()?);
        let (value, constructor) = (cx.explicit_local(name!("s"), ty), self.at_params(self.constructor));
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
        self.add_theorem(name, &[value], claim, proof)
    }

    /// `fieldᵢ (mk x₁ … xₙ) = xᵢ`.
    fn prove_projection(&self, name: Name, position: usize) -> Result<'a, ()> {
        let (generator, cx, field) = (self.generator, self.generator.cx, self.fields[position]);
        let built = cx.apps(self.at_params(self.constructor), &self.fields);
        let (ty, projected) = (field.local().ty, cx.app(self.at_params(self.projections[position]), built));
        let level = generator.checker().sort_of(ty)?;
        let claim = generator.apply(*known::EQ, &[level], &[&[ty, projected, field]]);
        self.add_theorem(
            name,
            &self.fields,
            claim,
            generator.apply(*known::EQ_REFL, &[level], &[&[ty, projected]]),
        )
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
            &Signature { name, level_params: self.level_params.to_vec(), ty },
            cx.lambda_over(&binders, proof),
        )
    }

    fn at_params(&self, name: Name) -> Expr<'a> {
        self.generator.apply(name, &self.generator.cx.level_params(self.level_params), &[&self.params])
    }

    fn projected(&self, value: Expr<'a>) -> Vec<Expr<'a>> {
        self.projections.iter().map(|&name| self.generator.cx.app(self.at_params(name), value)).collect()
    }
}
