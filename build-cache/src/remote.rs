//! A shared cache in the layout of Bazel's: action results under `ac/<key>`, and blobs under `cas/<sha256>`.
//!
//! Nothing here fails a build. The first fault is kept to be shown, and a broken transport is not used again.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::http::Fault;
use crate::transport::Transport;
use crate::{Blob, Digest, Summary, decode, encode};

const MAX_RESULT_BYTES: u64 = 1 << 16;
const MAX_BLOB_BYTES: u64 = 1 << 30;
/// A transfer gets one more second for each this many bytes.
const SLOWEST_BYTES_PER_SECOND: u64 = 100_000;
/// All the downloads of a build may take this many timeouts, and so may its uploads.
const TIMEOUTS_PER_ROUND: u32 = 12;

/// A shared cache. After its first failure it is left alone.
pub struct Remote {
    transport: Transport,
    timeout: Duration,
    round_began: Mutex<Instant>,
    is_down: AtomicBool,
    complaint: OnceLock<String>,
}

/// A module's entry, without its artifact.
pub struct Offer {
    /// The source key of the module that it was made from.
    pub source: Digest,
    pub summary: Summary,
    artifact: BlobName,
}

/// The part of Bazel's `ActionResult` that is used, in its JSON form.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct ActionResult {
    output_files: [OutputFile; 2],
}

#[derive(Serialize, Deserialize)]
struct OutputFile {
    path: String,
    digest: BlobName,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct BlobName {
    hash: String,
    /// Protobuf's JSON writes 64-bit numbers as strings.
    size_bytes: String,
}

impl Remote {
    pub fn new(location: &str, token: Option<String>, timeout: Duration) -> Result<Remote, String> {
        let transport =
            Transport::new(location, token).map_err(|fault| format!("the remote cache {fault}"))?;
        let (is_down, complaint) = Default::default();
        Ok(Remote { transport, timeout, round_began: Mutex::new(Instant::now()), is_down, complaint })
    }

    /// Whether it is a folder that does not exist. A write would create it.
    pub fn is_absent(&self) -> bool {
        matches!(&self.transport, Transport::Folder(folder) if !folder.exists())
    }

    /// Starts the time allowed for a round of transfers anew.
    pub fn begin_round(&self) {
        *self.round_began.lock() = Instant::now();
    }

    pub fn offer(&self, key: Digest) -> Option<Offer> {
        let result =
            self.transfer(0, |time| self.transport.get(&result_path(key), MAX_RESULT_BYTES, time))??;
        let [summary, artifact] =
            self.unless_damaged(serde_json::from_slice::<ActionResult>(&result).ok())?.output_files;
        let (source, summary) = self.unless_damaged(decode(&self.blob(&summary.digest)?).ok())?;
        Some(Offer { source, summary: Summary { is_foreign: true, ..summary }, artifact: artifact.digest })
    }

    pub fn artifact(&self, offer: &Offer) -> Option<Vec<u8>> {
        let bytes = self.blob(&offer.artifact)?;
        self.unless_damaged((Blob::of(&bytes) == offer.summary.artifact).then_some(bytes))
    }

    /// Files a module under its `source` key, and makes `pointer` lead to it. The blobs go first.
    pub fn put(&self, source: Digest, pointer: Digest, summary: &Summary, artifact: &[u8]) -> Option<()> {
        let summary = encode(&(source, Summary { is_foreign: false, ..summary.clone() }));
        let file =
            |path: &str, bytes| Some(OutputFile { path: path.to_owned(), digest: self.put_blob(bytes)? });
        let result =
            ActionResult { output_files: [file("summary", &summary[..])?, file("artifact", artifact)?] };
        let result = serde_json::to_vec(&result).ok()?;
        let put = |key| self.transfer(0, |time| self.transport.put(&result_path(key), &result, time));
        [source, pointer].into_iter().try_for_each(put)
    }

    /// Keeps the end of a sentence about the remote cache, if it is the first.
    pub fn complain(&self, fault: &str) {
        self.complaint.get_or_init(|| format!("the remote cache {fault}"));
    }

    pub fn complaint(&self) -> Option<&str> {
        self.complaint.get().map(String::as_str)
    }

    pub fn unless_damaged<T>(&self, value: Option<T>) -> Option<T> {
        if value.is_none() {
            self.complain("holds a damaged entry, which is built here instead");
        }
        value
    }

    /// A blob that is missing has been evicted, which is no fault.
    fn blob(&self, name: &BlobName) -> Option<Vec<u8>> {
        let is_hash = Digest::from_hex(&name.hash).is_ok();
        let size = self
            .unless_damaged(name.size_bytes.parse().ok().filter(|&size| is_hash && size <= MAX_BLOB_BYTES))?;
        let bytes = self.transfer(size, |time| self.transport.get(&name.path(), size + 1, time))??;
        self.unless_damaged((BlobName::of(&bytes).hash == name.hash).then_some(bytes))
    }

    /// Once some entry has been found damaged, what is there already is overwritten.
    fn put_blob(&self, bytes: &[u8]) -> Option<BlobName> {
        let name = BlobName::of(bytes);
        if self.complaint().is_some() || !self.transfer(0, |time| self.transport.has(&name.path(), time))? {
            self.transfer(bytes.len() as u64, |time| self.transport.put(&name.path(), bytes, time))?;
        }
        Some(name)
    }

    fn transfer<T>(&self, size: u64, run: impl FnOnce(Duration) -> Result<T, Fault>) -> Option<T> {
        if self.is_down.load(Ordering::Relaxed) {
            return None;
        }
        let spent = self.round_began.lock().elapsed();
        let left = self.timeout.saturating_mul(TIMEOUTS_PER_ROUND).checked_sub(spent);
        let own = self.timeout.saturating_add(Duration::from_secs(size / SLOWEST_BYTES_PER_SECOND));
        let result = left.ok_or_else(|| "is too slow".to_owned()).and_then(|left| run(own.min(left)));
        if let Err(fault) = &result {
            self.complain(&format!("{fault}, so the build went on without it"));
            self.is_down.store(true, Ordering::Relaxed);
        }
        result.ok()
    }
}

impl BlobName {
    fn of(bytes: &[u8]) -> BlobName {
        let digest = ring::digest::digest(&ring::digest::SHA256, bytes);
        let hash = digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
        BlobName { hash, size_bytes: bytes.len().to_string() }
    }

    fn path(&self) -> String {
        format!("cas/{}", self.hash)
    }
}

fn result_path(key: Digest) -> String {
    format!("ac/{}", key.to_hex())
}
