//! Finds the keys that start at a position in a text.
//!
//! It is a double-array trie, in which a step is one look-up. The store's trie would not do: it is made to be read line
//! by line, and has no way from a node to its child. An Aho-Corasick automaton takes longer to build than a whole rule
//! file may take to load, and cannot fall back on a shorter key when the longest one fails a condition.

use std::iter;
use std::ops::Range;

const NONE: u32 = u32::MAX;
const ROOT: usize = 0;
/// No child lies below this slot, so that a base is never negative.
const FIRST_CHILD: usize = 256;
/// How far back from the end a node with several children looks for room. Looking everywhere
/// would make building quadratic.
const SEARCH_SPAN: usize = 128;

#[derive(Clone, Copy)]
struct TrieNode {
    /// The child for a byte is at `base + byte`, if that slot names this one as its parent.
    base: u32,
    parent: u32,
    /// The longest key that ends here or above.
    key: u32,
}

const FREE: TrieNode = TrieNode { base: 0, parent: NONE, key: NONE };

#[derive(Clone)]
pub struct TrieKey {
    pub length: usize,
    /// Its copies in the list that the trie was built from.
    pub copies: Range<usize>,
    /// The longest key that this one starts with.
    shorter: u32,
}

#[derive(Clone)]
pub struct DoubleArrayTrie {
    slots: Vec<TrieNode>,
    keys: Vec<TrieKey>,
    starts: StartFilter,
}

impl DoubleArrayTrie {
    /// `sorted` may hold a key several times, but no empty one.
    pub fn new(sorted: &[&[u8]]) -> Self {
        let mut trie = Self {
            slots: vec![FREE; FIRST_CHILD],
            keys: Vec::with_capacity(sorted.len()),
            starts: StartFilter::new(sorted),
        };
        let mut first_free = FIRST_CHILD;
        let mut children: Vec<(usize, Range<usize>)> = Vec::new();
        let mut pending = vec![(ROOT, 0, 0..sorted.len())];
        while let Some((node, depth, below)) = pending.pop() {
            let ending = sorted[below.clone()].iter().take_while(|key| key.len() == depth).count();
            let mut next = below.start + ending;
            if ending > 0 {
                let shorter = trie.slots[node].key;
                trie.slots[node].key = trie.keys.len() as u32;
                trie.keys.push(TrieKey { length: depth, copies: below.start..next, shorter });
            }
            for group in sorted[next..below.end].chunk_by(|a, b| a[depth] == b[depth]) {
                children.push((group[0][depth].into(), next..next + group.len()));
                next += group.len();
            }
            while !trie.is_free(first_free) {
                first_free += 1;
            }
            let base = trie.find_room(&children, first_free);
            trie.slots[node].base = base as u32;
            for (byte, below) in children.drain(..) {
                let child = base + byte;
                if trie.slots.len() <= child {
                    trie.slots.resize(child + 1, FREE);
                }
                trie.slots[child] = TrieNode { parent: node as u32, base: 0, ..trie.slots[node] };
                pending.push((child, depth + 1, below));
            }
        }
        trie
    }

    fn is_free(&self, slot: usize) -> bool {
        self.slots.get(slot).is_none_or(|slot| slot.parent == NONE)
    }

    /// A base at which the slots of all `children` are free.
    fn find_room(&self, children: &[(usize, Range<usize>)], first_free: usize) -> usize {
        let mut base = match children {
            [] => 0,
            [(only, _)] => first_free - only,
            [(lowest, _), ..] => first_free.max(self.slots.len() - SEARCH_SPAN) - lowest,
        };
        while !children.iter().all(|(byte, _)| self.is_free(base + byte)) {
            base += 1;
        }
        base
    }

    pub fn keys(&self) -> &[TrieKey] {
        &self.keys
    }

    /// The first place `within` the text at which a key may start.
    #[inline]
    pub fn next_start(&self, text: &[u8], within: Range<usize>) -> Option<usize> {
        let rest = text.get(within.start..)?;
        let found = rest.windows(4).position(|window| self.starts.admits(window));
        // The last three places have no window, and are all tried.
        Some(within.start + found.unwrap_or(rest.len().saturating_sub(3))).filter(|&start| start < within.end)
    }

    /// The index of the longest key that `text` starts with.
    #[inline]
    pub fn longest_key(&self, text: &[u8]) -> Option<usize> {
        let mut node = ROOT;
        let mut slot = &self.slots[ROOT];
        for &byte in text {
            let child = slot.base as usize + usize::from(byte);
            match self.slots.get(child) {
                Some(next) if next.parent as usize == node => (node, slot) = (child, next),
                _ => break,
            }
        }
        (slot.key != NONE).then_some(slot.key as usize)
    }

    /// The key at `index`, then the keys that it starts with, longest first.
    pub fn key_and_shorter(&self, index: usize) -> impl Iterator<Item = &TrieKey> {
        iter::successors(self.keys.get(index), |key| self.keys.get(key.shorter as usize))
    }
}

/// The tables of a [`StartFilter`] are indexed by this many bits: two bytes, or a hash.
const TABLE_BITS: u32 = 16;
/// 2^64 divided by the golden ratio.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Rules out most places by their next four bytes, without the unpredictable branches of a
/// walk down the trie.
#[derive(Clone)]
struct StartFilter {
    /// By the first two bytes: how many bits of the four bytes lie past the shortest key.
    spare_bits: Box<[u8; 1 << TABLE_BITS]>,
    /// By a hash of the other bits: whether a key starts with them.
    admitted: Box<[bool; 1 << TABLE_BITS]>,
}

impl StartFilter {
    fn new(keys: &[&[u8]]) -> Self {
        let mut filter =
            Self { spare_bits: Box::new([0; 1 << TABLE_BITS]), admitted: Box::new([false; 1 << TABLE_BITS]) };
        let windows = || {
            keys.iter().flat_map(|key| {
                let mut bytes = [0; 4];
                let length = key.len().min(4);
                bytes[..length].copy_from_slice(&key[..length]);
                // A key of one byte goes with every second byte.
                let seconds = if length == 1 { 0..=u8::MAX } else { 0..=0 };
                seconds.map(move |second| (u32::from_le_bytes(bytes) | u32::from_le_bytes([0, second, 0, 0]), length))
            })
        };
        for (window, length) in windows() {
            let spare = &mut filter.spare_bits[usize::from(window as u16)];
            *spare = (*spare).max(8 * (4 - length as u8));
        }
        for (window, _) in windows() {
            filter.admitted[filter.hash(window)] = true;
        }
        filter
    }

    #[inline]
    fn admits(&self, window: &[u8]) -> bool {
        window.first_chunk().is_some_and(|&four| self.admitted[self.hash(u32::from_le_bytes(four))])
    }

    #[inline]
    fn hash(&self, window: u32) -> usize {
        // The shift drops the last bytes of the window, which the shortest key does not have.
        let known = window.wrapping_shl(self.spare_bits[usize::from(window as u16)].into());
        // Fibonacci hashing: the top bits of the product are the best mixed.
        (u64::from(known).wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - TABLE_BITS)) as usize
    }
}
