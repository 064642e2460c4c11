//! The signs that are drawn around lines. Each has a default for either name, in Unicode and in ASCII.

use super::Look;

/// The most cells that fzf allows a pointer or a marker.
pub const WIDEST_SIGN: usize = 2;

/// A text of `None` is the default.
#[derive(Clone, Debug, Default)]
pub struct Signs {
    pub separator: Option<String>,
    /// For the list, and then optionally for the preview.
    pub scrollbar: Option<String>,
    pub pointer: Option<String>,
    pub marker: Option<String>,
    /// For the top, middle and bottom rows of an item.
    pub multi_line_markers: Option<[String; 3]>,
    pub ellipsis: Option<String>,
    pub gutter: Option<String>,
    pub raw_gutter: Option<String>,
    pub wrap: Option<String>,
    pub gap_line: Option<String>,
}

impl Look {
    pub fn pointer(&self) -> &str {
        self.sign(&self.signs.pointer, "▌", ">")
    }

    pub fn marker(&self) -> &str {
        let (unicode, ascii) = if self.like_fzf { ("┃", ">") } else { ("●", "*") };
        self.sign(&self.signs.marker, unicode, ascii)
    }

    /// The markers of the top, middle and bottom rows of an item that has several.
    pub fn multi_line_markers(&self) -> [&str; 3] {
        match &self.signs.multi_line_markers {
            Some(markers) => markers.each_ref().map(String::as_str),
            None if !self.like_fzf || self.marker().is_empty() => [self.marker(); 3],
            None if self.unicode => ["╻", "┃", "╹"],
            None => [".", "|", "'"],
        }
    }

    /// What stands in the pointer's column of other lines. None if only its background is coloured.
    pub fn gutter(&self) -> Option<&str> {
        let has_default = self.unicode && self.like_fzf;
        match self.raw {
            true => Some(self.sign(&self.signs.raw_gutter, "▖", ":")),
            false => self.signs.gutter.as_deref().or(has_default.then_some("▌")),
        }
    }

    pub fn ellipsis(&self) -> &str {
        self.sign(&self.signs.ellipsis, if self.like_fzf { "··" } else { "…" }, "..")
    }

    /// The list's and the preview's.
    pub fn scrollbars(&self) -> [&str; 2] {
        let both = self.sign(&self.signs.scrollbar, if self.ambidouble { "|" } else { "│" }, "|");
        let (list, preview) = both.split_at(both.chars().next().map_or(0, char::len_utf8));
        [list, if preview.is_empty() { list } else { preview }]
    }

    pub fn separator(&self) -> &str {
        self.sign(&self.signs.separator, "─", "-")
    }

    pub fn wrap_sign(&self) -> &str {
        self.sign(&self.signs.wrap, "↳ ", "> ")
    }

    pub fn gap_line(&self) -> &str {
        self.sign(&self.signs.gap_line, "┈", "-")
    }

    /// The text that was `chosen`, or else the default that the terminal can show.
    fn sign<'a>(&self, chosen: &'a Option<String>, unicode: &'a str, ascii: &'a str) -> &'a str {
        chosen.as_deref().unwrap_or(if self.unicode { unicode } else { ascii })
    }
}
