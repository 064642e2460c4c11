//! What a shell's script sends on stdin. It is not passed as arguments, since other users can read those.
//!
//! A NUL ends each part. First come the line up to the cursor, the whole line, and the key's `…_COMMAND` variable.
//! For Ctrl-R there follow the seconds since the shell started, the count of commands typed in it, and its history.
//! For the other keys there follow `NAME=VALUE` for each variable, an empty part, and the same for each alias.

use std::io::Read;
use std::path::Path;

use super::history::{HistoryEntry, ShellSession, read_history};
use super::line::Definitions;
use crate::app::error::IoError;
use crate::app::input::open;
use crate::app::settings::Dialect;

const MAX_BYTES: u64 = 1 << 30;

pub struct Request<'a> {
    dialect: Dialect,
    pub line: &'a [u8],
    /// In bytes.
    pub cursor: usize,
    pub source: &'a [u8],
    rest: &'a [u8],
}

pub fn read_stdin() -> Result<Vec<u8>, String> {
    let mut input = Vec::new();
    let read = open(Path::new("-")).and_then(|stdin| stdin.take(MAX_BYTES + 1).read_to_end(&mut input));
    match read.map_err(|error| IoError::new("stdin", error))? as u64 {
        0..=MAX_BYTES => Ok(input),
        _ => Err("--widget: the shell sent more than 1 GiB".into()),
    }
}

/// The first parts, and then all the rest.
fn split<const N: usize>(bytes: &[u8]) -> Option<[&[u8]; N]> {
    bytes.splitn(N, |&byte| byte == 0).collect::<Vec<_>>().try_into().ok()
}

impl<'a> Request<'a> {
    pub fn parse(dialect: Dialect, input: &'a [u8]) -> Result<Self, String> {
        let mistake = "--widget is for the scripts that --bash and its kin print, which send the line on stdin";
        let [left, line, source, rest] = split(input).ok_or(mistake)?;
        // fish prints its line with a line feed after it.
        let [left, line] =
            [left, line].map(|text| text.strip_suffix(b"\n").filter(|_| dialect == Dialect::Fish).unwrap_or(text));
        if !line.starts_with(left) {
            return Err(mistake.into());
        }
        Ok(Self { dialect, line, cursor: left.len(), source, rest })
    }

    /// The variables and the aliases, without the script's own.
    pub fn definitions(&self) -> [Definitions; 2] {
        let mut parts = self.rest.split(|&byte| byte == 0);
        std::array::from_fn(|_| {
            let parts =
                parts.by_ref().take_while(|part| !part.is_empty()).filter(|part| !part.starts_with(b"__typick"));
            let pairs = parts.filter_map(|part| Some(part.split_at(memchr::memchr(b'=', part)?)));
            pairs.map(|(name, value)| (name.to_vec(), value[1..].to_vec())).collect()
        })
    }

    pub fn history(&self, now: u64) -> Vec<HistoryEntry<'a>> {
        let Some([seconds, typed, text]) = split(self.rest) else { return Vec::new() };
        let [seconds, typed] = [seconds, typed].map(|text| String::from_utf8_lossy(text).parse::<f64>().unwrap_or(0.0));
        // The shell counts whole seconds, and some time has passed since it did.
        let session = ShellSession { started: now.saturating_sub((seconds + 3.0) as u64), typed: typed as usize };
        read_history(self.dialect, text, session, now)
    }
}
