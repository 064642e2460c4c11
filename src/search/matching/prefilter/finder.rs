//! Finds the lines of a packed batch that may have a term. Each line is known by its terminator's position.

use crate::asearch::{
    Batch, LaneScan, LaneSet, MAX_WORDS, NeedleByte, PackedScan, Plane, Positions, SLOTS, Scan, Slot,
};
use crate::search::matching::ends;
use crate::search::query::{Clause, Start, Term, TermKind};
use crate::simd::Vector;
use crate::text::Folding;
use crate::text::mask::letter_bit;
use crate::text::sound::deciding_letters;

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

/// Memory that is reused from batch to batch.
#[derive(Default)]
pub struct Finder {
    measured: Sets,
    /// The set of the plain ASCII bytes.
    ascii: Sets,
    classes: [Plane; 3 * MAX_WORDS],
    letters: Vec<Plane>,
}

impl Finder {
    /// The lines that may match all the `clauses`.
    #[inline(always)]
    pub fn keep<V: Vector>(&mut self, vector: V, packed: &Packed, clauses: &[Clause]) -> Sets {
        let batch = Batch::<V, MAX_WORDS> { vector, slots: &packed.slots[..packed.count], lens: &packed.lens };
        batch.measure(&mut self.measured);
        batch.find_between(&[(1, 126)], &mut self.ascii);
        if clauses.iter().flatten().any(|term| term.tolerance.edits() > 0) {
            batch.find_between(&Batch::<V, MAX_WORDS>::CLASSES, &mut self.classes);
        }

        let mut kept = packed.ends;
        for clause in clauses {
            let mut matches = Sets::default();
            for term in clause {
                self.add(batch, &packed.ends, term, &mut matches);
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
        for number in 0..batch.scan_count() {
            let lines = SlotLines::new(LaneScan::new(vector, number, &self.measured, &[]), &packed.ends);
            lines.add(lines.having(lines.text.without(lines.scan.set(&self.ascii, 0))), &mut kept);
        }
        kept
    }

    /// Adds the lines that may have `term` to `kept`.
    #[inline(always)]
    fn add<V: Vector>(&mut self, batch: Batch<V, MAX_WORDS>, ends: &Sets, term: &Term, kept: &mut Sets) {
        batch.vector.out_of_line(
            #[inline(always)]
            || {
                // One automaton that finds a little too much is cheaper here than two exact ones.
                let start = if term.tolerance.near[Start::Anywhere as usize].most() > 0 {
                    Start::Anywhere
                } else {
                    Start::AtWord
                };
                self.letters.resize(self.letters.len().max(MAX_WORDS * term.needle.len()), [0; _]);
                let letters = &mut self.letters[..MAX_WORDS * term.needle.len()];
                batch.find(&term.needle.keys, letters);
                let mut single_words = Sets::default();
                let mut has_single_words = false;
                for number in 0..batch.scan_count() {
                    let lines = SlotLines::new(LaneScan::new(batch.vector, number, &self.measured, letters), ends);
                    let SlotLines { scan, text, .. } = lines;
                    let packed = PackedScan { scan, text };
                    let mut matches = match term.kind {
                        _ if term.tolerance.spare_letter => packed.in_order_but_one(),
                        TermKind::Fuzzy => packed.in_order(text),
                        _ => packed.literal(text),
                    };
                    if term.tolerance.edits() == 0 {
                        lines.add(lines.having(matches), kept);
                        continue;
                    }
                    let mut words = scan.words(&self.classes);
                    words.separators = words.separators & text;
                    if let Some(near) = ends::near(&packed, term, start, words) {
                        matches = matches | near.all;
                    }
                    if term.tolerance.by_sound {
                        // A line's last byte may be a carriage return that is yet to be dropped.
                        let single = lines.ends.without(lines.having(words.separators & text.previous()));
                        has_single_words |= single.any();
                        scan.store(single, &mut single_words);
                    }
                    lines.add(lines.having(matches), kept);
                }
                if has_single_words {
                    self.add_by_sound(batch, ends, term, single_words, kept);
                }
            },
        );
    }

    /// Adds those of `words` that have and lack the letters that the sounds of `term` decide.
    #[inline(always)]
    fn add_by_sound<V: Vector>(
        &self,
        batch: Batch<V, MAX_WORDS>,
        ends: &Sets,
        term: &Term,
        mut words: Sets,
        kept: &mut Sets,
    ) {
        let (deciding, required) = deciding_letters(&term.sounds);
        let mut found = Sets::default();
        for letter in ('a'..='z').filter(|&letter| deciding & letter_bit(letter) != 0) {
            batch.find(&[NeedleByte::new(letter, Folding::ALL)], &mut found);
            for number in 0..batch.scan_count() {
                let lines = SlotLines::new(LaneScan::new(batch.vector, number, &self.measured, &[]), ends);
                let having = lines.having(lines.scan.set(&found, 0));
                let left = lines.scan.set(&words, 0);
                let left = if required & letter_bit(letter) == 0 { left.without(having) } else { left & having };
                lines.scan.store(left, &mut words);
            }
        }
        for number in 0..batch.scan_count() {
            let lines = SlotLines::new(LaneScan::new(batch.vector, number, &self.measured, &[]), ends);
            lines.add(lines.scan.set(&words, 0), kept);
        }
    }
}

/// The packed lines of one scan.
#[derive(Clone, Copy)]
struct SlotLines<'a, V: Vector> {
    scan: LaneScan<'a, V, MAX_WORDS>,
    ends: LaneSet<V, MAX_WORDS>,
    /// The other bytes.
    text: LaneSet<V, MAX_WORDS>,
}

impl<'a, V: Vector> SlotLines<'a, V> {
    #[inline(always)]
    fn new(scan: LaneScan<'a, V, MAX_WORDS>, ends: &Sets) -> Self {
        let ends = scan.set(ends, 0);
        Self { scan, ends, text: scan.bytes.without(ends) }
    }

    /// The lines that have any of `places`.
    #[inline(always)]
    fn having(&self, places: LaneSet<V, MAX_WORDS>) -> LaneSet<V, MAX_WORDS> {
        places.slide(self.text) & self.ends
    }

    #[inline(always)]
    fn add(&self, lines: LaneSet<V, MAX_WORDS>, to: &mut Sets) {
        self.scan.store(self.scan.set(to, 0) | lines, to);
    }
}
