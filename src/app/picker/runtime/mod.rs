//! The event loop: it waits for events, hands them to the state, and carries out the effects.
//!
//! One thread polls the terminal and the [`EventChannel`], until the next deadline of the [`Timers`]. Reading,
//! searching and previews run on threads of their own and report through that channel, so none of them
//! can delay a key.

mod channel;
mod effects;
mod finish;
mod history_file;
mod remote;
mod timers;

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Weak, mpsc};
use std::time::{Duration, Instant};

use self::channel::{EventChannel, LoopMessage};
use self::remote::Remote;
use self::timers::Timers;
use super::preview::JobGuard;
use super::search_service::{SearchMessage, SearchResponse, SearchService};
use super::state::{Event, History, Picker, PickerOutcome};
use super::styled::StyledLine;
use super::terminal::{Terminal, is_readable};
use super::view;
use crate::app::error::cause;
use crate::app::exit::{Cleanup, ExitCode, Failure, SIGNALS_ABORT, spawn};
use crate::app::input::{Feed, Source};
use crate::app::popup::show_label;
use crate::app::remember::RememberedPicks;
use crate::app::settings::Settings;
use crate::app::settings::look::{Palette, Section};
use crate::app::text::safe;

struct Runtime<'a> {
    settings: &'a Settings,
    picker: Picker<'a>,
    palette: Palette,
    /// Not opened until the picker wants a screen.
    terminal: Option<Terminal>,
    channel: EventChannel,
    timers: Timers,
    search_sender: mpsc::Sender<SearchMessage>,
    /// Set after each message, to interrupt what the search thread does while idle.
    has_messages: Arc<AtomicBool>,
    feed: Option<Feed>,
    preview: Option<JobGuard>,
    /// The commands of `bg-transform`. Each is owned by the thread that waits for it.
    background: Vec<Weak<Cleanup>>,
    remembered: Option<RememberedPicks>,
    remote: Option<Remote>,
    /// What the border of a floating pane was last given.
    pane_label: Option<String>,
}

pub fn pick(settings: &Settings) -> Result<ExitCode, Failure> {
    if settings.look.ambidouble {
        safe::widen_ambiguous();
    }
    SIGNALS_ABORT.store(settings.as_fzf, SeqCst);
    let mut runtime = Runtime::new(settings)?;
    let outcome = runtime.run()?;
    runtime.finish(outcome)
}

/// Lets the tests of a debug build make a worker panic, on the query that a variable names.
fn panic_if_asked(_message: &SearchMessage) {
    #[cfg(debug_assertions)]
    if let SearchMessage::Search(request) = _message
        && std::env::var("TYPICK_PANIC_ON_QUERY").is_ok_and(|query| query == request.query)
    {
        rayon::broadcast(|_| panic!("asked to"));
    }
}

impl<'a> Runtime<'a> {
    fn new(settings: &'a Settings) -> Result<Self, Failure> {
        let source = Source::from_settings(settings);
        source.check()?;
        let roots = source.roots();
        let remembered = RememberedPicks::open(settings, &roots)?;
        let history = settings
            .history
            .as_deref()
            .map(history_file::read)
            .transpose()?
            .map_or_else(History::default, History::new);
        let channel =
            EventChannel::new().map_err(|error| format!("cannot set up the event loop: {}", cause(&error)))?;
        let (search_sender, messages) = mpsc::channel();
        let listen = |listen| Remote::start(listen, channel.sender(), search_sender.clone());
        let remote = settings.listen.as_ref().map(listen).transpose()?;
        let sender = channel.sender();
        let options = settings.search.clone();
        let has_messages = Arc::<AtomicBool>::default();
        let interruption = has_messages.clone();
        spawn("search", move || {
            serve(SearchService::new(options), &messages, &interruption, |response| {
                sender.send(LoopMessage::Event(Event::Response(response)))
            });
        })?;
        let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let runtime = Self {
            settings,
            picker: Picker::new(settings, history, source.is_walk()),
            palette: settings.look.theme.palette(no_color),
            terminal: None,
            channel,
            timers: Timers::new(&settings.bindings),
            search_sender,
            has_messages,
            feed: None,
            preview: None,
            background: Vec::new(),
            remembered,
            remote,
            pane_label: None,
        };
        runtime
            .remembered
            .iter()
            .for_each(|remembered| runtime.send_to_search(SearchMessage::LoadRemembered(remembered.clone())));
        Ok(runtime)
    }

    fn run(&mut self) -> Result<PickerOutcome, Failure> {
        loop {
            if self.picker.wants_screen() {
                self.open_terminal()?;
            }
            while let Some(effect) = self.picker.next_effect() {
                if let Some(outcome) = self.run_effect(effect)? {
                    return Ok(outcome);
                }
            }
            if let Some(terminal) = self.terminal.as_mut().filter(|_| self.timers.take_frame(&self.picker)) {
                terminal.show(view::draw(&self.picker, &self.palette))?;
            }
            self.remote.iter_mut().for_each(|remote| remote.answer(&self.picker));
            self.update_pane_label();
            self.wait()?;
        }
    }

