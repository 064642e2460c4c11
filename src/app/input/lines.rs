//! Cuts a stream into lines.
//!
//! The stream is decoded to UTF-8 and read in large buffers, each of which is passed on as one batch of whole
//! lines. A line may end with LF, CRLF or, in a text without any LF, with CR.

use std::io::Read;
use std::sync::mpsc;

use encoding_rs::Encoding;

use super::feed::ReadError;
use super::line_ends::find_lines;
use super::pipeline::map_in_order;
use crate::app::memory::fits_line;
use crate::app::settings::LineFormat;
use crate::app::text::stream::Decoded;
use crate::search::{Cut, Prefilter};
use crate::store::STRIDE;
use crate::text::decode::read_some;

pub(super) const MAX_LINE: usize = 64 << 20;
const READ_SIZE: usize = 128 << 10;

/// Whole lines, or the last line without its end.
#[derive(Clone, Copy)]
pub struct LineBatch<'a> {
    pub bytes: &'a [u8],
    /// `bytes`, and the room after them that the store needs.
    pub padded: &'a [u8],
    terminator: u8,
    drops_carriage_return: bool,
}

impl LineBatch<'_> {
    /// Its lines, or those that `prefilter` keeps.
    pub fn cut(self, prefilter: Option<&Prefilter>) -> Cut {
        let mut cut = match prefilter {
            Some(prefilter) => prefilter.cut(self.bytes, self.terminator),
            None => Cut { spans: find_lines(self.padded, self.bytes.len(), self.terminator), dropped: 0 },
        };
        if self.drops_carriage_return && (cut.dropped > 0 || memchr::memchr(b'\r', self.bytes).is_some()) {
            cut.spans.iter_mut().for_each(|span| span.len -= u32::from(span.of(self.bytes).ends_with(b"\r")));
        }
        cut
    }
}

/// All the lines of `reader`, and whether it was read to its end.
#[cfg(any(test, fuzzing))]
pub fn collect_lines(reader: impl Read, format: LineFormat) -> (Vec<Vec<u8>>, bool) {
    let mut lines = Vec::new();
    let copy =
        |batch: LineBatch| Vec::from_iter(batch.cut(None).spans[1..].iter().map(|span| span.of(batch.bytes).to_vec()));
    let result = read_lines(reader, format, copy, |batch| {
        lines.extend(batch);
        Ok(())
    });
    (lines, result.is_ok())
}

/// Reads `reader` to its end. Batches go through `prepare`, two at a time, and then in order to `take`.
///
/// Returns the encoding, if the text had bytes that are not valid in it.
pub fn read_lines<T: Send>(
    reader: impl Read,
    format: LineFormat,
    prepare: impl Fn(LineBatch) -> T + Sync,
    take: impl FnMut(T) -> Result<(), ReadError> + Send,
) -> Result<Option<&'static Encoding>, ReadError> {
    let mut stream = Decoded::new(reader, format.decoding())?;
    split(&mut stream, format, prepare, take).map(|()| stream.mangled())
}

struct FilledBuffer {
    buffer: Vec<u8>,
    /// How many of its bytes are whole lines.
    whole: usize,
    terminator: u8,
}

fn split<T: Send>(
    stream: impl Read,
    format: LineFormat,
    prepare: impl Fn(LineBatch) -> T + Sync,
    take: impl FnMut(T) -> Result<(), ReadError> + Send,
) -> Result<(), ReadError> {
    let drops_carriage_return = !format.read0 && !format.keep_carriage_returns;
    let (to_reuse, spare) = mpsc::channel();
    let prepare = |FilledBuffer { buffer, whole, terminator }| {
        let prepared =
            prepare(LineBatch { bytes: &buffer[..whole], padded: &buffer, terminator, drops_carriage_return });
        // One that grew for a long line is not kept.
        if buffer.len() == READ_SIZE {
            let _ = to_reuse.send(buffer);
        }
        prepared
    };
    map_in_order(|pass_on| fill_buffers(stream, format, drops_carriage_return, pass_on, &spare), prepare, take)
}

