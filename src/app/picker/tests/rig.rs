//! Drives a picker and its engine step by step, and checks the screen against a fresh search.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;

use ratatui::layout::{Position, Rect, Size};

use super::steps::Step;
use crate::app::input::{Feed, Source};
use crate::app::picker::engine::{Answer, Engine, Order};
use crate::app::picker::state::{Effect, Event, History, Load, Outcome, Picker};
use crate::app::picker::view::{self, Frame};
use crate::app::settings::Settings;
use crate::app::settings::bindings::Key;
use crate::app::settings::look::InfoStyle;
use crate::mutex::lock;
use crate::search::Searcher;

/// Stands where the runtime does, with queues in place of threads.
pub struct Rig<'a> {
    pub picker: Picker<'a>,
    engine: Engine,
    orders: VecDeque<Order>,
    answers: VecDeque<Answer>,
    feed: Feed,
    runs_command: bool,
    /// Each with the number of its list.
    excluded: Vec<(u64, u32)>,
    bound_keys: u32,
    /// It ended before it had a screen. Any other end is passed over, so that a case goes on.
    has_ended: bool,
}

pub fn settings(flags: &[&str]) -> Settings {
    Settings::from_layers(["typick"].iter().chain(flags).map(Into::into), &|_| None, || None).unwrap()
}

