//! Where text comes from: the disk, texts in memory, or those laid over the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use walkdir::WalkDir;

use super::encoding::{decode, normalize};

/// All paths are absolute.
#[derive(Clone)]
pub struct Sources {
    overlay: BTreeMap<PathBuf, Arc<str>>,
    reads_disk: bool,
}

impl Sources {
    pub fn disk() -> Sources {
        Sources { overlay: BTreeMap::new(), reads_disk: true }
    }

    /// It has no file until one is laid in.
    pub fn memory() -> Sources {
        Sources { overlay: BTreeMap::new(), reads_disk: false }
    }

    /// From now on `file` has this text, whatever the disk has. Its folder is spelt without links.
    pub fn overlay(&mut self, file: impl Into<PathBuf>, text: impl Into<Arc<str>>) {
        self.overlay.insert(file.into(), text.into());
    }

    /// From now on `file` is as the disk has it.
    pub fn withdraw(&mut self, file: &Path) {
        self.overlay.remove(file);
    }

    pub(crate) fn overlaid(&self, file: &Path) -> Option<&Arc<str>> {
        self.overlay.get(file)
    }

    /// Whether `file` has a text that the disk does not.
    pub(crate) fn is_unsaved(&self, file: &Path) -> bool {
        let is_saved = |text: &str| fs::read(file).is_ok_and(|bytes| decode(&bytes).0 == normalize(text));
        self.overlay.get(file).is_some_and(|text| !is_saved(text))
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.overlay.contains_key(path) || self.reads_disk && path.is_file()
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.overlaid_under(path).next().is_some() || self.reads_disk && path.is_dir()
    }

    /// The file that `file` is a link to, if it is one.
    pub(crate) fn link_target(&self, file: &Path) -> Option<PathBuf> {
        (self.reads_disk && file.is_symlink()).then(|| file.canonicalize().ok())?
    }

    pub(crate) fn size(&self, file: &Path) -> io::Result<u64> {
        match self.overlay.get(file) {
            Some(text) => Ok(text.len() as u64),
            None => Ok(self.on_disk(file)?.metadata()?.len()),
        }
    }

    pub(crate) fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        self.overlay
            .get(file)
            .map_or_else(|| fs::read(self.on_disk(file)?), |text| Ok(text.as_bytes().into()))
    }

    /// The one spelling of a folder that exists.
    pub(crate) fn canonical(&self, folder: &Path) -> io::Result<PathBuf> {
        self.on_disk(folder).and_then(Path::canonicalize).or_else(|error| {
            let mut plain = PathBuf::new();
            for part in folder.components() {
                if part == Component::ParentDir { _ = plain.pop() } else { plain.push(part) }
            }
            if self.is_folder(&plain) { Ok(plain) } else { Err(error) }
        })
    }

    /// The files down to `depth` levels below `folder`, in order, without what is hidden.
    pub(crate) fn files_under(&self, folder: &Path, depth: usize) -> io::Result<BTreeSet<PathBuf>> {
        let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
        let is_wanted = |inner: &Path| inner.iter().count() <= depth && !inner.iter().any(is_hidden);
        let overlaid = self.overlaid_under(folder).filter(|it| it.strip_prefix(folder).is_ok_and(is_wanted));
        let mut files: BTreeSet<PathBuf> = overlaid.cloned().collect();
        if self.reads_disk && folder.is_dir() {
            let walk = WalkDir::new(folder).max_depth(depth).into_iter();
            for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name())) {
                files.extend(Some(entry?.into_path()).filter(|path| path.is_file()));
            }
        }
        Ok(files)
    }

    fn overlaid_under<'s>(&'s self, folder: &'s Path) -> impl Iterator<Item = &'s PathBuf> {
        let from_there = self.overlay.range(folder.to_owned()..).map(|(path, _)| path);
        from_there.take_while(move |path| path.starts_with(folder)).filter(move |path| *path != folder)
    }

    fn on_disk<'p>(&self, path: &'p Path) -> io::Result<&'p Path> {
        self.reads_disk.then_some(path).ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}
