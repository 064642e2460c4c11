//! Dragging with the mouse: the scrollbars, the preview's text, and the border between the preview and the list.

use ratatui::layout::{Position, Rect};
use ratatui::widgets::Borders;

use super::Picker;
use crate::app::picker::areas::PreviewArea;
use crate::app::picker::scrollbar;
use crate::app::settings::look::ListLayout;
use crate::app::settings::preview_window::Side;

#[derive(Clone, Copy)]
pub enum Dragged {
    ListScrollbar,
    PreviewScrollbar,
    /// Last held in this row.
    PreviewText(u16),
    /// Held this far outside the preview's frame.
    PreviewBorder(i32),
}

impl Picker<'_> {
    /// Takes hold of what can be dragged at `place`, if there is something.
    pub(super) fn start_drag(&mut self, place: Position) -> bool {
        self.dragged = match &self.areas.preview {
            Some(area) if area.text.contains(place) => Some(Dragged::PreviewText(place.y)),
            Some(area) if area.scrollbar().contains(place) => Some(Dragged::PreviewScrollbar),
            Some(area) if self.is_on_preview_border(area, place) => {
                Some(Dragged::PreviewBorder(self.beyond_preview(area, place)))
            }
            _ => self.is_on_list_scrollbar(place).then_some(Dragged::ListScrollbar),
        };
        self.dragged.is_some()
    }

    pub(super) fn drag(&mut self, place: Position) {
        match (self.dragged, &self.areas.preview) {
            _ if self.help.is_some() || self.jump.is_some() => {}
            (Some(Dragged::ListScrollbar), _) => self.drag_list_scrollbar(place.y),
            (Some(Dragged::PreviewScrollbar), Some(area)) => self.preview.drag_scrollbar(place.y, area),
            (Some(Dragged::PreviewText(row)), Some(area)) => {
                self.preview.scroll_by(row as isize - place.y as isize, area);
                self.dragged = Some(Dragged::PreviewText(place.y));
            }
            (Some(Dragged::PreviewBorder(grip)), Some(area)) => {
                let size = if area.window.is_horizontal() { area.text.width } else { area.text.height };
                let growth = self.beyond_preview(area, place) - grip;
                if growth != 0 {
                    let cells = (i32::from(size) + growth).clamp(1, u16::MAX.into());
                    self.preview.resize(cells as u16, self.areas.inside.as_size());
                }
            }
            _ => {
                // The scrollbar's column counts as the end of its row.
                let place = Position { x: place.x.saturating_sub(self.is_on_list_scrollbar(place).into()), ..place };
                self.list.position_at(place, self.look.gap).into_iter().for_each(|position| self.choose_line(position))
            }
        }
        self.arrange();
    }

    fn is_on_list_scrollbar(&self, place: Position) -> bool {
        let list = self.areas.list;
        list.contains(place) && place.x + 1 == list.right() && self.list.columns == 1
    }

    fn drag_list_scrollbar(&mut self, y: u16) {
        let area = self.areas.list;
        let list = &mut self.list;
        let row =
            if list.downwards { y.saturating_sub(area.y) } else { area.bottom().saturating_sub(y.saturating_add(1)) };
        let Some(offset) = scrollbar::offset_at(row.into(), list.rows, list.count(), list.typical_height) else {
            return;
        };
        let position = offset + list.cursor.saturating_sub(list.offset);
        list.offset = offset;
        self.choose_line(position);
    }

    /// The side of the preview that faces the list.
    fn preview_edge(&self, area: &PreviewArea) -> Borders {
        match area.window.side {
            Side::Left => Borders::RIGHT,
            Side::Right => Borders::LEFT,
            Side::Up => Borders::BOTTOM,
            Side::Next if self.look.layout == ListLayout::Reverse => Borders::BOTTOM,
            Side::Down | Side::Next => Borders::TOP,
        }
    }

    /// How far `place` is from the preview's outermost cells, towards the list.
    fn beyond_preview(&self, area: &PreviewArea, place: Position) -> i32 {
        let (near, far) = match self.preview_edge(area) {
            Borders::RIGHT => (area.frame.right() - 1, place.x),
            Borders::LEFT => (place.x, area.frame.x),
            Borders::BOTTOM => (area.frame.bottom() - 1, place.y),
            _ => (place.y, area.frame.y),
        };
        i32::from(far) - i32::from(near)
    }

    /// Whether `place` is on the preview's edge, or on the list's border beside that.
    fn is_on_preview_border(&self, area: &PreviewArea, place: Position) -> bool {
        let is_list_border = |frame: Rect| frame.contains(place) && !self.areas.list.contains(place);
        match self.beyond_preview(area, place) {
            0 => area.frame.contains(place),
            1 => self.areas.list_section().is_some_and(|list| {
                let facing = if area.window.is_horizontal() {
                    Borders::LEFT | Borders::RIGHT
                } else {
                    Borders::TOP | Borders::BOTTOM
                };
                list.border.sides.intersects(facing - self.preview_edge(area)) && is_list_border(list.frame)
            }),
            _ => false,
        }
    }
}
