//! What each typo costs: the likelier a person is to make it, the less.

use super::position::PositionCosts;
use super::{abbreviation, path};
use crate::search::query::{Cost, Start, Term, Variant};
use crate::text::keyboard::Keyboard;
use crate::text::spelling::Spelling;
use crate::text::{Class, Text, common, sound};

/// The least that a match with 0, 1, 2 and 3 edits costs, however likely they are. It tells a search how many edits can
/// still matter. With none, the match leaves out separators.
const LEAST_BY_EDITS: [Cost; 4] = [13, 13, 28, 56];
/// No typo costs less.
pub const LEAST: Cost = LEAST_BY_EDITS[0];
/// What they cost where all typos cost alike.
const FLAT_BY_EDITS: [Cost; 4] = [16, 16, 44, 72];
/// The same in a line that is spelled in Latin letters. Each of its letters has several spellings, so two edits turn it
/// into too many words, and are a last resort.
const SPELLED_BY_EDITS: [Cost; 4] = [16, 16, 64, 104];
/// For each edit beyond those, which only `--ambiguity N` allows.
const FURTHER_EDIT: Cost = 20;
/// Each typo that takes a letter out of the term costs at least this. A search for cheaper ones can insist on them all.
pub const LEAST_FOR_A_LOST_LETTER: Cost = 26;

/// The shortest term that gets a typo.
pub const SHORT_TERM: usize = 3;
/// On top of a typo in a term of 3 and of 4 letters, which is near many words by chance. `sta` means `star` sooner than
/// `sata`.
const SHORT_TERM_SURCHARGES: [Cost; 2] = [8, 4];
/// The shortest terms get only typos as likely as a neighbouring key: `bar` does not find `baz`.
const MOST_IN_SHORT_TERM: Cost = WRONG_NEIGHBOUR + FIRST_LETTER;

/// `Readme` for `README`, and on top of that for each typed capital that the match lacks.
const WRONG_CASE: Cost = 13;
pub const MISSING_CAPITAL: Cost = 3;
/// `cafe` for `café`, or `kh` written as `h`: for each letter that the line has in another form than the typed one.
pub const OTHER_FORM: Cost = 1;
pub const MOST_FOR_OTHER_FORMS: Cost = 3;
/// On top of those, for a Chinese character in a reading other than its first, many of which are rare.
pub const OTHER_PINYIN: Cost = 3;
/// `groesse` for `größe`, and the other way round. These three are small enough to be listed beside a perfect match.
const RESPELLED_LETTERS: Cost = 2;
/// `ьфшт` for `main`. So few words make sense in two layouts that it is far likelier than any typo.
const WRONG_LAYOUT: Cost = 5;
/// `moskva` for `Москва`
const TRANSLITERATION: Cost = 6;
/// A match in a spelled line that takes in no spelled letter. The term as typed has that match too, and must win.
pub const NOTHING_SPELLED: Cost = 40;
/// On top of a wrong layout or a transliteration, in ranking. It is more than the letters cost side by side anywhere in
/// a line, or close together, so what was typed beats what it may have meant.
pub const BEHIND_TYPED: Cost = 96;
/// `main.rs:120:7` for `main.rs`. A line that has the numbers too is far better.
const LOCATION: Cost = 40;
/// On top of a typo in an abbreviation: `drvnetintle` for `drivers/net/intel.c`. So many lines match in that way that it
/// is a last resort.
pub const SPARE_LETTER: Cost = 110;
/// The least that such a match costs in all.
pub const LEAST_WITH_SPARE_LETTER: Cost = SPARE_LETTER + EXTRA_DOUBLE + path::BASE;

/// `recieve`
pub const SWAP: Cost = 18;
/// `gerenal`: across a letter. It takes two edits, but is one slip.
pub const FAR_SWAP: Cost = 33;
/// `replys`, `fone`: one letter for two that sound the same.
pub const RESPELLED: Cost = 26;
/// On top of a typo in the first letter, which people seldom get wrong.
pub const FIRST_LETTER: Cost = 5;
/// On top of a typo, for a name that was typed without its capital. `Makefile` still beats `old-makefile`.
pub const CAPITAL: Cost = 7;

/// A word that sounds the same costs this, and so many sixteenths of what its typos would.
pub const BY_SOUND: Cost = 33;
const BY_SOUND_SPELLING: Cost = 5;

