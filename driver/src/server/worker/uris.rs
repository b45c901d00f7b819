//! Between the editor's URIs and the engine's paths, whose folders are spelt without links.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The editor's own URIs for the open files and folders, so that it recognizes them.
#[derive(Clone, Default)]
pub struct Uris(pub Vec<(PathBuf, Uri)>);

impl Uris {
    pub fn of(&self, file: &Path) -> Option<Uri> {
        let known = self.0.iter().filter_map(|(path, uri)| Some((file.strip_prefix(path).ok()?, uri)));
        match known.min_by_key(|(inner, _)| inner.as_os_str().len()) {
            Some((inner, uri)) if inner.as_os_str().is_empty() => Some(uri.clone()),
            Some((inner, folder)) => joined(folder.as_str().trim_end_matches('/'), inner),
            None => joined("file://", file),
        }
    }
}

/// A buffer that is no file gets a folder of its own, which does not exist.
pub fn file_of(uri: &Uri, language: &str) -> PathBuf {
    match path_of(uri) {
        Some(path) => {
            path.parent().and_then(|it| Some(it.canonicalize().ok()?.join(path.file_name()?))).unwrap_or(path)
        }
        None => {
            let is_hott = language == "hlean" || uri.path().as_str().ends_with(".hlean");
            let folder = format!("elab-{}", blake3::hash(uri.as_str().as_bytes()));
            std::env::temp_dir().join(folder).join(if is_hott { "untitled.hlean" } else { "untitled.lean" })
        }
    }
}

pub fn folder_of(uri: &Uri) -> Option<PathBuf> {
    path_of(uri)?.canonicalize().ok()
}

fn path_of(uri: &Uri) -> Option<PathBuf> {
    uri.scheme().filter(|scheme| scheme.eq_lowercase("file"))?;
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    Some(PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path }))
        .filter(|it| it.is_absolute())
}

fn joined(base: &str, path: &Path) -> Option<Uri> {
    let path = path.to_str()?;
    let path =
        if cfg!(windows) { path.trim_start_matches(r"\\?\").replace('\\', "/") } else { path.to_owned() };
    format!("{base}/{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}
