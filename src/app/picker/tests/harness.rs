//! Drives a picker and its search service step by step, and checks the screen against a fresh search.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;

use ratatui::layout::{Position, Rect, Size};

use super::steps::TestStep;
use crate::app::input::{Feed, Source};
use crate::app::picker::search_service::{SearchMessage, SearchResponse, SearchService};
use crate::app::picker::state::{Effect, Event, History, Load, Picker, PickerOutcome, RunMode};
use crate::app::picker::view::{self, Frame};
use crate::app::settings::Settings;
use crate::app::settings::bindings::Key;
use crate::app::settings::look::InfoStyle;
use crate::mutex::lock;
use crate::search::Searcher;

/// Stands where the runtime does, with queues in place of threads.
pub struct Harness<'a> {
    pub picker: Picker<'a>,
    service: SearchService,
    messages: VecDeque<SearchMessage>,
    responses: VecDeque<SearchResponse>,
    feed: Feed,
    runs_command: bool,
    /// Each with the generation of its list, and counted with the header's lines.
    excluded: Vec<(u64, u32)>,
    /// The generation of the service's list, and whether another input is about to replace that.
    generation: u64,
    has_next_input: bool,
    bound_keys: u32,
    /// It ended before it had a screen. Any other end is passed over, so that a case goes on.
    has_ended: bool,
}

pub fn settings(flags: &[&str]) -> Settings {
    Settings::from_layers(["typick"].iter().chain(flags).map(Into::into), &|_| None, || None).unwrap()
}

