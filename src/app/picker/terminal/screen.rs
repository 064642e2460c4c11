//! What the picker has done to the terminal, kept so that any thread can undo it.
//!
//! A signal or a panic must restore the terminal as a normal exit does, so this state is behind a mutex
//! that their handlers share. It also is_tracking the queries for the cursor's position, by which an inline
//! picker finds its row: their replies come in among the keys, and must not be left for the shell.

use std::collections::VecDeque;
use std::io::ErrorKind;
use std::os::fd::AsRawFd;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::cursor;
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::layout::Position;
use rustix::io::Errno;
use rustix::termios::{InputModes, LocalModes, Termios};
use signal_hook::consts::SIGHUP;

use super::device::{self, is_readable};
use super::event::TerminalEvent;
use super::modes::Modes;
use super::painter::AnsiBuffer;
use super::parser::InputParser;
use crate::app::command::tty::{Tty, picker_modes, same_modes};
use crate::app::error::cause;
use crate::app::exit::Failure;
use crate::app::settings::Settings;

/// How long a frame waits for the cursor's place. A later reply is still used.
const REPLY_TIMEOUT: Duration = Duration::from_millis(100);
/// The same under the name `fzf`, whose clients count on the picker's rows and on a terminal that replies.
const FZF_REPLY_TIMEOUT: Duration = Duration::from_millis(500);
/// How long after a query its reply is awaited on leaving, so that the next program does not get it.
const SLOW_LINK: Duration = Duration::from_secs(1);
/// The same, for a terminal that is known to reply.
const STALLED_LINK: Duration = Duration::from_secs(3);

const QUERY_CURSOR: &str = "\x1b[6n";
const READ_SIZE: usize = 4096;

/// Why the cursor's place was asked for.
#[derive(Clone, Copy)]
enum CursorQuery {
    /// To find the text that was on the cursor's line.
    Start,
    /// The cursor was in this row of the picker.
    Row(u16),
    /// The reply only tells that those before it have come.
    Outdated,
}

pub struct Screen {
    tty: Arc<Tty>,
    is_inline: bool,
    uses_mouse: bool,
    reply_timeout: Duration,
    /// The terminal's modes before the picker last took it.
    pub saved_modes: Termios,
    /// The terminal is in the picker's modes, and its input is the picker's to read.
    has_keys: bool,
    /// The picker is on the screen.
    has_rows: bool,
    modes: Modes,
    /// The screen row of the picker's first, where it is known.
    pub origin: Option<u16>,
    /// The picker's row that the cursor is in.
    pub row: u16,
    /// How many rows the picker takes.
    pub height: u16,
    /// Removes the preview's images on leaving.
    pub image_eraser: &'static str,
    /// The picker opened below a line of text, and the cursor was in this column of it.
    interrupted_line: Option<u16>,
    queries: VecDeque<CursorQuery>,
    last_query: Instant,
    has_replied: bool,
    pub parser: InputParser,
    pub last_read: Instant,
    /// Keys, pastes and clicks that have been read.
    pub inputs: Vec<TerminalEvent>,
}

fn failed(error: Errno) -> Failure {
    match error {
        // A hang-up comes with SIGCONT, which leads here.
        Errno::IO | Errno::NXIO | Errno::NOTTY => Failure::Signal(SIGHUP),
        _ => format!("cannot set up the terminal: {}", cause(&error.into())).into(),
    }
}

impl Screen {
    pub fn new(tty: Arc<Tty>, settings: &Settings) -> Result<Self, Failure> {
        Ok(Self {
            saved_modes: tty.modes().map_err(failed)?,
            tty,
            is_inline: settings.look.height.is_some(),
            uses_mouse: !settings.no_mouse,
            reply_timeout: if settings.as_fzf { FZF_REPLY_TIMEOUT } else { REPLY_TIMEOUT },
            has_keys: false,
            has_rows: false,
            modes: Modes::default(),
            origin: None,
            row: 0,
            height: 0,
            image_eraser: "",
            interrupted_line: None,
            queries: VecDeque::new(),
            last_query: Instant::now(),
            has_replied: false,
            parser: InputParser::default(),
            last_read: Instant::now(),
            inputs: Vec::new(),
        })
    }

