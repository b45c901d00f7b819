//! Turns the patterns of a program into a tree of case analyses, one column at a time from the left.

use std::cell::Cell;

use elab_core::{Error, Result, limits};
use elab_kernel::{Environment, Expr, Inductive, Name};
use elab_solver::{Cx, Goal, Unfold, as_written};
use elab_tactics::{Case, SolvedVariables, analyze_cases};

use crate::calls::Recursion;
use crate::program::{Clause, Program, is_inaccessible};

pub(crate) struct Matcher<'r, 'a> {
    pub cx: &'r Cx<'a>,
    pub recursion: Option<&'r Recursion<'a>>,
}

/// One node of the tree.
struct Problem<'r, 'a> {
    goal: Goal<'a>,
    /// What the columns of patterns are matched against. The next one is last, here and in each clause.
    subjects: Vec<Expr<'a>>,
    clauses: Vec<Clause<'a>>,
    /// The hypothesis that holds the results of the recursive calls.
    table: Option<Expr<'a>>,
    /// The call that this node stands for, to name a missing case.
    call: Expr<'a>,
    cases_left: &'r Cell<u32>,
}

impl<'a> Matcher<'_, 'a> {
    /// `λ binders, tree`. Arguments of the program that are not among `binders` stay free.
    pub fn compile(
        &self,
        program: &Program<'a>,
        ambient: &[Expr<'a>],
        binders: &[Expr<'a>],
        table: Option<Expr<'a>>,
    ) -> Result<'a, Expr<'a>> {
        let cx = self.cx;
        let goal = cx.fresh_goal(&[ambient, binders].concat(), program.result);
        let mut clauses = program.clauses.clone();
        clauses.iter_mut().for_each(|clause| clause.patterns.reverse());
        let subjects = program.arguments.iter().rev().copied().collect();
        let call = cx.apps(program.function, &program.arguments);
        let cases_left = &Cell::new(cx.options().number(limits::CASES));
        self.solve(Problem { goal, subjects, clauses, table, call, cases_left })?;
        Ok(cx.lambda_over(binders, cx.instantiate_metas(goal.meta)))
    }

    fn solve(&self, mut problem: Problem<'_, 'a>) -> Result<'a, ()> {
        while let Some(subject) = problem.subjects.pop() {
            let subject = problem.current(subject);
            // A subject that is no variable was forced by the indices, so it matches by typing alone.
            if subject.is_local()
                && let Some(cases) = self.split(&mut problem, subject)?
            {
                return cases
                    .iter()
                    .try_for_each(|case| self.solve(self.specialize(&problem, subject, case)?));
            }
            for clause in &mut problem.clauses {
                if let Some(pattern) = clause.patterns.pop() {
                    clause.bind(self.cx, pattern, subject);
                }
            }
        }
        let Some(first) = problem.clauses.first() else {
            let call = as_written(problem.call);
            let cases = if call == problem.call { "equations" } else { "cases of this 'match'" };
            return Err(
                Error::new(format!("the {cases} are not exhaustive: none of them covers ")).quote(call)
            );
        };
        first.is_used.set(true);
        let value = match (self.recursion, problem.table) {
            (Some(recursion), Some(table)) => recursion
                .look_up_calls(self.cx, first.rhs, problem.current(table))
                .map_err(|error| error.at(first.span))?,
            _ => first.rhs,
        };
        self.cx.assign(problem.goal.meta, value);
        Ok(())
    }

    /// The cases of `subject`, or `None` if its column needs no case analysis.
    fn split(&self, problem: &mut Problem<'_, 'a>, subject: Expr<'a>) -> Result<'a, Option<Vec<Case<'a>>>> {
        let (cx, goal) = (self.cx, problem.goal);
        let analyze = || analyze_cases(cx, goal, subject, &[], SolvedVariables::Keep);
        if problem.clauses.is_empty() {
            // The indices may yet rule the case out. Splitting a recursive type could go on for ever.
            let Some(inductive) = self.inductive(subject.local().ty) else { return Ok(None) };
            let checkpoint = cx.checkpoint();
            match analyze() {
                Ok(cases) if cases.is_empty() || !inductive.is_recursive => return Ok(Some(cases)),
                Err(error) if !error.is_recoverable() => return Err(error),
                _ => cx.rollback(checkpoint),
            }
            return Ok(None);
        }
        if !problem.clauses.iter().any(|clause| cx.head_constructor(next_pattern(clause)).is_some()) {
            return Ok(None);
        }
        if let Some(odd) = problem.clauses.iter().find(|clause| is_inaccessible(next_pattern(clause))) {
            let error =
                Error::new("another equation has a constructor where this one has the inaccessible term ");
            return Err(error.quote(next_pattern(odd)).at(odd.span));
        }
        self.expand_variables(&mut problem.clauses, subject)?;
        analyze().map(Some)
    }

    /// Replaces each clause whose next pattern is a variable by one for each constructor.
    fn expand_variables(&self, clauses: &mut Vec<Clause<'a>>, subject: Expr<'a>) -> Result<'a, ()> {
        let cx = self.cx;
        let ty = cx.whnf(subject.local().ty);
        let constructors = self.inductive(ty).map_or(&[][..], |inductive| &inductive.constructors);
        for clause in std::mem::take(clauses) {
            let variable = next_pattern(&clause);
            if !variable.is_local() {
                clauses.push(clause);
                continue;
            }
            for &constructor in constructors {
                let constructor = self.at_params_of(ty, constructor);
                let (fields, _) = cx.telescope(Unfold::Semireducible, cx.infer(constructor)?);
                let (pattern, mut expanded) = (cx.apps(constructor, &fields), clause.clone());
                expanded.unbound.retain(|&other| other != variable);
                expanded.unbound.extend(fields);
                expanded.map_terms(|term| cx.replace_locals(term, &[variable], &[pattern]));
                clauses.push(expanded);
            }
        }
        Ok(())
    }

    /// The clauses that apply in `case`, with a column for each field in place of that of `subject`.
    fn specialize<'r>(
        &self,
        problem: &Problem<'r, 'a>,
        subject: Expr<'a>,
        case: &Case<'a>,
    ) -> Result<'a, Problem<'r, 'a>> {
        let (cx, cases_left) = (self.cx, problem.cases_left);
        let Some(remaining) = cases_left.get().checked_sub(1) else {
            return Err(limits::CASES.exceeded("these equations split into too many cases"));
        };
        cases_left.set(remaining);
        let value = cx.apps(self.at_params_of(cx.whnf(subject.local().ty), case.constructor), &case.fields);
        let carry = |term| case.carry(cx, cx.replace_locals(term, &[subject], &[value]));
        let applicable = problem
            .clauses
            .iter()
            .filter(|clause| next_pattern(clause).head_name() == Some(case.constructor));
        let clauses = applicable.cloned().map(|mut clause| {
            let arguments = next_pattern(&clause).args();
            clause.patterns.pop();
            clause.patterns.extend(arguments.iter().rev().take(case.fields.len()));
            clause.map_terms(carry);
            clause
        });
        let renamed = problem.subjects.iter().map(|&other| {
            if other.is_local() && other != subject { case.renamed(other) } else { carry(other) }
        });
        Ok(Problem {
            goal: case.goal,
            subjects: renamed.chain(case.fields.iter().rev().copied()).collect(),
            clauses: clauses.collect(),
            table: problem.table.map(|table| case.renamed(table)),
            call: carry(problem.call),
            cases_left,
        })
    }

    fn inductive(&self, ty: Expr<'a>) -> Option<&'static Inductive> {
        self.cx.env.find(ty.head_name()?)?.as_inductive()
    }

    /// `constructor`, at the levels and parameters of the inductive type `ty`.
    fn at_params_of(&self, ty: Expr<'a>, constructor: Name) -> Expr<'a> {
        let (head, mut arguments) = ty.spine();
        arguments.truncate(self.inductive(ty).map_or(0, |inductive| inductive.num_params));
        self.cx.apps(self.cx.constant(constructor, head.as_const().unwrap_or_default().1), &arguments)
    }
}

impl<'a> Problem<'_, 'a> {
    /// The variable with the type that it has in the goal.
    fn current(&self, variable: Expr<'a>) -> Expr<'a> {
        self.goal.hypotheses().into_iter().rfind(|&hypothesis| hypothesis == variable).unwrap_or(variable)
    }
}

fn next_pattern<'a>(clause: &Clause<'a>) -> Expr<'a> {
    *clause.patterns.last().expect("a clause has a pattern for each subject")
}
