//! The Lean sources that ship with elab, embedded in the binary.

/// Each file's path within `standard/` or `hott/`, and its text.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// The text of a file such as `init/default.lean` or `init/default.hlean`.
pub fn source(path: &str) -> Option<&'static str> {
    SOURCES.iter().find(|(own, _)| *own == path).map(|(_, text)| *text)
}

pub fn paths() -> impl Iterator<Item = &'static str> {
    SOURCES.iter().map(|(path, _)| *path)
}
