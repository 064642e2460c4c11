//! How high the picker is, and what its margin, border and padding leave of that.

use ratatui::layout::{Rect, Size as Extent};

use super::sections::{Band, Stack};
use super::{LayoutInputs, MIN_LIST_WIDTH, inset};
use crate::app::settings::look::{Border, Section, Size};
use crate::app::settings::preview_window::Side;

impl LayoutInputs<'_> {
    /// The rows that the prompt, the status line and one line of the list take.
    pub(super) fn least_rows(&self, stack: &Stack) -> u16 {
        1 + u16::from(self.has_prompt) + self.status_rows(stack.has_separator) as u16
    }

    /// The rows of `terminal` that the picker takes.
    pub(super) fn height(&self, terminal: u16, stack: &Stack) -> u16 {
        let look = self.look;
        let Some(height) = look.height else { return terminal };
        let border = usize::from(self.border_of(Section::Outer).rows());
        let frame = border + look.margin.fixed_rows() + look.padding.fixed_rows();
        let bands = stack.bands.iter().filter(|band| band.section != Section::Preview);
        let around_list =
            bands.map(Band::height).fold(self.border_of(Section::List).rows().into(), usize::saturating_add);
        let preview = self.preview.filter(|window| !window.hidden);
        let least_preview = preview.map_or(0, |window| 1 + usize::from(self.preview_border(window).rows()));
        let stacked_preview = preview.filter(|window| !window.is_horizontal()).map(|window| window.size);

        let mut rows = usize::from(match height.size {
            Size::Percent(percent) if height.is_remainder => Size::Percent(100.0 - percent).of(terminal),
            size if height.is_remainder => terminal - size.of(terminal),
            size => size.of(terminal),
        });
        if let Size::Percent(_) = height.size {
            let extra = match look.min_height.is_list_only {
                true if look.like_fzf => self.fzf_rows_around_list(stack),
                true => around_list.saturating_add(frame),
                false => 0,
            };
            rows = rows.max(extra.saturating_add(look.min_height.rows.into()));
        }
        let least = match stacked_preview {
            _ if !look.like_fzf => frame,
            Some(_) => border + least_preview,
            None => border,
        };
        rows = rows.max(least + usize::from(self.least_rows(stack)));
        if height.adapts {
            // In fzf the height limits the list, and a preview comes on top of that.
            let limit =
                if look.like_fzf { std::mem::replace(&mut rows, usize::MAX).saturating_sub(frame) } else { usize::MAX };
            let content = around_list.saturating_add(self.list_rows.max(usize::from(!look.like_fzf))).min(limit);
            let needed = match stacked_preview {
                Some(Size::Cells(rows)) => content.saturating_add(usize::from(rows) + least_preview - 1),
                Some(Size::Percent(percent)) if look.like_fzf => {
                    ((content as f32 * 100.0 / (100.0 - percent)) as usize).max(content + least_preview)
                }
                Some(Size::Percent(_)) => usize::MAX,
                None => content.max(least_preview),
            };
            rows = rows.min(needed.saturating_add(frame)).max(1);
        }
        rows.min(terminal.into()) as u16
    }

    /// What fzf adds for the `+` of `--min-height`. It goes by the flags, and not by what is drawn.
    fn fzf_rows_around_list(&self, stack: &Stack) -> usize {
        let rows = |border: Border| if border == Border::LINE { 0 } else { usize::from(border.rows()) };
        let border = |section, unset: Border| rows(self.look.sections[section].border.unwrap_or(unset));
        let text = |rows: usize, border: usize| if rows > 0 { rows.saturating_add(border) } else { 0 };
        let input = usize::from(self.least_rows(stack) - 1) + usize::from(self.has_rewrite);
        let preview = self.preview.filter(|window| window.side == Side::Up && window.size.of(u16::MAX) > 0);
        let parts = [
            text(input, border(Section::Input, Border::NONE)),
            border(Section::Outer, Border::NONE) + border(Section::List, Border::NONE),
            self.look.margin.fixed_rows() + self.look.padding.fixed_rows(),
            text(self.header_rows, border(Section::Header, Border::NONE)),
            text(self.header_lines, border(Section::HeaderLines, Border::ROUNDED)),
            preview.map_or(0, |window| usize::from(self.look.min_height.rows) + rows(window.border)),
        ];
        parts.into_iter().fold(0, usize::saturating_add)
    }

    /// The area of the border and the area within the padding. Both insets shrink to leave room for a list.
    pub(super) fn frame_and_inside(&self, whole: Rect, stack: &Stack) -> (Rect, Rect) {
        let mut least = Extent::new(MIN_LIST_WIDTH, self.least_rows(stack).max(2));
        if let Some(window) = self.preview.filter(|window| !window.hidden) {
            let preview = self.least_preview(window);
            least = match window.is_horizontal() {
                true => Extent::new(least.width + preview.width, least.height.max(preview.height)),
                false => Extent::new(least.width.max(preview.width), least.height + preview.height),
            };
        }
        let border = self.border_of(Section::Outer).insets(self.look);
        let mut margin = self.look.margin.cells(whole);
        let mut padding = self.look.padding.cells(whole);
        for (pair, length, least) in [([0, 2], whole.height, least.height), ([1, 3], whole.width, least.width)] {
            let taken: u64 =
                pair.iter().map(|&at| u64::from(margin[at]) + u64::from(border[at]) + u64::from(padding[at])).sum();
            let room = u64::from(length.saturating_sub(least));
            for at in pair.into_iter().filter(|_| taken > room) {
                let shrunk = |cells: u64| (cells * room / taken) as u16;
                padding[at] = shrunk(padding[at].into());
                margin[at] = shrunk(u64::from(margin[at]) + u64::from(border[at])).saturating_sub(border[at]);
            }
        }
        let frame = inset(whole, margin);
        (frame, inset(self.within(self.border_of(Section::Outer), frame), padding))
    }
}
