//! Fetches many lines in any order, by reading them in the store's: that is several times faster than jumping about.

use super::{Cursor, GROUP, HEAD, HeadReader, Snapshot};
use crate::simd::{InstructionSet, Kernel, Vector};

/// Its memory is reused.
pub struct Gatherer {
    instructions: InstructionSet,
    /// Each line's index, and its turn in the order asked for.
    rising: Vec<(u32, u32)>,
    rendered: Vec<u8>,
    /// By turn: where each line starts and ends in `rendered`.
    spans: Vec<(usize, usize)>,
    line: Vec<u8>,
}

impl Gatherer {
    pub fn new(instructions: InstructionSet) -> Self {
        Self { instructions, rising: Vec::new(), rendered: Vec::new(), spans: Vec::new(), line: Vec::new() }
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
        self.rising.clear();
        self.rising.extend(indices.iter().copied().zip(0..));
        self.rising.sort_by_key(|&(index, _)| index);
        self.spans.resize(indices.len(), (0, 0));
        self.rendered.clear();
        let fitted = self.instructions.run(Reading { gatherer: self, lines, room, render });
        if fitted {
            out.reserve(self.rendered.len());
            self.spans.iter().for_each(|&(start, end)| out.extend_from_slice(&self.rendered[start..end]));
        }
        fitted
    }
}

struct Reading<'a, F> {
    gatherer: &'a mut Gatherer,
    lines: &'a Snapshot,
    room: usize,
    render: F,
}

impl<F: FnMut(u32, &[u8], &mut Vec<u8>)> Kernel for Reading<'_, F> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Vector>(mut self, vector: V) -> bool {
        let Gatherer { rising, rendered, spans, line, .. } = self.gatherer;
        let mut rest = rising.as_slice();
        // Text is rendered a group at a time, by when the processor has finished storing it.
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
                for entry @ &(index, turn) in wanted {
                    let start = rendered.len();
                    if start >= self.room {
                        return false;
                    }
                    let text = match &heads[number(entry) % GROUP] {
                        (head, len @ ..=HEAD) if reader.is_some() => &head.as_flattened()[..*len],
                        _ => cursor.read(number(entry)).bytes(),
                    };
                    (self.render)(index, text, rendered);
                    spans[turn as usize] = (start, rendered.len());
                }
            }
        }
        true
    }
}
