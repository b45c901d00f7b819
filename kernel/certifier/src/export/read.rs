//! Reads a self-contained file in Lean 2's low-level text format.

use std::str::SplitAsciiWhitespace;

use elab_kernel::{
    Arena, Binder, BinderInfo, Expr, InductiveFamily, InductiveType, Level, LevelKind, Limits,
    MAX_LEVEL_SIZE, Mode, Name, NamePart, Signature, TermBounds, builtin_eliminators, freeze, sorry,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Declaration, Item};

const MAX_NAME_PARTS: u32 = 1_000;
const MAX_TERM_DEPTH: u32 = 100_000;

#[derive(Debug, PartialEq, Eq)]
pub struct ExportError {
    /// Counted from 1.
    pub line: usize,
    pub reason: String,
}

type Result<T> = std::result::Result<T, String>;

pub fn read_export(text: &str) -> std::result::Result<Vec<Item>, ExportError> {
    Arena::with(TermBounds::On, |arena| {
        let mut reader = Reader {
            arena,
            lines: text.lines(),
            line: 0,
            words: "".split_ascii_whitespace(),
            names: Table::new("name", "parts", MAX_NAME_PARTS, Some(Name::ANONYMOUS)),
            levels: Table::new("level", "nodes", MAX_LEVEL_SIZE.into(), Some(Level::ZERO)),
            terms: Table::new("term", "levels of nesting", MAX_TERM_DEPTH, None),
            universes: FxHashSet::default(),
        };
        reader.items().map_err(|reason| ExportError { line: reader.line, reason })
    })
}

/// Numbered values, each with a measure of its size.
struct Table<T> {
    kind: &'static str,
    unit: &'static str,
    limit: u32,
    values: FxHashMap<u32, (T, u32)>,
}

impl<T: Copy> Table<T> {
    fn new(kind: &'static str, unit: &'static str, limit: u32, zero: Option<T>) -> Table<T> {
        Table { kind, unit, limit, values: zero.map(|zero| (0, (zero, 0))).into_iter().collect() }
    }

    fn get(&self, index: u32) -> Result<(T, u32)> {
        self.values.get(&index).copied().ok_or_else(|| format!("{} {index} is not defined", self.kind))
    }

    fn define(&mut self, index: u32, (value, size_of_parts): (T, u32)) -> Result<()> {
        if size_of_parts >= self.limit {
            return Err(format!("the {} has more than {} {}", self.kind, self.limit, self.unit));
        }
        let older = self.values.insert(index, (value, size_of_parts + 1));
        older.map_or(Ok(()), |_| Err(format!("{} {index} is defined twice", self.kind)))
    }
}

struct Reader<'a, 't> {
    arena: &'a Arena<'a>,
    lines: std::str::Lines<'t>,
    line: usize,
    /// What is left of the current line.
    words: SplitAsciiWhitespace<'t>,
    names: Table<Name>,
    levels: Table<Level<'a>>,
    terms: Table<Expr<'a>>,
    universes: FxHashSet<Name>,
}

impl<'a, 't> Reader<'a, 't> {
    fn items(&mut self) -> Result<Vec<Item>> {
        let (mut items, mut next) = (Vec::new(), Item::new(Declaration::Sorry).conditions);
        while let Some(command) = self.next_command()? {
            let declaration = match command {
                "#AX" => axiom(self.signature()?),
                "#DEF" => Declaration::Definition(self.signature()?, freeze(self.term()?.0)),
                "#IND" => Declaration::Family(self.inductive()?),
                "#MUTUAL" => Declaration::Family(self.mutual()?),
                "#LIMITS" => {
                    next.limits = Limits {
                        depth: self.number()?,
                        steps: self.number()?.into(),
                        megabytes: self.number()?,
                    };
                    continue;
                }
                "#OPAQUE" => {
                    next.opaque = self.names()?;
                    continue;
                }
                "#DI" | "#RI" => return Err("the export has imports; it must be self-contained".to_owned()),
                _ => return Err(format!("'{command}' is not a command here")),
            };
            let mut item = Item::new(declaration);
            std::mem::swap(&mut item.conditions, &mut next);
            items.push(item);
        }
        Ok(with_rules(with_theorems(items)))
    }

