//! The keys that escape sequences stand for.
//!
//! Terminals have several encodings for one key: xterm's, rxvt's, the kitty protocol and modifyOtherKeys.
//! typick asks for neither of the last two, but another program may have left them on. Each is
//! translated to the key that a plain terminal would have sent.

use super::event::TerminalEvent;
use crate::app::settings::bindings::{Key, KeyCode, KeyModifiers};

const SHIFT: u32 = 1;
/// With Meta.
const ALT: u32 = 2 | 32;
const CTRL: u32 = 4;
/// Super and Hyper. In xterm's sequences, the first is Meta.
const SUPER: u32 = 8 | 16;
const CAPS_LOCK: u32 = 64;
/// The kitty protocol's event type for a key that is let go.
const RELEASE: u32 = 3;
/// The first parameter of such a sequence.
const MODIFY_OTHER_KEYS: u32 = 27;
/// In application mode, a key of the keypad ends in its character plus this.
const KEYPAD_OFFSET: u8 = 0x40;

/// The kitty protocol's keypad, from this code on.
const KEYPAD_START: u32 = 57399;
const KEYPAD: &str =
    "0 1 2 3 4 5 6 7 8 9 . / * - + enter = , left right up down page-up page-down home end insert delete";

/// `kind` is the byte after Esc and `last` the final one. `alt` tells that another Esc came first.
pub fn decode(kind: u8, parameters: &str, last: u8, alt: bool) -> Option<TerminalEvent> {
    let number =
        |field: usize, part: usize| parameters.split(';').nth(field)?.split(':').nth(part)?.parse::<u32>().ok();
    if number(1, 1) == Some(RELEASE) {
        return None;
    }
    let first = number(0, 0).unwrap_or(1);
    // Old terminals put the modifiers of `ESC O` first.
    let modifiers = number(1, 0).or((kind == b'O').then_some(first)).unwrap_or(1);
    let held = modifiers.saturating_sub(1) | if alt { ALT } else { 0 };
    let named = |code: KeyCode, more: u32| Some(press(held | more, code));
    match (kind, last) {
        (b'[', b'u') => {
            let text = parameters.split(';').nth(2).into_iter().flat_map(|codes| codes.split(':'));
            let text: String = text.filter_map(|code| char::from_u32(code.parse().ok()?)).collect();
            match text.chars().count() {
                1.. if held & (CTRL | ALT | SUPER) != 0 => character(first, number(0, 1), number(0, 2), held),
                0 => character(first, number(0, 1), number(0, 2), held),
                1 => character(text.chars().next()?.into(), None, None, 0)
                    .filter(|_| !text.starts_with(char::is_control)),
                _ => Some(TerminalEvent::Paste(text)),
            }
        }
        (b'[', b'~') if first == MODIFY_OTHER_KEYS => character(number(2, 0)?, None, None, held),
        (b'[', b'~') => named(numbered(first)?, 0),
        (b'[', b'$') => named(numbered(first)?, SHIFT),
        (b'[', b'^') => named(numbered(first)?, CTRL),
        (b'[', b'@') => named(numbered(first)?, CTRL | SHIFT),
        (_, b'a'..=b'd') if parameters.is_empty() => {
            named(lettered(last.to_ascii_uppercase())?, if kind == b'O' { CTRL } else { SHIFT })
        }
        (b'O', b'j'..=b'y') => named(KeyCode::Char((last - KEYPAD_OFFSET).into()), 0),
        (b'[', _) if first != 1 => None,
        (_, b'Z') => named(KeyCode::Tab, SHIFT),
        _ => named(lettered(last)?, 0),
    }
}

fn press(held: u32, code: KeyCode) -> TerminalEvent {
    let modifiers = KeyModifiers { ctrl: held & CTRL != 0, alt: held & (ALT | SUPER) != 0, shift: held & SHIFT != 0 };
    TerminalEvent::Key(Key::new(modifiers, code))
}

/// A key given by its character, as the key that a terminal would send without such a protocol.
/// `shifted` is its character with Shift, and `latin` the one in its place on a US keyboard.
fn character(code: u32, shifted: Option<u32>, latin: Option<u32>, held: u32) -> Option<TerminalEvent> {
    if held & SUPER != 0 {
        return None;
    }
    let letter = match char::from_u32(code)? {
        '\r' => return Some(press(held & ALT, KeyCode::Enter)),
        '\x1b' => return Some(press(held & ALT, KeyCode::Esc)),
        '\t' => return Some(press(held & !CTRL, KeyCode::Tab)),
        '\x08' | '\x7f' => return Some(press(held & !SHIFT, KeyCode::Backspace)),
        '\u{e000}'..='\u{f8ff}' => {
            let name = KEYPAD.split(' ').nth(code.checked_sub(KEYPAD_START)? as usize)?;
            return Some(press(held, Key::parse(name).ok()?.code()));
        }
        letter if letter.is_control() => return None,
        letter if held & CTRL != 0 => {
            latin.and_then(char::from_u32).filter(|_| !letter.is_ascii()).unwrap_or(letter).to_ascii_lowercase()
        }
        letter => match shifted.and_then(char::from_u32).filter(|_| held & SHIFT != 0) {
            Some(shifted) => shifted,
            None if (held & SHIFT != 0) != (held & CAPS_LOCK != 0) => letter.to_uppercase().next()?,
            None => letter,
        },
    };
    Some(press(held & !SHIFT, KeyCode::Char(letter)))
}

fn lettered(last: u8) -> Option<KeyCode> {
    let code = match last {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'H' => KeyCode::Home,
        b'F' => KeyCode::End,
        b'M' => KeyCode::Enter,

        b'P'..=b'S' => return function_key((last - b'P').into()),
        _ => return None,
    };
    Some(code)
}

fn numbered(number: u32) -> Option<KeyCode> {
    const FUNCTION_KEYS: [u32; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    let code = match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => return function_key(FUNCTION_KEYS.iter().position(|&code| code == number)?),
    };
    Some(code)
}

pub fn function_key(from_zero: usize) -> Option<KeyCode> {
    (from_zero < 12).then(|| KeyCode::F(from_zero as u8 + 1))
}
