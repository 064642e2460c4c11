//! What the flags say about the picker's look.
//!
//! This is plain data and its parsers. The picker reads it to lay out and draw each frame, and keeps
//! its own copy of the few texts that actions can change.

mod border;
mod size;
mod theme;

pub use border::Border;
pub use size::{Height, Insets, MinHeight, Size};
pub use theme::{Element, Palette, Theme};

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

/// A text of `None` is the default for the terminal: Unicode, or ASCII under `--no-unicode`.
#[derive(Clone, Debug)]
pub struct Look {
    pub height: Option<Height>,
    pub min_height: MinHeight,
    pub layout: ListLayout,
    pub border: Border,
    pub border_label: String,
    pub margin: Insets,
    pub padding: Insets,
    pub prompt: String,
    pub ghost: String,
    pub hide_input: bool,
    pub header: String,
    pub header_first: bool,
    pub info: InfoStyle,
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
            min_height: MinHeight { rows: 10, is_list_only: true },
            layout: ListLayout::Default,
            border: Border::NONE,
            border_label: String::new(),
            margin: Insets::default(),
            padding: Insets::default(),
            prompt: "> ".into(),
            ghost: String::new(),
            hide_input: false,
            header: String::new(),
            header_first: false,
            info: InfoStyle::OwnLine,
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
    pub fn pointer(&self) -> &str {
        self.symbol(&self.pointer, "▌", ">")
    }

    pub fn marker(&self) -> &str {
        self.symbol(&self.marker, "●", "*")
    }

    pub fn ellipsis(&self) -> &str {
        self.symbol(&self.ellipsis, "…", "..")
    }

    pub fn scrollbar(&self) -> &str {
        self.symbol(&self.scrollbar, "│", "|")
    }

    pub fn separator(&self) -> &str {
        self.symbol(&self.separator, "─", "-")
    }

    /// The text that was `chosen`, or else the default that the terminal can show.
    fn symbol<'a>(&self, chosen: &'a Option<String>, unicode: &'a str, ascii: &'a str) -> &'a str {
        chosen.as_deref().unwrap_or(if self.unicode { unicode } else { ascii })
    }
}
