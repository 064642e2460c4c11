//! The part of a line that is shown, and the parts that are searched.

use std::ops::Range;

use crate::store::{Order, Snapshot};
use crate::text::ansi;
use crate::text::fields::{Delimiter, FieldCutter, FieldRange, FieldTemplate};

#[derive(Clone, Debug, Default)]
pub struct Fields {
    pub ansi: bool,
    pub delimiter: Delimiter,
    pub with_nth: Option<FieldTemplate>,
    /// Counted within what is shown.
    pub nth: Vec<FieldRange>,
    /// Counted within the original line. It wins over `nth`.
    pub search_nth: Vec<FieldRange>,
    /// What `{n}` is for the first line.
    pub first_number: usize,
}

impl Fields {
    /// Whether lines are searched just as they are stored.
    pub fn is_plain(&self) -> bool {
        !self.ansi && self.with_nth.is_none() && self.nth.is_empty() && self.search_nth.is_empty()
    }

    /// Whether the searched text can hold letters that the line does not.
    pub fn adds_letters(&self) -> bool {
        self.with_nth.as_ref().is_some_and(FieldTemplate::adds_text)
    }
}

/// Applies [`Fields`] to lines, in memory that is reused.
pub struct Projector<'a> {
    fields: &'a Fields,
    /// What `{n}` is for index 0.
    first_number: usize,
    cutter: FieldCutter,
    stripped: Vec<u8>,
    shown: Vec<u8>,
    whole: Range<usize>,
}

impl<'a> Projector<'a> {
    pub fn new(fields: &'a Fields) -> Self {
        let cutter = FieldCutter::new(fields.delimiter.clone());
        Self { fields, first_number: fields.first_number, cutter, stripped: Vec::new(), shown: Vec::new(), whole: 0..0 }
    }

    /// For the lines of a list that may have dropped its first ones.
    pub fn of(fields: &'a Fields, lines: &Snapshot) -> Self {
        Self { first_number: fields.first_number + lines.dropped(), ..Self::new(fields) }
    }

    /// The text to search, and the parts of it of which a term must match one.
    pub fn searched<'s>(&'s mut self, line: &'s [u8], index: u32) -> (&'s [u8], &'s [Range<usize>]) {
        let fields = self.fields;
        if fields.search_nth.is_empty() {
            self.project(line, index, fields.with_nth.as_ref(), &fields.nth)
        } else {
            self.project(line, index, None, &fields.search_nth)
        }
    }

    /// The text to show, without colours, and the parts of it in which to highlight.
    pub fn shown<'s>(&'s mut self, line: &'s [u8], index: u32) -> (&'s [u8], &'s [Range<usize>]) {
        let fields = self.fields;
        let ranges = match &fields.with_nth {
            _ if fields.search_nth.is_empty() => fields.nth.as_slice(),
            Some(_) => &[],
            None => &fields.search_nth,
        };
        self.project(line, index, fields.with_nth.as_ref(), ranges)
    }

    /// Appends the key by which `order` sorts a line: that of its searched parts.
    pub fn sort_key(&mut self, order: Order, line: &[u8], index: u32, key: &mut Vec<u8>) {
        let whole_line = self.fields.nth.is_empty() && self.fields.search_nth.is_empty();
        let (text, parts) = self.searched(line, index);
        for (at, part) in parts.iter().enumerate() {
            let part = &text[part.clone()];
            key.extend((at > 0).then_some(b' '));
            order.key(if whole_line { part } else { part.trim_ascii() }, key);
        }
    }

    fn project<'s>(
        &'s mut self,
        mut line: &'s [u8],
        index: u32,
        template: Option<&FieldTemplate>,
        ranges: &[FieldRange],
    ) -> (&'s [u8], &'s [Range<usize>]) {
        if self.fields.ansi && ansi::needs_stripping(line) {
            self.stripped.clear();
            ansi::strip(line, &mut self.stripped);
            line = &self.stripped;
        }
        if let Some(template) = template {
            self.shown.clear();
            self.cutter.write_shown(line, self.first_number + index as usize, template, &mut self.shown);
            line = &self.shown;
        }
        if ranges.is_empty() {
            self.whole = 0..line.len();
            return (line, std::slice::from_ref(&self.whole));
        }
        (line, self.cutter.search_spans(line, ranges))
    }
}
