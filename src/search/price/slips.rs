//! What each typo costs: the likelier a person is to make it, the less.

use super::Cost;
use crate::text::Class;

/// No typo costs less.
pub const CHEAPEST: Cost = 10;
/// What one matched letter is worth.
pub const LETTER: Cost = 16;
/// `recieve`
pub const SWAP: Cost = 20;
/// On top of a typo in the first letter, which people seldom get wrong.
pub const FIRST_LETTER: Cost = 8;
/// On top of a typo, where the line has a capital that was not typed either.
pub const CAPITAL: Cost = 4;
/// `sndsoc` for `snd_soc`. It is no typo.
pub const SKIPPED_SEPARATOR: Cost = 2;

/// The line has `letter`, between `before` and `after`, and it was not typed.
#[inline]
pub fn missing(before: char, letter: char, after: char) -> Cost {
    match letter {
        _ if letter == before || letter == after => 12,
        _ if is_vowel(letter) => 19,
        _ => 22,
    }
}

/// `typed[at]` is not in the line.
pub fn extra(typed: &[char], at: usize) -> Cost {
    let letter = typed[at];
    let beside = [at.checked_sub(1), Some(at + 1)].map(|at| at.and_then(|at| typed.get(at).copied()).unwrap_or('\0'));
    match letter {
        _ if beside.contains(&letter) || Class::of(letter) == Class::Separator => 16,
        _ if is_vowel(letter) || beside.iter().any(|&other| are_neighbours(letter, other)) => 30,
        _ => 34,
    }
}

/// `typed` stands where the line has `meant`.
pub fn wrong(typed: char, meant: char) -> Cost {
    match (typed, meant) {
        _ if Class::of(typed) == Class::Separator && Class::of(meant) == Class::Separator => CHEAPEST,
        _ if is_vowel(typed) && is_vowel(meant) => 28,
        _ if are_neighbours(typed, meant) => 30,
        _ => 40,
    }
}

fn is_vowel(letter: char) -> bool {
    matches!(letter, 'a' | 'e' | 'i' | 'o' | 'u' | 'y')
}

/// Whether two keys are side by side on a QWERTY keyboard.
fn are_neighbours(left: char, right: char) -> bool {
    let side_by_side = |row: &str| {
        row.as_bytes().windows(2).any(|pair| pair == [left as u8, right as u8] || pair == [right as u8, left as u8])
    };
    left.is_ascii() && right.is_ascii() && ["qwertyuiop", "asdfghjkl", "zxcvbnm"].into_iter().any(side_by_side)
}
