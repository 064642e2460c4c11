//! The orders in which lines can be sorted. Each turns a line into a key, and keys compare byte by byte.

use crate::text::{Folding, for_each_letter};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// As in a dictionary: case and accents are ignored
    #[default]
    Folded,
    /// By byte value
    Bytes,
    /// By value; lines that are no numbers come last
    Numeric,
}

impl Order {
    /// Appends the sort key of `text`. Texts with equal keys are equal in this order.
    pub fn key(self, text: &[u8], key: &mut Vec<u8>) {
        match self {
            Self::Bytes => key.extend_from_slice(text),
            Self::Folded if text.is_ascii() => key.extend(text.iter().map(u8::to_ascii_lowercase)),
            Self::Folded => for_each_letter(text, |_, letter| {
                let folded = Folding { forms: false, ..Folding::ALL }.apply(letter);
                key.extend_from_slice(folded.encode_utf8(&mut [0; 4]).as_bytes());
            }),
            Self::Numeric => match number_key(text) {
                Some(number) => key.extend(std::iter::once(0).chain(number)),
                None => {
                    key.push(1);
                    Self::Folded.key(text, key);
                }
            },
        }
    }

    /// The key to look for when a person asks for `query`.
    pub fn target(self, query: &str) -> Result<Vec<u8>, String> {
        if self == Self::Numeric && number_key(query.as_bytes()).is_none() {
            return Err(format!("{query:?} is not a number, which --order numeric needs"));
        }
        let mut key = Vec::new();
        self.key(query.as_bytes(), &mut key);
        Ok(key)
    }
}

/// Bytes that sort as the number does: the bits of its nearest `f64`, then what rounding to that lost.
fn number_key(text: &[u8]) -> Option<impl Iterator<Item = u8>> {
    const SIGN_BIT: u64 = 1 << 63;
    let text = std::str::from_utf8(text).ok()?.trim();
    // Adding zero turns -0 into 0.
    let value = text.parse::<f64>().ok().filter(|value| value.is_finite())? + 0.0;
    // Floats sort as unsigned integers once the negative ones are inverted and the others have the top bit set.
    let bits = if value < 0.0 { !value.to_bits() } else { value.to_bits() | SIGN_BIT };
    // What rounding lost keeps long integers, such as ids and nanoseconds, apart.
    let lost = text.parse::<i128>().map_or(0, |exact| exact.saturating_sub(value as i128));
    let lost = lost.clamp(i64::MIN.into(), i64::MAX.into()) as i64 as u64 ^ SIGN_BIT;
    Some(bits.to_be_bytes().into_iter().chain(lost.to_be_bytes()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_rising(order: Order, texts: &[&str]) -> bool {
        let key = |text: &&str| {
            let mut key = Vec::new();
            order.key(text.as_bytes(), &mut key);
            key
        };
        texts.iter().map(key).is_sorted_by(|left, right| left < right)
    }

    #[test]
    fn each_order_sorts_its_own_way() {
        assert!(is_rising(Order::Folded, &["apple", "Éclair", "eel", "Zoo"]));
        assert!(is_rising(Order::Bytes, &["Zoo", "apple", "eel", "Éclair"]));
        let long = ["9007199254740992", "9007199254740993"];
        assert!(is_rising(Order::Numeric, &["-10", "-2.5", "0", " 9 ", "1e2", long[0], long[1], "inf", "x"]));
    }

    #[test]
    fn a_numeric_target_must_be_a_number() {
        assert!(Order::Numeric.target("ten").unwrap_err().contains("not a number"));
        assert_eq!(Order::Numeric.target("-0"), Order::Numeric.target("0.0"));
    }
}
