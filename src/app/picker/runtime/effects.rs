//! Carries out what the picker's state asks for.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::process::{Command, Stdio};
use std::sync::atomic::Ordering::SeqCst;

use rustix::process::Signal;

use super::Runtime;
use super::mailbox::Message;
use crate::app::command::{Invocation, PreparedCommand};
use crate::app::exit::{COMMAND_HAS_TERMINAL, Failure, spawn, suspend};
use crate::app::input::{Feed, Source};
use crate::app::picker::engine::Order;
use crate::app::picker::state::{Effect, Event, Load, Manner, Outcome};
use crate::app::picker::terminal::Terminal;

/// The most that `transform` and its kin read.
const MAX_OUTPUT: u64 = 1 << 20;

impl Runtime<'_> {
    /// Returns the outcome, if this ends the picker.
    pub(super) fn carry_out(&mut self, effect: Effect) -> Result<Option<Outcome>, Failure> {
        match effect {
            Effect::Finish(outcome) => return Ok(Some(outcome)),
            Effect::Order(order) => self.order(order),
            Effect::Load(load) => self.load(load)?,
            Effect::Run(invocation, Manner::OnTerminal) => {
                let command = self.prepare(&invocation);
                let ended = self.without_terminal(|terminal| run_on_terminal(command?, terminal))?;
                self.picker.handle(Event::CommandEnded(ended.map(|()| Vec::new())));
            }
            Effect::Run(invocation, manner) => {
                if let Err(message) = self.prepare(&invocation).and_then(|command| self.run_aside(command, manner)) {
                    self.picker.handle(Event::CommandEnded(Err(message)));
                }
            }
            Effect::Preview(job) => {
                self.preview = None;
                let sender = self.mailbox.sender();
                self.preview = job.map(|job| {
                    job.start(|invocation| self.prepare_preview(invocation), move || sender.send(Message::PreviewNews))
                });
            }
            Effect::Forget(line) => {
                let failure = self.remembered.as_ref().and_then(|remembered| remembered.forget(&line).err());
                self.picker.handle(Event::Notice(failure.unwrap_or("forgotten".into())));
                self.order(Order::Forget(line));
            }
            Effect::Repaint => self.terminal.iter_mut().for_each(Terminal::invalidate),
            // The whole pipeline stops, as if the terminal had sent the signal. Without job control nothing does.
            Effect::Suspend => self.without_terminal(|_| _ = suspend(Signal::TSTP))?,
        }
        Ok(None)
    }

    pub(super) fn prepare(&self, invocation: &Invocation) -> Result<PreparedCommand, String> {
        invocation.prepare(&self.settings.shell, &self.settings.fields.delimiter, self.settings.terminator())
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
        let (mut source, whole) = match load {
            Load::Source { use_ignore_files } => {
                reading.walker.use_ignore_files = use_ignore_files;
                (Ok(Source::from_settings(self.settings)), false)
            }
            Load::Command { invocation, whole } => (self.prepare(&invocation).map(Source::Command), whole),
        };
        if let Ok(Source::Command(command)) = &mut source {
            self.forward_prompts(command);
        }
        let (news, end) = (self.mailbox.sender(), self.mailbox.sender());
        let feed = Feed::new(reading.header_lines, move || news.send(Message::InputNews { has_ended: false }));
        self.feed.replace(feed.clone()).iter().for_each(Feed::stop);
        self.order(Order::Input { feed: feed.clone(), whole });
        self.clock.note_input(false);
        Ok(spawn("input", move || {
            source.map_or_else(|message| feed.fail(message), |source| source.read_into(&feed, &reading));
            end.send(Message::InputNews { has_ended: true });
        })?)
    }

    /// The event loop has the terminal, so it is the one to lend it.
    fn forward_prompts(&self, command: &mut PreparedCommand) {
        let sender = self.mailbox.sender();
        command.on_prompt = Some(Box::new(move |prompt| sender.send(Message::Prompt(prompt))));
    }

    /// Runs a command while the screen stays alive, and sends word when it has ended.
    fn run_aside(&self, mut command: PreparedCommand, manner: Manner) -> Result<(), String> {
        self.forward_prompts(&mut command);
        let (mut child, group) =
            command.start(if manner == Manner::ForOutput { Stdio::piped() } else { Stdio::null() }, Stdio::null())?;
        let sender = self.mailbox.sender();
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
            let refusal = || format!("a command printed more than the limit of {} MiB", MAX_OUTPUT >> 20);
            sender.send(Message::Event(Event::CommandEnded(if is_too_long { Err(refusal()) } else { Ok(output) })));
        })?;
        Ok(())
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

fn run_on_terminal(mut prepared: PreparedCommand, terminal: Option<&Terminal>) -> Result<(), String> {
    let attached = terminal.map_or(Ok(()), |terminal| attach(&mut prepared.command, terminal.file(), true));
    COMMAND_HAS_TERMINAL.store(true, SeqCst);
    let status = attached.and_then(|()| prepared.command.status());
    // The Ctrl-C that ended the command may still be on its way to the thread that watches signals.
    if status.as_ref().is_ok_and(|status| !status.success()) {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    COMMAND_HAS_TERMINAL.store(false, SeqCst);
    status.map(drop).map_err(|error| prepared.spawn_error(error).into())
}
