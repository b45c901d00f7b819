//! The cache on disk: small records under keys in `ac/`, and blobs under their own digests in `cas/`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Damaged, Digest};

pub struct Store {
    root: PathBuf,
}

impl Store {
    /// Nothing is created until something is written.
    pub fn new(root: PathBuf) -> Store {
        Store { root }
    }

    /// A record starts with a digest of its key and its content, so one that was moved is damaged too.
    pub fn record(&self, key: Digest) -> Result<Option<Vec<u8>>, Damaged> {
        let Ok(bytes) = fs::read(self.path("ac", key)) else { return Ok(None) };
        match bytes.split_at_checked(blake3::OUT_LEN) {
            Some((seal, content)) if seal_of(key, content) == *seal => Ok(Some(content.to_vec())),
            _ => Err(Damaged),
        }
    }

    pub fn put_record(&self, key: Digest, content: &[u8]) -> io::Result<()> {
        self.write(&self.path("ac", key), &[seal_of(key, content).as_bytes(), content].concat())
    }

    /// A blob that a record names must exist, so a missing one is damage.
    pub fn blob(&self, digest: Digest) -> Result<Vec<u8>, Damaged> {
        fs::read(self.path("cas", digest)).ok().filter(|bytes| blake3::hash(bytes) == digest).ok_or(Damaged)
    }

    pub fn put_blob(&self, bytes: &[u8]) -> io::Result<Digest> {
        let digest = blake3::hash(bytes);
        self.write(&self.path("cas", digest), bytes).map(|()| digest)
    }

    fn path(&self, folder: &str, digest: Digest) -> PathBuf {
        self.root.join(folder).join(digest.to_hex().as_str())
    }

    /// Writes beside the destination and renames, so that a reader sees the whole file or none.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let folder = path.parent().unwrap_or(&self.root);
        if !folder.is_dir() {
            fs::create_dir_all(folder)?;
            fs::write(self.root.join(".gitignore"), "*\n")?;
        }
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(bytes)?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    }
}

fn seal_of(key: Digest, content: &[u8]) -> Digest {
    blake3::keyed_hash(key.as_bytes(), content)
}
