//! A line of text with the colours that its escape sequences gave it.

use crate::app::text::styled::{self, Style, StyledRun};

#[derive(Clone, Default)]
pub struct StyledLine {
    pub text: Vec<u8>,
    pub runs: Vec<StyledRun>,
    /// Said by typick, not by the command.
    pub is_notice: bool,
}

impl StyledLine {
    /// `raw` starts in `style`, which is left as the next line starts.
    pub fn parse(raw: &[u8], style: &mut Style) -> Self {
        let mut line = Self::default();
        styled::parse_styled(raw, style, &mut line.text, &mut line.runs);
        line
    }

    pub fn size(&self) -> usize {
        self.text.len() + size_of_val(&self.runs[..])
    }
}
