//! Source files: where one is, and its text as it is hashed and elaborated.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use elab_core::{Diagnostic, Span, limits};
use elab_kernel::Mode;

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
}

pub fn extension(mode: Mode) -> &'static str {
    match mode {
        Mode::Standard => "lean",
        Mode::Hott => "hlean",
    }
}

pub fn mode_of(path: &Path) -> Option<Mode> {
    [Mode::Standard, Mode::Hott]
        .into_iter()
        .find(|&mode| path.extension().is_some_and(|own| own == extension(mode)))
}

/// The parts of a relative path, joined by `/` on every platform.
pub fn portable(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl Root {
    /// `stem/default.lean` or `stem.lean`, whichever exists.
    pub(crate) fn find(&self, sources: &Sources, stem: &str, mode: Mode) -> Option<SourceFile> {
        let paths = [format!("{stem}/default.{}", extension(mode)), format!("{stem}.{}", extension(mode))];
        paths
            .into_iter()
            .map(|path| SourceFile { root: self.clone(), path })
            .find(|file| file.exists(sources))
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
        if let Root::Folder(folder) = &self.root { Some(folder.join(&self.path)) } else { None }
    }

    fn exists(&self, sources: &Sources) -> bool {
        self.location()
            .map_or_else(|| elab_library::source(&self.path).is_some(), |file| sources.is_file(&file))
    }

    /// The decoded text, and an error if the file is not text or has more than `most_megabytes`.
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
        let (text, fault) = decode(&bytes);
        let message = "the file is not valid UTF-8 from here on; save it with that encoding";
        Ok((text.into(), fault.map(|start| error(start, message.to_owned()))))
    }
}
