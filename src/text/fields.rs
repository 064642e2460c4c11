//! Selects fields of a line as fzf does, for `--nth`, `--with-nth`, `--accept-nth` and placeholders.
//!
//! A field includes the delimiter that ends it. The operations differ in which they drop.

mod delimiter;
mod syntax;

use std::ops::Range;

pub use delimiter::Delimiter;
use syntax::Part;
pub use syntax::{FieldRange, FieldTemplate};

/// Cuts lines into fields. It reuses its memory from line to line: keep one for each thread.
#[derive(Clone, Debug, Default)]
pub struct FieldCutter {
    delimiter: Delimiter,
    /// Where the first field of the current line starts, then where each field ends.
    bounds: Vec<usize>,
    searched: Vec<Range<usize>>,
}

impl FieldCutter {
    pub fn new(delimiter: Delimiter) -> Self {
        Self { delimiter, ..Self::default() }
    }

    /// The bytes that `--nth` searches: one span for each range, empty if it selects nothing.
    ///
    /// Only the last span loses its delimiter, and AWK-style fields keep their trailing blanks.
    /// A lone `..` is the whole line as it stands.
    pub fn search_spans(&mut self, line: &[u8], ranges: &[FieldRange]) -> &[Range<usize>] {
        self.searched.clear();
        if ranges == [FieldRange::ALL] {
            self.searched.push(0..line.len());
            return &self.searched;
        }
        self.split(line, ranges);
        let spans = ranges.iter().map(|range| range.span(&self.bounds, line.len()));
        self.searched.extend(spans);
        if let Some(last) = self.searched.last_mut() {
            last.end = last.start + self.delimiter.strip_from(&line[last.clone()]).len();
        }
        &self.searched
    }

    /// The bytes of each field.
    pub fn fields(&mut self, line: &[u8]) -> Vec<Range<usize>> {
        self.delimiter.split(line, usize::MAX, &mut self.bounds);
        self.bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// Appends what `--with-nth` shows for the line numbered `index`, from 0.
    pub fn write_shown(&mut self, line: &[u8], index: usize, template: &FieldTemplate, out: &mut Vec<u8>) {
        let start = out.len();
        self.write_template(line, index, template, out);
        out.truncate(start + trim_end(&out[start..]).len());
    }

    /// Appends what `--accept-nth` prints for the line numbered `index`, from 0.
    pub fn write_accepted(&mut self, line: &[u8], index: usize, template: &FieldTemplate, out: &mut Vec<u8>) {
        let start = out.len();
        self.write_template(line, index, template, out);
        self.drop_last_delimiter(out, start);
    }

    /// Appends the text of a placeholder such as `{2..}`; `keep_spaces` is its `s` flag.
    pub fn write_placeholder(&mut self, line: &[u8], ranges: &[FieldRange], keep_spaces: bool, out: &mut Vec<u8>) {
        let start = out.len();
        self.write_fields(line, ranges, out);
        out.truncate(start + self.delimiter.strip_from(&out[start..]).len());
        if !keep_spaces {
            out.truncate(start + trim_end(&out[start..]).len());
            let first_chunk = out[start..].utf8_chunks().next();
            let text = first_chunk.map_or("", |chunk| chunk.valid());
            let indentation = text.len() - text.trim_start().len();
            out.drain(start..start + indentation);
        }
    }

    fn write_template(&mut self, line: &[u8], index: usize, template: &FieldTemplate, out: &mut Vec<u8>) {
        for part in template.parts() {
            match part {
                Part::Text(text) => out.extend_from_slice(text.as_bytes()),
                Part::Index => write_decimal(index, out),
                Part::List(ranges) => self.write_fields(line, ranges, out),
                Part::Braced(ranges) => {
                    let start = out.len();
                    self.write_fields(line, ranges, out);
                    self.drop_last_delimiter(out, start);
                }
            }
        }
    }

    fn write_fields(&mut self, line: &[u8], ranges: &[FieldRange], out: &mut Vec<u8>) {
        self.split(line, ranges);
        for range in ranges {
            out.extend_from_slice(&line[range.span(&self.bounds, line.len())]);
        }
    }

    fn drop_last_delimiter(&self, out: &mut Vec<u8>, start: usize) {
        let kept = match self.delimiter {
            Delimiter::Awk => trim_end(&out[start..]),
            _ => self.delimiter.strip_from(&out[start..]),
        };
        out.truncate(start + kept.len());
    }

    fn split(&mut self, line: &[u8], ranges: &[FieldRange]) {
        let needed = ranges.iter().map(|range| range.fields_needed()).max();
        self.delimiter.split(line, needed.unwrap_or(0), &mut self.bounds);
    }
}

/// Drops trailing Unicode whitespace from bytes that need not be UTF-8.
fn trim_end(text: &[u8]) -> &[u8] {
    if text.last().is_some_and(u8::is_ascii_graphic) {
        return text;
    }
    let last_chunk = text.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
    let tail = last_chunk.map_or("", |chunk| chunk.valid());
    &text[..text.len() - tail.len() + tail.trim_end().len()]
}

fn write_decimal(number: usize, out: &mut Vec<u8>) {
    if number >= 10 {
        write_decimal(number / 10, out);
    }
    out.push(b'0' + (number % 10) as u8);
}

#[cfg(test)]
mod tests;