impl<'a> Rig<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let mut rig = Self {
            picker: Picker::new(settings, History::new(vec!["ab".into()]), true),
            engine: Engine::new(settings.search.clone()),
            orders: VecDeque::new(),
            answers: VecDeque::new(),
            feed: Feed::new(0, || ()),
            runs_command: false,
            excluded: Vec::new(),
            bound_keys: 0,
            has_ended: false,
        };
        rig.tell(Event::Resized(Size::new(60, 12)));
        rig
    }

    fn tell(&mut self, event: Event) {
        self.picker.handle(event);
        while let Some(effect) = self.picker.next_effect() {
            self.carry_out(effect);
        }
        self.draw();
    }

    fn draw(&self) -> Frame {
        let frame = view::draw(&self.picker, &self.picker.settings.look.theme.palette(false));
        assert!(frame.cursor.is_none_or(|cursor| frame.buffer.area.contains(cursor)));
        frame
    }

    fn carry_out(&mut self, effect: Effect) {
        match effect {
            Effect::Order(order) => {
                if let Order::Exclude { list, indices } = &order {
                    self.excluded.extend(indices.iter().map(|&index| (*list, index)));
                }
                self.orders.push_back(order);
            }
            Effect::Load(load) => {
                self.feed = Feed::new(self.picker.settings.reading.header_lines, || ());
                let whole = matches!(load, Load::Command { whole: true, .. });
                self.orders.push_back(Order::Input { feed: self.feed.clone(), whole });
            }
            Effect::Run(..) => self.runs_command = true,
            Effect::Preview(Some(job)) => {
                let mut content = lock(&job.content);
                content.append("one\n\x1b[1m漢\ttwo two two two two two two two\n".repeat(6).as_bytes());
                content.is_done = true;
            }
            Effect::Finish(Outcome::Accepted(accepted)) => {
                assert!(accepted.indices.iter().all(|&index| (index as usize) < accepted.lines.len()));
                self.has_ended |= !self.picker.wants_screen();
            }
            Effect::Preview(None) | Effect::Finish(_) | Effect::Forget(_) | Effect::Repaint | Effect::Suspend => {}
        }
    }

    pub fn take(&mut self, step: &Step) {
        match step {
            Step::Press(_) | Step::Do(_) | Step::Paste(_) | Step::Click(..) if !self.picker.wants_screen() => {}
            Step::Press(name) => self.tell(Event::Key(Key::named(name))),
            Step::Do(action) => {
                // Keys wait in line, so each action needs a key of its own.
                let name = char::from_u32('가' as u32 + self.bound_keys).unwrap().to_string();
                self.bound_keys += 1;
                self.picker.bindings.bind(&format!("{name}:{action}")).unwrap();
                self.tell(Event::Key(Key::parse(&name).unwrap()));
            }
            Step::Paste(text) => self.tell(Event::Paste(text.to_string())),
            Step::Click(name, x, y) => self.tell(Event::Mouse(Key::named(name), Position::new(*x, *y))),
            Step::Resize(width, height) => self.tell(Event::Resized(Size::new(*width, *height))),
            Step::Lines(_) | Step::EndInput if self.feed.loaded().done => {}
            Step::Lines(lines) => {
                assert!(self.feed.fill(|filling| lines.iter().for_each(|line| filling.push(line))).is_ok());
                self.tell(Event::InputNews);
            }
            Step::EndInput => {
                Source::Paths(Vec::new()).read_into(&self.feed, &self.picker.settings.reading);
                self.tell(Event::InputNews);
            }
            Step::Work => self.answers.extend(self.orders.pop_front().and_then(|order| self.engine.obey(order))),
            Step::Deliver => {
                if let Some(answer) = self.answers.pop_front() {
                    self.tell(Event::Answer(Box::new(answer)));
                }
            }
            Step::EndCommand(output) if std::mem::take(&mut self.runs_command) => {
                self.tell(Event::CommandEnded(Ok(output.as_bytes().to_vec())))
            }
            Step::EndCommand(_) => {}
            Step::Wait => [Event::Tick, Event::OutOfPatience].into_iter().for_each(|event| self.tell(event)),
            Step::Settle => self.settle(),
        }
    }

    fn settle(&mut self) {
        for _ in 0..2000 {
            if self.orders.is_empty() && self.answers.is_empty() && !self.runs_command && !self.picker.awaits_input() {
                return self.check();
            }
            [Step::Work, Step::Deliver, Step::EndCommand(""), Step::Wait].iter().for_each(|step| self.take(step));
        }
        panic!("the picker never comes to rest");
    }

    /// The lines that a fresh search lists. None where the picker lists something else by design.
    fn expected(&self) -> Option<Vec<u32>> {
        let picker = &self.picker;
        if picker.list.is_review() {
            return Some(picker.marks.in_order());
        }
        if picker.browses {
            assert_eq!(picker.list.count(), picker.loaded.lines.len());
            return None;
        }
        let mut searcher = Searcher::new(picker.options.clone());
        let excluded = self.excluded.iter().filter(|(list, _)| *list == picker.list.listing.list);
        searcher.exclude(&excluded.map(|&(_, index)| index).collect::<Vec<_>>());
        let ranking = searcher.search(&picker.loaded.lines, picker.search_text(), usize::MAX, &AtomicBool::new(false));
        assert!(ranking.is_ok() || picker.notice().is_some(), "a wrong query is not reported");
        ranking.ok().map(|ranking| ranking.best)
    }

    fn check(&self) {
        let (picker, list, input) = (&self.picker, &self.picker.list, self.feed.loaded());
        if !picker.wants_screen() {
            return assert!(self.has_ended || !input.done, "the screen never opens");
        }
        assert!(picker.is_current());
        assert!(!input.done || picker.loaded.done && picker.loaded.lines.len() == input.lines.len());
        assert!(picker.marks.len() <= picker.marks.limit);
        let Some(expected) = self.expected() else { return };
        assert_eq!(list.count(), expected.len());
        assert!(list.cells.iter().all(|&(position, _)| list.get(position) == Some(expected[position])));
        let has_cursor = list.cells.iter().any(|&(position, _)| position == list.cursor);
        assert!(has_cursor || expected.is_empty() || picker.areas.list.is_empty(), "the cursor is out of view");
        if picker.help.is_none() {
            self.check_screen(&expected);
        }
    }

    fn check_screen(&self, expected: &[u32]) {
        let (picker, frame) = (&self.picker, self.draw());
        let text = |area: Rect| area.positions().map(|place| frame.buffer[place].symbol()).collect::<String>();
        for &(position, cell) in &picker.list.cells {
            let line = picker.list.listing.lines.to_vec(expected[position]);
            let is_plain =
                line.iter().all(|byte| matches!(byte, b' '..=b'~')) && picker.settings.fields.with_nth.is_none();
            if is_plain && line.len() + 3 <= cell.width.into() {
                assert!(text(cell).contains(str::from_utf8(&line).unwrap()), "{:?} lacks {line:?}", text(cell));
            }
        }
        let status = picker.areas.status;
        let has_counts =
            picker.shows_prompt && matches!(picker.settings.look.info, InfoStyle::OwnLine | InfoStyle::Right);
        if has_counts && status.height > 0 && status.width > 20 {
            assert!(text(status).contains(&format!(" {}/{}", expected.len(), picker.loaded.lines.len())));
        }
    }
}

pub fn play<'a>(settings: &'a Settings, steps: &[Step]) -> Rig<'a> {
    let mut rig = Rig::new(settings);
    for step in steps.iter().chain(&[Step::EndInput, Step::Settle]) {
        rig.take(step);
    }
    rig
}
