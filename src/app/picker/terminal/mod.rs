//! The terminal, opened by name so that stdin and stdout stay free for pipes.

mod decoder;
mod keys;
mod modes;
mod painter;
mod producer;
mod screen;

use crate::app::settings::bindings::{Key, Mouse};
use std::fs::File;
use std::os::fd::{AsRawFd, RawFd};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossterm::cursor;
use ratatui::layout::{Position, Size};

#[cfg(any(test, fuzzing))]
pub use self::decoder::InputParser;
pub use self::decoder::TerminalEvent;
use self::painter::{Painter, Script};
use self::screen::Screen;
use super::state::Event;
use super::view::Frame;
use crate::app::command::tty::{Tty, picker_modes, same_modes};
use crate::app::error::cause;
use crate::app::exit::{Cleanup, Failure, before_stop};
use crate::mutex::lock;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
/// No event tells that a producer asks. One that has printed nothing is checked this often, for this long.
const PRODUCER_CHECK: Duration = Duration::from_millis(100);
const PRODUCER_WATCH: Duration = Duration::from_secs(30);

pub struct Terminal {
    tty: Arc<Tty>,
    screen: Arc<Mutex<Screen>>,
    _restore: Cleanup,
    is_inline: bool,
    has_producer: bool,
    taken_at: Instant,
    /// Whether the terminal is known to wrap its rows anew when it gets narrower.
    rewraps: bool,
    /// The size that the picker was last fitted to.
    fitted: Size,
    painter: Painter,
    last_click: Option<(Instant, Position)>,
}

impl Terminal {
    /// `path` is the device to try first.
    pub fn open(path: Option<&Path>, is_inline: bool, uses_mouse: bool) -> Result<Self, Failure> {
        let tty = Arc::new(Tty::find(path).map_err(|error| {
            format!("no terminal to draw on (/dev/tty: {}); use --filter in scripts", cause(&error))
        })?);
        // The theme has already heeded NO_COLOR, or been told not to.
        crossterm::style::force_color_output(true);
        let screen = Arc::new(Mutex::new(Screen::new(tty.clone(), is_inline, uses_mouse)?));
        let (for_exit, for_stop) = (screen.clone(), screen.clone());
        before_stop(move || lock(&for_stop).give_back());
        let mut terminal = Self {
            fitted: size(&tty),
            tty,
            screen,
            _restore: Cleanup::new(move || lock(&for_exit).give_back()),
            is_inline,
            has_producer: producer::exists(),
            taken_at: Instant::now(),
            rewraps: is_known_to_rewrap(),
            painter: Painter::default(),
            last_click: None,
        };
        terminal.wait_for_turn()?;
        producer::wait_at_start(&terminal.tty);
        terminal.take().map(|()| terminal)
    }

    pub fn file(&self) -> &File {
        &self.tty.file
    }

    pub fn descriptor(&self) -> RawFd {
        self.file().as_raw_fd()
    }

    pub fn size(&self) -> Size {
        self.fitted
    }

    pub fn has_new_size(&self) -> bool {
        size(&self.tty) != self.fitted
    }

    /// In the background, the terminal's modes are those of the shell's line editor: not the ones to restore.
    pub fn wait_for_turn(&self) -> Result<(), Failure> {
        let refusal = || "the terminal belongs to another job; use --filter in scripts".to_owned().into();
        self.tty.wait_for_foreground().then_some(()).ok_or_else(refusal)
    }

    pub fn take(&mut self) -> Result<(), Failure> {
        (self.painter, self.fitted, self.taken_at) = (Painter::default(), size(&self.tty), Instant::now());
        lock(&self.screen).take()
    }

    pub fn give_back(&mut self) {
        lock(&self.screen).give_back();
    }

    /// Makes way for a command that asks. Returns the note to show.
    pub fn lend(&mut self) -> String {
        let mut screen = lock(&self.screen);
        screen.release(true);
        screen.note("a command")
    }

    /// When to call [`Self::yield_to_producer`] next, while no line has come.
    pub fn next_producer_check(&self) -> Option<Instant> {
        (self.has_producer && self.taken_at.elapsed() < PRODUCER_WATCH).then(|| Instant::now() + PRODUCER_CHECK)
    }

    /// Waits if the producer is asking on the terminal. Returns whether the terminal must be taken anew.
    pub fn yield_to_producer(&mut self) -> bool {
        let mut screen = lock(&self.screen);
        if !self.has_producer || !screen.has_keys() || self.tty.is_in_background() {
            return false;
        }
        let usual = screen.usual.clone();
        if !producer::is_asking(&self.tty, &usual) {
            // It has left modes of its own behind.
            if self.tty.modes().is_ok_and(|modes| !same_modes(&modes, &picker_modes(&usual))) {
                let _ = self.tty.set_modes(&picker_modes(&usual));
            }
            return false;
        }
        screen.step_aside();
        let _ = self.tty.write(screen.note("the command before the pipe"));
        drop(screen);
        let (tty, modes) = (self.tty.clone(), usual.clone());
        let _restore = Cleanup::new(move || _ = tty.set_modes(&modes));
        producer::wait_for_answer(&self.tty, &usual);
        true
    }

    /// The next frame is painted whole.
    pub fn invalidate(&mut self) {
        self.painter.forget();
    }

