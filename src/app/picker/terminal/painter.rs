//! Turns frames into the bytes that draw them.
//!
//! Moves are relative to the cursor, so an inline picker needs no answer from the terminal and
//! keeps its place when the window is resized.

use crossterm::style::{Attribute, Color as TerminalColor, SetAttribute, SetBackgroundColor, SetForegroundColor};
use crossterm::terminal::{Clear, ClearType};
use crossterm::{Command, cursor};
use ratatui::backend::IntoCrossterm;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use crate::app::picker::view::Frame;

const ATTRIBUTES: [(Modifier, Attribute); 7] = [
    (Modifier::BOLD, Attribute::Bold),
    (Modifier::DIM, Attribute::Dim),
    (Modifier::ITALIC, Attribute::Italic),
    (Modifier::UNDERLINED, Attribute::Underlined),
    (Modifier::SLOW_BLINK, Attribute::SlowBlink),
    (Modifier::REVERSED, Attribute::Reverse),
    (Modifier::CROSSED_OUT, Attribute::CrossedOut),
];

/// Escape sequences and text, gathered for one write.
#[derive(Default)]
pub struct AnsiBuffer(pub String);

impl AnsiBuffer {
    pub fn add(&mut self, command: impl Command) -> &mut Self {
        // Writing to memory does not fail.
        let _ = command.write_ansi(&mut self.0);
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.0.push_str(text);
        self
    }

    /// Goes from the cursor's row `from` to the start of row `to`.
    pub fn go(&mut self, from: u16, to: u16) -> &mut Self {
        match to.cmp(&from) {
            std::cmp::Ordering::Less => self.add(cursor::MoveUp(from - to)),
            std::cmp::Ordering::Equal => self,
            std::cmp::Ordering::Greater => self.add(cursor::MoveDown(to - from)),
        }
        .text("\r")
    }

    /// Clears the screen from the cursor, which is at the start of a row.
    pub fn clear_down(&mut self) -> &mut Self {
        // Clearing the screen from its top left makes some terminals keep it in the scrollback.
        self.add(Clear(ClearType::UntilNewLine)).text(" ").add(Clear(ClearType::FromCursorDown)).text("\r")
    }

    fn style(&mut self, cell: &Cell) {
        self.add(SetAttribute(Attribute::Reset));
        for (_, attribute) in ATTRIBUTES.iter().filter(|(modifier, _)| cell.modifier.contains(*modifier)) {
            self.add(SetAttribute(*attribute));
        }
        for (color, is_text) in [(cell.fg, true), (cell.bg, false)] {
            let extended: TerminalColor = color.into_crossterm();
            // The SGR codes of black and of bright black. The other seven colours follow each.
            let (normal, bright) = if is_text { (30, 90) } else { (40, 100) };
            match color {
                Color::Reset => continue,
                // The oldest form is the one that every terminal knows.
                Color::Indexed(index @ 0..8) => self.text(&format!("\x1b[{}m", normal + index)),
                Color::Indexed(index @ 8..16) => self.text(&format!("\x1b[{}m", bright + index - 8)),
                _ if is_text => self.add(SetForegroundColor(extended)),
                _ => self.add(SetBackgroundColor(extended)),
            };
        }
    }
}

/// Knows what is on the screen, and the cursor's row in it.
#[derive(Default)]
pub struct Painter {
    shown: Option<Frame>,
    pub row: u16,
}

impl Painter {
    /// The screen may hold anything now.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// The cursor's row once a terminal has wrapped the shown rows at `width`.
    pub fn rewrapped_row(&self, width: u16) -> u16 {
        let Some(Frame { buffer, cursor }) = &self.shown else { return self.row };
        let above: u16 = (0..self.row).map(|y| 1 + wraps(painted(cells(buffer, y)), width)).sum();
        // A cursor past the end of its row's text stays with the end.
        let own = painted(cells(buffer, self.row));
        above + wraps(&own[..own.len().min(usize::from(cursor.unwrap_or_default().x) + 1)], width)
    }

