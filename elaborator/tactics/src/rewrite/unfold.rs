//! Unfolds named definitions. A recursive one takes one step, and its recursive calls are folded again.

use elab_core::{Change, Error, Occurrences, Result, known};
use elab_kernel::{Binder, ByAddress, Expr, ExprKind, Name, Recursor};
use elab_solver::{Cx, Unfold};
use rustc_hash::FxHashMap;

use super::Policies;

/// `None` if nothing changed. Unless `is_forced`, a recursive definition stays where it cannot take a step.
pub fn unfold<'a>(
    cx: &Cx<'a>,
    policies: &Policies,
    e: Expr<'a>,
    names: &[Name],
    is_forced: bool,
    chosen: &Occurrences,
) -> Result<'a, Option<Expr<'a>>> {
    for &name in names {
        let constant = cx.get(name)?;
        let refusal = || {
            Error::new(format!(
                "'{name}' cannot be unfolded: it is {}",
                if constant.is_definition() { "a projection" } else { "no definition" }
            ))
        };
        if !constant.is_definition() && !constant.is_theorem() {
            return Err(refusal());
        }
        if cx.projection(name).is_some() && cx.has(Change::NoUnfoldingProjections) {
            return Err(refusal().text(Change::NoUnfoldingProjections.ended("unfolding a projection")));
        }
    }
    let recursors = policies.for_recursors(cx);
    let mut unfolder = Unfolder {
        cx,
        recursors,
        names,
        is_forced,
        chosen,
        count: 0,
        has_chosen_unseen: false,
        done: FxHashMap::default(),
    };
    Ok(Some(unfolder.visit(e)).filter(|&result| result != e || unfolder.has_chosen_unseen))
}

/// Whether `name` is among the definitions that structural recursion is compiled to.
pub fn is_part_of_recursion(cx: &Cx<'_>, name: Name) -> bool {
    [*known::PROD_PR1, *known::PROD_PR2].contains(&name)
        || (!name.is_atomic()
            && ["rec_on", "cases_on", "brec_on", "below", "no_confusion"].contains(&name.last_text()))
        || cx.registered_major(name).is_some()
}

/// Maps the children of a term that is no application, with a free variable put for a bound one.
fn map_opened<'a>(
    cx: &Cx<'a>,
    e: Expr<'a>,
    mut map: impl FnMut(Expr<'a>) -> Option<Expr<'a>>,
) -> Option<Expr<'a>> {
    Some(match e.kind() {
        ExprKind::Lambda(binder) | ExprKind::Pi(binder) => {
            let binder = Binder { domain: map(binder.domain)?, ..binder };
            let (variable, body) = cx.open(binder);
            cx.binding_like(e, Binder { body: cx.abstract_locals(map(body)?, &[variable]), ..binder })
        }
        ExprKind::Marked(mark, inner) => cx.marked(mark, map(inner)?),
        _ => e,
    })
}

struct Unfolder<'r, 'a> {
    cx: &'r Cx<'a>,
    recursors: Unfold,
    names: &'r [Name],
    is_forced: bool,
    chosen: &'r Occurrences,
    count: u32,
    /// Whether a chosen occurrence stood in the type of a variable. That is a success, with nothing to show.
    has_chosen_unseen: bool,
    /// So equal terms share one number, and are unfolded together.
    done: FxHashMap<ByAddress<'a>, Expr<'a>>,
}

