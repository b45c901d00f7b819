//! From a conflict to the error that the user sees.

use elab_core::{Error, Span};
use elab_kernel::{Expr, Name, name};
use rustc_hash::FxHashSet;

use crate::unify::justification::{Assertion, Branch, HoleValue, Justification};
use crate::{Cx, Goal, Unfold};

impl<'a> Assertion<'a> {
    /// A term, if there is one to show, with its type and the one that it should have.
    fn typing(self) -> Option<(Option<Expr<'a>>, Expr<'a>, Expr<'a>)> {
        match self {
            Assertion::Argument { argument: term, actual, expected, .. }
            | Assertion::HasType { term, actual, expected }
            | Assertion::Branch(&Branch { term, actual, expected, .. }) => {
                Some((Some(term), actual, expected))
            }
            Assertion::Value { actual, expected, .. } => Some((None, actual, expected)),
            _ => None,
        }
    }
}

impl<'a> Cx<'a> {
    /// The error to show for a conflict, under the present assignment.
    pub(crate) fn explain(&self, conflict: Justification<'a>) -> Error<'a> {
        let Some((span, assertion)) = conflict.assertion() else {
            return Error::new("the terms cannot be unified");
        };
        self.instantiate_error(self.failure_of(assertion).at(span))
    }

    /// Adds to the error of a limit what the solver was working on, which need not be wrong.
    pub(crate) fn with_work_in_progress(&self, error: Error<'a>, why: Justification<'a>) -> Error<'a> {
        let Some((span, assertion)) = why.assertion() else { return error };
        match assertion.typing() {
            Some((_, actual, expected)) => {
                error.text("it was comparing").term(actual).text("with").term(expected)
            }
            None => error,
        }
        .at(span)
    }

