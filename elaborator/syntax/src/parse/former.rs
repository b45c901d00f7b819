//! The errors for forms that only an older dialect has. Each says until when its form was valid.

use elab_core::{Change, Error, Pre, PreBinder, PreKind, Span, known};
use elab_kernel::{Name, continues_identifier, name};

use crate::lex::scanner::is_superscript_digit;
use crate::lex::stray::complaint;
use crate::lex::token::former_token;
use crate::{Parse, Parser, for_each_node};

impl Parser<'_> {
    /// Fails if the dialect has seen `change`, which did away with `form`.
    pub fn require_before(&self, change: Change, form: &str, span: Span) -> Parse<()> {
        if self.has(change) { Err(Error::new(change.ended(form)).at(span)) } else { Ok(()) }
    }

    /// An old attribute reads as an instance binder, which it is only if its word names something.
    pub fn refuse_former_attribute(&self) -> Parse<()> {
        match former_token(self.text_from(self.span())).filter(|_| self.at("[")) {
            Some((token, change)) if self.is_unknown(Name::new(token.trim_matches(['[', ']']))) => {
                self.require_before(change, token, self.span())
            }
            _ => Ok(()),
        }
    }

    /// Refuses `[a b : C]`. The present lexeme follows the bracket.
    pub fn refuse_instance_block(&self) -> Parse<()> {
        let text = self.text_from(self.span());
        let rest = text.trim_start_matches(|c: char| c.is_whitespace() || continues_identifier(c));
        let mut words = text[..text.len() - rest.len()].split_whitespace();
        let are_names = words.clone().all(|word| self.scope.grammar.tokens.get(word).is_none());
        let has_type = rest.strip_prefix(':').is_some_and(|ty| ty.starts_with(char::is_whitespace));
        if are_names && has_type && words.nth(1).is_some() {
            let form = "an instance binder with several names";
            return self.require_before(Change::AnonymousInstances, form, self.span());
        }
        Ok(())
    }

    /// The error for a character that starts no lexeme. It may once have continued the identifier before it.
    pub(crate) fn stray_character(&self, character: char) -> Error<'static> {
        let (text, rest) = (self.scanner.text(), self.text_from(self.span()));
        let follows_name = text[..text.len() - rest.len()].ends_with(continues_identifier);
        let mut message = complaint(character);
        if follows_name && is_superscript_digit(character) {
            message +=
                &format!(" If not: {}", Change::NoSuperscriptsInNames.ended("a superscript in a name"));
        }
        self.error(message)
    }

    /// The error for an unknown name that was once a tactic, or that of a lemma which Lean itself used.
    pub(crate) fn former_name(&self, id: Name, span: Span, is_tactic: bool) -> Option<Error<'static>> {
        let message = if is_tactic && [name!("append"), name!("interleave")].contains(&id) {
            Some(Change::NoAppend).filter(|&it| self.has(it))?.ended(format!("the tactical '{id}'"))
        } else {
            let (now, change) = known::successor(id).filter(|&(now, _)| self.env.contains(now))?;
            format!("unknown identifier '{id}'; it was valid until {}, and is now '{now}'", change.day())
        };
        Some(self.unless_lost(id, Error::new(message).at(span)))
    }

    /// Refuses a pattern that makes sense only if a variable in it is the global of that name: `pair x y`,
    /// or `(0 : nat)`.
    pub(crate) fn refuse_former_pattern(&self, lhs: &Pre, variables: &[PreBinder]) -> Parse<()> {
        let mut result = Ok(());
        for_each_node(lhs, &mut |node| {
            let (suspect, descends) = match node.kind() {
                PreKind::App(function, _) => (function, true),
                PreKind::Typed { value, ty } if matches!(value.kind(), PreKind::Numeral(_)) => (ty, false),
                PreKind::Typed { .. } | PreKind::Inaccessible(_) => return false,
                _ => return true,
            };
            if let PreKind::Local(id, name) = suspect.kind()
                && variables.iter().any(|variable| variable.id == *id)
                && !self.scope.constants(&self.env, *name).is_empty()
            {
                let form =
                    format!("'{name}' is no constructor, so it is a variable here. Using it as a constant");
                result = self.require_before(Change::PatternVariablesShadow, &form, suspect.span());
            }
            descends && result.is_ok()
        });
        result
    }
}
