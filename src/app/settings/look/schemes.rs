//! The base colour schemes, of which each name of the program has its own.

use ratatui::style::{Color, Style};

use super::theme::{ELEMENT_COUNT, Element};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorScheme {
    /// The terminal's own sixteen colours, which suit its background.
    Terminal,
    Dark,
    Light,
    Colorless,
}

const LINES: [Element; 11] = [
    Element::Border,
    Element::ListBorder,
    Element::InputBorder,
    Element::HeaderBorder,
    Element::HeaderLinesBorder,
    Element::FooterBorder,
    Element::PreviewBorder,
    Element::Separator,
    Element::GapLine,
    Element::Scrollbar,
    Element::PreviewScrollbar,
];

const LABELS: [Element; 6] = [
    Element::Label,
    Element::ListLabel,
    Element::InputLabel,
    Element::HeaderLabel,
    Element::FooterLabel,
    Element::PreviewLabel,
];

impl ColorScheme {
    /// Text in the colour with this palette index in each scheme.
    fn pick(self, terminal: u8, dark: u8, light: u8) -> Style {
        match self {
            Self::Terminal => Style::new().fg(Color::Indexed(terminal)),
            Self::Dark => Style::new().fg(Color::Indexed(dark)),
            Self::Light => Style::new().fg(Color::Indexed(light)),
            Self::Colorless => Style::new(),
        }
    }

    /// The same for what has a colour only where there are 256, and is `otherwise` elsewhere.
    fn pick_of_256(self, dark: u8, light: u8, otherwise: Style) -> Style {
        if matches!(self, Self::Dark | Self::Light) { self.pick(0, dark, light) } else { otherwise }
    }

    pub(super) fn styles(self, like_fzf: bool) -> [Style; ELEMENT_COUNT] {
        let mut styles = [Style::new(); ELEMENT_COUNT];
        let mut set =
            |elements: &[Element], style: Style| elements.iter().for_each(|&element| styles[element as usize] = style);
        let typo = self.pick(5, 215, 166).bold();
        let is_colorless = self == Self::Colorless;
        set(&[Element::Typo, Element::Rewritten], if is_colorless { typo.reversed() } else { typo.underlined() });
        set(&[Element::Error], self.pick(1, 203, 160).bold());
        set(&[Element::NoMatch], Style::new().dim());
        if like_fzf {
            self.set_like_fzf(&mut set)
        } else {
            self.set_own(&mut set)
        }
        styles
    }

    fn found(self, color: Style) -> Style {
        if self == Self::Colorless { color.underlined() } else { color }
    }

    fn set_own(self, set: &mut impl FnMut(&[Element], Style)) {
        let accent = self.pick(6, 74, 25);
        let quiet = self.pick_of_256(243, 245, Style::new().dim());
        set(&[Element::Match, Element::CurrentMatch, Element::MarkedMatch], self.found(self.pick(2, 114, 28)).bold());
        set(&[Element::Current], Style { bg: self.pick_of_256(237, 254, Style::new()).fg, ..Style::new().bold() });
        set(&[Element::Pointer, Element::Prompt, Element::Spinner], accent.bold());
        set(&[Element::Header, Element::Footer], accent);
        set(&[Element::Marker], self.pick(5, 215, 166).bold());
        set(&[Element::Query], Style::new().bold());
        set(&[Element::Disabled, Element::Ghost], quiet);
        set(&LINES, quiet);
    }

    fn set_like_fzf(self, set: &mut impl FnMut(&[Element], Style)) {
        let plain = Style::new().fg(Color::Reset);
        let current = Style { bg: self.pick(8, 236, 251).fg, ..self.pick(15, 254, 237).bold() };
        set(&[Element::Match, Element::MarkedMatch], self.pick(2, 108, 66));
        set(&[Element::Current], if self == Self::Colorless { current.reversed() } else { current });
        set(&[Element::CurrentMatch], self.found(self.pick(10, 151, 23)).bold());
        set(&[Element::Pointer], self.pick(1, 161, 161).bold());
        set(&[Element::Marker], self.pick(5, 168, 168));
        set(&[Element::Prompt], self.pick(4, 110, 25).bold());
        set(&[Element::Spinner], self.pick(2, 148, 65).bold());
        set(&[Element::Info], self.pick(3, 144, 101));
        set(&[Element::Header, Element::Footer], self.pick(6, 109, 31));
        set(&[Element::Query, Element::Disabled], plain.bold());
        set(&[Element::Ghost], plain.dim());
        set(&LINES, self.pick_of_256(59, 145, plain.dim()));
        set(&LABELS, self.pick_of_256(145, 59, plain));
    }
}
