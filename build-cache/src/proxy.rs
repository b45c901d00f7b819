//! Which proxy a request goes through, by the variables that curl reads.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

use crate::address::{ServerName, origin};

/// A proxy that the environment names.
pub(crate) struct NamedProxy {
    pub variable: String,
    /// `None` if the value is not the address of an HTTP proxy.
    pub proxy: Option<Proxy>,
}

impl NamedProxy {
    pub fn for_address(address: &Uri) -> Option<NamedProxy> {
        if variable("no_proxy").is_some_and(|(_, list)| is_exempt(address, &list)) {
            return None;
        }
        let (variable, value) =
            variable(&format!("{}_proxy", address.scheme_str()?)).or_else(|| variable("all_proxy"))?;
        Some(NamedProxy {
            variable,
            proxy: Proxy::new(value.trim()).ok().filter(|_| !value.starts_with("socks")),
        })
    }

    /// Without its password.
    pub fn description(&self) -> String {
        let address = self.proxy.as_ref().map(|proxy| format!(" {}:{}", proxy.host(), proxy.port()));
        format!("the proxy{} that {} names", address.unwrap_or_default(), self.variable)
    }
}

/// The name and the value of a variable that is not empty, in lower case or else in upper case.
fn variable(name: &str) -> Option<(String, String)> {
    let read =
        |name: String| Some((name.clone(), std::env::var(name).ok().filter(|it| !it.trim().is_empty())?));
    read(name.to_owned()).or_else(|| read(name.to_ascii_uppercase()))
}

/// An entry is `*`, a domain with all below it, an IP address or a network. A port may follow a domain or an address.
fn is_exempt(address: &Uri, list: &str) -> bool {
    let ServerName { host, port, .. } = origin(address);
    let (number, port) = (host.trim_matches(['[', ']']).parse::<IpAddr>().ok(), format!(":{port}"));
    let covers = |entry: &str| {
        let name =
            entry.strip_suffix(&port).unwrap_or(entry).trim_start_matches(['*', '.']).to_ascii_lowercase();
        entry == "*"
            || host == name
            || number
                .map_or_else(|| host.ends_with(&format!(".{name}")), |number| is_in_network(number, entry))
            || entry.strip_suffix('*').is_some_and(|start| host.starts_with(start))
    };
    list.split([',', ' ', '\t']).filter(|entry| !entry.is_empty()).any(covers)
}

fn is_in_network(number: IpAddr, network: &str) -> bool {
    let (base, bits) = network.split_once('/').unwrap_or((network, "128"));
    let shared_bits = match (number, base.parse()) {
        (IpAddr::V4(own), Ok(IpAddr::V4(base))) => (own.to_bits() ^ base.to_bits()).leading_zeros(),
        (IpAddr::V6(own), Ok(IpAddr::V6(base))) => (own.to_bits() ^ base.to_bits()).leading_zeros(),
        _ => return false,
    };
    bits.parse().is_ok_and(|bits: u32| shared_bits >= bits)
}
