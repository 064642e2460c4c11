//! Feeds a block's short ASCII lines to the matcher, and enters the matches that it finds.

use std::ops::Range;

use super::{BlockJob, Tools, Worker};
use crate::asearch::{SLOT_BYTES, SLOTS, set_bits};
use crate::search::matching::batch::{BatchMatcher, LineBuffer};
use crate::search::run::collector::MatchedLine;
use crate::search::scoring::Cost;
use crate::simd::Vector;
use crate::store::{BLOCK_LINES, Cursor, GROUP, HeadReader, Line};
use crate::text::mask::NON_ASCII;

impl Worker<'_> {
    /// Takes the short ASCII lines off the waiting ones, and judges them in bulk.
    #[inline(always)]
    pub(super) fn sift<V: Vector>(&mut self, vector: V, job: &mut BlockJob) {
        let Some((matcher, buffers)) = &mut self.matcher else { return };
        let (mut cursor, mut room) = (Cursor::new(job.block, &mut self.line), [0; SLOT_BYTES]);
        for (group, waiting) in self.waiting.iter_mut().enumerate().filter(|(_, waiting)| **waiting != 0) {
            let ascii = vector.differing(job.block.padded_masks(group).1, 0, NON_ASCII, 0);
            let mut unread = *waiting;
            if self.tools.projector.is_none() {
                unread &= ascii;
                let taken = self.tools.skim::<V, 1>(vector, matcher, &mut buffers[0], job, group, unread)
                    | self.tools.skim::<V, 2>(vector, matcher, &mut buffers[1], job, group, unread);
                (unread, *waiting) = (unread & !taken, *waiting & !taken);
            }
            *waiting &= !unread;
            for member in set_bits(unread) {
                let (number, is_ascii) = (group * GROUP + member, ascii >> member & 1 == 1);
                let line = cursor.read(number);
                let short = match &mut self.tools.projector {
                    None => (line.len < SLOT_BYTES).then_some(line),
                    Some(projector) => only_part(
                        projector.searched(line.bytes(), job.index(number)),
                        is_ascii && self.masks_hold,
                        &mut room,
                    ),
                };
                match short.map(|line| LineBuffer::add(buffers, line, number)) {
                    Some(buffer) if buffer.count == SLOTS => self.tools.settle(vector, matcher, buffer, job),
                    Some(_) => {}
                    None => *waiting |= 1 << member,
                }
            }
        }
        for buffer in buffers.iter_mut().filter(|buffer| buffer.count > 0) {
            self.tools.settle(vector, matcher, buffer, job);
        }
        for (lines, candidates) in job.lines.chunks_mut(2).zip(self.tools.candidates.as_chunks_mut().0) {
            let bits = vector.equal(candidates, 0, 1);
            lines.iter_mut().zip([bits, bits >> GROUP]).for_each(|(lines, bits)| *lines = bits as u32);
            candidates.fill(0);
        }
    }
}

impl Tools<'_> {
    /// Puts those of a group's `lines` that take `N` chunks through `buffer`, and returns them.
    #[inline(always)]
    fn skim<V: Vector, const N: usize>(
        &mut self,
        vector: V,
        matcher: &mut BatchMatcher,
        buffer: &mut LineBuffer,
        job: &mut BlockJob,
        group: usize,
        lines: u32,
    ) -> u32 {
        let Some(mut reader) = HeadReader::<V, N>::new(vector, job.block, group) else { return 0 };
        let taken = lines & reader.fitting();
        let mut wanted = taken;
        while wanted != 0 {
            buffer.fill(&mut reader, group * GROUP, &mut wanted);
            if buffer.count == SLOTS {
                self.settle(vector, matcher, buffer, job);
            }
        }
        taken
    }

    /// Sifts and empties `buffer`, and enters its matches that may be among the best.
    #[inline(always)]
    fn settle<V: Vector>(
        &mut self,
        vector: V,
        matcher: &mut BatchMatcher,
        buffer: &mut LineBuffer,
        job: &mut BlockJob,
    ) {
        vector.out_of_line(
            #[inline(always)]
            || {
                let number = |slot: usize| usize::from(buffer.numbers[slot % SLOTS]);
                let span = job.index(number(0))..=job.index(number(buffer.count - 1));
                let boost =
                    job.boosts.iter().filter(|boost| span.contains(&boost.index)).map(|boost| boost.boost).max();
                let budget = self.collector.budget(boost.unwrap_or(0));
                let mut sifted = matcher.sift(vector, buffer, budget.filter(|_| self.collector.sorts));
                if !self.collector.sorts && budget.is_some() {
                    (sifted.affordable, sifted.floors) = (sifted.matches, [0; SLOTS]);
                }
                job.matches += sifted.matches.count_ones() as usize;
                for slot in set_bits(sifted.candidates) {
                    self.candidates[number(slot) % BLOCK_LINES] = 1;
                }

                let mut cursor = Cursor::new(job.block, &mut self.other_line);
                for slot in set_bits(sifted.affordable) {
                    let (number, floor, whole) = (number(slot), sifted.floors[slot], 0..buffer.line(slot).len());
                    let (index, is_ascii) = (job.index(number), self.projector.is_none());
                    let (text, parts) = match &mut self.projector {
                        Some(projector) => projector.searched(cursor.read(number).bytes(), index),
                        None => (buffer.line(slot), std::slice::from_ref(&whole)),
                    };
                    let matched =
                        MatchedLine { index, text, parts, is_ascii, boost: boost.map_or(0, |_| job.boost(number)) };
                    if budget == Some(Cost::MAX) || self.collector.has_room_for(&matched, floor) {
                        let cost = if self.collector.sorts { matcher.price(buffer, slot, floor) } else { 0 };
                        self.collector.enter(&matched, cost, &mut self.scorer);
                    }
                }
                buffer.count = 0;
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
