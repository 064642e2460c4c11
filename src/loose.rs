//! Patterns that ignore spacing outside quotes, for JSON lines and code: `[1,2]` matches `[ 1, 2 ]`.
//!
//! Pattern and text are read side by side, skipping blanks in both. A quoted string is compared in one piece.

use std::fmt;
use std::ops::Range;

const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];
const START_MARK: &str = "...";

/// A pattern that matches a text however the two are spaced.
///
/// - Spaces, tabs and line ends are ignored, except inside a pair of single or double quotes.
///   A backslash escapes a quote or a backslash; a quote without a partner is a plain character.
/// - A pattern wholly inside quotes is *exact*: the text must be just what the quotes hold.
/// - Three or more dots at the end make it match the *start* of a text.
/// - Case counts, and there are no typos.
///
/// ```
/// use typick::LoosePattern;
///
/// let pattern = LoosePattern::parse(r#"{"name":"circle 1" ..."#);
/// assert!(pattern.matches(r#"{ "name": "circle 1", "radius": 5 }"#));
/// assert!(!pattern.matches(r#"{ "name": "circle1", "radius": 5 }"#));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoosePattern {
    source: String,
    body: String,
    exact: bool,
    start: bool,
}

impl LoosePattern {
    /// The limit that [`from_text`](Self::from_text) puts on a body, in characters.
    pub const DEFAULT_LIMIT: usize = 20;

    /// Reads a pattern. Every string is one.
    ///
    /// ```
    /// let pattern = typick::LoosePattern::parse(r#"["a", "b c", "d" ..."#);
    /// assert_eq!(pattern.body(), r#"["a", "b c", "d""#);
    /// assert_eq!(pattern.stripped(), r#"["a","b c","d""#);
    /// assert!(pattern.is_start() && !pattern.is_exact());
    /// ```
    pub fn parse(pattern: &str) -> Self {
        let mut body = pattern.trim_matches(BLANKS);
        let start = body.ends_with(START_MARK);
        if start {
            body = body.trim_end_matches('.').trim_end_matches(BLANKS);
        }
        let quoted = inside_quotes(body);
        Self {
            source: pattern.to_owned(),
            body: quoted.map_or_else(|| body.to_owned(), unescape),
            exact: quoted.is_some(),
            start,
        }
    }

    /// Makes a pattern that matches `text`, within [`DEFAULT_LIMIT`](Self::DEFAULT_LIMIT).
    ///
    /// ```
    /// let pattern = typick::LoosePattern::from_text("[1, 2,\n    3]");
    /// assert_eq!(pattern.to_string(), "[1, 2, 3]");
    /// ```
    pub fn from_text(text: &str) -> Self {
        Self::from_text_with_limit(text, Self::DEFAULT_LIMIT)
    }

    /// Makes a pattern that matches `text` and holds no line end. Its body has at most `limit`
    /// characters, not counting the text's indentation.
    ///
    /// ```
    /// let pattern = typick::LoosePattern::from_text_with_limit(" Hello World!", 2);
    /// assert_eq!(pattern.to_string(), r#"" He" ..."#);
    /// ```
    pub fn from_text_with_limit(text: &str, limit: usize) -> Self {
        let spaced = respace(text.trim_matches(BLANKS), " ");
        // A line end that is left stands inside quotes, so the pattern has to stop before it.
        let first_line = spaced.split(LINE_ENDS).next().unwrap_or_default();
        let body = first_characters(first_line, limit).trim_end_matches(BLANKS);
        let loose = Self::compose(body, body.len() < spaced.len());
        // Outer quotes and trailing dots of the text would be read as syntax.
        let is_faithful = loose.body == body;

        if !text.contains(LINE_ENDS) {
            let is_padded = text.starts_with(BLANKS) || text.ends_with(BLANKS);
            if is_padded || text.is_empty() || !is_faithful {
                return Self::exact_from_text(text, limit);
            }
        }
        if is_faithful {
            return loose;
        }
        // An exact pattern cannot span lines; without its closing quote this one stays loose.
        let unclosed = inside_quotes(body).map_or(body, |_| &body[..body.len() - 1]);
        Self::compose(unclosed, true)
    }

