//! The file of `--history`: one query a line, oldest first, as fzf keeps it.
//!
//! A query is normally appended. A file that is too long, or in another encoding, is written anew.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use crate::app::atomic_file;
use crate::app::error::cause;
use crate::text::composed_text;
use crate::text::decode::to_utf8;

const DEFAULT_SIZE: usize = 1000;
const MAX_BYTES: u64 = 16 << 20;

fn open(path: &Path) -> io::Result<(File, Vec<u8>)> {
    let file = File::options().read(true).append(true).create(true).mode(0o600).open(path)?;
    let mut bytes = Vec::new();
    (&file).take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::other(format!("larger than the limit of {} MiB", MAX_BYTES >> 20)));
    }
    Ok((file, bytes))
}

/// The file's text in UTF-8.
fn decoded(bytes: &[u8]) -> Vec<u8> {
    // fzf, like typick 0.1, adds a line end and UTF-8 to a file in UTF-16.
    let (start, added) = bytes.split_at(memchr::memrchr(0, bytes).map_or(0, |at| at + 1));
    if !start.is_empty() && matches!(added, [b'\n', _, .., b'\n']) && str::from_utf8(added).is_ok() {
        return [&to_utf8(&start[..start.len() / 2 * 2]), added].concat();
    }
    to_utf8(bytes).into_owned()
}

fn entries(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|entry| !entry.is_empty())
}

fn explain(path: &Path, error: &io::Error) -> String {
    format!("the history file {}: {}", path.display(), cause(error))
}

pub fn read(path: &Path) -> Result<Vec<String>, String> {
    let (_, bytes) = open(path).map_err(|error| explain(path, &error))?;
    Ok(entries(&decoded(&bytes)).map(|entry| composed_text(entry).into_owned()).collect())
}

pub fn append(path: &Path, query: &str, size: Option<usize>) -> Result<(), String> {
    let append = || {
        let (mut file, bytes) = open(path)?;
        let entry = format!("{}\n", query.replace(['\n', '\r'], " "));
        let text = decoded(&bytes);
        let surplus = (entries(&text).count() + 1).saturating_sub(size.unwrap_or(DEFAULT_SIZE));
        // A file that was saved another way is written again, so that it does not end up in two encodings.
        if surplus == 0 && text == bytes && !bytes.contains(&b'\r') {
            let unended = bytes.last().is_some_and(|&last| last != b'\n');
            return file.write_all(format!("{}{entry}", if unended { "\n" } else { "" }).as_bytes());
        }
        let kept: Vec<u8> = entries(&text)
            .skip(surplus)
            .flat_map(|entry| entry.iter().copied().chain([b'\n']))
            .chain(entry.bytes())
            .collect();
        atomic_file::replace(&path.canonicalize()?, &kept)
    };
    if query.is_empty() { Ok(()) } else { append().map_err(|error| explain(path, &error)) }
}
