//! Reads the colours, attributes and links that escape sequences give to the text of a line or a preview.

mod style;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use style::{Color, Link, Style};

use crate::text::ansi::{ESCAPE, scan};

/// Bytes of stripped text, and how they look.
pub type StyledRun = (Range<usize>, Style);

/// Appends to `out` what [`crate::text::ansi::strip`] does, and to `runs` the ranges of `out` that cover all of it.
///
/// The line starts in `style`, which is left as the next line should start. Returns the background with
/// which it erased the rest of its row, as diff viewers do.
pub fn parse_styled(line: &[u8], style: &mut Style, out: &mut Vec<u8>, runs: &mut Vec<StyledRun>) -> Option<Color> {
    let mut fill = None;
    let earlier_runs = runs.len();
    scan(line, |text, sequence| {
        let start = out.len();
        out.extend_from_slice(text);
        match runs[earlier_runs..].last_mut() {
            Some((range, last_style)) if last_style == style => range.end = out.len(),
            _ if text.is_empty() => {}
            _ => runs.push((start..out.len(), style.clone())),
        }
        match sequence {
            [ESCAPE, b'[', parameters @ .., b'm'] => style.apply(parameters),
            [ESCAPE, b']', b'8', b';', rest @ ..] => style.set_link(rest),
            b"\x1b[K" | b"\x1b[0K" => fill = style.bg,
            _ => {}
        }
    });
    fill
}
