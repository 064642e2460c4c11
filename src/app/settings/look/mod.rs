//! What the flags say about the picker's look.
//!
//! This is plain data and its parsers. The picker reads it to lay out and draw each frame, and keeps
//! its own copy, which actions change.

mod border;
mod schemes;
mod section;
mod signs;
mod size;
mod theme;

pub use border::Border;
pub use section::{LabelPosition, Section, Sections};
use signs::Signs;
pub use signs::WIDEST_SIGN;
pub use size::{Height, Insets, MinHeight, Size};
pub use theme::{Element, Palette, STRIP, Theme, UNDERLINES};

use crate::text::suggest::look_up;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ListLayout {
    /// The prompt at the bottom, the best line above it
    #[default]
    Default,
    /// The prompt at the top, the best line below it
    Reverse,
    /// The prompt at the bottom, the best line at the top
    ReverseList,
}

/// Where the count of matches goes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum InfoStyle {
    #[default]
    OwnLine,
    Right,
    /// After the query and this text.
    Inline(String),
    InlineRight(String),
    Hidden,
}

impl InfoStyle {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (style, prefix) =
            text.split_once(':').map_or((text, None), |(style, prefix)| (style, Some(prefix.to_owned())));
        type Make = fn(Option<String>) -> InfoStyle;
        let styles: [(&str, Make); 5] = [
            ("default", |_| Self::OwnLine),
            ("right", |_| Self::Right),
            ("hidden", |_| Self::Hidden),
            ("inline", |prefix| Self::Inline(prefix.unwrap_or(" < ".into()))),
            ("inline-right", |prefix| Self::InlineRight(prefix.unwrap_or_default())),
        ];
        Ok(look_up("style", style, &styles)?(prefix))
    }
}

#[derive(Clone, Debug)]
pub struct Look {
    /// Where the two programs draw differently, do as fzf does.
    pub like_fzf: bool,
    pub height: Option<Height>,
    pub min_height: MinHeight,
    pub layout: ListLayout,
    pub sections: Sections,
    pub margin: Insets,
    pub padding: Insets,
    pub prompt: String,
    pub ghost: String,
    pub hide_input: bool,
    pub header: String,
    pub header_first: bool,
    pub footer: String,
    pub info: InfoStyle,
    pub info_command: String,
    pub signs: Signs,
    pub theme: Theme,
    pub highlight_line: bool,
    pub multi_line: bool,
    pub columns: Option<bool>,
    pub tabstop: usize,
    pub hscroll: bool,
    pub keep_right: bool,
    /// Cells kept in view after a match that a line is scrolled to.
    pub hscroll_off: usize,
    /// The fields at either end of a line that do not scroll sideways.
    pub freeze_left: usize,
    pub freeze_right: usize,
    pub wrap: bool,
    pub wraps_at_words: bool,
    /// Empty rows after each item.
    pub gap: u16,
    /// Lines that do not match are listed too.
    pub raw: bool,
    pub scroll_off: usize,
    /// The cells for a line's age, with the space after it.
    pub age_width: usize,
    pub unicode: bool,
    /// The terminal gives two cells to the characters of ambiguous width.
    pub ambidouble: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            like_fzf: false,
            height: None,
            min_height: MinHeight { rows: 10, is_list_only: true },
            layout: ListLayout::Default,
            sections: Sections::default(),
            margin: Insets::default(),
            padding: Insets::default(),
            prompt: "> ".into(),
            ghost: String::new(),
            hide_input: false,
            header: String::new(),
            header_first: false,
            footer: String::new(),
            info: InfoStyle::OwnLine,
            info_command: String::new(),
            signs: Signs::default(),
            theme: Theme::default(),
            highlight_line: false,
            multi_line: true,
            columns: None,
            tabstop: 8,
            hscroll: true,
            keep_right: false,
            hscroll_off: 10,
            freeze_left: 0,
            freeze_right: 0,
            wrap: false,
            wraps_at_words: false,
            gap: 0,
            raw: false,
            scroll_off: 2,
            age_width: 0,
            unicode: true,
            ambidouble: false,
        }
    }
}

impl Look {
    /// The defaults under the name `fzf`.
    pub fn like_fzf() -> Self {
        Self { like_fzf: true, scroll_off: 3, theme: Theme::like_fzf(), ..Self::default() }
    }
}
