//! Commands that ask on the terminal, as ssh and sudo do.
//!
//! A command runs in a process group of its own, so the system stops it when it tries. It is then
//! made the foreground job until it has its answer.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use rustix::io::retry_on_intr;
use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitIdStatus, getpgrp, kill_process_group};

use super::tty::{Tty, hides_line, picker_modes, same_modes};
use crate::app::exit::{Cleanup, suspend};
use crate::mutex::lock;

const POLL: Duration = Duration::from_millis(10);

/// What the readers of a command's output have seen.
#[derive(Default)]
pub struct Activity {
    /// Set whenever it prints.
    pub has_printed: AtomicBool,
    pub stderr: Mutex<Vec<u8>>,
    /// Whether it is the foreground job, and so gets Ctrl-C in typick's place.
    pub(super) is_in_foreground: AtomicBool,
}

/// A command that is stopped until it gets the terminal.
pub struct Prompt {
    group: Pid,
    activity: Arc<Activity>,
    /// Dropping it lets the command be watched again.
    _done: mpsc::Sender<()>,
}

/// Calls `on_prompt` each time that the command wants the terminal. Returns when it has ended.
pub(super) fn watch(group: Pid, activity: &Arc<Activity>, on_prompt: impl Fn(Prompt)) {
    while let Some(signal) = next_change(group, WaitIdOptions::empty()).and_then(|status| status.stopping_signal()) {
        if wants_terminal(signal) {
            let (_done, done) = mpsc::channel();
            on_prompt(Prompt { group, activity: activity.clone(), _done });
            let _ = done.recv();
        }
    }
}

fn wants_terminal(signal: i32) -> bool {
    [Signal::TTIN, Signal::TTOU].map(Signal::as_raw).contains(&signal)
}

/// Reports a stop once. An exit is left for the command's owner to collect.
fn next_change(child: Pid, options: WaitIdOptions) -> Option<WaitIdStatus> {
    let wait = |options| retry_on_intr(|| process::waitid(WaitId::Pid(child), options | WaitIdOptions::STOPPED));
    let status = wait(options | WaitIdOptions::EXITED | WaitIdOptions::NOWAIT).ok()??;
    if status.stopped() {
        let _ = wait(WaitIdOptions::NOHANG);
    }
    Some(status)
}

impl Prompt {
    /// Kills the command.
    pub fn refuse(self) {
        self.signal(Signal::KILL);
    }

    /// Lets the command have the terminal until it ends, or prints and no longer asks.
    /// `note` is shown first, for a question that the picker may have erased.
    pub fn allow(self, note: &str) {
        let found = Tty::controlling().ok().filter(Tty::wait_for_foreground);
        let Some((usual, tty)) = found.and_then(|tty| Some((tty.modes().ok()?, Arc::new(tty)))) else {
            lock(&self.activity.stderr).extend(b"\nit asks on a terminal that typick does not have\n");
            return self.refuse();
        };
        let group = self.group;
        let shared = tty.clone();
        let modes = usual.clone();
        let _take_back = Cleanup::new(move || {
            shared.pass_foreground(group, getpgrp());
            if !shared.is_in_background() {
                let _ = shared.set_modes(&modes);
            }
        });
        let _ = tty.write(note);
        // Shells write a prompt to stderr, where it is the unfinished line.
        let mut shown = lock(&self.activity.stderr).iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        self.activity.has_printed.store(false, SeqCst);
        self.activity.is_in_foreground.store(true, SeqCst);
        self.resume(&tty);
        loop {
            let said = lock(&self.activity.stderr)[shown..].to_vec();
            shown += said.len();
            let _ = tty.write(said);
            std::thread::sleep(POLL);
            match next_change(group, WaitIdOptions::NOHANG).map(|status| status.stopping_signal()) {
                Some(Some(signal)) if wants_terminal(signal) => self.resume(&tty),
                Some(Some(_)) => self.suspend(&tty, &usual),
                Some(None) => return,
                None if process::test_kill_process(group) == Err(rustix::io::Errno::SRCH) => return,
                None => {}
            }
            let Ok(modes) = tty.modes() else { return };
            let was_restored = same_modes(&modes, &picker_modes(&usual)) || same_modes(&modes, &usual);
            if self.activity.has_printed.load(SeqCst) && (was_restored || !hides_line(&modes)) {
                tty.pass_foreground(group, getpgrp());
                if !tty.has_other_reader() {
                    return self.activity.is_in_foreground.store(false, SeqCst);
                }
                tty.pass_foreground(getpgrp(), group);
            }
            tty.hide_line_if_raw(&usual);
        }
    }

    fn resume(&self, tty: &Tty) {
        tty.pass_foreground(getpgrp(), self.group);
        self.signal(Signal::CONT);
    }

    /// Ctrl-Z has stopped the command, and was meant for the whole job.
    fn suspend(&self, tty: &Tty, usual: &rustix::termios::Termios) {
        let own = tty.modes();
        tty.pass_foreground(self.group, getpgrp());
        let _ = tty.set_modes(usual);
        suspend(Signal::TSTP);
        tty.wait_for_foreground();
        let _ = own.and_then(|modes| tty.set_modes(&modes));
        self.resume(tty);
    }

    fn signal(&self, signal: Signal) {
        let _ = kill_process_group(self.group, signal);
    }
}
