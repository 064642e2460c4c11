//! How other threads and signals wake the event loop.
//!
//! The loop sleeps in `poll`, which cannot watch a channel. So each message also writes a byte to a socket
//! that it does watch, and so do the handlers of SIGWINCH and SIGCONT.

use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};

use signal_hook::consts::{SIGCONT, SIGWINCH};

use crate::app::command::Prompt;
use crate::app::picker::state::{Event, Report};

pub enum LoopMessage {
    Event(Event),
    InputChanged {
        has_ended: bool,
    },
    PreviewChanged,
    /// A command wants the terminal.
    Prompt(Prompt),
    /// A client of `--listen` asks for the state.
    ReportWanted(mpsc::Sender<Arc<Report>>),
    Resized,
    /// The process was stopped from outside, and the shell had the terminal meanwhile.
    Continued,
}

#[derive(Clone)]
pub struct EventSender {
    messages: mpsc::Sender<LoopMessage>,
    wake_writer: Arc<UnixStream>,
}

impl EventSender {
    pub fn send(&self, message: LoopMessage) {
        // With nobody listening the program is ending; with the socket full the loop will wake anyway.
        let _ = self.messages.send(message);
        let _ = (&*self.wake_writer).write(&[0]);
    }
}

pub struct EventChannel {
    sender: EventSender,
    messages: mpsc::Receiver<LoopMessage>,
    wake_reader: UnixStream,
    resized: Arc<AtomicBool>,
    continued: Arc<AtomicBool>,
}

impl EventChannel {
    pub fn new() -> io::Result<Self> {
        let (wake_reader, wake_writer) = UnixStream::pair()?;
        wake_reader.set_nonblocking(true)?;
        wake_writer.set_nonblocking(true)?;
        let watch = |signal| {
            let flag = Arc::<AtomicBool>::default();
            signal_hook::flag::register(signal, flag.clone())?;
            signal_hook::low_level::pipe::register(signal, wake_writer.try_clone()?).map(|_| flag)
        };
        let resized = watch(SIGWINCH)?;
        let continued = watch(SIGCONT)?;
        let (sender, messages) = mpsc::channel();
        let sender = EventSender { messages: sender, wake_writer: Arc::new(wake_writer) };
        Ok(Self { sender, messages, wake_reader, resized, continued })
    }

    pub fn sender(&self) -> EventSender {
        self.sender.clone()
    }

    /// Readable when there may be messages.
    pub fn descriptor(&self) -> RawFd {
        self.wake_reader.as_raw_fd()
    }

    pub fn take(&self) -> Vec<LoopMessage> {
        let _ = (&self.wake_reader).read(&mut [0; 512]);
        let signals = [(&self.continued, LoopMessage::Continued), (&self.resized, LoopMessage::Resized)];
        signals
            .into_iter()
            .filter_map(|(flag, message)| flag.swap(false, SeqCst).then_some(message))
            .chain(self.messages.try_iter())
            .collect()
    }

    /// Drops pending signals, since the terminal is about to be set up afresh.
    pub fn forget_signals(&self) {
        self.resized.store(false, SeqCst);
        self.continued.store(false, SeqCst);
    }
}
