//! The comment that stands directly above a declaration. Lean 2 has no other form of documentation.

use crate::project::comments::comments;

/// The comments on the lines just above the one that holds `offset`, without their marks.
pub fn comment_above(text: &str, offset: usize) -> Option<String> {
    let line_start = |offset: usize| text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let (mut below, mut found) = (line_start(offset), Vec::new());
    for comment in comments(&text[..below]).collect::<Vec<_>>().into_iter().rev() {
        let (before, after) = (&text[line_start(comment.start)..comment.start], &text[comment.end..below]);
        if !before.trim().is_empty() || after.trim_start_matches([' ', '\t']) != "\n" {
            break;
        }
        below = line_start(comment.start);
        found.push(&text[comment]);
    }
    let lines = found.iter().rev().flat_map(|comment| without_marks(comment).lines().map(str::trim));
    Some(lines.collect::<Vec<_>>().join("\n").trim().to_owned()).filter(|comment| !comment.is_empty())
}

fn without_marks(comment: &str) -> &str {
    match comment.strip_prefix("/-") {
        Some(block) => block.strip_suffix("-/").unwrap_or(block).trim_start_matches('-'),
        None => comment.trim_start_matches('-'),
    }
}
