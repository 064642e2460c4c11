//! Turns the bytes that a terminal sends into keys, clicks, pastes and replies.
//!
//! A sequence may be split over reads, and Esc alone looks like the start of one. So unfinished bytes are
//! kept until more come, or until [`InputParser::timeout`] has passed and the caller flushes them.
//!
//! crossterm's reader is not used: it takes an arrow key split over two reads for Esc, blocks on an
//! unfinished sequence, spins once the terminal is gone, and asks for the cursor through stdout.

use std::time::Duration;

use ratatui::layout::Position;

use super::event::TerminalEvent;
use super::keys;
use crate::app::settings::bindings::{Key, KeyCode, KeyModifiers, Mouse};
use crate::text::{composed_text, legacy_text};

const ESCAPE: u8 = 0x1b;
const PASTE_END: &[u8] = b"\x1b[201~";
/// Far more than a query may hold, so that a longer paste is still refused as too long.
const MAX_PASTE: usize = 64 << 10;
const MAX_SEQUENCE: usize = 256;
const BELL: u8 = 7;
/// The parameter of the sequence that starts a bracketed paste.
const PASTE_START: u16 = 200;
/// The oldest mouse protocol adds this to each number, to make it a printable byte.
const X10_MOUSE_OFFSET: u16 = 32;

/// How long to wait for the rest of what may be a whole key already.
const KEY_TIMEOUT: Duration = Duration::from_millis(100);
/// The same for what is plainly unfinished.
const SEQUENCE_TIMEOUT: Duration = Duration::from_millis(400);
/// Over a slow line a paste comes in pieces, and its text must never be taken for keys.
const PASTE_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct InputParser {
    bytes: Vec<u8>,
    paste: Option<Vec<u8>>,
    /// Within an OSC, DCS or APC reply, which is dropped.
    is_in_reply: bool,
    /// The last reply was given up, and its end may still come.
    lacks_reply_end: bool,
    /// How many replies about the cursor are due. Without one, such bytes are F3 with a modifier.
    pub pending_cursor_queries: usize,
}

/// The length of what was read, and what it means, if anything. None while it may go on.
type Parsed = Option<(usize, Option<TerminalEvent>)>;

impl InputParser {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<TerminalEvent> {
        if std::mem::take(&mut self.lacks_reply_end) {
            self.is_in_reply = matches!(bytes[text_len(bytes)..], [BELL, ..] | [ESCAPE, b'\\', ..]);
        }
        self.bytes.extend_from_slice(bytes);
        self.drain(false)
    }

    /// How long to wait for more, if the last bytes may be the start of something longer.
    pub fn timeout(&self) -> Option<Duration> {
        match *self.bytes {
            _ if self.is_in_paste() => Some(PASTE_TIMEOUT),
            _ if self.is_in_reply => Some(SEQUENCE_TIMEOUT),
            [] => None,
            [ESCAPE, b'[', _, ..] | [0x80..=0xff, ..] => Some(SEQUENCE_TIMEOUT),
            _ => Some(KEY_TIMEOUT),
        }
    }

    fn is_in_paste(&self) -> bool {
        self.paste.is_some()
    }

    /// Takes the last bytes as they are, since no more came.
    pub fn flush(&mut self) -> Vec<TerminalEvent> {
        let inputs = self.drain(true);
        self.lacks_reply_end = std::mem::take(&mut self.is_in_reply);
        inputs
    }

    fn drain(&mut self, is_final: bool) -> Vec<TerminalEvent> {
        let bytes = std::mem::take(&mut self.bytes);
        let mut inputs = Vec::new();
        let mut rest = bytes.as_slice();
        while !rest.is_empty() || is_final && self.is_in_paste() {
            let read = if self.is_in_paste() {
                self.pasted(rest, is_final)
            } else if self.is_in_reply {
                self.skip_reply(rest, is_final)
            } else {
                self.read(rest, false, is_final)
            };
            let Some((len, input)) = read else { break };
            inputs.extend(input);
            rest = &rest[len..];
        }
        self.bytes = rest.to_vec();
        inputs
    }