    pub fn has_keys(&self) -> bool {
        self.has_keys
    }

    /// Puts the terminal in the picker's modes, and finds the picker a place on it.
    pub fn acquire(&mut self) -> Result<(), Failure> {
        self.restore();
        let found = self.tty.modes().map_err(failed)?;
        // After SIGSTOP, some shells leave the picker's own modes.
        if !same_modes(&found, &picker_modes(&self.saved_modes)) {
            self.saved_modes = found;
        }
        self.tty.set_modes(&picker_modes(&self.saved_modes)).map_err(failed)?;
        // A line editor reads key by key, and does not switch its modes on again after a widget.
        let is_in_editor = !self.saved_modes.local_modes.contains(LocalModes::ICANON);
        self.has_keys = true;
        self.modes = Modes::new(self.uses_mouse, is_in_editor);
        self.origin = None;
        self.row = 0;
        self.height = 0;
        self.interrupted_line = None;
        // Enter, if it was typed ahead, has been turned into a line feed, which is another key.
        if self.can_read(Instant::now()) {
            let translates_enter = self.saved_modes.input_modes.contains(InputModes::ICRNL);
            self.read_with(usize::MAX, |byte| if byte == b'\n' && translates_enter { b'\r' } else { byte })?;
        }

        let mut output = AnsiBuffer::default();
        if self.is_inline {
            // Text before the cursor is kept. Without a reply there may be some.
            self.interrupted_line = Some(0);
            self.query_cursor(CursorQuery::Start)?;
            self.await_replies()?;
            self.interrupted_line.take_if(|&mut column| column == 0 && self.queries.is_empty());
            output.text(if self.interrupted_line.is_some() { "\r\n" } else { "" });
        } else {
            output.add(EnterAlternateScreen).add(cursor::MoveTo(0, 0));
            self.origin = Some(0);
        }
        // A shell switches its modes off before it runs a command, and then no reply need be waited for.
        let asks = self.is_inline || is_in_editor;
        if asks {
            // Terminals that do not know these queries print a letter of each, where the picker will be.
            output.text(&self.modes.queries()).text("\r");
        }
        self.has_rows = true;
        self.write(output.text(&self.modes.switch_on()))?;
        if asks { self.locate() } else { Ok(()) }
    }

    /// Asks where the picker is. What was known or asked before no longer counts.
    pub fn locate(&mut self) -> Result<(), Failure> {
        self.origin.take_if(|_| self.is_inline);
        for query in self.queries.iter_mut().filter(|query| matches!(query, CursorQuery::Row(_))) {
            *query = CursorQuery::Outdated;
        }
        self.query_cursor(if self.is_inline { CursorQuery::Row(self.row) } else { CursorQuery::Outdated })
    }

    fn query_cursor(&mut self, query: CursorQuery) -> Result<(), Failure> {
        if self.has_keys {
            self.queries.push_back(query);
            self.parser.pending_cursor_queries += 1;
            self.last_query = Instant::now();
        }
        self.write(AnsiBuffer::default().text(QUERY_CURSOR))
    }

    pub fn await_replies(&mut self) -> Result<(), Failure> {
        while !self.queries.is_empty() && self.can_read(self.last_query + self.reply_timeout) {
            self.read()?;
        }
        Ok(())
    }

    /// Does nothing once another thread has given the terminal back.
    pub fn write(&self, output: &AnsiBuffer) -> Result<(), Failure> {
        if self.has_keys { self.tty.write(&output.0).map_err(|_| Failure::Signal(SIGHUP)) } else { Ok(()) }
    }

    fn can_read(&self, deadline: Instant) -> bool {
        while self.has_keys && !self.tty.is_in_background() {
            let left = deadline.saturating_duration_since(Instant::now());
            // A signal ends the wait early.
            let is_ready = is_readable(&[self.tty.file.as_raw_fd()], Some(left))[0];
            if is_ready || left.is_zero() {
                return is_ready;
            }
        }
        false
    }

    pub fn read(&mut self) -> Result<(), Failure> {
        if self.has_keys { self.read_with(usize::MAX, |byte| byte) } else { Ok(()) }
    }

