//! `elab cache`: looking after the local cache.

use std::cmp::Reverse;
use std::fs;
use std::io::ErrorKind;
use std::time::Duration;

use anyhow::{Context, Result};
use bytesize::ByteSize;
use elab_build_cache::{Area, Blob, Digest, Store, StoredFile};
use elab_engine::{Sources, default_cache_folder, find_root};
use rustc_hash::FxHashSet;

use crate::cli::cache::{Action, CacheOptions};
use crate::cli::dependencies::home;
use crate::report::terminal::print;

/// A partial file that is older belongs to no running build.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

struct Contents {
    store: Store,
    records: Vec<StoredFile>,
    blobs: Vec<StoredFile>,
}

pub fn run(call: &CacheOptions) -> Result<bool> {
    let of_project =
        || anyhow::Ok(default_cache_folder(&find_root(&Sources::disk(), &std::env::current_dir()?, None)?));
    let folder = if call.shared {
        home().context("there is no shared cache; set ELAB_HOME")?.cache_folder()
    } else {
        call.cache_dir.clone().map_or_else(of_project, Ok)?
    };
    let store = Store::new(folder);
    let list = |area| store.files(area).with_context(|| format!("cannot list {}", store.root().display()));
    let contents = Contents { records: list(Area::Records)?, blobs: list(Area::Blobs)?, store };
    let (text, is_sound) = match call.action {
        Action::Stats => (contents.statistics(), true),
        Action::Clean => (remove(&contents.all().collect::<Vec<_>>())?, true),
        Action::Gc { max_size, max_age } => {
            (remove(&contents.garbage(max_size.map_or(u64::MAX, |size| size.0), max_age))?, true)
        }
        Action::Verify => match &contents.damaged()[..] {
            [] => (format!("All {} files are sound.", contents.all().count()), true),
            damaged => {
                let lines: String =
                    damaged.iter().map(|file| format!("damaged: {}\n", file.path.display())).collect();
                (lines + &remove(damaged)?, false)
            }
        },
    };
    print(text);
    Ok(is_sound)
}

impl Contents {
    fn all(&self) -> impl Iterator<Item = &StoredFile> {
        self.records.iter().chain(&self.blobs)
    }

    fn statistics(&self) -> String {
        let line =
            |what: &str, files: &[StoredFile]| format!("{what:<10} {} ({})", files.len(), size_of(files));
        let (records, artifacts) = (line("Records:", &self.records), line("Artifacts:", &self.blobs));
        format!(
            "Folder:    {}\n{records}\n{artifacts}\nTotal:     {}",
            self.store.root().display(),
            size_of(self.all())
        )
    }

    /// The blob that a record names. `None` if the record is damaged.
    fn artifact_of(&self, record: &StoredFile) -> Option<Blob> {
        Some(self.store.record(record.name?, false).ok()??.artifact())
    }

    /// A record whose artifact is damaged counts as damaged too.
    fn damaged(&self) -> Vec<&StoredFile> {
        let is_sound = |file: &&StoredFile| {
            file.name.is_some_and(|digest| self.store.blob(Blob { digest, length: file.length }).is_ok())
        };
        let (sound, damaged): (Vec<_>, Vec<_>) = self.blobs.iter().partition(is_sound);
        let sound: FxHashSet<Digest> = sound.iter().filter_map(|file| file.name).collect();
        let is_broken =
            |record: &&StoredFile| self.artifact_of(record).is_none_or(|blob| !sound.contains(&blob.digest));
        self.records.iter().filter(is_broken).chain(damaged).filter(|file| file.name.is_some()).collect()
    }

    /// Records come first, so that an interrupted collection leaves none without its artifact.
    fn garbage(&self, max_size: u64, max_age: Duration) -> Vec<&StoredFile> {
        let age = |file: &StoredFile| file.modified.elapsed().unwrap_or_default();
        let mut records: Vec<&StoredFile> = self.records.iter().collect();
        records.sort_by_key(|record| Reverse(record.modified));
        let (mut kept, mut size) = (FxHashSet::default(), 0);
        for record in records.into_iter().filter(|record| age(record) < max_age) {
            let Some(blob) = self.artifact_of(record).filter(|&blob| self.store.has_blob(blob)) else {
                continue;
            };
            let growth = record.length + if kept.contains(&blob.digest) { 0 } else { blob.length };
            if size + growth <= max_size {
                size += growth;
                kept.extend(record.name.into_iter().chain([blob.digest]));
            }
        }
        self.all()
            .filter(|file| file.name.map_or(age(file) > ABANDONED_AFTER, |name| !kept.contains(&name)))
            .collect()
    }
}

fn remove(files: &[&StoredFile]) -> Result<String> {
    for file in files {
        match fs::remove_file(&file.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            result => result.with_context(|| format!("cannot remove {}", file.path.display()))?,
        }
    }
    Ok(format!("Removed {} files ({}).", files.len(), size_of(files.iter().copied())))
}

fn size_of<'f>(files: impl IntoIterator<Item = &'f StoredFile>) -> ByteSize {
    ByteSize(files.into_iter().map(|file| file.length).sum())
}
