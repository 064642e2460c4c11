//! Reads the lines that a command prints.

use std::io::{self, Read};
use std::process::{ChildStdout, ExitStatus, Stdio};
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use super::feed::{Feed, ReadError};
use super::source::{read_stream, widen_pipe};
use crate::app::command::{Activity, PreparedCommand, describe_status};
use crate::app::exit::spawn;
use crate::app::settings::LineFormat;
use crate::mutex::lock;

/// How much of a command's stderr is kept, to explain a failure.
const MAX_STDERR_BYTES: usize = 64 << 10;
/// Something that the command left running may hold its stderr open, so the wait for its end is limited.
const STDERR_WAIT: Duration = Duration::from_millis(200);

/// A command's output, which records in the [`Activity`] that some has come.
struct ObservedStdout(ChildStdout, Arc<Activity>);

impl Read for ObservedStdout {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|_| self.1.has_printed.store(true, SeqCst))
    }
}

pub(super) fn read_command(mut command: PreparedCommand, format: LineFormat, feed: &Feed) -> Result<(), ReadError> {
    let (mut child, group) = command.start(Stdio::piped(), Stdio::piped())?;
    feed.attach_command(group.clone());
    let (Some(stdout), Some(stderr)) = (child.stdout.take(), child.stderr.take()) else { return Ok(()) };
    let activity = command.activity.clone();
    let (stderr_open, stderr_closed) = mpsc::channel::<()>();
    let started = spawn("stderr", move || {
        keep_stderr(stderr, &activity);
        drop(stderr_open);
    });
    widen_pipe(&stdout);
    let stdout = ObservedStdout(stdout, command.activity.clone());
    let result =
        started.map_err(ReadError::from).and_then(|()| read_stream(stdout, "the source command", format, feed));
    if result.is_err() {
        group.run();
    }
    let status = child.wait().ok();
    group.cancel();
    if let Some(status) = status {
        command.pass_on_interrupt(status);
    }
    result?;
    let Some(failure) = status.filter(|status| !status.success()) else { return Ok(()) };
    feed.note_failed_command(command.command.get_args().last().unwrap_or_default().to_string_lossy().into_owned());
    let _ = stderr_closed.recv_timeout(STDERR_WAIT);
    Err(ReadError::Failed(describe_failure(failure, &lock(&command.activity.stderr))))
}

fn keep_stderr(mut stderr: impl Read, activity: &Activity) {
    let mut buffer = [0; 4096];
    while let Ok(count @ 1..) = stderr.read(&mut buffer) {
        let mut kept = lock(&activity.stderr);
        let room = MAX_STDERR_BYTES.saturating_sub(kept.len());
        kept.extend(&buffer[..count.min(room)]);
    }
}

/// The status, and the first three lines of stderr.
fn describe_failure(status: ExitStatus, stderr: &[u8]) -> String {
    let stderr = String::from_utf8_lossy(stderr);
    let lines: Vec<&str> = stderr.lines().map(str::trim).filter(|line| !line.is_empty()).take(3).collect();
    let colon = if lines.is_empty() { "" } else { ": " };
    format!("{}{colon}{}", describe_status(status), lines.join(" / "))
}
