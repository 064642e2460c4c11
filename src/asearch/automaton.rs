//! The bitap automaton of Wu and Manber, with swaps. It has a bit for each letter of the pattern, reads the text one
//! character at a time, and takes any pattern and any number of edits.
//!
//! Row `d` of a state has bit `i` set when the text so far can end a match of the pattern's first
//! `i` letters with at most `d` edits. A row spans as many words as the pattern needs.

/// A pattern, and the positions in it where any run of text is free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub letters: Vec<char>,
    /// Each is a number of letters that come before it.
    pub wildcards: Vec<usize>,
    pub swaps: bool,
}

impl Pattern {
    pub fn plain(letters: Vec<char>, swaps: bool) -> Self {
        Self { letters, wildcards: Vec::new(), swaps }
    }

    /// Reads each space as a wildcard.
    pub fn with_wildcards(text: impl IntoIterator<Item = char>, swaps: bool) -> Self {
        let mut pattern = Self::plain(Vec::new(), swaps);
        for letter in text {
            match letter {
                ' ' => pattern.wildcards.push(pattern.letters.len()),
                _ => pattern.letters.push(letter),
            }
        }
        pattern
    }

    /// Lets the match start and end anywhere in the text.
    pub fn unanchored(mut self) -> Self {
        self.wildcards.extend([0, self.letters.len()]);
        self
    }
}

#[derive(Clone, Debug)]
pub struct Automaton {
    len: usize,
    words: usize,
    rows: usize,
    swaps: bool,
    /// The pattern's distinct letters, sorted. Letter `n` owns mask `n + 1`; mask 0 is empty.
    alphabet: Vec<char>,
    ascii_masks: [u8; 128],
    /// Bit `i + 1` of a letter's mask is set where the pattern has that letter at `i`.
    masks: Vec<u64>,
    wildcards: Vec<u64>,
    start: Vec<u64>,
}

impl Automaton {
    pub fn new(pattern: &Pattern, edits: usize) -> Self {
        let len = pattern.letters.len();
        let rows = edits + 1;
        let words = len / 64 + 1;
        let set = |row: &mut [u64], bit: usize| row[bit / 64] |= 1 << (bit % 64);
        let mut alphabet = pattern.letters.clone();
        alphabet.sort_unstable();
        alphabet.dedup();
        let mut masks = vec![0; (alphabet.len() + 1) * words];
        let mut ascii_masks = [0; 128];
        for (at, letter) in pattern.letters.iter().enumerate() {
            let mask = alphabet.partition_point(|other| other <= letter);
            set(&mut masks[mask * words..], at + 1);
            if letter.is_ascii() {
                ascii_masks[*letter as usize] = mask as u8;
            }
        }
        let mut wildcards = vec![0; words];
        pattern.wildcards.iter().for_each(|&at| set(&mut wildcards, at));
        let mut start = vec![0; 2 * rows * words];
        for row in 0..rows {
            (0..=row.min(len)).for_each(|missing| set(&mut start[row * words..], missing));
        }
        Self { len, words, rows, swaps: pattern.swaps, alphabet, ascii_masks, masks, wildcards, start }
    }

    /// The state before any text: its rows, then for each row the swaps of which one letter has been read.
    pub fn start(&self) -> &[u64] {
        &self.start
    }

    /// Lets a match also start after the text that led to `state`.
    #[inline]
    pub fn restart(&self, state: &mut [u64]) {
        state.iter_mut().zip(&self.start[..self.rows * self.words]).for_each(|(word, start)| *word |= start);
    }

    /// Writes to `next` the state after `letter`, which may be passed over at no cost if `free`.
    #[inline(always)]
    pub fn step(&self, state: &[u64], letter: char, free: bool, next: &mut [u64]) {
        let mask = match self.ascii_masks.get(letter as usize) {
            Some(&mask) => usize::from(mask),
            None => self.alphabet.binary_search(&letter).map_or(0, |at| at + 1),
        };
        let stay = if free { u64::MAX } else { 0 };
        match self.words {
            1 => self.advance_one_word(state, self.masks[mask], stay, next),
            words => self.advance(words, state, mask, stay, next),
        }
    }

