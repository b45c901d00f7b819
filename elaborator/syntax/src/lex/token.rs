//! The table of keywords and symbols, which notation extends.

use std::sync::Arc;

use elab_core::{Change, Dialect};
use elab_kernel::Name;

/// The binding power of application, identifiers and opening brackets.
pub const MAX_PRECEDENCE: u32 = 1024;
pub(crate) const ARROW_PRECEDENCE: u32 = 25;

/// A keyword or a symbol, with how tightly it binds.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// As written.
    pub text: &'static str,
    /// The token that this one is a synonym of, or itself: `fun` for `λ`.
    pub meaning: &'static str,
    /// `meaning`, as the key of the parse tables.
    pub(crate) symbol: Name,
    pub is_command: bool,
    pub(crate) term_precedence: u32,
    pub(crate) tactic_precedence: u32,
    era: Era,
}

/// The dialects in which a text is a token.
#[derive(Clone, Copy, Debug)]
enum Era {
    Always,
    Before(Change),
    Since(Change),
}

/// Tokens are grouped by their first character, and the longest of a group comes first.
#[derive(Clone)]
pub(crate) struct TokenTable(Arc<Vec<Arc<Vec<Token>>>>);

const GROUPS: usize = 128;

const WEAK: &str = "fun Pi let in at have assert suppose show suffices obtain if then else by hiding \
    replacing renaming from ) } ] ⦄ .{ |} :) ⊢ ⟩ ^ ↑ ▸ using | ? with ... , . : :: calc rewrite xrewrite \
    krewrite esimp fold unfold note with_options with_attributes with_attrs generalize as := -- # #tactic \
    (* /- qed ⌟ match extends";

const STRONG: &str = "( { _ [ ⦃ Type {| (: ⟨ ! begin abstract proof @@ @ sorry ?( ⌞";

const COMMANDS: &str = "theorem axiom axioms variable variables parameter parameters constant constants \
    protected private reveal definition example coercion abbreviation noncomputable evaluate check eval \
    print end namespace section prelude help import inductive structure module universe universes local \
    precedence reserve infixl infixr infix postfix prefix notation tactic_infixl tactic_infixr \
    tactic_infix tactic_postfix tactic_prefix tactic_notation exit set_option open export override \
    tactic_hint add_begin_end_tactic set_begin_end_tactic instance class multiple_instances find_decl \
    attribute persistent include omit migrate init_quotient init_hits #erase_cache #projections \
    #telescope_eq #compile #decl_stats #relevant_thms #simplify #normalizer #abstract_expr #unify \
    #defeq_simplify [visible] [none] [parsing_only] [wf] [whnf] [priority [unfold_hints] [unfold \
    [recursor [light";

const SYNONYMS: [(&str, &str); 17] = [
    ("λ", "fun"),
    ("forall", "Pi"),
    ("∀", "Pi"),
    ("Π", "Pi"),
    ("∎", "qed"),
    ("→", "->"),
    ("↓", "<d"),
    ("by+", "by"),
    ("begin+", "begin"),
    ("lemma", "theorem"),
    ("proposition", "theorem"),
    ("corollary", "theorem"),
    ("premise", "variable"),
    ("premises", "variables"),
    ("hypothesis", "parameter"),
    ("conjecture", "parameter"),
    ("record", "structure"),
];

const DATED: [(&str, Era); 6] = [
    ("[backward]", Era::Before(Change::NoBackward)),
    ("[intro]", Era::Since(Change::IntroAttributes)),
    ("[intro!]", Era::Since(Change::NoBackward)),
    ("[elim]", Era::Since(Change::IntroAttributes)),
    ("note", Era::Since(Change::TransparentLet)),
    ("[quasireducible]", Era::Before(Change::NoQuasireducible)),
];

/// The old token that `text` starts with, and the change that ended it.
pub(crate) fn former_token(text: &str) -> Option<(&'static str, Change)> {
    DATED.into_iter().find_map(|(token, era)| match era {
        Era::Before(change) if text.starts_with(token) => Some((token, change)),
        _ => None,
    })
}

/// A token's text as an atomic name, dots and all.
pub(crate) fn symbol(text: &str) -> Name {
    Name::ANONYMOUS.child(text)
}

impl Token {
    fn new(text: &str, term_precedence: u32) -> Token {
        let symbol = symbol(text);
        let text = symbol.last_text();
        Token {
            text,
            meaning: text,
            symbol,
            is_command: false,
            term_precedence,
            tactic_precedence: 0,
            era: Era::Always,
        }
    }

    #[inline]
    fn exists_in(&self, dialect: Dialect) -> bool {
        match self.era {
            Era::Always => true,
            Era::Before(change) => !dialect.has(change),
            Era::Since(change) => dialect.has(change),
        }
    }
}

impl TokenTable {
    pub fn builtin() -> TokenTable {
        let mut table = TokenTable(Arc::new(vec![Arc::default(); GROUPS]));
        let weak = WEAK.split_whitespace().map(|text| (text, 0));
        let strong = STRONG.split_whitespace().map(|text| (text, MAX_PRECEDENCE));
        let operators = [("+", 65), ("⊔", 60), ("->", ARROW_PRECEDENCE), ("<d", 100)];
        for (text, precedence) in weak.chain(strong).chain(operators) {
            table.insert(Token::new(text, precedence));
        }
        let attributes = crate::parse::attribute::PLAIN.iter().map(|(text, _)| *text);
        for text in COMMANDS.split_whitespace().chain(attributes) {
            table.insert(Token { is_command: true, ..Token::new(text, 0) });
        }
        for (text, meaning) in SYNONYMS {
            if let Some(&token) = table.get(meaning) {
                table.insert(Token { text, ..token });
            }
        }
        for (text, era) in DATED {
            if let Some(&token) = table.get(text) {
                table.insert(Token { era, ..token });
            }
        }
        table
    }

    pub fn get(&self, text: &str) -> Option<&Token> {
        self.0[group(text)].iter().find(|token| token.text == text)
    }

    /// The keywords of the commands and attributes.
    pub fn commands(&self) -> impl Iterator<Item = &'static str> {
        let all = self.0.iter().flat_map(|group| group.iter());
        all.filter(|token| token.is_command && token.exists_in(Dialect::LAST)).map(|token| token.text)
    }

    #[inline]
    pub fn longest_prefix(&self, text: &str, dialect: Dialect) -> Option<&Token> {
        // Tokens are short and most differ early, so this beats a call to compare memory.
        let starts = |token: &Token| {
            token.text.len() <= text.len() && token.text.bytes().zip(text.bytes()).all(|(a, b)| a == b)
        };
        self.0[group(text)].iter().find(|token| starts(token) && token.exists_in(dialect))
    }

    /// Declares the token if it is new, and sets its left binding power in terms or in tactics.
    pub fn set_precedence(&mut self, text: &str, precedence: u32, in_tactics: bool) {
        let mut token = Token::new(text, 0);
        if let Some(old) = self.get(text) {
            (token.term_precedence, token.tactic_precedence) = (old.term_precedence, old.tactic_precedence);
        }
        *if in_tactics { &mut token.tactic_precedence } else { &mut token.term_precedence } = precedence;
        self.insert(token);
    }

    fn insert(&mut self, token: Token) {
        let tokens = Arc::make_mut(&mut Arc::make_mut(&mut self.0)[group(token.text)]);
        tokens.retain(|other| other.text != token.text);
        tokens.insert(tokens.partition_point(|other| other.text.len() > token.text.len()), token);
    }
}

#[inline]
fn group(text: &str) -> usize {
    text.chars().next().map_or(0, |first| first as usize % GROUPS)
}
