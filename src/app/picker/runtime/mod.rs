//! The event loop: it waits for events, hands them to the state, and carries out the effects.

mod clock;
mod effects;
mod ending;
mod history_file;
mod mailbox;

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::Instant;

use self::clock::Clock;
use self::mailbox::{Mailbox, Message};
use super::engine::{Answer, Engine, Order};
use super::preview::Running;
use super::state::{Event, History, Outcome, Picker};
use super::terminal::{Terminal, is_readable};
use super::view;
use crate::app::exit::{ExitCode, Failure, spawn};
use crate::app::input::{Feed, Source};
use crate::app::remember::RememberedPicks;
use crate::app::settings::Settings;
use crate::app::settings::look::Palette;

struct Runtime<'a> {
    settings: &'a Settings,
    picker: Picker<'a>,
    palette: Palette,
    /// Not opened until the picker wants a screen.
    terminal: Option<Terminal>,
    mailbox: Mailbox,
    clock: Clock,
    engine: mpsc::Sender<Order>,
    /// Set after each order, to end what the engine does meanwhile.
    has_orders: Arc<AtomicBool>,
    feed: Option<Feed>,
    preview: Option<Running>,
    remembered: Option<RememberedPicks>,
}

pub fn pick(settings: &Settings) -> Result<ExitCode, Failure> {
    let mut runtime = Runtime::new(settings)?;
    let outcome = runtime.run()?;
    runtime.conclude(outcome)
}

/// Lets the tests of a debug build make a worker panic, on the query that a variable names.
fn panic_if_asked(_order: &Order) {
    #[cfg(debug_assertions)]
    if let Order::Search(request) = _order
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
        let remembered = RememberedPicks::open(settings.remember.as_deref(), &roots)?;
        let history = settings
            .history
            .as_deref()
            .map(history_file::read)
            .transpose()?
            .map_or_else(History::default, History::new);
        let mailbox = Mailbox::new()?;
        let ((engine, orders), sender, options) = (mpsc::channel(), mailbox.sender(), settings.search.clone());
        let has_orders = Arc::<AtomicBool>::default();
        let interruption = has_orders.clone();
        spawn("search", move || {
            serve(Engine::new(options), &orders, &interruption, |answer| {
                sender.send(Message::Event(Event::Answer(answer)))
            });
        })?;
        let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let (picker, palette) =
            (Picker::new(settings, history, !roots.is_empty()), settings.look.theme.palette(no_color));
        let runtime = Self {
            settings,
            picker,
            palette,
            terminal: None,
            mailbox,
            clock: Clock::new(),
            engine,
            has_orders,
            feed: None,
            preview: None,
            remembered,
        };
        runtime.remembered.iter().for_each(|remembered| runtime.order(Order::Recall(remembered.clone())));
        Ok(runtime)
    }

    fn run(&mut self) -> Result<Outcome, Failure> {
        loop {
            if self.picker.wants_screen() {
                self.open_terminal()?;
            }
            while let Some(effect) = self.picker.next_effect() {
                if let Some(outcome) = self.carry_out(effect)? {
                    return Ok(outcome);
                }
            }
            if let Some(terminal) = self.terminal.as_mut().filter(|_| self.clock.take_frame(&self.picker)) {
                terminal.show(view::draw(&self.picker, &self.palette))?;
            }
            self.wait()?;
        }
    }

    fn open_terminal(&mut self) -> Result<(), Failure> {
        if self.terminal.is_none() {
            let Settings { tty, look, no_mouse, .. } = self.settings;
            let terminal = self.terminal.insert(Terminal::open(tty.as_deref(), look.height.is_some(), !no_mouse)?);
            self.picker.handle(Event::Resized(terminal.size()));
        }
        Ok(())
    }

    /// Sleeps until something happens, and tells the picker.
    fn wait(&mut self) -> Result<(), Failure> {
        let awaits_first_line = !self.picker.loaded.done && self.picker.loaded.lines.is_empty();
        let deadlines = [
            self.terminal.as_ref().filter(|_| awaits_first_line).and_then(Terminal::next_producer_check),
            self.clock.deadline(&self.picker, self.terminal.is_some()),
            self.terminal.as_ref().and_then(Terminal::deadline),
        ];
        let timeout =
            deadlines.into_iter().flatten().min().map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let descriptors: Vec<_> = std::iter::once(self.mailbox.descriptor())
            .chain(self.terminal.as_ref().map(Terminal::descriptor))
            .collect();
        let readable = is_readable(&descriptors, timeout);

        if let Some(terminal) = &mut self.terminal
            && terminal.yield_to_producer()
        {
            return self.without_terminal(|_| ());
        }

        let mut events = Vec::new();
        for message in self.mailbox.take() {
            match (message, &mut self.terminal) {
                (Message::Event(event), _) => events.push(event),
                (Message::InputNews { has_ended }, _) => self.clock.note_input(has_ended),
                (Message::PreviewNews, _) => self.clock.note_change(false),
                (Message::Resized, Some(terminal)) => {
                    terminal.follow_resize()?;
                    events.push(Event::Resized(terminal.size()));
                }
                (Message::Prompt(prompt), terminal) => {
                    prompt.allow(&terminal.as_mut().map_or_else(String::new, Terminal::lend));
                    self.without_terminal(|_| ())?;
                }
                (Message::Continued, Some(_)) => self.without_terminal(|_| ())?,
                (Message::Resized | Message::Continued, None) => {}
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
        events.extend(self.clock.due_events());
        for event in events {
            self.clock.note_change(true);
            self.picker.handle(event);
        }
        Ok(())
    }

    /// Gives the terminal back for the time of `work`.
    fn without_terminal<T>(&mut self, work: impl FnOnce(Option<&Terminal>) -> T) -> Result<T, Failure> {
        self.terminal.iter_mut().for_each(Terminal::give_back);
        let result = work(self.terminal.as_ref());
        if let Some(terminal) = &mut self.terminal {
            terminal.wait_for_turn()?;
            self.mailbox.forget_signals();
            terminal.take()?;
            self.picker.handle(Event::Resized(terminal.size()));
            self.clock.note_change(true);
        }
        Ok(result)
    }

    fn order(&self, order: Order) {
        // The engine ends only by a panic, which ends the program.
        let _ = self.engine.send(order);
        self.has_orders.store(true, SeqCst);
    }
}

/// The engine's thread. It rests after an answer, if no order is waiting.
fn serve(mut engine: Engine, orders: &mpsc::Receiver<Order>, has_orders: &AtomicBool, send: impl Fn(Box<Answer>)) {
    let mut waiting = None;
    while let Some(order) = waiting.take().or_else(|| orders.recv().ok()).inspect(panic_if_asked) {
        let Some(answer) = engine.obey(order) else { continue };
        send(Box::new(answer));
        has_orders.store(false, SeqCst);
        waiting = orders.try_recv().ok();
        if waiting.is_none() {
            engine.rest(has_orders);
        }
    }
}
