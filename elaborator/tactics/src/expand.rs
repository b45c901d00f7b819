//! β- and ι-reduction on preterms, with which a user's tactic is unfolded.

use elab_core::{Pre, PreBinder, PreEquations, PreKind, Span, known};
use elab_kernel::Constant;

use crate::syntax::{application, unwrapped};

/// A definition's syntax, placed at its use: its own places may be in another file.
pub fn relocate(pre: &Pre, span: Span) -> Pre {
    let mut kind = pre.map_children(|child| relocate(child, span));
    if let PreKind::Block(_, end) = &mut kind {
        end.0 = span;
    }
    Pre::new(kind, span)
}

/// The written arguments of `constant`, with a hole before them for each implicit parameter.
pub fn with_implicit_holes(constant: &Constant, written: impl Iterator<Item = Pre>, span: Span) -> Vec<Pre> {
    let mut binders = constant.ty().pi_binders();
    let mut arguments = Vec::new();
    for argument in written {
        arguments.extend(
            binders.by_ref().take_while(|binder| !binder.info.is_explicit()).map(|_| Pre::hole(span)),
        );
        arguments.push(argument);
    }
    arguments
}

pub fn substitute(body: &Pre, variable: &PreBinder, value: &Pre) -> Pre {
    // Numbers are unique only within a file, and an argument may come from another than the definition.
    let is_it = |id, name| id == variable.id && name == variable.name;
    let rebinds = |binder: &PreBinder| is_it(binder.id, binder.name);
    match body.kind() {
        PreKind::Local(id, name) if is_it(*id, *name) => value.clone(),
        // Unfolding a definition inside itself nests copies of its binders.
        PreKind::Lambda(binder, _) if rebinds(binder) => body.clone(),
        PreKind::Equations(set)
            if set.functions.iter().chain(set.equations.iter().flat_map(|it| &it.variables)).any(rebinds) =>
        {
            body.clone()
        }
        _ => Pre::new(body.map_children(|child| substitute(child, variable, value)), body.span()),
    }
}

/// The value of `function`, which `set` defines, at `arguments`. `None` unless their syntax decides which
/// equation applies, as it does when the patterns are lists of quoted terms.
pub fn select_equation(function: &Pre, set: &PreEquations, arguments: Vec<Pre>) -> Option<Pre> {
    let [itself] = set.functions.as_slice() else { return None };
    for equation in &set.equations {
        let (patterns, mut values) = (equation.lhs.spine().1, Vec::new());
        let (matched, rest) = arguments.split_at_checked(patterns.len())?;
        if match_all(&patterns, &matched.iter().collect::<Vec<_>>(), &equation.variables, &mut values)? {
            let value = values
                .iter()
                .fold(equation.rhs.clone(), |rhs, (variable, value)| substitute(&rhs, variable, value));
            return Some(substitute(&value, itself, function).apps(rest.iter().cloned()));
        }
    }
    None
}

/// Whether the patterns match, if that can be told.
fn match_all<'p>(
    patterns: &[&Pre],
    arguments: &[&Pre],
    variables: &'p [PreBinder],
    values: &mut Vec<(&'p PreBinder, Pre)>,
) -> Option<bool> {
    let as_list = |pre| application(pre).filter(|(name, _)| name.prefix() == *known::TACTIC_EXPR_LIST);
    for (&pattern, &argument) in patterns.iter().zip(arguments) {
        match unwrapped(pattern).kind() {
            PreKind::Hole => {}
            PreKind::Local(id, _) => {
                values.push((variables.iter().find(|it| it.id == *id)?, argument.clone()))
            }
            _ => {
                let ((expected, parts), (actual, fields)) = (as_list(pattern)?, as_list(argument)?);
                if expected != actual || !match_all(&parts, &fields, variables, values)? {
                    return Some(false);
                }
            }
        }
    }
    Some(true)
}
