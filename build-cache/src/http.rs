//! Requests to the server of a remote cache, with their credentials, redirects and retries.
//!
//! No message holds the address or the token, since either may be a secret.

use std::fs;
use std::io::{ErrorKind, Read};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use ureq::http::{Method, Request, StatusCode, Uri, header};
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};
use ureq::{Agent, AsSendBody, Error, Proxy};

use crate::address::{origin, redirected};
use crate::proxy::NamedProxy;

/// How many transfers run at once.
pub const CONNECTIONS: usize = 8;
/// The pauses before the second and the third try.
const RETRY_PAUSES: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(400)];
const MAX_REDIRECTS: usize = 10;

/// What went wrong, as the end of a sentence about the remote cache.
pub(crate) type Fault = String;

pub(crate) struct Server {
    agent: Agent,
    /// Without the user and the password.
    base: String,
    authorization: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Call<'c> {
    pub method: &'c Method,
    pub path: &'c str,
    pub body: &'c [u8],
    /// How much of the answer is read.
    pub limit: u64,
    pub timeout: Duration,
}

struct Answer {
    status: StatusCode,
    location: Option<String>,
    body: Vec<u8>,
}

struct Failure {
    fault: Fault,
    /// Whether another try may succeed.
    may_pass: bool,
}

impl Server {
    /// A token is sent in preference to a password in the address.
    pub fn new(scheme: &str, rest: &str, token: Option<String>) -> Server {
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .proxy(None)
            .max_idle_connections(CONNECTIONS)
            .max_idle_connections_per_host(CONNECTIONS)
            .user_agent(concat!("elab/", env!("CARGO_PKG_VERSION")))
            .tls_config(TlsConfig::builder().root_certs(trusted_roots()).build());
        let login = rest.split('/').next().and_then(|it| it.rsplit_once('@')).map(|(login, _)| login);
        let basic = login.map(|login| {
            let pair = if login.contains(':') { login.to_owned() } else { format!("{login}:") };
            format!("Basic {}", BASE64_STANDARD.encode(percent_decode_str(&pair).collect::<Vec<_>>()))
        });
        let rest = rest[login.map_or(0, |login| login.len() + 1)..].trim_end_matches('/');
        let authorization = token.map(|token| format!("Bearer {}", token.trim())).or(basic);
        Server { agent: config.build().into(), base: format!("{scheme}://{rest}"), authorization }
    }

    /// `None` if there is no such file. It tries again after a broken connection or a passing refusal.
    pub fn request(&self, call: Call<'_>) -> Result<Option<Vec<u8>>, Fault> {
        let mut pauses = RETRY_PAUSES.into_iter();
        loop {
            match self.follow(call) {
                Ok(answer) => return Ok(answer),
                Err(Failure { fault, may_pass }) => {
                    std::thread::sleep(pauses.next().filter(|_| may_pass).ok_or(fault)?)
                }
            }
        }
    }

