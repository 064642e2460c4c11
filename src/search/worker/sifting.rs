//! Feeds a block's short ASCII lines to the sieve, and enters the matches that it finds.

use std::ops::Range;

use super::{Share, Tools, Worker};
use crate::asearch::{SLOT_BYTES, SLOTS, members};
use crate::search::price::Cost;
use crate::search::sieve::{Rack, Sieve};
use crate::search::standings::Entrant;
use crate::store::{BLOCK_LINES, Cursor, GROUP, Line, Skimmer};
use crate::text::mask::NON_ASCII;
use crate::vector::Vector;

impl Worker<'_> {
    /// Takes the short ASCII lines off the waiting ones, and judges them in bulk.
    #[inline(always)]
    pub(super) fn sift<V: Vector>(&mut self, vector: V, share: &mut Share) {
        let Some((sieve, racks)) = &mut self.sieve else { return };
        let (mut cursor, mut room) = (Cursor::new(share.block, &mut self.line), [0; SLOT_BYTES]);
        for (group, waiting) in self.waiting.iter_mut().enumerate().filter(|(_, waiting)| **waiting != 0) {
            let ascii = vector.differing(share.block.padded_masks(group).1, 0, NON_ASCII, 0);
            let mut unread = *waiting;
            if self.tools.projector.is_none() {
                unread &= ascii;
                let taken = self.tools.skim::<V, 1>(vector, sieve, &mut racks[0], share, group, unread)
                    | self.tools.skim::<V, 2>(vector, sieve, &mut racks[1], share, group, unread);
                (unread, *waiting) = (unread & !taken, *waiting & !taken);
            }
            *waiting &= !unread;
            for member in members(unread) {
                let (number, is_ascii) = (group * GROUP + member, ascii >> member & 1 == 1);
                let line = cursor.read(number);
                let short = match &mut self.tools.projector {
                    None => (line.len < SLOT_BYTES).then_some(line),
                    Some(projector) => only_part(
                        projector.searched(line.bytes(), share.index(number)),
                        is_ascii && self.masks_hold,
                        &mut room,
                    ),
                };
                match short.map(|line| Rack::add(racks, line, number)) {
                    Some(rack) if rack.count == SLOTS => self.tools.settle(vector, sieve, rack, share),
                    Some(_) => {}
                    None => *waiting |= 1 << member,
                }
            }
        }
        for rack in racks.iter_mut().filter(|rack| rack.count > 0) {
            self.tools.settle(vector, sieve, rack, share);
        }
        for (lines, candidates) in share.lines.chunks_mut(2).zip(self.tools.candidates.as_chunks_mut().0) {
            let bits = vector.equal(candidates, 0, 1);
            lines.iter_mut().zip([bits, bits >> GROUP]).for_each(|(lines, bits)| *lines = bits as u32);
            candidates.fill(0);
        }
    }
}

impl Tools<'_> {
    /// Puts those of a group's `lines` that take `N` chunks through `rack`, and returns them.
    #[inline(always)]
    fn skim<V: Vector, const N: usize>(
        &mut self,
        vector: V,
        sieve: &mut Sieve,
        rack: &mut Rack,
        share: &mut Share,
        group: usize,
        lines: u32,
    ) -> u32 {
        let Some(mut skimmer) = Skimmer::<V, N>::new(vector, share.block, group) else { return 0 };
        let taken = lines & skimmer.fitting();
        let mut wanted = taken;
        while wanted != 0 {
            rack.fill(&mut skimmer, group * GROUP, &mut wanted);
            if rack.count == SLOTS {
                self.settle(vector, sieve, rack, share);
            }
        }
        taken
    }

    /// Sifts and empties `rack`, and enters its matches that may be among the best.
    #[inline(always)]
    fn settle<V: Vector>(&mut self, vector: V, sieve: &mut Sieve, rack: &mut Rack, share: &mut Share) {
        vector.apart(
            #[inline(always)]
            || {
                let number = |slot: usize| usize::from(rack.numbers[slot % SLOTS]);
                let span = share.index(number(0))..=share.index(number(rack.count - 1));
                let lift = share.lifts.iter().filter(|lift| span.contains(&lift.index)).map(|lift| lift.lift).max();
                let budget = self.standings.budget(lift.unwrap_or(0));
                let mut sifted = sieve.sift(vector, rack, budget.filter(|_| self.standings.sorts));
                if !self.standings.sorts && budget.is_some() {
                    (sifted.affordable, sifted.floors) = (sifted.matches, [0; SLOTS]);
                }
                share.matches += sifted.matches.count_ones() as usize;
                for slot in members(sifted.candidates) {
                    self.candidates[number(slot) % BLOCK_LINES] = 1;
                }

                let mut cursor = Cursor::new(share.block, &mut self.other_line);
                for slot in members(sifted.affordable) {
                    let (number, floor, whole) = (number(slot), sifted.floors[slot], 0..rack.line(slot).len());
                    let (index, is_ascii) = (share.index(number), self.projector.is_none());
                    let (text, parts) = match &mut self.projector {
                        Some(projector) => projector.searched(cursor.read(number).bytes(), index),
                        None => (rack.line(slot), std::slice::from_ref(&whole)),
                    };
                    let entrant =
                        Entrant { index, text, parts, is_ascii, lift: lift.map_or(0, |_| share.lift(number)) };
                    if budget == Some(Cost::MAX) || self.standings.has_room_for(&entrant, floor) {
                        let cost = if self.standings.sorts { sieve.price(rack, slot, floor) } else { 0 };
                        self.standings.enter(&entrant, cost, &mut self.judge);
                    }
                }
                rack.count = 0;
            },
        );
    }
}

/// The one part of a text that is searched, copied to `room`, if it is short and ASCII.
#[inline(always)]
fn only_part<'a>(
    (text, parts): (&[u8], &[Range<usize>]),
    is_ascii: bool,
    room: &'a mut [u8; SLOT_BYTES],
) -> Option<Line<'a>> {
    let [part] = parts else { return None };
    let part = Some(&text[part.clone()]).filter(|part| part.len() < SLOT_BYTES && (is_ascii || part.is_ascii()))?;
    room[..part.len()].copy_from_slice(part);
    Some(Line { padded: room, len: part.len() })
}
