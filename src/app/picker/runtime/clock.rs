//! When the event loop does things that no event asks for. An idle picker has no deadline.

use std::time::{Duration, Instant};

use crate::app::picker::state::{Event, Picker};

/// A search that takes less is drawn together with the key that started it.
const FRAME_DELAY: Duration = Duration::from_millis(12);
/// Streaming input and previews are looked at no more often.
const REFRESH: Duration = Duration::from_millis(40);
const TICK: Duration = Duration::from_millis(100);
/// The spinner rests while an open input is silent.
const SPIN_FOR: Duration = Duration::from_secs(3);
/// A key that came ahead of its results waits for input that is still flowing, but not for long.
const FLOWING: Duration = Duration::from_millis(200);
const FIRST_LINE: Duration = Duration::from_millis(600);
const PATIENCE: Duration = Duration::from_millis(1500);

pub struct Clock {
    /// When the screen is to be drawn at the latest, and whether it may be drawn sooner.
    frame: Option<(Instant, bool)>,
    has_drawn: bool,
    last_input: Instant,
    last_refresh: Option<Instant>,
    refresh: Option<Instant>,
    tick: Option<Instant>,
    waiting_since: Option<Instant>,
    impatience: Option<Instant>,
}

impl Clock {
    pub fn new() -> Self {
        let now = Instant::now();
        Self {
            frame: Some((now, true)),
            has_drawn: false,
            last_input: now,
            last_refresh: None,
            refresh: None,
            tick: None,
            waiting_since: None,
            impatience: None,
        }
    }

    /// The screen is out of date. A change that is not `urgent` may be one of very many.
    pub fn note_change(&mut self, urgent: bool) {
        let latest = Instant::now() + if self.has_drawn { FRAME_DELAY } else { Duration::ZERO };
        self.frame.get_or_insert((latest, urgent)).1 |= urgent;
    }

    pub fn note_input(&mut self, has_ended: bool) {
        self.last_input = Instant::now();
        self.refresh = Some(self.last_refresh.filter(|_| !has_ended).map_or(self.last_input, |last| last + REFRESH));
    }

    /// Whether to draw now.
    pub fn take_frame(&mut self, picker: &Picker) -> bool {
        let is_due = self
            .frame
            .take_if(|&mut (latest, urgent)| urgent && !picker.is_searching() || latest <= Instant::now())
            .is_some();
        self.has_drawn |= is_due;
        is_due
    }

    pub fn deadline(&mut self, picker: &Picker, has_screen: bool) -> Option<Instant> {
        let now = Instant::now();
        let spins = !picker.loaded.done && now < self.last_input + SPIN_FOR || picker.preview.is_awaited();
        self.tick = (spins && has_screen).then(|| self.tick.unwrap_or(now + TICK));
        self.waiting_since = picker.awaits_input().then(|| self.waiting_since.unwrap_or(now));
        self.impatience = self.waiting_since.map(|since| match picker.loaded.lines.is_empty() {
            true => since + FIRST_LINE,
            false => (since + PATIENCE).min(self.last_input + FLOWING),
        });
        let frame = self.frame.filter(|_| has_screen).map(|(latest, _)| latest);
        [frame, self.refresh, self.tick, self.impatience].into_iter().flatten().min()
    }

    pub fn due_events(&mut self) -> Vec<Event> {
        let now = Instant::now();
        if self.refresh.is_some_and(|due| due <= now) {
            self.last_refresh = Some(now);
        }
        let timers = [
            (&mut self.refresh, Event::InputNews),
            (&mut self.tick, Event::Tick),
            (&mut self.impatience, Event::OutOfPatience),
        ];
        timers.into_iter().filter_map(|(timer, event)| timer.take_if(|due| *due <= now).map(|_| event)).collect()
    }
}
