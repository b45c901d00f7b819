//! Reads and writes the files of a remote cache, in a folder or on an HTTP server.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::time::Duration;

use ureq::http::Method;

use crate::http::{Call, Fault, Server};
use crate::store::write_whole;

pub(crate) enum Transport {
    Folder(PathBuf),
    Http(Server),
}

impl Transport {
    pub fn new(location: &str, token: Option<String>) -> Result<Transport, Fault> {
        match location.split_once("://") {
            None => Ok(Transport::Folder(location.into())),
            Some(("file", folder)) => Ok(Transport::Folder(folder.into())),
            Some((scheme @ ("http" | "https"), rest)) => {
                Ok(Transport::Http(Server::new(scheme, rest, token)))
            }
            Some(_) => Err("must be a folder, or an http or https address".to_owned()),
        }
    }

    /// At most `limit` bytes of the file, if there is one.
    pub fn get(&self, path: &str, limit: u64, timeout: Duration) -> Result<Option<Vec<u8>>, Fault> {
        match self {
            Transport::Http(server) => {
                server.request(Call { method: &Method::GET, path, body: &[], limit, timeout })
            }
            Transport::Folder(folder) => {
                let mut bytes = Vec::new();
                match File::open(folder.join(path)).and_then(|file| file.take(limit).read_to_end(&mut bytes))
                {
                    Ok(_) => Ok(Some(bytes)),
                    Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
                    Err(error) => Err(format!("cannot be read ({})", error.kind())),
                }
            }
        }
    }

    pub fn has(&self, path: &str, timeout: Duration) -> Result<bool, Fault> {
        match self {
            Transport::Http(server) => Ok(server
                .request(Call { method: &Method::HEAD, path, body: &[], limit: 0, timeout })?
                .is_some()),
            Transport::Folder(folder) => Ok(fs::exists(folder.join(path)).unwrap_or(false)),
        }
    }

    pub fn put(&self, path: &str, bytes: &[u8], timeout: Duration) -> Result<(), Fault> {
        match self {
            Transport::Http(server) => server
                .request(Call { method: &Method::PUT, path, body: bytes, limit: 4096, timeout })
                .map(drop),
            Transport::Folder(folder) => write_whole(&folder.join(path), bytes)
                .map_err(|error| format!("cannot be written ({})", error.kind())),
        }
    }
}
