//! Source files: where one is, and its text as it is hashed and elaborated.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use elab_core::{Diagnostic, Span, limits};
use elab_kernel::Mode;

use super::comments::comments;
use super::encoding::decode;
use super::sources::Sources;

/// A folder to import from, or the library in the binary.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Root {
    Folder(Arc<Path>),
    Shipped,
}

/// A module is a root and a path, not a dotted name: two roots may hold the same path.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct SourceFile {
    pub root: Root,
    /// With its extension, and with `/` between its parts.
    pub path: String,
    /// As the disk spells it, which need not be UTF-8.
    spelling: PathBuf,
}

pub fn extension(mode: Mode) -> &'static str {
    match mode {
        Mode::Standard => "lean",
        Mode::Hott => "hlean",
    }
}

/// The paths that a module may have, in the order in which they are tried.
pub fn spellings(stem: &str, mode: Mode) -> [String; 2] {
    [format!("{stem}/default.{}", extension(mode)), format!("{stem}.{}", extension(mode))]
}

pub fn mode_of(path: &Path) -> Option<Mode> {
    [Mode::Standard, Mode::Hott]
        .into_iter()
        .find(|&mode| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension(mode))))
}

/// The parts of a relative path, joined by `/` on every platform. A byte that is not UTF-8 is written `%E9`.
pub fn portable(path: &Path) -> String {
    let text = |part: &std::ffi::OsStr| {
        let mut text = String::new();
        for chunk in part.as_encoded_bytes().utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|byte| format!("%{byte:02X}")));
        }
        text
    };
    path.iter().map(text).collect::<Vec<_>>().join("/")
}

impl Root {
    pub fn at(folder: &Path) -> Root {
        Root::Folder(folder.into())
    }

    pub fn folder(&self) -> Option<&Path> {
        if let Root::Folder(folder) = self { Some(folder) } else { None }
    }

    /// `stem/default.lean` or `stem.lean`, whichever exists.
    pub(crate) fn find(&self, sources: &Sources, stem: &str, mode: Mode) -> Option<SourceFile> {
        spellings(stem, mode)
            .into_iter()
            .map(|path| SourceFile { root: self.clone(), spelling: path.clone().into(), path })
            .find(|file| file.exists(sources))
    }

    /// The file at an absolute `location`, if that is under this root.
    pub(crate) fn file_at(&self, location: &Path) -> Option<SourceFile> {
        let spelling = location.strip_prefix(self.folder()?).ok()?;
        Some(SourceFile { root: self.clone(), path: portable(spelling), spelling: spelling.to_owned() })
    }
}

impl SourceFile {
    pub fn mode(&self) -> Mode {
        mode_of(Path::new(&self.path)).unwrap_or(Mode::Standard)
    }

    /// The path without its extension.
    pub fn stem(&self) -> &str {
        self.path.rsplit_once('.').map_or(&self.path, |(stem, _)| stem)
    }

    pub fn location(&self) -> Option<PathBuf> {
        Some(self.root.folder()?.join(&self.spelling))
    }

    fn exists(&self, sources: &Sources) -> bool {
        self.location()
            .map_or_else(|| elab_library::source(&self.path).is_some(), |file| sources.is_file(&file))
    }

    /// The decoded text, and an error if the file is not text outside its comments, or has more than `most_megabytes`.
    pub(crate) fn read(
        &self,
        sources: &Sources,
        most_megabytes: u32,
    ) -> io::Result<(Arc<str>, Option<Diagnostic>)> {
        let most_bytes = u64::from(most_megabytes) << 20;
        let error = |start: usize, message| Diagnostic::error(Span::new(start..start), message);
        let bytes = match self.location() {
            Some(file) if sources.size(&file)? > most_bytes => {
                let message =
                    limits::FILE_MEGABYTES.message(format!("the file is larger than {most_megabytes} MB"));
                return Ok(("".into(), Some(error(0, message))));
            }
            Some(file) => sources.read(&file)?,
            None => elab_library::source(&self.path).ok_or(io::ErrorKind::NotFound)?.into(),
        };
        let (text, faults) = decode(&bytes);
        let fault = first_outside_comments(&text, faults);
        let message = "the file is not valid UTF-8 from here on; save it with that encoding";
        Ok((text.into(), fault.map(|start| error(start, message.to_owned()))))
    }
}

/// Lean 2 skips any bytes in a comment. `places` are in order.
fn first_outside_comments(text: &str, places: Vec<usize>) -> Option<usize> {
    let mut comments = comments(text).peekable();
    places.into_iter().find(|place| {
        while comments.next_if(|comment| comment.end <= *place).is_some() {}
        !comments.peek().is_some_and(|comment| comment.contains(place))
    })
}