/// For a line that is one common English word, by how common: `fxed` means `fixed` sooner than `faxed`.
pub const COMMON_WORD_BONUSES: [Cost; 3] = [16, 10, 3];

/// `sndsoc` for `snd_soc`. It is no typo.
pub const MISSING_SEPARATOR: Cost = 5;
/// People do type what keeps arguments and folders apart.
const MISSING_BLANK: Cost = 20;
const MISSING_SLASH: Cost = 22;
/// `replys` is `replies` sooner than `reply's`.
const MISSING_POSSESSIVE: Cost = 24;
/// `dont`
const MISSING_APOSTROPHE: Cost = 8;
/// `ocurred`
const MISSING_DOUBLE: Cost = 13;
/// `diffrent`
const MISSING_E: Cost = 13;
/// `becuse`: one vowel of two.
const MISSING_IN_DIPHTHONG: Cost = 18;
/// `shfting`
const MISSING_VOWEL: Cost = 20;
/// `pratical`, `wich`: one consonant of several.
const MISSING_IN_CLUSTER: Cost = 17;
/// `fiefox`
const MISSING_OTHER: Cost = 22;

/// `untill`
const EXTRA_DOUBLE: Cost = 16;
const EXTRA_SEPARATOR: Cost = 19;
/// `distribtution`: a finger repeats or anticipates a letter.
const EXTRA_ECHO: Cost = 26;
/// `developement`
const EXTRA_E: Cost = 28;
const EXTRA_NEIGHBOUR: Cost = 29;
const EXTRA_OTHER: Cost = 36;

/// `snd-soc` for `snd_soc`
const WRONG_SEPARATOR: Cost = 10;
/// `sistem`, `defence`, `realize`
const WRONG_SAME_SOUND: Cost = 26;
/// `seperate`
const WRONG_VOWEL: Cost = 27;
/// `conputer`
const WRONG_LIKE_SOUND: Cost = 36;
const WRONG_NEIGHBOUR: Cost = 29;
/// A key in the row above or below.
const WRONG_NEARBY: Cost = 37;
const WRONG_OTHER: Cost = 42;

const SAME_SOUNDS: [&str; 7] = ["ckq", "cs", "sz", "iy", "gj", "kx", "dt"];
const LIKE_SOUNDS: [&str; 8] = ["mn", "bp", "fv", "fp", "st", "ct", "csx", "uw"];

/// For a line that a term is a guess at, or the start of.
pub fn common_word_bonus(text: &impl Text) -> Cost {
    let word = text.ascii().filter(|line| sound::is_word(line));
    word.and_then(common::tier).map_or(0, |tier| COMMON_WORD_BONUSES[tier])
}

/// The least that a match of `term` with a spare letter costs.
pub fn spare_letter_floor(term: &Term) -> Cost {
    let has_slash = term.needle.letters.contains(&'/');
    LEAST_WITH_SPARE_LETTER + if has_slash { 0 } else { abbreviation::BASE - path::BASE }
}

/// The least that a match of this variant costs without a typo.
pub fn variant_floor(variant: Variant) -> Cost {
    match variant {
        Variant::AsTyped => 0,
        Variant::AnyCase => WRONG_CASE,
        Variant::WithoutLocation => LOCATION,
        Variant::Unaccented | Variant::Spelled(Spelling::Digraphs) => RESPELLED_LETTERS,
        Variant::Retyped | Variant::Spelled(Spelling::Keys(_)) => WRONG_LAYOUT,
        Variant::Spelled(Spelling::Romanized) => TRANSLITERATION,
    }
}

/// What a variant costs on top of its typos. Wrong capitals count as one of those.
pub fn variant_surcharge(variant: Variant) -> Cost {
    if variant == Variant::AnyCase { 0 } else { variant_floor(variant) }
}

/// For a word that sounds like the term, and whose typos would cost `spelling`.
pub fn by_sound(spelling: Cost) -> Cost {
    BY_SOUND + spelling * BY_SOUND_SPELLING / 16
}

#[inline]
pub fn short_term_surcharge(term: &Term, costs: &PositionCosts) -> Cost {
    let surcharge = SHORT_TERM_SURCHARGES.get(term.needle.len().saturating_sub(SHORT_TERM));
    surcharge.copied().filter(|_| !costs.typos_cost_alike).unwrap_or(0)
}

