//! Goes through a text with its lines packed into slots, so that a line costs nothing by itself.

use super::Cut;
use super::finder::{Finder, Packed, Sets};
use crate::asearch::{MAX_WORDS, SLOT_BYTES, SLOTS, Slot, after_last, set_bits};
use crate::search::query::Clause;
use crate::simd::{CHUNK, Kernel, Vector};
use crate::store::LineSpan;

pub struct Packing<'a> {
    pub clauses: &'a [Clause],
    pub text: &'a [u8],
    pub terminator: u8,
}

impl Kernel for Packing<'_> {
    type Output = Cut;

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Cut {
        let mut packed = Packed { slots: [Slot([[0; _]; _]); _], lens: [0; _], count: 0, ends: [[0; _]; _] };
        let mut finder = Finder::default();
        let mut spans = vec![LineSpan::default()];
        let mut lines = 0;
        let mut taken = [LineSpan::default(); SLOTS];
        let mut at = 0;
        while at < self.text.len() {
            packed.count = 0;
            while packed.count < SLOTS && at < self.text.len() {
                let len = self.pack(vector, at, &mut packed);
                taken[packed.count] = LineSpan { start: at as u32, len: len as u32 };
                (packed.count, at) = (packed.count + 1, at + len + 1);
            }
            let kept = vector.out_of_line(
                #[inline(always)]
                || finder.keep(vector, &packed, self.clauses),
            );
            for (slot, &span) in taken[..packed.count].iter().enumerate() {
                let ends = of_slot(&packed.ends, slot);
                let kept = of_slot(&kept, slot);
                if packed.lens[slot] == 0 {
                    spans.push(span);
                    lines += 1;
                } else if kept.iter().fold(0, |any, kept| any | kept) != 0 {
                    push_lines(span.start as usize, ends, kept, &mut spans);
                }
                for ends in ends {
                    lines += ends.count_ones() as usize;
                }
            }
        }
        Cut { dropped: lines + 1 - spans.len(), spans }
    }
}

impl Packing<'_> {
    /// Fills the next slot with the whole lines from `at` on, and returns their length up to the last
    /// terminator. A line that is too long or has none is kept unseen, and leaves its slot empty.
    #[inline(always)]
    fn pack(&self, vector: impl Vector, at: usize, packed: &mut Packed) -> usize {
        let rest = &self.text[at..];
        let slot = packed.count % SLOTS;
        let chunks = &mut packed.slots[slot].0;
        match rest.first_chunk::<SLOT_BYTES>() {
            Some(bytes) => chunks.as_flattened_mut().copy_from_slice(bytes),
            None => {
                chunks.as_flattened_mut().fill(!self.terminator);
                chunks.as_flattened_mut()[..rest.len()].copy_from_slice(rest);
            }
        }
        for (chunk, ends) in chunks.iter().zip(&mut packed.ends) {
            ends[slot] = vector.equal(chunk, 0, self.terminator);
        }
        // The last place is needed for the gap after the slot's last byte.
        packed.ends[MAX_WORDS - 1][slot] &= u64::MAX >> 1;
        let used = after_last(&packed.ends, slot, SLOT_BYTES);
        packed.lens[slot] = used as u8;
        used.checked_sub(1).unwrap_or_else(|| memchr::memchr(self.terminator, rest).unwrap_or(rest.len()))
    }
}

#[inline(always)]
fn of_slot([a, b, c, d]: &Sets, slot: usize) -> [u64; MAX_WORDS] {
    [a[slot], b[slot], c[slot], d[slot]]
}

/// Adds the lines that end at `kept`, of a slot that holds the text from `first` on and has its terminators at `ends`.
#[inline(always)]
fn push_lines(first: usize, ends: [u64; MAX_WORDS], kept: [u64; MAX_WORDS], spans: &mut Vec<LineSpan>) {
    let mut unended = first;
    for (word, (ends, kept)) in ends.into_iter().zip(kept).enumerate() {
        let base = first + CHUNK * word;
        let after = |ends: u64| if ends == 0 { unended } else { base + CHUNK - ends.leading_zeros() as usize };
        for end in set_bits(kept) {
            let start = after(ends & !(u64::MAX << end));
            spans.push(LineSpan { start: start as u32, len: (base + end - start) as u32 });
        }
        unended = after(ends);
    }
}
