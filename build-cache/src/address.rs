//! The addresses of a remote cache.

use std::path::Path;

use ureq::http::Uri;

/// The server that an address leads to.
#[derive(PartialEq, Eq)]
pub(crate) struct ServerName {
    pub is_secure: bool,
    pub host: String,
    pub port: u16,
}

pub(crate) fn origin(address: &Uri) -> ServerName {
    let (is_secure, host) = (address.scheme_str() == Some("https"), address.host().unwrap_or_default());
    let port = address.port_u16().unwrap_or(if is_secure { 443 } else { 80 });
    ServerName { is_secure, host: host.to_ascii_lowercase(), port }
}

/// Where a `Location` header leads from `address`. It never leads from HTTPS to plain HTTP.
pub(crate) fn redirected(address: &Uri, location: &str) -> Option<Uri> {
    let (base, location) = (address.to_string(), fluent_uri::UriRef::parse(location).ok()?);
    let next: Uri =
        location.resolve_against(&fluent_uri::Uri::parse(base.as_str()).ok()?).ok()?.as_str().parse().ok()?;
    let is_allowed = next.scheme_str() == Some("https") || next.scheme() == address.scheme();
    is_allowed.then_some(next)
}

/// Whether `location` reads as `host:port/…`, and is not a folder that exists under `base`.
pub fn lacks_scheme(location: &str, base: &Path) -> bool {
    let port = location.split('/').next().and_then(|authority| authority.rsplit_once(':'));
    port.is_some_and(|(_, port)| port.parse::<u16>().is_ok()) && !base.join(location).is_dir()
}
