//! Lists the lines of the text files below a directory. Each thread of the walk reads the files that it finds.
//!
//! A line is stored without the blanks around it, and an empty one not at all. Where it is from goes to the list's
//! locations.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;

use ignore::DirEntry;

use super::feed::{Feed, PackedLines, ReadError};
use super::line_ends::find_lines;
use super::lines::MAX_LINE;
use super::locations::Origins;
use super::walk::{WalkSink, shown, walk_into};
use crate::app::memory::fits_line;
use crate::app::settings::{Decoding, ReadOptions, WalkOptions};
use crate::app::text::stream::Decoded;
use crate::search::Cut;
use crate::store::{BLOCK_LINES, LineSpan, STRIDE};

/// Most files are read in one piece of this size, and so are known to be text before any line is listed.
const PIECE_BYTES: usize = 1 << 20;
/// Most binary files show within this much what they are.
const HEAD_BYTES: usize = 32 << 10;
const BATCH_BYTES: usize = 192 << 10;

/// `root` is a directory or a file.
pub fn read_text_files(root: &Path, reading: &ReadOptions, feed: &Feed) -> Result<(), ReadError> {
    feed.locations().use_as_labels();
    // Only a byte-order mark is taken for a sign of UTF-16, since a binary file can look like that too.
    let decoding = Decoding { encoding: reading.format.encoding, nul_in_lines: true, nul_ends_lines: false };
    let reader = || TextReader { feed, decoding, piece: Vec::new(), batch: TextBatch::default() };
    if root.is_dir() {
        return walk_into(
            root,
            &WalkOptions { files: true, directories: false, ..reading.walker.clone() },
            feed,
            reader,
        );
    }
    let mut reader = reader();
    reader.read(root, super::source::open(root)?).and(reader.flush())
}

struct TextReader<'a> {
    feed: &'a Feed,
    decoding: Decoding,
    piece: Vec<u8>,
    batch: TextBatch,
}

/// Lines on their way to the feed.
#[derive(Default)]
struct TextBatch {
    /// Each ends with a line feed.
    text: Vec<u8>,
    spans: Vec<LineSpan>,
    origins: Origins,
}

impl WalkSink for TextReader<'_> {
    fn add(&mut self, entry: &DirEntry, _suffix: &[u8]) -> Result<(), ReadError> {
        // Reading a pipe or a device could wait for ever.
        if !entry.file_type().is_some_and(|kind| kind.is_file()) {
            return Ok(());
        }
        self.read(entry.path(), File::open(entry.path())?)
    }

    fn flush(&mut self) -> Result<(), ReadError> {
        let TextBatch { text, spans, origins } = &mut self.batch;
        let mut origins = std::mem::take(origins);
        let cut = match self.feed.prefilter() {
            Some(prefilter) => {
                let cut = prefilter.cut(text, b'\n');
                let mut kept = cut.spans[1..].iter().peekable();
                let mut all = spans.iter();
                origins
                    .lines
                    .retain(|_| all.next().is_some_and(|span| kept.next_if(|kept| kept.start == span.start).is_some()));
                cut
            }
            None => Cut { spans: [&[LineSpan::default()], &spans[..]].concat(), dropped: 0 },
        };
        text.extend_from_slice(&[0; STRIDE]);
        let packed = PackedLines::new(text, cut);
        text.clear();
        spans.clear();
        self.feed.fill(|writer| writer.append_located(packed, origins))
    }
}

impl TextReader<'_> {
    /// Stops at the first piece with a NUL, which is the sign of a binary file.
    fn read(&mut self, path: &Path, file: impl Read) -> Result<(), ReadError> {
        let mut stream = Decoded::new(file, self.decoding)?;
        let path: Arc<Path> = Path::new(OsStr::from_bytes(shown(path))).into();
        let mut piece = std::mem::take(&mut self.piece);
        let mut number = 0;
        piece.clear();
        while let Some(has_ended) = read_piece(&mut stream, &mut piece)? {
            let last_end = || memchr::memrchr(b'\n', &piece).map_or(0, |at| at + 1);
            let whole = if has_ended { piece.len() } else { last_end() };
            let len = piece.len();
            // As in any list, CR ends the lines of a text that has no LF.
            let end = if has_ended && number == 0 && !piece.contains(&b'\n') { b'\r' } else { b'\n' };
            piece.extend_from_slice(&[0; STRIDE]);
            for span in &find_lines(&piece, whole, end)[1..] {
                number = u32::saturating_add(number, 1);
                self.add_line(span.of(&piece).trim_ascii(), &path, number)?;
            }
            if has_ended {
                break;
            }
            piece.truncate(len);
            piece.drain(..whole);
            if piece.len() > MAX_LINE || !fits_line(piece.len()) {
                return Err(io::Error::other(format!("line {} is too long", u64::from(number) + 1)).into());
            }
        }
        piece.clear();
        piece.shrink_to(2 * PIECE_BYTES);
        self.piece = piece;
        Ok(())
    }

    #[inline]
    fn add_line(&mut self, line: &[u8], path: &Arc<Path>, number: u32) -> Result<(), ReadError> {
        if line.is_empty() {
            return Ok(());
        }
        let TextBatch { text, spans, origins } = &mut self.batch;
        if !origins.files.last().is_some_and(|last| Arc::ptr_eq(last, path)) {
            origins.files.push(path.clone());
        }
        origins.lines.push((origins.files.len() as u32 - 1, number));
        spans.push(LineSpan { start: text.len() as u32, len: line.len() as u32 });
        text.extend_from_slice(line);
        text.push(b'\n');
        if spans.len() == BLOCK_LINES || text.len() >= BATCH_BYTES { self.flush() } else { Ok(()) }
    }
}

/// Appends the next piece of `stream`, and returns whether that was its last. None if it has a NUL.
fn read_piece(stream: &mut impl Read, piece: &mut Vec<u8>) -> io::Result<Option<bool>> {
    for size in [HEAD_BYTES, PIECE_BYTES - HEAD_BYTES] {
        let start = piece.len();
        piece.reserve(size);
        let count = stream.by_ref().take(size as u64).read_to_end(piece)?;
        if memchr::memchr(0, &piece[start..]).is_some() {
            return Ok(None);
        }
        if count < size {
            return Ok(Some(true));
        }
    }
    Ok(Some(false))
}
