//! Reads text files however they were saved: UTF-8 or UTF-16, with or without a byte-order mark, with any line ends.
//!
//! UTF-16 without a mark has to be guessed from its NUL bytes, and told apart from lists that use NUL as a separator:
//! see [`sniff`].

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{error, fmt};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::legacy_text;

/// How much of a text is looked at to recognise UTF-16 without a byte-order mark.
pub const SAMPLE_BYTES: usize = 4096;

/// Why a text file could not be read. The message leaves out the place.
#[derive(Debug)]
pub enum ReadTextError {
    Io(io::Error),
    Directory,
    TooLarge { limit: u64 },
    Malformed { encoding: &'static str, line: usize },
}

impl fmt::Display for ReadTextError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MIB: u64 = 1024 * 1024;
        match self {
            Self::Io(error) if error.kind() == io::ErrorKind::NotFound => write!(f, "no such file"),
            Self::Io(error) => write!(f, "{error}"),
            Self::Directory => write!(f, "is a directory, not a file"),
            Self::TooLarge { limit } if limit % MIB == 0 => {
                write!(f, "larger than the limit of {} MiB", limit / MIB)
            }
            Self::TooLarge { limit } => write!(f, "larger than the limit of {limit} bytes"),
            Self::Malformed { encoding, .. } => write!(f, "not {encoding} text; save the file as UTF-8"),
        }
    }
}

impl error::Error for ReadTextError {}

impl ReadTextError {
    pub fn line(&self) -> Option<usize> {
        if let Self::Malformed { line, .. } = self { Some(*line) } else { None }
    }

    /// The message with its place in front.
    pub fn in_file(&self, file: &Path) -> String {
        format!("{}: {self}", place(file.display(), self.line()))
    }
}

/// `file:3`, as compilers write a place and editors read it.
pub fn place(file: impl fmt::Display, line: Option<usize>) -> String {
    line.map_or_else(|| file.to_string(), |line| format!("{file}:{line}"))
}

/// The number of the line that the byte at `offset` is on.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Reads a settings file of at most `limit` bytes, in UTF-8 or UTF-16.
/// The result has no byte-order mark, and its lines end in `\n`.
pub fn read_text(path: &Path, limit: u64) -> Result<String, ReadTextError> {
    settings_text(&read_bytes(path, limit)?).map(Cow::into_owned)
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, ReadTextError> {
    if path.is_dir() {
        return Err(ReadTextError::Directory);
    }
    // Pipes and devices report no size, so the limit is put on the read itself.
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit.saturating_add(1)).read_to_end(&mut bytes))
        .map_err(ReadTextError::Io)?;
    if bytes.len() as u64 > limit {
        return Err(ReadTextError::TooLarge { limit });
    }
    Ok(bytes)
}

/// One read, tried again if a signal interrupts it.
pub fn read_some(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Like [`read_text`], for bytes that have been read.
pub fn settings_text(bytes: &[u8]) -> Result<Cow<'_, str>, ReadTextError> {
    decode(bytes).map(with_line_feeds)
}

/// Each line as UTF-8 if it is that, and else as Windows-1252.
pub fn lenient_text(bytes: &[u8]) -> String {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    lines.map(|line| str::from_utf8(line).map_or_else(|_| legacy_text(line), Cow::from)).collect()
}

/// What to add to a syntax error at `offset`, if its line has a sign that comes with text copied from
/// a web page and looks right in an editor.
pub fn look_alike_hint(text: &str, offset: usize) -> &'static str {
    let line = text.split('\n').nth(line_at(text, offset) - 1).unwrap_or_default();
    match line.chars().find(|letter| "\u{a0}“”‘’".contains(*letter)) {
        Some('\u{a0}') => "; the line holds a no-break space",
        Some(_) => "; the line holds a curly quote",
        None => "",
    }
}

