//! Notation, and the tries that the parser follows to recognize it.

use std::sync::{Arc, LazyLock, OnceLock};

use elab_core::{DEFAULT_PRIORITY, Pre, PreBinder, PreKind, Span};
use elab_kernel::{BinderInfo, Name, name};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::lex::token::{ARROW_PRECEDENCE, TokenTable, symbol};
use crate::names::scope::Map;
use crate::notation::template::FIRST_TEMPLATE_BINDER;
use crate::print::NotationIndex;

/// The tokens and notation in force. It is persistent.
#[derive(Clone)]
pub struct Grammar {
    pub(crate) tokens: TokenTable,
    /// By [`Group`], first for notation that starts with a token and then for that which follows a term.
    tables: [[Map<Name, Arc<Node>>; 2]; 3],
    /// Newest first.
    numerals: Arc<Vec<(BigUint, Pre)>>,
    /// What the user declared, oldest first, for the printer.
    pub(crate) declared: imbl::Vector<GrammarEntry>,
    printable: OnceLock<Arc<NotationIndex>>,
}

/// What a notation command adds. It holds no source positions.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GrammarEntry(pub(crate) Extension);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Extension {
    Token { symbol: Name, precedence: u32, in_tactics: bool },
    Notation { notation: Arc<Notation>, overloads: bool },
    Numeral { value: BigUint, template: Pre, overloads: bool, is_parsing_only: bool },
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Notation {
    pub group: Group,
    /// Whether it follows a term, which is then its argument 0.
    pub is_trailing: bool,
    pub steps: Vec<Step>,
    pub template: Pre,
    pub priority: u32,
    pub is_parsing_only: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub(crate) enum Group {
    Term,
    /// Shapes that later notation must keep to. They denote nothing.
    Reserved,
    Tactic,
}

/// A token and what is parsed after it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Step {
    pub symbol: Name,
    /// The token with the spaces that the printer puts around it.
    pub padded: Name,
    pub action: Action,
}

/// The numbers are right binding powers.
#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub(crate) enum Action {
    Skip,
    Term(u32),
    Binder(u32),
    Binders(u32),
    Fold(Arc<Fold>),
    /// A term under the binders read so far. `wrap` is applied to each abstraction, as the next argument.
    Scoped {
        precedence: u32,
        wrap: Pre,
        is_pi: bool,
    },
    /// A form of the core language, which the parser knows by its token.
    Builtin,
}

#[derive(PartialEq, Debug, Serialize, Deserialize)]
pub(crate) struct Fold {
    pub precedence: u32,
    /// Padded.
    pub separator: Name,
    pub terminator: Option<Name>,
    /// Its last two arguments are an element and the accumulated term.
    pub combine: Pre,
    pub initial: Option<Pre>,
    pub is_right: bool,
}

/// A state of the trie.
#[derive(Clone, Default)]
pub(crate) struct Node {
    /// What the steps so far may denote: by rising priority, and among equals the newest first.
    pub accepted: Vec<Arc<Notation>>,
    /// Newest first. Two edges share a token only if one of them is [`Action::Skip`].
    pub edges: Vec<(Step, Arc<Node>)>,
}

impl Grammar {
    pub fn builtin() -> Arc<Grammar> {
        static BUILTIN: LazyLock<Arc<Grammar>> = LazyLock::new(|| Arc::new(core_language()));
        BUILTIN.clone()
    }

    pub fn add(&mut self, entry: &GrammarEntry) {
        self.extend(entry, true);
    }

    /// Adds the entry in place of whatever has the same shape.
    pub(crate) fn replace(&mut self, entry: &GrammarEntry) {
        self.extend(entry, false);
    }

    /// The state whose edges are the notation that starts with `symbol`.
    pub(crate) fn start(&self, group: Group, is_trailing: bool, symbol: Name) -> Option<&Arc<Node>> {
        self.tables[group as usize][usize::from(is_trailing)].get(&symbol)
    }

    pub(crate) fn numeral_templates(&self, value: &BigUint) -> Vec<Pre> {
        self.numerals.iter().filter(|(other, _)| other == value).map(|(_, pre)| pre.clone()).collect()
    }

    pub(crate) fn printable(&self) -> &NotationIndex {
        self.printable.get_or_init(|| Arc::new(NotationIndex::new(self)))
    }

    fn extend(&mut self, entry: &GrammarEntry, may_overload: bool) {
        self.printable.take();
        match &entry.0 {
            Extension::Token { symbol, precedence, in_tactics } => {
                return self.tokens.set_precedence(symbol.last_text(), *precedence, *in_tactics);
            }
            Extension::Notation { notation, overloads } => self.insert(notation, *overloads && may_overload),
            Extension::Numeral { value, template, overloads, .. } => {
                let numerals = Arc::make_mut(&mut self.numerals);
                numerals
                    .retain(|(other, old)| other != value || *overloads && may_overload && old != template);
                numerals.insert(0, (value.clone(), template.clone()));
            }
        }
        self.declared.push_back(entry.clone());
    }

