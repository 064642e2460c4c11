//! The terminal, opened by name so that stdin and stdout stay free for pipes.
//!
//! [`Terminal`] reads events through the [`parser`] and shows frames through the [`painter`]. It shares
//! the device with others: it is given back for `execute` and Ctrl-Z, and when a command or the
//! [`producer`] of the input asks for a password.

mod device;
mod event;
mod keys;
mod modes;
mod painter;
mod parser;
mod producer;
mod screen;

use std::fs::File;
use std::os::fd::{AsRawFd, RawFd};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossterm::cursor;
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::layout::{Position, Size};

pub use self::device::is_readable;
use self::device::{is_known_to_rewrap, size};
pub use self::event::TerminalEvent;
use self::painter::{AnsiBuffer, Painter};
#[cfg(any(test, fuzzing))]
pub use self::parser::InputParser;
use self::screen::Screen;
use super::state::Event;
use super::view::Frame;
use crate::app::command::tty::{Tty, picker_modes, same_modes};
use crate::app::error::cause;
use crate::app::exit::{Cleanup, Failure, before_stop};
use crate::app::settings::Settings;
use crate::app::settings::bindings::{Key, Mouse};
use crate::mutex::lock;

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
/// No event tells that the producer prompts. While it has printed nothing, it is polled this often, for this long.
const PRODUCER_CHECK: Duration = Duration::from_millis(100);
const PRODUCER_WATCH: Duration = Duration::from_secs(30);

pub struct Terminal {
    tty: Arc<Tty>,
    screen: Arc<Mutex<Screen>>,
    _restore: Cleanup,
    is_inline: bool,
    has_producer: bool,
    acquired_at: Instant,
    /// Whether the terminal is known to wrap its rows anew when it gets narrower.
    rewraps: bool,
    /// The size that the picker was last fitted to.
    size: Size,
    painter: Painter,
    last_click: Option<(Instant, Position)>,
}

impl Terminal {
    pub fn open(settings: &Settings) -> Result<Self, Failure> {
        let tty = Arc::new(Tty::find(settings.tty.as_deref()).map_err(|error| {
            format!("no terminal to draw on (/dev/tty: {}); use --filter in scripts", cause(&error))
        })?);
        // The theme has already heeded NO_COLOR, or been told not to.
        crossterm::style::force_color_output(true);
        let screen = Arc::new(Mutex::new(Screen::new(tty.clone(), settings)?));
        let for_exit = screen.clone();
        let for_stop = screen.clone();
        before_stop(move || lock(&for_stop).restore());
        let mut terminal = Self {
            size: size(&tty),
            tty,
            screen,
            _restore: Cleanup::new(move || lock(&for_exit).restore()),
            is_inline: settings.look.height.is_some(),
            has_producer: producer::exists(),
            acquired_at: Instant::now(),
            rewraps: is_known_to_rewrap(),
            painter: Painter::default(),
            last_click: None,
        };
        terminal.wait_for_turn()?;
        producer::wait_at_start(&terminal.tty);
        terminal.acquire().map(|()| terminal)
    }

    pub fn file(&self) -> &File {
        &self.tty.file
    }

    pub fn descriptor(&self) -> RawFd {
        self.file().as_raw_fd()
    }

    pub fn size(&self) -> Size {
        self.size
    }

    /// The row of the screen in which a picker of this height starts.
    pub fn top_row(&self, height: u16) -> u16 {
        lock(&self.screen).origin.unwrap_or(0).min(self.size.height.saturating_sub(height))
    }

    /// In pixels, if the terminal tells.
    pub fn cell_height(&self) -> Option<usize> {
        let size = rustix::termios::tcgetwinsize(self.file()).ok()?;
        size.ws_ypixel.checked_div(size.ws_row).filter(|&height| height > 0).map(usize::from)
    }

    /// Switches to the alternate screen for a command of an inline picker, until the result is dropped.
    pub fn cover(&self) -> Option<Cleanup> {
        let tty = self.is_inline.then(|| self.tty.clone())?;
        tty.write(&AnsiBuffer::default().add(EnterAlternateScreen).add(cursor::MoveTo(0, 0)).0).ok()?;
        Some(Cleanup::new(move || _ = tty.write(&AnsiBuffer::default().add(LeaveAlternateScreen).0)))
    }

    pub fn ring_bell(&self) -> Result<(), Failure> {
        lock(&self.screen).write(AnsiBuffer::default().text("\x07"))
    }

    pub fn has_new_size(&self) -> bool {
        size(&self.tty) != self.size
    }

    /// In the background, the terminal's modes are those of the shell's line editor: not the ones to restore.
    pub fn wait_for_turn(&self) -> Result<(), Failure> {
        let error = || "the terminal belongs to another job; use --filter in scripts".to_owned().into();
        self.tty.wait_for_foreground().then_some(()).ok_or_else(error)
    }

