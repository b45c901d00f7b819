//! Reduces a tactic, as a preterm, until a built-in one is at its head.
//!
//! Definitions of tactics are unfolded as syntax, so that their quoted arguments stay unelaborated.
//! Only a tactic that needs computation, such as `do 3 t`, goes through the elaborator.

use std::rc::Rc;

use elab_core::{
    ArgMode, Error, ErrorKind, LocalId, Piece, Pre, PreKind, Result, Sought, Span, Unknown, known,
};
use elab_kernel::{Constant, Expr, Name, freeze, name};
use elab_solver::{Cx, Nested, Unfold};

use crate::expand::{relocate, select_equation, substitute, with_implicit_holes};
use crate::syntax::{application, unwrapped};

const MAX_UNFOLDINGS: u32 = 1000;

/// A built-in tactic, by its name within the namespace `tactic`, with its arguments.
pub struct Call {
    pub name: &'static str,
    pub arguments: Vec<Pre>,
    pub span: Span,
}

pub fn resolve<'a>(cx: &Cx<'a>, tactic: &Pre) -> Result<'a, Call> {
    let (span, mut tactic) = (tactic.span(), tactic.clone());
    for _ in 0..MAX_UNFOLDINGS {
        let (head, arguments) = unwrapped(&tactic).spine();
        let inserts_holes = !matches!(head.kind(), PreKind::WithArgs(ArgMode::Explicit, _));
        let (head, arguments) = (unwrapped(head), arguments.into_iter().cloned());
        tactic = match head.kind() {
            PreKind::Const(name, _) => {
                let constant = cx.get(*name).map_err(|error| error.at(span))?;
                if is_builtin(constant) {
                    let name = if name.prefix() == *known::TACTIC { name.last_text() } else { "" };
                    return Ok(Call { name, arguments: arguments.collect(), span });
                }
                match definition(cx, *name) {
                    Some(value) if inserts_holes => {
                        relocate(value, span).apps(with_implicit_holes(constant, arguments, span))
                    }
                    Some(value) => relocate(value, span).apps(arguments),
                    None => compute(cx, &tactic)?,
                }
            }
            PreKind::App(..) => head.clone().apps(arguments),
            PreKind::Lambda(binder, body) if arguments.len() > 0 => {
                let arguments: Vec<Pre> = arguments.collect();
                substitute(body, binder, &arguments[0]).apps(arguments[1..].iter().cloned())
            }
            PreKind::Equations(equations) => match select_equation(head, equations, arguments.collect()) {
                Some(value) => value,
                None => compute(cx, &tactic)?,
            },
            &PreKind::Local(id, name) => {
                compute(cx, &tactic).map_err(|error| match error.is_recoverable() {
                    true if id == Pre::UNBOUND => Error::new(format!("unknown tactic '{name}'"))
                        .piece(Piece::Hint(Unknown { name, hypotheses: Vec::new(), sought: Sought::Tactic }))
                        .at(head.span()),
                    true => Error::new(format!(
                        "'{name}' is a variable and no tactic; to use it, write 'exact' or 'apply' before it"
                    ))
                    .at(head.span()),
                    false => error,
                })?
            }
            _ => compute(cx, &tactic)?,
        };
    }
    Err(Error::new("this tactic unfolds without end").of_kind(ErrorKind::Limit).at(span))
}

/// The value of an argument of type `num`.
pub fn number<'a>(cx: &Cx<'a>, pre: &Pre) -> Result<'a, usize> {
    let value = match unwrapped(pre).kind() {
        PreKind::Numeral(numeral) => u32::try_from(numeral).ok(),
        _ => cx.num_value(elaborate_closed(cx, pre, *known::NUM, &[])?),
    };
    value
        .map(|n| n as usize)
        .ok_or_else(|| Error::new("the tactic expects a small number here").at(pre.span()))
}

/// The value of an argument of type `string`.
pub fn text<'a>(cx: &Cx<'a>, pre: &Pre) -> Result<'a, String> {
    if let PreKind::String(text) = unwrapped(pre).kind() {
        return Ok(text.clone());
    }
    let (mut rest, mut bytes) = (elaborate_closed(cx, pre, *known::STRING, &[])?, Vec::new());
    while let Some([character, front]) = cx.whnf_with(Unfold::All, rest).match_app(*known::STRING_STR) {
        let is_set = |bit: Expr<'a>| cx.whnf_with(Unfold::All, bit).head_name() == Some(*known::BOOL_TT);
        let bits = cx.whnf_with(Unfold::All, character).args();
        bytes.push(bits.into_iter().fold(0, |byte: u8, bit| byte << 1 | u8::from(is_set(bit))));
        rest = front;
    }
    bytes.reverse();
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Whether the prelude declares this with the value `tactic.builtin`, which marks it as implemented here.
fn is_builtin(constant: &Constant) -> bool {
    constant.value().and_then(|value| value.lambda_body().head_name()) == Some(*known::TACTIC_BUILTIN)
}

