//! Colours: their names, and the syntax of `--color`.
//!
//! A [`Theme`] records a base scheme and the changes that the user asked for, in order. Once the picker
//! starts, it is resolved into a [`Palette`], which has one style for each [`Element`] of the screen.

use ratatui::style::{Color, Modifier, Style};

use super::schemes::ColorScheme;
use crate::text::suggest::{look_up, unknown};

/// A part of the screen that has a style of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Text,
    List,
    /// Every other line of the list.
    Alternate,
    /// The fields that are searched.
    Nth,
    NoMatch,
    Match,
    Typo,
    Current,
    CurrentMatch,
    Marked,
    MarkedMatch,
    Gutter,
    AlternateGutter,
    Pointer,
    Marker,
    Prompt,
    Query,
    Disabled,
    Ghost,
    Info,
    Spinner,
    InputArea,
    Header,
    HeaderArea,
    Footer,
    FooterArea,
    Border,
    ListBorder,
    InputBorder,
    HeaderBorder,
    HeaderLinesBorder,
    FooterBorder,
    Label,
    ListLabel,
    InputLabel,
    HeaderLabel,
    FooterLabel,
    GapLine,
    Separator,
    Scrollbar,
    Preview,
    PreviewBorder,
    PreviewLabel,
    PreviewScrollbar,
    Rewritten,
    Error,
}

pub(super) const ELEMENT_COUNT: usize = Element::Error as usize + 1;

impl Element {
    /// The element whose colours it has, unless it is given its own.
    fn parent(self, like_fzf: bool) -> Option<Self> {
        use Element::*;
        Some(match self {
            List | Preview => Text,
            Marked => List,
            MarkedMatch => Match,
            AlternateGutter => Gutter,
            Disabled if like_fzf => Query,
            ListBorder | InputBorder | HeaderBorder | FooterBorder | PreviewBorder => Border,
            HeaderLinesBorder => HeaderBorder,
            Separator | Scrollbar | GapLine => ListBorder,
            PreviewScrollbar => PreviewBorder,
            ListLabel | InputLabel | HeaderLabel | FooterLabel | PreviewLabel => Label,
            _ => return None,
        })
    }
}

const FOREGROUNDS: &[(&str, Element)] = &[
    ("fg", Element::Text),
    ("list-fg", Element::List),
    ("hl", Element::Match),
    ("typo", Element::Typo),
    ("fg+", Element::Current),
    ("current-fg", Element::Current),
    ("hl+", Element::CurrentMatch),
    ("current-hl", Element::CurrentMatch),
    ("selected-fg", Element::Marked),
    ("selected-hl", Element::MarkedMatch),
    ("nth", Element::Nth),
    ("nomatch", Element::NoMatch),
    ("pointer", Element::Pointer),
    ("marker", Element::Marker),
    ("prompt", Element::Prompt),
    ("query", Element::Query),
    ("input", Element::Query),
    ("input-fg", Element::Query),
    ("disabled", Element::Disabled),
    ("ghost", Element::Ghost),
    ("info", Element::Info),
    ("spinner", Element::Spinner),
    ("header", Element::Header),
    ("header-fg", Element::Header),
    ("footer", Element::Footer),
    ("footer-fg", Element::Footer),
    ("border", Element::Border),
    ("list-border", Element::ListBorder),
    ("input-border", Element::InputBorder),
    ("header-border", Element::HeaderBorder),
    ("header-lines-border", Element::HeaderLinesBorder),
    ("footer-border", Element::FooterBorder),
    ("label", Element::Label),
    ("border-label", Element::Label),
    ("list-label", Element::ListLabel),
    ("input-label", Element::InputLabel),
    ("header-label", Element::HeaderLabel),
    ("footer-label", Element::FooterLabel),
    ("separator", Element::Separator),
    ("gap-line", Element::GapLine),
    ("scrollbar", Element::Scrollbar),
    ("preview-fg", Element::Preview),
    ("preview-border", Element::PreviewBorder),
    ("preview-label", Element::PreviewLabel),
    ("preview-scrollbar", Element::PreviewScrollbar),
    ("rewritten", Element::Rewritten),
    ("error", Element::Error),
];

const BACKGROUNDS: &[(&str, Element)] = &[
    ("bg", Element::Text),
    ("list-bg", Element::List),
    ("alt-bg", Element::Alternate),
    ("bg+", Element::Current),
    ("current-bg", Element::Current),
    ("selected-bg", Element::Marked),
    ("gutter", Element::Gutter),
    ("alt-gutter", Element::AlternateGutter),
    ("input-bg", Element::InputArea),
    ("header-bg", Element::HeaderArea),
    ("footer-bg", Element::FooterArea),
    ("preview-bg", Element::Preview),
];