    /// A redirect keeps the method and the body. It keeps the credentials while it stays with the same server.
    fn follow(&self, call: Call<'_>) -> Result<Option<Vec<u8>>, Failure> {
        let (method, began) = (call.method, Instant::now());
        let first: Uri = format!("{}/{}", self.base, call.path).parse().map_err(|_| lasting(ILL_FORMED))?;
        let mut address = first.clone();
        for _ in 0..=MAX_REDIRECTS {
            let proxy = NamedProxy::for_address(&address);
            let through =
                proxy.as_ref().map(|it| format!(" through {}", it.description())).unwrap_or_default();
            let unusable =
                || lasting(&format!("cannot be reached{through}, which is no http or https address"));
            let proxy = proxy.map(|named| named.proxy.ok_or_else(unusable)).transpose()?;
            let is_trusted = is_same_server(&first, &address);
            let call = Call { timeout: call.timeout.saturating_sub(began.elapsed()), ..call };
            let Answer { status, location, body } =
                self.exchange(call, &address, is_trusted, proxy).map_err(|error| failure(error, &through))?;
            match (status, location) {
                _ if status.is_success() => return Ok(Some(body)),
                // S3 answers 403 for a missing key to those who may not list the bucket.
                (StatusCode::NOT_FOUND | StatusCode::FORBIDDEN, _) if method != Method::PUT => {
                    return Ok(None);
                }
                (_, Some(location)) if status.is_redirection() => {
                    let next = redirected(&address, &location);
                    address = next.ok_or_else(|| {
                        lasting("redirects to an address that is ill-formed or less secure")
                    })?;
                }
                _ => {
                    let is_withheld = self.authorization.is_some() && !is_trusted;
                    let note = if is_withheld {
                        " after a redirect to another server, which gets no credentials"
                    } else {
                        ""
                    };
                    let may_pass = status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS;
                    return Err(Failure {
                        fault: format!("answered {method} with {status}{through}{note}"),
                        may_pass,
                    });
                }
            }
        }
        Err(lasting("redirects without end"))
    }

    fn exchange(
        &self,
        call: Call<'_>,
        address: &Uri,
        is_trusted: bool,
        proxy: Option<Proxy>,
    ) -> Result<Answer, Error> {
        // bazel-remote takes and gives the JSON form of an action's result only with exactly this type.
        let media =
            if call.path.starts_with("ac/") { "application/json" } else { "application/octet-stream" };
        let mut request = Request::builder().method(call.method).uri(address);
        if let Some(authorization) = self.authorization.as_ref().filter(|_| is_trusted) {
            request = request.header(header::AUTHORIZATION, authorization);
        }
        if call.method == Method::PUT {
            self.send(request.header(header::CONTENT_TYPE, media).body(call.body)?, call, proxy)
        } else {
            self.send(request.header(header::ACCEPT, media).body(())?, call, proxy)
        }
    }

    fn send(
        &self,
        request: Request<impl AsSendBody>,
        call: Call<'_>,
        proxy: Option<Proxy>,
    ) -> Result<Answer, Error> {
        let request = self.agent.configure_request(request).proxy(proxy).timeout_global(Some(call.timeout));
        let (response, mut body) = (self.agent.run(request.build())?, Vec::new());
        let location =
            response.headers().get(header::LOCATION).and_then(|it| it.to_str().ok()).map(str::to_owned);
        let status = response.status();
        response.into_body().into_reader().take(call.limit).read_to_end(&mut body)?;
        Ok(Answer { status, location, body })
    }
}

/// The same scheme, host and port, or the same host's step up from plain HTTP to HTTPS.
fn is_same_server(first: &Uri, other: &Uri) -> bool {
    let (first, other) = (origin(first), origin(other));
    first == other || first.host == other.host && (first.port, other.port, other.is_secure) == (80, 443, true)
}

const ILL_FORMED: &str = "has an ill-formed address or token";

fn lasting(fault: &str) -> Failure {
    Failure { fault: fault.to_owned(), may_pass: false }
}

/// `through` names the proxy, if there is one.
fn failure(error: Error, through: &str) -> Failure {
    let unreachable =
        |why: String| Failure { fault: format!("cannot be reached{through}{why}"), may_pass: true };
    match error {
        Error::Timeout(_) => lasting(&format!("did not answer in time{through}")),
        Error::Io(error) => match error.kind() {
            ErrorKind::TimedOut => lasting(&format!("did not answer in time{through}")),
            ErrorKind::InvalidData => lasting(&format!("cannot be reached securely{through} ({error})")),
            kind => unreachable(format!(" ({kind})")),
        },
        Error::ConnectProxyFailed(reason) => unreachable(format!(" ({reason})")),
        Error::Http(_) | Error::BadUri(_) => lasting(ILL_FORMED),
        Error::Protocol(_) => lasting(&format!("does not speak HTTP{through}")),
        _ => unreachable(String::new()),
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
