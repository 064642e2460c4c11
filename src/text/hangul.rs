//! Takes Korean syllables apart into their letters, the jamo. A syllable is typed and romanised a jamo at a time.

use unicode_normalization::char::decompose_canonical;

/// As they stand on the keys, in the order of Unicode's joining forms.
const INITIALS: &str = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
const VOWELS: &str = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ";
const FINALS: &str = "ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ";

pub fn is_syllable(letter: char) -> bool {
    ('가'..='힣').contains(&letter)
}

/// Visits the jamo of a syllable, or else `letter` itself.
#[inline]
pub fn for_each_jamo(letter: char, mut visit: impl FnMut(char)) {
    if is_syllable(letter) { decompose_canonical(letter, visit) } else { visit(letter) }
}

/// The one or two keys that type a jamo, by the letters on them. None for any other character.
pub fn keys(jamo: char) -> Option<(char, Option<char>)> {
    let nth = |letters: &str, first: char| letters[3 * (jamo as usize - first as usize)..].chars().next();
    let letter = match jamo {
        '\u{1100}'..='\u{1112}' => nth(INITIALS, '\u{1100}')?,
        '\u{1161}'..='\u{1175}' => nth(VOWELS, '\u{1161}')?,
        '\u{11a8}'..='\u{11c2}' => nth(FINALS, '\u{11a8}')?,
        'ㄱ'..='ㅣ' => jamo,
        _ => return None,
    };
    let (first, second) = match letter {
        'ㄳ' => ('ㄱ', 'ㅅ'),
        'ㄵ' => ('ㄴ', 'ㅈ'),
        'ㄶ' => ('ㄴ', 'ㅎ'),
        'ㄺ' => ('ㄹ', 'ㄱ'),
        'ㄻ' => ('ㄹ', 'ㅁ'),
        'ㄼ' => ('ㄹ', 'ㅂ'),
        'ㄽ' => ('ㄹ', 'ㅅ'),
        'ㄾ' => ('ㄹ', 'ㅌ'),
        'ㄿ' => ('ㄹ', 'ㅍ'),
        'ㅀ' => ('ㄹ', 'ㅎ'),
        'ㅄ' => ('ㅂ', 'ㅅ'),
        'ㅘ' => ('ㅗ', 'ㅏ'),
        'ㅙ' => ('ㅗ', 'ㅐ'),
        'ㅚ' => ('ㅗ', 'ㅣ'),
        'ㅝ' => ('ㅜ', 'ㅓ'),
        'ㅞ' => ('ㅜ', 'ㅔ'),
        'ㅟ' => ('ㅜ', 'ㅣ'),
        'ㅢ' => ('ㅡ', 'ㅣ'),
        _ => return Some((letter, None)),
    };
    Some((first, Some(second)))
}
