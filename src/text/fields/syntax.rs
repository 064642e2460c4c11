//! Field ranges and templates as they are written in flags and placeholders.

use std::ops::Range;

/// Fields `first` to `last`, inclusive. They count from 1, or back from -1 for the last field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldRange {
    first: isize,
    last: isize,
}

impl FieldRange {
    /// `..`
    pub const ALL: Self = Self { first: 1, last: -1 };

    /// Reads a comma-separated list of `N`, `-N`, `A..B`, `A..`, `..B` and `..`.
    pub fn parse_list(list: &str) -> Result<Vec<Self>, String> {
        let parse = |text| Self::parse(text).map_err(|cause| format!("invalid field range {text:?}: {cause}"));
        list.split(',').map(parse).collect()
    }

    fn parse(text: &str) -> Result<Self, &'static str> {
        let number = |digits: &str| match digits.parse() {
            Ok(0) => Err("fields count from 1"),
            Ok(number) if !digits.starts_with('+') => Ok(number),
            _ => Err("expected N, -N, A..B, A.., ..B or .."),
        };
        let (first, last) = match text.split_once("..") {
            None => (number(text)?, number(text)?),
            Some(("", "")) => return Ok(Self::ALL),
            Some(("", last)) => (Self::ALL.first, number(last)?),
            Some((first, "")) => (number(first)?, Self::ALL.last),
            Some((first, last)) => (number(first)?, number(last)?),
        };
        if first < 0 && last > 0 {
            return Err("a negative start needs a negative end");
        }
        Ok(Self { first, last })
    }

    /// How many leading fields must be known to place this range.
    pub(super) fn fields_needed(self) -> usize {
        if self.first < 0 || self.last < -1 { usize::MAX } else { self.first.max(self.last).unsigned_abs() }
    }

    /// The bytes selected, given the bounds of all fields or of the `fields_needed` first ones.
    pub(super) fn span(self, bounds: &[usize], line_length: usize) -> Range<usize> {
        let count = bounds.len() - 1;
        let from_start =
            |number: isize| usize::try_from(number).unwrap_or_else(|_| bounds.len().saturating_add_signed(number));
        let first = from_start(self.first).max(1);
        let last = from_start(self.last).min(count);
        if first > last {
            return 0..0;
        }
        bounds[first - 1]..if self.last == -1 { line_length } else { bounds[last] }
    }
}

impl std::fmt::Display for FieldRange {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.first, self.last) {
            (first, last) if first == last => write!(formatter, "{first}"),
            (1, -1) => write!(formatter, ".."),
            (1, last) => write!(formatter, "..{last}"),
            (first, -1) => write!(formatter, "{first}.."),
            (first, last) => write!(formatter, "{first}..{last}"),
        }
    }
}

/// The value of `--with-nth` or `--accept-nth`: a list of ranges, or text such as `{n} {1}: {2..}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldTemplate {
    parts: Vec<Part>,
    text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Text(String),
    /// `{n}`
    Index,
    /// Ranges without braces, which keep their last delimiter.
    List(Vec<FieldRange>),
    /// Ranges in braces, which lose it.
    Braced(Vec<FieldRange>),
}

impl FieldTemplate {
    pub fn parse(template: &str) -> Result<Self, String> {
        if looks_like_ranges(template) {
            return Ok(Self { parts: vec![Part::List(FieldRange::parse_list(template)?)], text: template.to_owned() });
        }
        let mut parts = Vec::new();
        let mut text_start = 0;
        for (open, _) in template.match_indices('{') {
            let Some((inside, _)) = template[open + 1..].split_once('}') else {
                break;
            };
            let placeholder = match inside {
                "n" => Part::Index,
                _ if looks_like_ranges(inside) => Part::Braced(FieldRange::parse_list(inside)?),
                _ => continue,
            };
            parts.extend(text_part(&template[text_start..open]));
            parts.push(placeholder);
            text_start = open + inside.len() + "{}".len();
        }
        if parts.is_empty() {
            return Err(format!(
                "{template:?} names no field: expected ranges such as 1,3.. or a template such as {{1}}: {{2}}"
            ));
        }
        parts.extend(text_part(&template[text_start..]));
        Ok(Self { parts, text: template.to_owned() })
    }

    /// As it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the result can hold characters that are not in the line: literal text or `{n}`.
    pub fn adds_text(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Text(_) | Part::Index))
    }

    /// Whether it holds `{n}`.
    pub fn has_index(&self) -> bool {
        self.parts.iter().any(|part| matches!(part, Part::Index))
    }

    pub(super) fn parts(&self) -> &[Part] {
        &self.parts
    }
}

fn text_part(text: &str) -> Option<Part> {
    (!text.is_empty()).then(|| Part::Text(text.to_owned()))
}

fn looks_like_ranges(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b'-' | b'.'))
}
