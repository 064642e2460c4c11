//! A line of text with the colours that its escape sequences gave it.

use crate::app::settings::look::Look;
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
