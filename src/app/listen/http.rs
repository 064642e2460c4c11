//! One request and its response, within limits on size and time.

use std::io::{self, ErrorKind};
use std::time::{Duration, Instant};

use super::socket::Stream;

const MAX_HEAD: usize = 16 << 10;
const MAX_HEADERS: usize = 64;
const MAX_BODY: usize = 1 << 20;
/// For the whole of a request, however slowly it trickles in, and again for the whole response.
const TIME_LIMIT: Duration = Duration::from_secs(10);

#[derive(Clone, Copy)]
pub enum Status {
    BadRequest,
    Unauthorized,
    Forbidden,
    Timeout,
    Unavailable,
}

/// With the reason that the client is told.
pub type Refusal = (Status, String);

pub struct Request {
    pub method: String,
    pub target: String,
    headers: Vec<(String, Vec<u8>)>,
}

impl Request {
    /// Each value given for `name`.
    pub fn header(&self, name: &str) -> impl Iterator<Item = &[u8]> {
        self.headers.iter().filter(move |(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, value)| &value[..])
    }
}

pub struct Connection {
    stream: Box<dyn Stream>,
    deadline: Instant,
    unread: Vec<u8>,
}

impl Connection {
    pub fn new(stream: Box<dyn Stream>) -> Self {
        Self { stream, deadline: Instant::now() + TIME_LIMIT, unread: Vec::new() }
    }

    pub fn read_head(&mut self) -> Result<Request, Refusal> {
        loop {
            let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
            let mut head = httparse::Request::new(&mut headers);
            let parsed = head.parse(&self.unread[..self.unread.len().min(MAX_HEAD)]);
            if let httparse::Status::Complete(len) = parsed.map_err(|error| (Status::BadRequest, error.to_string()))? {
                let request = Request {
                    method: head.method.unwrap_or_default().to_owned(),
                    target: head.path.unwrap_or_default().to_owned(),
                    headers: head.headers.iter().map(|header| (header.name.into(), header.value.into())).collect(),
                };
                self.unread.drain(..len);
                return Ok(request);
            }
            if self.unread.len() >= MAX_HEAD {
                return Err((Status::BadRequest, format!("the headers are over the limit of {} KiB", MAX_HEAD >> 10)));
            }
            self.read_more()?;
        }
    }

    pub fn read_body(&mut self, request: &Request) -> Result<Vec<u8>, Refusal> {
        let len = request.header("content-length").next().and_then(|len| str::from_utf8(len).ok()?.parse().ok());
        let len: usize = len.ok_or((Status::BadRequest, "a Content-Length is needed".into()))?;
        if len > MAX_BODY {
            return Err((Status::BadRequest, format!("the body is over the limit of {} MiB", MAX_BODY >> 20)));
        }
        if request.header("expect").any(|value| value.eq_ignore_ascii_case(b"100-continue")) {
            self.send("HTTP/1.1 100 Continue\r\n\r\n");
        }
        while self.unread.len() < len {
            self.read_more()?;
        }
        Ok(self.unread.drain(..len).collect())
    }

    pub fn send_ok(&mut self) {
        self.send("HTTP/1.1 200 OK\r\n\r\n");
    }

    pub fn send_json(&mut self, json: &str) {
        self.send_text("200 OK\r\nContent-Type: application/json", json);
    }

    pub fn refuse(&mut self, (status, reason): &Refusal) {
        let status = match status {
            Status::BadRequest => "400 Bad Request",
            Status::Unauthorized => "401 Unauthorized",
            Status::Forbidden => "403 Forbidden",
            Status::Timeout => "408 Request Timeout",
            Status::Unavailable => "503 Service Unavailable",
        };
        self.send_text(status, reason);
    }

    /// Takes the rest of a refused request. Closing on unread bytes would reset the connection, and lose the reason.
    pub fn drain(mut self) {
        self.stream.close_output();
        while self.read_more().is_ok() {
            self.unread.clear();
        }
    }

    fn send_text(&mut self, start: &str, text: &str) {
        self.send(&format!("HTTP/1.1 {start}\r\nContent-Length: {}\r\n\r\n{text}\n", text.len() + 1));
    }

    /// A client that has gone, or does not read, misses its answer.
    fn send(&mut self, text: &str) {
        let deadline = Instant::now() + TIME_LIMIT;
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            match self.before(deadline, |stream| stream.write(rest)) {
                Ok(count @ 1..) => rest = &rest[count..],
                _ => return,
            }
        }
    }

    fn read_more(&mut self) -> Result<(), Refusal> {
        let mut bytes = [0; 8 << 10];
        match self.before(self.deadline, |stream| stream.read(&mut bytes)) {
            Ok(count @ 1..) => self.unread.extend(&bytes[..count]),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock) => {
                return Err((Status::Timeout, format!("no whole request came in {} seconds", TIME_LIMIT.as_secs())));
            }
            _ => return Err((Status::BadRequest, "the request is cut short".into())),
        }
        Ok(())
    }

    fn before(
        &mut self,
        deadline: Instant,
        mut transfer: impl FnMut(&mut dyn Stream) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            if left.is_zero() {
                return Err(ErrorKind::TimedOut.into());
            }
            // macOS refuses this once the client has closed, and then nothing blocks.
            let _ = self.stream.set_timeout(left);
            match transfer(&mut *self.stream) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::unix::net::UnixStream;

    use super::*;

    #[test]
    fn bytes_that_keep_coming_do_not_put_off_the_deadline() {
        let (mut client, server) = UnixStream::pair().unwrap();
        let mut connection = Connection::new(Box::new(server));
        let deadline = connection.deadline;
        client.write_all(b"POST / HTTP/1.1\r\nContent-Length: 2\r\n\r\na").unwrap();
        let request = connection.read_head().ok().unwrap();
        assert_eq!(connection.deadline, deadline);
        client.write_all(b"b").unwrap();
        connection.deadline = Instant::now();
        assert!(matches!(connection.read_body(&request), Err((Status::Timeout, _))));
    }
}
