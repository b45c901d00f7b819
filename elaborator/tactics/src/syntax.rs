//! Reads the arguments of built-in tactics out of preterms.

use elab_core::{ArgMode, Error, Pre, PreKind, Result, TacticData, known};
use elab_kernel::{Name, name};

/// The term without the wrappers that mean nothing to the interpreter.
pub fn unwrapped(mut pre: &Pre) -> &Pre {
    loop {
        pre = match pre.kind() {
            PreKind::WithArgs(_, inner)
            | PreKind::LetValue(_, inner)
            | PreKind::Let { body: inner, .. }
            | PreKind::Typed { value: inner, .. } => inner,
            _ => return pre,
        };
    }
}

/// The constant at the head of an application, and the arguments.
pub fn application(pre: &Pre) -> Option<(Name, Vec<&Pre>)> {
    let (head, arguments) = unwrapped(pre).spine();
    if let PreKind::Const(name, _) = unwrapped(head).kind() { Some((*name, arguments)) } else { None }
}

pub fn list<'a>(mut pre: &Pre) -> Result<'a, Vec<&Pre>> {
    let mut elements = Vec::new();
    loop {
        match application(pre).as_ref().map(|(name, arguments)| (*name, arguments.as_slice())) {
            Some((name, [])) if name == *known::TACTIC_EXPR_LIST_NIL => return Ok(elements),
            Some((name, &[element, rest])) if name == *known::TACTIC_EXPR_LIST_CONS => {
                elements.push(element);
                pre = rest;
            }
            _ => return Err(Error::new("the tactic expects a list here").at(pre.span())),
        }
    }
}

pub fn identifier<'a>(pre: &Pre) -> Result<'a, Name> {
    match pre.kind() {
        PreKind::Local(_, name) | PreKind::Const(name, _) => Ok(*name),
        PreKind::Hole => Ok(name!("_")),
        PreKind::WithArgs(ArgMode::Atomic | ArgMode::Explicit, inner) => identifier(inner.head()),
        _ => Err(Error::new("the tactic expects an identifier here").at(pre.span())),
    }
}

pub fn identifiers<'a>(pre: &Pre) -> Result<'a, Vec<Name>> {
    list(pre)?.into_iter().map(identifier).collect()
}

/// What follows `using`, if anything does.
pub fn using_clause<'a>(pre: &Pre) -> Result<'a, Option<Name>> {
    Ok(Some(identifier(pre)?).filter(|&name| name != *known::TACTIC_NONE_EXPR))
}

/// The operand of `option.some`, or `None` for `option.none`.
pub fn optional<'a>(pre: &Pre) -> Result<'a, Option<&Pre>> {
    match application(pre) {
        Some((name, _)) if name == *known::OPTION_NONE => Ok(None),
        Some((name, arguments)) if name == *known::OPTION_SOME => Ok(arguments.last().copied()),
        _ => Err(Error::new("the tactic expects 'none' or 'some' here").at(pre.span())),
    }
}

/// The data and terms of an argument that is no term, if `select` accepts it.
pub fn data<'p, 'a, T>(
    pre: &'p Pre,
    select: impl FnOnce(&'p TacticData) -> Option<T>,
) -> Result<'a, (T, &'p [Pre])> {
    if let PreKind::TacticArg(data, terms) = unwrapped(pre).kind()
        && let Some(selected) = select(data)
    {
        return Ok((selected, terms));
    }
    Err(Error::new("this argument is not of the kind that the tactic expects").at(pre.span()))
}
