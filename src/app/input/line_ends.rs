//! Finds all the line ends of a buffer in one vectorised pass. Lines are too short to call `memchr` for each.

use crate::simd::{CHUNK, InstructionSet, Kernel, Vector};
use crate::store::LineSpan;

/// An empty span, and one for each line in the first `len` bytes of `padded`, which has a chunk more.
pub fn find_lines(padded: &[u8], len: usize, terminator: u8) -> Vec<LineSpan> {
    InstructionSet::chosen().run(LineEnds { padded, len, terminator })
}

struct LineEnds<'a> {
    padded: &'a [u8],
    len: usize,
    terminator: u8,
}

impl Kernel for LineEnds<'_> {
    type Output = Vec<LineSpan>;

    #[inline(always)]
    fn run<V: Vector>(self, vector: V) -> Vec<LineSpan> {
        /// So many ends are written whether they are there or not, which spares a branch for each.
        const AT_ONCE: usize = 4;
        let Self { padded, len, terminator } = self;
        // Where each line starts, and where one more would.
        let mut starts = vec![0_u32; 1024];
        let mut count = 1;
        for (chunk, first) in padded.as_chunks().0.iter().zip((0..len).step_by(CHUNK)) {
            if starts.len() <= count + CHUNK {
                starts.resize(2 * starts.len(), 0);
            }
            let mut ends = vector.equal(chunk, 0, terminator) & !u64::MAX.unbounded_shl((len - first) as u32);
            let room = &mut starts[count..count + CHUNK];
            count += ends.count_ones() as usize;
            for some in room.as_chunks_mut::<AT_ONCE>().0 {
                for start in some {
                    *start = first as u32 + ends.trailing_zeros() + 1;
                    ends &= ends.wrapping_sub(1);
                }
                if ends == 0 {
                    break;
                }
            }
        }
        if (starts[count - 1] as usize) < len {
            starts[count] = len as u32 + 1;
            count += 1;
        }
        let mut spans = vec![LineSpan::default(); count];
        for ((span, &start), &next) in spans[1..].iter_mut().zip(&starts).zip(&starts[1..]) {
            *span = LineSpan { start, len: next - start - 1 };
        }
        spans
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn every_instruction_set_cuts_as_a_plain_split_does(text in "(\n{0,70}|[a\n]{0,9}|b{0,140}){0,60}") {
            let padded = [text.as_bytes(), &[b'\n'; CHUNK]].concat();
            for (name, set) in InstructionSet::available() {
                let spans = set.run(LineEnds { padded: &padded, len: text.len(), terminator: b'\n' });
                let lines = spans[1..].iter().map(|span| span.of(&padded));
                prop_assert!(lines.eq(text.split_terminator('\n').map(str::as_bytes)), "{}", name);
            }
        }
    }
}
