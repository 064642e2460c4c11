//! Reading a stream as UTF-8, whichever way it was saved.

use std::io::{self, Chain, Cursor, Read, Take};

use encoding_rs::{CoderResult, Decoder, Encoding, UTF_8};

use crate::app::settings::Decoding;
use crate::text::decode::{SAMPLE_BYTES, read_some, sniff};

impl Decoding {
    /// The encoding of a stream that starts with `head`, and the length of its byte-order mark.
    fn detect(self, head: &[u8]) -> (&'static Encoding, usize) {
        let is_trusted = |encoding| !self.nul_ends_lines || encoding == UTF_8 || Some(encoding) == self.encoding;
        let marked = Encoding::for_bom(head).filter(|&(encoding, _)| is_trusted(encoding));
        match (marked, self.encoding) {
            (None, Some(encoding)) => (encoding, 0),
            (None, None) if self.nul_in_lines || self.nul_ends_lines => (UTF_8, 0),
            _ => sniff(head).unwrap_or((UTF_8, 0)),
        }
    }
}

/// A stream without its byte-order mark, in UTF-8. If no other encoding is known, its bytes stay as they are.
pub struct Decoded<R> {
    stream: Chain<Cursor<Vec<u8>>, Take<R>>,
    encoding: &'static Encoding,
    /// None once the stream has ended.
    decoder: Option<Decoder>,
    text: Cursor<String>,
    had_errors: bool,
}

impl<R: Read> Decoded<R> {
    /// Waits for the first bytes.
    pub fn new(mut reader: R, decoding: Decoding) -> io::Result<Self> {
        let mut head = read_head(&mut reader)?;
        let (encoding, mark) = decoding.detect(&head);
        // At the end of a terminal's input, reading again would wait for more.
        let rest = reader.take(if head.is_empty() { 0 } else { u64::MAX });
        head.drain(..mark);
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Ok(Self {
            stream: Cursor::new(head).chain(rest),
            encoding,
            decoder,
            text: Cursor::default(),
            had_errors: false,
        })
    }

    /// The encoding, if bytes that are not valid in it have been replaced.
    pub fn mangled(&self) -> Option<&'static Encoding> {
        self.had_errors.then_some(self.encoding)
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.encoding == UTF_8 {
            return self.stream.read(buffer);
        }
        while let Some(decoder) =
            self.decoder.as_mut().filter(|_| self.text.position() as usize == self.text.get_ref().len())
        {
            let mut raw = [0; 16 * 1024];
            let count = self.stream.read(&mut raw)?;
            let mut text = String::with_capacity(decoder.max_utf8_buffer_length(count).unwrap_or_default());
            let (result, _, had_errors) = decoder.decode_to_string(&raw[..count], &mut text, count == 0);
            debug_assert_eq!(result, CoderResult::InputEmpty);
            self.text = Cursor::new(text);
            self.had_errors |= had_errors;
            self.decoder.take_if(|_| count == 0);
        }
        self.text.read(buffer)
    }
}

/// The first bytes: as many as come at once, but not part of a byte-order mark.
fn read_head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = vec![0; SAMPLE_BYTES];
    let mut len = 0;
    while matches!(head[..len], [] | [0xef | 0xfe | 0xff] | [0xef, 0xbb]) {
        match read_some(reader, &mut head[len..])? {
            0 => break,
            count => len += count,
        }
    }
    head.truncate(len);
    Ok(head)
}

/// Passes a stream on, and notices whether it is UTF-8.
pub struct Validated<R> {
    pub stream: R,
    /// The start of a character that the last read cut in two.
    pending: Vec<u8>,
    has_error: bool,
}

impl<R> Validated<R> {
    pub fn new(stream: R) -> Self {
        Self { stream, pending: Vec::new(), has_error: false }
    }

    pub fn was_utf8(&self) -> bool {
        !self.has_error && self.pending.is_empty()
    }
}

impl<R: Read> Read for Validated<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        if !self.has_error {
            self.pending.extend_from_slice(&buffer[..count]);
            self.pending.drain(..Encoding::utf8_valid_up_to(&self.pending));
            self.has_error = str::from_utf8(&self.pending).is_err_and(|error| error.error_len().is_some());
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_that_a_read_cuts_in_two_is_still_utf8() {
        for (bytes, expected) in [("é漢👌".as_bytes(), true), (b"caf\xe9\n", false), (b"a\xe6\xbc", false)] {
            let mut stream = Validated::new(bytes);
            while stream.read(&mut [0]).unwrap() > 0 {}
            assert_eq!(stream.was_utf8(), expected, "{bytes:?}");
        }
    }
}
