//! Turns frames into the bytes that draw them.
//!
//! Moves are relative to the cursor, so an inline picker needs no answer from the terminal and
//! keeps its place when the window is resized.

use std::sync::Arc;

use crossterm::style::{Attribute, Color as TerminalColor, SetAttribute, SetBackgroundColor, SetForegroundColor};
use crossterm::terminal::{Clear, ClearType};
use crossterm::{Command, cursor};
use ratatui::backend::IntoCrossterm;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use crate::app::picker::preview::Protocol;
use crate::app::picker::view::{Frame, PlacedImage};
use crate::app::settings::look::UNDERLINES;
use crate::app::text::styled::Link;

const ATTRIBUTES: [(Modifier, Attribute); 11] = [
    (Modifier::BOLD, Attribute::Bold),
    (Modifier::DIM, Attribute::Dim),
    (Modifier::ITALIC, Attribute::Italic),
    // The plain underline goes first, for the terminals that know no other.
    (UNDERLINES[0], Attribute::Underlined),
    (UNDERLINES[1], Attribute::DoubleUnderlined),
    (UNDERLINES[2], Attribute::Undercurled),
    (UNDERLINES[3], Attribute::Underdotted),
    (UNDERLINES[4], Attribute::Underdashed),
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
        // With colons, a terminal that knows no such colour does not take its numbers for attributes.
        match cell.underline_color {
            Color::Indexed(index) => _ = self.text(&format!("\x1b[58:5:{index}m")),
            Color::Rgb(red, green, blue) => _ = self.text(&format!("\x1b[58:2::{red}:{green}:{blue}m")),
            _ => {}
        }
    }

    /// Makes the text that follows a hyperlink, or plain text again.
    fn link(&mut self, link: Option<&Link>) {
        self.text("\x1b]8;").text(link.map_or(";", |link| link)).text("\x1b\\");
    }
}

/// One row of a frame.
#[derive(PartialEq)]
struct Row<'a> {
    cells: &'a [Cell],
    /// By column, as far as there are any.
    links: Vec<Option<&'a Link>>,
}

impl<'a> Row<'a> {
    fn of(frame: &'a Frame, y: u16) -> Self {
        let mut links = Vec::new();
        for (&(_, x), link) in frame.links.range((y, 0)..=(y, u16::MAX)) {
            links.resize(x.into(), None);
            links.push(Some(link));
        }
        Self { cells: cells(&frame.buffer, y), links }
    }

    fn link(&self, x: usize) -> Option<&'a Link> {
        self.links.get(x).copied().flatten()
    }
}

/// Knows what is on the screen, and the cursor's row in it.
#[derive(Default)]
pub struct Painter {
    shown: Option<Frame>,
    pub row: u16,
    /// Removes the images that are on the screen, where erasing their cells does not.
    pub image_eraser: &'static str,
}

impl Painter {
    /// The screen may hold anything now.
    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// The cursor's row once a terminal has wrapped the shown rows at `width`.
    pub fn rewrapped_row(&self, width: u16) -> u16 {
        let Some(Frame { buffer, cursor, .. }) = &self.shown else { return self.row };
        let above: u16 = (0..self.row).map(|y| 1 + wraps(painted(cells(buffer, y)), width)).sum();
        // A cursor past the end of its row's text stays with the end.
        let own = painted(cells(buffer, self.row));
        above + wraps(&own[..own.len().min(usize::from(cursor.unwrap_or_default().x) + 1)], width)
    }

