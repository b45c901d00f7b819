//! `rec_on`, `induction_on` and `cases_on`: the recursor with its major premise first.

use elab_core::{Result, Table, known};
use elab_kernel::{Expr, Level, Name, Signature};

use crate::generator::{Generator, OpenRecursor};

impl<'a> Generator<'_, 'a> {
    /// `rec_on`, and in the standard mode `induction_on`, which is `rec_on` for propositions.
    pub fn add_rec_on(self) -> Result<'a, ()> {
        let (cx, rec) = (self.cx, self.open_recursor(None)?);
        let name = self.inductive.child("rec_on");
        self.define_rec_on(name, &rec)?;
        self.flag(name, &[Table::AuxRecursor, Table::Protected]);
        if !self.is_standard() {
            return Ok(());
        }
        let (name, rec) = (self.inductive.child("induction_on"), self.open_recursor(Some(Level::ZERO))?);
        let (ty, value) = self.major_first(&rec, &rec.levels_at(Level::ZERO));
        cx.add_definition(&Signature { name, level_params: rec.type_level_params().to_vec(), ty }, value)?;
        if rec.motive_level.is_some() {
            self.flag(name, &[Table::AuxRecursor]);
        }
        self.flag(name, &[Table::Protected]);
        Ok(())
    }

    pub fn define_rec_on(self, name: Name, rec: &OpenRecursor<'a>) -> Result<'a, ()> {
        let (ty, value) = self.major_first(rec, &self.cx.level_params(&rec.level_params));
        self.define_closed(name, &rec.level_params, ty, value)?;
        self.unfold_at(name, rec.params.len() + rec.motives.len() + rec.targets.len() - 1)
    }

    fn major_first(self, rec: &OpenRecursor<'a>, levels: &[Level<'a>]) -> (Expr<'a>, Expr<'a>) {
        let binders = [&rec.params[..], &rec.motives, &rec.targets, &rec.minors].concat();
        let body = self.apply(rec.name, levels, &[&rec.params, &rec.motives, &rec.minors, &rec.targets]);
        (self.cx.pi_over(&binders, rec.conclusion), self.cx.lambda_over(&binders, body))
    }

    /// `rec_on` without induction hypotheses. The family's other types get the trivial motive.
    pub fn add_cases_on(self) -> Result<'a, ()> {
        let (cx, rec) = (self.cx, self.open_recursor(None)?);
        let level = rec.motive_level.map_or(Level::ZERO, |name| cx.level_param(name));
        let (unit, star) =
            (cx.constant(*known::POLY_UNIT, &[level]), cx.constant(*known::POLY_UNIT_STAR, &[level]));
        let motive = rec.conclusion.head();
        let trivial = |other| cx.lambda_over(&self.open_type(other).0, unit);
        let motives: Vec<_> =
            rec.motives.iter().map(|&it| if it == motive { it } else { trivial(it) }).collect();

        let mut binders = [&rec.params[..], &[motive], &rec.targets].concat();
        let major = binders.len() - 1;
        let mut minors = Vec::new();
        for &minor in &rec.minors {
            let (mut arguments, conclusion) = self.open_type(minor);
            let num_fields =
                arguments.iter().take_while(|&&argument| rec.motive_of(argument).is_none()).count();
            let (fields, hypotheses) = arguments.split_at_mut(num_fields);
            for hypothesis in hypotheses {
                let (variables, claim) = self.open_type(*hypothesis);
                if claim.head() != motive {
                    *hypothesis = self.retyped(*hypothesis, cx.pi_over(&variables, unit));
                }
            }
            let mut body = star;
            if conclusion.head() == motive {
                let case = self.retyped(minor, cx.pi_over(fields, conclusion));
                binders.push(case);
                body = cx.apps(case, fields);
            }
            minors.push(cx.lambda_over(&arguments, body));
        }
        let body =
            self.apply(rec.name, &rec.levels_at(level), &[&rec.params, &motives, &minors, &rec.targets]);
        let name = self.inductive.child("cases_on");
        self.define(name, &rec.level_params, &binders, rec.conclusion, body)?;
        self.flag(name, &[Table::AuxRecursor, Table::Protected]);
        self.unfold_at(name, major)
    }
}