    fn update_pane_label(&mut self) {
        let label = &self.picker.look.sections[Section::Outer].label;
        if let Some(pane) = self.settings.floating_pane.as_ref().filter(|_| self.pane_label.as_ref() != Some(label)) {
            self.pane_label = Some(label.clone());
            show_label(pane, &safe::one_line(&String::from_utf8_lossy(&StyledLine::of(label).text)));
        }
    }

    fn open_terminal(&mut self) -> Result<(), Failure> {
        if self.terminal.is_none() {
            let terminal = self.terminal.insert(Terminal::open(self.settings)?);
            self.picker.handle(Event::Resized(terminal.size()));
        }
        Ok(())
    }

    /// Sleeps until something happens, and tells the picker.
    fn wait(&mut self) -> Result<(), Failure> {
        let awaits_first_line = !self.picker.loaded.done && self.picker.loaded.lines.is_empty();
        let deadlines = [
            self.terminal.as_ref().filter(|_| awaits_first_line).and_then(Terminal::next_producer_check),
            self.timers.deadline(&self.picker, self.terminal.is_some()),
            self.terminal.as_ref().and_then(Terminal::deadline),
        ];
        let timeout =
            deadlines.into_iter().flatten().min().map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let descriptors: Vec<_> = std::iter::once(self.channel.descriptor())
            .chain(self.terminal.as_ref().map(Terminal::descriptor))
            .collect();
        let readable = is_readable(&descriptors, timeout);

        if let Some(terminal) = &mut self.terminal
            && terminal.yield_to_producer()
        {
            return self.without_terminal(|_| ());
        }

        let mut events = Vec::new();
        for message in self.channel.take() {
            match (message, &mut self.terminal) {
                (LoopMessage::Event(event), _) => events.push(event),
                (LoopMessage::InputChanged { has_ended }, _) => self.timers.note_input(has_ended),
                (LoopMessage::ReportWanted(reader), _) => {
                    self.remote.iter_mut().for_each(|remote| remote.waiting.push(reader.clone()))
                }
                (LoopMessage::PreviewChanged, _) => self.timers.note_change(false),
                (LoopMessage::Resized, Some(terminal)) => {
                    terminal.follow_resize()?;
                    events.push(Event::Resized(terminal.size()));
                }
                (LoopMessage::Prompt(prompt), terminal) => {
                    prompt.allow(&terminal.as_mut().map_or_else(String::new, Terminal::lend));
                    self.without_terminal(|_| ())?;
                }
                (LoopMessage::Continued, Some(_)) => self.without_terminal(|_| ())?,
                (LoopMessage::Resized | LoopMessage::Continued, None) => {}
            }
        }
        if let Some(terminal) = &mut self.terminal {
            // Only the controlling terminal sends SIGWINCH.
            if terminal.has_new_size() {
                terminal.follow_resize()?;
                events.push(Event::Resized(terminal.size()));
            }
            events.extend(terminal.events(readable[1])?);
        }
        events.extend(self.timers.due_events());
        for event in events {
            self.timers.note_change(true);
            self.picker.handle(event);
        }
        Ok(())
    }

    /// Gives the terminal back for the time of `work`.
    fn without_terminal<T>(&mut self, work: impl FnOnce(Option<&Terminal>) -> T) -> Result<T, Failure> {
        self.terminal.iter_mut().for_each(Terminal::restore);
        let answered = self.remote.as_mut().map(|remote| remote.answer_ahead(&self.picker));
        let result = work(self.terminal.as_ref());
        drop(answered);
        if let Some(terminal) = &mut self.terminal {
            terminal.wait_for_turn()?;
            self.channel.forget_signals();
            terminal.acquire()?;
            self.picker.handle(Event::Resized(terminal.size()));
            self.timers.note_change(true);
        }
        Ok(result)
    }

    fn send_to_search(&self, message: SearchMessage) {
        // The search thread ends only by a panic, which ends the program.
        let _ = self.search_sender.send(message);
        self.has_messages.store(true, SeqCst);
    }
}

/// The search thread. After a response it prepares the next search, if no message is waiting.
fn serve(
    mut service: SearchService,
    messages: &mpsc::Receiver<SearchMessage>,
    has_messages: &AtomicBool,
    send: impl Fn(Box<SearchResponse>),
) {
    /// Preparing takes every core, so it lets the response be drawn first.
    const TIME_TO_DRAW: Duration = Duration::from_millis(4);
    let mut waiting = None;
    while let Some(message) = waiting.take().or_else(|| messages.recv().ok()).inspect(panic_if_asked) {
        let Some(response) = service.handle(message) else { continue };
        send(Box::new(response));
        has_messages.store(false, SeqCst);
        waiting = messages.recv_timeout(TIME_TO_DRAW).ok();
        if waiting.is_none() {
            service.prepare_next(has_messages);
        }
    }
}