    fn pasted(&mut self, bytes: &[u8], is_final: bool) -> Parsed {
        let end = memchr::memmem::find(bytes, PASTE_END);
        let len = end.unwrap_or(if is_final { bytes.len() } else { bytes.len().saturating_sub(PASTE_END.len()) });
        let paste = self.paste.as_mut()?;
        paste.extend(bytes[..len].iter().take(MAX_PASTE.saturating_sub(paste.len())));
        if end.is_none() && !is_final {
            return (len > 0).then_some((len, None));
        }
        let text = composed_text(&self.paste.take()?).into_owned();
        Some((end.map_or(len, |end| end + PASTE_END.len()), Some(TerminalEvent::Paste(text))))
    }

    /// Any control character ends a reply, so that one without an end cannot swallow Ctrl-C or Enter.
    fn skip_reply(&mut self, bytes: &[u8], is_final: bool) -> Parsed {
        let len = match *bytes {
            [ESCAPE] if !is_final => return None,
            [BELL, ..] => 1,
            [ESCAPE, b'\\', ..] => 2,
            [0..0x20 | 0x7f, ..] => 0,
            _ => return Some((text_len(bytes), None)),
        };
        self.is_in_reply = false;
        Some((len, None))
    }

    fn read(&mut self, bytes: &[u8], alt: bool, is_final: bool) -> Parsed {
        let key = |len: usize, ctrl: bool, code: KeyCode| {
            Some((len, Some(TerminalEvent::Key(Key::new(KeyModifiers { ctrl, alt, shift: false }, code)))))
        };
        if let [ESCAPE, kind @ (b']' | b'P' | b'_' | b'^' | b'X'), ref rest @ ..] = *bytes
            && starts_reply(kind, rest).or(is_final.then_some(false))?
        {
            self.is_in_reply = true;
            return Some((2, None));
        }
        match *bytes {
            [ESCAPE] | [ESCAPE, b'[' | b'O'] | [ESCAPE, ESCAPE] if !is_final => None,
            [ESCAPE, b'[' | b'O', _, ..] => self.sequence(bytes, alt).or(is_final.then_some((bytes.len(), None))),
            [ESCAPE, ESCAPE, b'[' | b'O', ..] | [ESCAPE, 0..=0x1a | 0x1c.., ..] if !alt => {
                self.read(&bytes[1..], true, is_final).map(|(len, input)| (len + 1, input))
            }
            [ESCAPE, ..] => key(1, false, KeyCode::Esc),
            [0x7f, ..] => key(1, false, KeyCode::Backspace),
            [control @ 0..0x20, ..] => key(1, true, KeyCode::Char(char::from(b'@' + control).to_ascii_lowercase())),
            _ => match bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next() {
                Some(letter) => key(letter.len_utf8(), false, KeyCode::Char(letter)),
                None if !is_final && std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none()) => None,
                None => key(1, false, KeyCode::Char(legacy_text(&bytes[..1]).chars().next()?)),
            },
        }
    }

    /// Reads `ESC [` or `ESC O`, parameters, and a final byte.
    fn sequence(&mut self, bytes: &[u8], alt: bool) -> Parsed {
        match *bytes {
            // The Linux console's function keys, and the mouse of terminals that know no better way.
            [_, b'[', b'[', letter, ..] => {
                return Some((
                    4,
                    keys::function_key(letter.wrapping_sub(b'A').into()).map(|code| TerminalEvent::Key(code.into())),
                ));
            }
            [_, b'[', b'M', button, x, y, ..] => {
                return Some((6, mouse([button, x, y].map(|byte| u16::from(byte).saturating_sub(X10_MOUSE_OFFSET)))));
            }
            [_, b'[', b'[' | b'M', ..] => return None,
            _ => {}
        }
        // rxvt ends a key with `$`, which is otherwise no final byte.
        let digits = bytes[2..].iter().take(MAX_SEQUENCE).take_while(|byte| byte.is_ascii_digit()).count();
        let is_shifted = digits > 0 && bytes.get(2 + digits) == Some(&b'$');
        let body = bytes[2..].iter().take(MAX_SEQUENCE).take_while(|byte| (0x20..0x40).contains(*byte)).count();
        let end = 2 + if is_shifted { digits } else { body };
        let last = *bytes.get(end)?;
        if !is_shifted && !(0x40..0x7f).contains(&last) {
            return Some((end, None));
        }
        let parameters = String::from_utf8_lossy(&bytes[2..end]);
        let mut numbers = parameters.trim_matches(['<', '?', '$']).split(';').map(|number| number.parse().unwrap_or(0));
        let [first, second, third]: [u16; 3] = std::array::from_fn(|_| numbers.next().unwrap_or(0));
        let input = match (last, first) {
            (b'M', _) if parameters.starts_with('<') => mouse([first, second, third]),
            (b'y', _) if parameters.starts_with('?') && matches!(second, 1 | 2) => {
                Some(TerminalEvent::Mode(first, second == 1))
            }
            // Other marks belong to replies.
            _ if parameters.contains(|mark| !matches!(mark, '0'..=';')) => None,
            (b'R', 1..) if self.pending_cursor_queries > 0 => {
                self.pending_cursor_queries -= 1;
                Some(TerminalEvent::CursorAt(Position::new(second.saturating_sub(1), first - 1)))
            }
            (b'~', PASTE_START) => {
                self.paste = Some(Vec::new());
                None
            }
            _ => keys::decode(bytes[1], &parameters, last, alt),
        };
        Some((end + 1, input))
    }
}