    /// Keeps an error as the reason that one alternative of a choice failed.
    pub(crate) fn set_aside(&self, error: Error<'a>, span: Span) -> Justification<'a> {
        let errors = &mut self.metas.borrow_mut().set_aside;
        errors.push(error);
        Justification::asserted(self, span, Assertion::SetAside(errors.len() - 1))
    }

    /// Puts the present assignment into a conflict's terms, before backtracking takes it back.
    pub(crate) fn as_it_stands(&self, conflict: Justification<'a>) -> Justification<'a> {
        let Some((span, mut assertion)) = conflict.assertion() else { return conflict };
        let fill =
            |terms: &mut [&mut Expr<'a>]| terms.iter_mut().for_each(|it| **it = self.instantiate_metas(**it));
        match &mut assertion {
            Assertion::Argument { function, argument, actual, expected } => {
                fill(&mut [function, argument, actual, expected])
            }
            Assertion::HasType { term, actual, expected } => fill(&mut [term, actual, expected]),
            Assertion::Value { actual, expected, .. } => fill(&mut [actual, expected]),
            Assertion::Function { term, ty } | Assertion::Type { term, ty } => fill(&mut [term, ty]),
            _ => return conflict,
        }
        conflict.restated(self, span, assertion)
    }

    /// Notes in `conflict` that it arose between the type of the hole `flex` and that of its new `value`.
    pub(crate) fn blame_value(
        &self,
        conflict: Justification<'a>,
        flex: Expr<'a>,
        value: Expr<'a>,
    ) -> Justification<'a> {
        match (conflict.assertion(), self.hole_value(flex, value)) {
            (Some((span, outer)), Some(hole)) if outer.typing().is_some() => {
                conflict.restated(self, span, Assertion::IllTypedValue(self.alloc(hole), self.alloc(outer)))
            }
            _ => conflict,
        }
    }

    /// `None` unless the user can tell which hole is meant: it has a name, or stands for a type.
    fn hole_value(&self, flex: Expr<'a>, value: Expr<'a>) -> Option<HoleValue<'a>> {
        let (id, arguments) = (flex.head().as_meta()?.id, flex.args());
        let bound = arguments.get(self.record(id).context.len()..).unwrap_or_default();
        let bound = if bound.iter().all(|it| it.is_local()) { bound } else { &[] };
        let value = self.instantiate_metas(value);
        let [actual, expected] = [self.infer(value).ok()?, self.infer(flex).ok()?]
            .map(|ty| self.instantiate_metas(self.pi_over(bound, ty)));
        let name = self.hole_name(id);
        (name.is_some() || [actual, expected].iter().all(|ty| ty.conclusion().as_sort().is_some()))
            .then(|| HoleValue { name, value: self.lambda_over(bound, value), actual, expected })
    }

    fn failure_of(&self, assertion: Assertion<'a>) -> Error<'a> {
        if let Some((_, actual, expected)) = assertion.typing()
            && self.instantiate_metas(actual) == self.instantiate_metas(expected)
            && let Some(hole) = self.find_ill_typed_value([actual, expected])
        {
            return ill_typed_value(hole, assertion);
        }
        match assertion {
            Assertion::Argument { function, argument, actual, expected } => {
                Error::wrong_argument(self.instantiate_metas(self.app(function, argument)), actual, expected)
            }
            Assertion::HasType { term, actual, expected } => Error::wrong_type(term, actual, expected),
            Assertion::Branch(branch) => self.wrong_branch(branch),
            Assertion::Value { of, binders, actual, expected } => {
                let (actual, expected) = self.under_common_binders(binders, actual, expected);
                let subject =
                    if of == name!("example") { "the example".to_owned() } else { format!("'{of}'") };
                Error::new(format!("type mismatch: the value of {subject}")).mismatch(actual, expected)
            }
            Assertion::Function { term, ty } => Error::not_a_function(term, ty),
            Assertion::Type { term, ty } => Error::not_a_type(term, ty),
            Assertion::Coerced { term, needed } => {
                let error =
                    Error::new("none of the coercions of ").quote(term).words(" to a function fits here");
                let argument =
                    self.instantiate_metas(needed).as_pi().map(|pi| pi.domain).filter(|it| !it.is_flex());
                argument.into_iter().fold(error, |error, ty| error.text("its argument has type ").quote(ty))
            }
            Assertion::Instance(meta) => {
                let goal = Goal { meta, ty: self.infer(meta).unwrap_or(meta) };
                Error::new("no instance was found for ").quote(goal.ty).piece(goal.piece())
            }
            Assertion::FoundInstance { hole, found } => {
                let error = Error::new("class resolution finds the instance ").quote(found);
                match self.instantiate_metas(hole) {
                    needed if needed.is_flex() || needed == found => error.words(", which does not fit here"),
                    needed => error.words(", but the types around it need ").quote(needed),
                }
            }
            Assertion::IllTypedValue(hole, &outer) => match outer.typing() {
                Some((_, actual, expected)) if self.leftovers(actual, expected).is_some() => {
                    ill_typed_value(*hole, outer)
                }
                _ => self.failure_of(outer),
            },
            Assertion::Overloads(tried) => self.no_overload(tried),
            Assertion::SetAside(position) => self.metas.borrow().set_aside[position].clone(),
        }
    }

    /// How many constraints making the two equal leaves, or `None` if they clash.
    fn leftovers(&self, a: Expr<'a>, b: Expr<'a>) -> Option<usize> {
        let (a, b, mut constraints) = (self.instantiate_metas(a), self.instantiate_metas(b), Vec::new());
        self.simp(Unfold::Semireducible, a, b, &mut constraints).then_some(constraints.len())
    }

    /// Two types that have become the same can conflict only through the type of a hole in them.
    fn find_ill_typed_value(&self, types: [Expr<'a>; 2]) -> Option<HoleValue<'a>> {
        let (mut pending, mut seen, mut doubtful) = (types.to_vec(), FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            term.for_each(|e, _| {
                if let Some(meta) =
                    e.head().as_meta().filter(|meta| !e.has_loose_vars() && seen.insert(meta.id))
                    && let Some(assignment) = self.assignment(meta.id)
                {
                    pending.push(assignment.first_value);
                    let rated = self.hole_value(e, e).map(|it| (self.leftovers(it.actual, it.expected), it));
                    doubtful.extend(rated.filter(|(leftovers, _)| *leftovers != Some(0)));
                }
                e.has_direct_expr_meta()
            });
        }
        doubtful.into_iter().min_by_key(|(leftovers, _)| leftovers.is_some()).map(|(_, hole)| hole)
    }

    /// If the types speak of a constructor that a pattern variable is named like, the pattern is to blame.
    fn wrong_branch(&self, &Branch { term, actual, expected, variables }: &Branch<'a>) -> Error<'a> {
        let mut constructors = Vec::new();
        for ty in [actual, expected] {
            self.instantiate_metas(ty).for_each(|e, _| {
                constructors
                    .extend(e.as_const().filter(|_| self.head_constructor(e).is_some()).map(|it| it.0));
                true
            });
        }
        let namesake = |variable: &Name| constructors.iter().copied().find(|it| it.last() == variable.last());
        match variables.concat().iter().find_map(namesake) {
            Some(constructor) => Error::new(mistaken_for_variable(constructor))
                .text("so the patterns do not give this case the type that it has,")
                .term(actual),
            None => Error::wrong_type(term, actual, expected),
        }
    }

    /// A fault that every overload meets alike has nothing to do with the choice.
    fn no_overload(&self, tried: &[(Name, Justification<'a>)]) -> Error<'a> {
        let errors: Vec<_> = tried.iter().map(|(_, why)| self.explain(*why)).collect();
        if let [first, others @ ..] = &errors[..]
            && others.iter().all(|other| other == first)
        {
            return first.clone();
        }
        tried.iter().zip(errors).fold(
            Error::new("none of the overloads applies"),
            |error, ((name, _), why)| {
                let name = if name.is_anonymous() { "one notation".to_owned() } else { format!("'{name}'") };
                error.text(format!("{name} fails:")).because(why)
            },
        )
    }

    fn under_common_binders(&self, most: usize, a: Expr<'a>, b: Expr<'a>) -> (Expr<'a>, Expr<'a>) {
        let (mut a, mut b) = (self.instantiate_metas(a), self.instantiate_metas(b));
        for _ in 0..most {
            let Some((left, right)) =
                a.as_pi().zip(b.as_pi()).filter(|(left, right)| left.domain == right.domain)
            else {
                break;
            };
            let (local, body) = self.open(left);
            (a, b) = (body, self.instantiate(right.body, &[local]));
        }
        (a, b)
    }
}

/// What is said of a pattern variable that is named like a constructor whose namespace is not open.
pub fn mistaken_for_variable(constructor: Name) -> String {
    format!(
        "the pattern '{}' is a new variable that matches anything, and not the constructor '{constructor}'; \
        write that, or 'open {}'",
        constructor.last_text(),
        constructor.prefix()
    )
}

fn ill_typed_value<'a>(hole: HoleValue<'a>, outer: Assertion<'a>) -> Error<'a> {
    let subject = hole
        .name
        .map_or("a part that is inferred here".to_owned(), |name| format!("the implicit argument '{name}'"));
    let error = Error::new(format!("type mismatch: {subject} would have to be "))
        .quote(hole.value)
        .words(", which")
        .mismatch(hole.actual, hole.expected);
    match outer {
        Assertion::Argument { argument, .. } => {
            error.text("that value follows from the type of ").quote(argument)
        }
        _ => error,
    }
}
