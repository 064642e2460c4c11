//! Separates the text of a line from its terminal escape sequences.

mod style;

use std::ops::Range;

#[allow(unused_imports)]
pub use style::{Color, Style};

const BELL: u8 = 0x07;
const BACKSPACE: u8 = 0x08;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
const ESCAPE: u8 = 0x1B;

/// Bytes of stripped text, and how they look.
pub type StyledRun = (Range<usize>, Style);

/// Whether [`strip`] might change `line`. It may be asked about many lines at once.
pub fn needs_stripping(line: &[u8]) -> bool {
    memchr::memchr2(ESCAPE, BACKSPACE, line).is_some() || has_shifts(line)
}

/// Appends `line` to `out` without escape sequences, shifts and overstruck characters.
///
/// An unfinished sequence loses only its first two characters.
pub fn strip(line: &[u8], out: &mut Vec<u8>) {
    scan(line, |text, _| out.extend_from_slice(text));
}

/// Appends to `out` what [`strip`] does, and to `runs` the ranges of `out` that cover all of it.
///
/// The line starts in `style`, which is left as the next line should start.
pub fn parse_styled(line: &[u8], style: &mut Style, out: &mut Vec<u8>, runs: &mut Vec<StyledRun>) {
    let earlier_runs = runs.len();
    scan(line, |text, sequence| {
        let start = out.len();
        out.extend_from_slice(text);
        match runs[earlier_runs..].last_mut() {
            Some((range, last_style)) if last_style == style => range.end = out.len(),
            _ if text.is_empty() => {}
            _ => runs.push((start..out.len(), *style)),
        }
        if let [ESCAPE, b'[', parameters @ .., b'm'] = sequence {
            style.apply(parameters);
        }
    });
}

fn has_shifts(line: &[u8]) -> bool {
    memchr::memchr2(SHIFT_OUT, SHIFT_IN, line).is_some()
}

/// Calls `visit` with each stretch of text and the bytes to remove after it. Either may be empty.
fn scan(line: &[u8], mut visit: impl FnMut(&[u8], &[u8])) {
    // memchr finds at most three bytes at once, and shifts are too rare to deserve a fast path.
    let has_shifts = has_shifts(line);
    let find_control = |bytes: &[u8]| {
        if has_shifts {
            bytes.iter().position(|&byte| matches!(byte, ESCAPE | BACKSPACE | SHIFT_OUT | SHIFT_IN))
        } else {
            memchr::memchr2(ESCAPE, BACKSPACE, bytes)
        }
    };
    let mut text_start = 0;
    let mut next = 0;
    while let Some(offset) = find_control(&line[next..]) {
        let at = next + offset;
        let removed = match line[at] {
            ESCAPE => sequence_length(&line[at..]).map(|length| at..at + length),
            BACKSPACE => overstruck_length(&line[text_start..at]).map(|length| at - length..at + 1),
            _ => Some(at..at + 1),
        };
        next = at + 1;
        if let Some(removed) = removed {
            visit(&line[text_start..removed.start], &line[removed.clone()]);
            (text_start, next) = (removed.end, removed.end);
        }
    }
    visit(&line[text_start..], &[]);
}

/// The length of the sequence that `bytes` starts with; `None` for an escape that ends a line.
fn sequence_length(bytes: &[u8]) -> Option<usize> {
    let is_continuation = |byte: &&u8| matches!(byte, 0x80..=0xBF);
    let body_length = match &bytes[1..] {
        [] | [b'\n', ..] => return None,
        [ESCAPE, ..] => return Some(1),
        [b'[', body @ ..] => csi_length(body).unwrap_or(0),
        [b']', body @ ..] => osc_length(body).unwrap_or(0),
        [b'(' | b')', b'0'..=b'~', ..] => 1,
        [0xC0..=0xFF, rest @ ..] => rest.iter().take(3).take_while(is_continuation).count(),
        _ => 0,
    };
    Some(2 + body_length)
}

/// Intermediate bytes are not accepted: after a sequence that was cut short, they are text.
fn csi_length(body: &[u8]) -> Option<usize> {
    let parameters = body.iter().position(|byte| !matches!(byte, b'0'..=b'?'))?;
    matches!(body[parameters], b'@'..=b'~').then_some(parameters + 1)
}

fn osc_length(body: &[u8]) -> Option<usize> {
    let end = memchr::memchr3(BELL, ESCAPE, b'\n', body)?;
    match body[end..] {
        [BELL, ..] => Some(end + 1),
        [ESCAPE, b'\\', ..] => Some(end + 2),
        // Some programs close a hyperlink with a bare escape.
        [ESCAPE, ..] if &body[..end] == b"8;;" => Some(end + 1),
        _ => None,
    }
}

/// The length of the last character of `text`, which a backspace takes with it.
fn overstruck_length(text: &[u8]) -> Option<usize> {
    if *text.last()? == b'\n' {
        return None;
    }
    let is_one_character = |&length: &usize| str::from_utf8(&text[text.len() - length..]).is_ok();
    Some((1..=text.len().min(4)).find(is_one_character).unwrap_or(1))
}

#[cfg(test)]
mod tests;
