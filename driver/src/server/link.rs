//! What the relay and its worker tell each other, as one line of JSON each.

use std::io::{self, BufRead, Write};

use lsp_server::{Request, RequestId, Response};
use lsp_types::{Diagnostic, Range, Uri};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::lines::Encoding;

/// What the worker needs to know of the editor.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<Uri>,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
}

/// A document's whole text.
#[derive(Clone, Serialize, Deserialize)]
pub struct Edition {
    pub uri: Uri,
    /// The relay's own count, since an editor may use a version twice.
    pub number: u64,
    pub language: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub enum Order {
    Configure(Client),
    /// Opens the document, or changes it.
    Check(Edition),
    Close(Uri),
    /// Files have changed on the disk.
    LookAround,
    Answer(Request),
    Cancel(RequestId),
}

#[derive(Serialize, Deserialize)]
pub enum Report {
    Progress(Progress),
    Answer(Response),
    /// It is idle, and should be replaced.
    Grown,
}

/// How far the check of one edition has got. It has ended when nothing is pending.
#[derive(Serialize, Deserialize)]
pub struct Progress {
    pub uri: Uri,
    pub edition: u64,
    pub pending: Vec<Range>,
    /// `None` while it is too early to replace those of the edition before.
    pub diagnostics: Option<Vec<Diagnostic>>,
}

pub fn send(to: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    to.write_all(&line).and_then(|()| to.flush())
}

/// The messages until the other side ends, or says something else.
pub fn receive<T: DeserializeOwned>(from: impl BufRead) -> impl Iterator<Item = T> {
    from.lines().map_while(|line| serde_json::from_str(&line.ok()?).ok())
}
