//! Hovers and goals as Markdown. All that comes from a source stands in a code block, where it is only text.

use elab_engine::editing::Hover;
use lsp_types::{MarkupContent, MarkupKind};

pub fn hover_markup(hover: &Hover, is_markdown: bool) -> MarkupContent {
    let block = |language, text: &str| if is_markdown { fenced(language, text) } else { text.to_owned() };
    let mut parts: Vec<String> = hover.types.iter().map(|ty| block("lean", ty)).collect();
    parts.extend(hover.comment.iter().map(|comment| block("text", comment)));
    parts.extend(
        hover
            .goals
            .iter()
            .map(|it| if is_markdown || it.is_empty() { goals_markup(it) } else { it.join("\n\n") }),
    );
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value: parts.join("\n\n") }
}

/// As Lean 4 renders them.
pub fn goals_markup(goals: &[String]) -> String {
    if goals.is_empty() {
        return "no goals".to_owned();
    }
    goals.iter().map(|goal| fenced("lean", goal)).collect::<Vec<_>>().join("\n---\n")
}

/// The fence is longer than any run of backticks in the text.
fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}
