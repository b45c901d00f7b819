//! Finds the argument of each function that is structurally smaller in every recursive call.

use elab_core::{Error, Result};
use elab_kernel::{Environment, Expr, ExprKind, Inductive, Name};
use elab_solver::{Cx, Unfold};

use crate::calls::map_calls;
use crate::program::Program;

/// An argument whose type has a `brec_on`, and distinct arguments as its indices.
#[derive(Clone)]
pub(crate) struct Decreasing<'a> {
    pub position: usize,
    pub type_name: Name,
    pub inductive: &'static Inductive,
    pub params: Vec<Expr<'a>>,
    pub indices: Vec<Expr<'a>>,
}

/// The leftmost choice that works. Mutual functions recurse on distinct types of one family.
pub(crate) fn find_decreasing_arguments<'a>(
    cx: &Cx<'a>,
    programs: &[Program<'a>],
) -> Result<'a, Vec<Decreasing<'a>>> {
    let functions: Vec<_> = programs.iter().map(|program| program.function).collect();
    let mut calls = Vec::new();
    for (caller, program) in programs.iter().enumerate() {
        for clause in &program.clauses {
            map_calls(cx, &functions, clause.rhs, &mut |callee, arguments| {
                calls.push(Call {
                    caller,
                    patterns: &clause.patterns,
                    callee,
                    arguments: arguments.to_vec(),
                });
                Ok(cx.apps(functions[callee], arguments))
            })?;
        }
    }
    let mut search = Search { cx, programs, calls: &calls, chosen: Vec::new(), furthest_failure: None };
    if search.extend() {
        return Ok(search.chosen);
    }
    let error = Error::new("no argument is structurally smaller in every recursive call");
    let Some(call) = search.furthest_failure.map(|position| &calls[position]) else {
        return Err(error.text("none has a recursive type that allows structural recursion"));
    };
    let (lhs, rhs) =
        (cx.apps(functions[call.caller], call.patterns), cx.apps(functions[call.callee], &call.arguments));
    Err(error.text("for instance,").term(lhs).text("calls").term(rhs))
}

struct Call<'p, 'a> {
    caller: usize,
    patterns: &'p [Expr<'a>],
    callee: usize,
    arguments: Vec<Expr<'a>>,
}

struct Search<'r, 'a> {
    cx: &'r Cx<'a>,
    programs: &'r [Program<'a>],
    calls: &'r [Call<'r, 'a>],
    chosen: Vec<Decreasing<'a>>,
    /// The call that ruled out the choice that got furthest.
    furthest_failure: Option<usize>,
}

impl<'a> Search<'_, 'a> {
    /// Chooses for the remaining functions.
    fn extend(&mut self) -> bool {
        let Some(program) = self.programs.get(self.chosen.len()) else {
            let failure = self.calls.iter().position(|call| !self.decreases(call));
            self.furthest_failure = self.furthest_failure.max(failure);
            return failure.is_none();
        };
        for position in 0..program.arguments.len() {
            if let Some(candidate) =
                self.candidate(program, position).filter(|candidate| self.fits_chosen(candidate))
            {
                self.chosen.push(candidate);
                if self.extend() {
                    return true;
                }
                self.chosen.pop();
            }
        }
        false
    }

    fn candidate(&self, program: &Program<'a>, position: usize) -> Option<Decreasing<'a>> {
        let ty = program.arguments[position].local().ty;
        let type_name = ty.head_name()?;
        let inductive = self.cx.env.find(type_name)?.as_inductive()?;
        self.cx.env.find(type_name.child("brec_on"))?;
        let arguments = ty.args();
        let (params, indices) = arguments.split_at_checked(inductive.num_params)?;
        let is_new_argument =
            |(at, index)| program.arguments.contains(index) && !indices[..at].contains(index);
        let candidate =
            Decreasing { position, type_name, inductive, params: params.to_vec(), indices: indices.to_vec() };
        indices.iter().enumerate().all(is_new_argument).then_some(candidate)
    }

    fn fits_chosen(&self, candidate: &Decreasing<'a>) -> bool {
        self.chosen.iter().all(|other| {
            other.type_name != candidate.type_name
                && other.inductive.family.contains(&candidate.type_name)
                && other
                    .params
                    .iter()
                    .zip(&candidate.params)
                    .all(|(&a, &b)| self.cx.is_def_eq(Unfold::Semireducible, a, b))
        })
    }

    fn decreases(&self, call: &Call<'_, 'a>) -> bool {
        let pattern = call.patterns[self.chosen[call.caller].position];
        call.arguments
            .get(self.chosen[call.callee].position)
            .is_some_and(|&argument| self.is_smaller(argument, pattern))
    }

    /// Whether `term` is a proper subterm of `pattern`, or such a subterm applied to arguments.
    fn is_smaller(&self, term: Expr<'a>, pattern: Expr<'a>) -> bool {
        let cx = self.cx;
        let term = cx.whnf(term);
        let term = if cx.head_constructor(term).is_some() { term } else { term.head() };
        cx.head_constructor(pattern).is_some()
            && pattern.args().into_iter().any(|part| {
                let unmarked = if let ExprKind::Marked(_, inner) = part.kind() { inner } else { part };
                cx.is_def_eq(Unfold::Semireducible, term, unmarked) || self.is_smaller(term, part)
            })
    }
}
