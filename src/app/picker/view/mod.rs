//! Draws the picker's state into a buffer of cells.
//!
//! Each frame is drawn whole, into the areas that the state has laid out, and drawing changes no state.
//! The terminal's painter then writes only the rows that differ from the last frame.

mod canvas;
mod item;
mod line;
mod preview;
mod section;
mod status;

use std::collections::BTreeMap;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use self::canvas::Canvas;
use super::preview::Image;
use super::state::Picker;
use crate::app::settings::look::{Element, Palette};
use crate::app::text::safe;
use crate::app::text::styled::Link;

/// The cells that are part of a hyperlink, by row and column.
pub type Links = BTreeMap<(u16, u16), Link>;

pub struct Frame {
    pub buffer: Buffer,
    pub links: Links,
    /// Where the terminal's cursor goes; none to hide it.
    pub cursor: Option<Position>,
    /// Drawn over the cells.
    pub images: Vec<PlacedImage>,
    /// The cells that are to stay as they are on the screen.
    pub frozen: Rect,
}

pub struct PlacedImage {
    pub image: Image,
    pub place: Position,
    /// The rows from there to the end of the preview.
    pub rows: u16,
}

struct View<'a> {
    picker: &'a Picker<'a>,
    canvas: Canvas<'a>,
    images: Vec<PlacedImage>,
}

pub fn draw(picker: &Picker, palette: &Palette) -> Frame {
    let areas = &picker.areas;
    let look = &picker.look;
    let canvas = Canvas { buffer: Buffer::empty(areas.whole), links: Links::new(), palette, look };
    let mut view = View { picker, canvas, images: Vec::new() };
    // The list of keys takes the place of all but the outer border.
    let sections = areas.sections.iter().take(if picker.help.is_some() { 1 } else { usize::MAX });
    sections.clone().for_each(|&area| view.section(area));
    sections.for_each(|&area| view.label(area, &look.sections[area.section].label));
    if let Some(scroll) = picker.help {
        view.help(scroll);
        let Canvas { buffer, links, .. } = view.canvas;
        return Frame { buffer, links, cursor: None, images: Vec::new(), frozen: Rect::ZERO };
    }
    view.headers_and_footer();
    view.list();
    view.rewrite();
    view.status();
    view.preview();
    let cursor = view.prompt();
    // The old list stays in view until the new one has the tracked line, so that the cursor is not seen to jump.
    let frozen = if picker.seeks_tracked_line() { areas.list } else { Rect::ZERO };
    Frame { buffer: view.canvas.buffer, links: view.canvas.links, cursor, images: view.images, frozen }
}

impl View<'_> {
    fn help(&mut self, scroll: usize) {
        let rows = self.picker.bindings.describe();
        let mut areas = self.picker.areas.inside.rows();
        let title = format!(
            "Keys {}-{} of {}: Up and Down scroll, any other key goes back",
            scroll + 1,
            rows.len().min(scroll + usize::from(self.picker.areas.inside.height).saturating_sub(1)),
            rows.len()
        );
        if let Some(area) = areas.next() {
            self.canvas.write(area, &title, Element::Header);
        }
        let width = rows
            .iter()
            .map(|(keys, _)| safe::width(keys))
            .max()
            .unwrap_or(0)
            .min(usize::from(self.picker.areas.inside.width) / 3);
        for ((keys, help), area) in rows.iter().skip(scroll).zip(areas) {
            let rest = self.canvas.write(area, &format!("{keys:width$}  "), Element::Prompt);
            self.canvas.write(rest, help, Element::Text);
        }
    }
}
