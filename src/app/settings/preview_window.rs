//! Where the preview goes and how it behaves: the syntax of `--preview-window`.
//!
//! The value is a list of words, such as `right,40%,wrap,<50(up)`. Each changes one field, so several
//! flags add up, and `change-preview-window` uses the same parser.

use crate::app::settings::look::{Border, Size};
use crate::text::suggest::{look_up, unknown};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Up,
    Down,
    Left,
    Right,
    /// Between the input and the list.
    Next,
}

const SIDES: [(&str, Side); 7] = [
    ("up", Side::Up),
    ("top", Side::Up),
    ("down", Side::Down),
    ("bottom", Side::Down),
    ("left", Side::Left),
    ("right", Side::Right),
    ("next", Side::Next),
];

/// No preview has this many lines. Larger numbers are cut to it, so that sums of them cannot overflow.
const MAX_LINE: usize = 1 << 30;

const SWITCHES: [&str; 7] = ["wrap", "wrap-word", "hidden", "follow", "cycle", "info", "border"];

#[derive(Clone, Debug, PartialEq)]
pub struct PreviewWindow {
    pub side: Side,
    pub size: Size,
    pub border: Border,
    pub wrap: bool,
    /// Lines wrap between words.
    pub wrap_word: bool,
    pub hidden: bool,
    /// `nohidden` was said, which opens the built-in preview too.
    pub is_asked_for: bool,
    pub follow: bool,
    pub cycle: bool,
    pub info: bool,
    /// Such as `+{2}-5` or `+{2}/2`, before its placeholders are filled.
    pub scroll: String,
    pub header_lines: usize,
    pub alternative: Option<Alternative>,
}

/// `<THRESHOLD(OPTIONS)`: options that apply on top when the window would be smaller than the threshold.
#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub threshold: u16,
    pub options: String,
    /// The window as the same value left it. In fzf the options go on top of this, so later ones do not reach them.
    base: Option<Box<PreviewWindow>>,
}

impl Alternative {
    fn replace(&mut self, is_replaced: impl Fn(&str) -> bool, word: &str) {
        let kept = self.options.split([',', ':']).filter(|other| !is_replaced(other));
        self.options = kept.chain([word]).collect::<Vec<_>>().join(",");
    }
}

impl Default for PreviewWindow {
    fn default() -> Self {
        Self {
            side: Side::Right,
            size: Size::Percent(50.0),
            border: Border::ROUNDED,
            wrap: false,
            wrap_word: false,
            hidden: false,
            is_asked_for: false,
            follow: false,
            cycle: false,
            info: true,
            scroll: String::new(),
            header_lines: 0,
            alternative: None,
        }
    }
}

impl PreviewWindow {
    pub fn apply(&mut self, mut text: &str) -> Result<(), String> {
        while !text.is_empty() {
            if let Some(rest) = text.strip_prefix('<') {
                let parts = rest
                    .split_once('(')
                    .and_then(|(threshold, rest)| Some((threshold.parse().ok()?, rest.split_once(')')?)));
                let (threshold, (options, rest)) = parts.ok_or("write an alternative as <SIZE(OPTIONS)")?;
                self.clone().apply(options)?;
                self.alternative = Some(Alternative { threshold, options: options.to_owned(), base: None });
                text = rest;
            } else {
                let (word, rest) = text.split_once([',', ':']).unwrap_or((text, ""));
                self.apply_word(word.trim())?;
                text = rest;
            }
        }
        if let Some(alternative) = self.alternative.take_if(|alternative| alternative.base.is_none()) {
            self.alternative = Some(Alternative { base: Some(Box::new(self.clone())), ..alternative });
        }
        Ok(())
    }

