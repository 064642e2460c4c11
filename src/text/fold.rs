//! Case and accent folding, one character to one character, so positions survive it.

use std::sync::OnceLock;

use unicode_normalization::char::{canonical_combining_class, decompose_canonical, is_combining_mark};
use unicode_normalization::{IsNormalized, is_nfc_quick};

/// Which differences between two letters are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Folding {
    pub case: bool,
    pub accents: bool,
}

impl Folding {
    pub const NONE: Self = Self { case: false, accents: false };
    pub const ALL: Self = Self { case: true, accents: true };

    #[inline]
    pub fn apply(self, letter: char) -> char {
        if letter.is_ascii() {
            return if self.case { letter.to_ascii_lowercase() } else { letter };
        }
        let info = char_info(letter);
        match (self.case, self.accents) {
            (true, true) => info.plain_lower,
            (true, false) => info.lower,
            (false, true) => info.plain,
            (false, false) => letter,
        }
    }
}

/// The kind of a character, which decides where words start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Lower,
    Upper,
    Digit,
    Caseless,
    Separator,
}

static ASCII_CLASSES: [Class; 256] = {
    let mut classes = [Class::Separator; 256];
    let mut byte = 0;
    while byte < 128 {
        classes[byte] = match byte as u8 {
            b'a'..=b'z' => Class::Lower,
            b'A'..=b'Z' => Class::Upper,
            b'0'..=b'9' => Class::Digit,
            _ => Class::Separator,
        };
        byte += 1;
    }
    classes
};

impl Class {
    #[inline]
    pub fn of(letter: char) -> Self {
        if letter.is_ascii() { Self::of_ascii(letter as u8) } else { char_info(letter).class }
    }

    #[inline]
    pub fn of_ascii(byte: u8) -> Self {
        ASCII_CLASSES[usize::from(byte)]
    }

    /// Whether a word ends between a character of this class and one of `next`.
    #[inline]
    pub fn breaks_before(self, next: Self) -> bool {
        if self == next { self == Self::Separator } else { (self, next) != (Self::Upper, Self::Lower) }
    }
}

