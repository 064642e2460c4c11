//! A query's text, folded and prepared for every way of looking for it.

use super::{Case, Options};
use crate::asearch::NeedleByte;
use crate::text::mask::letter_bit;
use crate::text::{Class, Folding, Text, for_each_joined_letter, for_each_letter, sound};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Needle {
    pub letters: Vec<char>,
    pub folding: Folding,
    /// The typed letters that `letters` has in another form, beyond their case.
    pub forms: Vec<char>,
    pub keys: Vec<NeedleByte>,
    /// The letter mask of all its characters, and of those that are no separators.
    pub mask: u32,
    pub word_mask: u32,
    /// Whether a slash parts two names in it.
    pub is_path: bool,
    /// The letters as bytes, if all are ASCII.
    ascii: Option<Vec<u8>>,
    /// For each prefix, the longest shorter prefix that also ends it (Knuth, Morris and Pratt).
    borders: Vec<usize>,
}

impl Needle {
    /// Case counts if `text` has a capital, and accents if it has an accent.
    pub fn parse(text: &str, options: &Options) -> Self {
        let forms = options.folds_letters();
        let mut typed = Vec::new();
        if forms {
            for_each_joined_letter(text.as_bytes(), |_, letter| typed.push(letter));
        } else {
            for_each_letter(text.as_bytes(), |_, letter| typed.push(letter));
        }
        let case = match options.case {
            Case::Smart => !typed.iter().any(|letter| letter.is_uppercase()),
            case => case == Case::Ignore,
        };
        let fold = |accents, letter| Folding { case: false, accents, forms }.apply(letter);
        let accents = options.fold_accents && typed.iter().all(|&letter| fold(true, letter) == fold(false, letter));
        let folding = Folding { case, accents, forms };
        let needle = Self::new(typed.iter().map(|&letter| folding.apply(letter)).collect(), folding);
        typed.retain(|&letter| fold(false, letter) != letter);
        Self { forms: typed, ..needle }
    }

    pub fn new(letters: Vec<char>, folding: Folding) -> Self {
        let mut borders = vec![0; letters.len() + 1];
        for at in 1..letters.len() {
            borders[at + 1] = extend(&letters, &borders, borders[at], letters[at]);
        }
        Self {
            keys: letters.iter().map(|&letter| NeedleByte::new(letter, folding)).collect(),
            mask: letters.iter().fold(0, |mask, &letter| mask | letter_bit(letter)),
            word_mask: (letters.iter().filter(|&&letter| Class::of(letter) != Class::Separator))
                .fold(0, |mask, &letter| mask | letter_bit(letter)),
            is_path: letters.split(|&letter| letter == '/').filter(|name| !name.is_empty()).count() > 1,
            ascii: letters.iter().map(|&letter| letter.is_ascii().then_some(letter as u8)).collect(),
            letters,
            folding,
            forms: Vec::new(),
            borders,
        }
    }

    pub fn in_any_case(&self) -> Self {
        let folding = Folding { case: true, ..self.folding };
        let needle = Self::new(self.letters.iter().map(|&letter| folding.apply(letter)).collect(), folding);
        Self { forms: self.forms.clone(), ..needle }
    }

    /// A line's mask says nothing of the letters that it is spelled with.
    pub fn for_spelled_lines(self) -> Self {
        Self { mask: 0, word_mask: 0, ..self }
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    /// The letters, if they are one word in which case does not count.
    pub fn word(&self) -> Option<&[u8]> {
        self.ascii.as_deref().filter(|bytes| self.folding.case && sound::is_word(bytes))
    }

    pub fn for_nucleo(&self) -> nucleo_matcher::Utf32Str<'_> {
        match &self.ascii {
            Some(bytes) => nucleo_matcher::Utf32Str::Ascii(bytes),
            None => nucleo_matcher::Utf32Str::Unicode(&self.letters),
        }
    }

    /// The end of each place where `text` has the letters side by side.
    pub fn literal_ends(&self, text: &impl Text) -> impl Iterator<Item = usize> {
        let mut matched = 0;
        (1..=text.len()).filter(move |end| {
            matched = extend(&self.letters, &self.borders, matched, text.letter(end - 1));
            matched == self.len()
        })
    }

    /// Whether the letters occur in order in `text`, from position `from` on.
    pub fn in_order(&self, text: &impl Text, from: usize) -> bool {
        let mut rest = (from..text.len()).map(|at| text.letter(at));
        self.letters.iter().all(|&letter| rest.any(|other| other == letter))
    }

    /// Whether all the letters but one occur in order.
    pub fn in_order_but_one(&self, text: &impl Text) -> bool {
        let mut all = 0;
        let mut but_one = 1;
        for letter in (0..text.len()).map(|at| text.letter(at)) {
            let advance = |matched: usize| matched + usize::from(self.letters.get(matched) == Some(&letter));
            all = advance(all);
            but_one = advance(but_one).max(all + 1);
        }
        but_one >= self.len()
    }
}

/// How many of `letters` end a text in which `matched` of them were followed by `letter`.
#[inline]
fn extend(letters: &[char], borders: &[usize], mut matched: usize, letter: char) -> usize {
    while letters.get(matched) != Some(&letter) {
        if matched == 0 {
            return 0;
        }
        matched = borders[matched];
    }
    matched + 1
}
