//! `--listen`, on loopback and on a socket in the sandbox.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;

use serde_json::{Value, json};

use crate::support::{Sandbox, Session};

const TELL_PORT: &str = "--bind 'start:execute-silent:echo $FZF_PORT >port'";

/// A picker of the numbers to 500, and the port that it has chosen.
fn serve<'a>(sandbox: &'a Sandbox, command: &str) -> (Session<'a>, u16) {
    let mut picker = sandbox.script(&format!("seq 500 | {command} --listen {TELL_PORT}"));
    picker.wait_for("500/500").wait_until("the port", |_| sandbox.read("port").ends_with(b"\n"));
    (picker, String::from_utf8(sandbox.read("port")).unwrap().trim().parse().unwrap())
}

fn connect(port: u16) -> TcpStream {
    TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap()
}

/// The status and the body of the response.
fn exchange(mut stream: impl Read + Write, request: &str) -> (u16, String) {
    stream.write_all(request.as_bytes()).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
}

fn post(headers: &str, actions: &str) -> String {
    format!("POST / HTTP/1.1\r\n{headers}Content-Length: {}\r\n\r\n{actions}", actions.len())
}

fn state(port: u16, parameters: &str) -> Value {
    serde_json::from_str(&exchange(connect(port), &format!("GET /{parameters} HTTP/1.1\r\n\r\n")).1).unwrap()
}

#[test]
fn a_client_acts_and_then_reads_the_result() {
    let sandbox = Sandbox::new();
    let (mut picker, port) = serve(&sandbox, "typick -m +s");
    assert_eq!(state(port, "")["matches"].as_array().unwrap().len(), 100);
    assert_eq!(state(port, "?offset=499&limit=9")["matches"], json!([{"index": 499, "text": "500"}]));
    assert_eq!(exchange(connect(port), &post("", "change-query(^49)\n")).0, 200);
    assert_eq!(exchange(connect(port), &post("", "toggle+up")).0, 200);
    let item = |number: usize| json!({"index": number - 1, "text": number.to_string(), "positions": [0, 1]});
    let expected = json!({
        "reading": false, "progress": 100, "query": "^49", "position": 1, "sort": false, "totalCount": 500,
        "matchCount": 11, "current": item(490), "matches": [item(49)], "selected": [item(49)],
    });
    assert_eq!(state(port, "?limit=1"), expected);
    assert_eq!(exchange(connect(port), &post("", "accept")).0, 200);
    assert_eq!(picker.end().result(), (0, "49\n"));
}

#[test]
fn the_state_can_be_read_while_a_command_runs() {
    for action in ["execute", "execute-silent", "transform"] {
        let sandbox = Sandbox::new();
        let (mut picker, port) = serve(&sandbox, "typick");
        let mut pipe = sandbox.pipe("pipe");
        exchange(connect(port), &post("", &format!("{action}(: >started; read line <pipe)+accept")));
        picker.wait_until("the command", |_| sandbox.path("started").exists());
        assert_eq!(state(port, "")["current"]["text"], "1", "{action}");
        pipe.write_all(b"\n").unwrap();
        assert_eq!(picker.end().result(), (0, "1\n"));
    }
}

#[test]
fn bad_requests_and_web_pages_are_refused_and_stalled_clients_delay_no_key() {
    let sandbox = Sandbox::new();
    let (mut picker, port) = serve(&sandbox, "typick");
    let mut stalled = [connect(port), connect(port)];
    stalled[0].write_all(b"POST / HTTP/1.1\r\nContent-Length: 50\r\n\r\nabort").unwrap();
    let cases = [
        (post("Origin: http://localhost\r\n", "abort"), 403, "web pages"),
        (post("Sec-Fetch-Site: cross-site\r\n", "abort"), 403, "web pages"),
        (post("Host: page.example\r\n", "abort"), 403, "Host"),
        ("GET / HTTP/1.1\r\nHost: page.example:80\r\n\r\n".into(), 403, "Host"),
        (post("", "abort+acept"), 400, "'accept'"),
        (post("", ""), 400, "no action"),
        (post(&format!("Long: {}\r\n", "a".repeat(20_000)), "abort"), 400, "16 KiB"),
        ("POST / HTTP/1.1\r\nContent-Length: 9999999\r\n\r\nabort".into(), 400, "1 MiB"),
        ("POST / HTTP/1.1\r\n\r\nabort".into(), 400, "Content-Length"),
        ("GET /?limit=x HTTP/1.1\r\n\r\n".into(), 400, "limit"),
        ("PUT / HTTP/1.1\r\n\r\n".into(), 400, "GET"),
        ("\0\r\n\r\n".into(), 400, "invalid"),
    ];
    for (request, status, reason) in cases {
        let response = exchange(connect(port), &request);
        assert!(response.0 == status && response.1.contains(reason), "{reason}: {response:?}");
    }
    assert_eq!(picker.send("500\r").end().result(), (0, "500\n"));
}

#[test]
fn a_key_is_checked_and_is_needed_beyond_loopback() {
    let sandbox = Sandbox::new();
    let (mut picker, port) = serve(&sandbox, "FZF_API_KEY=secret typick");
    for request in [post("", "abort"), post("x-api-key: secre\r\n", "abort"), "GET / HTTP/1.1\r\n\r\n".into()] {
        assert_eq!(exchange(connect(port), &request).0, 401);
    }
    assert_eq!(exchange(connect(port), &post("X-API-Key: secret\r\n", "accept")).0, 200);
    assert_eq!(picker.end().result(), (0, "1\n"));
    for flag in ["--listen", "--listen-unsafe"] {
        sandbox.run(&format!("typick -1 {flag} 0.0.0.0:0"), "a\n").assert_refused("FZF_API_KEY");
    }
}

#[test]
fn a_socket_is_private_and_is_removed() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.sock", "data");
    sandbox.run("typick -1 --listen kept.sock", "a\n").assert_refused("in the way");
    sandbox.write("a.sock", "");
    let mut picker = sandbox.pick("(umask 0; typick --listen a.sock)", "a\n");
    picker.wait_for("1/1");
    sandbox.run("typick -1 --listen a.sock", "a\n").assert_refused("in use");
    let path = sandbox.path("a.sock");
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(exchange(UnixStream::connect(&path).unwrap(), &post("Host: http\r\n", "become:echo $FZF_SOCK")).0, 200);
    assert_eq!(picker.end().result(), (0, "a.sock\n"));
    assert!(!path.exists());
}

#[test]
fn connections_are_limited_and_stalled_ones_are_given_up() {
    let sandbox = Sandbox::new();
    let mut picker = sandbox.pick("typick --listen a.sock", "a\n");
    picker.wait_for("1/1");
    let connect = || UnixStream::connect(sandbox.path("a.sock")).unwrap();
    let mut stalled: Vec<_> = (0..64).map(|_| connect()).collect();
    stalled[0].write_all(b"POST / HTTP/1.1\r\nContent-Length: 50\r\n\r\nabort").unwrap();
    assert_eq!(exchange(connect(), ""), (503, "too many connections\n".into()));
    for stream in stalled {
        assert_eq!(exchange(stream, ""), (408, "no whole request came in 10 seconds\n".into()));
    }
    assert_eq!(exchange(connect(), &post("", "accept")).0, 200);
    assert_eq!(picker.end().result(), (0, "a\n"));
}
