//! The state and the view under random use, with the engine's answers delayed at random.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;

use proptest::prelude::*;
use proptest::sample::select;
use ratatui::layout::{Position, Rect, Size};

use super::engine::{Answer, Engine, Order};
use super::state::{Effect, Event, History, Load, Outcome, Picker};
use super::view::{self, Frame};
use super::{CATALOGUE, Info, Key, Verb};
use crate::exit::lock;
use crate::input::{Feed, Source};
use crate::options::Settings;
use crate::search::Searcher;
use crate::testing::seeded;

const FLAGS: &[&str] = &[
    "-m",
    "-m2",
    "--tac",
    "+s",
    "--cycle",
    "--track",
    "--browse",
    "--disabled",
    "--sync",
    "-1",
    "-0",
    "--ansi",
    "--read0",
    "--columns",
    "--query=ab",
    "--mode=regex",
    "--mode=prefix",
    "--order=numeric",
    "--nth=2..",
    "--with-nth=2,1",
    "--header-lines=2",
    "--header=one\ntwo",
    "--header-first",
    "--reverse",
    "--layout=reverse-list",
    "--height=1",
    "--height=~60%",
    "--height=-3",
    "--border",
    "--border=left",
    "--border-label=漢字 label",
    "--margin=1,10%",
    "--padding=2",
    "--info=inline",
    "--info=inline-right:漢",
    "--info=right",
    "--info=hidden",
    "--no-input",
    "--no-unicode",
    "--prompt=a very long prompt 漢字> ",
    "--pointer=👉",
    "--marker=",
    "--ellipsis=漢漢",
    "--separator=漢-",
    "--keep-right",
    "--highlight-line",
    "--scroll-off=99",
    "--tabstop=64",
    "--rules=typography",
    "--remember=picks",
    "--preview=cat {} {q}",
    "--preview=cat {+}",
    "--preview-label=漢字",
    "--preview-window=up,2,wrap,follow",
    "--preview-window=left,99,~3,+{2}/2",
    "--preview-window=<20(down,border-line)",
    "--bind=change:first",
    "--bind=focus:transform-header(echo {})",
    "--bind=zero:clear-query",
    "--bind=load:last",
    "--bind=start:reload(ls)",
    "--bind=result:toggle",
    "--bind=resize:toggle-preview",
];

const KEYS: &[&str] =
    &["a", "b", "c", "a", "b", "1", "space", "(", "!", "^", "é", "漢", "backspace", "up", "down", "tab"];
const CLICKS: &[&str] = &["left-click", "right-click", "double-click", "scroll-up", "scroll-down"];
const TEXTS: &[&str] = &["", "1", "ab", "abdc", "up+toggle", "transform(again)", "a\nb\t漢\x1b[31m"];

/// Every action of the catalogue, with each of a few arguments.
fn actions() -> Vec<String> {
    let arguments = |kind| match kind {
        "N" | "MAX" => &["0", "2"][..],
        "MODE" => &["fuzzy", "whole", "loose"],
        "KEYS" => &["a,up", "change"],
        "FIELDS|..." => &["1|2..|"],
        "OPTIONS|..." => &["down,1|hidden|"],
        "COMMAND" => &["ls", "cat {+} {q}"],
        _ => &["", "ab", "漢\n"],
    };
    let spellings = CATALOGUE.iter().flat_map(|entry| match entry.argument {
        Some(kind) => arguments(kind).iter().map(|argument| format!("{}({argument})", entry.names[0])).collect(),
        None => vec![entry.names[0].to_owned()],
    });
    spellings.collect()
}

