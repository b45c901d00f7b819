//! The cache on disk: small records under keys in `ac/`, and blobs under their own digests in `cas/`.
//!
//! Files are written whole and then renamed, and are verified when read. So builds need no lock.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::{Damaged, Digest, PackedArtifact, Record, decode, encode};

/// The names of files that are still being written start with this.
const PARTIAL: &str = ".partial-";
/// A record's file time says when it was last used, to within this.
const USE_RESOLUTION: Duration = Duration::from_secs(60);

/// The local cache folder.
pub struct Store {
    root: PathBuf,
}

/// Names an artifact by its content.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Blob {
    pub digest: Digest,
    pub length: u64,
}

/// The two parts of the cache folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Area {
    Records,
    Blobs,
}

pub struct StoredFile {
    pub path: PathBuf,
    /// `None` for a write that has not ended, or never did.
    pub name: Option<Digest>,
    pub length: u64,
    pub modified: SystemTime,
}

impl Blob {
    pub fn of(bytes: &[u8]) -> Blob {
        Blob { digest: blake3::hash(bytes), length: bytes.len() as u64 }
    }
}

impl Store {
    /// Nothing is created until something is written.
    pub fn new(root: PathBuf) -> Store {
        Store { root }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// A record starts with a digest of its key and its content, so one that was moved is damaged too.
    /// With `is_use`, it counts as used now.
    pub fn record(&self, key: Digest, is_use: bool) -> Result<Option<Record>, Damaged> {
        let Ok(mut file) = File::open(self.path(Area::Records, key)) else { return Ok(None) };
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(|_| Damaged)?;
        let age = || file.metadata().ok()?.modified().ok()?.elapsed().ok();
        if is_use && age().is_some_and(|age| age > USE_RESOLUTION) {
            // A read-only cache just keeps its times.
            file.set_modified(SystemTime::now()).ok();
        }
        match bytes.split_at_checked(blake3::OUT_LEN) {
            Some((seal, content)) if seal_of(key, content) == *seal => decode(content).map(Some),
            _ => Err(Damaged),
        }
    }

    pub fn put_record(&self, key: Digest, record: &Record) -> io::Result<()> {
        let content = encode(record);
        self.write(
            &self.path(Area::Records, key),
            &[seal_of(key, &content).as_bytes(), &content[..]].concat(),
        )
    }

    /// A blob that a record names must exist, so a missing one is damage.
    pub fn blob(&self, blob: Blob) -> Result<Vec<u8>, Damaged> {
        fs::read(self.path(Area::Blobs, blob.digest))
            .ok()
            .filter(|bytes| Blob::of(bytes) == blob)
            .ok_or(Damaged)
    }

    /// Whether a file of the right length is there. It is not read.
    pub fn has_blob(&self, blob: Blob) -> bool {
        fs::metadata(self.path(Area::Blobs, blob.digest)).is_ok_and(|file| file.len() == blob.length)
    }

    pub fn put_blob(&self, bytes: &[u8]) -> (Blob, io::Result<()>) {
        let blob = Blob::of(bytes);
        (blob, self.write(&self.path(Area::Blobs, blob.digest), bytes))
    }

    /// As [`Store::put_blob`]. Bytes that were read and verified in this run are not compared again.
    pub fn put_artifact(&self, packed: &PackedArtifact) -> (Blob, io::Result<()>) {
        let known = matches!(packed.bytes, Cow::Borrowed(_)).then(|| Blob::of(&packed.bytes));
        known
            .filter(|&blob| self.has_blob(blob))
            .map_or_else(|| self.put_blob(&packed.bytes), |blob| (blob, Ok(())))
    }

    /// Removes the file if it can.
    pub fn discard(&self, area: Area, name: Digest) {
        fs::remove_file(self.path(area, name)).ok();
    }

    /// The files that a store has written, by path. Any others are left out.
    pub fn files(&self, area: Area) -> io::Result<Vec<StoredFile>> {
        let entries = match fs::read_dir(self.folder(area)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries?.collect::<io::Result<Vec<_>>>()?,
        };
        let describe = |entry: &fs::DirEntry| {
            let (text, file) = (entry.file_name().into_string().ok()?, entry.metadata().ok()?);
            let (name, modified) = (Digest::from_hex(&text).ok(), file.modified().ok()?);
            let is_own = file.is_file() && (name.is_some() || text.starts_with(PARTIAL));
            is_own.then(|| StoredFile { path: entry.path(), name, length: file.len(), modified })
        };
        let mut files: Vec<StoredFile> = entries.iter().filter_map(describe).collect();
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(files)
    }

    fn folder(&self, area: Area) -> PathBuf {
        self.root.join(if area == Area::Records { "ac" } else { "cas" })
    }

    fn path(&self, area: Area, name: Digest) -> PathBuf {
        self.folder(area).join(name.to_hex().as_str())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if fs::read(path).is_ok_and(|present| present == bytes) {
            return Ok(());
        }
        let ignore = self.root.join(".gitignore");
        if !path.parent().is_some_and(Path::is_dir) && !ignore.exists() {
            write_whole(&ignore, b"*\n")?;
        }
        write_whole(path, bytes)
    }
}

/// Writes beside the destination and renames, so that a reader sees the whole file or none.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    if !folder.is_dir() {
        fs::create_dir_all(folder)?;
    }
    // A temporary file is private by default, and a cache may be shared between users.
    let mut file = tempfile::Builder::new().prefix(PARTIAL).make_in(folder, |path| File::create_new(path))?;
    file.write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

fn seal_of(key: Digest, content: &[u8]) -> Digest {
    blake3::keyed_hash(key.as_bytes(), content)
}
