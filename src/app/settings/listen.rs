//! Where `--listen` takes requests.

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ListenAddress {
    Socket(PathBuf),
    /// With port 0, the system chooses one.
    Tcp {
        host: String,
        port: u16,
    },
}

#[derive(Clone, Debug)]
pub struct Listen {
    pub address: ListenAddress,
    /// `--listen-unsafe`: commands are taken on any address.
    pub is_unsafe: bool,
}

impl ListenAddress {
    /// Reads `PATH.sock` or `[HOST:]PORT`.
    pub fn parse(text: &str) -> Result<Self, String> {
        if text.ends_with(".sock") {
            return Ok(Self::Socket(text.into()));
        }
        let (host, port) = text.rsplit_once(':').unwrap_or(("", if text.is_empty() { "0" } else { text }));
        let port =
            port.parse().map_err(|_| format!("'{text}' is neither [ADDRESS:]PORT nor a path that ends in .sock"))?;
        let host = match host {
            "" | "localhost" => Ipv4Addr::LOCALHOST.to_string(),
            _ => host.trim_matches(['[', ']']).to_owned(),
        };
        Ok(Self::Tcp { host, port })
    }

    /// Whether only this machine can reach it. A host's name is not trusted to say so.
    pub fn is_local(&self) -> bool {
        match self {
            Self::Socket(_) => true,
            Self::Tcp { host, .. } => host.parse().is_ok_and(|address: IpAddr| address.is_loopback()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_loopback_and_sockets_are_local() {
        let is_local = |text| ListenAddress::parse(text).unwrap().is_local();
        assert!(["", "80", ":80", "localhost:0", "127.0.0.1:80", "[::1]:80", "a:b.sock"].into_iter().all(is_local));
        assert!(!["0.0.0.0:80", "[::]:80", "192.0.2.1:80", "localhost.example:80"].into_iter().any(is_local));
        assert!(["65536", "host", "host:", "-1"].into_iter().all(|text| ListenAddress::parse(text).is_err()));
    }
}
