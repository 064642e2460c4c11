//! The sections of the screen. Each may have a border, and a label on that.

use std::ops::{Index, IndexMut};

use super::{Border, Element};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// The whole picker.
    Outer,
    List,
    Input,
    Header,
    /// The lines of `--header-lines`, where they are apart from the header.
    HeaderLines,
    Footer,
    /// Its border and label are among the preview's own settings.
    Preview,
}

impl Section {
    /// What colours its background, its border and its label.
    pub fn elements(self) -> [Element; 3] {
        match self {
            Self::Outer => [Element::Text, Element::Border, Element::Label],
            Self::List => [Element::List, Element::ListBorder, Element::ListLabel],
            Self::Input => [Element::InputArea, Element::InputBorder, Element::InputLabel],
            Self::Header => [Element::HeaderArea, Element::HeaderBorder, Element::HeaderLabel],
            Self::HeaderLines => [Element::HeaderArea, Element::HeaderLinesBorder, Element::HeaderLabel],
            Self::Footer => [Element::FooterArea, Element::FooterBorder, Element::FooterLabel],
            Self::Preview => [Element::Preview, Element::PreviewBorder, Element::PreviewLabel],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct SectionLook {
    /// None unless a flag chose one.
    pub border: Option<Border>,
    pub label: String,
    pub label_position: LabelPosition,
}

#[derive(Clone, Debug, Default)]
pub struct Sections([SectionLook; Section::Preview as usize + 1]);

impl Index<Section> for Sections {
    type Output = SectionLook;

    fn index(&self, section: Section) -> &SectionLook {
        &self.0[section as usize]
    }
}

impl IndexMut<Section> for Sections {
    fn index_mut(&mut self, section: Section) -> &mut SectionLook {
        &mut self.0[section as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LabelPosition {
    /// From 1 at the left, or from -1 at the right. 0 is the middle.
    column: i32,
    pub is_at_bottom: bool,
}

impl LabelPosition {
    /// Reads `N[:top|bottom]`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut position = Self::default();
        for word in text.to_lowercase().split([':', ',']).filter(|word| !word.is_empty()) {
            match word {
                "top" | "bottom" => position.is_at_bottom = word == "bottom",
                "center" => position.column = 0,
                _ => position.column = word.parse().map_err(|_| format!("'{word}' is not a column, top or bottom"))?,
            }
        }
        Ok(position)
    }

    /// Where a label starts that leaves `spare` cells of its line free.
    pub fn start(self, spare: u16) -> u16 {
        let spare = i32::from(spare);
        let start = match self.column {
            0 => spare / 2,
            ..0 => spare + 1 + self.column,
            column => column - 1,
        };
        start.clamp(0, spare) as u16
    }
}
