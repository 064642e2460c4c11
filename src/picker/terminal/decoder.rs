//! Turns the bytes that a terminal sends into keys, clicks and pastes.
//!
//! crossterm's reader is not used: it takes an arrow key split over two reads for Esc, blocks on an
//! unfinished sequence, spins once the terminal is gone, and asks for the cursor through stdout.

use ratatui::layout::Position;

use crate::picker::controls::Key;
use crate::text::{composed_text, legacy_text};

const ESCAPE: u8 = 0x1b;
const PASTE_END: &[u8] = b"\x1b[201~";
/// Far more than a query may hold, so that a longer paste is still refused as too long.
const MAX_PASTE: usize = 64 << 10;
const MAX_SEQUENCE: usize = 64;

#[derive(Debug, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    Paste(String),
    /// At a place on the whole screen.
    Mouse(Key, Position),
    /// The answer to a question.
    CursorAt(Position),
}

#[derive(Default)]
pub struct Decoder {
    bytes: Vec<u8>,
    paste: Option<Vec<u8>>,
    /// How many answers about the cursor are due. Without one, such bytes are F3 with a modifier.
    pub questions: usize,
}

/// The length of what was read, and what it means, if anything. None while it may go on.
type Read = Option<(usize, Option<Input>)>;

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        self.bytes.extend_from_slice(bytes);
        self.drain(false)
    }

    /// Whether the last bytes may be the start of something longer.
    pub fn is_undecided(&self) -> bool {
        !self.bytes.is_empty() || self.is_in_paste()
    }

    pub fn is_in_paste(&self) -> bool {
        self.paste.is_some()
    }

    /// Takes the last bytes as they are, since no more came.
    pub fn give_up(&mut self) -> Vec<Input> {
        self.drain(true)
    }

    fn drain(&mut self, is_final: bool) -> Vec<Input> {
        let (bytes, mut inputs) = (std::mem::take(&mut self.bytes), Vec::new());
        let mut rest = bytes.as_slice();
        while !rest.is_empty() || is_final && self.is_in_paste() {
            let read = if self.is_in_paste() { self.pasted(rest, is_final) } else { self.read(rest, false, is_final) };
            let Some((len, input)) = read else { break };
            inputs.extend(input);
            rest = &rest[len..];
        }
        self.bytes = rest.to_vec();
        inputs
    }

    fn pasted(&mut self, bytes: &[u8], is_final: bool) -> Read {
        let end = memchr::memmem::find(bytes, PASTE_END);
        let len = end.unwrap_or(if is_final { bytes.len() } else { bytes.len().saturating_sub(PASTE_END.len()) });
        let paste = self.paste.as_mut()?;
        paste.extend(bytes[..len].iter().take(MAX_PASTE.saturating_sub(paste.len())));
        if end.is_none() && !is_final {
            return (len > 0).then_some((len, None));
        }
        let text = composed_text(&self.paste.take()?).into_owned();
        Some((end.map_or(len, |end| end + PASTE_END.len()), Some(Input::Paste(text))))
    }

    fn read(&mut self, bytes: &[u8], alt: bool, is_final: bool) -> Read {
        let key =
            |len: usize, ctrl: bool, name: &str| Some((len, Some(Input::Key(Key::pressed([ctrl, alt, false], name)))));
        match *bytes {
            [ESCAPE] | [ESCAPE, b'[' | b'O'] | [ESCAPE, ESCAPE] if !is_final => None,
            [ESCAPE, b'[' | b'O', _, ..] => self.sequence(bytes, alt).or(is_final.then_some((bytes.len(), None))),
            [ESCAPE, ESCAPE, b'[' | b'O', ..] | [ESCAPE, 0..=0x1a | 0x1c.., ..] if !alt => {
                self.read(&bytes[1..], true, is_final).map(|(len, input)| (len + 1, input))
            }
            [ESCAPE, ..] => key(1, false, "esc"),
            [0x7f, ..] => key(1, false, "backspace"),
            [control @ 0..0x20, ..] => key(1, true, &char::from(control | 0x40).to_ascii_lowercase().to_string()),
            _ => match bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next() {
                Some(letter) => key(letter.len_utf8(), false, letter.encode_utf8(&mut [0; 4])),
                None if !is_final && std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none()) => None,
                None => key(1, false, &legacy_text(&bytes[..1])),
            },
        }
    }

    /// Reads `ESC [` or `ESC O`, parameters, and a final byte.
    fn sequence(&mut self, bytes: &[u8], alt: bool) -> Read {
        match *bytes {
            // The Linux console's function keys, and the mouse of terminals that know no better way.
            [_, b'[', b'[', letter, ..] => {
                return Some((
                    4,
                    function_key(letter.wrapping_sub(b'A').into())
                        .map(|name| Input::Key(Key::pressed([false; 3], &name))),
                ));
            }
            [_, b'[', b'M', button, x, y, ..] => {
                return Some((6, mouse([button, x, y].map(|byte| u16::from(byte).saturating_sub(32)))));
            }
            [_, b'[', b'[' | b'M', ..] => return None,
            _ => {}
        }
        let end = 2 + bytes[2..].iter().take(MAX_SEQUENCE).take_while(|byte| (0x20..0x40).contains(*byte)).count();
        let last = *bytes.get(end)?;
        if !(0x40..0x7f).contains(&last) {
            return Some((end, None));
        }
        let parameters = String::from_utf8_lossy(&bytes[2..end]);
        let mut numbers =
            parameters.trim_start_matches('<').split(';').map(|number| number.parse::<u16>().unwrap_or(0));
        let [first, second, third] = std::array::from_fn(|_| numbers.next().unwrap_or(0));
        let name = match (last, first) {
            (b'M', _) if parameters.starts_with('<') => return Some((end + 1, mouse([first, second, third]))),
            (b'R', 1..) if self.questions > 0 => {
                self.questions -= 1;
                return Some((end + 1, Some(Input::CursorAt(Position::new(second.saturating_sub(1), first - 1)))));
            }
            (b'~', 200) => {
                self.paste = Some(Vec::new());
                None
            }
            _ => key_name(last, first),
        };
        let held = second.saturating_sub(1);
        let held = [held & 4 != 0, held & 10 != 0 || alt, held & 1 != 0];
        Some((end + 1, name.map(|name| Input::Key(Key::pressed(held, &name)))))
    }
}

