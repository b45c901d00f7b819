//! The words that commands start with. The scanner has already replaced synonyms, such as `lemma`.

use strum::EnumString;

#[derive(Clone, Copy, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Keyword {
    Abbreviation,
    Attribute,
    Axiom,
    Axioms,
    Check,
    Constant,
    Constants,
    Definition,
    End,
    #[strum(serialize = "#erase_cache")]
    EraseCache,
    Eval,
    Example,
    Exit,
    Export,
    FindDecl,
    Help,
    Import,
    Include,
    Inductive,
    InitHits,
    InitQuotient,
    Local,
    Migrate,
    Namespace,
    Noncomputable,
    Omit,
    Open,
    Override,
    Parameter,
    Parameters,
    Prelude,
    Print,
    Private,
    Protected,
    Reveal,
    Section,
    SetOption,
    Structure,
    TacticHint,
    Theorem,
    Universe,
    Universes,
    Variable,
    Variables,
}

impl Keyword {
    pub fn of(token: &str) -> Option<Keyword> {
        token.parse().ok()
    }

    /// Whether a definition, an abbreviation or a theorem starts so.
    pub fn starts_definition(self) -> bool {
        use Keyword::{Abbreviation, Definition, Noncomputable, Private, Protected, Theorem};
        matches!(self, Private | Protected | Noncomputable | Definition | Abbreviation | Theorem)
    }
}
