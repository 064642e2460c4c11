//! Format 1 of the file of picks. A first line names the format, and each further line is one record:
//! `TIME WEIGHT LENGTH KEY`.

use std::io;

const MAGIC: &str = "typick-remember ";
const VERSION: u64 = 1;
/// Weights are stored as whole thousandths of a pick.
const WEIGHT_SCALE: f64 = 1000.0;

/// One line of the file: `key` had this `weight` at `time`, in seconds since 1970.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    pub(super) time: u64,
    pub(super) weight: f64,
    /// Still escaped, which lets a record borrow from the file.
    pub(super) key: &'a [u8],
}

/// The readable records of a file.
#[derive(Default)]
pub(super) struct ParsedLog<'a> {
    pub(super) records: Vec<Record<'a>>,
    pub(super) is_damaged: bool,
}

impl<'a> ParsedLog<'a> {
    /// Fails only on a newer format. Each damaged line is skipped by itself.
    pub(super) fn parse(content: &'a [u8]) -> io::Result<Self> {
        let mut log = Self::default();
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', content).chain([content.len()]) {
            let line = &content[start..end];
            match version(line).filter(|_| start == 0) {
                Some(VERSION) => {}
                Some(newer) if newer > VERSION => {
                    return Err(io::Error::other(format!(
                        "a newer typick wrote it (format {newer}), so it is left untouched"
                    )));
                }
                _ => match Record::parse(line) {
                    Some(record) => log.records.push(record),
                    None => log.is_damaged |= !line.is_empty(),
                },
            }
            start = end + 1;
        }
        Ok(log)
    }
}

impl<'a> Record<'a> {
    fn parse(line: &'a [u8]) -> Option<Self> {
        let mut fields = line.splitn(4, |&byte| byte == b' ');
        let mut next_number = || number(fields.next()?);
        let time = next_number()?;
        let weight = next_number()?;
        let length = next_number()?;
        // The length tells a torn key from a shorter one.
        let key = fields.next().filter(|key| key.len() as u64 == length)?;
        Some(Self { time, weight: weight as f64 / WEIGHT_SCALE, key })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let weight = (self.weight * WEIGHT_SCALE).round() as u64;
        out.extend_from_slice(format!("{} {weight} {} ", self.time, self.key.len()).as_bytes());
        out.extend_from_slice(self.key);
        out.push(b'\n');
    }
}

/// A whole file that holds `records`.
pub(super) fn file(records: &[Record]) -> Vec<u8> {
    bytes_to_append(&[], records)
}

/// The bytes that add `records` to a file that holds `content`.
pub(super) fn bytes_to_append(content: &[u8], records: &[Record]) -> Vec<u8> {
    let mut out = match content.last() {
        None => format!("{MAGIC}{VERSION}\n").into_bytes(),
        Some(b'\n') => Vec::new(),
        Some(_) => vec![b'\n'],
    };
    for record in records {
        record.write(&mut out);
    }
    out
}

pub(super) fn escape(key: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(key.len());
    for &byte in key {
        match byte {
            b'\n' => escaped.extend_from_slice(br"\n"),
            b'\\' => escaped.extend_from_slice(br"\\"),
            _ => escaped.push(byte),
        }
    }
    escaped
}

pub(super) fn unescape(mut escaped: &[u8]) -> Vec<u8> {
    let mut key = Vec::with_capacity(escaped.len());
    while let Some(at) = memchr::memchr(b'\\', escaped) {
        key.extend_from_slice(&escaped[..at]);
        key.push(if escaped.get(at + 1) == Some(&b'n') { b'\n' } else { b'\\' });
        escaped = escaped.get(at + 2..).unwrap_or_default();
    }
    key.extend_from_slice(escaped);
    key
}

/// A later format may put more on its first line.
fn version(line: &[u8]) -> Option<u64> {
    number(line.strip_prefix(MAGIC.as_bytes())?.split(|byte| !byte.is_ascii_digit()).next()?)
}

fn number(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.parse().ok()
}