    fn insert(&mut self, notation: &Arc<Notation>, overloads: bool) {
        let Some(first) = notation.steps.first() else { return };
        let table = &mut self.tables[notation.group as usize][usize::from(notation.is_trailing)];
        let start = Arc::make_mut(table.entry(first.symbol).or_default());
        let accepted = &mut notation.steps.iter().fold(start, Node::follow_or_add).accepted;
        accepted.retain(|other| overloads && !other.denotes_same(notation));
        accepted
            .insert(accepted.partition_point(|other| other.priority < notation.priority), notation.clone());
    }
}

impl Notation {
    fn denotes_same(&self, other: &Notation) -> bool {
        self.template == other.template
            && self.steps.iter().zip(&other.steps).all(|(a, b)| a.action == b.action)
    }
}

impl Step {
    pub fn new(padded: &str, action: Action) -> Step {
        Step { symbol: symbol(padded.trim()), padded: symbol(padded), action }
    }
}

impl Node {
    pub fn edges_of(&self, symbol: Name) -> impl Iterator<Item = &(Step, Arc<Node>)> + Clone {
        self.edges.iter().filter(move |(step, _)| step.symbol == symbol)
    }

    /// Follows `step`. A new edge drops those that the parser could not tell from it.
    fn follow_or_add(&mut self, step: &Step) -> &mut Node {
        let is_same = |other: &Step| other.symbol == step.symbol && other.action.parses_like(&step.action);
        let index = self.edges.iter().position(|(other, _)| is_same(other)).unwrap_or_else(|| {
            self.edges
                .retain(|(other, _)| other.symbol != step.symbol || other.action.coexists(&step.action));
            self.edges.insert(0, (step.clone(), Arc::default()));
            0
        });
        Arc::make_mut(&mut self.edges[index].1)
    }
}

impl Action {
    pub fn yields_argument(&self) -> bool {
        !matches!(self, Action::Skip | Action::Binder(_) | Action::Binders(_))
    }

    fn parses_like(&self, other: &Action) -> bool {
        match (self, other) {
            (Action::Fold(a), Action::Fold(b)) => {
                (a.precedence, a.separator, a.terminator) == (b.precedence, b.separator, b.terminator)
            }
            (Action::Scoped { precedence: a, .. }, Action::Scoped { precedence: b, .. }) => a == b,
            _ => self == other,
        }
    }

    fn coexists(&self, other: &Action) -> bool {
        let reads_term = |a: &Action| matches!(a, Action::Term(_) | Action::Fold(_) | Action::Scoped { .. });
        *self == Action::Skip && reads_term(other) || *other == Action::Skip && reads_term(self)
    }
}

pub(crate) fn argument(index: usize) -> Pre {
    Pre::new(PreKind::NotationArg(index as u32), Span::default())
}

const TERM_FORMS: &str = "_ by have assert suppose show suffices obtain abstract if Type let calc # #tactic @ \
    @@ ! begin proof using sorry match {| ⦃ ?( ⌞ (:";

pub(crate) const TACTIC_FORMS: &str = "rewrite krewrite xrewrite esimp generalize unfold fold let note with_options \
    with_attributes with_attrs";

fn core_language() -> Grammar {
    let mut grammar = Grammar {
        tokens: TokenTable::builtin(),
        tables: Default::default(),
        numerals: Arc::default(),
        declared: imbl::Vector::new(),
        printable: OnceLock::new(),
    };
    let mut add = |group: Group, is_trailing: bool, steps: &[(&str, Action)], template: Pre| {
        let steps = steps.iter().map(|(text, action)| Step::new(text, action.clone())).collect();
        let notation = Notation {
            group,
            is_trailing,
            steps,
            template,
            priority: DEFAULT_PRIORITY,
            is_parsing_only: true,
        };
        grammar.insert(&Arc::new(notation), true);
    };
    for (group, forms) in [(Group::Term, TERM_FORMS), (Group::Tactic, TACTIC_FORMS)] {
        forms.split_whitespace().for_each(|text| add(group, false, &[(text, Action::Builtin)], argument(0)));
        add(group, false, &[("(", Action::Term(0)), (")", Action::Skip)], argument(0));
    }
    let ascription = [("(", Action::Term(0)), (":", Action::Term(0)), (")", Action::Builtin)];
    add(Group::Term, false, &ascription, argument(2));
    for (text, is_pi) in [("fun", false), ("Pi", true)] {
        let body = Action::Scoped { precedence: 0, wrap: argument(0), is_pi };
        add(Group::Term, false, &[(text, Action::Binders(0)), (",", body)], argument(0));
    }
    let domain = PreBinder {
        id: FIRST_TEMPLATE_BINDER,
        name: name!("a"),
        ty: argument(0),
        info: BinderInfo::Explicit,
        is_hidden: false,
    };
    let arrow = Pre::new(PreKind::Pi(domain, argument(1)), Span::default());
    add(Group::Term, true, &[("->", Action::Term(ARROW_PRECEDENCE - 1))], arrow);
    add(Group::Term, true, &[("<d", Action::Builtin)], argument(1));
    grammar
}
