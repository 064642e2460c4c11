//! Case and accent folding, one character to one character, so positions survive it.

use std::sync::OnceLock;

use unicode_normalization::char::{
    canonical_combining_class, decompose_canonical, decompose_compatible, is_combining_mark,
};
use unicode_normalization::{IsNormalized, is_nfc_quick};

/// Which differences between two letters are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Folding {
    pub case: bool,
    pub accents: bool,
    /// Width and the two kinds of kana. With `accents`, also the marks that other scripts often leave out, as in `ё`.
    pub forms: bool,
}

impl Folding {
    pub const NONE: Self = Self { case: false, accents: false, forms: false };
    pub const CASE: Self = Self { case: true, ..Self::NONE };
    pub const ALL: Self = Self { case: true, accents: true, forms: true };

    #[inline]
    pub fn apply(self, letter: char) -> char {
        if letter.is_ascii() {
            return if self.case { letter.to_ascii_lowercase() } else { letter };
        }
        if is_plain_syllable(letter) {
            return letter;
        }
        char_info(letter).folded[usize::from(self.forms)][usize::from(self.accents)][usize::from(self.case)]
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

/// Whether `letter` is a half-width voicing mark, which makes one letter with the kana before it: `ｶﾞ` is `ガ`.
#[inline]
pub fn is_voicing_mark(letter: char) -> bool {
    matches!(letter, 'ﾞ' | 'ﾟ')
}

/// Whether a line with `letter` may be matched as other letters than it has.
#[inline]
pub fn is_irregular(letter: char) -> bool {
    may_compose(letter) || is_voicing_mark(letter)
}

/// Ideographs and Hangul syllables fill many pages, and are all alike.
#[inline]
fn is_plain_syllable(letter: char) -> bool {
    matches!(letter, '\u{4e00}'..='\u{9fff}' | '\u{ac00}'..='\u{d7a3}')
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct CharInfo {
    /// By whether forms, accents and case are folded.
    folded: [[[char; 2]; 2]; 2],
    class: Class,
    may_compose: bool,
}

/// Unicode's tables are slow to search, so the answers are cached, a page at a time.
#[inline]
fn char_info(letter: char) -> CharInfo {
    const PAGE: usize = 256;
    static PAGES: [OnceLock<Box<[CharInfo; PAGE]>>; 512] = [const { OnceLock::new() }; 512];
    if is_plain_syllable(letter) {
        return CharInfo { folded: [[[letter; 2]; 2]; 2], class: Class::Caseless, may_compose: false };
    }
    let code = letter as usize;
    let Some(page) = PAGES.get(code / PAGE) else { return compute_info(letter) };
    let fill = |low: usize| compute_info(char::from_u32((code - code % PAGE + low) as u32).unwrap_or(' '));
    page.get_or_init(|| Box::new(std::array::from_fn(fill)))[code % PAGE]
}

/// By whether accents and case are folded.
fn latin_foldings(letter: char) -> [[char; 2]; 2] {
    let lower = lowercase(letter);
    let plain_lower = without_accent(lower);
    let plain = match plain_lower {
        _ if !plain_lower.is_ascii() => letter,
        _ if lower == letter => plain_lower,
        _ => plain_lower.to_ascii_uppercase(),
    };
    [[letter, lower], [plain, plain_lower]]
}

fn compute_info(letter: char) -> CharInfo {
    let latin = latin_foldings(letter);
    let foldings = |other: char| if other == letter { latin } else { latin_foldings(other) };
    let usual = usual_form(letter);
    let folded = [latin, [foldings(usual)[0], foldings(without_optional_mark(usual))[1]]];
    let class = match letter {
        _ if letter.is_lowercase() => Class::Lower,
        _ if letter.is_uppercase() => Class::Upper,
        _ if letter.is_numeric() => Class::Digit,
        _ if letter.is_alphabetic() || is_combining_mark(letter) => Class::Caseless,
        _ => Class::Separator,
    };
    let may_compose =
        canonical_combining_class(letter) != 0 || is_nfc_quick(std::iter::once(letter)) != IsNormalized::Yes;
    CharInfo { folded, class, may_compose }
}

/// ASCII at its usual width, and kana at full width.
pub fn usual_width(letter: char) -> char {
    let mut usual = letter;
    if matches!(letter, '\u{3000}' | '！'..='ﾟ') {
        decompose_compatible(letter, |part| usual = part);
    }
    usual
}

fn usual_form(letter: char) -> char {
    const KATAKANA_OFFSET: u32 = 'ァ' as u32 - 'ぁ' as u32;
    match usual_width(letter) {
        katakana @ ('ァ'..='ヶ' | 'ヽ' | 'ヾ') => {
            char::from_u32(katakana as u32 - KATAKANA_OFFSET).unwrap_or(katakana)
        }
        other => other,
    }
}

/// Drops the dots of `ё`, Greek accents, and the hamza or madda of an alef. `й` and `が` are letters in their own right.
fn without_optional_mark(letter: char) -> char {
    let is_greek = matches!(letter, '\u{370}'..='\u{3ff}' | '\u{1f00}'..='\u{1fff}') && letter.is_alphabetic();
    let mut base = None;
    if is_greek || "ёЁѐЀѝЍ\u{622}\u{623}\u{625}".contains(letter) {
        decompose_canonical(letter, |part| _ = base.get_or_insert(part));
    }
    base.unwrap_or(letter)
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

/// For Latin letters only.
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
        assert_eq!(fold("Łódź", Folding { case: false, ..Folding::ALL }), "Lodz");
        assert_eq!(fold("Łódź", Folding::CASE), "łódź");
    }

    #[test]
    fn other_scripts_fold_case_and_keep_their_marks() {
        assert_eq!(fold("ΟΔΟΣ οδος ЙОД が", Folding::ALL), "οδοσ οδοσ йод が");
    }

    #[test]
    fn forms_are_width_kana_and_optional_marks() {
        assert_eq!(fold("Ёж Ά ｶメら　Ｕ", Folding::ALL), "еж α かめら u");
        assert_eq!(fold("Ёж Ά ｶメら　Ｕ", Folding { forms: true, ..Folding::NONE }), "Ёж Ά かめら U");
        assert_eq!(fold("Ёж Ά ｶメら", Folding { forms: false, ..Folding::ALL }), "ёж ά ｶメら");
    }

    #[test]
    fn the_shortcuts_give_what_the_tables_do() {
        ('\u{80}'..='\u{ffff}').for_each(|letter| assert_eq!(char_info(letter), compute_info(letter)));
    }

    #[test]
    fn every_folding_agrees_with_the_full_one() {
        // Letter masks are made with the full folding and must hold for every other.
        for letter in ('\0'..='\u{1ffff}').filter(|&letter| !may_compose(letter)) {
            for bits in 1..8 {
                let folded =
                    Folding { case: bits & 1 != 0, accents: bits & 2 != 0, forms: bits & 4 != 0 }.apply(letter);
                assert_eq!(Folding::ALL.apply(folded), Folding::ALL.apply(letter), "{letter:?}");
            }
        }
    }
}
