//! Asking for searches, and taking in their answers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Effect, Load, Picker};
use crate::app::picker::engine::{Answer, Listing, Order, Request};
use crate::app::settings::Settings;
use crate::app::settings::bindings::{ActionKind, Hook};
use crate::search::{Ambiguity, Options};

/// Whether the screen may open, which `-1`, `-0` and `--sync` put off.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gate {
    /// Counting the matches that need no typo.
    Strict,
    /// The input has ended with this many of those; counting the matches with typos.
    Lenient(usize),
    /// Waiting for the end of the input alone.
    Sync,
    Open,
}

/// Where the cursor goes when the answer comes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Stay,
    /// To the best line, or in browsing to the query's place.
    Query,
    /// To the current line, if it is still listed.
    SameLine,
    /// To the current line, clearing the query if that hides it.
    SameLineAtAnyCost,
}

pub struct Inquiry {
    /// What the last request searched for.
    asked_text: String,
    /// Searched for in place of the query, until that changes.
    pub other_text: Option<String>,
    /// Something changed that the listing does not reflect, and no request tells of it yet.
    is_stale: bool,
    /// The listing answers the query and options as they are now.
    is_current: bool,
    /// A list has been asked for.
    pub has_input: bool,
    pub has_news: bool,
    pub wants_all: bool,
    aim: Aim,
    pub error: Option<String>,
    /// The next list is the same walk again.
    pub carries_marks: bool,
    pending: Option<Pending>,
    requests: u64,
    gate: Gate,
}

struct Pending {
    id: u64,
    cancel: Arc<AtomicBool>,
    cursor: usize,
}

impl Inquiry {
    pub fn new(settings: &Settings) -> Self {
        let gate = if settings.select_one || settings.exit_zero {
            Gate::Strict
        } else if settings.sync {
            Gate::Sync
        } else {
            Gate::Open
        };
        Self {
            asked_text: String::new(),
            other_text: None,
            is_stale: true,
            is_current: false,
            has_input: false,
            has_news: false,
            wants_all: false,
            aim: Aim::Query,
            error: None,
            carries_marks: false,
            pending: None,
            requests: 0,
            gate,
        }
    }
}

