//! Separates the text of a line from its terminal escape sequences, for `--ansi`.
//!
//! A terminal's parser, such as the `anstyle-parse` crate, takes a byte at a time, and after a sequence that was cut
//! short it swallows the text that follows. A line must stay searchable whatever it holds, so this one skips to the
//! next control character with `memchr`, and removes only sequences that are complete.

const BELL: u8 = 0x07;
const BACKSPACE: u8 = 0x08;
const SHIFT_OUT: u8 = 0x0E;
const SHIFT_IN: u8 = 0x0F;
pub const ESCAPE: u8 = 0x1B;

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

fn has_shifts(line: &[u8]) -> bool {
    memchr::memchr2(SHIFT_OUT, SHIFT_IN, line).is_some()
}

/// Calls `visit` with each stretch of text and the bytes to remove after it. Either may be empty.
pub fn scan(line: &[u8], mut visit: impl FnMut(&[u8], &[u8])) {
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
mod tests {
    use super::*;

    #[track_caller]
    fn check_stripped(expected: &str, lines: &[&str]) {
        for line in lines {
            let mut out = Vec::new();
            strip(line.as_bytes(), &mut out);
            assert_eq!(String::from_utf8(out).unwrap(), expected, "{line:?}");
        }
    }

    #[test]
    fn sequences_are_removed() {
        check_stripped("ab", &["\x1b[1;31ma\x1b[m\x1b[Kb", "a\x1b[?25lb", "a\x1b[1@b", "a\x1b[>4;2mb"]);
        check_stripped("ab", &["\x1b]8;;file:///é\x1b\\a\x1b]8;;\x1b\\b", "a\x1b]0;title\x07b", "a\x1b]8;;\x1bb"]);
        check_stripped("ab", &["a\x1b(Bb", "a\x1b)0b", "\x0ea\x0fb", "a\x1bMb", "a\x1béb", "a\x1b\x1b[1mb"]);
    }

    #[test]
    fn a_backspace_removes_the_character_just_before_it() {
        check_stripped("ab", &["a\x08a_\x08b", "é\x08a👌\x08b"]);
        check_stripped("\x08a", &["\x08a"]);
        check_stripped("a\x08c", &["ab\x08\x08c", "a\x1b[1m\x08c"]);
    }

    #[test]
    fn an_unfinished_sequence_keeps_the_rest_of_the_line() {
        check_stripped("a31", &["a\x1b[31"]);
        check_stripped("a31 b", &["a\x1b[31 b"]);
        check_stripped("a0;title", &["a\x1b]0;title", "a\x1b]0;ti\x1b[1mtle"]);
        check_stripped("a\x1b", &["a\x1b"]);
    }
}
