//! `\to` and its like, offered as completions, so that any editor can type the symbols.

use std::collections::BTreeSet;

use lsp_types::{CompletionItem, CompletionItemKind, TextEdit};

use crate::server::lines::Lines;

/// Each line has a symbol, and then its abbreviations.
const TABLE: &str = include_str!("abbreviations.txt");

/// The characters after which an editor should ask for completions. It does so by itself only within a word.
pub fn triggers() -> BTreeSet<char> {
    let marks = all().flat_map(|(abbreviation, _)| abbreviation.chars()).filter(|it| !it.is_alphabetic());
    marks.chain(['\\', '.']).collect()
}

/// The symbols whose abbreviation begins as the one before `offset` does, the shortest first.
pub fn symbols_for(text: &str, lines: &Lines<'_>, offset: usize) -> Vec<CompletionItem> {
    let word = text[..offset].rsplit(char::is_whitespace).next().unwrap_or_default();
    let Some((_, typed)) = word.rsplit_once('\\') else { return Vec::new() };
    let range = lines.range(offset - typed.len() - 1..offset);
    let mut found: Vec<_> = all().filter(|(abbreviation, _)| abbreviation.starts_with(typed)).collect();
    found.sort_by_key(|&(abbreviation, _)| (abbreviation.len(), abbreviation));
    let item = |(rank, (abbreviation, symbol)): (usize, (&str, &str))| CompletionItem {
        label: format!("\\{abbreviation}"),
        detail: Some(symbol.to_owned()),
        kind: Some(CompletionItemKind::OPERATOR),
        sort_text: Some(format!("{rank:04}")),
        preselect: (abbreviation == typed).then_some(true),
        // A lone `\` is the difference of sets, and a space after it must leave it alone.
        commit_characters: (abbreviation == typed).then(|| vec![" ".to_owned()]),
        text_edit: Some(TextEdit::new(range, symbol.to_owned()).into()),
        ..CompletionItem::default()
    };
    found.into_iter().enumerate().map(item).collect()
}

fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    let rows = TABLE.lines().filter_map(|line| line.split_once(' '));
    rows.flat_map(|(symbol, abbreviations)| {
        abbreviations.split(' ').map(move |abbreviation| (abbreviation, symbol))
    })
}