    /// Repaints the rows that differ. The output is empty if nothing does.
    pub fn paint(&mut self, frame: Frame) -> AnsiBuffer {
        let mut output = AnsiBuffer::default();
        let area = frame.buffer.area;
        let shown = self.shown.take().filter(|shown| shown.buffer.area == area);
        if shown.as_ref().is_none_or(|shown| shown.buffer != frame.buffer || shown.cursor != frame.cursor) {
            output.add(cursor::Hide).add(crossterm::terminal::DisableLineWrap);
            if shown.is_none() {
                // Line feeds make room, scrolling what is above into the scrollback.
                let last = area.height.saturating_sub(1);
                output
                    .go(self.row, 0)
                    .add(Clear(ClearType::UntilNewLine))
                    .text(&"\n".repeat(last.into()))
                    .add(Clear(ClearType::FromCursorDown));
                self.row = last;
            }
            for y in (0..area.height)
                .filter(|&y| shown.as_ref().is_none_or(|shown| cells(&shown.buffer, y) != cells(&frame.buffer, y)))
            {
                paint_row(output.go(std::mem::replace(&mut self.row, y), y), cells(&frame.buffer, y));
            }
            let cursor = frame.cursor.unwrap_or_default();
            output
                .go(std::mem::replace(&mut self.row, cursor.y), cursor.y)
                .add(cursor::MoveToColumn(cursor.x))
                .add(crossterm::terminal::EnableLineWrap);
            if frame.cursor.is_some() {
                output.add(cursor::Show);
            }
        }
        self.shown = Some(frame);
        output
    }
}

fn cells(buffer: &Buffer, y: u16) -> &[Cell] {
    let width = usize::from(buffer.area.width);
    &buffer.content[usize::from(y) * width..][..width]
}

/// How often `cells` wrap at `width`. A wide character moves to the next row whole.
fn wraps(cells: &[Cell], width: u16) -> u16 {
    let mut count = 0;
    let mut used = 0;
    for glyph in cells.chunk_by(|_, next| next.symbol().is_empty()) {
        used += glyph.len();
        if used > width.into() {
            count += 1;
            used = glyph.len();
        }
    }
    count
}

/// A row without the blanks at its end.
fn painted(cells: &[Cell]) -> &[Cell] {
    let is_blank = |cell: &Cell| {
        cell.symbol() == " " && cell.bg == Color::Reset && (cell.modifier - Modifier::BOLD - Modifier::DIM).is_empty()
    };
    &cells[..cells.iter().rposition(|cell| !is_blank(cell)).map_or(0, |last| last + 1)]
}

fn paint_row(output: &mut AnsiBuffer, cells: &[Cell]) {
    let look = |cell: &Cell| (cell.fg, cell.bg, cell.modifier);
    let mut pen = look(&Cell::EMPTY);
    let mut is_column_unknown = false;
    output.add(Clear(ClearType::UntilNewLine));
    for (x, cell) in painted(cells).iter().enumerate().filter(|(_, cell)| !cell.symbol().is_empty()) {
        if is_column_unknown {
            output.add(cursor::MoveToColumn(x as u16));
        }
        if std::mem::replace(&mut pen, look(cell)) != pen {
            output.style(cell);
        }
        output.text(cell.symbol());
        // Terminals disagree on the width of emoji and clusters, so the cursor is placed anew after one.
        is_column_unknown = may_be_emoji_or_cluster(cell.symbol());
    }
    output.add(SetAttribute(Attribute::Reset));
}

fn may_be_emoji_or_cluster(symbol: &str) -> bool {
    /// A character of the Basic Multilingual Plane takes at most this many bytes.
    const MAX_BMP_BYTES: usize = 3;
    const SYMBOLS_AND_DINGBATS: std::ops::Range<char> = '\u{2600}'..'\u{2800}';
    symbol.len() > MAX_BMP_BYTES || symbol.starts_with(|first| SYMBOLS_AND_DINGBATS.contains(&first))
}