/// Reads into buffers and passes each on as soon as it holds a whole line. The rest starts the next buffer.
fn fill_buffers(
    mut stream: impl Read,
    format: LineFormat,
    drops_carriage_return: bool,
    pass_on: &mut dyn FnMut(FilledBuffer) -> Result<(), ReadError>,
    spare: &mpsc::Receiver<Vec<u8>>,
) -> Result<(), ReadError> {
    let mut terminator = if format.read0 { 0 } else { b'\n' };
    // Only a text with no line feed at all is taken to end its lines with CR.
    let mut may_use_carriage_returns = drops_carriage_return;
    let mut buffer = vec![0; READ_SIZE];
    let mut len = 0;
    loop {
        let room = buffer.len() - STRIDE;
        let result = read_some(&mut stream, &mut buffer[len..room]);
        // Only the bytes from here on can hold a line end that has not been seen.
        let mut fresh = len;
        len += result.as_ref().unwrap_or(&0);
        let ended = len == fresh;
        let too_long = len > MAX_LINE;
        if may_use_carriage_returns && (ended || too_long) && memchr::memchr(b'\n', &buffer[fresh..len]).is_none() {
            terminator = b'\r';
            fresh = 0;
        }
        let last_end = memchr::memrchr(terminator, &buffer[fresh..len]).map(|at| fresh + at + 1);
        // A line that a read error cut short is left out.
        let whole = if ended && result.is_ok() { len } else { last_end.unwrap_or(0) };
        if whole > 0 {
            let mut next = spare.try_recv().unwrap_or_else(|_| vec![0; READ_SIZE]);
            next.resize(READ_SIZE.max(len - whole + READ_SIZE / 2), 0);
            next[..len - whole].copy_from_slice(&buffer[whole..len]);
            pass_on(FilledBuffer { buffer: std::mem::replace(&mut buffer, next), whole, terminator })?;
            len -= whole;
            may_use_carriage_returns = false;
        }
        if ended {
            return result.map(drop).map_err(ReadError::Io);
        }
        if len > MAX_LINE {
            return Err(ReadError::Failed(format!("a line is longer than the limit of {} MiB", MAX_LINE >> 20)));
        }
        if buffer.len() - len < READ_SIZE / 2 && buffer.len() <= MAX_LINE + STRIDE {
            let size = (2 * buffer.len()).min(MAX_LINE + 1 + STRIDE);
            if !fits_line(size) || buffer.try_reserve_exact(size - buffer.len()).is_err() {
                return Err(ReadError::Failed("out of memory for a long line".into()));
            }
            buffer.resize(size, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io;

    use proptest::prelude::*;

    use super::*;
    use crate::app::fuzzing::Trickle;
    use crate::testing::seeded;

    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn a_list_reads_the_same_however_it_was_saved_and_arrives(
            lines in prop::collection::vec("[a é漢👌]{1,6}", 1..8),
            line_end in prop::sample::select(&["\n", "\r\n", "\r"][..]),
            ended: bool, saved_as in 0..4, step in 1..40_usize,
        ) {
            let text = lines.join(line_end) + if ended { line_end } else { "" };
            let marked = format!("\u{feff}{text}");
            let bytes: Vec<u8> = match saved_as {
                0 => text.into(),
                1 => marked.into(),
                2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            };
            let expected = lines.into_iter().map(String::into_bytes).collect();
            prop_assert_eq!(collect_lines(Trickle(&bytes, step), LineFormat::default()), (expected, true));
        }
    }

    #[test]
    fn a_read_error_keeps_the_whole_lines_before_it() {
        let reader = Trickle(b"one\ntwo\nthr", 5).chain(Broken);
        assert_eq!(collect_lines(reader, LineFormat::default()), (vec![b"one".to_vec(), b"two".to_vec()], false));
    }

    #[test]
    fn read0_guesses_nothing() {
        let lines = collect_lines(&b"\xff\xfea\r\n\0b\0"[..], LineFormat { read0: true, ..LineFormat::default() }).0;
        assert_eq!(lines, [&b"\xff\xfea\r\n"[..], b"b"]);
    }

    #[test]
    fn a_carriage_return_inside_a_line_stays() {
        assert_eq!(collect_lines(&b"a\rb\n\nc"[..], LineFormat::default()).0, [&b"a\rb"[..], b"", b"c"]);
    }
}
