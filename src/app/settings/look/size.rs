//! Sizes in cells or percent: `--height`, `--margin`, `--padding` and the preview's.

use ratatui::layout::Rect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Cells(u16),
    Percent(f32),
}

impl Default for Size {
    fn default() -> Self {
        Self::Cells(0)
    }
}

impl Size {
    pub fn parse(text: &str) -> Result<Self, String> {
        let size = match text.strip_suffix('%') {
            Some(percent) => percent.parse().ok().filter(|percent| (0.0..=100.0).contains(percent)).map(Self::Percent),
            None => text.parse::<u64>().ok().map(|cells| Self::Cells(cells.try_into().unwrap_or(u16::MAX))),
        };
        size.ok_or_else(|| format!("'{text}' is no size: give a number of cells, or a percentage up to 100%"))
    }

    /// Never more than `whole`.
    pub fn of(self, whole: u16) -> u16 {
        match self {
            Self::Cells(cells) => cells.min(whole),
            Self::Percent(percent) => (f32::from(whole) * percent / 100.0) as u16,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Height {
    pub size: Size,
    /// `~`: no more than the list needs.
    pub adapts: bool,
    /// `-`: the size is what is left to the shell.
    pub is_remainder: bool,
}

impl Height {
    /// None for the whole screen.
    pub fn parse(text: &str) -> Result<Option<Self>, String> {
        let (adapts, text) = text.strip_prefix('~').map_or((false, text), |rest| (true, rest));
        let (is_remainder, text) = text.strip_prefix('-').map_or((false, text), |rest| (true, rest));
        let size = Size::parse(text)?;
        let is_whole = size.of(u16::MAX) == 0 || size == Size::Percent(100.0) && !adapts && !is_remainder;
        Ok((!is_whole).then_some(Self { size, adapts, is_remainder }))
    }
}

/// `--min-height`: the least that a percentage may come to.
#[derive(Clone, Copy, Debug)]
pub struct MinHeight {
    pub rows: u16,
    /// `+`: the prompt, borders and headers come on top of it.
    pub is_list_only: bool,
}

/// A margin or padding: top, right, bottom and left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Insets([Size; 4]);

impl Insets {
    pub fn parse(text: &str) -> Result<Self, String> {
        Ok(Self(match text.split(',').map(|size| Size::parse(size.trim())).collect::<Result<Vec<_>, _>>()?[..] {
            [all] => [all; 4],
            [vertical, horizontal] => [vertical, horizontal, vertical, horizontal],
            [top, horizontal, bottom] => [top, horizontal, bottom, horizontal],
            [top, right, bottom, left] => [top, right, bottom, left],
            _ => return Err("give one to four sizes".into()),
        }))
    }

    /// The rows that it takes, percentages aside.
    pub fn fixed_rows(self) -> usize {
        let cells = |size| if let Size::Cells(cells) = size { usize::from(cells) } else { 0 };
        let [top, _, bottom, _] = self.0;
        cells(top) + cells(bottom)
    }

    /// In cells, with percentages taken of `area`.
    pub fn cells(self, area: Rect) -> [u16; 4] {
        let [top, right, bottom, left] = self.0;
        [top.of(area.height), right.of(area.width), bottom.of(area.height), left.of(area.width)]
    }
}