const COLORS: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

/// Stands for the attribute that takes a line's own colours away. It is never sent to the terminal.
pub const STRIP: Modifier = Modifier::HIDDEN;

/// The single, double, curly, dotted and dashed underline. ratatui knows only the first, so the others add a spare bit.
pub const UNDERLINES: [Modifier; 5] = {
    const fn with_bit(bit: u16) -> Modifier {
        Modifier::UNDERLINED.union(Modifier::from_bits_retain(1 << bit))
    }
    [Modifier::UNDERLINED, with_bit(12), with_bit(13), with_bit(14), with_bit(15)]
};

const ATTRIBUTES: [(&str, Modifier); 13] = [
    ("bold", Modifier::BOLD),
    ("strong", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underline", Modifier::UNDERLINED),
    ("underline-double", UNDERLINES[1]),
    ("underline-curly", UNDERLINES[2]),
    ("underline-dotted", UNDERLINES[3]),
    ("underline-dashed", UNDERLINES[4]),
    ("blink", Modifier::SLOW_BLINK),
    ("reverse", Modifier::REVERSED),
    ("strikethrough", Modifier::CROSSED_OUT),
    ("strip", STRIP),
];

const SCHEMES: [(&str, ColorScheme); 6] = [
    ("16", ColorScheme::Terminal),
    ("base16", ColorScheme::Terminal),
    ("dark", ColorScheme::Dark),
    ("light", ColorScheme::Light),
    ("bw", ColorScheme::Colorless),
    ("no", ColorScheme::Colorless),
];

#[derive(Clone, Debug, Default)]
pub struct Theme {
    base: Option<ColorScheme>,
    changes: Vec<(Element, Style)>,
    like_fzf: bool,
    pub no_bold: bool,
}

impl Theme {
    pub fn like_fzf() -> Self {
        Self { like_fzf: true, ..Self::default() }
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        FOREGROUNDS.iter().chain(BACKGROUNDS).map(|(name, _)| *name)
    }

    /// Reads `[BASE][,NAME:COLOR[:ATTRIBUTE]...]...`. A base scheme starts afresh.
    pub fn apply(&mut self, text: &str) -> Result<(), String> {
        for item in text
            .to_lowercase()
            .split(|letter: char| letter == ',' || letter.is_whitespace())
            .filter(|item| !item.is_empty())
        {
            let Some((name, parts)) = item.split_once(':') else {
                self.base = Some(look_up("colour scheme", item, &SCHEMES)?);
                self.changes = Vec::new();
                continue;
            };
            let style = parts.split(':').try_fold(Style::new(), with_part)?;
            if let Ok(element) = look_up("", name, FOREGROUNDS) {
                self.changes.push((element, style));
            } else if let Ok(element) = look_up("", name, BACKGROUNDS) {
                self.changes.push((element, Style { fg: None, bg: style.fg, ..style }));
            } else {
                return Err(unknown("colour name", name, Self::names()));
            }
        }
        Ok(())
    }

    /// `no_color` is the wish of the environment, which a flag or the config overrides.
    pub fn palette(&self, no_color: bool) -> Palette {
        let usual = if self.like_fzf && has_256_colors() { ColorScheme::Dark } else { ColorScheme::Terminal };
        let base = self.base.unwrap_or(if no_color { ColorScheme::Colorless } else { usual });
        let mut styles = base.styles(self.like_fzf);
        if !self.changes.is_empty() {
            let unchanged = styles;
            for &(_, element) in FOREGROUNDS.iter().chain(BACKGROUNDS) {
                styles[element as usize] = self.changed(unchanged[element as usize], element);
            }
        }
        for gutter in [Element::Gutter, Element::AlternateGutter].into_iter().filter(|_| self.like_fzf) {
            styles[gutter as usize].bg = styles[gutter as usize].bg.or(styles[Element::Current as usize].bg);
        }
        if self.like_fzf {
            // The attributes of `fg` reach the current line, and they are all that `nth:regular` takes away.
            let inherited = styles[Element::List as usize].add_modifier;
            let current = &mut styles[Element::Current as usize];
            current.add_modifier |= inherited - current.sub_modifier;
            styles[Element::Nth as usize].sub_modifier &= inherited;
        }
        for (at, style) in styles.iter_mut().enumerate() {
            // Only these are laid over a line's own attributes, and can take them away.
            if at != Element::Nth as usize && at != Element::NoMatch as usize {
                style.sub_modifier = Modifier::empty();
            }
            style.add_modifier.remove(if self.no_bold { Modifier::BOLD } else { Modifier::empty() });
        }
        Palette { styles, shows_line_colors: base != ColorScheme::Colorless }
    }

    /// `style` after the changes to `element`. Its own win over those of its parent, whichever came first.
    fn changed(&self, mut style: Style, element: Element) -> Style {
        let lineage: Vec<_> = std::iter::successors(Some(element), |element| element.parent(self.like_fzf)).collect();
        let changes_to = |element| self.changes.iter().filter(move |(changed, _)| changed == element);
        let changes = lineage.iter().rev().flat_map(changes_to).map(|(_, change)| *change);
        // A default that is dim for want of a colour stops being dim once it has one.
        if changes.clone().any(|change| change.fg.is_some()) {
            style.add_modifier.remove(Modifier::DIM);
        }
        changes.fold(style, Style::patch)
    }
}

/// Whether `TERM` names anything but the common terminals of 8 or 16 colours.
fn has_256_colors() -> bool {
    let name = std::env::var("TERM").unwrap_or_default();
    let is_basic = ["", "ansi", "dumb", "linux", "rxvt", "screen", "tmux", "xterm"].contains(&name.as_str());
    !(is_basic || name.starts_with("vt") || name.ends_with("-color") || name.ends_with("-16color"))
}

fn with_part(style: Style, part: &str) -> Result<Style, String> {
    let named = |name: &str| COLORS.iter().position(|color| *color == name).map(|at| at as u8);
    let hex = part
        .strip_prefix('#')
        .filter(|digits| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    let index = part.parse().ok().or_else(|| named(part)).or_else(|| Some(named(part.strip_prefix("bright-")?)? + 8));
    Ok(match (part, index, hex.and_then(|digits| u32::from_str_radix(digits, 16).ok())) {
        ("", ..) => style,
        ("-1", ..) => style.fg(Color::Reset),
        ("gray" | "grey", ..) => style.fg(Color::Indexed(8)),
        ("regular", ..) => style.remove_modifier(Modifier::from_bits_retain(u16::MAX)),
        (_, Some(index), _) => style.fg(Color::Indexed(index)),
        (.., Some(rgb)) => style.fg(Color::from_u32(rgb)),
        _ if part.starts_with(|first: char| first == '#' || first.is_ascii_digit()) => {
            return Err(format!("unknown colour '{part}': give a number from -1 to 255, or #rrggbb"));
        }
        _ => {
            let valid = || COLORS.into_iter().chain(ATTRIBUTES.map(|(name, _)| name)).chain(["regular"]);
            style.add_modifier(look_up("", part, &ATTRIBUTES).map_err(|_| unknown("colour", part, valid()))?)
        }
    })
}

pub struct Palette {
    styles: [Style; ELEMENT_COUNT],
    /// Whether the colours in lines and previews are shown.
    pub shows_line_colors: bool,
}

impl std::ops::Index<Element> for Palette {
    type Output = Style;

    fn index(&self, element: Element) -> &Style {
        &self.styles[element as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn palette(specs: &[&str], no_color: bool) -> Palette {
        let mut theme = Theme::default();
        specs.iter().for_each(|spec| theme.apply(spec).unwrap());
        theme.palette(no_color)
    }

    #[test]
    fn colours_add_up_in_every_notation() {
        let palette =
            palette(&["dark,hl:#FF0080:regular:italic,separator:bright-red", "bg+:236 border:-1,nth:bold"], false);
        assert_eq!(palette[Element::Match], Style::new().fg(Color::Rgb(255, 0, 128)).italic());
        assert_eq!(palette[Element::Current].bg, Some(Color::Indexed(236)));
        assert_eq!(
            (palette[Element::Scrollbar].fg, palette[Element::Separator].fg),
            (Some(Color::Reset), Some(Color::Indexed(9)))
        );
    }

    #[test]
    fn without_colour_matches_and_typos_still_differ() {
        let plain = palette(&[], true);
        assert!(plain.styles.iter().all(|style| style.fg.is_none() && style.bg.is_none()));
        assert!(plain[Element::Match] != plain[Element::Typo] && plain[Element::Match] != plain[Element::Current]);
        assert!(palette(&["dark"], true)[Element::Match].fg.is_some());
    }

    #[test]
    fn mistakes_name_the_nearest() {
        let error = |spec| Theme::default().apply(spec).unwrap_err();
        assert_eq!(error("promt:1"), "unknown colour name 'promt'; did you mean 'prompt'?");
        assert_eq!(error("hl:gren"), "unknown colour 'gren'; did you mean 'green'?");
    }
}
