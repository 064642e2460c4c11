//! Colours, attributes and hyperlinks, and the sequences that change them: SGR (`ESC [ … m`) and OSC 8.

use std::sync::Arc;

/// Terminals ignore longer ones.
const MAX_LINK_BYTES: usize = 4096;

/// The `PARAMETERS;ADDRESS` of a hyperlink. It holds no control character, so it cannot end its sequence.
pub type Link = Arc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    /// An entry of the 256-colour palette; 0 to 15 are the named colours.
    Indexed(u8),
    Rgb(u8, u8, u8),
}

/// In the order of the numbers from 1 that follow `4:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Underline {
    Single,
    Double,
    Curly,
    Dotted,
    Dashed,
}

/// How text looks. A colour of `None` is the terminal's own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub fg: Option<Color>,
    pub bg: Option<Color>,
    pub bold: bool,
    pub dim: bool,
    pub italic: bool,
    pub underline: Option<Underline>,
    pub underline_color: Option<Color>,
    pub blink: bool,
    pub reverse: bool,
    pub strikethrough: bool,
    pub link: Option<Link>,
}

impl Style {
    /// Applies what follows `ESC ] 8 ;`. An empty or malformed address ends the link before it.
    pub(super) fn set_link(&mut self, rest: &[u8]) {
        let body = rest.strip_suffix(b"\x07").or(rest.strip_suffix(b"\x1b\\")).unwrap_or_default();
        let is_valid = |link: &&str| {
            link.len() <= MAX_LINK_BYTES
                && !link.contains(char::is_control)
                && link.split_once(';').is_some_and(|(_, address)| !address.is_empty())
        };
        self.link = str::from_utf8(body).ok().filter(is_valid).map(Link::from);
    }

    /// Applies the parameters of one SGR sequence, skipping those that are unknown or malformed.
    pub(super) fn apply(&mut self, parameters: &[u8]) {
        // A private sequence such as `ESC [ > 4 ; 2 m` is no SGR.
        if matches!(parameters.first(), Some(b'<'..=b'?')) {
            return;
        }
        let mut parameters = parameters.split(|&byte| byte == b';');
        while let Some(parameter) = parameters.next() {
            let mut parts = parameter.split(|&byte| byte == b':');
            let Some(code) = parts.next().and_then(number) else {
                continue;
            };
            match code {
                0 => *self = Self { link: self.link.take(), ..Self::default() },
                1 => self.bold = true,
                2 => self.dim = true,
                3 | 23 => self.italic = code == 3,
                4 => {
                    self.underline = match parts.next().and_then(number) {
                        Some(0) => None,
                        Some(2) => Some(Underline::Double),
                        Some(3) => Some(Underline::Curly),
                        Some(4) => Some(Underline::Dotted),
                        Some(5) => Some(Underline::Dashed),
                        _ => Some(Underline::Single),
                    }
                }
                21 => self.underline = Some(Underline::Double),
                24 => self.underline = None,
                5 | 6 | 25 => self.blink = code != 25,
                7 | 27 => self.reverse = code == 7,
                9 | 29 => self.strikethrough = code == 9,
                22 => (self.bold, self.dim) = (false, false),
                30..=37 => self.fg = Some(Color::Indexed(code - 30)),
                40..=47 => self.bg = Some(Color::Indexed(code - 40)),
                90..=97 => self.fg = Some(Color::Indexed(code - 90 + 8)),
                100..=107 => self.bg = Some(Color::Indexed(code - 100 + 8)),
                39 => self.fg = None,
                49 => self.bg = None,
                59 => self.underline_color = None,
                38 | 48 | 58 => {
                    let color = match parts.clone().count() {
                        0 => extended_color(&mut parameters, false),
                        count => extended_color(&mut parts, count > 4),
                    };
                    match code {
                        38 => self.fg = color.or(self.fg),
                        48 => self.bg = color.or(self.bg),
                        _ => self.underline_color = color.or(self.underline_color),
                    }
                }
                _ => {}
            }
        }
    }
}

/// Reads `5, index` or `2, red, green, blue`; the colon form may name a colour space before red.
fn extended_color<'a>(values: &mut impl Iterator<Item = &'a [u8]>, has_color_space: bool) -> Option<Color> {
    let mut next = || values.next().and_then(number);
    match next()? {
        5 => next().map(Color::Indexed),
        2 => {
            if has_color_space {
                next();
            }
            let (red, green, blue) = (next(), next(), next());
            Some(Color::Rgb(red?, green?, blue?))
        }
        _ => None,
    }
}

/// An empty parameter is 0.
fn number(digits: &[u8]) -> Option<u8> {
    digits.iter().try_fold(0_u8, |value, &digit| {
        value.checked_mul(10)?.checked_add(digit.is_ascii_digit().then(|| digit - b'0')?)
    })
}
