//! The event loop's timers: when to draw, to look at new input, to move the spinner, and to stop waiting.
//!
//! Each is an optional deadline, and the loop sleeps until the earliest. An idle picker has none.

use std::time::{Duration, Instant};

use crate::app::picker::state::{Event, Picker};
use crate::app::settings::bindings::{Bindings, Key};

/// A search that takes less is drawn together with the key that started it.
const FRAME_DELAY: Duration = Duration::from_millis(12);
/// Streaming input and previews are looked at no more often.
const REFRESH: Duration = Duration::from_millis(40);
const TICK: Duration = Duration::from_millis(100);
/// The spinner rests while an open input is silent.
const SPIN_FOR: Duration = Duration::from_secs(3);
/// A key that was typed ahead of its results waits for more input, until that has been silent this long.
const INPUT_SILENCE: Duration = Duration::from_millis(200);
/// The longest that such a key waits for the first line, and for the end of an input that keeps coming.
const FIRST_LINE_TIMEOUT: Duration = Duration::from_millis(600);
const INPUT_TIMEOUT: Duration = Duration::from_millis(1500);

/// The screen is out of date.
struct PendingFrame {
    deadline: Instant,
    /// It is drawn before the deadline if no search is running.
    is_urgent: bool,
}

/// An `every(N)` event.
struct Interval {
    event: Key,
    period: Duration,
    /// None until the screen has opened.
    due: Option<Instant>,
}

pub struct Timers {
    frame: Option<PendingFrame>,
    has_drawn: bool,
    last_input: Instant,
    last_refresh: Option<Instant>,
    refresh: Option<Instant>,
    tick: Option<Instant>,
    waiting_since: Option<Instant>,
    input_timeout: Option<Instant>,
    intervals: Vec<Interval>,
}

impl Timers {
    pub fn new(bindings: &Bindings) -> Self {
        let now = Instant::now();
        Self {
            frame: Some(PendingFrame { deadline: now, is_urgent: true }),
            has_drawn: false,
            last_input: now,
            last_refresh: None,
            refresh: None,
            tick: None,
            waiting_since: None,
            input_timeout: None,
            intervals: bindings.intervals().map(|(event, period)| Interval { event, period, due: None }).collect(),
        }
    }

    /// The screen is out of date. A change that is not urgent may be one of very many, such as a preview's output.
    pub fn note_change(&mut self, is_urgent: bool) {
        let deadline = Instant::now() + if self.has_drawn { FRAME_DELAY } else { Duration::ZERO };
        self.frame.get_or_insert(PendingFrame { deadline, is_urgent }).is_urgent |= is_urgent;
    }

    pub fn note_input(&mut self, has_ended: bool) {
        self.last_input = Instant::now();
        self.refresh = Some(self.last_refresh.filter(|_| !has_ended).map_or(self.last_input, |last| last + REFRESH));
    }

    /// Whether to draw now.
    pub fn take_frame(&mut self, picker: &Picker) -> bool {
        let is_due = self
            .frame
            .take_if(|frame| frame.is_urgent && !picker.is_searching() || frame.deadline <= Instant::now())
            .is_some();
        self.has_drawn |= is_due;
        is_due
    }

    pub fn deadline(&mut self, picker: &Picker, has_screen: bool) -> Option<Instant> {
        let now = Instant::now();
        let spins = !picker.loaded.done && now < self.last_input + SPIN_FOR || picker.needs_ticks();
        self.tick = (spins && has_screen).then(|| self.tick.unwrap_or(now + TICK));
        self.waiting_since = picker.awaits_input().then(|| self.waiting_since.unwrap_or(now));
        self.input_timeout = self.waiting_since.map(|since| match picker.loaded.lines.is_empty() {
            true => since + FIRST_LINE_TIMEOUT,
            false => (since + INPUT_TIMEOUT).min(self.last_input + INPUT_SILENCE),
        });
        let frame = self.frame.as_ref().filter(|_| has_screen).map(|frame| frame.deadline);
        let intervals = self.intervals.iter_mut().filter(|_| has_screen);
        let intervals = intervals.map(|interval| *interval.due.get_or_insert(now + interval.period));
        [frame, self.refresh, self.tick, self.input_timeout].into_iter().flatten().chain(intervals).min()
    }

    pub fn due_events(&mut self) -> Vec<Event> {
        let now = Instant::now();
        if self.refresh.is_some_and(|due| due <= now) {
            self.last_refresh = Some(now);
        }
        let timers = [
            (&mut self.refresh, Event::InputChanged),
            (&mut self.tick, Event::Tick),
            (&mut self.input_timeout, Event::InputTimeout),
        ];
        let mut events: Vec<_> =
            timers.into_iter().filter_map(|(timer, event)| timer.take_if(|due| *due <= now).map(|_| event)).collect();
        for interval in &mut self.intervals {
            if let Some(due) = interval.due.take_if(|due| *due <= now) {
                // Beats that were missed, as during `execute`, are not made up for.
                interval.due = Some(due + interval.period).filter(|&next| next > now);
                events.push(Event::Interval(interval.event));
            }
        }
        events
    }
}
