//! `open`, `export` and `override`.

use elab_core::{Change, Error, Span, Table, offer_alike};
use elab_kernel::Name;
use elab_syntax::{Lexeme, Parse, Reach};

use crate::job::request::Request;
use crate::module::exports::Effect;
use crate::session::Session;
use crate::session::jobs::reserved_slot;

pub(crate) const METACLASSES: &str = "abbreviation alias backward class coercion decl declaration defeq_simp_lemmas \
    forward grinder light no_pattern notation recursor reducible relation simp tactic unfold unification_hint";

/// The old name of each metaclass that was renamed. Nothing belongs to `begin_end` any more.
const FORMER_METACLASSES: [(&str, &str); 16] = [
    ("abbreviations", "abbreviation"),
    ("aliases", "alias"),
    ("begin_end_hints", "begin_end"),
    ("brs", "backward"),
    ("classes", "class"),
    ("coercions", "coercion"),
    ("declarations", "declaration"),
    ("decls", "decl"),
    ("lrs", "light"),
    ("notations", "notation"),
    ("reduce_hints", "reducible"),
    ("rel", "relation"),
    ("rrs", "simp"),
    ("simps", "simp"),
    ("tactic_hints", "tactic"),
    ("unfold_hints", "unfold"),
];

/// Which members of a namespace get short names.
#[derive(Default)]
struct Selection {
    /// Each as its new name and its name within the namespace.
    listed: Vec<(Name, Name)>,
    hidden: Vec<Name>,
    /// Whether only the listed ones do.
    is_exclusive: bool,
}