fn key_name(last: u8, number: u16) -> Option<String> {
    let name = match (last, number) {
        (b'A', _) => "up",
        (b'B', _) => "down",
        (b'C', _) => "right",
        (b'D', _) => "left",
        (b'H', _) | (b'~', 1 | 7) => "home",
        (b'F', _) | (b'~', 4 | 8) => "end",
        (b'M', _) => "enter",
        (b'Z', _) => "shift-tab",
        (b'~', 2) => "insert",
        (b'~', 3) => "delete",
        (b'~', 5) => "page-up",
        (b'~', 6) => "page-down",
        (b'P'..=b'S', _) => return function_key((last - b'P').into()),
        (b'~', _) => {
            return function_key(
                [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].iter().position(|&code| code == number)?,
            );
        }
        _ => return None,
    };
    Some(name.to_owned())
}

fn function_key(from_zero: usize) -> Option<String> {
    (from_zero < 12).then(|| format!("f{}", from_zero + 1))
}

fn mouse([button, x, y]: [u16; 3]) -> Option<Input> {
    let name = match button & !0b1_1100 {
        0 => "left-click",
        2 => "right-click",
        64 => "scroll-up",
        65 => "scroll-down",
        _ => return None,
    };
    let key = Key::pressed([button & 16 != 0, button & 8 != 0, button & 4 != 0], name);
    Some(Input::Mouse(key, Position::new(x.saturating_sub(1), y.saturating_sub(1))))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn decode<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Vec<Input> {
        let mut decoder = Decoder::default();
        let mut inputs: Vec<_> = pieces.into_iter().flat_map(|piece| decoder.feed(piece)).collect();
        inputs.extend(decoder.give_up());
        assert!(!decoder.is_undecided());
        inputs
    }

    #[test]
    fn keys_get_the_names_that_bindings_use() {
        let sent = "aé \r\t\x7f\x08\x1f\0\x1bA\x1b\r\x1b\x7f\x1b[A\x1bOP\x1b[Z\x1b[1;2B\x1b[3;5~\x1b\x1b[D\x1b[24~\x1b";
        let names = "a é space enter tab backspace ctrl-h ctrl-/ ctrl-space alt-A alt-enter alt-bs up f1 btab shift-down ctrl-del alt-left f12 esc";
        let expected: Vec<_> = names.split(' ').map(|name| Input::Key(Key::parse(name).unwrap())).collect();
        assert_eq!(decode([sent.as_bytes()]), expected);
    }

    #[test]
    fn a_paste_is_text_and_a_click_has_a_place() {
        let expected = [Input::Paste("a\r\x1b[A".into()), Input::Mouse(Key::named("left-click"), Position::new(4, 1))];
        assert_eq!(decode([&b"\x1b[200~a\r\x1b[A\x1b[201~\x1b[<0;5;2M\x1b[<0;5;2m"[..]]), expected);
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn where_reads_end_changes_nothing(pieces in prop::collection::vec(prop_oneof![
            any::<u8>().prop_map(|byte| vec![byte]),
            prop::sample::select(&["\x1b", "\x1b[", "\x1bO", "1;5", "<0;", "M", "A", "~", "\x1b[200~", "\x1b[201~", "漢"][..]).prop_map(Vec::from),
        ], 0..16)) {
            let bytes = pieces.concat();
            prop_assert_eq!(decode(bytes.chunks(1)), decode([&bytes[..]]));
        }
    }
}