    /// Erases an inline picker, whose place is now where the cursor went.
    pub fn follow_resize(&mut self) -> Result<(), Failure> {
        let before = std::mem::replace(&mut self.fitted, size(&self.tty));
        let rewrapped = self.painter.rewrapped_row(self.fitted.width);
        self.painter.forget();
        if !self.is_inline {
            return Ok(());
        }
        let mut screen = lock(&self.screen);
        if !self.rewraps && rewrapped > screen.row && before.height == self.fitted.height {
            // At the same height, only rewrapping moves the cursor to another row.
            let origin = screen.origin;
            screen.locate().and_then(|()| screen.await_answers())?;
            self.rewraps = origin.zip(screen.origin).is_some_and(|(before, now)| before != now);
        }
        let row = if self.rewraps { rewrapped } else { screen.row };
        (self.painter.row, screen.row, screen.height) = (0, 0, 0);
        screen.write(Script::default().go(row, 0).clear_down())?;
        screen.locate()
    }

    pub fn show(&mut self, frame: Frame) -> Result<(), Failure> {
        let (height, row) = (frame.buffer.area.height, self.painter.row);
        let painted = self.painter.paint(frame);
        if painted.0.is_empty() {
            return Ok(());
        }
        let (mut screen, mut script) = (lock(&self.screen), Script::default());
        if !screen.has_keys() {
            return Ok(());
        }
        if let Some(origin) = screen.origin {
            // Another program's output may have moved the cursor.
            script.add(cursor::MoveTo(0, origin.saturating_add(row)));
            screen.origin = Some(origin.min(self.fitted.height.saturating_sub(height)));
        }
        (screen.row, screen.height) = (self.painter.row, height);
        screen.write(script.text(&painted.0))
    }

    /// When to call [`Self::events`] even if nothing comes.
    pub fn deadline(&self) -> Option<Instant> {
        let screen = lock(&self.screen);
        let patience = if screen.inputs.is_empty() { screen.decoder.timeout() } else { Some(Duration::ZERO) };
        patience.map(|patience| screen.last_read + patience)
    }

    pub fn events(&mut self, is_readable: bool) -> Result<Vec<Event>, Failure> {
        let is_due = self.deadline().is_some_and(|deadline| deadline <= Instant::now());
        let mut screen = lock(&self.screen);
        if is_readable {
            screen.read()?;
        } else if screen.inputs.is_empty() && is_due {
            screen.inputs = screen.decoder.flush();
        }
        let (inputs, origin) = (std::mem::take(&mut screen.inputs), screen.origin);
        drop(screen);
        Ok(inputs.into_iter().filter_map(|input| self.interpret(input, origin)).collect())
    }

    fn interpret(&mut self, input: TerminalEvent, origin: Option<u16>) -> Option<Event> {
        match input {
            TerminalEvent::Key(key) => Some(Event::Key(key)),
            TerminalEvent::Paste(text) => Some(Event::Paste(text)),
            TerminalEvent::Mouse(key, place) => {
                let y = origin.and_then(|origin| place.y.checked_sub(origin)).unwrap_or(u16::MAX);
                Some(Event::Mouse(self.count_clicks(key, place), Position { y, ..place }))
            }
            TerminalEvent::CursorAt(_) | TerminalEvent::Mode(..) => None,
        }
    }

    fn count_clicks(&mut self, key: Key, place: Position) -> Key {
        let earlier =
            std::mem::replace(&mut self.last_click, (key == Mouse::LeftClick.into()).then(|| (Instant::now(), place)));
        let is_second = earlier.is_some_and(|(time, earlier)| {
            earlier.y == place.y && earlier.x.abs_diff(place.x) < 2 && time.elapsed() < DOUBLE_CLICK
        });
        if self.last_click.take_if(|_| is_second).is_some() { Mouse::DoubleClick.into() } else { key }
    }
}

/// A terminal that does not know its size gets the classic one.
fn size(tty: &Tty) -> Size {
    let size = rustix::termios::tcgetwinsize(&tty.file).ok().filter(|size| size.ws_col > 0 && size.ws_row > 0);
    size.map_or(Size::new(80, 24), |size| Size::new(size.ws_col, size.ws_row))
}

/// No sequence asks this. A wrong yes would erase the user's rows, so an unknown terminal gets a no.
fn is_known_to_rewrap() -> bool {
    const TERMS: [&str; 8] =
        ["tmux", "screen", "xterm-kitty", "xterm-ghostty", "alacritty", "foot", "wezterm", "rxvt-unicode"];
    const VARIABLES: [&str; 7] =
        ["TMUX", "ZELLIJ", "TERM_PROGRAM", "VTE_VERSION", "KONSOLE_VERSION", "WT_SESSION", "ALACRITTY_WINDOW_ID"];
    let is_set = |name| std::env::var_os(name).is_some();
    std::env::var("TERM").is_ok_and(|term| TERMS.iter().any(|name| term.starts_with(name)))
        // xterm does not, and inherits the variables of the terminal that started it.
        || VARIABLES.into_iter().any(is_set) && !is_set("XTERM_VERSION")
}

/// Waits until one of `descriptors` can be read, or has hung up, and tells which.
pub fn is_readable(descriptors: &[RawFd], timeout: Option<Duration>) -> Vec<bool> {
    // This poll uses select on macOS, whose own cannot watch /dev/tty.
    use filedescriptor::{POLLIN, poll, pollfd};
    let mut polled: Vec<_> = descriptors.iter().map(|&fd| pollfd { fd, events: POLLIN, revents: 0 }).collect();
    // Rounded up, since a wait that ends early would be tried again and again.
    let timeout = timeout.map(|timeout| Duration::from_millis(timeout.as_micros().div_ceil(1000) as u64));
    let was_interrupted = poll(&mut polled, timeout).is_err();
    polled.iter().map(|polled| !was_interrupted && polled.revents != 0).collect()
}
