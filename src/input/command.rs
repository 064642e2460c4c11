//! Reads the lines that a command prints.

use std::io::{self, Read};
use std::process::Stdio;

use super::feed::{Feed, Halt};
use super::lines::Format;
use super::source::{read_stream, widen_pipe};
use crate::command::{Prepared, describe_status};
use crate::exit::spawn;

/// How much of a failing command's stderr is kept to explain it.
const MAX_COMPLAINT: u64 = 64 << 10;

pub(super) fn read_command(mut command: Prepared, format: Format, feed: &Feed) -> Result<(), Halt> {
    let (mut child, group) = command.start(Stdio::piped(), Stdio::piped()).map_err(Halt::Failed)?;
    feed.adopt(group.clone());
    let (Some(stdout), Some(mut stderr)) = (child.stdout.take(), child.stderr.take()) else { return Ok(()) };
    let (sender, complaint) = std::sync::mpsc::channel();
    let listening = spawn("stderr", move || {
        let mut text = Vec::new();
        let _ = stderr.by_ref().take(MAX_COMPLAINT).read_to_end(&mut text);
        let _ = sender.send(text);
        let _ = io::copy(&mut stderr, &mut io::sink());
    });
    widen_pipe(&stdout);
    let result = listening.map_err(Halt::Failed).and_then(|()| read_stream(stdout, "the source command", format, feed));
    if result.is_err() {
        group.run();
    }
    let status = child.wait();
    group.cancel();
    let Some(status) = result.map(|()| status.ok().filter(|status| !status.success()))? else { return Ok(()) };
    // Something that the command left running may hold its stderr open.
    let complaint = complaint.recv_timeout(std::time::Duration::from_millis(200)).unwrap_or_default();
    let complaint = String::from_utf8_lossy(&complaint);
    let said: Vec<&str> = complaint.lines().map(str::trim).filter(|line| !line.is_empty()).take(3).collect();
    let colon = if said.is_empty() { "" } else { ": " };
    Err(Halt::Failed(format!("{}{colon}{}", describe_status(status), said.join(" / "))))
}
