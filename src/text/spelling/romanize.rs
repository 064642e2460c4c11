//! The Latin spellings of a letter of another script.
//!
//! The usual one comes from the `any_ascii` crate, and those of Chinese characters from `pinyin`. People follow many
//! standards, and none, so the rules here add what they commonly write instead.

use any_ascii::any_ascii_char;
use pinyin::{ToPinyin, ToPinyinMulti};

use super::{Neighbours, Spellings};
use crate::text::fold::{Class, Folding};

const SMALL_KANA: &str = "ぁぃぅぇぉゃゅょ";
const VOWELS: &str = "aeiou";

/// Adds the spellings of `letter`, and returns whether it has any. Signs and emoji have none.
pub fn spell(letter: char, neighbours: &Neighbours, spellings: &mut Spellings) -> bool {
    let plain = if matches!(letter, 'ё' | 'Ё') { 'ё' } else { Folding::ALL.apply(letter) };
    if plain.is_ascii() || Class::of(letter) == Class::Separator {
        return false;
    }
    if is_han(plain) && spell_in_pinyin(plain, spellings) {
        return true;
    }
    let usual = reading(plain);
    spellings.add(usual.clone());
    let others = other_spellings(plain, neighbours);
    others.iter().for_each(|other| spellings.add(other.chars()));
    match plain {
        // These scripts leave vowels unwritten: `שלום` is `shalom`, and `भारत` is `bharat`.
        '\u{590}'..='\u{dff}' => {
            for vowel in VOWELS.chars() {
                spellings.add(usual.clone().chain([vowel]));
                others.iter().for_each(|other| spellings.add(other.chars().chain([vowel])));
            }
        }
        'っ' => match neighbours.get() {
            Some([_, after]) => spellings.add(reading(Folding::ALL.apply(after)).take(1)),
            None => ('a'..='z').for_each(|doubled| spellings.add([doubled])),
        },
        'ー' => match neighbours.get() {
            Some([before, _]) => spellings.add(reading(Folding::ALL.apply(before)).last()),
            None => VOWELS.chars().for_each(|doubled| spellings.add([doubled])),
        },
        // A small kana takes the place of the vowel before it: `きょ` is `kyo`, and `ふぁ` is `fa`.
        'ぁ'..='ゖ' if neighbours.precedes(SMALL_KANA) => {
            for syllable in [any_ascii_char(plain)].iter().chain(others).filter(|syllable| syllable.len() > 1) {
                spellings.add(syllable[..syllable.len() - 1].chars());
            }
        }
        _ => {}
    }
    true
}

pub fn is_han(letter: char) -> bool {
    matches!(letter, '〇' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}')
}

/// Whether two Chinese characters are usually typed with the same pinyin.
pub fn are_homophones(left: char, right: char) -> bool {
    let syllable = |letter: char| letter.to_pinyin().map(|reading| reading.plain());
    syllable(left).is_some_and(|left| Some(left) == syllable(right))
}

/// Without the apostrophes that stand for soft signs and glottal stops, which people seldom type.
fn reading(letter: char) -> impl Iterator<Item = char> + Clone {
    // The crate's `e` would not tell `ё` from `е`.
    let letters = if letter == 'ё' { "yo" } else { any_ascii_char(letter) };
    letters.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase())
}

fn spell_in_pinyin(letter: char, spellings: &mut Spellings) -> bool {
    let Some(readings) = letter.to_pinyin_multi() else { return false };
    for syllable in readings.into_iter().map(|reading| reading.plain()) {
        spellings.add(syllable.chars().map(|letter| Folding::ALL.apply(letter)));
        // Input methods take `v` for `ü`.
        if syllable.contains('ü') {
            spellings.add(syllable.chars().map(|letter| if letter == 'ü' { 'v' } else { letter }));
        }
    }
    true
}

fn other_spellings(letter: char, neighbours: &Neighbours) -> &'static [&'static str] {
    match letter {
        '\u{370}'..='\u{3ff}' => greek(letter, neighbours),
        '\u{400}'..='\u{4ff}' => cyrillic(letter, neighbours),
        '\u{590}'..='\u{6ff}' => hebrew_or_arabic(letter),
        '\u{1100}'..='\u{11ff}' => korean(letter, neighbours),
        '\u{3040}'..='\u{30ff}' => kana(letter, neighbours),
        _ => &[],
    }
}

fn greek(letter: char, neighbours: &Neighbours) -> &'static [&'static str] {
    match letter {
        // Pairs with one sound: `αι` is `e`, `ει` and `οι` are `i`, `ου` is `u`, `μπ` is `b`, and `ντ` is `d`.
        'α' if neighbours.precedes("ι") => &["e"],
        'ι' if neighbours.follows("αεο") => &["y", ""],
        'ε' if neighbours.precedes("ι") => &[""],
        'ο' if neighbours.precedes("ιυ") => &[""],
        'μ' if neighbours.precedes("π") => &[""],
        'π' if neighbours.follows("μ") => &["b"],
        'ν' if neighbours.precedes("τ") => &[""],
        'τ' if neighbours.follows("ν") => &["d"],
        'β' => &["b"],
        'γ' => &["y", "gh", "n"],
        'δ' => &["dh"],
        'η' => &["e", "h"],
        'κ' => &["c"],
        'ξ' => &["ks"],
        'υ' => &["u", "i", "v", "f"],
        'φ' => &["ph"],
        'χ' => &["kh", "h", "x"],
        'ω' => &["w"],
        _ => &[],
    }
}

