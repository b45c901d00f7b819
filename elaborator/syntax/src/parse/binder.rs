//! Binders: `x y : A`, `(x : A)`, `{x : A}`, `⦃x : A⦄`, `[C]` and `` `p` ``, with local notation among them.

use elab_core::{Change, Pre, PreBinder, PreKind};
use elab_kernel::{BinderInfo, Name, name};

use crate::{Lexeme, Parse, Parser};

impl Parser<'_> {
    /// Reads any number of binders, and leaves them and their notation in scope: call it within `scoped`.
    pub fn optional_binders(&mut self) -> Parse<Vec<PreBinder>> {
        self.binder_groups(0, false).map(|(binders, _)| binders)
    }

    /// As [`Parser::optional_binders`], but there must be one.
    pub fn binders(&mut self) -> Parse<Vec<PreBinder>> {
        self.some_binders(0, false)
    }

    /// The binders of a definition, which would be ambiguous if they ended in `x : A` without brackets.
    pub fn parameters(&mut self) -> Parse<Vec<PreBinder>> {
        let (binders, is_bracketed) = self.binder_groups(0, false)?;
        let ends_in_type = binders.last().is_some_and(|last| !matches!(last.ty.kind(), PreKind::Hole));
        if ends_in_type && !is_bracketed && !self.at(":") {
            return Err(self.error("this could be the type of a parameter or of the result: add parentheses"));
        }
        Ok(binders)
    }

    pub fn at_binder_bracket(&self) -> bool {
        matches!(self.token(), "(" | "{" | "⦃" | "[")
    }

    /// Consumes an opening bracket, if there is one.
    pub fn open_binder(&mut self) -> Option<BinderInfo> {
        if !self.at_binder_bracket() {
            return None;
        }
        let bracket = self.token();
        self.advance();
        Some(match bracket {
            "(" => BinderInfo::Explicit,
            "[" => BinderInfo::Instance,
            "{" if !self.eat("{") => BinderInfo::Implicit,
            _ => BinderInfo::StrictImplicit,
        })
    }

    /// Consumes the bracket that matches what [`Parser::open_binder`] gave.
    pub fn close_binder(&mut self, info: Option<BinderInfo>) -> Parse<()> {
        let closing = match info {
            None => return Ok(()),
            Some(BinderInfo::Explicit | BinderInfo::Recursive) => ")",
            Some(BinderInfo::Instance) => "]",
            Some(BinderInfo::StrictImplicit) if !self.eat("}") => "⦄",
            Some(BinderInfo::Implicit | BinderInfo::StrictImplicit) => "}",
        };
        self.expect(closing).map(drop)
    }

    /// Reads `x y : A` or `x y`, and leaves the binders in scope.
    pub fn binder_block(&mut self, info: BinderInfo, precedence: u32) -> Parse<Vec<PreBinder>> {
        let mut names = vec![self.expect_atomic_identifier()?];
        while self.identifier().is_some() {
            self.admit_binders(names.len())?;
            names.push(self.expect_atomic_identifier()?);
        }
        let ty = if self.eat(":") { Some(self.term_above(precedence)?) } else { None };
        let bind = |(name, span)| {
            let binder = self.new_binder(name, ty.clone().unwrap_or_else(|| Pre::hole(span)), info);
            self.bind(&binder);
            binder
        };
        Ok(names.into_iter().map(bind).collect())
    }

    pub(crate) fn some_binders(&mut self, precedence: u32, only_explicit: bool) -> Parse<Vec<PreBinder>> {
        let (binders, _) = self.binder_groups(precedence, only_explicit)?;
        if binders.is_empty() { Err(self.expected("a binder")) } else { Ok(binders) }
    }

    /// Reads one binder, which it does not bring into scope.
    pub(crate) fn single_binder(&mut self, precedence: u32) -> Parse<PreBinder> {
        let info = self.open_binder();
        let (name, span) = self.expect_atomic_identifier()?;
        let precedence = if info.is_some() { 0 } else { precedence };
        let ty = if self.eat(":") { self.term_above(precedence)? } else { Pre::hole(span) };
        self.close_binder(info)?;
        Ok(self.new_binder(name, ty, info.unwrap_or_default()))
    }

    /// Also says whether the last group had brackets.
    fn binder_groups(&mut self, mut precedence: u32, only_explicit: bool) -> Parse<(Vec<PreBinder>, bool)> {
        let (mut binders, mut is_bracketed) = (Vec::new(), false);
        loop {
            self.admit_binders(binders.len())?;
            if self.identifier().is_some() {
                binders.extend(self.binder_block(BinderInfo::Explicit, precedence)?);
                is_bracketed = false;
            } else if matches!(self.lexeme(), Lexeme::Backtick) && !self.in_backticks {
                let ty = self.backticked()?;
                let name = name!("_hypothesis").with_index(self.locals.len());
                binders.push(self.bound(name, ty, BinderInfo::Explicit));
            } else if let Some(info) = (!only_explicit || self.at("(")).then(|| self.open_binder()).flatten()
            {
                (precedence, is_bracketed) = (0, true);
                if info == BinderInfo::Instance && self.has(Change::AnonymousInstances) {
                    self.refuse_instance_block()?;
                    let (name, ty) = self.named_term(":")?;
                    let name = name.unwrap_or_else(|| self.anonymous_instance_name());
                    binders.push(self.bound(name, ty, info));
                } else if only_explicit || !self.inline_notation()? {
                    binders.extend(self.binder_block(info, 0)?);
                }
                self.close_binder(Some(info))?;
            } else {
                self.deepen(binders.len())?;
                return Ok((binders, is_bracketed));
            }
        }
    }

    /// A new binder that is in scope.
    pub fn bound(&mut self, name: Name, ty: Pre, info: BinderInfo) -> PreBinder {
        let binder = self.new_binder(name, ty, info);
        self.bind(&binder);
        binder
    }
}
