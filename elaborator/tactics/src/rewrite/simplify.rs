//! `esimp`: normalizes by β, η and ι, and unfolds only where an attribute says that it pays.

use elab_core::{Error, ErrorKind, Result, Table, payload};
use elab_kernel::{Args, Binder, ByAddress, Cache, Expr, ExprKind, Name};
use elab_solver::{Cx, Unfold};

const MAX_DEPTH: u32 = 5_000;
const MAX_STEPS: u32 = 5_000_000;

pub struct Simplifier<'r, 'a> {
    cx: &'r Cx<'a>,
    /// Also maps each result to itself, so that unfolding around simplified arguments does not revisit them.
    simplified: Cache<ByAddress<'a>, Expr<'a>>,
    depth: u32,
    steps: u32,
}

impl<'r, 'a> Simplifier<'r, 'a> {
    pub fn new(cx: &'r Cx<'a>) -> Self {
        Simplifier { cx, simplified: Cache::default(), depth: 0, steps: 0 }
    }

    pub fn simplify(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        if e.size() == 1 {
            return Ok(e);
        }
        if let Some(known) = self.simplified.get(ByAddress(e)) {
            return Ok(known);
        }
        if self.depth == MAX_DEPTH || self.steps == MAX_STEPS {
            return Err(Error::new("simplification took too many steps").of_kind(ErrorKind::Limit));
        }
        (self.depth, self.steps) = (self.depth + 1, self.steps + 1);
        let (cx, form) = (self.cx, self.cx.whnf_with(Unfold::Nothing, e));
        let result = match form.kind() {
            ExprKind::Lambda(binder) => self
                .simplify_binder(binder)
                .map(|binder| cx.eta_step(binder).unwrap_or_else(|| cx.lambda(binder))),
            ExprKind::Pi(binder) => self.simplify_binder(binder).map(|binder| cx.pi(binder)),
            ExprKind::App(..) => self.simplify_application(form),
            _ => Ok(form),
        };
        self.depth -= 1;
        let result = result?;
        [e, result].into_iter().for_each(|it| self.simplified.insert(ByAddress(it), result));
        Ok(result)
    }

    fn simplify_binder(&mut self, binder: Binder<'a>) -> Result<'a, Binder<'a>> {
        let binder = Binder { domain: self.simplify(binder.domain)?, ..binder };
        if !binder.body.has_loose_vars() {
            return Ok(Binder { body: self.simplify(binder.body)?, ..binder });
        }
        let (variable, body) = self.cx.open(binder);
        Ok(Binder { body: self.cx.abstract_locals(self.simplify(body)?, &[variable]), ..binder })
    }

    fn simplify_application(&mut self, e: Expr<'a>) -> Result<'a, Expr<'a>> {
        let (cx, (head, mut arguments)) = (self.cx, e.spine());
        let mut has_changed = false;
        for argument in &mut arguments {
            let simplified = self.simplify(*argument)?;
            has_changed |= !simplified.same(*argument);
            *argument = simplified;
        }
        let application = if has_changed { cx.apps(head, &arguments) } else { e };
        let Some((name, _)) = head.as_const() else { return Ok(application) };
        match self.unfold_by_attribute(name, application, &arguments)? {
            Some(unfolded) => self.simplify(unfolded),
            None if has_changed && cx.get(name)?.as_recursor().is_some() => self.simplify(application),
            None => Ok(application),
        }
    }

    fn unfold_by_attribute(
        &self,
        name: Name,
        e: Expr<'a>,
        arguments: &Args<'a>,
    ) -> Result<'a, Option<Expr<'a>>> {
        let cx = self.cx;
        if cx.env.has(Table::UnfoldFull, name)
            && cx.whnf_with(Unfold::All, cx.infer(e)?).as_pi().is_none()
            && let Some(unfolded) = cx.unfold_head(e)
        {
            return Ok(Some(unfolded));
        }
        if let Some(payload::UnfoldWhen { positions }) =
            cx.env.row(Table::Unfold, name).and_then(|row| row.get())
            && let Some(exposed) = self.expose_constructors(e, arguments, positions)
            && let Some(unfolded) = unfold_exposed(cx, name, exposed)
        {
            return Ok(Some(unfolded));
        }
        let recursor = cx.get(name)?.as_recursor().filter(|recursor| !recursor.is_builtin);
        let exposed =
            recursor.and_then(|recursor| self.expose_constructors(e, arguments, &[recursor.major as u32]));
        Ok(exposed.filter(|exposed| !exposed.same(e)))
    }

    /// `e` with each `[constructor]` at these positions unfolded, if all hold one or a true constructor.
    fn expose_constructors(&self, e: Expr<'a>, arguments: &Args<'a>, positions: &[u32]) -> Option<Expr<'a>> {
        let (cx, mut exposed) = (self.cx, None);
        for position in positions.iter().map(|&position| position as usize) {
            let argument = *arguments.get(position)?;
            if cx.head_constructor(argument).is_none() {
                cx.env.row(Table::Constructor, argument.head_name()?)?;
                exposed.get_or_insert_with(|| arguments.clone())[position] =
                    cx.unfold_head(argument).unwrap_or(argument);
            }
        }
        Some(exposed.map_or(e, |arguments| cx.apps(e.head(), &arguments)))
    }
}

/// Unfolds `name` at the head. A projection unfolds whatever it takes to reach the field.
fn unfold_exposed<'a>(cx: &Cx<'a>, name: Name, e: Expr<'a>) -> Option<Expr<'a>> {
    let Some(projection) = cx.projection(name) else { return cx.unfold_head(e) };
    cx.reduce_head(Unfold::All, e).or_else(|| {
        let (head, mut arguments) = e.spine();
        let (structure, parameters) = arguments.get_mut(..=projection.num_params)?.split_last_mut()?;
        // The parameters as the structure's own type spells them, so that one structure unfolds to one term.
        let spelled = cx.whnf_with(Unfold::All, cx.infer(*structure).ok()?).args();
        parameters.iter_mut().zip(spelled).for_each(|(parameter, own)| *parameter = own);
        *structure = cx.whnf_with(Unfold::All, *structure);
        cx.unfold_head(cx.apps(head, &arguments))
    })
}
