//! Carries out the state's effects: starts the threads and commands that they ask for.
//!
//! Only `execute` blocks the event loop, since it has the terminal. All else reports back as an event.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use rustix::process::Signal;

use super::Runtime;
use super::channel::LoopMessage;
use crate::app::command::{Invocation, PreparedCommand, editor_command};
use crate::app::exit::{COMMAND_HAS_TERMINAL, Failure, spawn, suspend};
use crate::app::input::{Feed, Location, Source};
use crate::app::picker::search_service::SearchMessage;
use crate::app::picker::state::{Effect, Event, Load, PickerOutcome, RunMode};
use crate::app::picker::terminal::Terminal;

/// The most that `transform` and its kin read.
const MAX_OUTPUT: u64 = 1 << 20;
/// The time that a signal is given to reach the thread that watches signals.
const SIGNAL_DELAY: Duration = Duration::from_millis(20);

impl Runtime<'_> {
    /// Returns the outcome, if this ends the picker.
    pub(super) fn run_effect(&mut self, effect: Effect) -> Result<Option<PickerOutcome>, Failure> {
        match effect {
            Effect::Finish(outcome) => return Ok(Some(outcome)),
            Effect::Search(message) => self.send_to_search(message),
            Effect::Load(load) => self.load(load)?,
            Effect::Run(invocation, RunMode::Interactive) => {
                let command = self.prepare(&invocation);
                let as_fzf = self.settings.as_fzf;
                let ended = self.without_terminal(|terminal| {
                    let _cover = terminal.filter(|_| as_fzf).and_then(Terminal::cover);
                    run_on_terminal(command?, terminal)
                })?;
                self.picker.handle(Event::CommandEnded(ended.map(|_| Vec::new())));
            }
            Effect::Edit(subject) => {
                let ended = match subject.locate() {
                    Ok(Location { path, line }) => {
                        self.without_terminal(|terminal| run_on_terminal(editor_command(&path, line), terminal))?
                    }
                    Err(_) => Err("this line names no file".into()),
                };
                let output = ended.and_then(|status| match status.code() {
                    Some(126 | 127) => Err("cannot run the editor: set EDITOR to one that is installed".into()),
                    _ => Ok(Vec::new()),
                });
                self.picker.handle(Event::CommandEnded(output));
            }
            Effect::Run(invocation, mode) => {
                if let Err(message) =
                    self.prepare(&invocation).and_then(|command| self.run_in_background(command, mode))
                {
                    self.picker.handle(ended(mode, Err(message)));
                }
            }
            Effect::CancelBackground => {
                self.background.drain(..).filter_map(|group| group.upgrade()).for_each(|group| group.run())
            }
            Effect::Bell => self.terminal.iter().try_for_each(Terminal::ring_bell)?,
            Effect::Preview(job) => {
                self.preview = None;
                let sender = self.channel.sender();
                let cell_height = self.terminal.as_ref().and_then(Terminal::cell_height);
                self.preview = job.map(|job| {
                    job.start(
                        cell_height,
                        |invocation| self.prepare_preview(invocation),
                        move || sender.send(LoopMessage::PreviewChanged),
                    )
                });
            }
            Effect::Forget(line) => {
                let failure = self.remembered.as_ref().and_then(|remembered| remembered.forget(&line).err());
                self.picker.handle(Event::Notice(failure.unwrap_or("forgotten".into())));
                self.send_to_search(SearchMessage::Forget(line));
            }
            Effect::Repaint => self.terminal.iter_mut().for_each(Terminal::invalidate),
            // The whole pipeline stops, as if the terminal had sent the signal. Without job control nothing does.
            Effect::Suspend => self.without_terminal(|_| _ = suspend(Signal::TSTP))?,
        }
        Ok(None)
    }

    pub(super) fn prepare(&self, invocation: &Invocation) -> Result<PreparedCommand, String> {
        let mut prepared =
            invocation.prepare(&self.settings.shell, &self.settings.fields.delimiter, self.settings.terminator())?;
        prepared.command.envs(self.remote.as_ref().map(|remote| remote.server.variable.clone()));
        // The state knows only rows of the picker, which may start further down.
        if let Some((area, terminal)) = self.picker.areas.preview.as_ref().zip(self.terminal.as_ref()) {
            prepared
                .command
                .env("FZF_PREVIEW_TOP", (terminal.top_row(self.picker.areas.whole.height) + area.text.y).to_string());
        }
        Ok(prepared)
    }

    fn prepare_preview(&self, invocation: &Invocation) -> Result<PreparedCommand, String> {
        let mut prepared = self.prepare(invocation)?;
        if let Some(area) = &self.picker.areas.preview {
            prepared.command.env("LINES", area.text.height.to_string()).env("COLUMNS", area.text.width.to_string());
        }
        Ok(prepared)
    }

    fn load(&mut self, load: Load) -> Result<(), Failure> {
        let mut reading = self.settings.reading.clone();
        reading.header_lines = self.picker.header_lines;
        let (mut source, wait_for_end) = match load {
            Load::Source { use_ignore_files } => {
                reading.walker.use_ignore_files = use_ignore_files;
                (Ok(Source::from_settings(self.settings)), false)
            }
            Load::Command { invocation, wait_for_end } => {
                (self.prepare(&invocation).map(Source::Command), wait_for_end)
            }
        };
        if let Ok(Source::Command(command)) = &mut source {
            self.forward_prompts(command);
        }
        let progress = self.channel.sender();
        let end = self.channel.sender();
        let feed =
            Feed::new(reading.header_lines, move || progress.send(LoopMessage::InputChanged { has_ended: false }));
        self.feed.replace(feed.clone()).iter().for_each(Feed::stop);
        self.send_to_search(SearchMessage::SetInput { feed: feed.clone(), wait_for_end });
        self.timers.note_input(false);
        Ok(spawn("input", move || {
            source.map_or_else(|message| feed.fail(message), |source| source.read_into(&feed, &reading));
            end.send(LoopMessage::InputChanged { has_ended: true });
        })?)
    }

    /// The event loop has the terminal, so it is the one to lend it.
    fn forward_prompts(&self, command: &mut PreparedCommand) {
        let sender = self.channel.sender();
        command.on_prompt = Some(Box::new(move |prompt| sender.send(LoopMessage::Prompt(prompt))));
    }

    /// Runs a command while the screen stays alive, and sends an event when it has ended.
    fn run_in_background(&mut self, mut command: PreparedCommand, mode: RunMode) -> Result<(), String> {
        self.forward_prompts(&mut command);
        let (mut child, group) =
            command.start(if mode == RunMode::Silent { Stdio::null() } else { Stdio::piped() }, Stdio::null())?;
        if matches!(mode, RunMode::Background(_)) {
            self.background.retain(|group| group.strong_count() > 0);
            self.background.push(Arc::downgrade(&group));
        }
        let sender = self.channel.sender();
        spawn("command", move || {
            let mut output = Vec::new();
            child.stdout.take().map(|stdout| stdout.take(MAX_OUTPUT + 1).read_to_end(&mut output));
            let is_too_long = output.len() as u64 > MAX_OUTPUT;
            if is_too_long {
                group.run();
            }
            let _ = child.wait();
            // What it started in the background, such as a clipboard's keeper, is meant to live on.
            group.cancel();
            drop(command);
            let too_long = || format!("a command printed more than the limit of {} MiB", MAX_OUTPUT >> 20);
            sender.send(LoopMessage::Event(ended(mode, if is_too_long { Err(too_long()) } else { Ok(output) })));
        })?;
        Ok(())
    }
}