#[derive(Clone, Debug)]
enum Step {
    Press(&'static str),
    Do(String),
    Paste(&'static str),
    Click(&'static str, u16, u16),
    Resize(u16, u16),
    Lines(Vec<Vec<u8>>),
    EndInput,
    /// The engine carries out one order.
    Work,
    /// The picker gets one answer.
    Deliver,
    EndCommand(&'static str),
    Wait,
    /// All that is under way comes to its end, and the screen is checked.
    Settle,
}

fn line() -> impl Strategy<Value = Vec<u8>> {
    let long = [b"ab ".repeat(60), b"a".repeat(super::engine::LONG_LINE + 1)];
    let odd = ["", "é\t漢👌e\u{301}", "a\nb\n\nc\n", "\x1b[31mab\x1b[m c", "a -- b...", "\u{202e}\r"];
    prop_oneof![
        60 => "[abcdB1]{1,5}( [abc1]{1,3})?".prop_map(String::into_bytes),
        10 => select(odd.to_vec()).prop_map(Vec::from),
        2 => Just(b"a\xff b".to_vec()),
        1 => select(long.to_vec()),
    ]
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        8 => select(KEYS).prop_map(Step::Press),
        14 => select(actions()).prop_map(Step::Do),
        1 => select(TEXTS).prop_map(Step::Paste),
        1 => (select(CLICKS), 0..40_u16, 0..12_u16).prop_map(|(name, x, y)| Step::Click(name, x, y)),
        1 => (1..9_u16, 1..6_u16).prop_map(|(width, height)| Step::Resize(width, height)),
        2 => (1..100_u16, 1..30_u16).prop_map(|(width, height)| Step::Resize(width, height)),
        3 => prop::collection::vec(line(), 0..40).prop_map(Step::Lines),
        1 => Just(Step::EndInput),
        5 => Just(Step::Work),
        5 => Just(Step::Deliver),
        1 => select(TEXTS).prop_map(Step::EndCommand),
        1 => Just(Step::Wait),
        4 => Just(Step::Settle),
    ]
}

/// Stands where the runtime does, with queues in place of threads.
struct Rig<'a> {
    picker: Picker<'a>,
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

fn settings(flags: &[&str]) -> Settings {
    Settings::from_layers(["typick"].iter().chain(flags).map(Into::into), &|_| None, || None).unwrap()
}

impl<'a> Rig<'a> {
    fn new(settings: &'a Settings) -> Self {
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

    fn take(&mut self, step: &Step) {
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
        let has_counts = picker.shows_prompt && matches!(picker.settings.look.info, Info::OwnLine | Info::Right);
        if has_counts && status.height > 0 && status.width > 20 {
            assert!(text(status).contains(&format!(" {}/{}", expected.len(), picker.loaded.lines.len())));
        }
    }
}

fn play<'a>(settings: &'a Settings, steps: &[Step]) -> Rig<'a> {
    let mut rig = Rig::new(settings);
    for step in steps.iter().chain(&[Step::EndInput, Step::Settle]) {
        rig.take(step);
    }
    rig
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn whatever_happens_the_screen_shows_a_fresh_search(
        flags in prop::collection::vec(select(FLAGS), 0..9),
        first in prop::collection::vec(line(), 0..60),
        mut steps in prop::collection::vec(step(), 0..60),
    ) {
        steps.insert(0, Step::Lines(first));
        play(&settings(&flags), &steps);
    }

    #[test]
    fn what_is_typed_is_what_is_searched(steps in prop::collection::vec(step(), 0..40)) {
        let is_kept = |step: &Step| !matches!(step, Step::Do(action) if action.contains("search"));
        let (settings, steps) = (settings(&[]), steps.into_iter().filter(is_kept).collect::<Vec<_>>());
        let picker = play(&settings, &steps).picker;
        prop_assert_eq!(picker.search_text(), picker.editor.text());
    }
}

fn lines(text: &str) -> Step {
    Step::Lines(text.split(',').map(Vec::from).collect())
}

fn act(verb: Verb) -> Step {
    Step::Do(verb.entry().names[0].to_owned())
}

#[test]
fn with_sync_the_start_event_outwaits_slow_input() {
    let settings = settings(&["--sync", "--bind=start:last"]);
    let rig = play(&settings, &[lines("a,b"), Step::Settle, Step::Wait, lines("c")]);
    assert_eq!(rig.picker.list.current(), Some(2));
}

#[test]
fn toggling_does_not_move_where_nothing_can_be_marked() {
    let settings = settings(&[]);
    assert_eq!(play(&settings, &[lines("a,b"), Step::Settle, act(Verb::ToggleUp)]).picker.list.current(), Some(0));
}
