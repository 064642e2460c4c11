//! The part of a text file that the built-in preview shows: its head, or the lines around one, with their numbers.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use super::bat::Cancellation;
use crate::app::settings::Decoding;
use crate::app::text::safe;
use crate::app::text::stream::Decoded;
use crate::text::ansi;

/// How much is read from the wanted line on.
const MAX_BYTES: usize = 256 << 10;
const MAX_LINES: usize = 40_000;
/// What is kept before the wanted line, which bat has to get through first.
const LINES_BEFORE: usize = 500;
const BYTES_PER_LINE_BEFORE: u64 = 4096;

pub struct Excerpt {
    pub lines: Vec<Vec<u8>>,
    /// How many lines of the file come before them.
    pub skipped: usize,
    /// The position of the wanted line, if the file has that.
    pub focus: Option<usize>,
    /// The file goes on after them.
    pub is_cut: bool,
}

impl Excerpt {
    /// None for a binary file. `line` counts from 1.
    pub fn read(path: &Path, line: Option<usize>, cancellation: &Cancellation) -> io::Result<Option<Self>> {
        let mut stream = Decoded::new(File::open(path)?, Decoding::default())?;
        let mut head = Vec::new();
        stream.by_ref().take(MAX_BYTES as u64).read_to_end(&mut head)?;
        // As in a list, CR ends the lines of a text that has no LF.
        let end = if head.contains(&b'\r') && !head.contains(&b'\n') { b'\r' } else { b'\n' };
        let mut reader = BufReader::with_capacity(64 << 10, head.chain(stream));
        let wanted = line.unwrap_or(0).saturating_sub(1);
        let mut before = VecDeque::new();
        let mut passed = 0;
        while passed < wanted && !reader.fill_buf()?.is_empty() && !cancellation.is_cancelled() {
            let mut text = if before.len() == LINES_BEFORE { before.pop_front() } else { None }.unwrap_or(Vec::new());
            text.clear();
            reader.by_ref().take(BYTES_PER_LINE_BEFORE).read_until(end, &mut text)?;
            if text.pop_if(|last| *last == end).is_none() {
                reader.skip_until(end)?;
            }
            before.push_back(text);
            passed += 1;
        }
        let mut rest = Vec::new();
        reader.by_ref().take(MAX_BYTES as u64).read_to_end(&mut rest)?;
        // A file with a line to show was text to whoever named that.
        let checked = if line.is_some() { &rest[..rest.len().min(1024)] } else { &rest };
        if checked.contains(&0) || before.iter().any(|line| line.contains(&0)) {
            return Ok(None);
        }
        let focus = (line.is_some() && !rest.is_empty()).then_some(before.len());
        let skipped = passed - before.len();
        let mut after = rest.split_inclusive(|&byte| byte == end).map(|line| line.strip_suffix(&[end]).unwrap_or(line));
        let mut lines: Vec<_> = before.into_iter().chain(after.by_ref().take(MAX_LINES).map(<[u8]>::to_vec)).collect();
        lines.iter_mut().for_each(|line| _ = line.pop_if(|last| *last == b'\r'));
        let is_cut = after.next().is_some() || !reader.fill_buf()?.is_empty();
        Ok(Some(Self { lines, skipped, focus, is_cut }))
    }

    /// The row for the line at `position`, whose text is `coloured`. The wanted line is in reverse video instead.
    pub fn row(&self, position: usize, coloured: &[u8], tabstop: usize) -> Vec<u8> {
        let width = (self.skipped + self.lines.len()).to_string().len().max(3);
        let number = self.skipped + position + 1;
        let is_focus = self.focus == Some(position);
        let mut row = match is_focus {
            true => format!("\x1b[1;7m{number:width$} "),
            false => format!("\x1b[2m{number:width$}\x1b[m "),
        }
        .into_bytes();
        // Tabs stop at the file's own columns, and not at those of the row.
        let mut column = 0;
        ansi::scan(if is_focus { &self.lines[position] } else { coloured }, |text, sequence| {
            for piece in text.split_inclusive(|&byte| byte == b'\t') {
                let letters = piece.strip_suffix(b"\t").unwrap_or(piece);
                column += safe::width(&String::from_utf8_lossy(letters));
                let blanks = if letters.len() < piece.len() { tabstop - column % tabstop } else { 0 };
                column += blanks;
                row.extend(letters.iter().copied().chain(std::iter::repeat_n(b' ', blanks)));
            }
            row.extend(if is_focus { &[] } else { sequence });
        });
        row
    }
}
