//! Colours: the base schemes, and the syntax of `--color`.
//!
//! A [`Theme`] records a base scheme and the changes that the user asked for, in order. Once the picker
//! starts, it is resolved into a [`Palette`], which has one style for each [`Element`] of the screen.

use ratatui::style::{Color, Modifier, Style};

use crate::text::suggest::{look_up, unknown};

/// A part of the screen that has a style of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    Text,
    Match,
    Typo,
    Current,
    CurrentMatch,
    Marked,
    MarkedMatch,
    Gutter,
    Pointer,
    Marker,
    Prompt,
    Query,
    Disabled,
    Ghost,
    Info,
    Spinner,
    Header,
    Border,
    Label,
    Separator,
    Scrollbar,
    Preview,
    PreviewBorder,
    PreviewLabel,
    Rewritten,
    Error,
}

const ELEMENT_COUNT: usize = Element::Error as usize + 1;

/// Each name, and the elements whose text it colours: first its own, then those that follow it.
const FOREGROUNDS: [(&str, &[Element]); 32] = [
    ("fg", &[Element::Text]),
    ("list-fg", &[Element::Text]),
    ("hl", &[Element::Match, Element::MarkedMatch]),
    ("typo", &[Element::Typo]),
    ("fg+", &[Element::Current]),
    ("current-fg", &[Element::Current]),
    ("hl+", &[Element::CurrentMatch]),
    ("current-hl", &[Element::CurrentMatch]),
    ("selected-fg", &[Element::Marked]),
    ("selected-hl", &[Element::MarkedMatch]),
    ("pointer", &[Element::Pointer]),
    ("marker", &[Element::Marker]),
    ("prompt", &[Element::Prompt]),
    ("query", &[Element::Query]),
    ("input", &[Element::Query]),
    ("input-fg", &[Element::Query]),
    ("disabled", &[Element::Disabled]),
    ("ghost", &[Element::Ghost]),
    ("info", &[Element::Info]),
    ("spinner", &[Element::Spinner]),
    ("header", &[Element::Header]),
    ("header-fg", &[Element::Header]),
    ("border", &[Element::Border, Element::Separator, Element::Scrollbar, Element::PreviewBorder]),
    ("label", &[Element::Label, Element::PreviewLabel]),
    ("border-label", &[Element::Label]),
    ("separator", &[Element::Separator]),
    ("scrollbar", &[Element::Scrollbar]),
    ("preview-fg", &[Element::Preview]),
    ("preview-border", &[Element::PreviewBorder]),
    ("preview-label", &[Element::PreviewLabel]),
    ("rewritten", &[Element::Rewritten]),
    ("error", &[Element::Error]),
];

const BACKGROUNDS: [(&str, &[Element]); 7] = [
    ("bg", &[Element::Text]),
    ("list-bg", &[Element::Text]),
    ("bg+", &[Element::Current]),
    ("current-bg", &[Element::Current]),
    ("selected-bg", &[Element::Marked]),
    ("gutter", &[Element::Gutter]),
    ("preview-bg", &[Element::Preview]),
];

const COLORS: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

