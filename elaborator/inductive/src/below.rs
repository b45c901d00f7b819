//! Course-of-values recursion: `below` and `brec_on`, and for propositions `ibelow` and `binduction_on`.
//!
//! `below C t` is a nested tuple with a value of `C` for every proper subterm of `t`.
//! `brec_on` builds that table on the way up, and hands it to each step.

use elab_core::{Error, Result, Table, known};
use elab_kernel::{Expr, Level, LevelKind, Name, TypeChecker, name};

use crate::generator::{Generator, OpenRecursor};

/// Where the motives live.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Motives {
    Types,
    Propositions,
}

struct Tables<'c, 'a> {
    generator: Generator<'c, 'a>,
    checker: TypeChecker<'a, 'c>,
    motives: Motives,
    rec: OpenRecursor<'a>,
    level_params: Vec<Name>,
    /// The universe of the tables.
    level: Level<'a>,
}

impl<'c, 'a> Generator<'c, 'a> {
    pub fn add_below(self, motives: Motives) -> Result<'a, ()> {
        self.tables(motives)?.map_or(Ok(()), |mut tables| tables.define_below())
    }

    /// The whole family must have its `below` by now.
    pub fn add_brec_on(self, motives: Motives) -> Result<'a, ()> {
        self.tables(motives)?.map_or(Ok(()), |mut tables| tables.define_brec_on())
    }

    fn tables(self, motives: Motives) -> Result<'a, Option<Tables<'c, 'a>>> {
        let cx = self.cx;
        let is_recursive = cx.get(self.inductive)?.as_inductive().is_some_and(|it| it.is_recursive);
        if !is_recursive || self.is_predicate()? {
            return Ok(None);
        }
        let rec = self.open_recursor(None)?;
        let Some(motive_level) = rec.motive_level.map(|name| cx.level_param(name)) else { return Ok(None) };
        let is_function = |hypothesis: &Expr<'a>| {
            rec.motive_of(*hypothesis).is_some() && hypothesis.local().ty.as_pi().is_some()
        };
        let has_function_fields =
            rec.minors.iter().any(|&minor| self.open_type(minor).0.iter().any(is_function));
        let (level_params, level, rec) = if motives == Motives::Propositions {
            (rec.type_level_params().to_vec(), Level::ZERO, self.open_recursor(Some(Level::ZERO))?)
        } else if has_function_fields {
            // A positive level keeps `imax` out of the universe of a function's table.
            let positive = cx.level_succ(motive_level);
            let type_level = self.level()?;
            let type_level = match type_level.kind() {
                LevelKind::Max(one, rest) if one.as_numeral() == Some(1) => rest,
                _ => type_level,
            };
            (rec.level_params, cx.level_max(positive, type_level), self.open_recursor(Some(positive))?)
        } else {
            (rec.level_params.clone(), cx.level_max(cx.level_succ(Level::ZERO), motive_level), rec)
        };
        Ok(Some(Tables { generator: self, checker: self.checker(), motives, rec, level_params, level }))
    }
}