    /// Takes in the lines that define names, levels and terms, up to one that declares something.
    fn next_command(&mut self) -> Result<Option<&'t str>> {
        loop {
            if let Some(word) = self.words.next() {
                return Err(format!("expected the end of the line, found '{word}'"));
            }
            let Some(line) = self.lines.next() else { return Ok(None) };
            (self.line, self.words) = (self.line + 1, line.split_ascii_whitespace());
            match self.words.next() {
                None => {}
                Some("#UNI") => {
                    let universe = self.name()?;
                    self.universes.insert(universe);
                }
                Some(command) if command.starts_with('#') => return Ok(Some(command)),
                Some(index) => self.definition(number(index)?, line)?,
            }
        }
    }

    fn definition(&mut self, index: u32, line: &'t str) -> Result<()> {
        match self.word()? {
            tag @ ("#NS" | "#NI") => {
                let prefix = self.number()?;
                let (prefix, parts) = self.names.get(prefix)?;
                let part = if tag == "#NI" {
                    NamePart::Number(self.number()?)
                } else {
                    // The text may hold spaces.
                    self.words = "".split_ascii_whitespace();
                    NamePart::Text(line.splitn(4, ' ').nth(3).unwrap_or_default())
                };
                self.names.define(index, (prefix.with_part(part), parts))
            }
            tag if tag.starts_with("#U") => {
                self.new_level(tag).and_then(|level| self.levels.define(index, level))
            }
            tag => self.new_term(tag).and_then(|term| self.terms.define(index, term)),
        }
    }

    fn new_level(&mut self, tag: &str) -> Result<(Level<'a>, u32)> {
        let (kind, size) = match tag {
            "#US" => self.level().map(|(a, size)| (LevelKind::Succ(a), size))?,
            "#UM" | "#UIM" => {
                let ((a, a_size), (b, b_size)) = (self.level()?, self.level()?);
                (if tag == "#UM" { LevelKind::Max(a, b) } else { LevelKind::IMax(a, b) }, a_size + b_size)
            }
            "#UP" => (LevelKind::Param(self.name()?), 0),
            "#UG" => match self.name()? {
                name if self.universes.contains(&name) => (LevelKind::Global(name), 0),
                name => return Err(format!("the universe '{name}' is not declared")),
            },
            _ => return Err(format!("'{tag}' is not a kind of level")),
        };
        Ok((self.arena.level(kind), size))
    }

    fn new_term(&mut self, tag: &str) -> Result<(Expr<'a>, u32)> {
        let arena = self.arena;
        Ok(match tag {
            "#EV" => (arena.var(self.number()?), 0),
            "#ES" => (arena.sort(self.level()?.0), 0),
            "#EC" => {
                let name = self.name()?;
                let levels = self.words.by_ref().map(|word| Ok(self.levels.get(number(word)?)?.0));
                (arena.constant(name, &levels.collect::<Result<Vec<_>>>()?), 0)
            }
            "#EA" => {
                let ((f, f_depth), (a, a_depth)) = (self.term()?, self.term()?);
                (arena.app(f, a), f_depth.max(a_depth))
            }
            "#EL" | "#EP" => {
                let info = match self.word()? {
                    "#BD" => BinderInfo::Explicit,
                    "#BI" => BinderInfo::Implicit,
                    "#BS" => BinderInfo::StrictImplicit,
                    "#BC" => BinderInfo::Instance,
                    other => return Err(format!("'{other}' is not a kind of binder")),
                };
                let (name, (domain, domain_depth), (body, body_depth)) =
                    (self.name()?, self.term()?, self.term()?);
                let binder = Binder { name, domain, body, info };
                (
                    if tag == "#EL" { arena.lambda(binder) } else { arena.pi(binder) },
                    domain_depth.max(body_depth),
                )
            }
            _ => return Err(format!("'{tag}' is not a kind of name, level or term")),
        })
    }

    fn signature(&mut self) -> Result<Signature<'static>> {
        Ok(Signature { name: self.name()?, level_params: self.names()?, ty: freeze(self.term()?.0) })
    }

    fn inductive(&mut self) -> Result<InductiveFamily<'static>> {
        let (num_params, level_params) = (self.number()? as usize, self.names()?);
        let mut ty =
            InductiveType { name: self.name()?, ty: freeze(self.term()?.0), constructors: Vec::new() };
        for _ in 0..self.number()? {
            self.expect_command("#INTRO")?;
            ty.constructors.push((self.name()?, freeze(self.term()?.0)));
        }
        Ok(InductiveFamily { level_params, num_params, types: vec![ty] })
    }

    /// `#MUTUAL n` joins the next `n` types into one family. Lean 2 has no such command.
    fn mutual(&mut self) -> Result<InductiveFamily<'static>> {
        let count = self.number()?;
        let mut family = self.expect_command("#IND").and_then(|()| self.inductive())?;
        for _ in 1..count {
            let next = self.expect_command("#IND").and_then(|()| self.inductive())?;
            if (next.num_params, &next.level_params) != (family.num_params, &family.level_params) {
                return Err("the types of a family must have the same parameters".to_owned());
            }
            family.types.extend(next.types);
        }
        Ok(family)
    }

    fn expect_command(&mut self, expected: &str) -> Result<()> {
        (self.next_command()? == Some(expected)).then_some(()).ok_or_else(|| format!("expected '{expected}'"))
    }

    fn names(&mut self) -> Result<Vec<Name>> {
        let words = self.words.by_ref().take_while(|&word| word != "|");
        words.map(|word| Ok(self.names.get(number(word)?)?.0)).collect()
    }

    fn name(&mut self) -> Result<Name> {
        self.number().and_then(|index| Ok(self.names.get(index)?.0))
    }

    fn level(&mut self) -> Result<(Level<'a>, u32)> {
        self.number().and_then(|index| self.levels.get(index))
    }

    fn term(&mut self) -> Result<(Expr<'a>, u32)> {
        self.number().and_then(|index| self.terms.get(index))
    }

    fn number(&mut self) -> Result<u32> {
        number(self.word()?)
    }

    fn word(&mut self) -> Result<&'t str> {
        self.words.next().ok_or_else(|| "the line ends too early".to_owned())
    }
}

