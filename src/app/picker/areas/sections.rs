//! Decides which sections there are, with which borders, and in which order.

use ratatui::widgets::Borders;

use super::LayoutInputs;
use crate::app::settings::look::{Border, InfoStyle, ListLayout, Section};

/// A section other than the list, before it has a place.
#[derive(Clone, Copy)]
pub struct Band {
    pub section: Section,
    pub border: Border,
    /// Without those of the border.
    pub rows: usize,
    /// Above the list, and not below it.
    pub is_above: bool,
    /// Within the list's border.
    pub is_inside: bool,
}

impl Band {
    pub fn height(&self) -> usize {
        self.rows.saturating_add(self.border.rows().into())
    }
}

/// The side by which something above the list, or else below it, faces the list.
pub fn side_facing_list(is_above: bool) -> Borders {
    if is_above { Borders::BOTTOM } else { Borders::TOP }
}

pub struct Stack {
    /// From the edges of the picker towards the list. The preview's is empty, and only marks its place.
    pub bands: Vec<Band>,
    /// The header's band also holds the header lines.
    pub joins_headers: bool,
    pub has_separator: bool,
}

impl LayoutInputs<'_> {
    pub(super) fn border_of(&self, section: Section) -> Border {
        match self.look.sections[section].border {
            // fzf draws this line only to part the picker from the shell's output.
            Some(Border::LINE) if section == Section::Outer && self.look.like_fzf && self.look.height.is_none() => {
                Border::NONE
            }
            Some(Border::INLINE) if self.border_of(Section::List).rows() < 2 => Border::LINE,
            Some(border) => border,
            None if section == Section::Footer => Border::LINE,
            None => Border::NONE,
        }
    }

    /// The border of the header lines, if they are apart from the header.
    fn header_lines_border(&self) -> Option<Border> {
        let look = self.look;
        let header = self.border_of(Section::Header);
        let has_header = self.header_rows > 0;
        if self.header_lines == 0 {
            None
        } else if look.sections[Section::HeaderLines].border.is_some() {
            Some(self.border_of(Section::HeaderLines))
        } else if look.layout == ListLayout::ReverseList || look.header_first && has_header && header != Border::INLINE
        {
            // The header's line keeps its side, although the lines may be at the other end of the list.
            let side = side_facing_list(look.layout == ListLayout::Reverse);
            Some(if has_header && header != Border::INLINE { Border::NONE } else { header.facing(side) })
        } else {
            None
        }
    }

    /// `next_preview` is the border of a preview that goes next to the input.
    pub(super) fn stack(&self, next_preview: Option<Border>) -> Stack {
        let look = self.look;
        let list_border = self.border_of(Section::List);
        let is_input_above = look.layout == ListLayout::Reverse;
        let band = |section, border: Border, rows, is_above, is_apart: bool| {
            let side = side_facing_list(is_above);
            let is_inline = border == Border::INLINE;
            let border = if is_inline { list_border.divider(side) } else { border.facing(side) };
            Band { section, border, rows, is_above, is_inside: is_inline || !is_apart }
        };

        let lines_border = self.header_lines_border();
        let header_rows = self.header_rows + if lines_border.is_none() { self.header_lines } else { 0 };
        let header_border = self.border_of(Section::Header);
        let input_border = if self.has_prompt { self.border_of(Section::Input) } else { Border::NONE };
        let is_header_apart = header_rows > 0
            && (lines_border.is_some() || [header_border, input_border] != [Border::NONE; 2] || look.header_first);
        let is_input_apart =
            input_border != Border::NONE || is_header_apart || lines_border.is_some() || next_preview.is_some();

        let input = band(Section::Input, input_border, 0, is_input_above, is_input_apart);
        let preview = next_preview.map(|border| band(Section::Preview, border, 0, is_input_above, true));
        let header = (header_rows > 0)
            .then(|| band(Section::Header, header_border, header_rows, is_input_above, is_header_apart));
        let lines = lines_border.map(|border| {
            band(Section::HeaderLines, border, self.header_lines, look.layout != ListLayout::Default, true)
        });
        let footer = (self.footer_rows > 0)
            .then(|| band(Section::Footer, self.border_of(Section::Footer), self.footer_rows, !is_input_above, true));
        let order = match (look.header_first, header) {
            (true, Some(_)) => [footer, header, Some(input), preview, lines],
            (true, None) => [footer, lines, Some(input), preview, None],
            (false, _) => [footer, Some(input), preview, header, lines],
        };
        let mut bands: Vec<Band> = order.into_iter().flatten().collect();
        bands.sort_by_key(|band| band.is_inside);

        // A separator is not needed where a border already parts the input from what follows it.
        let mut from_input = bands.iter().skip_while(|band| band.section != Section::Input).skip(1);
        let neighbour = from_input.find(|band| band.is_above == is_input_above && !band.is_inside);
        let is_parted = is_input_apart
            && (input.border.sides.contains(side_facing_list(is_input_above))
                || neighbour.map_or(list_border, |band| band.border).sides.contains(side_facing_list(!is_input_above)));
        let has_separator = look.signs.separator.as_ref().map_or(!is_parted, |separator| !separator.is_empty());

        let input_rows = usize::from(self.has_prompt) + self.status_rows(has_separator) + usize::from(self.has_rewrite);
        bands.iter_mut().filter(|band| band.section == Section::Input).for_each(|band| band.rows = input_rows);
        Stack { bands, joins_headers: lines_border.is_none(), has_separator }
    }

    pub(super) fn status_rows(&self, has_separator: bool) -> usize {
        let has_row = match self.look.info {
            InfoStyle::OwnLine | InfoStyle::Right => true,
            InfoStyle::Hidden | InfoStyle::InlineRight(_) => has_separator && self.look.like_fzf,
            InfoStyle::Inline(_) => false,
        };
        usize::from(self.has_notice || self.has_prompt && has_row)
    }
}
