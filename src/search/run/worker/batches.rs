//! Takes a block's short ASCII lines through the batch path.

use std::ops::Range;

use super::{BlockJob, Stages, Worker};
use crate::asearch::{SLOT_BYTES, SLOTS, set_bits};
use crate::search::matching::batch::LineBuffer;
use crate::search::run::collector::MatchedLine;
use crate::search::scoring::BatchScorer;
use crate::simd::Vector;
use crate::store::{BLOCK_LINES, Cursor, GROUP, HeadReader, Line};
use crate::text::mask::NON_ASCII;

impl Worker<'_> {
    /// Takes the short ASCII lines off the waiting ones, and searches them in batches.
    #[inline(always)]
    pub(super) fn search_batches<V: Vector>(&mut self, vector: V, job: &mut BlockJob) {
        let Some((scorer, buffers)) = &mut self.batches else { return };
        let mut cursor = Cursor::new(job.block, &mut self.line);
        let mut part = [0; SLOT_BYTES];
        for (group, waiting) in self.waiting.iter_mut().enumerate().filter(|(_, waiting)| **waiting != 0) {
            let ascii = vector.differing(job.block.padded_masks(group).1, 0, NON_ASCII, 0);
            let mut unread = *waiting;
            if self.stages.projector.is_none() {
                unread &= ascii;
                let taken = self.stages.read_heads::<V, 1>(vector, scorer, &mut buffers[0], job, group, unread)
                    | self.stages.read_heads::<V, 2>(vector, scorer, &mut buffers[1], job, group, unread);
                unread &= !taken;
                *waiting &= !taken;
            }
            *waiting &= !unread;
            for member in set_bits(unread) {
                let number = group * GROUP + member;
                let is_ascii = self.masks_cover_text && ascii >> member & 1 == 1;
                let line = cursor.read(number);
                let short = match &mut self.stages.projector {
                    None => (line.len < SLOT_BYTES).then_some(line),
                    Some(projector) => {
                        only_part(projector.searched(line.bytes(), job.index(number)), is_ascii, &mut part)
                    }
                };
                match short.map(|line| LineBuffer::add(buffers, line, number)) {
                    Some(buffer) if buffer.count == SLOTS => self.stages.flush(vector, scorer, buffer, job),
                    Some(_) => {}
                    None => *waiting |= 1 << member,
                }
            }
        }
        for buffer in buffers.iter_mut().filter(|buffer| buffer.count > 0) {
            self.stages.flush(vector, scorer, buffer, job);
        }
        for (lines, candidates) in job.lines.chunks_mut(2).zip(self.stages.candidates.as_chunks_mut().0) {
            let bits = vector.equal(candidates, 0, 1);
            lines.iter_mut().zip([bits, bits >> GROUP]).for_each(|(lines, bits)| *lines = bits as u32);
            candidates.fill(0);
        }
    }
}

impl Stages<'_> {
    /// Puts those of a group's `lines` that take `N` chunks through `buffer`, and returns them.
    #[inline(always)]
    fn read_heads<V: Vector, const N: usize>(
        &mut self,
        vector: V,
        scorer: &mut BatchScorer,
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
                self.flush(vector, scorer, buffer, job);
            }
        }
        taken
    }

    /// Searches and empties `buffer`. Only the matches that may matter are scored.
    #[inline(always)]
    fn flush<V: Vector>(&mut self, vector: V, scorer: &mut BatchScorer, buffer: &mut LineBuffer, job: &mut BlockJob) {
        vector.out_of_line(
            #[inline(always)]
            || {
                let number = |slot: usize| usize::from(buffer.numbers[slot % SLOTS]);
                let most_boost = job.boosts.most_within(job.index(number(0))..=job.index(number(buffer.count - 1)));
                let outcome = scorer.examine(vector, buffer, self.collector.budget(most_boost));
                job.matches += outcome.verdicts.matches.count_ones() as usize;
                for slot in set_bits(outcome.verdicts.candidates) {
                    self.candidates[number(slot) % BLOCK_LINES] = 1;
                }

                let mut cursor = Cursor::new(job.block, &mut self.other_line);
                let wanted =
                    if self.collector.takes_every_match() { outcome.verdicts.matches } else { outcome.affordable };
                for slot in set_bits(wanted) {
                    let index = job.index(number(slot));
                    let whole = 0..buffer.line(slot).len();
                    let is_ascii = self.projector.is_none();
                    let (text, parts) = match &mut self.projector {
                        Some(projector) => projector.searched(cursor.read(number(slot)).bytes(), index),
                        None => (buffer.line(slot), std::slice::from_ref(&whole)),
                    };
                    let is_typo_free = outcome.verdicts.typo_free >> slot & 1 == 1;
                    let boost = if most_boost == 0 { 0 } else { job.boosts.of(index) };
                    let line = MatchedLine { index, text, parts, is_ascii, is_typo_free, boost };
                    let matters = outcome.affordable >> slot & 1 == 1
                        && self.collector.has_room_for(&line, scorer.best_possible(slot));
                    let score = if matters { scorer.score(buffer, slot) } else { None };
                    self.collector.add(&line, score, &mut self.scorer);
                }
                buffer.count = 0;
            },
        );
    }
}

/// The one part of a text that is searched, copied to `copy`, if it is short and ASCII.
#[inline(always)]
fn only_part<'a>(
    (text, parts): (&[u8], &[Range<usize>]),
    is_ascii: bool,
    copy: &'a mut [u8; SLOT_BYTES],
) -> Option<Line<'a>> {
    let [part] = parts else { return None };
    let part = Some(&text[part.clone()]).filter(|part| part.len() < SLOT_BYTES && (is_ascii || part.is_ascii()))?;
    copy[..part.len()].copy_from_slice(part);
    Some(Line { padded: copy, len: part.len() })
}
