//! Who may use the server, and for what.

use std::ffi::OsString;
use std::net::IpAddr;
use std::os::unix::ffi::OsStringExt;

use super::http::{Refusal, Request, Status};
use crate::app::settings::bindings::{Action, ArgumentKind};
use crate::app::settings::{Listen, ListenAddress};

pub struct Access {
    key: Option<Vec<u8>>,
    /// A web page can reach a port under a name of its own. It can neither know the key nor open a socket.
    checks_host: bool,
    allows_commands: bool,
}

impl Access {
    pub fn new(listen: &Listen, key: Option<OsString>) -> Result<Self, String> {
        let key = key.map(OsString::into_vec).filter(|key| !key.is_empty());
        let is_local = listen.address.is_local();
        if key.is_none() && !is_local {
            return Err("--listen: FZF_API_KEY is required for an address that other machines can reach".into());
        }
        let checks_host = key.is_none() && matches!(listen.address, ListenAddress::Tcp { .. });
        Ok(Self { key, checks_host, allows_commands: is_local || listen.is_unsafe })
    }

    pub fn admit(&self, request: &Request) -> Result<(), Refusal> {
        // Browsers add these, and a page cannot take them off. "none" is an address that the user typed.
        if request.header("origin").next().is_some() || request.header("sec-fetch-site").any(|site| site != b"none") {
            return Err((Status::Forbidden, "requests from web pages are refused".into()));
        }
        if self.checks_host && !request.header("host").all(is_loopback) {
            return Err((Status::Forbidden, "the Host is not this machine".into()));
        }
        match &self.key {
            Some(key) if !request.header("x-api-key").next().is_some_and(|given| is_same_secret(given, key)) => {
                Err((Status::Unauthorized, "invalid api key".into()))
            }
            _ => Ok(()),
        }
    }

    pub fn allow(&self, actions: &[Action]) -> Result<(), Refusal> {
        let mut infos = actions.iter().map(|action| action.kind.info());
        match infos.find(|info| !self.allows_commands && info.argument == Some(ArgumentKind::Command)) {
            Some(info) => {
                Err((Status::Forbidden, format!("'{}' runs a command, which needs --listen-unsafe", info.names[0])))
            }
            None => Ok(()),
        }
    }
}

/// `host` is the value of a Host header.
fn is_loopback(host: &[u8]) -> bool {
    let host = String::from_utf8_lossy(host);
    let name = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok()).map_or(&*host, |(name, _)| name);
    name.eq_ignore_ascii_case("localhost")
        || name.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

/// Takes as long wherever the first difference is.
fn is_same_secret(given: &[u8], key: &[u8]) -> bool {
    let difference = given.iter().zip(key).fold(0, |difference, (a, b)| std::hint::black_box(difference | (a ^ b)));
    given.len() == key.len() && difference == 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::settings::bindings::parse_actions;

    fn access(address: &str, is_unsafe: bool, key: &str) -> Result<Access, String> {
        Access::new(&Listen { address: ListenAddress::parse(address).unwrap(), is_unsafe }, Some(key.into()))
    }

    #[test]
    fn an_address_beyond_this_machine_needs_a_key() {
        for is_unsafe in [false, true] {
            assert!(access("0.0.0.0:1", is_unsafe, "").is_err() && access("0.0.0.0:1", is_unsafe, "key").is_ok());
        }
    }

    #[test]
    fn commands_from_other_machines_need_listen_unsafe() {
        let allows = |address, is_unsafe, text| {
            access(address, is_unsafe, "key").unwrap().allow(&parse_actions(text).unwrap()).is_ok()
        };
        let commands = [
            "up+execute(a)",
            "execute-silent:a",
            "become:a",
            "reload:a",
            "reload-sync:a",
            "preview:a",
            "change-preview:a",
            "transform:a",
            "bg-transform:a",
            "transform-query:a",
            "bg-transform-header:a",
        ];
        for text in commands {
            assert!(
                !allows("0.0.0.0:1", false, text) && allows("0.0.0.0:1", true, text) && allows("1", false, text),
                "{text}"
            );
        }
        assert!(allows("0.0.0.0:1", false, "up+change-query(a)"));
    }

    #[test]
    fn a_host_is_loopback_only_as_a_whole() {
        let check = |host: &str| is_loopback(host.as_bytes());
        assert!(["localhost", "LocalHost:80", "127.0.0.1:80", "[::1]", "[::1]:80"].into_iter().all(check));
        assert!(!["", "localhost.example", "127.0.0.1.example:80", "localhost:80@a.example"].into_iter().any(check));
    }
}