    /// The same as [`Self::advance`], for the usual pattern of fewer than 64 letters.
    ///
    /// A shift by one moves on by a letter of the pattern, and a shift by two by a swapped pair. `fewer` is the row
    /// with one edit less, before this letter, and `next_fewer` after it. `inside` has the bits that are in use.
    #[inline(always)]
    fn advance_one_word(&self, state: &[u64], mask: u64, stay: u64, next: &mut [u64]) {
        let (rows, halves) = state.split_at(self.rows);
        let (next_rows, next_halves) = next.split_at_mut(self.rows);
        let kept = self.wildcards[0] | stay;
        let inside = u64::MAX >> (63 - self.len);
        let swap_mask = if self.swaps { mask } else { 0 };
        let (mut fewer, mut next_fewer) = (0, 0);
        for ((&row, &half), (next_row, next_half)) in rows.iter().zip(halves).zip(next_rows.iter_mut().zip(next_halves))
        {
            let edited = fewer | (fewer | next_fewer) << 1 | half & swap_mask << 1;
            *next_row = (row << 1 & mask | row & kept | edited) & inside;
            *next_half = half & stay | fewer << 2 & swap_mask;
            (fewer, next_fewer) = (row, *next_row);
        }
    }

    fn advance(&self, words: usize, state: &[u64], mask: usize, stay: u64, next: &mut [u64]) {
        let shifted =
            |row: &[u64], word: usize, by: u32| row[word] << by | if word > 0 { row[word - 1] >> (64 - by) } else { 0 };
        let mask = &self.masks[mask * words..][..words];
        let (rows, halves) = state.split_at(self.rows * words);
        let (next_rows, next_halves) = next.split_at_mut(self.rows * words);
        for start in (0..self.rows).map(|row| row * words) {
            let row = &rows[start..][..words];
            for word in 0..words {
                let mut reached = shifted(row, word, 1) & mask[word] | row[word] & (self.wildcards[word] | stay);
                let mut half = halves[start + word] & stay;
                if let Some(fewer_start) = start.checked_sub(words) {
                    let (fewer, next_fewer) = (&rows[fewer_start..], &next_rows[fewer_start..]);
                    reached |= fewer[word] | shifted(fewer, word, 1) | shifted(next_fewer, word, 1);
                    if self.swaps {
                        reached |= halves[start + word] & shifted(mask, word, 1);
                        half |= shifted(fewer, word, 2) & mask[word];
                    }
                }
                let inside = if word + 1 == words { u64::MAX >> (63 - self.len % 64) } else { u64::MAX };
                (next_rows[start + word], next_halves[start + word]) = (reached & inside, half);
            }
        }
    }

    /// The fewest edits with which the text so far ends a match.
    #[inline]
    pub fn edits(&self, state: &[u64]) -> Option<usize> {
        let accepts = |row: usize| state[(row + 1) * self.words - 1] >> (self.len % 64) & 1 == 1;
        accepts(self.rows - 1).then(|| (0..self.rows).take_while(|&row| !accepts(row)).count())
    }

    /// Whether no further text can lead to a match.
    #[inline]
    pub fn is_dead(&self, state: &[u64]) -> bool {
        state[(self.rows - 1) * self.words..][..self.words].iter().all(|&word| word == 0)
    }

    /// The fewest edits with which all of `text` matches.
    pub fn distance(&self, text: impl IntoIterator<Item = char>, run: &mut AutomatonState) -> Option<usize> {
        run.reset(self);
        self.finish(text, run)
    }

    /// The fewest edits with which the text that led to `run`, and then `text`, matches.
    pub fn finish(&self, text: impl IntoIterator<Item = char>, run: &mut AutomatonState) -> Option<usize> {
        for letter in text {
            run.step(self, letter, false);
            if self.is_dead(&run.state) {
                return None;
            }
        }
        self.edits(&run.state)
    }
}

/// The state of an automaton on its way through a text, in memory that is reused.
#[derive(Default)]
pub struct AutomatonState {
    pub state: Vec<u64>,
    spare: Vec<u64>,
}

impl AutomatonState {
    #[inline]
    pub fn reset(&mut self, automaton: &Automaton) {
        self.resume(&automaton.start);
    }

    #[inline]
    pub fn resume(&mut self, state: &[u64]) {
        self.state.clear();
        self.state.extend_from_slice(state);
        self.spare.resize(self.state.len(), 0);
    }

    #[inline]
    pub fn step(&mut self, automaton: &Automaton, letter: char, free: bool) {
        automaton.step(&self.state, letter, free, &mut self.spare);
        std::mem::swap(&mut self.state, &mut self.spare);
    }
}
