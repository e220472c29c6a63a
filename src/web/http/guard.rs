//! Keeps other sites' pages out. Such a page either names its own site in `Origin`, or has pointed
//! a name of its own at this machine, and then that name stands in `Host`.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::refusal::Refusal;

/// The names by which the server may be called, besides `localhost` and loopback addresses.
#[derive(Debug, Default)]
pub(crate) struct Hosts {
    pub names: Vec<String>,
    /// Whether it listens beyond loopback, so that any address may be its own.
    pub any_address: bool,
}

impl Hosts {
    fn allows(&self, host: &str) -> bool {
        let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else {
            return false;
        };
        let name = authority.host();
        let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
        address.is_ok_and(|address| self.any_address || address.is_loopback())
            || self
                .names
                .iter()
                .map(String::as_str)
                .chain(["localhost"])
                .any(|own| own.eq_ignore_ascii_case(name))
    }

    fn check(&self, headers: &HeaderMap) -> Result<(), &'static str> {
        let host =
            headers.get(header::HOST).and_then(|host| host.to_str().ok()).filter(|host| self.allows(host));
        let host = host.ok_or(
            "This server does not go by that name. Whoever runs it can add one with `--allow-host`.",
        )?;
        let is_own = |origin: &HeaderValue| {
            let site = origin.to_str().ok().and_then(|origin| origin.split_once("://"));
            site.is_some_and(|(scheme, site)| {
                matches!(scheme, "http" | "https") && site.eq_ignore_ascii_case(host)
            })
        };
        headers
            .get_all(header::ORIGIN)
            .iter()
            .all(is_own)
            .then_some(())
            .ok_or("This request came from another site's page.")
    }
}

pub(super) async fn admit(State(hosts): State<Arc<Hosts>>, request: Request, next: Next) -> Response {
    let mut response = match hosts.check(request.headers()) {
        Ok(()) => next.run(request).await,
        Err(message) => Refusal(StatusCode::FORBIDDEN, message.to_owned()).into_response(),
    };
    for (name, value) in [
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'none'"),
    ] {
        // A handler's own policy stands beside this one, and the browser keeps to both.
        response.headers_mut().append(name, HeaderValue::from_static(value));
    }
    response
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    #[rstest]
    #[case("localhost:8000", true, true)]
    #[case("LOCALHOST", true, true)]
    #[case("127.0.0.1:1", true, true)]
    #[case("[::1]:8000", true, true)]
    #[case("192.0.2.7:8000", false, true)]
    #[case("lab.example:8000", false, true)]
    #[case("other.example", false, false)]
    #[case("localhost.other.example", false, false)]
    #[case("other.example@localhost", false, false)]
    #[case("", false, false)]
    fn only_the_servers_own_names_pass(#[case] host: &str, #[case] by_default: bool, #[case] in_a_lab: bool) {
        let lab = Hosts { names: vec!["lab.example".to_owned()], any_address: true };
        assert_eq!((Hosts::default().allows(host), lab.allows(host)), (by_default, in_a_lab));
    }
}
