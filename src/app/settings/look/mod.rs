//! What the flags say about the picker's look.

mod border;
mod size;
mod theme;

pub use border::Border;
pub use size::{Height, Sides, Size};
pub use theme::{Palette, Slot, Theme};

use crate::text::suggest::look_up;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Layout {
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
pub enum Info {
    #[default]
    OwnLine,
    Right,
    /// After the query and this text.
    Inline(String),
    InlineRight(String),
    Hidden,
}

impl Info {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (style, prefix) =
            text.split_once(':').map_or((text, None), |(style, prefix)| (style, Some(prefix.to_owned())));
        type Make = fn(Option<String>) -> Info;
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

/// A text of `None` is the default for the terminal: Unicode, or ASCII under `--no-unicode`.
#[derive(Clone, Debug)]
pub struct Look {
    pub height: Option<Height>,
    /// The least height for a percentage, and whether borders and such come on top of it.
    pub min_height: (u16, bool),
    pub layout: Layout,
    pub border: Border,
    pub border_label: String,
    pub margin: Sides,
    pub padding: Sides,
    pub prompt: String,
    pub ghost: String,
    pub hide_input: bool,
    pub header: String,
    pub header_first: bool,
    pub info: Info,
    pub separator: Option<String>,
    pub scrollbar: Option<String>,
    pub pointer: Option<String>,
    pub marker: Option<String>,
    pub ellipsis: Option<String>,
    pub theme: Theme,
    pub highlight_line: bool,
    pub multi_line: bool,
    pub columns: Option<bool>,
    pub tabstop: usize,
    pub hscroll: bool,
    pub keep_right: bool,
    pub scroll_off: usize,
    pub unicode: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            height: None,
            min_height: (10, true),
            layout: Layout::Default,
            border: Border::NONE,
            border_label: String::new(),
            margin: Sides::default(),
            padding: Sides::default(),
            prompt: "> ".into(),
            ghost: String::new(),
            hide_input: false,
            header: String::new(),
            header_first: false,
            info: Info::OwnLine,
            separator: None,
            scrollbar: None,
            pointer: None,
            marker: None,
            ellipsis: None,
            theme: Theme::default(),
            highlight_line: false,
            multi_line: true,
            columns: None,
            tabstop: 8,
            hscroll: true,
            keep_right: false,
            scroll_off: 2,
            unicode: true,
        }
    }
}

impl Look {
    /// The text that was `chosen`, or else the default that the terminal can show.
    pub fn sign<'a>(&self, chosen: &'a Option<String>, unicode: &'a str, ascii: &'a str) -> &'a str {
        chosen.as_deref().unwrap_or(if self.unicode { unicode } else { ascii })
    }
}