    fn exact_from_text(text: &str, limit: usize) -> Self {
        let indentation = text.len() - text.trim_start_matches(BLANKS).len();
        let body = first_characters(text, limit.saturating_add(indentation));
        let quote = if body.contains('"') && !body.contains('\'') { '\'' } else { '"' };
        let escaped = body.replace('\\', r"\\").replace(quote, &format!("\\{quote}"));
        Self::compose(&format!("{quote}{escaped}{quote}"), body.len() < text.len())
    }

    fn compose(body: &str, start: bool) -> Self {
        if start { Self::parse(&format!("{body} {START_MARK}")) } else { Self::parse(body) }
    }

    /// The pattern without its trailing dots, outer spacing, and the quoting that makes it exact.
    pub fn body(&self) -> &str {
        &self.body
    }

    /// The body without the spacing that is ignored. An exact pattern ignores none.
    pub fn stripped(&self) -> String {
        if self.exact { self.body.clone() } else { respace(&self.body, "") }
    }

    /// Whether the pattern is wholly inside quotes, so that all spacing counts.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// Whether the pattern ends in dots, so that a text may go on after it.
    pub fn is_start(&self) -> bool {
        self.start
    }

    /// Tests a text, which need not be UTF-8. Never allocates, and stops at the first difference.
    pub fn matches(&self, text: impl AsRef<[u8]>) -> bool {
        self.walk(text.as_ref(), |_| {})
    }

    /// The byte ranges of `text` that the pattern covers, in order; none if it does not match.
    pub(crate) fn covered_ranges(&self, text: &[u8]) -> Vec<Range<usize>> {
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let matched = self.walk(text, |covered| match ranges.last_mut() {
            Some(last) if last.end == covered.start => last.end = covered.end,
            _ if covered.is_empty() => {}
            _ => ranges.push(covered),
        });
        if matched { ranges } else { Vec::new() }
    }

    /// The text's quotes decide where spacing counts, so a pattern may stop inside a string.
    fn walk(&self, text: &[u8], mut cover: impl FnMut(Range<usize>)) -> bool {
        let mut wanted = self.body.as_bytes();
        if self.exact {
            cover(0..wanted.len());
            return if self.start { text.starts_with(wanted) } else { text == wanted };
        }
        let mut at = 0;
        loop {
            wanted = &wanted[leading_blanks(wanted)..];
            if wanted.is_empty() && self.start {
                return true;
            }
            at += leading_blanks(&text[at..]);
            if wanted.first() != text.get(at) {
                return false;
            }
            if wanted.is_empty() {
                return true;
            }
            let unit = &text[at..at + unit_length(&text[at..])];
            let Some(rest) = wanted.strip_prefix(unit) else {
                cover(at..at + wanted.len());
                return self.start && unit.starts_with(wanted);
            };
            cover(at..at + unit.len());
            at += unit.len();
            wanted = rest;
        }
    }
}

/// Writes the pattern as it would be typed.
impl fmt::Display for LoosePattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.source)
    }
}

fn leading_blanks(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| BLANKS.contains(&char::from(byte))).count()
}

/// The length of what must be compared in one piece: an escape, a quoted string, or else a byte.
fn unit_length(text: &[u8]) -> usize {
    match text {
        [b'\\', b'\\' | b'"' | b'\'', ..] => 2,
        _ => quoted_length(text).unwrap_or(1),
    }
}

/// The length, with both quotes, of the quoted string that `text` starts with.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let quote = *text.first().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let mut at = 1;
    loop {
        at += memchr::memchr2(quote, b'\\', text.get(at..)?)?;
        if text[at] == quote {
            return Some(at + 1);
        }
        at += 2;
    }
}

fn inside_quotes(text: &str) -> Option<&str> {
    (quoted_length(text.as_bytes())? == text.len()).then(|| &text[1..text.len() - 1])
}

fn unescape(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && matches!(next, '\\' | '"' | '\''));
        plain.push(escaped.unwrap_or(character));
    }
    plain
}

/// Replaces each run of blanks outside quotes with `gap`.
fn respace(mut text: &str, gap: &str) -> String {
    let mut respaced = String::with_capacity(text.len());
    while let Some(first) = text.chars().next() {
        if BLANKS.contains(&first) {
            respaced.push_str(gap);
            text = text.trim_start_matches(BLANKS);
        } else {
            let (unit, rest) = text.split_at(unit_length(text.as_bytes()).max(first.len_utf8()));
            respaced.push_str(unit);
            text = rest;
        }
    }
    respaced
}

fn first_characters(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

#[cfg(test)]
mod tests;
