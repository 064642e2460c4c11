//! Finds where the fields of a line end.

use memchr::memmem::Finder;
use regex::bytes::{Regex, RegexBuilder};

/// What ends a field.
#[derive(Clone, Debug, Default)]
pub enum Delimiter {
    /// A run of spaces, tabs and newlines. Those that lead the line belong to no field.
    #[default]
    Awk,
    /// The empty delimiter: each character is a field.
    Empty,
    Byte(u8),
    Literal(Box<Finder<'static>>),
    Regex(Regex),
}

impl Delimiter {
    /// Reads the value of `--delimiter`: literal if it is one character or no valid regex.
    pub fn parse(text: &str) -> Self {
        let text = text.replace(r"\t", "\t");
        let has_operators = text.contains(|character| r"\.+*?()|[]{}^$".contains(character));
        match text.as_bytes() {
            [] => Self::Empty,
            &[byte] => Self::Byte(byte),
            // With octal escapes `\0` is NUL, as in fzf.
            bytes => match has_operators.then(|| RegexBuilder::new(&text).octal(true).build()) {
                Some(Ok(regex)) => Self::Regex(regex),
                _ => Self::Literal(Box::new(Finder::new(bytes).into_owned())),
            },
        }
    }

    /// Whether it is written for lines that hold NUL.
    pub fn is_nul(&self) -> bool {
        match self {
            Self::Awk | Self::Empty => false,
            Self::Byte(byte) => *byte == 0,
            Self::Literal(finder) => finder.needle().contains(&0),
            Self::Regex(regex) => regex.is_match(b"\0\0") && !regex.is_match(b"\x01\x01"),
        }
    }

    /// Fills `bounds` with the start of the first field and the ends of up to `limit` fields.
    pub(super) fn split(&self, line: &[u8], limit: usize, bounds: &mut Vec<usize>) {
        bounds.clear();
        let start = if matches!(self, Self::Awk) { skip_blanks(line, 0) } else { 0 };
        bounds.push(start);
        match self {
            Self::Awk => {
                let ends = std::iter::successors(Some(start), |&at| {
                    let blank = memchr::memchr3(b' ', b'\t', b'\n', &line[at..])?;
                    Some(skip_blanks(line, at + blank))
                });
                bounds.extend(ends.skip(1).take(limit));
            }
            Self::Empty => {
                let ends = (1..line.len()).filter(|&at| starts_character(line, at));
                bounds.extend(ends.take(limit));
            }
            Self::Byte(byte) => {
                bounds.extend(memchr::memchr_iter(*byte, line).map(|at| at + 1).take(limit));
            }
            Self::Literal(finder) => {
                let ends = finder.find_iter(line).map(|at| at + finder.needle().len());
                bounds.extend(ends.take(limit));
            }
            Self::Regex(regex) => {
                // A byte regex also finds the empty string inside a character.
                let found =
                    regex.find_iter(line).filter(|found| !found.is_empty() || starts_character(line, found.end()));
                bounds.extend(found.map(|found| found.end()).take(limit));
            }
        }
        // In fzf, only a literal delimiter at the end of the line is followed by an empty field.
        let has_last_field = matches!(self, Self::Byte(_) | Self::Literal(_)) || bounds.last() != Some(&line.len());
        if bounds.len() <= limit && has_last_field {
            bounds.push(line.len());
        }
    }

    /// `text` without the delimiter that ends it, if one does. AWK-style blanks stay.
    pub(super) fn strip_from<'a>(&self, text: &'a [u8]) -> &'a [u8] {
        let stripped = match self {
            Self::Awk | Self::Empty => None,
            Self::Byte(byte) => text.strip_suffix(&[*byte]),
            Self::Literal(finder) => text.strip_suffix(finder.needle()),
            Self::Regex(regex) => {
                regex.find_iter(text).find(|found| found.end() == text.len()).map(|found| &text[..found.start()])
            }
        };
        stripped.unwrap_or(text)
    }
}

fn skip_blanks(line: &[u8], from: usize) -> usize {
    let blanks = line[from..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n'));
    from + blanks.count()
}

fn starts_character(line: &[u8], at: usize) -> bool {
    !matches!(line.get(at), Some(0x80..=0xBF))
}
