//! Which files belong to the project: the lines of Lean 2's `.project`, and `exclude` in `elab.toml`.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};
use globset::{Glob, GlobMatcher};

use super::file::{extension, mode_of, portable};
use super::position::Position;
use super::settings::Advice;

/// Emacs checks a buffer in a copy whose name starts so.
const EDITOR_COPY: &str = "flycheck_";

/// All paths are relative to the project's root.
pub struct Selection {
    lines: Vec<Line>,
    exclusions: Vec<Pattern>,
}

/// A `+` or `-` line of `.project`.
struct Line {
    number: usize,
    includes: bool,
    pattern: Pattern,
    /// How elab 0.1 read it. There, the last line that matched a file decided.
    former: Option<Pattern>,
}

enum Pattern {
    /// Every file below this folder.
    Subtree(PathBuf),
    Name(GlobMatcher),
    /// A file's path, or that of a folder above it.
    Path(GlobMatcher),
    NameOrPath(GlobMatcher),
}

impl Selection {
    /// `project_file` is the text of `.project`.
    pub fn new(project_file: &str, exclude: &[String]) -> Result<Selection> {
        let line = |(index, text): (usize, &str)| {
            let (sign @ ("+" | "-"), written) = text.trim().split_at_checked(1)? else { return None };
            let (written, includes) = (written.trim(), sign == "+");
            let former = glob(written).ok().map(Pattern::NameOrPath);
            Some(Pattern::of_linja(written).map(|pattern| Line {
                number: index + 1,
                includes,
                pattern,
                former,
            }))
        };
        Ok(Selection {
            lines: project_file.lines().enumerate().filter_map(line).collect::<Result<_>>()?,
            exclusions: exclude.iter().map(|it| Pattern::of_exclusion(it)).collect::<Result<_>>()?,
        })
    }

    /// As in linja, an exclusion wins wherever it stands.
    pub fn includes(&self, path: &Path) -> bool {
        let path = &with_plain_extension(path);
        let is_included = self.lines.iter().any(|line| line.includes && line.pattern.matches(path));
        (is_included || self.includes_by_default())
            && self.excluding_line(path).is_none()
            && !self.excludes(path)
    }

    /// Names those of the `omitted` files that elab 0.1 built, under the line of `.project` that now leaves them out.
    pub fn advice<'p>(&self, omitted: impl Iterator<Item = &'p Path>) -> Vec<Advice> {
        let mut by_line: BTreeMap<Option<usize>, Vec<String>> = BTreeMap::new();
        for path in omitted.filter(|path| !self.excludes(path) && self.formerly_included(path)) {
            by_line
                .entry(self.excluding_line(path).map(|line| line.number))
                .or_default()
                .push(portable(path));
        }
        let advise = |(line, files): (Option<usize>, Vec<String>)| Advice {
            file: ".project".to_owned(),
            position: Position { line: line.unwrap_or(1), ..Position::START },
            message: format!(
                "{} {}, which earlier versions of elab built; if that is meant, say so with 'exclude' in elab.toml",
                line.map_or(
                    "as linja reads this file, no '+' line takes in",
                    |_| "as linja reads it, this line leaves out"
                ),
                files.join(", ")
            ),
        };
        by_line.into_iter().map(advise).collect()
    }

    fn includes_by_default(&self) -> bool {
        !self.lines.iter().any(|line| line.includes)
    }

    fn excluding_line(&self, path: &Path) -> Option<&Line> {
        self.lines.iter().find(|line| !line.includes && line.pattern.matches(path))
    }

    fn excludes(&self, path: &Path) -> bool {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(EDITOR_COPY.as_bytes()))
            || self.exclusions.iter().any(|pattern| pattern.matches(path))
    }

    fn formerly_included(&self, path: &Path) -> bool {
        let last = self.lines.iter().rfind(|line| line.former.as_ref().is_some_and(|it| it.matches(path)));
        with_plain_extension(path) == path && last.map_or(self.includes_by_default(), |line| line.includes)
    }
}

impl Pattern {
    /// linja matches nothing by a pattern with an inner slash, which can only be meant as a path.
    fn of_linja(written: &str) -> Result<Pattern> {
        let lenient = |text: &str| glob(text).or_else(|_| glob(&globset::escape(text)));
        Ok(match written {
            _ if written.ends_with('/') => Pattern::Subtree(plain(written)),
            _ if written.contains('/') => Pattern::Path(lenient(&portable(&plain(written)))?),
            _ => Pattern::Name(lenient(written)?),
        })
    }

    fn of_exclusion(written: &str) -> Result<Pattern> {
        let matcher = glob(&portable(&plain(written)))?;
        let is_anchored = written.starts_with("./") || written.starts_with('/');
        Ok(if is_anchored { Pattern::Path(matcher) } else { Pattern::NameOrPath(matcher) })
    }

    fn matches(&self, path: &Path) -> bool {
        let by_name = |glob: &GlobMatcher| path.file_name().is_some_and(|name| glob.is_match(name));
        let by_path = |glob: &GlobMatcher| path.ancestors().any(|part| glob.is_match(part));
        match self {
            Pattern::Subtree(folder) => path.starts_with(folder),
            Pattern::Name(glob) => by_name(glob),
            Pattern::Path(glob) => by_path(glob),
            Pattern::NameOrPath(glob) => by_name(glob) || by_path(glob),
        }
    }
}

fn glob(written: &str) -> Result<GlobMatcher> {
    Ok(Glob::new(written).with_context(|| format!("cannot read the pattern '{written}'"))?.compile_matcher())
}

/// Without `.` parts and needless slashes.
fn plain(written: &str) -> PathBuf {
    Path::new(written)
        .components()
        .filter(|it| !matches!(it, Component::CurDir | Component::RootDir))
        .collect()
}

/// So that `*.lean` covers `B.LEAN`.
fn with_plain_extension(path: &Path) -> PathBuf {
    mode_of(path).map_or(path.to_owned(), |mode| path.with_extension(extension(mode)))
}
