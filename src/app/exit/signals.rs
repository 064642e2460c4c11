//! Signals that end or stop the program. Each does what it would have done, after cleaning up.

use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, Once};
use std::time::Duration;

use rustix::process::{Signal, getpgrp, getppid, getsid, kill_current_process_group};
use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;
use signal_hook::low_level::{emulate_default_handler, raise};

use super::{ExitCode, Failure, exit_with, spawn};
use crate::mutex::lock;

const TERMINATING: [i32; 7] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM];
const STOPPING: [i32; 3] = [SIGTSTP, SIGTTIN, SIGTTOU];

/// While a command has the terminal, Ctrl-C and Ctrl-\ are meant for it.
pub static COMMAND_HAS_TERMINAL: AtomicBool = AtomicBool::new(false);

/// fzf's picker takes SIGHUP, SIGINT and SIGTERM for an abort, and its clients take any other ending for an error.
pub static SIGNALS_ABORT: AtomicBool = AtomicBool::new(false);

/// The signals that are handled: not those that were ignored when the program started, as under `nohup`.
static HANDLED: LazyLock<Vec<i32>> = LazyLock::new(|| {
    #[cfg_attr(not(target_os = "linux"), allow(unused_mut))]
    let mut signals =
        [&TERMINATING[..], &STOPPING, &[SIGVTALRM, SIGPROF, SIGXCPU, SIGXFSZ, SIGABRT, SIGTRAP, SIGSYS]].concat();
    #[cfg(target_os = "linux")]
    signals.extend([SIGIO, nix::libc::SIGPWR].into_iter().chain(nix::libc::SIGRTMIN()..=nix::libc::SIGRTMAX()));
    not_ignored_by_status(&signals).or_else(|| not_ignored_by_shell(&signals)).unwrap_or(signals)
});
/// The latest of SIGCONT and the signals that stop.
static JOB_SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static BEFORE_STOP: Mutex<Option<Box<dyn Fn() + Send>>> = Mutex::new(None);

/// Linux lists the ignored signals as a mask.
fn not_ignored_by_status(signals: &[i32]) -> Option<Vec<i32>> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()?;
    Some(signals.iter().copied().filter(|signal| mask >> (signal - 1) & 1 == 0).collect())
}

/// A shell cannot trap a signal that it inherits as ignored. Asking the system itself would take `unsafe`.
fn not_ignored_by_shell(signals: &[i32]) -> Option<Vec<i32>> {
    let script = r#"for n; do trap "echo $n" $n; kill -$n $$; done; :"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", script, "sh"]).args(signals.iter().map(i32::to_string)).stdin(Stdio::null());
    let output = shell.output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()?.lines().map(|line| line.parse().ok()).collect()
}

/// Installs the handlers and starts their thread, on the first call.
pub fn install_signal_handlers() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        for signal in STOPPING.into_iter().filter(|signal| HANDLED.contains(signal)).chain([SIGCONT]) {
            let _ = signal_hook::flag::register_usize(signal, JOB_SIGNAL.clone(), signal as usize);
        }
        // bash ignores these in `$(...)`. Commands must not inherit that: being stopped by one of them is
        // how a command shows that it wants the terminal.
        for signal in [SIGTTIN, SIGTTOU].into_iter().filter(|signal| !HANDLED.contains(signal)) {
            let _ = signal_hook::flag::register(signal, Arc::default());
        }
        let Ok(mut signals) = Signals::new(std::iter::empty::<i32>()) else { return };
        // The thread adds the rare signals, so that the first frame does not wait. An emulator may refuse some.
        let (common, rare): (Vec<_>, Vec<_>) =
            HANDLED.iter().partition(|signal| TERMINATING.contains(signal) || STOPPING.contains(signal));
        common.into_iter().for_each(|signal| _ = signals.add_signal(signal));
        let handle = move || {
            rare.into_iter().for_each(|signal| _ = signals.add_signal(signal));
            for signal in signals.forever() {
                match signal {
                    SIGINT | SIGQUIT if COMMAND_HAS_TERMINAL.load(SeqCst) => {}
                    _ if STOPPING.contains(&signal) => stop(),
                    _ => exit_with(Err(Failure::Signal(signal))),
                }
            }
        };
        if let Err(error) = spawn("signals", handle) {
            exit_with(Err(error.into()));
        }
    });
}

/// Dies by `signal`, so that a shell's loop or `make` stops too. One that is ignored gives only its exit code.
pub(super) fn die_by(signal: i32) -> ! {
    if matches!(signal, SIGHUP | SIGINT | SIGTERM) && SIGNALS_ABORT.load(SeqCst) {
        std::process::exit(ExitCode::Aborted as i32);
    }
    if signal == SIGPIPE || HANDLED.contains(&signal) {
        // This returns for the few signals that it does not know.
        let _ = emulate_default_handler(signal);
    }
    std::process::exit(128 + signal)
}

/// `prepare` is called before each stop. SIGCONT always follows it.
pub fn before_stop(prepare: impl Fn() + Send + 'static) {
    *lock(&BEFORE_STOP) = Some(Box::new(prepare));
}

fn is_continued() -> bool {
    JOB_SIGNAL.load(SeqCst) == SIGCONT as usize
}

/// Whether a shell is there to continue this process group. If not, the system would ignore a stop too.
fn has_job_control() -> bool {
    getsid(None).is_ok_and(|session| session != getpgrp() && getsid(getppid()) == Ok(session))
}

fn stop() {
    if has_job_control() && !is_continued() {
        lock(&BEFORE_STOP).iter().for_each(|prepare| prepare());
        let _ = raise(if is_continued() { SIGCONT } else { SIGSTOP });
    }
}

/// Stops the whole pipeline, as the terminal would, until it is continued. Returns whether it could.
pub fn suspend(signal: Signal) -> bool {
    install_signal_handlers();
    let can_stop = has_job_control() && HANDLED.contains(&signal.as_raw());
    if can_stop {
        JOB_SIGNAL.store(signal.as_raw() as usize, SeqCst);
        let was_sent = kill_current_process_group(signal).is_ok();
        while was_sent && !is_continued() {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
    can_stop
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_shell_finds_the_signals_that_the_system_lists() {
        let signals = [&TERMINATING[..], &STOPPING].concat();
        assert_eq!(not_ignored_by_shell(&signals).unwrap(), not_ignored_by_status(&signals).unwrap());
    }
}
