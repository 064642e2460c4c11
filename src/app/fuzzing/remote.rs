//! The requests of `--listen`, and the values of that flag and of `--popup`.

use std::io::{self, Cursor, Read, Write};
use std::time::Duration;

use super::{FuzzTarget, choices, lossy};
use crate::app::listen::{Connection, Stream};
use crate::app::settings::{ListenAddress, Popup};

pub const HTTP: FuzzTarget = FuzzTarget {
    name: "http",
    check: http,
    seeds: &[
        "\x02POST / HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\nup+down",
        "\0GET /?limit=1 HTTP/1.0\nx-api-key: a\n\n",
    ],
    words: "GET POST / HTTP/1.1 \r\n Content-Length: : ? & = 0 -1 +1 Origin:",
};

pub const PLACES: FuzzTarget = FuzzTarget {
    name: "places",
    check: places,
    seeds: &["bottom,80%,12,border-native", "70%", "localhost:6266", "[::1]:0", "a.sock"],
    words: ", : % center up left border-native 100 1e2 nan .sock [ ] 127.0.0.1",
};

/// A client that sends its bytes at most so many at a time, and ignores the answer.
struct Client(Cursor<Vec<u8>>, usize);

impl Read for Client {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1 as u64).read(buffer)
    }
}

impl Write for Client {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for Client {
    fn set_timeout(&self, _: Duration) -> io::Result<()> {
        Ok(())
    }

    fn close_output(&self) {}
}

fn http(bytes: &[u8]) {
    let ([step], bytes) = choices(bytes);
    let read = |step| {
        let mut connection = Connection::new(Box::new(Client(Cursor::new(bytes.to_vec()), step)));
        let request = connection.read_head().ok()?;
        let body = connection.read_body(&request).ok();
        if let Some(body) = &body {
            let stated = request.header("content-length").next().and_then(|len| lossy(len).parse().ok());
            assert_eq!(Some(body.len()), stated, "a body is as long as it was said to be");
        }
        Some((request.method, request.target, body))
    };
    assert_eq!(read(1 + step), read(usize::MAX), "it does not matter how the bytes arrive");
}

fn places(bytes: &[u8]) {
    let text = lossy(bytes);
    if let Ok(popup) = Popup::parse(&text) {
        assert!(popup.width.of(80) <= 80 && popup.height.of(24) <= 24, "a popup fits the window");
        let framed = Popup::parse(&format!("border-native,{text}"));
        assert_eq!(framed, Ok(Popup { has_native_border: true, ..popup }), "the border changes nothing else");
    }
    if let Ok(ListenAddress::Socket(path)) = ListenAddress::parse(&text) {
        assert!(path.as_os_str() == &*text && text.ends_with(".sock"), "only a path that was given is a socket");
    }
}