impl<'a> Harness<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let mut harness = Self {
            picker: Picker::new(settings, History::new(vec!["ab".into()]), true),
            service: SearchService::new(settings.search.clone()),
            messages: VecDeque::new(),
            responses: VecDeque::new(),
            feed: Feed::new(0, || ()),
            runs_command: false,
            excluded: Vec::new(),
            generation: 0,
            has_next_input: false,
            bound_keys: 0,
            has_ended: false,
        };
        harness.send(Event::Resized(Size::new(60, 12)));
        harness
    }

    fn send(&mut self, event: Event) {
        self.picker.handle(event);
        while let Some(effect) = self.picker.next_effect() {
            self.run_effect(effect);
        }
        self.draw();
    }

    fn draw(&self) -> Frame {
        let frame = view::draw(&self.picker, &self.picker.settings.look.theme.palette(false));
        assert!(frame.cursor.is_none_or(|cursor| frame.buffer.area.contains(cursor)));
        frame
    }

    fn run_effect(&mut self, effect: Effect) {
        match effect {
            Effect::Search(message) => {
                if let SearchMessage::Exclude { generation, numbers } = &message {
                    self.excluded.extend(
                        numbers.iter().map(|&number| (*generation, (number + self.picker.loaded.header.len()) as u32)),
                    );
                }
                self.messages.push_back(message);
            }
            Effect::Load(load) => {
                self.feed = Feed::new(self.picker.header_lines, || ());
                let wait_for_end = matches!(load, Load::Command { wait_for_end: true, .. });
                self.messages.push_back(SearchMessage::SetInput { feed: self.feed.clone(), wait_for_end });
            }
            Effect::Run(_, RunMode::Background(id)) => self.picker.handle(Event::BackgroundEnded(id, Ok(Vec::new()))),
            Effect::Bell | Effect::CancelBackground => {}
            Effect::Run(_, RunMode::Info) => self.picker.handle(Event::InfoEnded(Ok(b"info".to_vec()))),
            Effect::Run(..) | Effect::Edit(_) => self.runs_command = true,
            Effect::Preview(Some(job)) => {
                let mut content = lock(&job.content);
                content.append("one\n\x1b[1m漢\ttwo two two two two two two two\n".repeat(6).as_bytes());
                content.is_done = true;
            }
            Effect::Finish(PickerOutcome::Accepted(accepted)) => {
                assert!(accepted.indices.iter().all(|&index| (index as usize) < accepted.lines.len()));
                self.has_ended |= !self.picker.wants_screen();
            }
            Effect::Preview(None) | Effect::Finish(_) | Effect::Forget(_) | Effect::Repaint | Effect::Suspend => {}
        }
    }

    pub fn run_step(&mut self, step: &TestStep) {
        match step {
            TestStep::Press(_) | TestStep::Do(_) | TestStep::Paste(_) | TestStep::Click(..) | TestStep::Drag(..)
                if !self.picker.wants_screen() => {}
            TestStep::Press(name) => self.send(Event::Key(Key::named(name))),
            TestStep::Do(action) => {
                // Keys wait in line, so each action needs a key of its own.
                let name = char::from_u32('가' as u32 + self.bound_keys).unwrap().to_string();
                self.bound_keys += 1;
                self.picker.bindings.bind(&format!("{name}:{action}")).unwrap();
                self.send(Event::Key(Key::parse(&name).unwrap()));
            }
            TestStep::Paste(text) => self.send(Event::Paste(text.to_string())),
            TestStep::Drag(x, y) => self.send(Event::Drag(Position::new(*x, *y))),
            TestStep::Click(name, x, y) => self.send(Event::Mouse(Key::named(name), Position::new(*x, *y))),
            TestStep::Resize(width, height) => self.send(Event::Resized(Size::new(*width, *height))),
            TestStep::Lines(_) | TestStep::EndInput if self.feed.loaded().done => {}
            TestStep::Lines(lines) => {
                assert!(self.feed.fill(|filling| lines.iter().for_each(|line| filling.push(line))).is_ok());
                self.send(Event::InputChanged);
            }
            TestStep::EndInput => {
                Source::Paths(Vec::new()).read_into(&self.feed, &self.picker.settings.reading);
                self.send(Event::InputChanged);
            }
            TestStep::HandleMessage => self.handle_message(),
            TestStep::DeliverResponse => {
                if let Some(response) = self.responses.pop_front() {
                    self.send(Event::Response(Box::new(response)));
                }
            }
            TestStep::EndCommand(output) if std::mem::take(&mut self.runs_command) => {
                self.send(Event::CommandEnded(Ok(output.as_bytes().to_vec())))
            }
            TestStep::EndCommand(_) => {}
            TestStep::Wait => [Event::Tick, Event::InputTimeout].into_iter().for_each(|event| self.send(event)),
            TestStep::Settle => self.settle(),
        }
    }

    fn handle_message(&mut self) {
        let Some(message) = self.messages.pop_front() else { return };
        self.has_next_input |= matches!(message, SearchMessage::SetInput { .. });
        if matches!(message, SearchMessage::SetHeaderLines(_)) && !self.has_next_input && self.generation > 0 {
            let kept = self.excluded.iter_mut().filter(|(generation, _)| *generation == self.generation);
            kept.for_each(|(generation, _)| *generation += 1);
            self.generation += 1;
        }
        let response = self.service.handle(message);
        if let Some(results) = response.as_ref().and_then(|response| response.results.as_ref()) {
            self.has_next_input &= std::mem::replace(&mut self.generation, results.generation) == results.generation;
        }
        self.responses.extend(response);
    }

    fn settle(&mut self) {
        for _ in 0..2000 {
            if self.messages.is_empty()
                && self.responses.is_empty()
                && !self.runs_command
                && !self.picker.awaits_input()
            {
                return self.check();
            }
            [TestStep::HandleMessage, TestStep::DeliverResponse, TestStep::EndCommand(""), TestStep::Wait]
                .iter()
                .for_each(|step| self.run_step(step));
        }
        panic!("the picker never comes to rest");
    }

    /// The lines that a fresh search lists. None where the picker lists something else by design.
    fn expected(&self) -> Option<Vec<u32>> {
        let picker = &self.picker;
        if picker.list.is_marked_only() {
            return Some(picker.marks.in_order());
        }
        if picker.is_browsing {
            assert_eq!(picker.list.count(), picker.loaded.lines.len());
            return None;
        }
        let mut searcher = Searcher::new(picker.options.clone());
        let excluded = self.excluded.iter().filter(|(generation, _)| *generation == picker.list.results.generation);
        searcher.exclude(
            &excluded
                .filter_map(|&(_, number)| number.checked_sub(picker.loaded.header.len() as u32))
                .collect::<Vec<_>>(),
        );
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
        let count = if list.is_marked_only() { expected.len() } else { list.results.count };
        let expected = if picker.look.raw && !list.is_marked_only() { self.check_raw(expected) } else { expected };
        assert_eq!(list.count(), expected.len());
        assert!(list.cells.iter().all(|&(position, _)| list.get(position) == Some(expected[position])));
        let has_cursor = list.cells.iter().any(|&(position, _)| position == list.cursor);
        assert!(has_cursor || expected.is_empty() || picker.areas.list.is_empty(), "the cursor is out of view");
        if picker.help.is_none() {
            self.check_screen(&expected, count);
        }
    }

    /// Checks that the lines shown as matches are `matches`, and returns all that are listed.
    fn check_raw(&self, mut matches: Vec<u32>) -> Vec<u32> {
        let list = &self.picker.list;
        let mut lit: Vec<u32> =
            (0..list.count()).filter(|&at| list.is_match(at)).filter_map(|at| list.get(at)).collect();
        lit.sort_unstable();
        matches.sort_unstable();
        assert_eq!(lit, matches);
        (0..list.count()).filter_map(|at| list.get(at)).collect()
    }

    fn check_screen(&self, expected: &[u32], count: usize) {
        let (picker, frame) = (&self.picker, self.draw());
        let text = |area: Rect| area.positions().map(|place| frame.buffer[place].symbol()).collect::<String>();
        for &(position, cell) in &picker.list.cells {
            let line = picker.list.results.lines.to_vec(expected[position]);
            let is_plain =
                line.iter().all(|byte| matches!(byte, b' '..=b'~')) && picker.options.fields.with_nth.is_none();
            if is_plain && line.len() + picker.look.indent() <= cell.width.into() {
                assert!(text(cell).contains(str::from_utf8(&line).unwrap()), "{:?} lacks {line:?}", text(cell));
            }
        }
        let status = picker.areas.status;
        let has_counts =
            picker.shows_prompt && matches!(picker.settings.look.info, InfoStyle::OwnLine | InfoStyle::Right);
        if has_counts && status.height > 0 && status.width > 20 {
            assert!(text(status).contains(&format!("{count}/{}", picker.loaded.lines.len())));
        }
    }
}

pub fn play<'a>(settings: &'a Settings, steps: &[TestStep]) -> Harness<'a> {
    let mut harness = Harness::new(settings);
    for step in steps.iter().chain(&[TestStep::EndInput, TestStep::Settle]) {
        harness.run_step(step);
    }
    harness
}