impl Session<'_> {
    /// `open` for [`Reach::Local`], and `export` otherwise.
    pub fn open(&mut self, reach: Reach) -> Parse<()> {
        loop {
            let is_negated = self.parser.eat("-");
            let mut metaclasses = Vec::new();
            while self.parser.token().starts_with('[') {
                metaclasses.push(self.metaclass()?);
            }
            let is_wanted =
                |metaclass: &str| metaclasses.is_empty() || metaclasses.contains(&metaclass) != is_negated;
            let (namespace, span) = self.expect_namespace()?;
            let prefix =
                if self.parser.eat("as") { self.parser.expect_identifier()?.0 } else { Name::ANONYMOUS };
            self.use_effects(namespace, reach, &is_wanted);
            if is_wanted("decl") {
                let selection = self.selection(namespace)?;
                match reach {
                    Reach::Local => self.open_names(namespace, prefix, selection),
                    Reach::Exported => self.export_names(namespace, prefix, selection, span)?,
                }
            }
            if !self.parser.token().starts_with('[') && self.parser.identifier().is_none() {
                return Ok(());
            }
        }
    }

    pub fn override_namespaces(&mut self) -> Parse<()> {
        while self.parser.identifier().is_some() {
            let (namespace, span) = self.expect_namespace()?;
            if !self.parser.scope.override_notation(namespace) {
                return Err(Error::new(format!("the namespace '{namespace}' has no notation")).at(span));
            }
            self.parser.state.scope.override_names(&self.parser.state.env, namespace);
        }
        Ok(())
    }

    /// Puts in force the attributes and notation of `namespace` whose metaclass is wanted.
    pub fn use_effects(&mut self, namespace: Name, reach: Reach, is_wanted: &dyn Fn(&str) -> bool) {
        let facts = self.namespaces.get(&namespace).cloned().unwrap_or_default();
        let tables = Table::of_metaclasses(is_wanted);
        let facts = facts.iter().filter_map(|facts| facts.among(tables)).map(Effect::Facts);
        let notation = self.parser.scope.notation_of(namespace);
        let notation = notation.iter().filter(|_| is_wanted("notation")).cloned().map(Effect::Grammar);
        self.add_effects(facts.chain(notation), self.namespace(), reach);
    }

    pub fn expect_namespace(&mut self) -> Parse<(Name, Span)> {
        let (id, span) = self.parser.expect_identifier()?;
        let enclosing = self.parser.scope.namespaces.iter().rev().map(|namespace| namespace.join(id));
        let found = [id].into_iter().chain(enclosing).find(|name| self.namespaces.contains_key(name));
        Ok((found.ok_or_else(|| self.unknown_namespace(id).at(span))?, span))
    }

    fn unknown_namespace(&mut self, id: Name) -> Error<'static> {
        let error =
            Error::new(format!("unknown namespace '{id}'{}", offer_alike(id, self.namespaces.keys())));
        self.parser.lose_members(id);
        self.parser.unless_lost(id, error)
    }

    /// Reads `[name]`, which the scanner may have taken for an attribute, in whole or in part.
    fn metaclass(&mut self) -> Parse<&'static str> {
        let (mut written, start) = (self.parser.token(), self.parser.advance());
        if written == "[" {
            written = match self.parser.lexeme() {
                Lexeme::Identifier(id) => id.last_text(),
                _ => self.parser.token(),
            };
            self.parser.advance();
        }
        if !written.ends_with(']') {
            self.parser.expect("]")?;
        }
        let (written, span) = (written.trim_matches(['[', ']']), self.parser.span_from(start));
        let current =
            match FORMER_METACLASSES.into_iter().find(|&(old, new)| written == old || written == new) {
                Some((old, new)) if written == old => {
                    let form = format!("[{old}], now [{new}],");
                    self.parser.require_before(Change::SingularMetaclasses, &form, span).map(|()| new)?
                }
                Some((old, _)) if !self.parser.has(Change::SingularMetaclasses) => {
                    let day = Change::SingularMetaclasses.day();
                    return Err(Error::new(format!("before {day}, [{written}] is written [{old}]")).at(span));
                }
                _ => METACLASSES.split_whitespace().find(|known| *known == written).ok_or_else(|| {
                    Error::new(format!("unknown metaclass; the known ones are: {METACLASSES}")).at(span)
                })?,
            };
        Ok(if current == "declaration" { "decl" } else { current })
    }

    /// Reads any of `(a b)`, `(hiding a b)` and `(renaming a → b)`.
    fn selection(&mut self, namespace: Name) -> Parse<Selection> {
        let mut selection = Selection::default();
        while self.parser.eat("(") {
            let is_renaming = self.parser.eat("renaming");
            let is_hiding = !is_renaming && self.parser.eat("hiding");
            selection.is_exclusive |= !is_renaming && !is_hiding;
            while let Some((id, span)) = self.parser.eat_identifier() {
                if !self.parser.env.contains(namespace.join(id)) {
                    let members = self.parser.scope.members_of(&self.parser.env, namespace);
                    let hint = offer_alike(id, members.iter().map(|(short, _)| short));
                    return Err(
                        Error::new(format!("unknown declaration '{}'{hint}", namespace.join(id))).at(span)
                    );
                }
                if is_renaming {
                    self.parser.expect("->")?;
                    selection.listed.push((self.parser.expect_identifier()?.0, id));
                }
                if is_renaming || is_hiding {
                    selection.hidden.push(id)
                } else {
                    selection.listed.push((id, id))
                }
            }
            if selection.is_exclusive && !selection.hidden.is_empty() {
                return Err(self
                    .parser
                    .error("a list of names cannot be combined with 'hiding' or 'renaming'"));
            }
            self.parser.expect(")")?;
        }
        Ok(selection)
    }

    fn open_names(&mut self, namespace: Name, prefix: Name, selection: Selection) {
        for (alias, id) in selection.listed {
            self.parser.scope.aliases.add(prefix.join(alias), namespace.join(id));
        }
        if !selection.is_exclusive {
            self.parser.state.scope.open_names(&self.parser.state.env, namespace, prefix, selection.hidden);
        }
    }

    /// Aliases are never exported, so each name becomes a definition in the present namespace.
    fn export_names(&mut self, namespace: Name, prefix: Name, selection: Selection, span: Span) -> Parse<()> {
        let mut exported: Vec<_> =
            selection.listed.iter().map(|&(alias, id)| (alias, namespace.join(id))).collect();
        if !selection.is_exclusive {
            let members = self.parser.scope.members_of(&self.parser.env, namespace).into_iter();
            exported.extend(members.filter(|(id, full)| {
                !selection.hidden.contains(id) && self.parser.env.rows(Table::Protected, *full).is_empty()
            }));
        }
        for (alias, original) in exported {
            let name = self.namespace().join(prefix).join(alias);
            self.check_is_new(name, span)?;
            let snapshot = self.snapshot();
            let job = self.defer(span, move || snapshot.request(span, &Request::Synonym { name, original }));
            let slot = reserved_slot(name, &job);
            self.spawn(slot.declared.task(), &[original]);
            self.declare(name, slot);
        }
        Ok(())
    }
}