    pub fn acquire(&mut self) -> Result<(), Failure> {
        self.painter = Painter::default();
        self.size = size(&self.tty);
        self.acquired_at = Instant::now();
        lock(&self.screen).acquire()
    }

    pub fn restore(&mut self) {
        lock(&self.screen).restore();
    }

    /// The picker will not be erased when the terminal is restored.
    pub fn keep_frame(&mut self) {
        lock(&self.screen).keep_frame();
    }

    /// Makes way for a command that asks. Returns the note to show.
    pub fn lend(&mut self) -> String {
        let mut screen = lock(&self.screen);
        screen.release(true);
        screen.note("a command")
    }

    /// When to call [`Self::yield_to_producer`] next, while no line has come.
    pub fn next_producer_check(&self) -> Option<Instant> {
        (self.has_producer && self.acquired_at.elapsed() < PRODUCER_WATCH).then(|| Instant::now() + PRODUCER_CHECK)
    }

    /// Waits if the producer is asking on the terminal. Returns whether the terminal must be acquired again.
    pub fn yield_to_producer(&mut self) -> bool {
        let mut screen = lock(&self.screen);
        if !self.has_producer || !screen.has_keys() || self.tty.is_in_background() {
            return false;
        }
        let saved_modes = screen.saved_modes.clone();
        if !producer::is_asking(&self.tty, &saved_modes) {
            // It has left modes of its own behind.
            if self.tty.modes().is_ok_and(|modes| !same_modes(&modes, &picker_modes(&saved_modes))) {
                let _ = self.tty.set_modes(&picker_modes(&saved_modes));
            }
            return false;
        }
        screen.step_aside();
        let _ = self.tty.write(screen.note("the command before the pipe"));
        drop(screen);
        let tty = self.tty.clone();
        let modes = saved_modes.clone();
        let _restore = Cleanup::new(move || _ = tty.set_modes(&modes));
        producer::wait_for_answer(&self.tty, &saved_modes);
        true
    }

    /// The next frame is painted whole.
    pub fn invalidate(&mut self) {
        self.painter.forget();
    }

    /// Erases an inline picker, whose place is now where the cursor went.
    pub fn follow_resize(&mut self) -> Result<(), Failure> {
        let before = std::mem::replace(&mut self.size, size(&self.tty));
        let rewrapped = self.painter.rewrapped_row(self.size.width);
        self.painter.forget();
        if !self.is_inline {
            return Ok(());
        }
        let mut screen = lock(&self.screen);
        if !self.rewraps && rewrapped > screen.row && before.height == self.size.height {
            // At the same height, only rewrapping moves the cursor to another row.
            let origin = screen.origin;
            screen.locate().and_then(|()| screen.await_replies())?;
            self.rewraps = origin.zip(screen.origin).is_some_and(|(before, now)| before != now);
        }
        let row = if self.rewraps { rewrapped } else { screen.row };
        self.painter.row = 0;
        screen.row = 0;
        screen.height = 0;
        screen.write(AnsiBuffer::default().go(row, 0).clear_down())?;
        screen.locate()
    }

    pub fn show(&mut self, frame: Frame) -> Result<(), Failure> {
        let height = frame.buffer.area.height;
        let row = self.painter.row;
        let painted = self.painter.paint(frame);
        if painted.0.is_empty() {
            return Ok(());
        }
        let mut screen = lock(&self.screen);
        let mut output = AnsiBuffer::default();
        if !screen.has_keys() {
            return Ok(());
        }
        if let Some(origin) = screen.origin {
            // Another program's output may have moved the cursor.
            output.add(cursor::MoveTo(0, origin.saturating_add(row)));
            screen.origin = Some(origin.min(self.size.height.saturating_sub(height)));
        }
        screen.row = self.painter.row;
        screen.height = height;
        screen.image_eraser = self.painter.image_eraser;
        screen.write(output.text(&painted.0))
    }

    /// When to call [`Self::events`] even if nothing comes.
    pub fn deadline(&self) -> Option<Instant> {
        let screen = lock(&self.screen);
        let patience = if screen.inputs.is_empty() { screen.parser.timeout() } else { Some(Duration::ZERO) };
        patience.map(|patience| screen.last_read + patience)
    }

    pub fn events(&mut self, is_readable: bool) -> Result<Vec<Event>, Failure> {
        let is_due = self.deadline().is_some_and(|deadline| deadline <= Instant::now());
        let mut screen = lock(&self.screen);
        if is_readable {
            screen.read()?;
        } else if screen.inputs.is_empty() && is_due {
            screen.inputs = screen.parser.flush();
        }
        let inputs = std::mem::take(&mut screen.inputs);
        let origin = screen.origin;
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
            TerminalEvent::Drag(place) => Some(Event::Drag(Position { y: place.y.saturating_sub(origin?), ..place })),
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
