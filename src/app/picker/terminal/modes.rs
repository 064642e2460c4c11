//! The DEC private modes that the picker switches, and the state to leave each in.
//!
//! Inside a shell widget some are on already, such as bracketed paste. The terminal is asked about each,
//! and until it replies the usual default is assumed.

use std::fmt::Write;

const LINE_WRAP: u16 = 7;
const CURSOR: u16 = 25;
const PASTE: u16 = 2004;
/// Clicks and the wheel, then dragging where the terminal has that, and the encoding.
const MOUSE: [u16; 3] = [1000, 1002, 1006];
/// Switching one kind of mouse report switches these off.
const OTHER_MOUSE: [u16; 3] = [1003, 1005, 1015];

#[derive(Default)]
pub struct Modes {
    /// Each mode that may have been changed, and whether it was on before.
    before: Vec<(u16, bool)>,
    /// Those that the terminal has been asked about.
    asked: Vec<u16>,
    uses_mouse: bool,
}

impl Modes {
    /// `keeps_paste` leaves bracketed paste as it is, until the terminal says how that is.
    pub fn new(uses_mouse: bool, keeps_paste: bool) -> Self {
        let mut before = vec![(LINE_WRAP, true), (CURSOR, true)];
        before.extend((!keeps_paste).then_some((PASTE, false)));
        before.extend(MOUSE.into_iter().filter(|_| uses_mouse).map(|mode| (mode, false)));
        Self { before, asked: Vec::new(), uses_mouse }
    }

    /// The queries, which must come before [`Self::switch_on`].
    pub fn queries(&mut self) -> String {
        self.asked = vec![LINE_WRAP, CURSOR, PASTE];
        self.asked.extend(MOUSE.into_iter().chain(OTHER_MOUSE).filter(|_| self.uses_mouse));
        self.asked.iter().map(|mode| format!("\x1b[?{mode}$p")).collect()
    }

    pub fn switch_on(&self) -> String {
        let is_known = |mode: &u16| self.before.iter().any(|(known, _)| known == mode);
        sequences([PASTE].into_iter().chain(MOUSE).filter(is_known).map(|mode| (mode, true)))
    }

    /// Records a reply. Returns what to write because of it.
    pub fn learn(&mut self, mode: u16, was_on: bool) -> String {
        let Some(at) = self.asked.iter().position(|&asked| asked == mode) else { return String::new() };
        self.asked.swap_remove(at);
        self.before.retain(|&(other, _)| other != mode);
        self.before.push((mode, was_on));
        sequences((mode == PASTE && !was_on).then_some((PASTE, true)))
    }

    pub fn restore(&self) -> String {
        // Off comes first, since it ends every kind of mouse report.
        let with = |is_on: bool| self.before.iter().copied().filter(move |&(_, was_on)| was_on == is_on);
        sequences(with(false).chain(with(true)))
    }
}

fn sequences(modes: impl IntoIterator<Item = (u16, bool)>) -> String {
    modes.into_iter().fold(String::new(), |mut text, (mode, is_on)| {
        let _ = write!(text, "\x1b[?{mode}{}", if is_on { 'h' } else { 'l' });
        text
    })
}
