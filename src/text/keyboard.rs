//! Keyboard layouts: which keys are neighbours, and what the same keys type in another layout.

use std::sync::LazyLock;

use unicode_normalization::char::decompose_canonical;

use super::hangul;
use super::spelling::{are_homophones, is_han};

/// The layout in which Latin letters are typed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Keyboard {
    #[default]
    Qwerty,
    Qwertz,
    Azerty,
    Dvorak,
    Colemak,
    /// No keys are neighbours. Other layouts are compared with QWERTY.
    None,
}

/// The keys of the four rows, from the 1, Q, A and Z of QWERTY on, and then its backquote and backslash.
const ROW_LENS: [usize; 5] = [12, 12, 11, 10, 2];
const KEYS: usize = 47;

/// What each key types, and then what each types with Shift.
type Layout = [char; 2 * KEYS];

/// A position in a [`Layout`].
#[derive(Clone, Copy, PartialEq)]
pub struct Key(u8);

/// In the order of [`Keyboard`].
static LATIN: LazyLock<[Layout; 5]> = LazyLock::new(|| {
    [
        [
            r"1234567890-= qwertyuiop[] asdfghjkl;' zxcvbnm,./ `\",
            r#"!@#$%^&*()_+ QWERTYUIOP{} ASDFGHJKL:" ZXCVBNM<>? ~|"#,
        ],
        [
            r"1234567890ß´ qwertzuiopü+ asdfghjklöä yxcvbnm,.- ^#",
            r#"!"§$%&/()=?` QWERTZUIOPÜ* ASDFGHJKLÖÄ YXCVBNM;:_ °'"#,
        ],
        [
            r#"&é"'(-è_çà)= azertyuiop^$ qsdfghjklmù wxcvbn,;:! ²*"#,
            r"1234567890°+ AZERTYUIOP¨£ QSDFGHJKLM% WXCVBN?./§ ³µ",
        ],
        [
            r"1234567890[] ',.pyfgcrl/= aoeuidhtns- ;qjkxbmwvz `\",
            r#"!@#$%^&*(){} "<>PYFGCRL?+ AOEUIDHTNS_ :QJKXBMWVZ ~|"#,
        ],
        [
            r"1234567890-= qwfpgjluy;[] arstdhneio' zxcvbkm,./ `\",
            r#"!@#$%^&*()_+ QWFPGJLUY:{} ARSTDHNEIO" ZXCVBKM<>? ~|"#,
        ],
    ]
    .map(layout)
});

