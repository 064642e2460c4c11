//! A preview's text as it streams in, in bounded memory.
//!
//! Output is split into lines and its colours are parsed as it arrives, so drawing only reads. Past the
//! limits, the start is dropped under `follow`, and otherwise the end.

use std::borrow::Cow;
use std::collections::VecDeque;

use crate::app::picker::styled::StyledLine;
use crate::app::text::styled::Style;

pub const MAX_BYTES: usize = 4 << 20;
const MAX_LINES: usize = 50_000;
/// Programs that redraw, such as `watch`, send this before each screenful.
const CLEAR_SCREEN: &[u8] = b"\x1b[2J";

#[derive(Default)]
pub struct PreviewContent {
    lines: VecDeque<StyledLine>,
    bytes: usize,
    /// The line that has not ended yet, and the style that it starts in.
    open: Vec<u8>,
    style: Style,
    pub is_done: bool,
}

impl PreviewContent {
    pub fn len(&self) -> usize {
        self.lines.len() + usize::from(!self.open.is_empty())
    }

    pub fn line(&self, number: usize) -> Option<Cow<'_, StyledLine>> {
        let open = || (number + 1 == self.len()).then(|| Cow::Owned(parse(&self.open, &mut self.style.clone())));
        self.lines.get(number).map(Cow::Borrowed).or_else(open)
    }

    pub fn is_full(&self) -> bool {
        self.bytes + self.open.len() > MAX_BYTES || self.len() > MAX_LINES
    }

    pub fn append(&mut self, mut bytes: &[u8]) {
        if let Some(at) = memchr::memmem::rfind(bytes, CLEAR_SCREEN) {
            (*self, bytes) = (Self::default(), &bytes[at + CLEAR_SCREEN.len()..]);
        }
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.open.extend_from_slice(piece);
            if piece.ends_with(b"\n") {
                self.end_line();
            }
        }
    }

    /// Makes room by dropping the oldest text.
    pub fn drop_head(&mut self) {
        if self.open.len() > MAX_BYTES / 2 {
            self.end_line();
        }
        while self.is_full()
            && let Some(line) = self.lines.pop_front()
        {
            self.bytes -= line.size();
        }
    }

    /// Drops what came past the limits.
    pub fn drop_tail(&mut self) {
        self.open.truncate(if self.lines.len() < MAX_LINES { MAX_BYTES.saturating_sub(self.bytes) } else { 0 });
        while self.is_full()
            && let Some(line) = self.lines.pop_back()
        {
            self.bytes -= line.size();
        }
    }

    pub fn add_notice(&mut self, notice: &str) {
        if !self.open.is_empty() {
            self.end_line();
        }
        self.push(StyledLine { text: notice.into(), runs: Vec::new(), is_notice: true });
    }

    fn end_line(&mut self) {
        let line = parse(&std::mem::take(&mut self.open), &mut self.style);
        self.push(line);
    }

    fn push(&mut self, line: StyledLine) {
        self.bytes += line.size();
        self.lines.push_back(line);
    }
}

fn parse(raw: &[u8], style: &mut Style) -> StyledLine {
    let raw = raw.strip_suffix(b"\n").unwrap_or(raw);
    StyledLine::parse(raw.strip_suffix(b"\r").unwrap_or(raw), style)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::text::styled::Color;

    #[test]
    fn colours_carry_over_lines_however_the_bytes_arrive() {
        let mut content = PreviewContent::default();
        b"\x1b[31ma\r\nb".iter().for_each(|&byte| content.append(&[byte]));
        let lines: Vec<_> = (0..content.len()).filter_map(|number| content.line(number)).collect();
        assert_eq!((&lines[0].text[..], &lines[1].text[..]), (&b"a"[..], &b"b"[..]));
        assert_eq!(lines[1].runs[0].1.fg, Some(Color::Indexed(1)));
    }

    #[test]
    fn exactly_the_stated_number_of_lines_is_kept() {
        for drop in [PreviewContent::drop_head, PreviewContent::drop_tail] {
            let mut content = PreviewContent::default();
            content.append(&b"y\n".repeat(MAX_LINES));
            assert!(!content.is_full());
            content.append(b"y\ny\ny");
            drop(&mut content);
            assert_eq!(content.len(), 50_000);
        }
    }

    #[test]
    fn dropping_the_head_keeps_memory_bounded() {
        for chunk in [b"y\n".repeat(30_000), vec![b'y'; 60_000]] {
            let mut content = PreviewContent::default();
            for _ in 0..100 {
                content.append(&chunk);
                content.drop_head();
                assert!(!content.is_full());
            }
        }
    }
}
