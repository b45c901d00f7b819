//! Names that mean nothing here: what the user may have meant, and whether an earlier error is to blame.

use elab_core::{Error, ErrorKind, Pre, PreKind, Reported, Span, Table, is_spelt_alike, offer};
use elab_kernel::{Name, NamePart, name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::near::{Surroundings, offer_tactics};
use crate::{Parse, Parser, for_each_node};

/// What `inductive` and `structure` add to a type's namespace unasked.
const DERIVED_MEMBERS: &str = "mk rec rec_on induction_on cases_on destruct below ibelow brec_on binduction_on \
    no_confusion no_confusion_type";

/// The names that failed commands were to declare, by their last parts.
#[derive(Clone, Default)]
pub(crate) struct LostNames {
    names: FxHashMap<&'static str, Reported>,
    /// For each failed type, the names that its namespace might have held.
    members: FxHashMap<&'static str, (Vec<&'static str>, Reported)>,
}

impl Parser<'_> {
    /// Notes that the present command failed to declare the name that it starts with.
    pub fn lose_first_name(&mut self, reported: Reported) {
        let first = self.identifiers_read.first().filter(|&&(id, _)| self.is_unknown(id));
        self.lost.names.extend(first.map(|(id, _)| (id.last_text(), reported)));
    }

    /// As [`Parser::lose_first_name`], for a command that declares several names and failed at `culprit`.
    pub fn lose_all_names(&mut self, culprit: Option<Span>, reported: Reported) {
        let is_lost = |&&(id, span): &&(Name, Span)| {
            self.is_unknown(id) && !culprit.is_some_and(|it| self.coincide(it, span))
        };
        let lost: Vec<_> = self.identifiers_read.iter().filter(is_lost).collect();
        self.lost.names.extend(lost.iter().map(|(id, _)| (id.last_text(), reported)));
    }

    /// As [`Parser::lose_first_name`], for a type whose text has been read to its end.
    pub fn lose_type(&mut self, reported: Reported) {
        self.lose_first_name(reported);
        let Some(&(ty, _)) = self.identifiers_read.first() else { return };
        let written: FxHashSet<Name> = self.identifiers_read.iter().map(|&(id, _)| id).collect();
        let constants = written.iter().flat_map(|&id| self.scope.constants(&self.env, id));
        let parents = constants.filter(|&name| !self.env.rows(Table::Structure, name).is_empty());
        let inherited =
            parents.flat_map(|parent| self.scope.members_of(&self.env, parent)).map(|(short, _)| short);
        let members = written.iter().copied().chain(inherited).map(Name::last_text);
        let members = members.chain(DERIVED_MEMBERS.split_whitespace()).collect();
        self.lost.members.insert(ty.last_text(), (members, reported));
    }

    /// Notes that `namespace` could not be opened. If it is a failed type's, its members count as lost too.
    pub fn lose_members(&mut self, namespace: Name) {
        if let Some((members, reported)) = self.lost.members.remove(namespace.last_text()) {
            self.lost.names.extend(members.into_iter().map(|member| (member, reported)));
        }
    }

    /// The error of a failed command that may be why `id` is unknown.
    pub(crate) fn loss_of(&self, id: Name) -> Option<Reported> {
        id.parts().into_iter().find_map(|part| match part {
            NamePart::Text(text) => self.lost.names.get(text).copied(),
            NamePart::Number(_) => None,
        })
    }

    /// Silences an error about `id` if a failed command may be to blame.
    pub fn unless_lost(&self, id: Name, error: Error<'static>) -> Error<'static> {
        self.loss_of(id).into_iter().fold(error, |error, cause| error.of_kind(ErrorKind::Consequence(cause)))
    }

    /// Checks that each constant that was [taken on trust](crate::Unresolved::Constant) is among `promised`.
    pub fn require_declared(&self, term: &Pre, promised: &[Name]) -> Parse<()> {
        let mut unknown = None;
        for_each_node(term, &mut |node| {
            if let PreKind::Const(name, _) = *node.kind()
                && !self.env.contains(name)
                && !promised.contains(&name)
                && name != name!("sorry")
            {
                unknown = unknown
                    .or(Some((name.strip_prefix(self.scope.namespace()).unwrap_or(name), node.span())));
            }
            !matches!(node.kind(), PreKind::By(..))
        });
        unknown.map_or(Ok(()), |(id, span)| Err(self.unknown_identifier(id, span)))
    }

    /// The error for a lexeme that starts no command.
    pub fn unknown_command(&self) -> Error<'static> {
        let Some(id) = self.identifier() else { return self.expected("a command") };
        self.error(format!("expected a command, found '{id}'{}", self.keyword_hint(id, self.span())))
    }

    pub(crate) fn is_unknown(&self, id: Name) -> bool {
        self.local(id).is_none() && self.scope.constants(&self.env, id).is_empty()
    }

    pub(crate) fn unknown_identifier(&self, id: Name, span: Span) -> Error<'static> {
        let is_own_name =
            self.identifiers_read.first().is_some_and(|&(first, at)| first == id && !self.coincide(at, span));
        let hint = match self.keyword_hint(id, span) {
            hint if !hint.is_empty() => hint,
            _ if is_own_name => "; only a definition by equations can call itself".to_owned(),
            _ => {
                let locals: Vec<Name> = self.locals.iter().map(|binding| binding.name).collect();
                Surroundings { env: &self.env, scope: &self.scope, locals: &locals }.offer(id)
            }
        };
        self.unless_lost(id, Error::new(format!("unknown identifier '{id}'{hint}")).at(span))
    }

    pub(crate) fn unknown_tactic(&self, id: Name, span: Span) -> Error<'static> {
        let hint = offer_tactics(&self.scope, &self.env, id);
        self.unless_lost(id, Error::new(format!("unknown tactic '{id}'{hint}")).at(span))
    }

    /// A misspelt keyword reads as an identifier. Its place tells: a command starts a line, an attribute follows `[`.
    fn keyword_hint(&self, id: Name, span: Span) -> String {
        let written = id.to_string();
        let (written, is_attribute) = match self
            .scanner
            .text()
            .get(..span.range_in(self.scanner.text()).start)
            .and_then(|before| before.chars().next_back())
        {
            _ if id == name!("def") => return "; a definition starts with 'definition'".to_owned(),
            Some('[') => (format!("[{written}]"), true),
            Some('\n') | None => (written, false),
            Some(_) => return String::new(),
        };
        // The brackets must not make a short name look long enough for a slip.
        let bare = |text: &str| text.trim_matches(['[', ']']).to_owned();
        let is_meant = |keyword: &&str| {
            keyword.starts_with('[') == is_attribute && is_spelt_alike(&bare(&written), &bare(keyword))
        };
        offer(&written, self.scope.grammar.tokens.commands().filter(is_meant))
    }
}
