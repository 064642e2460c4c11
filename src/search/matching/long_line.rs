//! Matches a term in a line that no batch can take, because it is long or not ASCII, 64 letters at a time.

use super::plain::{anchor_test, has_literal_at_word};
use super::{MAX_ENDS, NearEnd, NearQuota, TermMatch, Verdict, ends};
use crate::asearch::{CASELESS, LongLine, NeedleByte, Scan};
use crate::cancel::Cancel;
use crate::search::query::{Start, Term};
use crate::simd::{CHUNK, Kernel, Vector};
use crate::text::{Class, Text};

/// The line is rewritten with one byte for each letter. One beyond ASCII becomes this plus its position in the term.
const FIRST_NON_ASCII: u8 = 0x80;
/// The byte of one that is not in the term.
const NOT_IN_TERM: u8 = 0xff;

/// How a term's letters in order lie among a line's words: see the automata of these names in [`Scan`].
#[derive(Clone, Copy, Default)]
pub struct WordLayout {
    pub abbreviated: bool,
    pub by_words: bool,
    pub by_neighbouring_words: bool,
}

/// Memory that is reused.
#[derive(Default)]
pub struct Scratch {
    line: LongLine,
    pattern: Vec<NeedleByte>,
}

pub fn can_scan(term: &Term, text: &impl Text) -> bool {
    term.is_scannable() && (text.ascii().is_some() || term.needle.len() <= usize::from(NOT_IN_TERM - FIRST_NON_ASCII))
}

/// Does what [`super::plain::find`] does. With `wants_layout` it also tells how letters in order lie.
pub struct FindTerm<'a, T> {
    pub term: &'a Term,
    pub text: &'a T,
    pub scratch: &'a mut Scratch,
    pub found: &'a mut TermMatch,
    pub wants_layout: bool,
    pub cancel: Cancel<'a>,
}

impl<T: Text> Kernel for FindTerm<'_, T> {
    type Output = (Verdict, Option<WordLayout>);

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Self::Output {
        let Self { term, text, scratch, found, wants_layout, cancel } = self;
        scratch.load(vector, term, text, cancel);
        let Scratch { line, pattern } = scratch;
        found.clear();
        let is_anchored = anchor_test(term, text);
        let mut is_candidate = false;
        let mut quota = NearQuota::UNUSED;
        line.scan(vector, pattern, cancel, |scan| {
            let ends = ends::typo_free(scan, term, scan.gaps());
            found.in_order |= ends.in_order != 0;
            let room = MAX_ENDS - found.literal.len();
            found.literal.extend(scan.positions(ends.literal).filter(|&end| is_anchored(end)).take(room));
            found.spare_letter |= term.tolerance.spare_letter && scan.in_order_but_one() != 0;
            for start in Start::ALL {
                let Some(near) = ends::near(scan, term, start, scan.words) else { continue };
                is_candidate |= near.candidates != 0;
                for end in scan.positions(near.all) {
                    let edits = near.by_edits.iter().take_while(|&row| row >> (end % CHUNK) & 1 == 0).count();
                    let near = NearEnd { end, start, edits };
                    found.near.extend(quota.admits(near, text.breaks_at(end)).then_some(near));
                }
            }
        });
        if term.tolerance.edits() > 0 {
            found.sounds_alike = text.ascii().is_some_and(|line| term.sounds_like(line));
            found.drop_needless(has_literal_at_word(term, text, found));
        }

        let mut layout = (wants_layout && found.in_order).then(WordLayout::default);
        if let Some(layout) = &mut layout {
            line.scan(vector, pattern, cancel, |scan| {
                layout.abbreviated |= scan.abbreviated(scan.words.breaks) != 0;
                if found.literal.is_empty() {
                    layout.by_words |= scan.by_words(scan.words.breaks) != 0;
                    layout.by_neighbouring_words |= scan.by_neighbouring_words(scan.words) != 0;
                }
            });
        }
        (found.verdict(is_candidate), layout)
    }
}

impl Scratch {
    /// Writes a byte for each letter of `text`, and the pattern that finds the letters of `term` among them.
    #[inline(always)]
    fn load(&mut self, vector: impl Vector, term: &Term, text: &impl Text, cancel: Cancel) {
        let len = text.len();
        self.pattern.clear();
        if let Some(bytes) = text.ascii() {
            self.pattern.extend_from_slice(&term.needle.keys);
            self.line.bytes(len).copy_from_slice(bytes);
            return self.line.find_words(vector);
        }
        for (at, byte) in self.line.bytes(len).iter_mut().enumerate().take_while(|_| !cancel.is_set()) {
            *byte = match text.class(at) {
                Class::Lower => b'a',
                Class::Upper => b'A',
                Class::Digit => b'0',
                Class::Caseless => CASELESS,
                Class::Separator => b' ',
            };
        }
        self.line.find_words(vector);
        let letters = &term.needle.letters;
        let byte_of = |letter: char| match letter.is_ascii() {
            true => letter as u8,
            false => {
                letters.iter().position(|&other| other == letter).map_or(NOT_IN_TERM, |at| FIRST_NON_ASCII + at as u8)
            }
        };
        self.pattern.extend(letters.iter().map(|&letter| NeedleByte::exact(byte_of(letter))));
        for (at, byte) in self.line.bytes(len).iter_mut().enumerate().take_while(|_| !cancel.is_set()) {
            *byte = byte_of(text.letter(at));
        }
    }
}
