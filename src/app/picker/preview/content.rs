//! A preview's text as it streams in, in bounded memory.
//!
//! Output is split into lines and its colours are parsed as it arrives, so drawing only reads. Past the
//! limits, the start is dropped under `follow`, and otherwise the end.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::image::{Image, MAX_IMAGE_BYTES, Protocol};
use crate::app::picker::styled::StyledLine;
use crate::app::text::safe;
use crate::app::text::styled::Style;

pub const MAX_BYTES: usize = 4 << 20;
const MAX_LINES: usize = 50_000;
/// Those in view are sent again whenever one is added, so an endless stream of them would hold up the keys.
const MAX_IMAGES: usize = 100;
/// Programs that redraw, such as `watch`, send this before each screenful.
const CLEAR_SCREEN: &[u8] = b"\x1b[2J";

#[derive(Clone, Default)]
pub struct PreviewLine {
    pub styled: StyledLine,
    /// Each with its column.
    pub images: Vec<(usize, Image)>,
}

#[derive(Default)]
pub struct PreviewContent {
    lines: VecDeque<PreviewLine>,
    bytes: usize,
    image_bytes: usize,
    image_count: usize,
    has_left_image_out: bool,
    /// The line that has not ended yet, and the style that it starts in.
    open: Vec<u8>,
    style: Style,
    open_images: Vec<(usize, Image)>,
    /// An image has ended the line before, so a line feed that follows it ends none.
    follows_image: bool,
    /// The line to open at, in the middle of the window.
    pub focus: Option<usize>,
    /// What to add to a line's position for its place in the file.
    pub skipped: usize,
    pub is_done: bool,
}

impl PreviewContent {
    pub fn len(&self) -> usize {
        self.lines.len() + usize::from(self.has_open_line())
    }

    fn has_open_line(&self) -> bool {
        let is_blank = || parse(&self.open, &mut Style::default(), Vec::new()).styled.text.is_empty();
        !self.open_images.is_empty() || !(self.open.is_empty() || self.follows_image && is_blank())
    }

    pub fn line(&self, number: usize) -> Option<Cow<'_, PreviewLine>> {
        match self.lines.get(number) {
            Some(line) => Some(Cow::Borrowed(line)),
            None if number >= self.len() => None,
            None => Some(Cow::Owned(parse(&self.open, &mut self.style.clone(), self.open_images.clone()))),
        }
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

    /// Replaces a line, or adds one at the end. Its colours do not reach the next.
    pub fn set_line(&mut self, number: usize, raw: &[u8]) {
        self.push(parse(raw, &mut Style::default(), Vec::new()));
        if number + 1 < self.lines.len()
            && let Some(old) = self.lines.swap_remove_back(number)
        {
            self.release(&old);
        }
    }

    /// An image of unknown height takes all that is left of a window of `window_rows`.
    pub fn add_image(&mut self, image: Image, window_rows: usize) {
        if self.image_bytes + image.sequences.len() > MAX_IMAGE_BYTES || self.image_count == MAX_IMAGES {
            return self.leave_image_out();
        }
        self.image_bytes += image.sequences.len();
        self.image_count += 1;
        let rows = image.rows.unwrap_or(window_rows.saturating_sub(self.lines.len()));
        // Kitty can show an image in place of the text that follows it.
        let ends_line = rows > 1 || image.protocol != Protocol::Kitty;
        let before = StyledLine::parse(&self.open[..self.open.len().min(MAX_BYTES >> 10)], &mut Style::default());
        self.open_images.push((safe::width(&String::from_utf8_lossy(&before.text)), image));
        if ends_line {
            self.end_line();
            (1..rows.min(window_rows)).for_each(|_| self.push(PreviewLine::default()));
            self.follows_image = true;
        }
    }

    pub fn leave_image_out(&mut self) {
        if !std::mem::replace(&mut self.has_left_image_out, true) {
            self.add_notice(&format!("only {MAX_IMAGES} images or {} MiB are shown", MAX_IMAGE_BYTES >> 20));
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
            self.release(&line);
        }
    }

    /// Drops what came past the limits.
    pub fn drop_tail(&mut self) {
        self.open.truncate(if self.lines.len() < MAX_LINES { MAX_BYTES.saturating_sub(self.bytes) } else { 0 });
        while self.is_full()
            && let Some(line) = self.lines.pop_back()
        {
            self.release(&line);
        }
    }

    pub fn add_notice(&mut self, notice: &str) {
        if self.has_open_line() {
            self.end_line();
        }
        let styled = StyledLine { text: notice.into(), is_notice: true, ..StyledLine::default() };
        self.push(PreviewLine { styled, ..PreviewLine::default() });
    }

    fn end_line(&mut self) {
        let line = parse(&std::mem::take(&mut self.open), &mut self.style, std::mem::take(&mut self.open_images));
        if !std::mem::take(&mut self.follows_image) || !line.styled.text.is_empty() || !line.images.is_empty() {
            self.push(line);
        }
    }

    fn push(&mut self, line: PreviewLine) {
        self.bytes += line.styled.size();
        self.lines.push_back(line);
    }

    fn release(&mut self, line: &PreviewLine) {
        self.bytes -= line.styled.size();
        self.image_count -= line.images.len();
        self.image_bytes -= line.images.iter().map(|(_, image)| image.sequences.len()).sum::<usize>();
    }
}

fn parse(raw: &[u8], style: &mut Style, images: Vec<(usize, Image)>) -> PreviewLine {
    let raw = raw.strip_suffix(b"\n").unwrap_or(raw);
    let raw = raw.strip_suffix(b"\r").unwrap_or(raw);
    PreviewLine { styled: StyledLine::parse(raw, style), images }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::picker::preview::image::{ImageScanner, Piece};
    use crate::app::text::styled::Color;

    #[test]
    fn colours_carry_over_lines_however_the_bytes_arrive() {
        let mut content = PreviewContent::default();
        b"\x1b[31ma\r\nb".iter().for_each(|&byte| content.append(&[byte]));
        let lines: Vec<_> = (0..content.len()).filter_map(|number| content.line(number)).collect();
        assert_eq!((&lines[0].styled.text[..], &lines[1].styled.text[..]), (&b"a"[..], &b"b"[..]));
        assert_eq!(lines[1].styled.runs[0].1.fg, Some(Color::Indexed(1)));
    }

    #[test]
    fn text_goes_on_below_an_image_with_or_without_a_line_feed() {
        for after in ["", "\n", "\x1b[?25h\r\n"] {
            let mut content = PreviewContent::default();
            let stream = format!("\x1bPq~-~-~\x1b\\{after}below");
            ImageScanner::new(Some(6)).scan(stream.as_bytes(), &mut |piece| match piece {
                Piece::Text(text) => content.append(text),
                Piece::Image(image) => content.add_image(image, 20),
                Piece::TooLarge => content.leave_image_out(),
            });
            assert_eq!((content.len(), &content.line(3).unwrap().styled.text[..]), (4, &b"below"[..]));
        }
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