fn definition(cx: &Cx<'_>, name: Name) -> Option<&'static Pre> {
    cx.env.declared(name)?.tactic_syntax.as_ref()
}

fn elaborate_closed<'a>(
    cx: &Cx<'a>,
    pre: &Pre,
    ty: Name,
    bindings: &[(LocalId, Expr<'a>)],
) -> Result<'a, Expr<'a>> {
    let context: Vec<_> = bindings.iter().map(|&(_, variable)| variable).collect();
    let expected = Some(cx.fresh_constant(ty)?);
    Ok(cx.elaborate_nested(Nested { context: &context, expected, must_fill_holes: true, bindings }, pre)?.0)
}

/// Elaborates and reduces a tactic, with the tactics inside it set aside as variables.
fn compute<'a>(cx: &Cx<'a>, tactic: &Pre) -> Result<'a, Pre> {
    let span = tactic.span();
    let is_transparent = |cx: &Cx<'a>, name| {
        definition(cx, name).is_none() && cx.get(name).is_ok_and(|constant| !is_builtin(constant))
    };
    let mut computation = Computation {
        cx,
        span,
        unfold: cx.custom_unfold(Rc::new(is_transparent)),
        bindings: Vec::new(),
        operands: Vec::new(),
    };
    let skeleton = Pre::new(tactic.map_children(|child| computation.set_aside(child)), span);
    let term = elaborate_closed(cx, &skeleton, *known::TACTIC, &computation.bindings)?;
    computation.read_back(term, MAX_UNFOLDINGS).map_err(|error| error.at(span))
}

struct Computation<'r, 'a> {
    cx: &'r Cx<'a>,
    span: Span,
    unfold: Unfold,
    bindings: Vec<(LocalId, Expr<'a>)>,
    /// The syntax that each binding stands for.
    operands: Vec<Pre>,
}

impl<'a> Computation<'_, 'a> {
    /// Replaces each tactic that has a quoted argument by a variable, since elaboration would lose that.
    fn set_aside(&mut self, pre: &Pre) -> Pre {
        if !self.has_quoted_argument(pre) {
            return Pre::new(pre.map_children(|child| self.set_aside(child)), pre.span());
        }
        let id = LocalId(Pre::UNBOUND.0 - 1 - self.operands.len() as u32);
        let name = name!("_tactic").with_index(self.operands.len());
        self.bindings.push((id, self.cx.explicit_local(name, self.cx.constant(*known::TACTIC, &[]))));
        self.operands.push(pre.clone());
        Pre::new(PreKind::Local(id, name), pre.span())
    }

    fn has_quoted_argument(&self, pre: &Pre) -> bool {
        let Some((name, arguments)) = application(pre) else { return false };
        let Ok(ty) = self.cx.get(name).map(Constant::ty) else { return false };
        let mut binders = ty.pi_binders();
        ty.conclusion().head_name() == Some(*known::TACTIC)
            && ty.arity() == arguments.len()
            && binders.any(|binder| binder.domain.head_name().is_some_and(|it| it.prefix() == *known::TACTIC))
    }

    fn read_back(&self, term: Expr<'a>, fuel: u32) -> Result<'a, Pre> {
        let (cx, term) = (self.cx, self.cx.whnf_with(self.unfold, term));
        if let Some(position) = self.bindings.iter().position(|&(_, variable)| variable == term) {
            return Ok(self.operands[position].clone());
        }
        let not_a_tactic = || Error::new("this does not reduce to a built-in tactic").term(term);
        let is_known = |&name: &Name| definition(cx, name).is_some() || cx.get(name).is_ok_and(is_builtin);
        let head = term.head_name().filter(is_known).ok_or_else(not_a_tactic)?;
        let fuel = fuel
            .checked_sub(1)
            .ok_or_else(|| Error::new("this tactic is too large").of_kind(ErrorKind::Limit))?;
        let mut call = Pre::constant(head, self.span);
        for argument in term.args() {
            let argument = if cx.whnf(cx.infer(argument)?).head_name() == Some(*known::TACTIC) {
                self.read_back(argument, fuel)?
            } else if argument.has_locals() || argument.has_any_meta() {
                return Err(not_a_tactic());
            } else {
                Pre::new(PreKind::Term(freeze(argument)), self.span)
            };
            call = call.app(argument);
        }
        Ok(call)
    }
}
