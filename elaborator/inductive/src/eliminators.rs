//! `rec_on`, `induction_on` and `cases_on`: the recursor with its major premise first.

use elab_core::{Result, Table, known};
use elab_kernel::{Expr, Level, Name};

use crate::generator::{Generator, OpenRecursor};

impl<'a> Generator<'_, 'a> {
    /// Adds the attributes of what [`Generator::define_rec_on`] defines, and gives the names.
    pub fn announce_rec_on(self, rec: &OpenRecursor<'a>) -> Vec<Name> {
        let [rec_on, induction_on] = ["rec_on", "induction_on"].map(|last| self.inductive.child(last));
        self.make_reducible(rec_on, Some(rec.major_first()));
        self.flag(rec_on, &[Table::AuxRecursor, Table::Protected]);
        if !self.is_standard() {
            return vec![rec_on];
        }
        if rec.motive_level.is_some() {
            self.flag(induction_on, &[Table::AuxRecursor]);
        }
        self.flag(induction_on, &[Table::Protected]);
        vec![rec_on, induction_on]
    }

    /// `rec_on`, and in the standard mode `induction_on`, which is `rec_on` for propositions.
    pub fn define_rec_on(self, rec: &OpenRecursor<'a>) -> Result<'a, ()> {
        self.define_like_rec_on(&[self.inductive.child("rec_on")], rec)?;
        if !self.is_standard() {
            return Ok(());
        }
        let (name, rec) = (self.inductive.child("induction_on"), self.open_recursor(Some(Level::ZERO))?);
        let (ty, value) = self.major_first(&rec, &rec.levels_at(Level::ZERO));
        self.define_closed(name, rec.type_level_params(), ty, value)
    }

    pub fn define_like_rec_on(self, names: &[Name], rec: &OpenRecursor<'a>) -> Result<'a, ()> {
        let (ty, value) = self.major_first(rec, &self.cx.level_params(&rec.level_params));
        names.iter().try_for_each(|&name| self.define_closed(name, &rec.level_params, ty, value))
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
        self.make_reducible(name, Some(major));
        Ok(())
    }
}
