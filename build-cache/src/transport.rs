//! Reads and writes the files of a remote cache, in a folder or on an HTTP server.
//!
//! No message holds the address or the token, since either may be a secret.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::time::Duration;

use ureq::http::{Method, Request, StatusCode};
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};
use ureq::{Agent, Error};

use crate::store::write_whole;

/// How many transfers run at once.
pub const CONNECTIONS: usize = 8;
/// The pauses before the second and the third try.
const RETRY_PAUSES: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(400)];

pub(crate) enum Transport {
    Folder(PathBuf),
    Http(Server),
}

pub(crate) struct Server {
    agent: Agent,
    base: String,
    token: Option<String>,
}

#[derive(Clone, Copy)]
struct Call<'c> {
    method: &'c Method,
    path: &'c str,
    body: &'c [u8],
    /// How much of the answer is read.
    limit: u64,
    timeout: Duration,
}

/// What went wrong, as the end of a sentence about the remote cache.
pub(crate) type Fault = String;

impl Transport {
    pub fn new(location: &str, token: Option<String>) -> Result<Transport, Fault> {
        match location.split_once("://") {
            None => Ok(Transport::Folder(location.into())),
            Some(("file", folder)) => Ok(Transport::Folder(folder.into())),
            Some(("http" | "https", _)) => {
                let config = Agent::config_builder()
                    .http_status_as_error(false)
                    .max_idle_connections(CONNECTIONS)
                    .max_idle_connections_per_host(CONNECTIONS)
                    .user_agent(concat!("elab/", env!("CARGO_PKG_VERSION")))
                    .tls_config(TlsConfig::builder().root_certs(trusted_roots()).build());
                let base = location.trim_end_matches('/').to_owned();
                Ok(Transport::Http(Server { agent: config.build().into(), base, token }))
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

impl Server {
    /// Tries again after a broken connection or a passing refusal, but not after a timeout.
    fn request(&self, call: Call<'_>) -> Result<Option<Vec<u8>>, Fault> {
        let (method, mut pauses) = (call.method, RETRY_PAUSES.into_iter());
        loop {
            let (fault, may_pass) = match self.exchange(call) {
                Ok((status, answer)) if status.is_success() => return Ok(Some(answer)),
                Ok((StatusCode::NOT_FOUND, _)) if method != Method::PUT => return Ok(None),
                Ok((status, _)) => (
                    format!("answered {method} with {status}"),
                    status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS,
                ),
                Err(Error::Timeout(_)) => ("did not answer in time".to_owned(), false),
                Err(Error::Io(error)) => match error.kind() {
                    ErrorKind::TimedOut => ("did not answer in time".to_owned(), false),
                    ErrorKind::InvalidData => (format!("cannot be reached securely ({error})"), false),
                    kind => (format!("cannot be reached ({kind})"), true),
                },
                Err(Error::Http(_) | Error::BadUri(_)) => {
                    ("has an ill-formed address or token".to_owned(), false)
                }
                Err(Error::Protocol(_)) => ("does not speak HTTP".to_owned(), false),
                Err(_) => ("cannot be reached".to_owned(), true),
            };
            std::thread::sleep(pauses.next().filter(|_| may_pass).ok_or(fault)?);
        }
    }

    fn exchange(&self, call: Call<'_>) -> Result<(StatusCode, Vec<u8>), Error> {
        let Call { method, path, body, limit, timeout } = call;
        // bazel-remote takes and gives the JSON form of an action's result only with exactly this type.
        let media = if path.starts_with("ac/") { "application/json" } else { "application/octet-stream" };
        let mut request = Request::builder().method(method).uri(format!("{}/{path}", self.base));
        if let Some(token) = &self.token {
            request = request.header("Authorization", format!("Bearer {}", token.trim()));
        }
        let response = if method == Method::PUT {
            let request = request.header("Content-Type", media).body(body)?;
            self.agent.run(self.agent.configure_request(request).timeout_global(Some(timeout)).build())
        } else {
            let request = request.header("Accept", media).body(())?;
            self.agent.run(self.agent.configure_request(request).timeout_global(Some(timeout)).build())
        }?;
        let (status, mut answer) = (response.status(), Vec::new());
        response.into_body().into_reader().take(limit).read_to_end(&mut answer)?;
        Ok((status, answer))
    }
}

/// The certificates in `SSL_CERT_FILE`, or else Mozilla's.
fn trusted_roots() -> RootCerts {
    let Some(text) = std::env::var_os("SSL_CERT_FILE").and_then(|file| fs::read(file).ok()) else {
        return RootCerts::WebPki;
    };
    let certificate =
        |item| if let Ok(PemItem::Certificate(certificate)) = item { Some(certificate) } else { None };
    RootCerts::from(parse_pem(&text).filter_map(certificate))
}
