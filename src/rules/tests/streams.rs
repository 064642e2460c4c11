//! Streaming: line ends, endless lines and failures.

use std::io::{self, Read};

use crate::rules::{Rule, Rules, StreamError};

fn a_to_b() -> Rules {
    Rules::new([Rule::new(["a"], "b")]).unwrap()
}

/// Reading from it fails.
struct FailingIo;

impl Read for FailingIo {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::InvalidData.into())
    }
}

#[test]
fn line_ends_are_kept() {
    let mut out = Vec::new();
    a_to_b().replace_stream(&b"a\r\n\na\ra\0\xFFa"[..], &mut out).unwrap();
    assert_eq!(out, b"b\r\n\nb\rb\0\xFFb");
}

#[test]
fn a_line_is_written_before_the_next_read() {
    let mut out = Vec::new();
    let error = a_to_b().replace_stream(b"a\na".chain(FailingIo), &mut out);
    assert!(matches!(error, Err(StreamError::Read(_))), "{error:?}");
    assert_eq!(out, b"b\n");
}

#[test]
fn an_endless_line_is_written_as_it_comes() {
    for byte in [b'a', b'x', 0xFF] {
        let mut room = vec![0; 200_000];
        let error = a_to_b().replace_stream(io::repeat(byte), &mut room[..]);
        assert!(matches!(error, Err(StreamError::Write(_))), "{error:?}");
        assert!(room.iter().all(|&out| out == if byte == b'a' { b'b' } else { byte }));
    }
}

#[test]
fn when_any_sees_the_far_end_of_a_long_line() {
    let rules = Rules::new([Rule::new(["a"], "b").when_any(["!"])]).unwrap();
    let line = "a ".repeat(100_000);
    let mut out = Vec::new();
    rules.replace_stream(format!("{line}!\na").as_bytes(), &mut out).unwrap();
    assert!(out == format!("{}!\na", line.replace('a', "b")).as_bytes());
}

#[test]
fn when_any_refuses_an_endless_line() {
    let rules = Rules::new([Rule::new(["a"], "b").when_any(["!"])]).unwrap();
    let mut out = Vec::new();
    let error = rules.replace_stream(b"a!\na\n".chain(io::repeat(b'a')), &mut out).unwrap_err();
    assert!(matches!(error, StreamError::LineTooLong { line: 3 }) && error.to_string().contains("4 MiB"), "{error:?}");
    assert_eq!(out, b"b!\na\n");
}