/// Turns CRLF and CR into LF.
pub fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// A file that never holds NUL, without its mark. UTF-16 is converted, and other bytes stay as they are.
pub fn to_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    match sniff_without_nul(bytes) {
        (encoding, mark) if encoding == UTF_8 => bytes[mark..].into(),
        (encoding, mark) => encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned().into_bytes().into(),
    }
}

/// The encoding that the start of an input declares or plainly has, and the length of its
/// byte-order mark. `None` means that the bytes are best taken as they are.
pub fn sniff(head: &[u8]) -> Option<(&'static Encoding, usize)> {
    // The mark of UTF-32LE starts like that of UTF-16LE.
    if head.starts_with(b"\xFF\xFE\0\0") {
        return None;
    }
    // Only a line end tells the UTF-16 of "abc" from the NUL-separated names a, b and c.
    let has_line_end = |units: &[u16]| units.contains(&0x0A) || units.contains(&0x0D);
    Encoding::for_bom(head).or_else(|| unmarked_utf16(head, has_line_end).filter(|_| !reads_as_fields(head)))
}

/// In a text that never holds NUL, UTF-16 is plain to see even without a line end.
fn sniff_without_nul(bytes: &[u8]) -> (&'static Encoding, usize) {
    let has_ascii = |units: &[u16]| units.iter().any(|&unit| unit < 0x80);
    sniff(bytes).or_else(|| unmarked_utf16(bytes, has_ascii)).unwrap_or((UTF_8, 0))
}

/// Whether `head` could be 8-bit text with NUL between its fields.
fn reads_as_fields(head: &[u8]) -> bool {
    let sample = &head[..head.len().min(SAMPLE_BYTES)];
    let is_utf8 =
        str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none() && sample.len() == SAMPLE_BYTES);
    let is_latin = !sample.iter().any(|byte| (0x80..0xA0).contains(byte))
        && 4 * sample.iter().filter(|byte| !byte.is_ascii()).count() <= sample.len();
    // Words have printable bytes side by side. In the UTF-16 of an alphabet, every other byte is a control.
    let printable = sample.as_chunks::<2>().0.iter().map(|pair| pair.iter().filter(|&&byte| byte >= b' ').count());
    let pairs_with = |count| printable.clone().filter(|&printable| printable == count).count();
    (is_utf8 || is_latin) && 4 * pairs_with(2) > pairs_with(1)
}

fn unmarked_utf16(head: &[u8], is_certain: impl Fn(&[u16]) -> bool) -> Option<(&'static Encoding, usize)> {
    let sample = &head[..head.len().min(SAMPLE_BYTES)];
    let fits = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = sample.as_chunks().0.iter().copied().map(unit).collect();
        reads_as_text(&units) && is_certain(&units)
    };
    if fits(u16::from_le_bytes) {
        Some((UTF_16LE, 0))
    } else if fits(u16::from_be_bytes) {
        Some((UTF_16BE, 0))
    } else {
        None
    }
}