impl<'a> Tables<'_, 'a> {
    fn define_below(&mut self) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let sort = cx.sort(self.level);
        let motives: Vec<_> = self
            .rec
            .motives
            .iter()
            .map(|&motive| cx.lambda_over(&generator.open_type(motive).0, sort))
            .collect();
        let mut minors = Vec::new();
        for minor in self.rec.minors.clone() {
            let (mut arguments, _) = generator.open_type(minor);
            let mut entries = Vec::new();
            for hypothesis in &mut arguments {
                if self.rec.motive_of(*hypothesis).is_some() {
                    let (claim, (variables, _)) = (hypothesis.local().ty, generator.open_type(*hypothesis));
                    *hypothesis = generator.retyped(*hypothesis, cx.pi_over(&variables, sort));
                    entries
                        .push(self.product(claim, cx.pi_over(&variables, cx.apps(*hypothesis, &variables)))?);
                }
            }
            let unit = self.constant(*known::POLY_UNIT, *known::TRUE, &[self.level]);
            let last = entries.pop().unwrap_or(unit);
            let table = entries.into_iter().try_rfold(last, |rest, entry| self.product(entry, rest))?;
            minors.push(cx.lambda_over(&arguments, table));
        }
        let rec = &self.rec;
        let levels = rec.levels_at(cx.level_succ(self.level));
        let body = generator.apply(rec.name, &levels, &[&rec.params, &motives, &minors, &rec.targets]);
        self.define(self.below_name(generator.inductive), &[], sort, body, &[Table::Protected])
    }

    fn define_brec_on(&mut self) -> Result<'a, ()> {
        let (generator, cx) = (self.generator, self.generator.cx);
        let (mut belows, mut steps, mut motives) = (Vec::new(), Vec::new(), Vec::new());
        let family = cx.get(generator.inductive)?.as_inductive().map_or(&[][..], |it| &it.family);
        for (&member, motive) in family.iter().zip(self.rec.motives.clone()) {
            let levels = cx.level_params(&self.level_params);
            let below =
                generator.apply(self.below_name(member), &levels, &[&self.rec.params, &self.rec.motives]);
            let (targets, _) = generator.open_type(motive);
            let (claim, table) = (cx.apps(motive, &targets), cx.apps(below, &targets));
            let step_binders = [&targets[..], &[cx.explicit_local(name!("f"), table)]].concat();
            steps.push(
                cx.explicit_local(name!("F").with_index(steps.len() + 1), cx.pi_over(&step_binders, claim)),
            );
            motives.push(cx.lambda_over(&targets, self.product(claim, table)?));
            belows.push(below);
        }
        let mut minors = Vec::new();
        for minor in self.rec.minors.clone() {
            let (mut arguments, conclusion) = generator.open_type(minor);
            let mut entries = Vec::new();
            for hypothesis in &mut arguments {
                if let Some(owner) = self.rec.motive_of(*hypothesis) {
                    let (variables, claim) = generator.open_type(*hypothesis);
                    let both = self.product(claim, cx.apps(belows[owner], &claim.args()))?;
                    *hypothesis = generator.retyped(*hypothesis, cx.pi_over(&variables, both));
                    entries.push(self.entry(*hypothesis, &variables)?);
                }
            }
            let star = self.constant(*known::POLY_UNIT_STAR, *known::TRUE_INTRO, &[self.level]);
            let last = entries.pop().unwrap_or(star);
            let table = entries.into_iter().try_rfold(last, |rest, entry| self.pair(entry, rest))?;
            let step = steps[self.rec.motive_of(minor).unwrap_or_default()];
            let value = cx.app(cx.apps(step, &conclusion.args()), table);
            minors.push(cx.lambda_over(&arguments, self.pair(value, table)?));
        }
        let rec = &self.rec;
        let both = generator.apply(
            rec.name,
            &rec.levels_at(self.level),
            &[&rec.params, &motives, &minors, &rec.targets],
        );
        let [body, _] = self.components(both)?;
        let name = generator.inductive.child(if self.motives == Motives::Types {
            "brec_on"
        } else {
            "binduction_on"
        });
        self.define(name, &steps, self.rec.conclusion, body, &[Table::AuxRecursor, Table::Protected])
    }

    fn define(
        &self,
        name: Name,
        steps: &[Expr<'a>],
        result: Expr<'a>,
        body: Expr<'a>,
        flags: &[Table],
    ) -> Result<'a, ()> {
        let binders = [&self.rec.params[..], &self.rec.motives, &self.rec.targets, steps].concat();
        self.generator.define(name, &self.level_params, &binders, result, body)?;
        self.generator.flag(name, flags);
        self.generator.make_reducible(name, (self.motives == Motives::Types).then(|| self.rec.major_first()));
        Ok(())
    }

    fn below_name(&self, inductive: Name) -> Name {
        inductive.child(if self.motives == Motives::Types { "below" } else { "ibelow" })
    }

    /// A function into pairs, as a pair of functions.
    fn entry(&mut self, hypothesis: Expr<'a>, variables: &[Expr<'a>]) -> Result<'a, Expr<'a>> {
        if variables.is_empty() {
            return Ok(hypothesis);
        }
        let cx = self.generator.cx;
        let [value, table] = self.components(cx.apps(hypothesis, variables))?;
        self.pair(cx.lambda_over(variables, value), cx.lambda_over(variables, table))
    }

    fn constant(&self, for_types: Name, for_propositions: Name, levels: &[Level<'a>]) -> Expr<'a> {
        match self.motives {
            Motives::Types => self.generator.cx.constant(for_types, levels),
            Motives::Propositions => self.generator.cx.constant(for_propositions, &[]),
        }
    }

    /// One of the operations on products, applied to the types of the components.
    fn operation(
        &mut self,
        for_types: Name,
        for_propositions: Name,
        types: [Expr<'a>; 2],
    ) -> Result<'a, Expr<'a>> {
        let levels = [self.checker.sort_of(types[0])?, self.checker.sort_of(types[1])?];
        Ok(self.generator.cx.apps(self.constant(for_types, for_propositions, &levels), &types))
    }

    fn product(&mut self, first: Expr<'a>, second: Expr<'a>) -> Result<'a, Expr<'a>> {
        self.operation(*known::PROD, *known::AND, [first, second])
    }

    fn pair(&mut self, first: Expr<'a>, second: Expr<'a>) -> Result<'a, Expr<'a>> {
        let types = [self.checker.infer(first)?, self.checker.infer(second)?];
        Ok(self
            .generator
            .cx
            .apps(self.operation(*known::PROD_MK, *known::AND_INTRO, types)?, &[first, second]))
    }

    fn components(&mut self, pair: Expr<'a>) -> Result<'a, [Expr<'a>; 2]> {
        let ty = self.checker.infer(pair)?;
        let [first, second] = self.checker.whnf(ty)?.args()[..] else {
            return Err(Error::new("a product is expected here").term(ty));
        };
        let projections = [
            self.operation(*known::PROD_PR1, *known::AND_ELIM_LEFT, [first, second])?,
            self.operation(*known::PROD_PR2, *known::AND_ELIM_RIGHT, [first, second])?,
        ];
        Ok(projections.map(|projection| self.generator.cx.app(projection, pair)))
    }
}
