//! A phonetic key for English words, in the manner of Metaphone, to find a word that was spelled as it sounds.
//!
//! The key is the word's consonant sounds: `silibus` and `syllabus` both give `slbs`.

use super::mask::{ASCII_LETTERS, letter_bit};

/// No word of a list is longer, and a longer line is not looked at.
const LONGEST_WORD: usize = 32;

/// Whether `bytes` are one word of ASCII letters.
pub fn is_word(bytes: &[u8]) -> bool {
    (1..=LONGEST_WORD).contains(&bytes.len()) && bytes.iter().all(u8::is_ascii_alphabetic)
}

/// The consonant sounds of a word, without repeats. A vowel counts only at the start.
#[inline]
pub fn sounds(word: &[u8]) -> impl Iterator<Item = u8> {
    let mut at = 0;
    let mut queued: &[u8] = b"";
    let mut last = 0;
    std::iter::from_fn(move || {
        loop {
            if let [sound, rest @ ..] = queued {
                queued = rest;
                if std::mem::replace(&mut last, *sound) != *sound && *sound != b' ' {
                    return Some(*sound);
                }
                continue;
            }
            let letter = |ahead: usize| word.get(at + ahead).map_or(0, u8::to_ascii_lowercase);
            let (sound, len) = leading_sounds(at == 0, [word.get(at)?.to_ascii_lowercase(), letter(1), letter(2)]);
            (queued, at) = (sound, at + len);
        }
    })
}

/// A quick test that is true if a word that starts with `letter` has `sound` first.
#[inline]
pub fn may_start_with(letter: u8, sound: u8) -> bool {
    match letter.to_ascii_lowercase() {
        b'a' | b'e' | b'i' | b'o' | b'u' | b'y' => sound == b'a',
        b'c' | b'q' | b'x' | b'z' => matches!(sound, b'k' | b's'),
        b'd' | b'g' => matches!(sound, b'd' | b'g' | b'j' | b'n'),
        b'k' => matches!(sound, b'k' | b'n'),
        b'p' => matches!(sound, b'p' | b'f' | b'n' | b's'),
        b't' => matches!(sound, b't' | b's'),
        b'w' => matches!(sound, b'w' | b'r'),
        letter => sound == letter,
    }
}

/// What the letter mask of every word with these `sounds` has: the bits that are known, and which of those are set.
pub fn deciding_letters(sounds: &[u8]) -> (u32, u32) {
    // Each of these sounds can only be spelled with its own letter.
    let required = "bdglmnprtv".chars().filter(|&letter| sounds.contains(&(letter as u8)));
    // Each of these letters always makes its sound, so a word without the sound lacks the letter.
    let never_silent = "fjlmnqrsvxz".chars().zip("fjlmnkrsvks".bytes());
    let forbidden = never_silent.filter(|(_, sound)| !sounds.contains(sound)).map(|(letter, _)| letter);
    let required = required.fold(0, |mask, letter| mask | letter_bit(letter));
    (forbidden.fold(required | !ASCII_LETTERS, |mask, letter| mask | letter_bit(letter)), required)
}

/// The sounds that `letters` start with, and how many letters spell them. A space is a vowel.
#[inline]
fn leading_sounds(is_first: bool, letters: [u8; 3]) -> (&'static [u8], usize) {
    /// The usual sound of each letter from a to z.
    const USUAL_SOUNDS: &[u8; 26] = b" bkd fg  jklmn pkrst v   s";
    match letters {
        [b'k' | b'g' | b'p', b'n', _] | [b'w', b'r', _] | [b'p', b's', _] if is_first => (b"", 1),
        [b'w', ..] if is_first => (b"w", 1),
        [b'h', ..] if is_first => (b"h", 1),
        [b'a' | b'e' | b'i' | b'o' | b'u' | b'y', ..] if is_first => (b"a", 1),
        [b'p', b'h', _] => (b"f", 2),
        [b'g', b'h', _] if !is_first => (b"", 2),
        [b'g', b'n', _] => (b"n", 2),
        [b'm', b'b', 0] => (b"m", 2),
        [b's', b'c', b'h'] => (b"sk", 3),
        [b'c', b'h', b'r' | b'l' | b'n'] => (b"k", 2),
        [b't', b'c', b'h'] => (b"s", 3),
        [b'c' | b's', b'h', _] | [b't', b'i', b'a' | b'o'] => (b"s", 2),
        [b's', b't', b'l'] => (b"s", 2),
        [b'c', b'e' | b'i' | b'y', _] => (b"s", 1),
        [b'd', b'g', _] => (b"j", 2),
        [b'g', b'e' | b'i' | b'y', _] => (b"j", 1),
        [b'x', ..] => (b"ks", 1),
        [letter, ..] => (USUAL_SOUNDS.get(usize::from(letter.wrapping_sub(b'a'))).map_or(b"", std::slice::from_ref), 1),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;
    use crate::text::mask::line_mask;

    proptest! {
        #![proptest_config(seeded(5000))]

        #[test]
        fn a_word_has_the_letters_that_its_sounds_tell_of(word in "([a-zA-Z]|ph|gh|gn|mb|sch|tch|ti|stl|dg|ps|wr){1,6}") {
            let (decided, set) = deciding_letters(&sounds(word.as_bytes()).collect::<Vec<_>>());
            prop_assert_eq!(line_mask(word.as_bytes()) & decided, set);
            prop_assert!(sounds(word.as_bytes()).next().is_none_or(|sound| may_start_with(word.as_bytes()[0], sound)));
        }
    }

    #[test]
    fn spellings_of_one_sound_agree() {
        let alike = |left: &str, right: &str| sounds(left.as_bytes()).eq(sounds(right.as_bytes()));
        for (phonetic, word) in
            [("fizix", "Physics"), ("nolij", "knowledge"), ("nashun", "nation"), ("elefunt", "elephant")]
        {
            assert!(alike(phonetic, word), "{word}");
        }
        assert!(!alike("nashun", "notice") && !alike("tot", "to") && !alike("able", "bell"));
    }
}
