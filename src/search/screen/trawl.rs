//! Goes through a text with its lines packed into slots, so that a line costs nothing by itself.

use super::net::{Nets, Packed};
use super::{Catch, Ceiling};
use crate::asearch::{MAX_WORDS, SLOT_BYTES, SLOTS, Slot, after_last, members};
use crate::store::Span;
use crate::vector::{CHUNK, Vector, VectorTask};

pub struct Trawl<'a> {
    pub ceiling: &'a Ceiling,
    pub text: &'a [u8],
    pub terminator: u8,
}

impl VectorTask for Trawl<'_> {
    type Output = Catch;

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Catch {
        let mut packed = Packed { slots: [Slot([[0; _]; _]); _], lens: [0; _], count: 0, ends: [[0; _]; _] };
        let (mut nets, mut spans, mut lines) = (Nets::default(), vec![Span::default()], 0);
        let (mut taken, mut at) = ([Span::default(); SLOTS], 0);
        while at < self.text.len() {
            packed.count = 0;
            while packed.count < SLOTS && at < self.text.len() {
                let len = self.pack(vector, at, &mut packed);
                taken[packed.count] = Span { start: at as u32, len: len as u32 };
                (packed.count, at) = (packed.count + 1, at + len + 1);
            }
            let kept = vector.apart(
                #[inline(always)]
                || nets.cast(vector, &packed, self.ceiling),
            );
            for (slot, &Span { start, len }) in taken[..packed.count].iter().enumerate() {
                if packed.lens[slot] == 0 {
                    spans.push(Span { start, len });
                    lines += 1;
                }
                for word in 0..MAX_WORDS {
                    lines += packed.ends[word][slot].count_ones() as usize;
                }
                if kept.iter().fold(0, |any, plane| any | plane[slot]) != 0 {
                    let mut first = 0;
                    for word in 0..MAX_WORDS {
                        let ends = packed.ends[word][slot];
                        let after = |ends: u64| {
                            if ends == 0 { first } else { CHUNK * (word + 1) - ends.leading_zeros() as usize }
                        };
                        for end in members(kept[word][slot]) {
                            let from = after(ends & !(u64::MAX << end));
                            spans.push(Span { start: start + from as u32, len: (CHUNK * word + end - from) as u32 });
                        }
                        first = after(ends);
                    }
                }
            }
        }
        Catch { dropped: lines + 1 - spans.len(), spans }
    }
}

impl Trawl<'_> {
    /// Fills the next slot with the whole lines from `at` on, and returns their length up to the last
    /// terminator. A line that is too long or has none is kept unseen, and leaves its slot empty.
    #[inline(always)]
    fn pack(&self, vector: impl Vector, at: usize, packed: &mut Packed) -> usize {
        let (rest, slot) = (&self.text[at..], packed.count % SLOTS);
        let chunks = &mut packed.slots[slot].0;
        match rest.first_chunk::<SLOT_BYTES>() {
            Some(bytes) => chunks.as_flattened_mut().copy_from_slice(bytes),
            None => {
                chunks.as_flattened_mut().fill(!self.terminator);
                chunks.as_flattened_mut()[..rest.len()].copy_from_slice(rest);
            }
        }
        for word in 0..MAX_WORDS {
            // The gap after a slot's last byte needs a bit too.
            packed.ends[word][slot] =
                vector.equal(&chunks[word], 0, self.terminator) & u64::MAX >> (word / (MAX_WORDS - 1));
        }
        let used = after_last(&packed.ends, slot, SLOT_BYTES);
        packed.lens[slot] = used as u8;
        used.checked_sub(1).unwrap_or_else(|| memchr::memchr(self.terminator, rest).unwrap_or(rest.len()))
    }
}
