//! The styles of a section's border: its sides, its signs, and the room that it takes.

use ratatui::symbols::border::{self, Set};
use ratatui::widgets::Borders;

use super::Look;
use crate::text::suggest::look_up;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Border {
    pub sides: Borders,
    symbols: &'static Set<'static>,
    /// Its one horizontal line divides the inside of a border of the same style, and joins that.
    pub is_divider: bool,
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

const DASHED: Set =
    Set {
        vertical_left: "┆", vertical_right: "┆", horizontal_top: "╶", horizontal_bottom: "╶", ..border::ROUNDED
    };

const THIN_BLOCK: Set = Set {
    top_left: "🭽",
    top_right: "🭾",
    bottom_left: "🭼",
    bottom_right: "🭿",
    vertical_left: "▏",
    vertical_right: "▕",
    horizontal_top: "▔",
    horizontal_bottom: "▁",
};

impl Border {
    pub const NONE: Self = Self::lines(Borders::NONE);
    pub const ROUNDED: Self = Self::around(&border::ROUNDED);
    /// One line, on the side that faces the rest of the screen.
    pub const LINE: Self = Self { sides: Borders::TOP, symbols: &border::ROUNDED, is_divider: false };
    /// A divider within the list's border, whose style is not known yet.
    pub const INLINE: Self = Self { is_divider: true, ..Self::NONE };

    pub const STYLES: [(&'static str, Self); 15] = [
        ("rounded", Self::ROUNDED),
        ("sharp", Self::around(&border::PLAIN)),
        ("bold", Self::around(&border::THICK)),
        ("double", Self::around(&border::DOUBLE)),
        ("block", Self::around(&border::QUADRANT_OUTSIDE)),
        ("thinblock", Self::around(&THIN_BLOCK)),
        ("dashed", Self::around(&DASHED)),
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
        Self { sides: Borders::ALL, symbols, is_divider: false }
    }

    pub const fn lines(sides: Borders) -> Self {
        Self { sides, symbols: &border::PLAIN, is_divider: false }
    }

    pub fn parse(name: &str) -> Result<Self, String> {
        let name = match name {
            "up" => "top",
            "down" => "bottom",
            name => name,
        };
        look_up("border", name, &Self::STYLES)
    }

    /// The same, with [`Self::LINE`] turned to `side`.
    pub fn facing(self, side: Borders) -> Self {
        if self == Self::LINE { Self::lines(side) } else { self }
    }

    /// The border of a section within this one, which is parted from the rest on `side`.
    pub fn divider(self, side: Borders) -> Self {
        Self { sides: (self.sides - Borders::TOP - Borders::BOTTOM) | side, is_divider: true, ..self }
    }

    pub fn signs(self, look: &Look) -> Set<'static> {
        let set = match *self.symbols {
            _ if !look.unicode => ASCII,
            DASHED if !look.like_fzf => border::LIGHT_DOUBLE_DASHED,
            THIN_BLOCK if !look.like_fzf => border::ONE_EIGHTH_TALL,
            set => set,
        };
        let (left, right) = match set.top_left {
            _ if !self.is_divider => return set,
            "╭" | "┌" => ("├", "┤"),
            "┏" => ("┣", "┫"),
            "╔" => ("╠", "╣"),
            "+" => ("+", "+"),
            _ => (set.vertical_left, set.vertical_right),
        };
        Set { top_left: left, bottom_left: left, top_right: right, bottom_right: right, ..set }
    }

    pub fn rows(self) -> u16 {
        u16::from(self.sides.contains(Borders::TOP)) + u16::from(self.sides.contains(Borders::BOTTOM))
    }

    pub fn columns(self, look: &Look) -> u16 {
        let [_, right, _, left] = self.insets(look);
        left + right
    }

    /// The cells that it takes at the top, right, bottom and left. An upright side has an empty cell inside it.
    pub fn insets(self, look: &Look) -> [u16; 4] {
        let upright = if look.ambidouble && look.unicode { 3 } else { 2 };
        [(Borders::TOP, 1), (Borders::RIGHT, upright), (Borders::BOTTOM, 1), (Borders::LEFT, upright)]
            .map(|(side, cells)| if self.sides.contains(side) { cells } else { 0 })
    }
}