fn ended(mode: RunMode, output: Result<Vec<u8>, String>) -> Event {
    match mode {
        RunMode::Background(id) => Event::BackgroundEnded(id, output),
        RunMode::Info => Event::InfoEnded(output),
        _ => Event::CommandEnded(output),
    }
}

/// Connects a command to the terminal's keys, and with `takes_output` to its screen.
pub(super) fn attach(command: &mut Command, tty: &File, takes_output: bool) -> io::Result<()> {
    command.stdin(tty.try_clone()?);
    if takes_output && !io::stdout().is_terminal() {
        command.stdout(tty.try_clone()?);
    }
    if takes_output && !io::stderr().is_terminal() {
        command.stderr(tty.try_clone()?);
    }
    Ok(())
}

fn run_on_terminal(mut prepared: PreparedCommand, terminal: Option<&Terminal>) -> Result<ExitStatus, String> {
    let attached = terminal.map_or(Ok(()), |terminal| attach(&mut prepared.command, terminal.file(), true));
    COMMAND_HAS_TERMINAL.store(true, SeqCst);
    let status = attached.and_then(|()| prepared.command.status());
    // The Ctrl-C that ended the command may still be on its way to the thread that watches signals.
    if status.as_ref().is_ok_and(|status| !status.success()) {
        std::thread::sleep(SIGNAL_DELAY);
    }
    COMMAND_HAS_TERMINAL.store(false, SeqCst);
    status.map_err(|error| prepared.spawn_error(error).into())
}