/// Russian, Ukrainian, Greek, Hebrew, Arabic and Korean (two-set), as on a PC.
static OTHERS: LazyLock<[Layout; 6]> = LazyLock::new(|| {
    [
        [
            r"1234567890-= йцукенгшщзхъ фывапролджэ ячсмитьбю. ё\",
            r#"!"№;%:?*()_+ ЙЦУКЕНГШЩЗХЪ ФЫВАПРОЛДЖЭ ЯЧСМИТЬБЮ, Ё/"#,
        ],
        [
            r"1234567890-= йцукенгшщзхї фівапролджє ячсмитьбю. 'ґ",
            r#"!"№;%:?*()_+ ЙЦУКЕНГШЩЗХЇ ФІВАПРОЛДЖЄ ЯЧСМИТЬБЮ, ₴Ґ"#,
        ],
        [
            r"1234567890-= ;ςερτυθιοπ[] ασδφγηξκλ΄' ζχψωβνμ,./ `\",
            r#"!@#$%^&*()_+ :΅ΕΡΤΥΘΙΟΠ{} ΑΣΔΦΓΗΞΚΛ¨" ΖΧΨΩΒΝΜ<>? ~|"#,
        ],
        [
            concat!("1234567890-= /'", "קראטוןםפ", "][ ", "שדגכעיחלךף", ", ", "זסבהנמצתץ", r". ;\"),
            r#"!@#$%^&*)(_+ QWERTYUIOP}{ ASDFGHJKL:" ZXCVBNM><? ~|"#,
        ],
        [
            concat!("1234567890-= ", "ضصثقفغعهخحجد شسيبلاتنمكط ئءؤرﻻىةوزظ ذ", r"\"),
            concat!(
                "!@#$%^&*)(_+ \u{64e}\u{64b}\u{64f}\u{64c}\u{fef9}\u{625}‘÷×\u{61b}<> ",
                "\u{650}\u{64d}][\u{fef7}\u{623}\u{640}\u{60c}/:\" ~\u{652}}{\u{fef5}\u{622}’,.\u{61f} \u{651}|"
            ),
        ],
        [
            r"1234567890-= ㅂㅈㄷㄱㅅㅛㅕㅑㅐㅔ[] ㅁㄴㅇㄹㅎㅗㅓㅏㅣ;' ㅋㅌㅊㅍㅠㅜㅡ,./ `\",
            r#"!@#$%^&*()_+ ㅃㅉㄸㄲㅆㅛㅕㅑㅒㅖ{} ㅁㄴㅇㄹㅎㅗㅓㅏㅣ:" ㅋㅌㅊㅍㅠㅜㅡ<>? ~|"#,
        ],
    ]
    .map(layout)
});

/// The key of each character in the layouts of the other scripts, by its code. They agree on the letters they share.
static OTHER_KEYS: LazyLock<Vec<Option<Key>>> = LazyLock::new(|| {
    let mut keys = vec![None; 'ㅣ' as usize + 1];
    for (&letter, key) in OTHERS.iter().flat_map(|layout| layout.iter().zip(0..)) {
        if let Some(known @ None) = keys.get_mut(letter as usize).filter(|_| is_other_script(letter)) {
            *known = Some(Key(key));
        }
    }
    keys
});

/// One Arabic key types lam and alef together. Some systems send them as one character, and others as two.
const LAM_ALEFS: [(char, char); 4] =
    [('\u{627}', '\u{fefb}'), ('\u{623}', '\u{fef7}'), ('\u{625}', '\u{fef9}'), ('\u{622}', '\u{fef5}')];
pub const LAM: char = '\u{644}';

fn layout(levels: [&str; 2]) -> Layout {
    let mut keys = levels.into_iter().flat_map(str::chars).filter(|&key| key != ' ');
    std::array::from_fn(|_| keys.next().unwrap_or(' '))
}

fn find(layout: &Layout, letter: char) -> Option<Key> {
    layout.iter().position(|&other| other == letter).map(|key| Key(key as u8))
}

/// Whether `letter` comes after the Latin letters in Unicode, and is not among their later additions.
pub fn is_other_script(letter: char) -> bool {
    letter >= '\u{370}' && !('\u{1d00}'..'\u{1f00}').contains(&letter)
}

impl Key {
    fn of_other_script(letter: char) -> Option<Self> {
        *OTHER_KEYS.get(letter as usize)?
    }

    /// The key that types lam and then `alef` at once.
    pub fn of_lam_with(alef: char) -> Option<Self> {
        let &(_, ligature) = LAM_ALEFS.iter().find(|&&(other, _)| other == alef)?;
        OTHERS.iter().find_map(|layout| find(layout, ligature))
    }

    /// The keys that type this punctuation in the layouts of the other scripts.
    pub fn all_of_punctuation(sign: char) -> impl Iterator<Item = Self> {
        OTHERS.iter().filter_map(move |layout| find(layout, sign))
    }

    /// With Shift if this one is without, and the other way round.
    pub fn with_other_shift(self) -> Self {
        Self(((usize::from(self.0) + KEYS) % (2 * KEYS)) as u8)
    }

    /// Its row, and how many half keys it is from the left. Each row is set off by half a key from the one above.
    fn place(self) -> Option<(usize, usize)> {
        let mut column = usize::from(self.0) % KEYS;
        for (row, len) in ROW_LENS[..4].iter().enumerate() {
            match column.checked_sub(*len) {
                Some(later) => column = later,
                None => return Some((row, 2 * column + row)),
            }
        }
        None
    }

    fn rows_to(self, other: Self) -> Option<usize> {
        let ((row, across), (other_row, other_across)) = (self.place()?, other.place()?);
        Some(row.abs_diff(other_row)).filter(|&rows| rows < 2 && across.abs_diff(other_across) <= 2)
    }
}

/// Visits the characters on the keys that type `letter`: the jamo of Korean, and a Greek accent before its vowel.
fn for_each_stroke(letter: char, mut visit: impl FnMut(char)) {
    if ('Ά'..='ώ').contains(&letter) {
        let (mut base, mut dead_key) = (letter, None);
        decompose_canonical(letter, |part| match part {
            '\u{301}' => dead_key = Some(if dead_key.is_some() { '΅' } else { '΄' }),
            '\u{308}' => dead_key = Some('¨'),
            _ => base = part,
        });
        return dead_key.into_iter().chain([base]).for_each(visit);
    }
    hangul::for_each_jamo(letter, |jamo| {
        let (first, second) = hangul::keys(jamo).unwrap_or((jamo, None));
        [first].into_iter().chain(second).for_each(&mut visit);
    });
}

/// The keys that type a letter of another script, if it is in one of the layouts.
pub fn keys_of(letter: char) -> Option<impl Iterator<Item = Key> + Clone> {
    /// A Korean syllable takes up to five.
    const MOST: usize = 5;
    let (mut keys, mut len) = ([None; MOST], 0);
    for_each_stroke(letter, |stroke| {
        let dead_key = || OTHERS.iter().find_map(|layout| find(layout, stroke));
        keys[len] = if stroke == '¨' && letter != '¨' { dead_key() } else { Key::of_other_script(stroke) };
        len += 1;
    });
    keys[..len].iter().all(Option::is_some).then(|| keys.into_iter().flatten())
}

impl Keyboard {
    fn layout(self) -> &'static Layout {
        LATIN.get(self as usize).unwrap_or(&LATIN[0])
    }

    pub fn letter_on(self, key: Key) -> char {
        self.layout()[usize::from(key.0)]
    }

    pub fn has(self, letter: char) -> bool {
        letter.is_ascii() || self.layout().contains(&letter)
    }

    /// For two letters whose keys touch, how many rows apart they are. Those of another script go by its own layout.
    pub fn rows_between(self, left: char, right: char) -> Option<usize> {
        if self == Self::None {
            return None;
        }
        if is_han(left) {
            // An input method offers the characters of one sound side by side.
            return are_homophones(left, right).then_some(0);
        }
        if is_other_script(left) && is_other_script(right) {
            let (left, right) = (keys_of(left)?, keys_of(right)?);
            let is_as_long = left.clone().count() == right.clone().count();
            let mut slips = left.zip(right).filter(|(left, right)| left != right);
            let (left, right) = slips.next().filter(|_| is_as_long && slips.next().is_none())?;
            return left.rows_to(right);
        }
        let key = |letter: char| {
            find(self.layout(), letter).filter(|key| match usize::from(key.0) {
                ..KEYS => letter.is_alphanumeric(),
                _ => letter.is_ascii_digit(),
            })
        };
        key(left)?.rows_to(key(right)?)
    }

    /// What the keys that typed `word` in another script's layout may give in this one.
    pub fn retype(self, word: &str) -> Vec<String> {
        let mut readings = Vec::new();
        if !word.chars().any(is_other_script) {
            return readings;
        }
        let joined = LAM_ALEFS.iter().fold(word.to_owned(), |word, &(alef, ligature)| {
            word.replace(&String::from_iter([LAM, alef]), &ligature.to_string())
        });
        for word in [word, &joined] {
            let mut strokes = Vec::new();
            word.chars().for_each(|letter| for_each_stroke(letter, |stroke| strokes.push(stroke)));
            // Punctuation moves with the layout, but a person who sees it come out wrong may have put it right.
            for (layout, moves_punctuation) in OTHERS.iter().flat_map(|layout| [(layout, true), (layout, false)]) {
                let retype = |&stroke: &char| match find(layout, stroke) {
                    Some(key) if moves_punctuation || !stroke.is_ascii() => Some(self.letter_on(key)),
                    _ => stroke.is_ascii().then_some(stroke),
                };
                let reading = strokes.iter().map(retype).collect::<Option<String>>();
                readings.extend(reading.filter(|reading| !readings.contains(reading)));
            }
        }
        readings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_layout_fills_its_keys_and_the_others_agree_on_shared_letters() {
        for layout in LATIN.iter().chain(OTHERS.iter()) {
            assert!(!layout.contains(&' ') && layout[2 * KEYS - 1] != layout[2 * KEYS - 2], "{layout:?}");
        }
        for layout in OTHERS.iter() {
            for &letter in layout.iter().filter(|&&letter| is_other_script(letter) && letter <= 'ㅣ') {
                assert!(Key::of_other_script(letter) == find(layout, letter), "{letter}");
            }
        }
    }

    #[test]
    fn a_word_is_retyped_key_by_key() {
        let retyped = |word| Keyboard::Qwerty.retype(word);
        assert_eq!(retyped("ЬФШТюкы"), ["MAIN.rs"]);
        assert_eq!(retyped("ыкс.ьфшт"), ["src/main", "src.main"]);
        assert_eq!(retyped("닭꿔"), ["ekfrRnj"]);
        assert_eq!(retyped("άΐϊ"), [";aWi:i"]);
        assert_eq!(retyped("مهلا"), ["ligh", "lib"]);
        assert_eq!(Keyboard::Azerty.retype("ьфшт"), [",qin"]);
        assert!(retyped("main").is_empty() && retyped("北京").is_empty() && retyped("ьα").is_empty());
    }

    #[test]
    fn neighbours_go_by_the_layout() {
        let rows = |keyboard: Keyboard, left, right| keyboard.rows_between(left, right);
        assert_eq!(
            [('t', 'y'), ('t', 'g'), ('t', 'z'), ('l', ';')].map(|(a, b)| rows(Keyboard::Qwerty, a, b)),
            [Some(0), Some(1), None, None]
        );
        assert_eq!((rows(Keyboard::Qwertz, 't', 'z'), rows(Keyboard::Qwertz, 'l', 'ö')), (Some(0), Some(0)));
        assert_eq!((rows(Keyboard::Dvorak, 'п', 'р'), rows(Keyboard::Dvorak, 'п', 'g')), (Some(0), None));
        assert_eq!((rows(Keyboard::Qwerty, '울', '웋'), rows(Keyboard::Qwerty, '울', '눟')), (Some(0), None));
        assert_eq!(rows(Keyboard::None, 't', 'y'), None);
    }
}