impl<'a> Unfolder<'_, 'a> {
    /// Arguments are visited, and so counted, before their function.
    fn visit(&mut self, e: Expr<'a>) -> Expr<'a> {
        if let Some(&known) = self.done.get(&ByAddress(e)) {
            return known;
        }
        let cx = self.cx;
        let result = match e.kind() {
            ExprKind::Const(..) if self.is_chosen(e) => cx.unfold_head(e).unwrap_or(e),
            ExprKind::App(..) => {
                let (head, mut arguments) = e.spine();
                arguments.iter_mut().for_each(|argument| *argument = self.visit(*argument));
                let application = cx.apps(head, &arguments);
                if self.is_chosen(head) { self.unfold_application(application) } else { application }
            }
            // Lean 2 also numbers what stands in the types of variables.
            ExprKind::Local(local) if !matches!(self.chosen, Occurrences::All) => {
                self.has_chosen_unseen |= self.visit(local.ty) != local.ty;
                e
            }
            _ => map_opened(cx, e, |child| Some(self.visit(child))).unwrap_or(e),
        };
        self.done.insert(ByAddress(e), result);
        result
    }

    fn is_chosen(&mut self, head: Expr<'a>) -> bool {
        head.as_const().is_some_and(|(name, _)| self.names.contains(&name)) && {
            self.count += 1;
            self.chosen.contains(self.count)
        }
    }

    fn unfold_application(&mut self, e: Expr<'a>) -> Expr<'a> {
        if let Some(recursion) = Recursion::of(self.cx, self.recursors, e) {
            match recursion.step(self.recursors) {
                Some(result) => return result,
                None if !self.is_forced => return e,
                None => {}
            }
        }
        self.cx.unfold_head(e).map_or(e, |unfolded| self.visit(unfolded))
    }
}

/// A call of a definition whose body is a recursor, or the first component of one as `brec_on` makes it.
struct Recursion<'r, 'a> {
    cx: &'r Cx<'a>,
    call: Expr<'a>,
    /// The body as a function of the definition's parameters.
    function: Expr<'a>,
    recursor_name: Name,
    recursor: &'static Recursor,
    is_course_of_values: bool,
    /// The positions in `call` of the indices and, last, of the major premise.
    decreasing: Vec<usize>,
    /// The positions in `call` of the further arguments that a recursive call may change.
    varying: Vec<usize>,
}

/// `prod.rec` takes two types, the motive, the minor premise, and then the pair.
const PAIR: usize = 4;

/// If `e` takes the first component of a table of recursive results: a recursor application that shows
/// what the table is for, and the further arguments. The type of the table's tail is one, if the table is not.
fn first_component<'s, 'a>(
    e: Expr<'a>,
    arguments: &'s [Expr<'a>],
    is_recursor: impl Fn(&Expr<'a>) -> bool,
) -> Option<(Expr<'a>, &'s [Expr<'a>])> {
    let (candidates, end) = match e.head_name()? {
        name if name == *known::PROD_PR1 => (1..3, 3),
        name if name == *known::PROD_REC => (PAIR..PAIR + 1, PAIR + 1),
        _ => return None,
    };
    Some((arguments.get(candidates)?.iter().copied().find(is_recursor)?, &arguments[end..]))
}

impl<'r, 'a> Recursion<'r, 'a> {
    fn of(cx: &'r Cx<'a>, recursors: Unfold, call: Expr<'a>) -> Option<Self> {
        let (parameters, body) = cx.open_all(cx.unfold_head(call.head())?, Expr::as_lambda);
        let num_arguments = Some(call.num_args()).filter(|&count| count >= parameters.len())?;
        let body = cx.whnf_with(recursors, body);
        let is_course_of_values = body.head_name() == Some(*known::PROD_REC);
        let outer = body.args();
        let core = if is_course_of_values { *outer.get(PAIR)? } else { body };
        let (recursor_name, inner) = (core.head_name()?, core.args());
        let recursor = cx.env.declared(recursor_name)?.constant.as_recursor()?;
        cx.env.declared(recursor.inductive)?.constant.as_inductive().filter(|it| it.is_recursive)?;

        let position_of = |argument: &Expr<'a>| parameters.iter().position(|parameter| parameter == argument);
        // What η-reduction took off the body comes after the parameters.
        let source =
            |at: usize| inner.get(at).map_or(Some(parameters.len() + at - inner.len().min(at)), position_of);
        let decreasing: Vec<_> =
            (recursor.major - recursor.num_indices..=recursor.major).map(source).collect::<Option<_>>()?;
        let main = *decreasing.last()?;
        if main >= if is_course_of_values { parameters.len() } else { num_arguments } {
            return None;
        }
        let trailing = inner.iter().skip(recursor.major + 1);
        let trailing = trailing.chain(outer.iter().skip(PAIR + 1).filter(|_| is_course_of_values));
        let mut varying: Vec<_> = trailing.map(position_of).collect::<Option<_>>()?;
        varying.extend(parameters.len().max(main + 1)..num_arguments);
        let function = cx.lambda_over(&parameters, body);
        Some(Recursion {
            cx,
            call,
            function,
            recursor_name,
            recursor,
            is_course_of_values,
            decreasing,
            varying,
        })
    }

    /// `None` if the major premise is no constructor, or a recursive call cannot be folded.
    fn step(&self, recursors: Unfold) -> Option<Expr<'a>> {
        let (cx, mut arguments) = (self.cx, self.call.args());
        let major = &mut arguments[*self.decreasing.last()?];
        *major = cx.whnf_with(Unfold::All, *major);
        cx.head_constructor(*major)?;
        self.fold(cx.whnf_with(recursors, cx.beta(self.function, &arguments)), &mut FxHashMap::default())
    }

    fn fold(&self, e: Expr<'a>, done: &mut FxHashMap<ByAddress<'a>, Expr<'a>>) -> Option<Expr<'a>> {
        if let Some(&known) = done.get(&ByAddress(e)) {
            return Some(known);
        }
        let (cx, (head, arguments)) = (self.cx, e.spine());
        let is_recursor = |e: &Expr<'a>| e.head_name() == Some(self.recursor_name);
        let result = if arguments.is_empty() {
            map_opened(cx, e, |child| self.fold(child, done))?
        } else if !self.is_course_of_values && is_recursor(&e) {
            match cx.whnf_with(Unfold::All, e) {
                reduced if reduced != e => self.fold(reduced, done)?,
                _ => {
                    let (own, rest) = arguments.split_at_checked(self.recursor.major + 1)?;
                    self.as_call(e, own, rest)?
                }
            }
        } else if self.is_course_of_values
            && let Some((table, rest)) = first_component(e, &arguments, is_recursor)
        {
            self.as_call(e, &table.args(), rest)?
        } else {
            let folded = arguments.iter().map(|&argument| self.fold(argument, done));
            cx.apps(head, &folded.collect::<Option<Vec<_>>>()?)
        };
        done.insert(ByAddress(e), result);
        Some(result)
    }

    /// The call of the definition that `e` is, given the recursor's own arguments and those after them.
    fn as_call(&self, e: Expr<'a>, own: &[Expr<'a>], rest: &[Expr<'a>]) -> Option<Expr<'a>> {
        if own.len() != self.recursor.major + 1 || rest.len() != self.varying.len() {
            return None;
        }
        let (head, mut arguments) = self.call.spine();
        let values = own[own.len() - self.decreasing.len()..].iter().chain(rest);
        for (&position, &value) in self.decreasing.iter().chain(&self.varying).zip(values) {
            *arguments.get_mut(position)? = value;
        }
        let call = self.cx.apps(head, &arguments);
        self.cx.simp(Unfold::All, call, e, &mut Vec::new()).then_some(call)
    }
}