fn reads_as_text(units: &[u16]) -> bool {
    // The sample may end in the middle of a surrogate pair.
    let units = match units {
        [whole @ .., 0xD800..=0xDBFF] => whole,
        _ => units,
    };
    let is_printable = |c: char| !c.is_control() || matches!(c, '\t' | '\n' | '\r' | '\x1B');
    // Two bytes of ordinary 8-bit text make a unit far above the alphabets from Latin to Arabic.
    let alphabetic = units.iter().filter(|&&unit| unit < 0x0900).count();
    // Other scripts are known by their line ends, each of which has a NUL that 8-bit text lacks.
    let line_ends = units.iter().filter(|&&unit| unit == 0x0A).count();
    (alphabetic * 2 > units.len() || line_ends > 1)
        && char::decode_utf16(units.iter().copied()).all(|c| c.is_ok_and(is_printable))
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ReadTextError> {
    // Clean UTF-8 needs no copy, which is felt when a large file is read on every start.
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.starts_with('\u{FEFF}') && !text.contains('\0'))
    {
        return Ok(text.into());
    }
    let (encoding, mark) = sniff_without_nul(bytes);
    let body = &bytes[mark..];
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let room = decoder.max_utf8_buffer_length_without_replacement(body.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, _) = decoder.decode_to_string_without_replacement(body, &mut text, true);
    let readable = match text.find('\0') {
        None if result == DecoderResult::InputEmpty => return Ok(text.into()),
        nul => &text[..nul.unwrap_or(text.len())],
    };
    Err(ReadTextError::Malformed {
        encoding: encoding.name(),
        line: with_line_feeds(readable.into()).matches('\n').count() + 1,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    fn read(bytes: &[u8], limit: u64) -> Result<String, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        read_text(file.path(), limit).map_err(|error| error.in_file(Path::new("f")))
    }

    #[test]
    fn every_way_of_saving_reads_alike() {
        for text in ["name = 'Łódź 👌'\nsize = 1\n", "one = 'line'", ""] {
            let windows = text.replace('\n', "\r\n");
            for saved in [text.to_owned(), format!("\u{FEFF}{windows}"), windows] {
                let little = utf16(&saved, u16::to_le_bytes);
                let big = utf16(&saved, u16::to_be_bytes);
                for bytes in [saved.as_bytes(), &little, &big] {
                    assert_eq!(read(bytes, 100).as_deref(), Ok(text), "{bytes:?}");
                }
            }
        }
    }

    #[test]
    fn malformed_text_names_its_line() {
        let error = |bytes| read(bytes, 100).unwrap_err();
        assert_eq!(error(b"a\ncaf\xE9\n"), "f:2: not UTF-8 text; save the file as UTF-8");
        assert!(error(b"\xFF\xFEa\0\n\0\n\0\0\xD8").starts_with("f:3: not UTF-16LE"));
        assert!(error(b"a\0\0\0\n\0\0\0").starts_with("f:1: not UTF-8"));
    }

    #[test]
    fn the_limit_is_inclusive() {
        assert_eq!(read(b"abcd", 4).unwrap(), "abcd");
        assert_eq!(read(b"abcde", 4).unwrap_err(), "f: larger than the limit of 4 bytes");
    }

    #[test]
    fn sniff_knows_marks_and_plain_utf16() {
        assert_eq!(sniff(b"\xEF\xBB\xBFa"), Some((UTF_8, 3)));
        assert_eq!(sniff(b"\xFF\xFEa\0"), Some((UTF_16LE, 2)));
        assert_eq!(sniff(b"\xFE\xFF\0a"), Some((UTF_16BE, 2)));
        for text in [
            "a\nb\n",
            "один\r\nдва",
            "a\rb\r",
            "wait for it…\nnow",
            "नमस्ते\nदुनिया\nफिर",
            "日本語\n漢字\n仮名",
            "cut in a pair\n👌",
        ] {
            let little = utf16(text, u16::to_le_bytes);
            assert_eq!(sniff(&little[..little.len() - 1]), Some((UTF_16LE, 0)), "{text}");
            assert_eq!(sniff(&utf16(text, u16::to_be_bytes)), Some((UTF_16BE, 0)), "{text}");
        }
    }

    #[test]
    fn sniff_leaves_other_bytes_alone() {
        let others: [&[u8]; 14] = [
            b"\0abc\0\n\0def\0\n",
            b"abc\0\n\0def\0\n\0",
            b"\0abc\x02d\0\n\0def\0\n",
            b"\0caf\xe9s\0\n\0def\0\n",
            "\0caf\u{e9}\0\n\0def\0\n".as_bytes(),
            b"",
            b"plain\ntext\n",
            b"a\0b\0c\0",
            b".\0./a\0./b\0",
            b"./name\n\0./other name\0",
            b"\x7FELF\x02\x01\x01\0\0\0\0\0\n\0",
            b"\x01\0\x02\0\n\0\x03\0",
            b"\xFF\xFE\0\0a\0\0\0",
            &[0; 64],
        ];
        for bytes in others {
            assert_eq!(sniff(bytes), None, "{bytes:?}");
        }
    }
}
