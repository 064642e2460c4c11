//! Lines of about one length that wait to be matched together.

use crate::asearch::{Batch, MAX_WORDS, SLOT_BYTES, SLOTS, Slot};
use crate::simd::{CHUNK, Vector};
use crate::store::{HEAD, HeadReader, Line};

pub struct LineBuffer {
    slots: [Slot; SLOTS],
    lens: [u8; SLOTS],
    /// Each line's number in its block.
    pub numbers: [u16; SLOTS],
    pub count: usize,
    /// How many words of 64 places its lines take.
    pub width: usize,
}

impl LineBuffer {
    pub fn one_for_each_width() -> Box<[Self; 3]> {
        let buffer = |width| Self { slots: [Slot([[0; _]; _]); _], lens: [0; _], numbers: [0; _], count: 0, width };
        Box::new([buffer(1), buffer(2), buffer(MAX_WORDS)])
    }

    /// Puts an ASCII line of fewer than [`SLOT_BYTES`] into the narrowest buffer that holds it.
    #[inline(always)]
    pub fn add<'r>(buffers: &'r mut [Self; 3], line: Line, number: usize) -> &'r mut Self {
        let buffer = &mut buffers[(line.len / CHUNK).min(2)];
        let slot = buffer.count % SLOTS;
        let bytes = buffer.slots[slot].0.as_flattened_mut();
        bytes[..HEAD].copy_from_slice(&line.padded[..HEAD]);
        if line.len >= HEAD {
            bytes[HEAD..].copy_from_slice(&line.padded[HEAD..SLOT_BYTES]);
        }
        (buffer.lens[slot], buffer.numbers[slot], buffer.count) = (line.len as u8, number as u16, slot + 1);
        buffer
    }

    /// Takes lines until it is full or none of `wanted` is left. The group's first line is number `first`.
    #[inline(always)]
    pub fn fill<V: Vector, const N: usize>(&mut self, reader: &mut HeadReader<V, N>, first: usize, wanted: &mut u32) {
        let mut local = *reader;
        let mut count = self.count;
        let mut left = *wanted;
        while left != 0 && count < SLOTS {
            // One that is not wanted is written too but not counted: a branch would often be mispredicted.
            self.numbers[count] = (first + local.count) as u16;
            self.lens[count] = local.advance() as u8;
            self.slots[count].0[..N].copy_from_slice(&local.head);
            (count, left) = (count + (left & 1) as usize, left >> 1);
        }
        (*reader, self.count, *wanted) = (local, count, left);
    }

    #[inline(always)]
    pub fn line(&self, slot: usize) -> &[u8] {
        &self.slots[slot].0.as_flattened()[..self.lens[slot].into()]
    }

    #[inline(always)]
    pub fn batch<V, const N: usize>(&self, vector: V) -> Batch<'_, V, N> {
        Batch { vector, slots: &self.slots[..self.count], lens: &self.lens }
    }
}
