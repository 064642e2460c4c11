//! Finds the lines of a packed tray that may have a term. Each line is known by its terminator's place.

use super::Ceiling;
use crate::asearch::{Bundle, Key, MAX_WORDS, Plane, SLOTS, Set, Slot, Tray};
use crate::search::fuzzy::{Kind, Term};
use crate::text::Folding;
use crate::text::mask::letter_bit;
use crate::text::sound::telling_letters;
use crate::vector::Vector;

/// One set for each slot.
pub type Sets = [Plane; MAX_WORDS];

/// Slots of whole lines.
pub struct Packed {
    pub slots: [Slot; SLOTS],
    pub lens: [u8; SLOTS],
    pub count: usize,
    /// The terminators.
    pub ends: Sets,
}

/// Memory that is reused from tray to tray.
#[derive(Default)]
pub struct Finder {
    measured: Sets,
    /// The set of the plain ASCII bytes.
    ascii: Sets,
    classes: [Plane; 3 * MAX_WORDS],
    letters: Vec<Plane>,
}

impl Finder {
    /// The lines that may matter under `ceiling`.
    #[inline(always)]
    pub fn keep<V: Vector>(&mut self, vector: V, packed: &Packed, ceiling: &Ceiling) -> Sets {
        let tray = Tray::<V, MAX_WORDS> { vector, slots: &packed.slots[..packed.count], lens: &packed.lens };
        tray.measure(&mut self.measured);
        tray.find_between(&[(1, 126)], &mut self.ascii);
        if ceiling.doubtful.iter().chain(ceiling.clauses.iter().flatten()).any(|term| term.reach != Default::default())
        {
            tray.find_between(&Tray::<V, MAX_WORDS>::CLASSES, &mut self.classes);
        }

        let mut kept = if ceiling.clauses.is_empty() { Sets::default() } else { packed.ends };
        for clause in &ceiling.clauses {
            let mut matches = Sets::default();
            for term in clause {
                self.add(tray, &packed.ends, term, &mut matches);
            }
            let mut any = 0;
            for (kept, matches) in kept.as_flattened_mut().iter_mut().zip(matches.as_flattened()) {
                *kept &= matches;
                any |= *kept;
            }
            if any == 0 {
                break;
            }
        }
        for term in &ceiling.doubtful {
            self.add(tray, &packed.ends, term, &mut kept);
        }
        for number in 0..tray.bundles() {
            let lines = Lines::new(Bundle::new(vector, number, &self.measured, &[]), &packed.ends);
            lines.add(lines.having(lines.text.without(lines.bundle.set(&self.ascii, 0))), &mut kept);
        }
        kept
    }

    /// Adds the lines that may have `term` to `kept`.
    #[inline(always)]
    fn add<V: Vector>(&mut self, tray: Tray<V, MAX_WORDS>, ends: &Sets, term: &Term, kept: &mut Sets) {
        tray.vector.apart(
            #[inline(always)]
            || {
                let reach = term.reach;
                self.letters.resize(self.letters.len().max(MAX_WORDS * term.needle.len()), [0; _]);
                let letters = &mut self.letters[..MAX_WORDS * term.needle.len()];
                tray.find(&term.needle.keys, letters);
                let (mut single_words, mut has_single_words) = (Sets::default(), false);
                for number in 0..tray.bundles() {
                    let lines = Lines::new(Bundle::new(tray.vector, number, &self.measured, letters), ends);
                    let Lines { bundle, text, .. } = lines;
                    let mut matches = match term.kind {
                        _ if reach.spare_letter => bundle.in_order_but_one_within(text),
                        Kind::Fuzzy => bundle.in_order_within(text),
                        _ => bundle.side_by_side(),
                    };
                    if reach != Default::default() {
                        let words = bundle.words(&self.classes);
                        let near = bundle.roughly_near(reach.edits(), words.separators & text);
                        if let Some(edits) = reach.anywhere {
                            matches = matches | near[edits];
                        }
                        if let Some(edits) = reach.whole_word {
                            matches = matches | near[edits] & words.breaks;
                        }
                        // A line's last byte may be a carriage return that is yet to be dropped.
                        let single = lines.ends.without(lines.having(words.separators & text & text.previous()));
                        has_single_words |= single.any();
                        bundle.store(single, &mut single_words);
                    }
                    lines.add(lines.having(matches), kept);
                }
                if reach.by_ear && has_single_words {
                    self.add_by_ear(tray, ends, term, single_words, kept);
                }
            },
        );
    }

    /// Adds those of `words` that have and lack the letters that the sounds of `term` tell of.
    #[inline(always)]
    fn add_by_ear<V: Vector>(
        &self,
        tray: Tray<V, MAX_WORDS>,
        ends: &Sets,
        term: &Term,
        mut words: Sets,
        kept: &mut Sets,
    ) {
        let ((telling, required), mut found) = (telling_letters(&term.sounds), Sets::default());
        for letter in ('a'..='z').filter(|&letter| telling & letter_bit(letter) != 0) {
            tray.find(&[Key::new(letter, Folding::ALL)], &mut found);
            for number in 0..tray.bundles() {
                let lines = Lines::new(Bundle::new(tray.vector, number, &self.measured, &[]), ends);
                let (having, left) = (lines.having(lines.bundle.set(&found, 0)), lines.bundle.set(&words, 0));
                let left = if required & letter_bit(letter) == 0 { left.without(having) } else { left & having };
                lines.bundle.store(left, &mut words);
            }
        }
        for number in 0..tray.bundles() {
            let lines = Lines::new(Bundle::new(tray.vector, number, &self.measured, &[]), ends);
            lines.add(lines.bundle.set(&words, 0), kept);
        }
    }
}

/// A bundle of packed slots.
#[derive(Clone, Copy)]
struct Lines<'a, V: Vector> {
    bundle: Bundle<'a, V, MAX_WORDS>,
    ends: Set<V, MAX_WORDS>,
    /// The other bytes.
    text: Set<V, MAX_WORDS>,
}

impl<'a, V: Vector> Lines<'a, V> {
    #[inline(always)]
    fn new(bundle: Bundle<'a, V, MAX_WORDS>, ends: &Sets) -> Self {
        let ends = bundle.set(ends, 0);
        Self { bundle, ends, text: bundle.bytes.without(ends) }
    }

    /// The lines that have any of `places`.
    #[inline(always)]
    fn having(&self, places: Set<V, MAX_WORDS>) -> Set<V, MAX_WORDS> {
        places.slide(self.text) & self.ends
    }

    #[inline(always)]
    fn add(&self, lines: Set<V, MAX_WORDS>, to: &mut Sets) {
        self.bundle.store(self.bundle.set(to, 0) | lines, to);
    }
}
