//! The built-in preview, for a directory walk without `--preview`.
//!
//! It shows the head of a text file or the entries of a directory, and of anything else what it is.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use super::content::PreviewContent;
use crate::app::error::cause;
use crate::app::settings::Decoding;
use crate::app::text::stream::Decoded;

const HEAD_BYTES: u64 = 256 << 10;
const MAX_ENTRIES: usize = 10_000;

pub fn describe(path: &Path) -> PreviewContent {
    let mut content = PreviewContent::default();
    if let Err(error) = fill(path, &mut content) {
        content.add_notice(&cause(&error));
    }
    content
}

fn fill(path: &Path, content: &mut PreviewContent) -> io::Result<()> {
    let metadata = path.metadata()?;
    match metadata.file_type() {
        kind if kind.is_dir() => list(path, content)?,
        kind if kind.is_file() => head(path, metadata.len(), content)?,
        // Reading one of these could wait for ever, or take what was meant for another program.
        kind if kind.is_fifo() => content.add_notice("a named pipe"),
        kind if kind.is_socket() => content.add_notice("a socket"),
        _ => content.add_notice("a device"),
    }
    Ok(())
}

fn list(path: &Path, content: &mut PreviewContent) -> io::Result<()> {
    let entries = fs::read_dir(path)?.flatten().take(MAX_ENTRIES + 1);
    let mut entries: Vec<_> =
        entries.map(|entry| (!entry.file_type().is_ok_and(|kind| kind.is_dir()), entry.file_name())).collect();
    entries.sort();
    let count = entries.len();
    for (is_file, name) in entries.into_iter().take(MAX_ENTRIES) {
        content.append(&name.into_vec());
        content.append(if is_file { b"\n" } else { b"/\n" });
    }
    match count {
        0 => content.add_notice("an empty directory"),
        1..=MAX_ENTRIES => {}
        _ => content.add_notice(&format!("only {MAX_ENTRIES} entries are shown")),
    }
    Ok(())
}

fn head(path: &Path, size: u64, content: &mut PreviewContent) -> io::Result<()> {
    let mut bytes = Vec::new();
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut bytes)?;
    let mut text = Vec::new();
    Decoded::new(&bytes[..], Decoding::default())?.read_to_end(&mut text)?;
    if text.contains(&0) {
        content.add_notice(&format!("a binary file of {size} bytes"));
        return Ok(());
    }
    if text.is_empty() {
        content.add_notice("an empty file");
    }
    // As in a list, CR ends the lines of a text that has no LF.
    if !text.contains(&b'\n') {
        text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    content.append(&text);
    if size > HEAD_BYTES {
        content.add_notice(&format!("only the first {} KiB are shown", HEAD_BYTES >> 10));
    }
    Ok(())
}
