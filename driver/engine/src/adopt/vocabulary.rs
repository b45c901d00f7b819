//! The names that a project takes from a library. They date it, since a library gains and loses names all the time.

use elab_commands::read_header;
use elab_kernel::continues_identifier;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::project::comments::comments;
use crate::project::file::{SourceFile, extension};
use crate::project::roots::stem_of;

const MODIFIERS: [&str; 3] = ["protected", "private", "noncomputable"];
const DECLARATORS: [&str; 10] = [
    "definition",
    "theorem",
    "lemma",
    "proposition",
    "corollary",
    "abbreviation",
    "structure",
    "inductive",
    "constant",
    "axiom",
];

/// What counts against a revision. A namesake may be in another namespace, and a word may be a local variable.
const MISSING_MODULE: i64 = 30;
const MISSING_NAME: i64 = 3;
const NAMESAKE: i64 = 1;

/// Names count without their namespaces, and modules as `stem.extension`.
#[derive(Default)]
pub struct Vocabulary {
    used: FxHashSet<String>,
    declared: FxHashSet<String>,
    imported: FxHashSet<String>,
}

/// How badly a library fits a vocabulary, as it changes. Only differences of `misfit` have a meaning.
pub struct Fit<'v> {
    vocabulary: &'v Vocabulary,
    /// How often the library now has each name or module that matters.
    counts: FxHashMap<&'v str, i64>,
    pub misfit: i64,
}

impl Vocabulary {
    pub fn add(&mut self, file: &SourceFile, text: &str) {
        let (mut code, mut from) = (String::new(), 0);
        for comment in comments(text) {
            code.extend([&text[from..comment.start], " "]);
            from = comment.end;
        }
        code += &text[from..];
        self.used
            .extend(code.split(|c| !continues_identifier(c)).filter(|it| it.len() > 1).map(str::to_owned));
        self.declared.extend(code.lines().filter_map(declared_name).map(str::to_owned));
        let absolute = read_header(text).imports.into_iter().filter(|import| import.up.is_none());
        self.imported.extend(absolute.map(|it| format!("{}.{}", stem_of(it.name), extension(file.mode()))));
    }
}

impl<'v> Fit<'v> {
    /// Of a library that has nothing yet.
    pub fn new(vocabulary: &'v Vocabulary) -> Fit<'v> {
        Fit { vocabulary, counts: FxHashMap::default(), misfit: 0 }
    }

    /// The library gains this line if `change` is 1, and loses it if -1.
    pub fn change_line(&mut self, line: &str, change: i64) {
        if let Some(name) = declared_name(line).and_then(|name| self.vocabulary.used.get(name)) {
            self.count(
                name,
                change,
                if self.vocabulary.declared.contains(name) { NAMESAKE } else { -MISSING_NAME },
            );
        }
    }

    /// The same for a file, by its path within the library.
    pub fn change_file(&mut self, path: &str, change: i64) {
        if let Some(module) = self.vocabulary.imported.get(&path.replace("/default.", ".")) {
            self.count(module, change, -MISSING_MODULE);
        }
    }

    fn count(&mut self, item: &'v str, change: i64, weight: i64) {
        let count = self.counts.entry(item).or_default();
        self.misfit += weight * (i64::from(*count + change > 0) - i64::from(*count > 0));
        *count += change;
    }
}

/// The last part of the name that a declaration at the start of `line` has.
fn declared_name(line: &str) -> Option<&str> {
    let mut words = line.split_ascii_whitespace().skip_while(|word| MODIFIERS.contains(word));
    let written = words.next().filter(|word| DECLARATORS.contains(word)).and(words.next())?;
    written.split(|c| c != '.' && !continues_identifier(c)).next()?.rsplit('.').find(|part| !part.is_empty())
}