/// The length of the text before the first control character.
fn text_len(bytes: &[u8]) -> usize {
    bytes.iter().position(u8::is_ascii_control).unwrap_or(bytes.len())
}

/// Whether Esc and `kind` start a reply, and are not a key with Alt. None while `rest` does not tell.
fn starts_reply(kind: u8, rest: &[u8]) -> Option<bool> {
    let len = text_len(rest);
    match (kind, rest) {
        (b']', [b'0'..=b'9', ..]) | (b'P', [b'!'..=b'?', ..]) | (b'_', [b'G', ..]) => Some(true),
        _ if len > MAX_SEQUENCE => Some(true),
        _ => match rest[len..] {
            [] | [ESCAPE] => None,
            [BELL, ..] | [ESCAPE, b'\\', ..] => Some(true),
            _ => Some(false),
        },
    }
}

fn mouse([button, x, y]: [u16; 3]) -> Option<TerminalEvent> {
    const SHIFT: u16 = 4;
    const ALT: u16 = 8;
    const CTRL: u16 = 16;
    let place = Position::new(x.saturating_sub(1), y.saturating_sub(1));
    let mouse = match button & !(SHIFT | ALT | CTRL) {
        0 => Mouse::LeftClick,
        2 => Mouse::RightClick,
        32 => return Some(TerminalEvent::Drag(place)),
        64 => Mouse::ScrollUp,
        65 => Mouse::ScrollDown,
        _ => return None,
    };
    let modifiers = KeyModifiers { ctrl: button & CTRL != 0, alt: button & ALT != 0, shift: button & SHIFT != 0 };
    Some(TerminalEvent::Mouse(Key::new(modifiers, KeyCode::Mouse(mouse)), place))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn decode<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Vec<TerminalEvent> {
        let mut parser = InputParser::default();
        let mut inputs: Vec<_> = pieces.into_iter().flat_map(|piece| parser.feed(piece)).collect();
        inputs.extend(parser.flush());
        assert_eq!(parser.timeout(), None);
        inputs
    }

    #[test]
    fn keys_get_the_names_that_bindings_use() {
        let sent = "aé \r\t\x7f\x08\x1f\0\x1bA\x1b\r\x1b\x7f\x1b[A\x1bOP\x1b[Z\x1b[1;2B\x1b[3;5~\x1b\x1b[D\x1b[24~\x1b";
        let names = "a é space enter tab backspace ctrl-h ctrl-/ ctrl-space alt-A alt-enter alt-bs up f1 btab shift-down ctrl-del alt-left f12 esc";
        let expected: Vec<_> = names.split(' ').map(|name| TerminalEvent::Key(Key::parse(name).unwrap())).collect();
        assert_eq!(decode([sent.as_bytes()]), expected);
    }

    #[track_caller]
    fn assert_keys(sent: &str, names: &str) {
        let expected: Vec<_> =
            names.split_whitespace().map(|name| TerminalEvent::Key(Key::parse(name).unwrap())).collect();
        assert_eq!(decode([sent.as_bytes()]), expected);
        assert_eq!(decode(sent.as_bytes().chunks(1)), expected);
    }

    #[test]
    fn replies_are_dropped() {
        let long = format!("\x1b]52;c;{}\x07", "A".repeat(9000));
        let strings = [
            "\x1b]11;rgb:00/00/00\x07",
            "\x1b]lé\x1b\\",
            "\x1bP>|tmux 3\x1b\\",
            "\x1b_Gi=1;OK\x1b\\",
            "\x1b^x\x1b\\",
            &long,
        ];
        let sequences =
            ["\x1b[?62;4c", "\x1b[>1;2c", "\x1b[?1u", "\x1b[?1;0;256S", "\x1b[4;2$y", "\x1b[5;1R", "\x1b[0n", "\x1b[I"];
        strings.iter().chain(&sequences).for_each(|reply| assert_keys(&format!("a{reply}b"), "a b"));
    }

    #[test]
    fn a_reply_without_an_end_swallows_no_control_key() {
        assert_keys("\x1b]11;rgb\x03\x1bP1$r\r\x1b_G\x1b[A\x1b]4\x1b", "ctrl-c enter up esc");
        assert_keys("\x1b]ab\r\x1bP\x1b_", "alt-] a b enter alt-P alt-_");
        for late in [&b"00/00\x07a"[..], b"a"] {
            let mut parser = InputParser::default();
            assert!(parser.feed(b"\x1b]11;rgb:").is_empty() && parser.flush().is_empty());
            assert_eq!(parser.feed(late), [TerminalEvent::Key(Key::named("a"))]);
        }
    }

    #[test]
    fn other_keyboard_protocols_give_the_same_keys() {
        assert_keys(
            "\x1b[99;5u\x1b[27u\x1b[13u\x1b[9;2u\x1b[127;3u\x1b[99;133u\x1b[99;6u",
            "ctrl-c esc enter btab alt-bs ctrl-c ctrl-c",
        );
        assert_keys(
            "\x1b[97;2u\x1b[49:33;2u\x1b[97;65u\x1b[97;;229u\x1b[1089::99;5u\x1b[32;2u",
            "A ! A å ctrl-c space",
        );
        assert_keys("\x1b[97;1:2u\x1b[97;1:3u\x1b[1;1:3A\x1b[1;5:1A\x1b[57441;2u\x1b[97;9u", "a ctrl-up");
        assert_keys("\x1b[57414u\x1b[57400;129u\x1b[57419u\x1bOq\x1bOk", "enter 1 up 1 +");
        assert_keys(
            "\x1b[27;5;99~\x1b[27;2;65~\x1b[27;3;13~\x1b[27;2;13~\x1b[27;5;91~",
            "ctrl-c A alt-enter enter esc",
        );
        assert_keys("\x1b[a\x1bOd\x1b[3$x\x1b[7^\x1b[8@", "shift-up ctrl-left shift-del x ctrl-home ctrl-shift-end");
    }

    #[test]
    fn a_paste_is_text_and_a_click_has_a_place() {
        let expected = [
            TerminalEvent::Paste("a\r\x1b[A".into()),
            TerminalEvent::Mouse(Key::named("left-click"), Position::new(4, 1)),
            TerminalEvent::Drag(Position::new(5, 2)),
        ];
        assert_eq!(decode([&b"\x1b[200~a\r\x1b[A\x1b[201~\x1b[<0;5;2M\x1b[<32;6;3M\x1b[<0;6;3m"[..]]), expected);
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn where_reads_end_changes_nothing(pieces in prop::collection::vec(prop_oneof![
            any::<u8>().prop_map(|byte| vec![byte]),
            prop::sample::select(&["\x1b", "\x1b[", "\x1bO", "1;5", "<0;", "M", "A", "~", "\x1b[200~", "\x1b[201~", "漢", "\x1b]", "\x1bP", "\x1b\\", "\x07", "3$", "u"][..]).prop_map(Vec::from),
        ], 0..16)) {
            let bytes = pieces.concat();
            prop_assert_eq!(decode(bytes.chunks(1)), decode([&bytes[..]]));
        }
    }
}
