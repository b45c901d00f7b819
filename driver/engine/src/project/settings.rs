//! What a project says of itself in `elab.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use elab_commands::parse_option;
use elab_core::{Day, Options, Span, option};
use elab_kernel::Name;
use serde::Deserialize;

use super::dialect::parse_day;
use super::encoding::decode;
use super::position::Position;
use super::sources::Sources;
use crate::dependencies::declaration::{Declaration, Source};

/// `elab.toml`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub path: Vec<PathBuf>,
    pub(super) exclude: Vec<String>,
    pub remote: Option<String>,
    allow_axioms: Option<Vec<String>>,
    lean: Option<toml::Spanned<toml::Value>>,
    options: BTreeMap<toml::Spanned<String>, toml::Value>,
    dependencies: BTreeMap<toml::Spanned<String>, Declaration>,
    #[serde(skip)]
    text: String,
}

/// A warning about how the project is set up. It never fails a build.
#[derive(Clone)]
pub struct Advice {
    pub file: String,
    pub position: Position,
    pub message: String,
}

impl Settings {
    pub fn read(sources: &Sources, folder: &Path) -> Result<Settings> {
        let file = folder.join("elab.toml");
        let text = read_toml(sources, &file)?;
        let settings = toml::from_str(&text).with_context(|| format!("cannot read {}", file.display()))?;
        Ok(Settings { text, ..settings })
    }

    /// The project's options, with the `NAME=VALUE`s of `-D` over them.
    pub fn options(&self, overrides: &[String]) -> Result<Options> {
        let mut pairs = Vec::new();
        self.options.iter().for_each(|(name, value)| flatten(name.get_ref().clone(), value, &mut pairs));
        for setting in overrides {
            let (name, value) = setting
                .split_once('=')
                .ok_or_else(|| anyhow!("-D takes NAME=VALUE, and '{setting}' has no '='"))?;
            pairs.push((name.to_owned(), value.to_owned()));
        }
        let mut options = Options::default();
        for (name, value) in pairs {
            options.set(&name, parse_option(&name, &value).map_err(|reason| anyhow!(reason))?);
        }
        Ok(options)
    }

    /// The day that `lean` names, as a string or as a TOML date.
    pub fn day(&self) -> Result<Option<Day>> {
        let Some(value) = &self.lean else { return Ok(None) };
        let text = value.get_ref().as_str().unwrap_or_else(|| &self.text[value.span()]);
        let Position { line, column, .. } = Position::START.moved_to(&self.text, Span::new(value.span()));
        parse_day(text).map(Some).with_context(|| format!("elab.toml:{line}:{column}"))
    }

    /// Advice on each option that is set in vain, here or by one of the `overrides`.
    pub fn ignored_options(&self, overrides: &[String]) -> Vec<Advice> {
        let advise = |file: &str, position, name: &str| {
            option::advice(name).map(|message| Advice { file: file.to_owned(), position, message })
        };
        let mut advice = Vec::new();
        for (key, value) in &self.options {
            let (position, mut pairs) =
                (Position::START.moved_to(&self.text, Span::new(key.span())), Vec::new());
            flatten(key.get_ref().clone(), value, &mut pairs);
            advice.extend(pairs.iter().filter_map(|(name, _)| advise("elab.toml", position, name)));
        }
        let given = overrides.iter().filter_map(|setting| setting.split_once('='));
        advice.extend(given.filter_map(|(name, _)| advise("<command line>", Position::START, name)));
        advice
    }

    /// The axioms in the comma-separated lists `given`, or else in the project's list. `None` allows all.
    pub fn allowed_axioms(&self, given: Option<&[String]>) -> Result<Option<Vec<Name>>> {
        let mut is_quoted = false;
        let mut separates = |c| {
            is_quoted = c == '«' || is_quoted && c != '»';
            c == ',' && !is_quoted
        };
        let given = given.map(|lists| lists.join(",").split(&mut separates).map(str::to_owned).collect());
        let parse = |written: &str| {
            Name::parse(written).ok_or_else(|| anyhow!("'{written}' cannot be the name of an allowed axiom"))
        };
        let names = |all: &Vec<String>| {
            all.iter().map(|it| it.trim()).filter(|it| !it.is_empty()).map(parse).collect()
        };
        given.as_ref().or(self.allow_axioms.as_ref()).map(names).transpose()
    }

    /// In the order written. `folder` is the one that these settings are in.
    pub(crate) fn dependencies(&self, folder: &Path) -> Result<Vec<(&str, Source)>> {
        let mut entries: Vec<_> = self.dependencies.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        let mut sources = Vec::new();
        for (key, declaration) in entries {
            let Position { line, column, .. } = Position::START.moved_to(&self.text, Span::new(key.span()));
            let (name, file) = (key.get_ref().as_str(), folder.join("elab.toml"));
            let place = || format!("{}:{line}:{column}: the dependency '{name}' is wrong", file.display());
            sources.push((name, declaration.source(name, folder).with_context(place)?));
        }
        Ok(sources)
    }
}

/// TOML reads `pp.all = true` as a table within a table.
fn flatten(name: String, value: &toml::Value, pairs: &mut Vec<(String, String)>) {
    match value {
        toml::Value::Table(table) => {
            table.iter().for_each(|(key, value)| flatten(format!("{name}.{key}"), value, pairs))
        }
        toml::Value::String(text) => pairs.push((name, text.clone())),
        toml::Value::Boolean(flag) => pairs.push((name, flag.to_string())),
        toml::Value::Integer(number) => pairs.push((name, number.to_string())),
        other => pairs.push((name, format!("<{}>", other.type_str()))),
    }
}

/// As [`read_if_present`]. A merge conflict is told as such, and not as a fault of syntax.
pub(crate) fn read_toml(sources: &Sources, file: &Path) -> Result<String> {
    let text = read_if_present(sources, file)?;
    let is_marker = |line: &str| ["<<<<<<<", "=======", ">>>>>>>"].iter().any(|it| line.starts_with(it));
    match text.lines().position(is_marker) {
        Some(index) => bail!("{}:{}:0: the file has a merge conflict", file.display(), index + 1),
        None => Ok(text),
    }
}

/// A missing file counts as an empty one.
pub(crate) fn read_if_present(sources: &Sources, file: &Path) -> Result<String> {
    if !sources.is_file(file) {
        return Ok(String::new());
    }
    let (text, faults) =
        decode(&sources.read(file).with_context(|| format!("cannot read {}", file.display()))?);
    let Some(&offset) = faults.first() else { return Ok(text) };
    let Position { line, column, .. } = Position::START.moved_to(&text, Span::new(offset..offset));
    bail!("{}:{line}:{column}: the file is not valid UTF-8 from here on", file.display())
}
