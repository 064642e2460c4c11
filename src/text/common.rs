//! How common an English word is, so that `fxed` finds `fixed` before `faxed`.
//!
//! Three sorted word lists are built in. They are searched in place by bisection, so nothing is loaded at start-up.

use std::cmp::Ordering;

/// Each has one word on a line, in byte order. The commonest come first.
const TIERS: [&[u8]; 3] = [
    include_bytes!("../../assets/words/common-10.txt"),
    include_bytes!("../../assets/words/common-20.txt"),
    include_bytes!("../../assets/words/common-35.txt"),
];

/// The number of the tier that has `word`.
pub fn tier(word: &[u8]) -> Option<usize> {
    TIERS.iter().position(|tier| has_line(tier, word))
}

fn has_line(mut lines: &[u8], wanted: &[u8]) -> bool {
    while !lines.is_empty() {
        let start = lines[..lines.len() / 2].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let (before, rest) = lines.split_at(start);
        let len = rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len());
        lines = match wanted.cmp(&rest[..len]) {
            Ordering::Equal => return true,
            Ordering::Less => before,
            Ordering::Greater => rest.get(len + 1..).unwrap_or_default(),
        };
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_is_found_in_its_own_tier_and_no_other_is() {
        for (number, words) in TIERS.iter().enumerate() {
            for word in str::from_utf8(words).unwrap().lines() {
                assert_eq!(tier(word.as_bytes()), Some(number), "{word}");
                assert_eq!(tier(format!("{word}qq").as_bytes()), None);
            }
        }
        assert_eq!([&b""[..], b"Fixed", b"zzz", b"a\n"].map(tier), [None; 4]);
    }
}
