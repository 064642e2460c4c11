//! Fills a preview on a thread of its own.

use std::ffi::OsStr;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::content::{Content, MAX_BYTES};
use super::file;
use crate::app::command::{Invocation, PreparedCommand, ProcessGroup, describe_status};
use crate::app::error::cause;
use crate::app::exit::spawn;
use crate::mutex::lock;

/// A command that prints without end is read at this pace, to leave the processor to the search.
const PAUSE_BETWEEN_READS: Duration = Duration::from_millis(15);

pub enum Subject {
    Command(Invocation),
    File(Vec<u8>),
}

pub struct Job {
    pub subject: Subject,
    pub content: Arc<Mutex<Content>>,
    /// Keep the end of a long output rather than its start.
    pub keeps_tail: bool,
}

/// Dropping it kills the command with all that it started.
pub struct Running(Option<ProcessGroup>);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.iter().for_each(|group| group.run());
    }
}

impl Job {
    /// `notify` is called whenever the content has changed.
    pub fn start(
        self,
        prepare: impl FnOnce(&Invocation) -> Result<PreparedCommand, String>,
        notify: impl Fn() + Send + 'static,
    ) -> Running {
        let content = self.content.clone();
        let started = match self.subject {
            Subject::Command(invocation) => {
                prepare(&invocation).and_then(|command| run(command, self.content, self.keeps_tail, notify)).map(Some)
            }
            Subject::File(path) => spawn("preview", move || {
                let mut described = file::describe(OsStr::from_bytes(&path).as_ref());
                described.is_done = true;
                *lock(&self.content) = described;
                notify();
            })
            .map(|()| None)
            .map_err(String::from),
        };
        Running(started.unwrap_or_else(|message| {
            end(&content, Some(message));
            None
        }))
    }
}

fn run(
    mut command: PreparedCommand,
    content: Arc<Mutex<Content>>,
    keeps_tail: bool,
    notify: impl Fn() + Send + 'static,
) -> Result<ProcessGroup, String> {
    let pipe = std::io::pipe().and_then(|(reader, writer)| Ok((reader, writer.try_clone()?, writer)));
    let (mut reader, stdout, stderr) = pipe.map_err(|error| format!("cannot make a pipe: {}", cause(&error)))?;
    // A preview starts on every move of the cursor, so it may not take the keys.
    let refused = content.clone();
    command.on_prompt = Some(Box::new(move |prompt| {
        lock(&refused).add_notice("the command asks on the terminal, which a preview cannot: run it with execute");
        prompt.refuse();
    }));
    let (mut child, group) = command.start(stdout, stderr)?;
    let own_group = group.clone();
    spawn("preview", move || {
        let (mut buffer, mut notice, mut total) = (vec![0; 64 << 10], None, 0);
        while let Ok(count @ 1..) = reader.read(&mut buffer) {
            let mut content = lock(&content);
            content.append(&buffer[..count]);
            if keeps_tail {
                content.drop_head();
            } else if content.is_full() {
                content.drop_tail();
                notice = Some("the preview is cut here, at its limit".to_owned());
                own_group.run();
                break;
            }
            drop(content);
            notify();
            total += count;
            if total > MAX_BYTES / 4 {
                std::thread::sleep(PAUSE_BETWEEN_READS);
            }
        }
        let failure = child.wait().ok().filter(|status| status.code().is_some_and(|code| code != 0));
        // What it left running goes now, while the number of its group cannot be another's.
        own_group.run();
        drop(command);
        end(&content, notice.or(failure.map(describe_status)));
        notify();
    })?;
    Ok(group)
}

fn end(content: &Mutex<Content>, notice: Option<String>) {
    let mut content = lock(content);
    notice.iter().for_each(|notice| content.add_notice(notice));
    content.is_done = true;
}
