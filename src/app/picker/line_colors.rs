//! The colours that `--ansi` gives a line: its own, and those that earlier lines left on.
//!
//! They are worked out for the lines in view only, by looking back a bounded way. So reading costs nothing more.

use super::styled::StyledLine;
use crate::app::input::InputState;
use crate::app::text::styled::Style;
use crate::search::Fields;
use crate::store::Snapshot;
use crate::text::ansi::{self, ESCAPE};
use crate::text::fields::FieldCutter;

/// A colour is carried over at most this many lines or bytes,
const MAX_LINES: usize = 1000;
const MAX_BYTES: usize = 256 << 10;
/// and over at most this many lines that have escape sequences of their own.
const MAX_STYLED_LINES: usize = 8;

/// The style in which the line at `index` of `lines` starts. `input` tells what came before the first.
pub fn start_style(fields: &Fields, input: &InputState, lines: &Snapshot, index: u32) -> Style {
    let mut style = Style::default();
    if !fields.ansi {
        return style;
    }
    let styled_within = |reach: usize| {
        let mut found = Vec::new();
        lines.visit(index.saturating_sub(reach as u32)..index, |at, line| {
            found.extend(memchr::memchr(ESCAPE, line).map(|_| at));
        });
        found
    };
    let reach = MAX_LINES.min(MAX_BYTES / input.longest.max(1));
    let mut styled = styled_within(reach.min(MAX_STYLED_LINES));
    if styled.len() < MAX_STYLED_LINES {
        styled = styled_within(reach);
    }
    if styled.len() < MAX_STYLED_LINES && lines.number_of(index) <= reach {
        input.header.iter().for_each(|line| _ = StyledLine::parse(line, &mut style));
    }
    let nearest = styled[styled.len().saturating_sub(MAX_STYLED_LINES)..].iter().copied();
    lines.visit(nearest, |_, line| _ = StyledLine::parse(line, &mut style));
    style
}

/// `shown`, which is what `fields` show of `raw`, in the colours that it has there. `number` is the line's `{n}`.
///
/// The line starts in `style`, which is left as the next line starts.
pub fn coloured(fields: &Fields, raw: &[u8], number: usize, shown: &[u8], style: &mut Style) -> StyledLine {
    let mut start_style = style.clone();
    if !fields.ansi || !ansi::needs_stripping(raw) && start_style == Style::default() {
        return StyledLine { text: shown.to_vec(), ..StyledLine::default() };
    }
    let whole = StyledLine::parse(raw, style);
    let Some(template) = &fields.with_nth else { return whole };
    let mut cut = Vec::new();
    FieldCutter::new(fields.delimiter.clone()).write_shown(raw, number, template, &mut cut);
    let cut = StyledLine::parse(&cut, &mut start_style);
    // Found in the whole line, the text also has the colours that hidden fields began.
    let mut places = memchr::memmem::find_iter(&whole.text, shown);
    let runs = match (places.next(), places.next()) {
        (Some(start), None) => whole
            .runs
            .iter()
            .map(|(range, style)| (range.start.saturating_sub(start)..range.end.saturating_sub(start), style.clone()))
            .collect(),
        _ if cut.text.starts_with(shown) => cut.runs,
        _ => Vec::new(),
    };
    StyledLine { text: shown.to_vec(), runs, ..cut }
}
