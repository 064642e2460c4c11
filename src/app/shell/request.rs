//! What a shell's script sends on stdin.
//!
//! A NUL ends each part. First come the line up to the cursor, the whole line, and the key's `…_COMMAND` variable.
//! For Ctrl-R there follow the seconds since the shell started, the count of commands typed in it, and its history.
//! For the other keys there follow `NAME=VALUE` for each variable, an empty part, and the same for each alias.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use super::history::ShellSession;
use super::line::Definitions;
use crate::app::error::IoError;
use crate::app::input::open;
use crate::app::settings::Dialect;

/// What is beyond this is not read.
const MAX_BYTES: u64 = 1 << 30;

pub struct Request {
    pub line: Vec<u8>,
    /// In bytes.
    pub cursor: usize,
    pub source: Vec<u8>,
    /// What has not been read yet.
    pub rest: Box<dyn BufRead + Send>,
}

impl Request {
    pub fn from_stdin(dialect: Dialect) -> Result<Self, String> {
        let stdin = open(Path::new("-")).map_err(|error| IoError::new("stdin", error))?;
        let mut rest = Box::new(BufReader::new(stdin.take(MAX_BYTES)));
        let mistake = "--widget is for the scripts that --bash and its kin print, which send the line on stdin";
        let Some([mut left, mut line, source]) = parts(&mut rest) else { return Err(mistake.into()) };
        // fish prints its line with a line feed after it.
        for text in [&mut left, &mut line] {
            text.pop_if(|last| *last == b'\n' && dialect == Dialect::Fish);
        }
        if line.starts_with(&left) { Ok(Self { line, cursor: left.len(), source, rest }) } else { Err(mistake.into()) }
    }

    /// The variables and the aliases, without the script's own.
    pub fn definitions(&mut self) -> [Definitions; 2] {
        let mut parts = (&mut self.rest).split(0).map_while(io::Result::ok);
        std::array::from_fn(|_| {
            let parts =
                parts.by_ref().take_while(|part| !part.is_empty()).filter(|part| !part.starts_with(b"__typick"));
            let pair = |part: Vec<u8>| memchr::memchr(b'=', &part).map(|at| (part[..at].into(), part[at + 1..].into()));
            parts.filter_map(pair).collect()
        })
    }

    pub fn session(&mut self, now: u64) -> ShellSession {
        let number = |text: Vec<u8>| String::from_utf8_lossy(&text).parse::<f64>().unwrap_or(0.0);
        let [seconds, typed] = parts(&mut self.rest).unwrap_or_default().map(number);
        // The shell counts whole seconds, and some time has passed since it did.
        ShellSession { started: now.saturating_sub((seconds + 3.0) as u64), typed: typed as usize }
    }
}

fn parts<const N: usize>(reader: &mut impl BufRead) -> Option<[Vec<u8>; N]> {
    reader.split(0).map_while(io::Result::ok).take(N).collect::<Vec<_>>().try_into().ok()
}
