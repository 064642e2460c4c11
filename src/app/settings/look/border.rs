//! The styles of `--border` and of the preview's border, as ratatui blocks.

use ratatui::symbols::border::{self, Set};
use ratatui::widgets::{Block, Borders};

use crate::text::suggest::look_up;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Border {
    pub sides: Borders,
    symbols: &'static Set<'static>,
}

const ASCII: Set = Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

impl Border {
    pub const NONE: Self = Self::lines(Borders::NONE);
    pub const ROUNDED: Self = Self::around(&border::ROUNDED);
    /// One line, on the side that faces the rest of the screen.
    pub const LINE: Self = Self { sides: Borders::TOP, symbols: &border::ROUNDED };

    pub const STYLES: [(&'static str, Self); 15] = [
        ("rounded", Self::ROUNDED),
        ("sharp", Self::around(&border::PLAIN)),
        ("bold", Self::around(&border::THICK)),
        ("double", Self::around(&border::DOUBLE)),
        ("block", Self::around(&border::QUADRANT_OUTSIDE)),
        ("thinblock", Self::around(&border::ONE_EIGHTH_TALL)),
        ("dashed", Self::around(&border::LIGHT_DOUBLE_DASHED)),
        ("horizontal", Self::lines(Borders::TOP.union(Borders::BOTTOM))),
        ("vertical", Self::lines(Borders::LEFT.union(Borders::RIGHT))),
        ("top", Self::lines(Borders::TOP)),
        ("bottom", Self::lines(Borders::BOTTOM)),
        ("left", Self::lines(Borders::LEFT)),
        ("right", Self::lines(Borders::RIGHT)),
        ("line", Self::LINE),
        ("none", Self::NONE),
    ];

    const fn around(symbols: &'static Set) -> Self {
        Self { sides: Borders::ALL, symbols }
    }

    pub const fn lines(sides: Borders) -> Self {
        Self { sides, symbols: &border::PLAIN }
    }

    pub fn parse(name: &str) -> Result<Self, String> {
        let name = match name {
            "up" => "top",
            "down" => "bottom",
            name => name,
        };
        look_up("border", name, &Self::STYLES)
    }

    pub fn rows(self) -> u16 {
        u16::from(self.sides.contains(Borders::TOP)) + u16::from(self.sides.contains(Borders::BOTTOM))
    }

    pub fn vertical_sides(self) -> u16 {
        u16::from(self.sides.contains(Borders::LEFT)) + u16::from(self.sides.contains(Borders::RIGHT))
    }

    /// With an empty cell inside its left and right sides.
    pub fn block(self, unicode: bool) -> Block<'static> {
        let gap = |side| u16::from(self.sides.contains(side));
        let padding = ratatui::widgets::Padding::new(gap(Borders::LEFT), gap(Borders::RIGHT), 0, 0);
        Block::new().borders(self.sides).border_set(if unicode { *self.symbols } else { ASCII }).padding(padding)
    }
}