const ATTRIBUTES: [(&str, Modifier); 13] = [
    ("bold", Modifier::BOLD),
    ("strong", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underline", Modifier::UNDERLINED),
    ("underline-double", Modifier::UNDERLINED),
    ("underline-curly", Modifier::UNDERLINED),
    ("underline-dotted", Modifier::UNDERLINED),
    ("underline-dashed", Modifier::UNDERLINED),
    ("blink", Modifier::SLOW_BLINK),
    ("reverse", Modifier::REVERSED),
    ("strikethrough", Modifier::CROSSED_OUT),
    ("strip", Modifier::empty()),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Base {
    /// The terminal's own sixteen colours, which suit its background.
    Terminal,
    Dark,
    Light,
    Colorless,
}

const BASES: [(&str, Base); 6] = [
    ("16", Base::Terminal),
    ("base16", Base::Terminal),
    ("dark", Base::Dark),
    ("light", Base::Light),
    ("bw", Base::Colorless),
    ("no", Base::Colorless),
];

#[derive(Clone, Debug, Default)]
pub struct Theme {
    base: Option<Base>,
    changes: Vec<(&'static [Element], Style)>,
    pub no_bold: bool,
}

impl Theme {
    /// fzf's names for parts that are not built. They are accepted without effect.
    pub const WITHOUT_EFFECT: [&'static str; 20] = [
        "alt-bg",
        "alt-gutter",
        "footer",
        "footer-bg",
        "footer-border",
        "footer-fg",
        "footer-label",
        "gap-line",
        "header-bg",
        "header-border",
        "header-label",
        "input-bg",
        "input-border",
        "input-label",
        "list-border",
        "list-label",
        "nomatch",
        "nth",
        "preview-scrollbar",
        "header-lines-border",
    ];

    pub fn names() -> impl Iterator<Item = &'static str> {
        FOREGROUNDS.iter().chain(&BACKGROUNDS).map(|(name, _)| *name)
    }

    /// Reads `[BASE][,NAME:COLOR[:ATTRIBUTE]...]...`. A base scheme starts afresh.
    pub fn apply(&mut self, text: &str) -> Result<(), String> {
        for item in text
            .to_lowercase()
            .split(|letter: char| letter == ',' || letter.is_whitespace())
            .filter(|item| !item.is_empty())
        {
            let Some((name, parts)) = item.split_once(':') else {
                self.base = Some(look_up("colour scheme", item, &BASES)?);
                self.changes = Vec::new();
                continue;
            };
            let style = parts.split(':').try_fold(Style::new(), with_part)?;
            if let Ok(elements) = look_up("", name, &FOREGROUNDS) {
                self.changes.push((elements, style));
            } else if let Ok(elements) = look_up("", name, &BACKGROUNDS) {
                self.changes.push((elements, Style { fg: None, bg: style.fg, ..style }));
            } else if !Self::WITHOUT_EFFECT.contains(&name) {
                return Err(unknown("colour name", name, Self::names()));
            }
        }
        Ok(())
    }

    /// `no_color` is the wish of the environment, which a flag or the config overrides.
    pub fn palette(&self, no_color: bool) -> Palette {
        let base = self.base.unwrap_or(if no_color { Base::Colorless } else { Base::Terminal });
        let mut styles = base_styles(base);
        // An element's own colour wins over the one it follows, whichever came first.
        for own in [false, true] {
            for &(elements, change) in &self.changes {
                for &element in if own { &elements[..1] } else { &elements[1..] } {
                    let style = &mut styles[element as usize];
                    // A default that is dim for want of a colour stops being dim once it has one.
                    style
                        .add_modifier
                        .set(Modifier::DIM, style.add_modifier.contains(Modifier::DIM) && change.fg.is_none());
                    *style = style.patch(change);
                }
            }
        }
        for style in &mut styles {
            style.sub_modifier = Modifier::empty();
            style.add_modifier.remove(if self.no_bold { Modifier::BOLD } else { Modifier::empty() });
        }
        Palette { styles, shows_line_colors: base != Base::Colorless }
    }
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
        ("regular", ..) => style.remove_modifier(Modifier::all()),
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

fn base_styles(base: Base) -> [Style; ELEMENT_COUNT] {
    // A colour is given as its palette index in each base scheme.
    let pick = |terminal: u8, dark: u8, light: u8| match base {
        Base::Terminal => Style::new().fg(Color::Indexed(terminal)),
        Base::Dark => Style::new().fg(Color::Indexed(dark)),
        Base::Light => Style::new().fg(Color::Indexed(light)),
        Base::Colorless => Style::new(),
    };
    let found = pick(2, 114, 28);
    let accent = pick(6, 74, 25);
    let typo = pick(5, 215, 166);
    let quiet = if matches!(base, Base::Dark | Base::Light) { pick(0, 243, 245) } else { Style::new().dim() };
    let (found, typo) =
        if base == Base::Colorless { (found.underlined(), typo.reversed()) } else { (found, typo.underlined()) };
    let current_line = Style { bg: pick(0, 237, 254).fg.filter(|_| base != Base::Terminal), ..Style::new().bold() };

    let mut styles = [Style::new(); ELEMENT_COUNT];
    let mut set =
        |elements: &[Element], style: Style| elements.iter().for_each(|&element| styles[element as usize] = style);
    set(&[Element::Match, Element::CurrentMatch, Element::MarkedMatch], found.bold());
    set(&[Element::Typo, Element::Rewritten], typo.bold());
    set(&[Element::Current], current_line);
    set(&[Element::Pointer, Element::Prompt, Element::Spinner], accent.bold());
    set(&[Element::Header], accent);
    set(&[Element::Marker], pick(5, 215, 166).bold());
    set(&[Element::Query], Style::new().bold());
    set(
        &[
            Element::Disabled,
            Element::Ghost,
            Element::Border,
            Element::Separator,
            Element::Scrollbar,
            Element::PreviewBorder,
        ],
        quiet,
    );
    set(&[Element::Error], pick(1, 203, 160).bold());
    styles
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
