//! Where the comments of a source are, as far as that can be told without its notation.

use std::ops::Range;

/// In order. Block comments nest, and one that is never closed runs to the end.
pub fn comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (at, bytes.get(at..).filter(|rest| !rest.is_empty())?);
            let line = || rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len());
            let (length, is_comment) = match rest {
                [b'-', b'-', ..] => (line(), true),
                [b'/', b'-', ..] => (block_length(rest), true),
                [b'"', ..] => (string_length(rest), false),
                _ if rest.starts_with("«".as_bytes()) => {
                    (text[at + 2..].find(['«', '»', '\n']).unwrap_or(0) + 2, false)
                }
                _ => (1, false),
            };
            at += length;
            if is_comment {
                return Some(start..at);
            }
        }
    })
}

fn block_length(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 && at < bytes.len() {
        (at, depth) = match bytes[at..] {
            [b'/', b'-', ..] => (at + 2, depth + 1),
            [b'-', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}

fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while bytes.get(at).is_some_and(|&byte| byte != b'"') {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}
