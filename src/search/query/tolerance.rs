//! The typos that a term is allowed, beside what its kind matches.

/// Where a match with typos starts. It indexes [`Tolerance::near`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    AtWord,
    Anywhere,
}

impl Start {
    pub const ALL: [Self; 2] = [Self::AtWord, Self::Anywhere];
}

/// The most edits that a match may have, by where it ends. With 0 there is no such match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditLimit {
    pub at_word_end: usize,
    /// No more than `at_word_end`.
    pub anywhere: usize,
}

impl EditLimit {
    pub const NONE: Self = Self::uniform(0);

    pub const fn uniform(edits: usize) -> Self {
        Self { at_word_end: edits, anywhere: edits }
    }

    #[inline]
    pub fn most(self) -> usize {
        self.at_word_end
    }

    /// Whether a match with `edits` may end at a word's end, or else inside a word.
    #[inline]
    pub fn allows(self, edits: usize, is_word_end: bool) -> bool {
        let limit = if is_word_end { self.at_word_end } else { self.anywhere };
        limit > 0 && edits <= limit
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tolerance {
    /// For the term's letters nearly side by side, by [`Start`]. A line's separators may be left out at no edit.
    pub near: [EditLimit; 2],
    /// One letter may be left out of the letters in order: a typo in an abbreviation.
    pub spare_letter: bool,
    /// A line that is one word may just sound like the term.
    pub by_sound: bool,
    /// Only the typos matter that leave each of the term's letters in the line, such as a swap.
    pub keeps_letters: bool,
    /// Any edit is allowed, as `--ambiguity N` asks: also one in a number, or an unlikely one in a short term.
    pub any_edit: bool,
}

impl Tolerance {
    pub const NONE: Self = Self {
        near: [EditLimit::NONE; 2],
        spare_letter: false,
        by_sound: false,
        keeps_letters: false,
        any_edit: false,
    };

    /// Plain edit distance, anywhere in a line.
    pub fn edit_distance(edits: usize) -> Self {
        Self { near: [EditLimit::uniform(edits); 2], any_edit: edits > 0, ..Self::NONE }
    }

    /// The most edits that any match has.
    #[inline]
    pub fn edits(self) -> usize {
        let [at_word, anywhere] = self.near.map(EditLimit::most);
        at_word.max(anywhere).max(usize::from(self.spare_letter || self.by_sound))
    }

    /// Whether a line that is a candidate under this tolerance is one under `wider`.
    pub fn is_within(self, wider: Self) -> bool {
        let [at_word, anywhere] = self.near.map(EditLimit::most);
        let [wider_at_word, wider_anywhere] = wider.near.map(EditLimit::most);
        anywhere <= wider_anywhere
            && at_word <= wider_at_word.max(wider_anywhere)
            && self.spare_letter <= wider.spare_letter
            && (self.edits() == 0 || self.keeps_letters >= wider.keeps_letters)
    }
}

/// The most edits that `auto` gives a pattern.
pub fn auto_limit(letters: &[char]) -> usize {
    let by_length = match letters.len() {
        0..3 => 0,
        3..5 => 1,
        5..9 => 2,
        _ => 3,
    };
    // Digits are taken as typed, and so is the punctuation of a number or an address.
    let has_digits = letters.iter().any(|letter| letter.is_numeric());
    if has_digits {
        by_length.min(letters.iter().filter(|letter| letter.is_alphabetic()).count() / 2)
    } else {
        by_length
    }
}
