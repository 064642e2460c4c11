//! Reads the lines that a command prints.

use std::io::{self, Read};
use std::process::{ChildStdout, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use super::feed::{Feed, Halt};
use super::lines::Format;
use super::source::{read_stream, widen_pipe};
use crate::app::command::{Activity, PreparedCommand, describe_status};
use crate::app::exit::spawn;
use crate::mutex::lock;

/// How much of a failing command's stderr is kept to explain it.
const MAX_COMPLAINT: usize = 64 << 10;

/// A command's output, which takes note when some comes.
struct Noted(ChildStdout, Arc<Activity>);

impl Read for Noted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|_| self.1.has_printed.store(true, SeqCst))
    }
}

pub(super) fn read_command(mut command: PreparedCommand, format: Format, feed: &Feed) -> Result<(), Halt> {
    let (mut child, group) =
        command.start(Stdio::piped(), Stdio::piped()).map_err(|error| Halt::Failed(error.into()))?;
    feed.adopt(group.clone());
    let (Some(stdout), Some(mut stderr)) = (child.stdout.take(), child.stderr.take()) else { return Ok(()) };
    let (activity, (sender, has_ended)) = (command.activity.clone(), std::sync::mpsc::channel::<()>());
    let listening = spawn("stderr", move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = stderr.read(&mut buffer) {
            let mut kept = lock(&activity.stderr);
            let room = MAX_COMPLAINT.saturating_sub(kept.len());
            kept.extend(&buffer[..count.min(room)]);
        }
        drop(sender);
    });
    widen_pipe(&stdout);
    let stdout = Noted(stdout, command.activity.clone());
    let result = listening
        .map_err(|error| Halt::Failed(error.into()))
        .and_then(|()| read_stream(stdout, "the source command", format, feed));
    if result.is_err() {
        group.run();
    }
    let status = child.wait();
    group.cancel();
    status.iter().for_each(|&status| command.pass_on_interrupt(status));
    let Some(status) = result.map(|()| status.ok().filter(|status| !status.success()))? else { return Ok(()) };
    // Something that the command left running may hold its stderr open.
    let _ = has_ended.recv_timeout(std::time::Duration::from_millis(200));
    let complaint = String::from_utf8_lossy(&lock(&command.activity.stderr)).into_owned();
    let said: Vec<&str> = complaint.lines().map(str::trim).filter(|line| !line.is_empty()).take(3).collect();
    let colon = if said.is_empty() { "" } else { ": " };
    Err(Halt::Failed(format!("{}{colon}{}", describe_status(status), said.join(" / "))))
}
