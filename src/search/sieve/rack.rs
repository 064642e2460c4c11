//! Lines of about one length that wait to be sifted.

use crate::asearch::{MAX_WORDS, SLOT_BYTES, SLOTS, Slot, Tray};
use crate::store::{HEAD, Line};
use crate::vector::{CHUNK, Chunk};

pub struct Rack {
    slots: [Slot; SLOTS],
    lens: [u8; SLOTS],
    /// Each line's number in its block.
    pub numbers: [u16; SLOTS],
    pub count: usize,
    /// How many words of 64 places its lines take.
    pub(super) width: usize,
}

impl Rack {
    pub fn one_for_each_width() -> Box<[Self; 3]> {
        let rack = |width| Self { slots: [Slot([[0; _]; _]); _], lens: [0; _], numbers: [0; _], count: 0, width };
        Box::new([rack(1), rack(2), rack(MAX_WORDS)])
    }

    /// Puts an ASCII line of fewer than [`SLOT_BYTES`] into the narrowest rack that holds it.
    #[inline(always)]
    pub fn add<'r>(racks: &'r mut [Self; 3], line: Line, number: usize) -> &'r mut Self {
        let rack = &mut racks[(line.len / CHUNK).min(2)];
        let slot = rack.slots[rack.count % SLOTS].0.as_flattened_mut();
        slot[..HEAD].copy_from_slice(&line.padded[..HEAD]);
        if line.len >= HEAD {
            slot[HEAD..].copy_from_slice(&line.padded[HEAD..SLOT_BYTES]);
        }
        rack.label(line.len, number, true)
    }

    /// The same for a line of fewer than [`HEAD`] bytes, if it is wanted. Any other is written
    /// too but not counted, since a branch would often be mispredicted.
    #[inline(always)]
    pub fn offer(racks: &mut [Self; 3], head: [Chunk; 2], len: usize, number: usize, is_wanted: bool) -> &mut Self {
        let rack = &mut racks[len / CHUNK % 2];
        let slot = &mut rack.slots[rack.count % SLOTS].0;
        [slot[0], slot[1]] = head;
        rack.label(len, number, is_wanted)
    }

    #[inline(always)]
    fn label(&mut self, len: usize, number: usize, is_wanted: bool) -> &mut Self {
        let slot = self.count % SLOTS;
        (self.lens[slot], self.numbers[slot], self.count) = (len as u8, number as u16, slot + usize::from(is_wanted));
        self
    }

    #[inline(always)]
    pub fn line(&self, slot: usize) -> &[u8] {
        &self.slots[slot].0.as_flattened()[..self.lens[slot].into()]
    }

    #[inline(always)]
    pub(super) fn tray<V, const N: usize>(&self, vector: V) -> Tray<'_, V, N> {
        Tray { vector, slots: &self.slots[..self.count], lens: &self.lens }
    }
}
