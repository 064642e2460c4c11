//! A line of text with the colours that its escape sequences gave it, and the cells that text takes under a look.

use crate::app::settings::look::Look;
use crate::app::text::safe::{self, Glyph};
use crate::app::text::styled::{self, Color, Style, StyledRun};

#[derive(Clone, Default)]
pub struct StyledLine {
    pub text: Vec<u8>,
    pub runs: Vec<StyledRun>,
    /// The colour of the rest of its row.
    pub fill: Option<Color>,
    /// Said by typick, not by the command.
    pub is_notice: bool,
}

impl StyledLine {
    /// `raw` starts in `style`, which is left as the next line starts.
    pub fn parse(raw: &[u8], style: &mut Style) -> Self {
        let mut line = Self::default();
        line.fill = styled::parse_styled(raw, style, &mut line.text, &mut line.runs);
        line
    }

    /// A text of the user's own, such as the prompt, in which colours always count.
    pub fn of(text: &str) -> Self {
        Self::parse(text.as_bytes(), &mut Style::default())
    }

    pub fn width(&self, look: &Look) -> usize {
        look.glyphs(&self.text, false).map(|glyph| glyph.width).sum()
    }

    pub fn size(&self) -> usize {
        let links = self.runs.iter().filter_map(|(_, style)| style.link.as_ref());
        self.text.len() + size_of_val(&self.runs[..]) + links.map(|link| link.len()).sum::<usize>()
    }

    /// The style that escape sequences gave the byte at `at`.
    pub fn style_at(&self, at: usize) -> Option<&Style> {
        let (range, style) = self.runs.get(self.runs.partition_point(|(range, _)| range.end <= at))?;
        range.contains(&at).then_some(style)
    }
}

impl Look {
    /// The glyphs that `bytes` are drawn with. fzf leaves out most control characters.
    pub fn glyphs<'a>(&self, bytes: &'a [u8], is_legacy: bool) -> impl Iterator<Item = Glyph<'a>> + use<'a> {
        safe::glyphs_with(bytes, is_legacy, self.tabstop, !self.like_fzf)
    }

    /// The cells before a line's text: the pointer's column, the marker's and the age's.
    pub fn indent(&self) -> usize {
        safe::width(self.pointer())
            + safe::width(self.marker()).max(safe::width(self.multi_line_markers()[0]))
            + self.age_width
    }
}
