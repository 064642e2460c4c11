//! Rewrites a stream of any length in constant memory.
//!
//! Complete lines are rewritten as they arrive. A very long line is rewritten in parts, each of which stops short of
//! the end by the longest source and its context, so that no match is cut in two.

use std::io::{self, Read, Write};
use std::{error, fmt};

use memchr::{memchr, memchr_iter, memrchr};

use super::Rules;
use super::replace::{RewriteOffsets, Rewriter, prefix_reach};
use crate::text::decode::read_some;

const MIB: usize = 1024 * 1024;
const CHUNK_BYTES: usize = 64 * 1024;
const MAX_CHUNK_OUTPUT_BYTES: usize = 8 * MIB;
/// More than the few letters on either side of a match that its conditions look at, even if
/// each carries every accent that is composed.
const CONTEXT_BYTES: usize = 512;
/// `when-any` and `regex` need a whole line before any of it can be written.
const MAX_HELD_LINE_BYTES: usize = 4 * MIB;

#[derive(Debug)]
pub enum StreamError {
    Read(io::Error),
    Write(io::Error),
    /// The rules use `when-any` or `regex`, and this line is too long to hold. The lines before it were
    /// written.
    LineTooLong {
        line: usize,
    },
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => write!(f, "cannot read: {error}"),
            Self::Write(error) => write!(f, "cannot write: {error}"),
            Self::LineTooLong { .. } => write!(
                f,
                "the line is longer than {} MiB, the limit for rules with `when-any` or `regex`",
                MAX_HELD_LINE_BYTES / MIB
            ),
        }
    }
}

impl error::Error for StreamError {}

impl Rules {
    /// Rewrites `input` into `output`, keeping line ends and bytes that are not UTF-8.
    /// Complete lines are flushed as they arrive. Neither side needs a buffer of its own.
    #[doc(hidden)]
    pub fn replace_stream(&self, input: impl Read, output: impl Write) -> Result<(), StreamError> {
        // Every byte read may turn into the longest replacement.
        let growth = self.rules.iter().map(|rule| rule.prefix.len() + rule.to.len()).max();
        let chunk_bytes = MAX_CHUNK_OUTPUT_BYTES / growth.unwrap_or(0).max(1);
        self.replace_in_chunks(input, output, chunk_bytes.clamp(1, CHUNK_BYTES))
    }

    pub(super) fn replace_in_chunks(
        &self,
        mut input: impl Read,
        mut output: impl Write,
        chunk_bytes: usize,
    ) -> Result<(), StreamError> {
        let mut stream = StreamRewriter::new(self, chunk_bytes);
        let mut chunk = vec![0; chunk_bytes];
        loop {
            let length = read_some(&mut input, &mut chunk).map_err(StreamError::Read)?;
            if length == 0 {
                stream.rewrite_lines(stream.text.len());
                return stream.write(&mut output).map_err(StreamError::Write);
            }
            stream.push(&chunk[..length])?;
            stream.write(&mut output).map_err(StreamError::Write)?;
        }
    }
}

struct StreamRewriter<'a> {
    rules: &'a Rules,
    /// The unfinished line, or the end of it.
    text: Vec<u8>,
    offsets: RewriteOffsets,
    /// Starts with `written` bytes that are only kept for `prefix` to look back at.
    out: Vec<u8>,
    written: usize,
    look_back: usize,
    look_ahead: usize,
    /// An unfinished line of this length is rewritten as far as it can be.
    long_line: usize,
    /// The number of the line in `text`, if the rules need whole lines.
    line_number: Option<usize>,
}

impl<'a> StreamRewriter<'a> {
    fn new(rules: &'a Rules, long_line: usize) -> Self {
        let longest_source = rules.trie.keys().iter().map(|key| key.length).max();
        Self {
            rules,
            text: Vec::new(),
            offsets: RewriteOffsets::default(),
            out: Vec::new(),
            written: 0,
            look_back: rules.rules.iter().map(prefix_reach).max().unwrap_or(0),
            look_ahead: longest_source.unwrap_or(0) + CONTEXT_BYTES,
            long_line,
            line_number: rules.rules.iter().any(|rule| rule.when_any.is_some() || rule.regex.is_some()).then_some(1),
        }
    }

    fn push(&mut self, chunk: &[u8]) -> Result<(), StreamError> {
        let held = self.text.len();
        if let Some(line) = &mut self.line_number {
            if held + memchr(b'\n', chunk).unwrap_or(chunk.len()) > MAX_HELD_LINE_BYTES {
                return Err(StreamError::LineTooLong { line: *line });
            }
            *line += memchr_iter(b'\n', chunk).count();
        }
        self.text.extend_from_slice(chunk);
        if let Some(line_end) = memrchr(b'\n', chunk) {
            self.rewrite_lines(held + line_end + 1);
        } else if self.line_number.is_none() && self.text.len() >= self.long_line {
            self.rewrite_part_of_line();
        }
        Ok(())
    }

    fn rewrite_lines(&mut self, end: usize) {
        Rewriter::new(self.rules, &self.text[..end], self.offsets, 0).finish(&mut self.out, |_, _| {});
        self.text.drain(..end);
        self.offsets = RewriteOffsets::default();
    }

    fn rewrite_part_of_line(&mut self) {
        let rewriter = Rewriter::new(self.rules, &self.text, self.offsets, 0);
        let RewriteOffsets { copied, searched } = rewriter.pause(self.look_ahead, &mut self.out);
        let spent = copied.saturating_sub(CONTEXT_BYTES);
        self.text.drain(..spent);
        self.offsets = RewriteOffsets { copied: copied - spent, searched: searched - spent };
    }

    fn write(&mut self, output: &mut impl Write) -> io::Result<()> {
        if self.written < self.out.len() {
            output.write_all(&self.out[self.written..])?;
            output.flush()?;
            self.out.drain(..self.out.len().saturating_sub(self.look_back));
            self.written = self.out.len();
        }
        Ok(())
    }
}