impl Picker<'_> {
    pub(super) fn begin(&mut self) {
        if self.inquiry.gate == Gate::Strict {
            self.effects.push_back(Effect::Order(Order::Options(Options {
                ambiguity: Ambiguity::Fixed(0),
                ..self.options.clone()
            })));
        }
        // Stdin may never close, and is not wanted if the first thing done is to replace it.
        let reloads = self.bindings.reload_at_start().is_some();
        if !reloads {
            self.load(Load::Source { use_ignore_files: self.settings.reading.walker.use_ignore_files });
        }
        if reloads || self.wants_screen() {
            self.fire(Hook::Start);
        }
    }

    pub fn wants_screen(&self) -> bool {
        self.inquiry.gate == Gate::Open
    }

    /// Whether the listing answers what is typed.
    pub fn is_current(&self) -> bool {
        self.inquiry.is_current && self.inquiry.asked_text == self.search_text()
    }

    pub fn is_searching(&self) -> bool {
        self.inquiry.pending.is_some()
    }

    pub fn search_text(&self) -> &str {
        match &self.inquiry.other_text {
            Some(text) => text,
            None if self.filters => self.editor.text(),
            // Switching the search off leaves the list as it was filtered.
            None => &self.inquiry.asked_text,
        }
    }

    pub(super) fn load(&mut self, load: Load) {
        (self.loaded.done, self.inquiry.carries_marks) = (false, matches!(load, Load::Source { .. }));
        self.inquiry.has_input = true;
        self.effects.push_back(Effect::Load(load));
        self.search_again(Aim::Stay);
    }

    pub(super) fn search_again(&mut self, aim: Aim) {
        (self.inquiry.is_stale, self.inquiry.is_current) = (true, false);
        if aim != Aim::Stay {
            self.inquiry.aim = aim;
        }
    }

    pub(super) fn change_options(&mut self, change: impl FnOnce(&mut Options)) {
        change(&mut self.options);
        self.effects.push_back(Effect::Order(Order::Options(self.options.clone())));
        self.search_again(match (self.browses, self.tracks) {
            (true, _) => Aim::Stay,
            (false, true) => Aim::SameLine,
            (false, false) => Aim::Query,
        });
    }

    /// In browsing the cursor stays at the query's place as lines arrive, until it is moved by hand.
    pub(super) fn cursor_was_moved(&mut self) {
        if self.is_current() {
            self.inquiry.aim = Aim::Stay;
        }
    }

    /// Takes in a change of what is searched for. Done before each key, it makes typing ahead act as slow typing does.
    pub(super) fn note_search_text(&mut self) {
        if self.inquiry.asked_text != self.search_text() {
            self.inquiry.asked_text = self.search_text().to_owned();
            self.list.review(Vec::new());
            self.search_again(if self.tracks && !self.browses { Aim::SameLine } else { Aim::Query });
        }
    }

    /// Sends a request if one is due. A changed query cancels the running search; new lines wait for it.
    pub(super) fn ask(&mut self) {
        self.note_search_text();
        let (inquiry, list) = (&mut self.inquiry, &self.list);
        let cursor = if inquiry.aim == Aim::Query { 0 } else { list.cursor };
        // The fewer lines are ranked, the more are only counted, so the next page waits until the cursor moves.
        let pages = if cursor == 0 { 1 } else { 2 };
        let needed = if inquiry.wants_all { usize::MAX } else { cursor + pages * list.page() };
        let runs_short = inquiry.error.is_none() && list.listing.ranked() < needed.min(list.listing.count);
        if !inquiry.is_stale && (inquiry.pending.is_some() || !inquiry.has_news && !runs_short) {
            return;
        }
        if let Some(pending) = &inquiry.pending {
            pending.cancel.store(true, Relaxed);
        }
        let follows = match inquiry.aim {
            Aim::Stay => self.tracks || self.browses,
            aim => aim != Aim::Query,
        };
        let follow = list.current().filter(|_| follows && !list.is_review()).map(|index| (list.listing.list, index));
        (inquiry.requests, inquiry.is_stale, inquiry.has_news) = (inquiry.requests + 1, false, false);
        let (id, cancel) = (inquiry.requests, Arc::<AtomicBool>::default());
        inquiry.pending = Some(Pending { id, cancel: cancel.clone(), cursor: list.cursor });
        // Ranking further than is needed now spares a search for every page.
        let limit = if runs_short { needed.saturating_mul(4) } else { needed };
        let browse = self.browses && inquiry.gate == Gate::Open;
        self.effects.push_back(Effect::Order(Order::Search(Request {
            id,
            query: inquiry.asked_text.clone(),
            limit,
            browse,
            follow,
            cancel,
        })));
    }

    pub(super) fn take_answer(&mut self, answer: Answer) {
        self.notice = answer.note.or(self.notice.take());
        let Some(pending) = self.inquiry.pending.take_if(|pending| pending.id == answer.id) else { return };
        if self.inquiry.is_stale {
            return;
        }
        if self.inquiry.aim == Aim::SameLineAtAnyCost
            && answer.position.is_none()
            && !self.inquiry.asked_text.is_empty()
        {
            (self.inquiry.asked_text, self.inquiry.other_text) = (String::new(), None);
            self.set_query("");
            return self.search_again(Aim::SameLine);
        }
        let has_ended = answer.loaded.done && !self.loaded.done;
        let is_news = !self.inquiry.is_current || has_ended || answer.loaded.lines.len() != self.loaded.lines.len();
        (self.loaded, self.inquiry.error, self.inquiry.is_current) = (answer.loaded, answer.error, true);
        if let Some(listing) = answer.listing {
            let moved = self.list.cursor as isize - pending.cursor as isize;
            self.show(listing, answer.position.map(|position| position.saturating_add_signed(moved)));
        }
        let (was_open, was_strict) = (self.wants_screen(), self.inquiry.gate == Gate::Strict);
        self.pass_gate();
        if !self.wants_screen() {
            return;
        }
        let has_ended = has_ended || !was_open && self.loaded.done;
        // What a strict count finds is not what the picker will show.
        let is_news = is_news && !was_strict;
        let count = Some(self.list.listing.count).filter(|_| is_news && self.loaded.done);
        let events = [
            (Hook::Start, !was_open && self.settings.bindings.reload_at_start().is_none()),
            (Hook::Load, has_ended),
            (Hook::Result, is_news),
            (Hook::ResultFinal, count.is_some()),
            (Hook::Zero, count == Some(0)),
            (Hook::One, count == Some(1)),
        ];
        for (hook, happened) in events {
            if happened {
                self.fire(hook);
            }
        }
    }

    fn show(&mut self, listing: Listing, position: Option<usize>) {
        let mut known = self.list.listing.lines.len();
        if listing.list != self.list.listing.list {
            self.list.review(Vec::new());
            if self.inquiry.carries_marks {
                self.marks.carry(&self.list.listing.lines)
            } else {
                self.marks.clear()
            }
            known = 0;
        }
        self.marks.restore(&listing.lines, known);
        self.list.listing = listing;
        let aim = std::mem::replace(&mut self.inquiry.aim, Aim::Stay);
        match (aim, position) {
            _ if self.list.is_review() => {}
            (Aim::Query, _) if self.browses => {
                self.list.centre_on(position.unwrap_or(self.list.cursor));
                self.inquiry.aim = Aim::Query;
            }
            (Aim::Stay, position) => self.list.go(position.unwrap_or(self.list.cursor)),
            (_, Some(position)) => self.list.centre_on(position),
            (_, None) => self.list.go(0),
        }
    }

    pub(super) fn toggle_browsing(&mut self) {
        self.browses = !self.browses;
        self.list.review(Vec::new());
        self.search_again(if self.browses { Aim::SameLine } else { Aim::SameLineAtAnyCost });
        // The answer may clear the query, which must not take the next keys with it.
        self.queue.do_next(vec![ActionKind::Wait.into()], self.queue.depth);
    }

    fn pass_gate(&mut self) {
        let (settings, count, done) = (self.settings, self.list.listing.count, self.loaded.done);
        // A script written for fzf gets fzf's answer, which knows no typos.
        let stays_strict = self.options.ambiguity == Ambiguity::Fixed(0)
            || settings.as_fzf && self.options.ambiguity == Ambiguity::Auto;
        let strict_count = match self.inquiry.gate {
            Gate::Open => return,
            Gate::Sync if done => return self.open_gate(),
            Gate::Strict if count > usize::from(settings.select_one) && (done || !settings.sync) => {
                return self.open_gate();
            }
            Gate::Strict if done && stays_strict => count,
            Gate::Strict if done => {
                self.inquiry.gate = Gate::Lenient(count);
                return self.change_options(|_| ());
            }
            Gate::Lenient(strict_count) if done => strict_count,
            Gate::Sync | Gate::Strict | Gate::Lenient(_) => return,
        };
        let is_settled = settings.exit_zero && count == 0 || settings.select_one && (count, strict_count) == (1, 1);
        if is_settled && self.inquiry.error.is_none() { self.accept("", self.applies_rules) } else { self.open_gate() }
    }

    fn open_gate(&mut self) {
        if std::mem::replace(&mut self.inquiry.gate, Gate::Open) == Gate::Strict || self.browses {
            self.change_options(|_| ());
            self.inquiry.aim = Aim::Query;
        }
    }
}