fn cyrillic(letter: char, neighbours: &Neighbours) -> &'static [&'static str] {
    match letter {
        'к' if neighbours.precedes("с") => &["x"],
        'с' if neighbours.follows("к") => &[""],
        'в' => &["w"],
        'г' => &["h"],
        'е' => &["ye", "ie", "je", "yo"],
        'ё' => &["e", "io", "jo", "o", "ye"],
        'є' => &["ye", "je", "e"],
        'ж' => &["j", "z"],
        'и' => &["y"],
        'ї' => &["yi", "ji"],
        'й' => &["i", "j", ""],
        'х' => &["h", "x", "ch"],
        'ц' => &["c", "tz", "z"],
        'ч' => &["tch", "c"],
        'ш' => &["sch", "s"],
        'щ' => &["sch", "sh", "shh"],
        'ъ' | 'ь' => &["'", "y", "i", "j"],
        'ы' => &["i"],
        'ю' => &["iu", "ju", "u"],
        'я' => &["ia", "ja", "a"],
        _ => &[],
    }
}

fn hebrew_or_arabic(letter: char) -> &'static [&'static str] {
    match letter {
        // Hebrew: bet, he, vav, het, yod, kaf, pe, tsadi, qof and shin.
        '\u{5d1}' => &["b"],
        '\u{5d4}' => &[""],
        '\u{5d5}' => &["w", ""],
        '\u{5d7}' => &["ch", "kh"],
        '\u{5d9}' => &["j", ""],
        '\u{5da}' | '\u{5db}' => &["k", "ch"],
        '\u{5e3}' | '\u{5e4}' => &["p", "ph"],
        '\u{5e5}' | '\u{5e6}' => &["tz", "z"],
        '\u{5e7}' => &["q"],
        '\u{5e9}' => &["sh"],
        // Arabic: teh marbuta, jeem, thal, zah, qaf, waw and yeh.
        '\u{629}' => &["t", "ah", ""],
        '\u{62c}' => &["g"],
        '\u{630}' | '\u{638}' => &["z", "th"],
        '\u{642}' => &["k"],
        '\u{648}' => &["oo", "ou", ""],
        '\u{64a}' => &["ee", ""],
        _ => &[],
    }
}

/// Voiced and voiceless consonants are one letter, and a consonant takes on the sound of the next.
fn korean(jamo: char, neighbours: &Neighbours) -> &'static [&'static str] {
    const NASALS_AND_RIEUL: &str = "\u{1102}\u{1105}\u{1106}";
    let is_nasal = || neighbours.precedes(NASALS_AND_RIEUL);
    match jamo {
        '\u{11a8}' if is_nasal() => &["k", "ng"],
        '\u{11b8}' if is_nasal() => &["p", "m"],
        '\u{11ab}' if neighbours.precedes("\u{1105}") => &["l"],
        '\u{1102}' if neighbours.follows("\u{11af}") => &["l"],
        '\u{1105}' => &["r", "n"],
        '\u{11af}' => &["r"],
        _ => match (any_ascii_char(jamo), jamo >= '\u{11a8}') {
            ("s" | "ss" | "j" | "ch", true) => &["t"],
            ("h", true) => &[""],
            ("g" | "kk" | "lg", _) => &["k"],
            ("d" | "tt", _) => &["t"],
            ("b" | "pp" | "bs", _) => &["p"],
            ("j" | "jj", _) => &["ch"],
            ("s" | "ss", _) => &["sh", "s"],
            ("nj" | "nh", _) => &["n"],
            ("eo", _) => &["o", "u"],
            ("yeo", _) => &["yo", "yu", "you"],
            ("ae", _) => &["ai", "e"],
            ("u", _) => &["oo", "woo"],
            ("eu", _) => &["u"],
            ("i" | "ui", _) => &["ee", "i"],
            _ => &[],
        },
    }
}

/// Kunrei and input-method spellings beside Hepburn's, and long vowels left short: `とうきょう` is `tokyo`.
fn kana(letter: char, neighbours: &Neighbours) -> &'static [&'static str] {
    let follows_vowel = |vowels: &str| {
        let last = |before| reading(Folding::ALL.apply(before)).last();
        neighbours.get().is_none_or(|[before, _]| last(before).is_some_and(|last| vowels.contains(last)))
    };
    match letter {
        'う' if neighbours.precedes(SMALL_KANA) => &["w", "o", ""],
        'う' if follows_vowel("ou") => &["o", ""],
        'お' if follows_vowel("o") => &[""],
        'し' => &["si"],
        'じ' => &["zi"],
        'ち' => &["ti"],
        'ぢ' => &["di", "zi"],
        'っ' => &["xtsu", "xtu", "ltu"],
        'つ' => &["tu"],
        'づ' => &["du"],
        'は' => &["wa"],
        'ふ' => &["hu"],
        'へ' => &["e"],
        'を' => &["wo"],
        'ん' => &["nn", "m", "n'"],
        'ゃ' => &["a"],
        'ゅ' => &["u"],
        'ょ' => &["o"],
        'ー' => &["-"],
        _ => &[],
    }
}