/// The most that the typos in `term` may cost.
pub fn most_for(term: &Term) -> Cost {
    let is_short = !term.tolerance.any_edit && term.needle.len() <= SHORT_TERM;
    if is_short { MOST_IN_SHORT_TERM } else { Cost::MAX }
}

#[inline]
pub fn least_for_edits(term: &Term, costs: &PositionCosts, edits: usize) -> Cost {
    let by_edits = match term.variant {
        Variant::Spelled(Spelling::Keys(_) | Spelling::Romanized) => SPELLED_BY_EDITS,
        _ if costs.typos_cost_alike => FLAT_BY_EDITS,
        _ => LEAST_BY_EDITS,
    };
    let listed = edits.min(by_edits.len() - 1);
    by_edits[listed] + FURTHER_EDIT * (edits - listed) as Cost + short_term_surcharge(term, costs)
}

/// The least that a near match costs, with its two ends.
#[inline]
pub fn near_floor(term: &Term, costs: &PositionCosts, edits: usize, start: Start, is_word_end: bool) -> Cost {
    least_for_edits(term, costs, edits) + costs.least_near_edges(start, is_word_end)
}

/// The line has `letter`, between `before` and `after`, and it was not typed.
#[inline]
pub fn missing(before: char, letter: char, after: char) -> Cost {
    match letter {
        ' ' | '\t' | '\n' => MISSING_BLANK,
        '/' => MISSING_SLASH,
        '\'' | '’' if after == 's' => MISSING_POSSESSIVE,
        '\'' | '’' => MISSING_APOSTROPHE,
        _ if Class::of(letter) == Class::Separator => MISSING_SEPARATOR,
        _ if letter == before || letter == after => MISSING_DOUBLE,
        _ if is_vowel(letter) && (is_vowel(before) || is_vowel(after)) => MISSING_IN_DIPHTHONG,
        'e' => MISSING_E,
        _ if is_vowel(letter) => MISSING_VOWEL,
        _ if [before, after].iter().any(|&other| other.is_alphabetic() && !is_vowel(other)) => MISSING_IN_CLUSTER,
        _ => MISSING_OTHER,
    }
}

/// `typed[at]` is not in the line.
pub fn extra(keyboard: Keyboard, typed: &[char], at: usize) -> Cost {
    let letter = typed[at];
    let around = |distance: usize| {
        [at.checked_sub(distance), Some(at + distance)].into_iter().filter_map(|at| typed.get(at?).copied())
    };
    let reasons = [
        (around(1).any(|other| other == letter), EXTRA_DOUBLE),
        (Class::of(letter) == Class::Separator, EXTRA_SEPARATOR),
        (around(2).any(|other| other == letter), EXTRA_ECHO),
        (letter == 'e', EXTRA_E),
        (around(1).any(|other| keyboard.rows_between(letter, other) == Some(0)), EXTRA_NEIGHBOUR),
    ];
    cheapest(&reasons, EXTRA_OTHER)
}

/// `typed` stands where the line has `meant`.
pub fn wrong(keyboard: Keyboard, typed: char, meant: char) -> Cost {
    let rows = keyboard.rows_between(typed, meant);
    let in_same_group = |groups: &[&str]| groups.iter().any(|group| group.contains(typed) && group.contains(meant));
    let reasons = [
        (Class::of(typed) == Class::Separator && Class::of(meant) == Class::Separator, WRONG_SEPARATOR),
        (in_same_group(&SAME_SOUNDS), WRONG_SAME_SOUND),
        (is_vowel(typed) && is_vowel(meant), WRONG_VOWEL),
        (in_same_group(&LIKE_SOUNDS), WRONG_LIKE_SOUND),
        (rows == Some(0), WRONG_NEIGHBOUR),
        (rows == Some(1), WRONG_NEARBY),
    ];
    cheapest(&reasons, WRONG_OTHER)
}

/// Whether `one` and `two` are spellings of the same sound.
#[inline]
pub fn respells(one: char, two: [char; 2]) -> bool {
    matches!((one, two), ('y', ['i', 'e']) | ('f', ['p', 'h']) | ('x', ['c' | 'k', 's']))
}

fn cheapest(reasons: &[(bool, Cost)], otherwise: Cost) -> Cost {
    reasons.iter().filter(|(applies, _)| *applies).fold(otherwise, |least, &(_, cost)| least.min(cost))
}

fn is_vowel(letter: char) -> bool {
    matches!(letter, 'a' | 'e' | 'i' | 'o' | 'u' | 'y')
}
