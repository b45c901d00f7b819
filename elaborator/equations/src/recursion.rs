//! Structural recursion, mutual too, as one application of `brec_on` for each function.

use elab_core::{Error, Result, known};
use elab_kernel::{Expr, Level, LevelKind, Mode, Name, name};
use elab_solver::Cx;

use crate::calls::{Layout, Recursion};
use crate::matching::Matcher;
use crate::program::Program;
use crate::termination::{Decreasing, find_decreasing_arguments};

pub(crate) fn compile<'a>(
    cx: &Cx<'a>,
    ambient: &[Expr<'a>],
    programs: &[Program<'a>],
) -> Result<'a, Vec<Expr<'a>>> {
    let decreasing = find_decreasing_arguments(cx, programs)?;
    let functions =
        programs.iter().zip(&decreasing).map(|(program, decreasing)| Function::new(cx, program, decreasing));
    let functions = functions.collect::<Result<'a, Vec<_>>>()?;
    let Decreasing { inductive, params, .. } = &decreasing[0];
    let principle = Principle::new(cx, &functions[0], &decreasing[0])?;
    let function_on = |ty: Name| functions.iter().find(|function| function.type_name == ty);

    // A type of the family that no function recurses on gets the trivial motive.
    let trivial = |name| cx.constant(name, &[principle.motive_level]);
    let mut recursion = Recursion {
        functions: programs.iter().map(|program| program.function).collect(),
        layouts: functions.iter().map(|function| function.layout()).collect(),
        num_params: params.len(),
        motives: Vec::new(),
        opaque_motives: Vec::new(),
    };
    let (premises, _) =
        cx.open_all(cx.infer(cx.apps(principle.below(cx, inductive.family[0]), params))?, Expr::as_pi);
    let mut all_targets = Vec::new();
    for (&ty, &opaque) in inductive.family.iter().zip(&premises) {
        let (targets, claim) = match function_on(ty) {
            Some(function) => (function.targets.clone(), function.claim(cx)),
            None => (cx.open_all(opaque.local().ty, Expr::as_pi).0, trivial(*known::POLY_UNIT)),
        };
        recursion.motives.push(cx.lambda_over(&targets, claim));
        recursion.opaque_motives.push(opaque);
        all_targets.push(targets);
    }

    let mut steps = Vec::new();
    for (&ty, targets) in inductive.family.iter().zip(&all_targets) {
        let table_type =
            cx.apps(principle.below(cx, ty), &[&params[..], &recursion.motives, targets].concat());
        let table = cx.explicit_local(name!("b"), table_type);
        let binders = [&targets[..], &[table]].concat();
        steps.push(match function_on(ty) {
            Some(function) => {
                let binders = [&binders[..], &function.varying].concat();
                Matcher { cx, recursion: Some(&recursion) }.compile(
                    function.program,
                    ambient,
                    &binders,
                    Some(table),
                )?
            }
            None => cx.lambda_over(&binders, trivial(*known::POLY_UNIT_STAR)),
        });
    }
    let value = |function: &Function<'_, 'a>| {
        let arguments =
            [&params[..], &recursion.motives, &function.targets, &steps, &function.varying].concat();
        cx.lambda_over(
            &function.program.arguments,
            cx.apps(principle.brec_on(cx, function.type_name), &arguments),
        )
    };
    Ok(functions.iter().map(value).collect())
}

/// A program with its arguments sorted by role. Those that the type's parameters mention stay fixed.
struct Function<'p, 'a> {
    program: &'p Program<'a>,
    type_name: Name,
    position: usize,
    /// The indices, and then the decreasing argument.
    targets: Vec<Expr<'a>>,
    varying: Vec<Expr<'a>>,
}

impl<'p, 'a> Function<'p, 'a> {
    fn new(cx: &Cx<'a>, program: &'p Program<'a>, decreasing: &Decreasing<'a>) -> Result<'a, Self> {
        let Decreasing { position, type_name, .. } = *decreasing;
        let mut fixed = Vec::new();
        decreasing.params.iter().for_each(|param| param.collect_locals(&mut fixed));
        for clause in &program.clauses {
            let mut columns = program.arguments.iter().zip(&clause.patterns);
            if let Some((_, &pattern)) = columns.find(|(argument, pattern)| {
                fixed.contains(argument) && cx.head_constructor(**pattern).is_some()
            }) {
                let error = Error::new(format!(
                    "recursion on '{type_name}' keeps its parameters fixed, so one cannot be matched with "
                ));
                return Err(error.quote(pattern).at(clause.span));
            }
        }
        let targets = [&decreasing.indices[..], &[program.arguments[position]]].concat();
        let is_varying = |argument: &Expr<'a>| !fixed.contains(argument) && !targets.contains(argument);
        let varying = program.arguments.iter().copied().filter(is_varying).collect();
        Ok(Function { program, type_name, position, targets, varying })
    }

    fn claim(&self, cx: &Cx<'a>) -> Expr<'a> {
        cx.pi_over(&self.varying, self.program.result)
    }

    fn layout(&self) -> Layout {
        let arguments = &self.program.arguments;
        let varying = (0..arguments.len()).filter(|&position| self.varying.contains(&arguments[position]));
        Layout { decreasing: self.position, varying: varying.collect(), arity: arguments.len() }
    }
}

/// `brec_on` or `binduction_on`, with its universe levels.
struct Principle<'a> {
    is_induction: bool,
    levels: Vec<Level<'a>>,
    motive_level: Level<'a>,
}

impl<'a> Principle<'a> {
    fn new(cx: &Cx<'a>, function: &Function<'_, 'a>, decreasing: &Decreasing<'a>) -> Result<'a, Self> {
        let motive_level = cx.instantiate_level_metas(cx.sort_of(function.claim(cx))?);
        let ty = function.program.arguments[function.position].local().ty;
        let mut levels = ty.head().as_const().unwrap_or_default().1.to_vec();

        // If the type has fields that are functions, its `brec_on` takes motives in `Type.{l + 1}`.
        let brec_on = cx.get(function.type_name.child("brec_on"))?;
        let motive = brec_on.ty().pi_binders().nth(decreasing.params.len());
        let is_shifted = motive
            .and_then(|motive| motive.domain.conclusion().as_sort())
            .is_some_and(|level| level.is_never_zero());
        let is_induction =
            is_shifted && cx.mode() == Mode::Standard && cx.normalize_level(motive_level).is_zero();
        if !is_induction {
            let own_level = if is_shifted { predecessor(cx, motive_level) } else { Some(motive_level) };
            levels.insert(0, own_level.ok_or_else(|| {
                Error::new(format!(
                    "'{}' has fields that are functions, so recursion on it must give a proof, or a value in a universe of the form 'l + 1'",
                    function.type_name
                ))
            })?);
        }
        Ok(Principle { is_induction, levels, motive_level })
    }

    fn below(&self, cx: &Cx<'a>, ty: Name) -> Expr<'a> {
        cx.constant(ty.child(if self.is_induction { "ibelow" } else { "below" }), &self.levels)
    }

    fn brec_on(&self, cx: &Cx<'a>, ty: Name) -> Expr<'a> {
        cx.constant(ty.child(if self.is_induction { "binduction_on" } else { "brec_on" }), &self.levels)
    }
}

fn predecessor<'a>(cx: &Cx<'a>, level: Level<'a>) -> Option<Level<'a>> {
    match level.kind() {
        LevelKind::Succ(inner) => Some(inner),
        LevelKind::Max(a, b) | LevelKind::IMax(a, b) => {
            Some(cx.level_max(predecessor(cx, a)?, predecessor(cx, b)?))
        }
        _ => None,
    }
}