    fn apply_word(&mut self, word: &str) -> Result<(), String> {
        let (on, switch) = word.strip_prefix("no").map_or((true, word), |switch| (false, switch));
        match switch {
            "" if on => {}
            "default" if on => *self = Self::default(),
            "wrap" | "wrap-word" => (self.wrap, self.wrap_word) = (on, on && switch == "wrap-word"),
            "hidden" => (self.hidden, self.is_asked_for) = (on, !on),
            "follow" => self.follow = on,
            "cycle" => self.cycle = on,
            "info" => self.info = on,
            "border" => self.border = if on { Border::ROUNDED } else { Border::NONE },
            "rounded" | "sharp" => self.border = Border::parse(word)?,
            _ if word.starts_with("border-") => self.border = Border::parse(&word["border-".len()..])?,
            _ if word.starts_with(['+', '-']) => self.scroll = word.to_owned(),
            _ if word.starts_with('~') => {
                self.header_lines = MAX_LINE.min(crate::app::settings::value::number(&word[1..])?)
            }
            _ if word.starts_with(|first: char| first.is_ascii_digit()) => self.size = Size::parse(word)?,
            _ => {
                let valid = || SIDES.map(|(name, _)| name).into_iter().chain(SWITCHES);
                self.side = look_up("", word, &SIDES).map_err(|_| unknown("option", word, valid()))?;
            }
        }
        Ok(())
    }

    /// Changes an option for both this window and its alternative.
    pub fn set_both(&mut self, word: &str) {
        // Only words that are known are given.
        let _ = self.apply_word(word);
        let name = |word: &str| word.trim_start_matches("no").trim_end_matches("-word").to_owned();
        self.alternative
            .iter_mut()
            .for_each(|alternative| alternative.replace(|other| name(other) == name(word), word));
    }

    /// A window of size 0 is not drawn, but its command runs.
    pub fn runs_unseen(&self) -> bool {
        !self.hidden && self.size.of(u16::MAX) == 0
    }

    pub fn is_horizontal(&self) -> bool {
        matches!(self.side, Side::Left | Side::Right)
    }

    fn alternative_in(&self, width: u16, height: u16) -> Option<&Alternative> {
        let size = self.size.of(if self.is_horizontal() { width } else { height });
        self.alternative.as_ref().filter(|alternative| size < alternative.threshold)
    }

    /// Sets the size of the window that is in use in a space of this size.
    pub fn resize(&mut self, cells: u16, width: u16, height: u16) {
        let is_alternative = self.alternative_in(width, height).is_some();
        match self.alternative.as_mut().filter(|_| is_alternative) {
            Some(alternative) => {
                alternative.replace(|word| word.starts_with(|first: char| first.is_ascii_digit()), &cells.to_string())
            }
            None => self.size = Size::Cells(cells),
        }
    }

    /// The window to use in a space of this size. In fzf the alternative does not inherit `hidden`.
    pub fn fitted(&self, width: u16, height: u16, like_fzf: bool) -> Self {
        let mut window = self.clone();
        if let Some(alternative) = self.alternative_in(width, height) {
            if let Some(base) = alternative.base.as_deref().filter(|_| like_fzf) {
                window = Self { hidden: false, ..base.clone() };
            }
            // They were checked when they were given.
            let _ = window.apply(&alternative.options);
        }
        window
    }
}

/// The first line to show, from 0, for a filled-in `scroll` and a window of `rows` scrolling rows.
pub fn first_line(scroll: &str, rows: usize) -> usize {
    let (sum, divisor) =
        scroll.split_once('/').map_or((scroll, None), |(sum, divisor)| (sum, divisor.parse::<usize>().ok()));
    let terms = sum.replace('-', "+-");
    let line = terms.split('+').filter_map(|term| term.trim().parse::<i64>().ok()).fold(0, i64::saturating_add);
    let lead = divisor.and_then(|divisor| rows.checked_div(divisor)).unwrap_or(0);
    usize::try_from(line).unwrap_or(0).min(MAX_LINE).saturating_sub(1 + lead)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_add_up_and_a_small_space_has_its_own() {
        let mut window = PreviewWindow::default();
        window.apply("left:60%:wrap").and_then(|()| window.apply("+{2}+3/2,~3,<50(up,nowrap),border-top")).unwrap();
        assert_eq!((window.scroll.as_str(), window.header_lines, window.border.rows()), ("+{2}+3/2", 3, 1));
        let fitted = |width| (window.fitted(width, 24, false).side, window.fitted(width, 24, false).wrap);
        assert_eq!([fitted(100), fitted(80)], [(Side::Left, true), (Side::Up, false)]);
    }

    #[test]
    fn scrolling_sums_its_terms_and_leaves_room_above() {
        assert_eq!(
            ["+40", "+40-5", "+40+3/2", "+40-/2", "+x"].map(|scroll| first_line(scroll, 20)),
            [39, 34, 32, 29, 0]
        );
    }
}
