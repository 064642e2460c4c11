//! What a line is known by when the rest of it changes: in a reloaded list, or among remembered picks.

use super::Fields;
use crate::text::ansi;
use crate::text::fields::{FieldCutter, FieldRange, FieldTemplate};

/// Gives a line's key. By default that is all of it.
#[derive(Clone, Default)]
pub struct LineKeys {
    ranges: Vec<FieldRange>,
    template: Option<FieldTemplate>,
    has_colours: bool,
    cutter: FieldCutter,
    stripped: Vec<u8>,
    key: Vec<u8>,
}

impl LineKeys {
    pub fn new(fields: &Fields, ranges: &[FieldRange]) -> Self {
        let cutter = FieldCutter::new(fields.delimiter.clone());
        Self { ranges: ranges.to_vec(), has_colours: fields.ansi, cutter, ..Self::default() }
    }

    /// Without ranges, the key is what `template` makes of a line. A line's number is no key, since it changes.
    pub fn or_template(self, template: Option<&FieldTemplate>) -> Self {
        Self { template: template.filter(|template| !template.has_index()).cloned(), ..self }
    }

    pub fn is_whole_line(&self) -> bool {
        self.ranges.is_empty() && self.template.is_none()
    }

    pub fn of<'a>(&'a mut self, mut line: &'a [u8]) -> &'a [u8] {
        if self.is_whole_line() {
            return line;
        }
        if self.has_colours {
            self.stripped.clear();
            ansi::strip(line, &mut self.stripped);
            line = &self.stripped;
        }
        self.key.clear();
        match self.template.as_ref().filter(|_| self.ranges.is_empty()) {
            Some(template) => self.cutter.write_accepted(line, 0, template, &mut self.key),
            None => self.cutter.write_placeholder(line, &self.ranges, false, &mut self.key),
        }
        // Lines that lack the fields are not all the same.
        if self.key.is_empty() { line } else { &self.key }
    }
}