/// Whether composing (NFC) may change `letter` or join it to the character before.
#[inline]
pub fn may_compose(letter: char) -> bool {
    !letter.is_ascii() && char_info(letter).may_compose
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct CharInfo {
    lower: char,
    /// Without its accent.
    plain: char,
    plain_lower: char,
    class: Class,
    may_compose: bool,
}

/// Unicode's tables are slow to search, so the answers are cached, a page at a time.
#[inline]
fn char_info(letter: char) -> CharInfo {
    const PAGE: usize = 256;
    static PAGES: [OnceLock<Box<[CharInfo; PAGE]>>; 512] = [const { OnceLock::new() }; 512];
    // Ideographs and Hangul syllables fill many pages, and are all alike.
    if matches!(letter, '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}') {
        return CharInfo {
            lower: letter,
            plain: letter,
            plain_lower: letter,
            class: Class::Caseless,
            may_compose: false,
        };
    }
    let code = letter as usize;
    let Some(page) = PAGES.get(code / PAGE) else { return compute_info(letter) };
    let fill = |low: usize| compute_info(char::from_u32((code - code % PAGE + low) as u32).unwrap_or(' '));
    page.get_or_init(|| Box::new(std::array::from_fn(fill)))[code % PAGE]
}

fn compute_info(letter: char) -> CharInfo {
    let lower = lowercase(letter);
    let plain_lower = without_accent(lower);
    let plain = match plain_lower {
        _ if !plain_lower.is_ascii() => letter,
        _ if lower == letter => plain_lower,
        _ => plain_lower.to_ascii_uppercase(),
    };
    let class = match letter {
        _ if letter.is_lowercase() => Class::Lower,
        _ if letter.is_uppercase() => Class::Upper,
        _ if letter.is_numeric() => Class::Digit,
        _ if letter.is_alphabetic() || is_combining_mark(letter) => Class::Caseless,
        _ => Class::Separator,
    };
    let may_compose =
        canonical_combining_class(letter) != 0 || is_nfc_quick(std::iter::once(letter)) != IsNormalized::Yes;
    CharInfo { lower, plain, plain_lower, class, may_compose }
}

fn lowercase(letter: char) -> char {
    // Going through the capital unites letters with two small forms, such as σ and ς.
    let mut capitals = letter.to_uppercase();
    let capital = match (capitals.next(), capitals.next()) {
        (Some(capital), None) if !capital.is_ascii() => capital,
        _ => letter,
    };
    capital.to_lowercase().next().unwrap_or(letter)
}

/// Latin letters whose stroke, hook or turn is no separate mark in Unicode.
const UNDECOMPOSED: [&str; 26] = [
    "aɐɑẚⱥ",
    "bƀƃɓ",
    "cƈȼɕʗↄ",
    "dđƌȡɖɗ",
    "eǝɇɘɛɜɝɞʚᴈ",
    "fƒ",
    "gǥɠɡ",
    "hħɥɦʮₕ",
    "iıɨᴉᵢⁱ",
    "jȷɉɟʝ",
    "kƙʞₖ",
    "lŀłƚȴɫɬɭₗ",
    "mɯɰɱᴟₘ",
    "nƞȵɲɳₙ",
    "oøɔɵᴑᴒᴓᴖᴗ",
    "pƥₚ",
    "qɋʠ",
    "rɍɹɺɻɼɽɾɿᵣ",
    "sßſȿʂₛ",
    "tŧƫƭȶʇʈₜ",
    "uʉᴝᴞᵤ",
    "vʋʌᵥ",
    "wʍ",
    "x",
    "yƴɏʎ",
    "zƶȥɀʐʑ",
];

/// Only Latin letters lose their marks: й and が are letters in their own right.
fn without_accent(lower: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;
    if ('！'..='～').contains(&lower) {
        return char::from_u32(lower as u32 - FULL_WIDTH_OFFSET).unwrap_or(lower);
    }
    if !('\u{c0}'..'\u{2c80}').contains(&lower) {
        return lower;
    }
    let mut base = None;
    decompose_canonical(lower, |part| _ = base.get_or_insert(part));
    let base = base.unwrap_or(lower);
    let family = UNDECOMPOSED.iter().find(|family| family.contains(base));
    family.and_then(|family| family.chars().next()).unwrap_or(lower)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fold(text: &str, folding: Folding) -> String {
        text.chars().map(|letter| folding.apply(letter)).collect()
    }

    #[test]
    fn latin_letters_lose_their_accents() {
        assert_eq!(fold("Łódź Phạm Øre İ Ａ", Folding::ALL), "lodz pham ore i a");
        assert_eq!(fold("Łódź", Folding { case: false, accents: true }), "Lodz");
        assert_eq!(fold("Łódź", Folding { case: true, accents: false }), "łódź");
    }

    #[test]
    fn other_scripts_fold_case_and_keep_their_marks() {
        assert_eq!(fold("ΟΔΟΣ οδος ЙОД が", Folding::ALL), "οδοσ οδοσ йод が");
    }

    #[test]
    fn the_shortcuts_give_what_the_tables_do() {
        ('\u{80}'..='\u{ffff}').for_each(|letter| assert_eq!(char_info(letter), compute_info(letter)));
    }

    #[test]
    fn every_folding_agrees_with_the_full_one() {
        // Letter masks are made with the full folding and must hold for every other.
        for letter in ('\0'..='\u{1ffff}').filter(|&letter| !may_compose(letter)) {
            for (case, accents) in [(true, true), (true, false), (false, true)] {
                let folded = Folding { case, accents }.apply(letter);
                assert_eq!(Folding::ALL.apply(folded), Folding::ALL.apply(letter), "{letter:?}");
            }
        }
    }
}
