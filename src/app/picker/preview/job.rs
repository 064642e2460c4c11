//! Fills a preview on a thread of its own.
//!
//! A command runs in its own process group, with stdout and stderr on one pipe. It is killed with all that
//! it started when the next preview starts, or when its output passes the limit.

use std::ffi::OsStr;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::bat::Cancellation;
use super::content::{MAX_BYTES, PreviewContent};
use super::file::{self, Subject};
use super::image::{ImageScanner, MAX_IMAGE_BYTES, Piece};
use crate::app::command::{Invocation, PreparedCommand, ProcessGroup, describe_status};
use crate::app::error::cause;
use crate::app::exit::{Cleanup, spawn};
use crate::app::settings::Decoding;
use crate::app::text::stream::Decoded;
use crate::mutex::lock;

/// A command that prints without end is read at this pace, to leave the processor to the search.
const PAUSE_BETWEEN_READS: Duration = Duration::from_millis(15);
/// This much is read before that pace sets in.
const UNPACED_BYTES: usize = MAX_BYTES / 4;
const READ_SIZE: usize = 64 << 10;

pub enum PreviewSource {
    Command(Invocation),
    /// A command for files. A directory gets the built-in preview instead.
    FileCommand(Invocation),
    BuiltIn(Subject),
}

pub struct PreviewJob {
    pub source: PreviewSource,
    pub content: Arc<Mutex<PreviewContent>>,
    pub options: JobOptions,
}

#[derive(Clone, Copy)]
pub struct JobOptions {
    /// Keep the end of a long output rather than its start.
    pub keeps_tail: bool,
    /// End the text with the command's exit status, if it has failed.
    pub tells_failure: bool,
    pub window_rows: usize,
    pub window_columns: usize,
    pub tabstop: usize,
}

/// Dropping it kills the command with all that it started.
pub struct JobGuard(Option<ProcessGroup>);

impl Drop for JobGuard {
    fn drop(&mut self) {
        self.0.iter().for_each(|group| group.run());
    }
}

impl PreviewJob {
    /// `cell_height` is in pixels. `notify` is called whenever the content has changed.
    pub fn start(
        self,
        cell_height: Option<usize>,
        prepare: impl FnOnce(&Invocation) -> Result<PreparedCommand, String>,
        notify: impl Fn() + Send + 'static,
    ) -> JobGuard {
        let content = self.content.clone();
        let source = match self.source {
            PreviewSource::FileCommand(invocation) => match &invocation.context.current {
                Some((_, line)) if Path::new(OsStr::from_bytes(line)).is_dir() => {
                    PreviewSource::BuiltIn(Subject::Path(line.clone()))
                }
                _ => PreviewSource::Command(invocation),
            },
            other => other,
        };
        let started = match source {
            PreviewSource::Command(invocation) | PreviewSource::FileCommand(invocation) => prepare(&invocation)
                .and_then(|command| run(command, self.content, self.options, ImageScanner::new(cell_height), notify)),
            PreviewSource::BuiltIn(subject) => {
                let cancellation = Arc::<Cancellation>::default();
                let shared = cancellation.clone();
                let guard = Arc::new(Cleanup::new(move || shared.cancel()));
                spawn("preview", move || file::show(subject, &self.content, self.options, &cancellation, notify))
                    .map(|()| guard)
                    .map_err(String::from)
            }
        };
        JobGuard(started.map(Some).unwrap_or_else(|message| {
            end(&content, Some(message));
            None
        }))
    }
}

fn run(
    mut command: PreparedCommand,
    content: Arc<Mutex<PreviewContent>>,
    options: JobOptions,
    scanner: ImageScanner,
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
        let is_cut = read_output(&mut reader, &content, options, scanner, &notify);
        if is_cut {
            own_group.run();
        }
        let notice = is_cut.then(|| "the preview is cut here, at its limit".to_owned());
        let failure =
            child.wait().ok().filter(|status| options.tells_failure && status.code().is_some_and(|code| code != 0));
        // Kill what it left running now, before the id of its process group can be reused.
        own_group.run();
        drop(command);
        end(&content, notice.or(failure.map(describe_status)));
        notify();
    })?;
    Ok(group)
}

/// Appends a command's output to `content` as it comes. Returns whether it was cut at the limit.
fn read_output(
    reader: impl Read,
    content: &Mutex<PreviewContent>,
    options: JobOptions,
    mut scanner: ImageScanner,
    notify: impl Fn(),
) -> bool {
    let Ok(mut reader) = Decoded::new(reader, Decoding::default()) else { return false };
    let mut buffer = vec![0; READ_SIZE];
    // The bytes of text, and those of images too.
    let (mut total, mut read) = (0, 0);
    while let Ok(count @ 1..) = reader.read(&mut buffer) {
        let mut content = lock(content);
        let before = total;
        scanner.scan(&buffer[..count], &mut |piece| match piece {
            Piece::Text(text) => {
                total += text.len();
                content.append(text);
            }
            Piece::Image(image) => content.add_image(image, options.window_rows),
            Piece::TooLarge => content.leave_image_out(),
        });
        if options.keeps_tail {
            content.drop_head();
        } else if content.is_full() {
            content.drop_tail();
            return true;
        }
        drop(content);
        notify();
        read += count;
        if total > UNPACED_BYTES && total > before || read > MAX_IMAGE_BYTES {
            std::thread::sleep(PAUSE_BETWEEN_READS);
        }
    }
    false
}

fn end(content: &Mutex<PreviewContent>, notice: Option<String>) {
    let mut content = lock(content);
    notice.iter().for_each(|notice| content.add_notice(notice));
    content.is_done = true;
}
