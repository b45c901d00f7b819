//! What a project says of itself: `elab.toml`, and Lean 2's `.project`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use elab_commands::parse_option;
use elab_core::{Day, Options, Span, option};
use elab_kernel::Name;
use globset::{Glob, GlobMatcher};
use serde::Deserialize;

use super::dialect::parse_day;
use super::encoding::decode;
use super::position::Position;
use super::sources::Sources;

/// `elab.toml`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub path: Vec<PathBuf>,
    exclude: Vec<String>,
    pub remote: Option<String>,
    allow_axioms: Option<Vec<String>>,
    lean: Option<toml::Spanned<toml::Value>>,
    options: BTreeMap<toml::Spanned<String>, toml::Value>,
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

/// Which files belong to the project. The last rule that matches a file decides.
pub struct Selection(Vec<(GlobMatcher, bool)>);

impl Settings {
    pub fn read(sources: &Sources, folder: &Path) -> Result<Settings> {
        let file = folder.join("elab.toml");
        let text = read_if_present(sources, &file)?;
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

    /// The `+ glob` and `- glob` lines of `.project`, and then the exclusions of `elab.toml`.
    pub fn selection(&self, sources: &Sources, folder: &Path) -> Result<Selection> {
        let text = read_if_present(sources, &folder.join(".project"))?;
        let lines = text.lines().filter_map(|line| match line.trim().split_at_checked(1)? {
            (sign @ ("+" | "-"), glob) => Some((glob.trim(), sign == "+")),
            _ => None,
        });
        let compile = |(glob, includes)| {
            let parsed = Glob::new(glob).with_context(|| format!("cannot read the pattern '{glob}'"))?;
            Ok((parsed.compile_matcher(), includes))
        };
        let exclusions = self.exclude.iter().map(|glob| (glob.trim_end_matches('/'), false));
        lines.chain(exclusions).map(compile).collect::<Result<_>>().map(Selection)
    }
}

impl Selection {
    /// `path` is relative to the project's root.
    pub fn includes(&self, path: &Path) -> bool {
        let matches = |glob: &GlobMatcher| {
            path.ancestors().any(|part| glob.is_match(part))
                || path.file_name().is_some_and(|name| glob.is_match(name))
        };
        let by_default = !self.0.iter().any(|(_, includes)| *includes);
        self.0.iter().rfind(|(glob, _)| matches(glob)).map_or(by_default, |(_, includes)| *includes)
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

/// A missing file counts as an empty one.
fn read_if_present(sources: &Sources, file: &Path) -> Result<String> {
    if !sources.is_file(file) {
        return Ok(String::new());
    }
    match decode(&sources.read(file).with_context(|| format!("cannot read {}", file.display()))?) {
        (text, None) => Ok(text),
        (text, Some(offset)) => {
            let Position { line, column, .. } = Position::START.moved_to(&text, Span::new(offset..offset));
            bail!("{}:{line}:{column}: the file is not valid UTF-8 from here on", file.display())
        }
    }
}
