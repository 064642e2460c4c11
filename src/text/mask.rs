//! A 32-bit summary of the letters in a line. A line that lacks a letter of the query can be ruled out unread.
//!
//! Bits 0 to 25 are `a` to `z`, 26 and 27 the even and odd digits, 28 is `_`, 29 is `-`, and 30 other punctuation.
//! Letters outside ASCII share those bits, by a hash.

use super::fold::{Folding, is_irregular};

/// Set for a line that holds more than ASCII.
pub const NON_ASCII: u32 = 1 << 31;

pub const ASCII_LETTERS: u32 = (1 << 26) - 1;

/// The mask of a line that is not UTF-8 or needs composing. It rules nothing out.
pub const IRREGULAR: u32 = u32::MAX;

/// The bit of each byte. `/`, `.` and the space are in most lines and get none, nor does the zero that pads them.
static BYTE_BITS: [u32; 256] = {
    let mut bits = [NON_ASCII; 256];
    let mut index = 0;
    while index < 128 {
        let byte = (index as u8).to_ascii_lowercase();
        bits[index] = match byte {
            b'a'..=b'z' => 1 << (byte - b'a'),
            b'0'..=b'9' => 1 << (26 + byte % 2),
            b'_' => 1 << 28,
            b'-' => 1 << 29,
            b'/' | b'.' | b' ' | 0 => 0,
            _ => 1 << 30,
        };
        index += 1;
    }
    bits
};

/// The number of each ASCII byte's bit, or 32 for none.
pub static BIT_NUMBERS: [[u8; 64]; 2] = {
    let mut numbers = [[0; 64]; 2];
    let mut byte = 0;
    while byte < 128 {
        numbers[byte / 64][byte % 64] = BYTE_BITS[byte].trailing_zeros() as u8;
        byte += 1;
    }
    numbers
};

/// At most one bit, so that one edit accounts for at most one missing bit.
pub fn letter_bit(letter: char) -> u32 {
    match Folding::ALL.apply(letter) {
        plain if plain.is_ascii() => BYTE_BITS[plain as usize],
        other => 1 << (other as u32 % 31),
    }
}

pub fn non_ascii_mask(line: &[u8]) -> u32 {
    let Ok(text) = std::str::from_utf8(line) else { return IRREGULAR };
    let bit = |letter| if is_irregular(letter) { IRREGULAR } else { letter_bit(letter) };
    text.chars().fold(NON_ASCII, |mask, letter| mask | bit(letter))
}

/// The mask of any line. The store gets the same one faster, from the line before.
pub fn line_mask(line: &[u8]) -> u32 {
    let mask = line.iter().fold(0, |mask, &byte| mask | BYTE_BITS[usize::from(byte)]);
    if mask & NON_ASCII == 0 { mask } else { non_ascii_mask(line) }
}

/// The bytes that [`piece_mask`] looks at.
pub const PIECE: usize = 16;

/// The mask of the first `len` bytes, or of [`PIECE`] if that is fewer. Those outside ASCII only set [`NON_ASCII`].
#[inline(always)]
pub fn piece_mask(bytes: &[u8], len: usize) -> u32 {
    /// The bits of every pair of bytes. Text uses so few pairs that they stay in the cache.
    static PAIR_BITS: [u32; 1 << 16] = {
        let mut bits = [0; 1 << 16];
        let mut pair = 0;
        while pair < bits.len() {
            bits[pair] = BYTE_BITS[pair % 256] | BYTE_BITS[pair / 256];
            pair += 1;
        }
        bits
    };
    static KEEP_THEN_DROP: [[u8; PIECE]; 2] = [[u8::MAX; PIECE], [0; PIECE]];
    let bytes = &bytes[..PIECE];
    let keep = &KEEP_THEN_DROP.as_flattened()[PIECE - len.min(PIECE)..][..PIECE];
    let pair = |bytes: &[u8], at: usize| u16::from_le_bytes([bytes[2 * at], bytes[2 * at + 1]]);
    (0..PIECE / 2).fold(0, |mask, at| mask | PAIR_BITS[usize::from(pair(bytes, at) & pair(keep, at))])
}
