//! The lines of a snapshot in sorted order, for browsing and seeking.
//!
//! It is a permutation of the lines' indices, built in one go. A list that arrives sorted needs none.

use rayon::prelude::*;

use super::Snapshot;
use crate::sorted::Seek;

/// Appends the sort key of a line, given its index and bytes.
pub trait SortKeyFn: FnMut(u32, &[u8], &mut Vec<u8>) {}

impl<F: FnMut(u32, &[u8], &mut Vec<u8>)> SortKeyFn for F {}

pub struct SortedIndex {
    len: usize,
    /// Line indices in sorted order; none when the lines arrived in that order.
    permutation: Option<Vec<u32>>,
}

impl SortedIndex {
    /// Sorts all of `lines`. Lines with equal keys go by their bytes, whatever order they came in.
    pub fn build(lines: &Snapshot, mut keys: impl SortKeyFn) -> Self {
        let all = 0..lines.len() as u32;
        let mut previous = Vec::new();
        let mut current = Vec::new();
        let mut sorted = true;
        lines.visit(all.clone(), |index, line| {
            if sorted {
                current.clear();
                full_key(&mut keys, index, line, &mut current);
                sorted = previous <= current;
                std::mem::swap(&mut previous, &mut current);
            }
        });
        let permutation = (!sorted).then(|| Self::sort(lines, all, lines.len(), keys));
        Self { len: lines.len(), permutation }
    }

    /// The first `limit` of `indices`, in the order of [`Self::build`].
    pub fn sort(lines: &Snapshot, indices: impl Iterator<Item = u32>, limit: usize, keys: impl SortKeyFn) -> Vec<u32> {
        Self::sort_within(make_room, lines, indices, limit, keys)
    }

    fn sort_within(
        make_room: fn(&mut Vec<u8>, usize) -> bool,
        lines: &Snapshot,
        indices: impl Iterator<Item = u32>,
        limit: usize,
        mut keys: impl SortKeyFn,
    ) -> Vec<u32> {
        let mut entries: Vec<_> = indices.map(|index| (0, 0, index)).collect();
        let mut arena = Some(Vec::new());
        let mut unkeyed = entries.iter_mut();
        lines.visit(unkeyed.as_slice().iter().map(|entry| entry.2).collect::<Vec<_>>(), |index, line| {
            arena.take_if(|arena| !make_room(arena, line.len()));
            if let (Some(arena), Some((start, len, _))) = (&mut arena, unkeyed.next()) {
                *start = arena.len();
                full_key(&mut keys, index, line, arena);
                *len = (arena.len() - *start) as u32;
            }
        });
        let Some(arena) = arena else {
            // With no memory for all the keys, each is made again whenever it is compared.
            let mut buffer = Vec::new();
            entries.sort_unstable_by_key(|&(.., index)| {
                let mut key = Vec::new();
                full_key(&mut keys, index, lines.line(index, &mut buffer), &mut key);
                (key, index)
            });
            return entries.into_iter().take(limit).map(|(.., index)| index).collect();
        };
        let key = |&(start, len, index): &(usize, u32, u32)| (&arena[start..][..len as usize], index);
        if limit < entries.len() {
            entries.select_nth_unstable_by_key(limit, key);
            entries.truncate(limit);
        }
        entries.par_sort_unstable_by_key(key);
        entries.into_iter().map(|(_, _, index)| index).collect()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The index of the line at `position` in sorted order.
    pub fn index_at(&self, position: usize) -> u32 {
        self.permutation.as_ref().map_or(position as u32, |permutation| permutation[position])
    }

    pub fn position_of(&self, index: u32) -> Option<usize> {
        match &self.permutation {
            Some(permutation) => permutation.iter().position(|&other| other == index),
            None => Some(index as usize).filter(|&position| position < self.len),
        }
    }

    /// The position that `seek` finds for the key `target`, by binary search.
    pub fn seek(&self, lines: &Snapshot, seek: Seek, target: &[u8], mut keys: impl SortKeyFn) -> Option<usize> {
        let mut buffer = Vec::new();
        let mut key = Vec::new();
        seek.find_position(0..self.len, |position| {
            let index = self.index_at(position);
            key.clear();
            keys(index, lines.line(index, &mut buffer), &mut key);
            key.as_slice().cmp(target)
        })
    }
}

/// Grows `arena` for the key of a line of `len` bytes, unless that would leave no memory for the rest.
fn make_room(arena: &mut Vec<u8>, len: usize) -> bool {
    // A byte of Windows-1252 is up to three in the key, and the line itself follows.
    let needed = 4 * len + 64;
    let spare = 16 * 1024 * 1024;
    arena.capacity() - arena.len() >= needed
        || arena.try_reserve(needed).is_ok()
            && (arena.len() < spare / 16 || std::hint::black_box(Vec::<u8>::new()).try_reserve(spare).is_ok())
}

/// Appends the key, a terminator, and the line, which breaks ties.
///
/// The terminator is two zeros. A zero in the key is escaped as 0 1, so a key sorts before all that extend it.
fn full_key(keys: &mut impl SortKeyFn, index: u32, line: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    keys(index, line, out);
    if out[start..].contains(&0) {
        for byte in out.split_off(start) {
            out.push(byte);
            out.extend((byte == 0).then_some(1));
        }
    }
    out.extend([0, 0]);
    out.extend_from_slice(line);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Order;

    #[test]
    fn running_out_of_memory_for_the_keys_changes_no_order() {
        let lines: Snapshot = ["pear", "Apple", "éclair", "apple", "Zoo", "pear", ""].iter().collect();
        let keys = |_, line: &[u8], key: &mut Vec<u8>| Order::Folded.key(line, key);
        for make_room in [make_room, |arena: &mut Vec<u8>, _| arena.len() < 20, |_: &mut Vec<u8>, _| false] {
            assert_eq!(SortedIndex::sort_within(make_room, &lines, 0..7, 6, keys), [6, 1, 3, 2, 0, 5]);
        }
    }
}