    /// Repaints the rows that differ. The output is empty if nothing does.
    pub fn paint(&mut self, mut frame: Frame) -> AnsiBuffer {
        let mut output = AnsiBuffer::default();
        let area = frame.buffer.area;
        let shown = self.shown.take().filter(|shown| shown.buffer.area == area);
        if let Some(shown) = &shown {
            frame.frozen.positions().for_each(|place| frame.buffer[place] = shown.buffer[place].clone());
            let is_frozen = |&(y, x): &(u16, u16)| frame.frozen.contains((x, y).into());
            frame.links.retain(|place, _| !is_frozen(place));
            frame.links.extend(
                shown.links.iter().filter(|(place, _)| is_frozen(place)).map(|(&place, link)| (place, link.clone())),
            );
        }
        let keeps_images = shown.as_ref().is_some_and(|shown| same_images(&shown.images, &frame.images));
        if !keeps_images
            || shown.as_ref().is_none_or(|shown| {
                (&shown.buffer, &shown.links, shown.cursor) != (&frame.buffer, &frame.links, frame.cursor)
            })
        {
            output.add(cursor::Hide).add(crossterm::terminal::DisableLineWrap);
            if !keeps_images {
                output.text(std::mem::take(&mut self.image_eraser));
            }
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
            for y in 0..area.height {
                let now = Row::of(&frame, y);
                let before = shown.as_ref().map(|shown| Row::of(shown, y));
                let had_image = shown.iter().flat_map(|shown| &shown.images).any(|image| covers(image, y));
                if before.as_ref() == Some(&now) && (keeps_images || !had_image) {
                    continue;
                }
                output.go(std::mem::replace(&mut self.row, y), y);
                match before.filter(|_| had_image && keeps_images) {
                    Some(before) => paint_changes(&mut output, &before, &now),
                    None => paint_row(&mut output, &now),
                }
            }
            for image in frame.images.iter().filter(|_| !keeps_images) {
                self.paint_image(&mut output, image, area.height);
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

    fn paint_image(&mut self, output: &mut AnsiBuffer, PlacedImage { image, place, rows }: &PlacedImage, height: u16) {
        // Some terminals put the cursor below a sixel image, which on the last row would scroll the screen.
        let spare = u16::from(image.protocol == Protocol::Sixel && place.y + rows == height);
        let Some(sequences) = image.within((rows - spare).into()) else { return };
        output.go(std::mem::replace(&mut self.row, place.y), place.y).add(cursor::MoveToColumn(place.x));
        output.add(cursor::SavePosition).text(&sequences).add(cursor::RestorePosition);
        self.image_eraser = self.image_eraser.max(image.eraser());
    }
}

fn same_images(before: &[PlacedImage], now: &[PlacedImage]) -> bool {
    let is_same = |(before, now): (&PlacedImage, &PlacedImage)| {
        Arc::ptr_eq(&before.image.sequences, &now.image.sequences)
            && (before.place, before.rows) == (now.place, now.rows)
    };
    before.len() == now.len() && before.iter().zip(now).all(is_same)
}

/// Whether `image` may reach into row `y`.
fn covers(image: &PlacedImage, y: u16) -> bool {
    (image.place.y..image.place.y + image.rows).contains(&y)
}

/// Writes only the cells that differ, since erasing the row would take the image in it too.
fn paint_changes(output: &mut AnsiBuffer, before: &Row, now: &Row) {
    let differs = |x: usize| before.cells[x] != now.cells[x] || before.link(x) != now.link(x);
    for (x, cell) in now.cells.iter().enumerate().filter(|&(x, cell)| differs(x) && !cell.symbol().is_empty()) {
        output.add(cursor::MoveToColumn(x as u16)).style(cell);
        now.link(x).inspect(|link| output.link(Some(link)));
        output.text(cell.symbol());
        now.link(x).inspect(|_| output.link(None));
    }
    output.add(SetAttribute(Attribute::Reset));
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

fn paint_row(output: &mut AnsiBuffer, row: &Row) {
    let look = |cell: &Cell| (cell.fg, cell.bg, cell.underline_color, cell.modifier);
    let mut pen = look(&Cell::EMPTY);
    let mut link = None;
    let mut is_column_unknown = false;
    output.add(Clear(ClearType::UntilNewLine));
    for (x, cell) in painted(row.cells).iter().enumerate().filter(|(_, cell)| !cell.symbol().is_empty()) {
        if is_column_unknown {
            output.add(cursor::MoveToColumn(x as u16));
        }
        if std::mem::replace(&mut pen, look(cell)) != pen {
            output.style(cell);
        }
        if std::mem::replace(&mut link, row.link(x)) != link {
            output.link(link);
        }
        output.text(cell.symbol());
        // Terminals disagree on the width of emoji and clusters, so the cursor is placed anew after one.
        is_column_unknown = may_be_emoji_or_cluster(cell.symbol());
    }
    if link.is_some() {
        output.link(None);
    }
    output.add(SetAttribute(Attribute::Reset));
}

fn may_be_emoji_or_cluster(symbol: &str) -> bool {
    /// A character of the Basic Multilingual Plane takes at most this many bytes.
    const MAX_BMP_BYTES: usize = 3;
    const SYMBOLS_AND_DINGBATS: std::ops::Range<char> = '\u{2600}'..'\u{2800}';
    symbol.len() > MAX_BMP_BYTES || symbol.starts_with(|first| SYMBOLS_AND_DINGBATS.contains(&first))
}
