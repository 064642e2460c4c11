//! Fetches many lines in a given order, such as that of a ranking.
//!
//! The lines are read in the store's own order and then rearranged, which is several times faster than random access.

use super::{Cursor, GROUP, HEAD, HeadReader, Snapshot};
use crate::simd::{InstructionSet, Kernel, Vector};

/// Keeps its buffers from one call to the next.
pub struct Gatherer {
    instructions: InstructionSet,
    /// Each line's index, and its position in the order asked for.
    ascending: Vec<(u32, u32)>,
    rendered: Vec<u8>,
    /// For each position: where each line starts and ends in `rendered`.
    spans: Vec<(usize, usize)>,
    line: Vec<u8>,
}

impl Gatherer {
    pub fn new(instructions: InstructionSet) -> Self {
        Self { instructions, ascending: Vec::new(), rendered: Vec::new(), spans: Vec::new(), line: Vec::new() }
    }

    /// Appends what `render` makes of each line at `indices` to `out`, in their order.
    ///
    /// Returns false, with nothing appended, if lines are left once `room` bytes are used.
    pub fn gather(
        &mut self,
        lines: &Snapshot,
        indices: &[u32],
        room: usize,
        out: &mut Vec<u8>,
        render: impl FnMut(u32, &[u8], &mut Vec<u8>),
    ) -> bool {
        self.ascending.clear();
        self.ascending.extend(indices.iter().copied().zip(0..));
        self.ascending.sort_by_key(|&(index, _)| index);
        self.spans.resize(indices.len(), (0, 0));
        self.rendered.clear();
        let fitted = self.instructions.run(GatherKernel { gatherer: self, lines, room, render });
        if fitted {
            out.reserve(self.rendered.len());
            self.spans.iter().for_each(|&(start, end)| out.extend_from_slice(&self.rendered[start..end]));
        }
        fitted
    }
}

struct GatherKernel<'a, F> {
    gatherer: &'a mut Gatherer,
    lines: &'a Snapshot,
    room: usize,
    render: F,
}

impl<F: FnMut(u32, &[u8], &mut Vec<u8>)> Kernel for GatherKernel<'_, F> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(mut self, vector: V) -> bool {
        let Gatherer { ascending, rendered, spans, line, .. } = self.gatherer;
        let mut rest = ascending.as_slice();
        // A whole group is decoded before any line is rendered, since a load just after a store would stall.
        let mut heads = [([[0; _]; _], 0); GROUP];
        while let Some(&(index, _)) = rest.first() {
            let (block, first) = self.lines.block(self.lines.block_of(index as usize));
            let mut cursor = Cursor::new(block, line);
            let number = |&(index, _): &(u32, u32)| index as usize - first;
            while let Some(group) = rest.first().map(number).filter(|&at| at < block.len()).map(|at| at / GROUP) {
                let end = block.len().min((group + 1) * GROUP);
                let wanted;
                (wanted, rest) = rest.split_at(rest.iter().take_while(|entry| number(entry) < end).count());
                let reader = HeadReader::<V, 2>::new(vector, block, group);
                if let (Some(mut reader), Some(last)) = (reader, wanted.last()) {
                    for (head, len) in &mut heads[..=number(last) % GROUP] {
                        *len = reader.advance();
                        *head = reader.head;
                    }
                }
                for entry @ &(index, position) in wanted {
                    let start = rendered.len();
                    if start >= self.room {
                        return false;
                    }
                    let text = match &heads[number(entry) % GROUP] {
                        (head, len @ ..=HEAD) if reader.is_some() => &head.as_flattened()[..*len],
                        _ => cursor.read(number(entry)).bytes(),
                    };
                    (self.render)(index, text, rendered);
                    spans[position as usize] = (start, rendered.len());
                }
            }
        }
        true
    }
}