/// Any other axiom named `sorry` repeats the name of the kernel's.
fn axiom(signature: Signature<'static>) -> Declaration {
    let is_sorry = signature.name == sorry().name()
        && signature.level_params.len() == 1
        && Arena::with(TermBounds::On, |arena| {
            let levels = arena.level_params(&signature.level_params);
            arena.instantiate_levels(sorry().ty(), sorry().level_params(), &levels) == signature.ty
        });
    if is_sorry { Declaration::Sorry } else { Declaration::Axiom(signature) }
}

/// A theorem is written as a definition. One that some check must not unfold is a theorem again.
fn with_theorems(mut items: Vec<Item>) -> Vec<Item> {
    let opaque: FxHashSet<Name> = items.iter().flat_map(|item| &item.conditions.opaque).copied().collect();
    for Item { declaration, .. } in &mut items {
        if let Declaration::Definition(signature, value) = declaration
            && opaque.contains(&signature.name)
        {
            *declaration = Declaration::Theorem(signature.clone(), *value);
        }
    }
    items
}

/// The format does not say where a built-in rule is switched on, so it is as soon as its axioms are there.
fn with_rules(items: Vec<Item>) -> Vec<Item> {
    let mut awaited: Vec<_> =
        [Mode::Standard, Mode::Hott].into_iter().flat_map(builtin_eliminators).collect();
    let (mut all, mut axioms) = (Vec::new(), FxHashSet::default());
    for item in items {
        let is_new = matches!(&item.declaration, Declaration::Axiom(it) if axioms.insert(it.name));
        all.push(item);
        let complete = awaited.extract_if(.., |pair| is_new && pair.iter().all(|name| axioms.contains(name)));
        all.extend(complete.map(|[eliminator, _]| Item::new(Declaration::Rule(eliminator))));
    }
    all
}

fn number(word: &str) -> Result<u32> {
    word.parse().map_err(|_| format!("expected a number below 2³², found '{word}'"))
}
