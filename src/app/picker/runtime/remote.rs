//! Connects the server of `--listen` to the event loop.
//!
//! A client's actions become an event. For the state, the loop only hands over a [`Report`]. The search thread
//! then ranks as many matches as were asked for, and the client's own thread writes them as JSON.

use std::sync::{Arc, Mutex, Weak, mpsc};
use std::time::Duration;

use serde::Serialize;

use super::channel::{EventSender, LoopMessage};
use crate::app::listen::{Controlled, Page, Server};
use crate::app::picker::search_service::{SearchMessage, SearchRequest};
use crate::app::picker::state::{Event, Picker, Report};
use crate::app::settings::Listen;
use crate::app::settings::bindings::Action;
use crate::mutex::lock;
use crate::search::{Options, Plan, Projector, highlight};
use crate::store::Snapshot;
use crate::text::{ansi, legacy_text};

const PATIENCE: Duration = Duration::from_secs(10);
const LOOK_AGAIN: Duration = Duration::from_millis(50);

/// While `execute` blocks the loop, this holds the answer. It lasts as long as the loop keeps it.
type Standing = Arc<Mutex<Weak<Report>>>;

/// The loop's side.
pub struct Remote {
    pub server: Server,
    pub waiting: Vec<mpsc::Sender<Arc<Report>>>,
    standing: Standing,
}

impl Remote {
    pub fn start(listen: &Listen, events: EventSender, searches: mpsc::Sender<SearchMessage>) -> Result<Self, String> {
        let standing = Standing::default();
        let server = Server::start(listen, Link { events, searches, standing: standing.clone() })?;
        Ok(Self { server, waiting: Vec::new(), standing })
    }

    /// Answers those who wait, once the results are those of the query.
    pub fn answer(&mut self, picker: &Picker) {
        if !self.waiting.is_empty() && picker.is_current() {
            self.send(&Arc::new(picker.report()));
        }
    }

    /// Leaves an answer for as long as the result is kept.
    pub fn answer_ahead(&mut self, picker: &Picker) -> Arc<Report> {
        let report = Arc::new(picker.report());
        self.send(&report);
        *lock(&self.standing) = Arc::downgrade(&report);
        report
    }

    fn send(&mut self, report: &Arc<Report>) {
        self.waiting.drain(..).for_each(|reader| _ = reader.send(report.clone()));
    }
}

/// The server's side.
struct Link {
    events: EventSender,
    searches: mpsc::Sender<SearchMessage>,
    standing: Standing,
}

impl Link {
    fn report(&self) -> Option<Arc<Report>> {
        let standing = || lock(&self.standing).upgrade();
        if let Some(report) = standing() {
            return Some(report);
        }
        let (sender, reply) = mpsc::channel();
        self.events.send(LoopMessage::ReportWanted(sender));
        // The loop may start a command before it sees the message.
        let mut looks = 0..PATIENCE.as_millis() / LOOK_AGAIN.as_millis();
        looks.find_map(|_| reply.recv_timeout(LOOK_AGAIN).ok().or_else(standing))
    }
}

impl Controlled for Link {
    fn perform(&self, actions: Vec<Action>) {
        self.events.send(LoopMessage::Event(Event::Actions(actions)));
    }

    fn state(&self, Page { offset, limit }: Page) -> Option<String> {
        let report = self.report()?;
        let end = offset.saturating_add(limit);
        let (sender, reply) = mpsc::channel();
        let request = SearchRequest::once(report.search_text.clone(), end, report.is_browsing);
        self.searches.send(SearchMessage::List(request, sender)).ok()?;
        let results = reply.recv_timeout(PATIENCE).ok()?;
        let matches = (offset..end).map_while(|position| results.get(position));
        let own = |indices: Vec<u32>| items(&report.lines, indices, &report.plan, &report.options);
        let state = State {
            reading: report.is_reading,
            progress: 100,
            query: &report.query,
            position: report.position,
            sort: report.options.sort,
            total_count: results.lines.len(),
            match_count: results.count,
            current: own(report.current.into_iter().collect()).pop(),
            matches: items(&results.lines, matches.collect(), &results.plan, &report.options),
            selected: own(report.marked.iter().copied().skip(offset).take(limit).collect()),
        };
        serde_json::to_string(&state).ok()
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct State<'a> {
    reading: bool,
    /// Of the search, in percent. The answer waits for its end.
    progress: u8,
    query: &'a str,
    position: usize,
    sort: bool,
    total_count: usize,
    match_count: usize,
    current: Option<Item>,
    matches: Vec<Item>,
    selected: Vec<Item>,
}

#[derive(Serialize)]
struct Item {
    index: usize,
    text: String,
    /// The matched characters of the text as it is shown.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    positions: Vec<usize>,
}

fn items(lines: &Snapshot, indices: Vec<u32>, plan: &Plan, options: &Options) -> Vec<Item> {
    let mut projector = Projector::of(&options.fields, lines);
    let mut items = Vec::new();
    let mut stripped = Vec::new();
    lines.visit(indices, |index, line| {
        let (shown, parts) = projector.shown(line, index);
        let found = highlight(plan, options, shown, parts);
        let starts: Vec<usize> = match str::from_utf8(shown) {
            _ if found.is_empty() => Vec::new(),
            Ok(text) => text.char_indices().map(|(start, _)| start).collect(),
            Err(_) => (0..shown.len()).collect(),
        };
        let before = |byte| starts.partition_point(|&start| start < byte);
        let positions = found.iter().flat_map(|found| before(found.bytes.start)..before(found.bytes.end)).collect();
        let line = if options.fields.ansi {
            stripped.clear();
            ansi::strip(line, &mut stripped);
            &stripped
        } else {
            line
        };
        let text = str::from_utf8(line).map_or_else(|_| legacy_text(line).into_owned(), str::to_owned);
        items.push(Item { index: options.fields.first_number + lines.number_of(index), text, positions });
    });
    items
}
