//! The terminal, reached through /dev/tty so that stdin and stdout stay free for pipes.

mod decoder;
mod painter;

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossterm::cursor;
use crossterm::terminal::{Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::layout::{Position, Size};
use rustix::io::Errno;
use rustix::termios::{self, OptionalActions, Termios};
use signal_hook::consts::SIGHUP;

pub use self::decoder::{Decoder, Input};
use self::painter::{Painter, Script};
use super::controls::Key;
use super::state::Event;
use super::view::Frame;
use crate::exit::{Cleanup, Failure, cause};
use crate::mutex::lock;

/// How long to wait for the rest of a key's bytes, and for the cursor's place.
const PATIENCE: Duration = Duration::from_millis(100);
/// Over a slow line a paste comes in pieces, and its text must never be taken for keys.
const PASTE_PATIENCE: Duration = Duration::from_secs(5);
const DOUBLE_CLICK: Duration = Duration::from_millis(400);

const ASK_CURSOR: &str = "\x1b[6n";
const PASTE_MODE: [&str; 2] = ["\x1b[?2004h", "\x1b[?2004l"];
/// Clicks and the wheel, without every move of the pointer.
const MOUSE_MODE: [&str; 2] = ["\x1b[?1000h\x1b[?1006h", "\x1b[?1006l\x1b[?1000l"];

/// What any thread needs to give the terminal back.
struct Shared {
    tty: File,
    /// While the picker has the terminal: its modes before, and what to write on leaving.
    taken: Mutex<Option<(Termios, String)>>,
}

impl Shared {
    fn give_back(&self) {
        let mut taken = lock(&self.taken);
        if let Some((modes, farewell)) = taken.take() {
            // If these fail the terminal is gone, and there is nothing to restore.
            let _ = (&self.tty).write_all(farewell.as_bytes());
            let _ = termios::tcsetattr(&self.tty, OptionalActions::Now, &modes);
        }
    }
}

pub struct Terminal {
    shared: Arc<Shared>,
    _restore: Cleanup,
    is_inline: bool,
    uses_mouse: bool,
    /// The screen row of the picker's first, where it is known.
    origin: Option<u16>,
    /// The picker opened below a line of text, and the cursor was in this column of it.
    interrupted_line: Option<u16>,
    wants_origin: bool,
    painter: Painter,
    decoder: Decoder,
    last_read: Instant,
    last_click: Option<(Instant, Position)>,
    events: Vec<Event>,
}

impl Terminal {
    pub fn open(is_inline: bool, uses_mouse: bool) -> Result<Self, Failure> {
        let tty = File::options().read(true).write(true).open("/dev/tty");
        let tty = tty.map_err(|error| {
            format!("no terminal to draw on (/dev/tty: {}); use --filter in scripts", cause(&error))
        })?;
        // The theme has already heeded NO_COLOR, or been told not to.
        crossterm::style::force_color_output(true);
        let shared = Arc::new(Shared { tty, taken: Mutex::new(None) });
        let for_cleanup = shared.clone();
        let mut terminal = Self {
            shared,
            _restore: Cleanup::new(move || for_cleanup.give_back()),
            is_inline,
            uses_mouse,
            origin: None,
            interrupted_line: None,
            wants_origin: false,
            painter: Painter::default(),
            decoder: Decoder::default(),
            last_read: Instant::now(),
            last_click: None,
            events: Vec::new(),
        };
        terminal.take().map(|()| terminal)
    }

    pub fn file(&self) -> &File {
        &self.shared.tty
    }

    /// A terminal that does not know its size gets the classic one.
    pub fn size(&self) -> Size {
        let size = termios::tcgetwinsize(self.file()).ok().filter(|size| size.ws_col > 0 && size.ws_row > 0);
        size.map_or(Size::new(80, 24), |size| Size::new(size.ws_col, size.ws_row))
    }

    pub fn give_back(&mut self) {
        self.shared.give_back();
    }

    /// Puts the terminal in the picker's modes, and finds the picker a place on it.
    pub fn take(&mut self) -> Result<(), Failure> {
        let failed = |error| match error {
            // A hang-up comes with SIGCONT, which leads here.
            Errno::IO | Errno::NXIO | Errno::NOTTY => Failure::Silent(SIGHUP),
            _ => format!("cannot set up the terminal: {}", cause(&error.into())).into(),
        };
        self.wait_for_foreground();
        let modes = termios::tcgetattr(self.file()).map_err(failed)?;
        let translates_enter = modes.input_modes.contains(termios::InputModes::ICRNL);
        let mut raw = modes.clone();
        raw.make_raw();
        {
            let mut taken = lock(&self.shared.taken);
            termios::tcsetattr(&self.shared.tty, OptionalActions::Now, &raw).map_err(failed)?;
            taken.get_or_insert((modes, String::new()));
        }
        // Enter, if it was typed ahead, has been turned into a line feed, which is another key.
        if is_readable(&[self.descriptor()], Some(Duration::ZERO))[0] {
            self.read_with(|byte| if byte == b'\n' && translates_enter { b'\r' } else { byte })?;
        }

        (self.painter, self.origin, self.interrupted_line) = (Painter::default(), None, None);
        let mut script = Script::default();
        script.text(PASTE_MODE[0]).text(if self.uses_mouse { MOUSE_MODE[0] } else { "" });
        if self.is_inline {
            let cursor = self.ask_cursor()?;
            // Text before the cursor is kept. Without an answer there may be some.
            self.interrupted_line = cursor.map_or(Some(0), |cursor| Some(cursor.x).filter(|&x| x > 0));
            self.origin = cursor.map(|cursor| cursor.y + u16::from(cursor.x > 0));
            self.wants_origin = cursor.is_none();
            script.text(if self.interrupted_line.is_some() { "\r\n" } else { "" });
        } else {
            script.add(EnterAlternateScreen).add(cursor::MoveTo(0, 0));
            self.origin = Some(0);
        }
        self.write(&script)
    }

    /// In the background, the terminal's modes are those of the shell's line editor: not the ones to restore.
    fn wait_for_foreground(&self) {
        if termios::tcgetpgrp(self.file()).is_ok_and(|group| group != rustix::process::getpgrp()) {
            // `kill %1` continues a stopped job so that it can end, which another thread needs a moment for.
            std::thread::sleep(PATIENCE);
            // The system stops a background job that calls this, until `fg`.
            let _ = termios::tcdrain(self.file());
        }
    }

    fn ask_cursor(&mut self) -> Result<Option<Position>, Failure> {
        self.decoder.questions += 1;
        self.file().write_all(ASK_CURSOR.as_bytes()).map_err(gone)?;
        let deadline = Instant::now() + PATIENCE;
        while is_readable(&[self.descriptor()], Some(deadline.saturating_duration_since(Instant::now())))[0] {
            if let Some(cursor) = self.read_with(|byte| byte)? {
                return Ok(Some(cursor));
            }
        }
        Ok(None)
    }

    /// The next frame is painted whole. After a resize, the picker's place is where the cursor went.
    pub fn invalidate(&mut self, was_resized: bool) {
        self.painter.forget();
        if was_resized && self.is_inline {
            (self.origin, self.wants_origin) = (None, true);
        }
    }

    pub fn show(&mut self, frame: Frame) -> Result<(), Failure> {
        let (height, row) = (frame.buffer.area.height, self.painter.row);
        let painted = self.painter.paint(frame);
        if painted.0.is_empty() {
            return Ok(());
        }
        let mut script = Script::default();
        if let Some(origin) = self.origin {
            // Another program's output may have moved the cursor.
            script.add(cursor::MoveTo(0, origin.saturating_add(row)));
            self.origin = Some(origin.min(self.size().height.saturating_sub(height)));
        }
        script.text(&painted.0);
        if std::mem::take(&mut self.wants_origin) {
            self.decoder.questions += 1;
            script.text(ASK_CURSOR);
        }
        self.write(&script)
    }

    /// Writes `script`, and keeps ready what undoes all that was written.
    fn write(&mut self, script: &Script) -> Result<(), Failure> {
        let mut farewell = Script::default();
        if self.is_inline {
            if let Some(origin) = self.origin {
                farewell.add(cursor::MoveTo(0, origin.saturating_add(self.painter.row)));
            }
            // Clearing the screen from its top left makes some terminals keep it in the scrollback.
            farewell
                .go(self.painter.row, 0)
                .add(Clear(ClearType::UntilNewLine))
                .text(" ")
                .add(Clear(ClearType::FromCursorDown))
                .text("\r");
            if let Some(column) = self.interrupted_line {
                farewell.add(cursor::MoveUp(1)).add(cursor::MoveToColumn(column));
            }
        } else {
            farewell.add(LeaveAlternateScreen);
        }
        farewell.text(if self.uses_mouse { MOUSE_MODE[1] } else { "" }).text(PASTE_MODE[1]).add(cursor::Show);

        let mut taken = lock(&self.shared.taken);
        // Another thread has given the terminal back, and is ending the program.
        let Some((_, ready)) = taken.as_mut() else { return Ok(()) };
        *ready = farewell.0;
        (&self.shared.tty).write_all(script.0.as_bytes()).map_err(gone)
    }

    pub fn descriptor(&self) -> RawFd {
        self.shared.tty.as_raw_fd()
    }

    /// When to call [`Self::events`] even if nothing comes.
    pub fn deadline(&self) -> Option<Instant> {
        let patience = if self.decoder.is_in_paste() { PASTE_PATIENCE } else { PATIENCE };
        if self.events.is_empty() {
            self.decoder.is_undecided().then(|| self.last_read + patience)
        } else {
            Some(self.last_read)
        }
    }

    pub fn events(&mut self, is_readable: bool) -> Result<Vec<Event>, Failure> {
        if is_readable {
            if let Some(cursor) = self.read_with(|byte| byte)? {
                self.origin = Some(cursor.y.saturating_sub(self.painter.row)).filter(|_| !self.wants_origin);
            }
        } else if self.events.is_empty() && self.deadline().is_some_and(|deadline| deadline <= Instant::now()) {
            let inputs = self.decoder.give_up();
            self.interpret(inputs);
        }
        Ok(std::mem::take(&mut self.events))
    }

    /// Reads what has come. Returns the cursor's place, if the last question about it was answered.
    fn read_with(&mut self, translate: impl Fn(u8) -> u8) -> Result<Option<Position>, Failure> {
        let mut bytes = [0; 4096];
        let count = match self.file().read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(None),
            Ok(0) | Err(_) => return Err(Failure::Silent(SIGHUP)),
            Ok(count) => count,
        };
        self.last_read = Instant::now();
        let inputs = self.decoder.feed(&bytes.map(translate)[..count]);
        Ok(self.interpret(inputs).filter(|_| self.decoder.questions == 0))
    }

    fn interpret(&mut self, inputs: Vec<Input>) -> Option<Position> {
        let mut cursor = None;
        for input in inputs {
            match input {
                Input::Key(key) => self.events.push(Event::Key(key)),
                Input::Paste(text) => self.events.push(Event::Paste(text)),
                Input::CursorAt(place) => cursor = Some(place),
                Input::Mouse(key, place) => {
                    let key = self.count_clicks(key, place);
                    let y = self.origin.and_then(|origin| place.y.checked_sub(origin)).unwrap_or(u16::MAX);
                    self.events.push(Event::Mouse(key, Position { y, ..place }));
                }
            }
        }
        cursor
    }

    fn count_clicks(&mut self, key: Key, place: Position) -> Key {
        let earlier =
            std::mem::replace(&mut self.last_click, (key.name() == "left-click").then(|| (Instant::now(), place)));
        let is_second = earlier.is_some_and(|(time, earlier)| {
            earlier.y == place.y && earlier.x.abs_diff(place.x) < 2 && time.elapsed() < DOUBLE_CLICK
        });
        if self.last_click.take_if(|_| is_second).is_some() { Key::named("double-click") } else { key }
    }
}

fn gone(_: io::Error) -> Failure {
    Failure::Silent(SIGHUP)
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
