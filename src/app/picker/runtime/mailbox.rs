//! How other threads and signals wake the event loop.

use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};

use signal_hook::consts::{SIGCONT, SIGWINCH};

use crate::app::command::Prompt;
use crate::app::error::cause;
use crate::app::picker::state::Event;

pub enum Message {
    Event(Event),
    InputNews {
        has_ended: bool,
    },
    PreviewNews,
    /// A command wants the terminal.
    Prompt(Prompt),
    Resized,
    /// The process was stopped from outside, and the shell had the terminal meanwhile.
    Continued,
}

#[derive(Clone)]
pub struct Sender {
    messages: mpsc::Sender<Message>,
    bell: Arc<UnixStream>,
}

impl Sender {
    pub fn send(&self, message: Message) {
        // With nobody listening the program is ending; with the socket full the bell has rung already.
        let _ = self.messages.send(message);
        let _ = (&*self.bell).write(&[0]);
    }
}

pub struct Mailbox {
    sender: Sender,
    messages: mpsc::Receiver<Message>,
    bell: UnixStream,
    resized: Arc<AtomicBool>,
    continued: Arc<AtomicBool>,
}

impl Mailbox {
    pub fn new() -> Result<Self, String> {
        let open = || -> io::Result<Self> {
            let ((bell, ringer), (sender, messages)) = (UnixStream::pair()?, mpsc::channel());
            bell.set_nonblocking(true).and_then(|()| ringer.set_nonblocking(true))?;
            let watch = |signal| {
                let flag = Arc::<AtomicBool>::default();
                signal_hook::flag::register(signal, flag.clone())?;
                signal_hook::low_level::pipe::register(signal, ringer.try_clone()?).map(|_| flag)
            };
            let (resized, continued) = (watch(SIGWINCH)?, watch(SIGCONT)?);
            Ok(Self { sender: Sender { messages: sender, bell: Arc::new(ringer) }, messages, bell, resized, continued })
        };
        open().map_err(|error| format!("cannot set up the event loop: {}", cause(&error)))
    }

    pub fn sender(&self) -> Sender {
        self.sender.clone()
    }

    /// Readable when there may be messages.
    pub fn descriptor(&self) -> RawFd {
        self.bell.as_raw_fd()
    }

    pub fn take(&self) -> Vec<Message> {
        let _ = (&self.bell).read(&mut [0; 512]);
        let signals = [(&self.continued, Message::Continued), (&self.resized, Message::Resized)];
        signals
            .into_iter()
            .filter_map(|(flag, message)| flag.swap(false, SeqCst).then_some(message))
            .chain(self.messages.try_iter())
            .collect()
    }

    /// The terminal is about to be set up afresh, which answers them.
    pub fn forget_signals(&self) {
        self.resized.store(false, SeqCst);
        self.continued.store(false, SeqCst);
    }
}