    fn read_with(&mut self, most: usize, translate: impl Fn(u8) -> u8) -> Result<(), Failure> {
        let mut bytes = [0; READ_SIZE];
        let count = match self.tty.read(&mut bytes[..most.min(READ_SIZE)]) {
            Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => return Ok(()),
            Ok(0) | Err(_) => return Err(Failure::Signal(SIGHUP)),
            Ok(count) => count,
        };
        self.last_read = Instant::now();
        for input in self.parser.feed(&bytes.map(translate)[..count]) {
            match input {
                TerminalEvent::CursorAt(place) => self.learn_cursor(place),
                TerminalEvent::Mode(mode, is_on) => {
                    let reaction = AnsiBuffer(self.modes.learn(mode, is_on));
                    self.write(&reaction)?;
                }
                input => self.inputs.push(input),
            }
        }
        Ok(())
    }

    fn learn_cursor(&mut self, place: Position) {
        self.has_replied = true;
        match self.queries.pop_front() {
            Some(CursorQuery::Start) => self.interrupted_line = Some(place.x),
            // Making room for the picker may have scrolled the screen since.
            Some(CursorQuery::Row(row)) => {
                self.origin =
                    Some(place.y.saturating_sub(row).min(device::size(&self.tty).height.saturating_sub(self.height)));
            }
            Some(CursorQuery::Outdated) | None => {}
        }
    }

    /// Reads the replies that are still on their way, and no key after them.
    fn drain_replies(&mut self) {
        while !self.queries.is_empty() {
            let deadline = self.last_query + if self.has_replied { STALLED_LINK } else { SLOW_LINK };
            if !self.can_read(deadline)
                || self.read_with(1, |byte| byte).is_err()
                || Instant::now() > deadline + SLOW_LINK
            {
                break;
            }
        }
        self.queries.clear();
        self.parser.pending_cursor_queries = 0;
    }

    /// Switches the picker's modes off, and erases it unless it `stays` on a screen of its own.
    fn leave(&mut self, stays: bool) {
        let mut output = AnsiBuffer::default();
        output.text(std::mem::take(&mut self.image_eraser));
        if (self.is_inline || !stays) && std::mem::take(&mut self.has_rows) {
            if self.is_inline {
                if let Some(origin) = self.origin {
                    output.add(cursor::MoveTo(0, origin.saturating_add(self.row)));
                }
                output.go(self.row, 0).clear_down();
                if let Some(column) = self.interrupted_line {
                    output.add(cursor::MoveUp(1)).add(cursor::MoveToColumn(column));
                }
            } else {
                output.add(LeaveAlternateScreen);
            }
        }
        if std::mem::take(&mut self.has_keys) {
            output.text(&self.modes.restore());
        }
        // If this fails the terminal is gone, and there is nothing to restore.
        let _ = self.tty.write(&output.0);
    }

    /// An inline picker leaves the cursor at its start, where the next one will draw over it.
    pub fn keep_frame(&mut self) {
        self.drain_replies();
        if std::mem::take(&mut self.has_rows) && self.is_inline {
            let _ = self.write(AnsiBuffer::default().go(self.row, 0));
        }
    }

    pub fn restore(&mut self) {
        self.release(false);
    }

    /// Gives the keys to a command. If it `stays`, a full screen does, since the command's question may be on it.
    pub fn release(&mut self, stays: bool) {
        let had_keys = self.has_keys;
        self.drain_replies();
        // In the background, the modes are another job's.
        let has_modes = had_keys && !self.tty.is_in_background();
        self.leave(stays);
        if has_modes {
            let _ = self.tty.set_modes(&self.saved_modes);
        }
    }

    /// The same for a program that is reading already: its modes and its keys are left alone.
    pub fn step_aside(&mut self) {
        self.queries.clear();
        self.parser.pending_cursor_queries = 0;
        self.leave(true);
    }

    /// A line that says why the picker has stepped aside, for a question that it may have erased.
    pub fn note(&self, asker: &str) -> String {
        let mut output = AnsiBuffer::default();
        if self.has_rows {
            output.add(cursor::MoveTo(0, self.height.saturating_sub(1)));
        }
        let start = if self.has_rows || self.interrupted_line.is_some() { "\r\n" } else { "" };
        format!("{}{start}typick: {asker} is asking on the terminal\r\n", output.0)
    }
}
