//! Requests searches, and takes in their responses.
//!
//! At most one search counts at a time. A change of the query or the options cancels it and starts
//! another; new lines wait for it to end, so that a fast input cannot starve the results. Only the
//! first pages are ranked, and more are requested as the cursor nears their end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::startup::Startup;
use super::{Effect, Load, Picker};
use crate::app::picker::search_service::{SearchMessage, SearchRequest, SearchResponse, SearchResults};
use crate::app::settings::bindings::{ActionKind, Hook};
use crate::search::Options;

/// When the ranked lines run out, this many times as many are ranked, which spares a search for every page.
const RANK_AHEAD: usize = 4;

/// Where the cursor goes when the results come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CursorTarget {
    Stay,
    /// To the best line, or in browsing to the query's place.
    Query,
    /// To the current line, if it is still listed.
    SameLine,
    /// To the current line, clearing the query if that hides it.
    SameLineOrClearQuery,
}

pub struct SearchState {
    /// What the last request searched for.
    requested_text: String,
    /// Searched for in place of the query, until that changes.
    pub text_override: Option<String>,
    /// The query, options or list changed after the last request.
    is_stale: bool,
    /// The results are those of the present query and options.
    is_current: bool,
    /// A list has been asked for.
    pub has_input: bool,
    /// Lines have been read since the last request.
    pub has_new_lines: bool,
    /// A waiting action needs every match ranked.
    pub wants_all: bool,
    pub target: CursorTarget,
    pub error: Option<String>,
    /// The next list is the same walk again, so its lines keep their marks.
    pub carries_marks: bool,
    pending: Option<Pending>,
    /// The number of requests so far, which is the id of the last.
    requests: u64,
}

struct Pending {
    id: u64,
    cancel: Arc<AtomicBool>,
    /// The cursor when the request was sent. Moves since then are added to the position in the response.
    cursor: usize,
}

impl SearchState {
    pub fn new() -> Self {
        Self {
            requested_text: String::new(),
            text_override: None,
            is_stale: true,
            is_current: false,
            has_input: false,
            has_new_lines: false,
            wants_all: false,
            target: CursorTarget::Query,
            error: None,
            carries_marks: false,
            pending: None,
            requests: 0,
        }
    }
}

impl Picker<'_> {
    /// Whether the results are those of what is typed.
    pub fn is_current(&self) -> bool {
        self.search.is_current && self.search.requested_text == self.search_text()
    }

    pub fn is_searching(&self) -> bool {
        self.search.pending.is_some()
    }

    pub fn search_text(&self) -> &str {
        match &self.search.text_override {
            Some(text) => text,
            None if self.is_search_enabled => self.editor.text(),
            // Switching the search off leaves the list as it was filtered.
            None => &self.search.requested_text,
        }
    }

    pub(super) fn load(&mut self, load: Load) {
        self.loaded.done = false;
        self.search.carries_marks = matches!(load, Load::Source { .. });
        self.search.has_input = true;
        self.effects.push_back(Effect::Load(load));
        self.search_again(CursorTarget::Stay);
    }

    pub(super) fn search_again(&mut self, target: CursorTarget) {
        self.search.is_stale = true;
        self.search.is_current = false;
        if target != CursorTarget::Stay {
            self.search.target = target;
        }
    }

    pub(super) fn change_options(&mut self, change: impl FnOnce(&mut Options)) {
        change(&mut self.options);
        self.send_options();
    }

    pub(super) fn send_options(&mut self) {
        self.effects.push_back(Effect::Search(SearchMessage::SetOptions(self.options.clone())));
        self.search_again(match (self.is_browsing, self.is_tracking) {
            (true, _) => CursorTarget::Stay,
            (false, true) => CursorTarget::SameLine,
            (false, false) => CursorTarget::Query,
        });
    }

    /// In browsing the cursor stays at the query's place as lines arrive, until it is moved by hand.
    pub(super) fn cursor_was_moved(&mut self) {
        if self.is_current() {
            self.search.target = CursorTarget::Stay;
        }
    }

    /// Notices a change of the searched text. It runs before each key, so that typing ahead acts as slow typing does.
    pub(super) fn sync_search_text(&mut self) {
        if self.search.requested_text != self.search_text() {
            self.search.requested_text = self.search_text().to_owned();
            self.list.show_all();
            self.search_again(if self.is_tracking && !self.is_browsing {
                CursorTarget::SameLine
            } else {
                CursorTarget::Query
            });
        }
    }

    /// Sends a request if one is due. A changed query cancels the running search; new lines wait for it.
    pub(super) fn request_search(&mut self) {
        self.sync_search_text();
        let search = &mut self.search;
        let list = &self.list;
        let cursor = if search.target == CursorTarget::Query { 0 } else { list.cursor };
        // The fewer lines are ranked, the more are only counted, so the next page waits until the cursor moves.
        let pages = if cursor == 0 { 1 } else { 2 };
        let needed = if search.wants_all { usize::MAX } else { cursor + pages * list.page() };
        let runs_short = search.error.is_none() && list.results.ranked() < needed.min(list.results.count);
        if !search.is_stale && (search.pending.is_some() || !search.has_new_lines && !runs_short) {
            return;
        }
        if let Some(pending) = &search.pending {
            pending.cancel.store(true, Relaxed);
        }
        let follows = match search.target {
            CursorTarget::Stay => self.is_tracking || self.is_browsing,
            target => target != CursorTarget::Query,
        };
        let follow = list.current_id().filter(|_| follows && !list.is_marked_only());
        search.requests += 1;
        search.is_stale = false;
        search.has_new_lines = false;
        let id = search.requests;
        let cancel = Arc::<AtomicBool>::default();
        search.pending = Some(Pending { id, cancel: cancel.clone(), cursor: list.cursor });
        let limit = if runs_short { needed.saturating_mul(RANK_AHEAD) } else { needed };
        let browse = self.is_browsing && self.startup == Startup::Done;
        self.effects.push_back(Effect::Search(SearchMessage::Search(SearchRequest {
            id,
            query: search.requested_text.clone(),
            limit,
            browse,
            follow,
            cancel,
        })));
    }

    pub(super) fn handle_response(&mut self, response: SearchResponse) {
        self.notice = response.note.or(self.notice.take());
        let Some(pending) = self.search.pending.take_if(|pending| pending.id == response.id) else { return };
        if self.search.is_stale {
            return;
        }
        if self.search.target == CursorTarget::SameLineOrClearQuery
            && response.position.is_none()
            && !self.search.requested_text.is_empty()
        {
            self.search.requested_text = String::new();
            self.search.text_override = None;
            self.set_query("");
            return self.search_again(CursorTarget::SameLine);
        }
        let has_ended = response.loaded.done && !self.loaded.done;
        let has_new_results =
            !self.search.is_current || has_ended || response.loaded.lines.len() != self.loaded.lines.len();
        self.loaded = response.loaded;
        self.search.error = response.error;
        self.search.is_current = true;
        if let Some(results) = response.results {
            let moved = self.list.cursor as isize - pending.cursor as isize;
            self.show(results, response.position.map(|position| position.saturating_add_signed(moved)));
        }
        let was_open = self.wants_screen();
        let was_counting_exact = self.startup == Startup::CountingExact;
        self.advance_startup();
        if !self.wants_screen() {
            return;
        }
        let has_ended = has_ended || !was_open && self.loaded.done;
        // A count without typos is not what the picker will show.
        let has_new_results = has_new_results && !was_counting_exact;
        let count = Some(self.list.results.count).filter(|_| has_new_results && self.loaded.done);
        let events = [
            (Hook::Start, !was_open && self.settings.bindings.reload_at_start().is_none()),
            (Hook::Load, has_ended),
            (Hook::Result, has_new_results),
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

    fn show(&mut self, results: SearchResults, position: Option<usize>) {
        let mut known = self.list.results.lines.len();
        if results.generation != self.list.results.generation {
            self.list.show_all();
            if self.search.carries_marks {
                self.marks.carry(&self.list.results.lines)
            } else {
                self.marks.clear()
            }
            known = 0;
        }
        self.marks.restore(&results.lines, known);
        self.list.results = results;
        let target = std::mem::replace(&mut self.search.target, CursorTarget::Stay);
        match (target, position) {
            _ if self.list.is_marked_only() => {}
            (CursorTarget::Query, _) if self.is_browsing => {
                self.list.centre_on(position.unwrap_or(self.list.cursor));
                self.search.target = CursorTarget::Query;
            }
            (CursorTarget::Stay, position) => self.list.go(position.unwrap_or(self.list.cursor)),
            (_, Some(position)) => self.list.centre_on(position),
            (_, None) => self.list.go(0),
        }
    }

    pub(super) fn toggle_browsing(&mut self) {
        self.is_browsing = !self.is_browsing;
        self.list.show_all();
        self.search_again(if self.is_browsing { CursorTarget::SameLine } else { CursorTarget::SameLineOrClearQuery });
        // The response may clear the query, which must not take the next keys with it.
        self.queue.do_next(vec![ActionKind::Wait.into()], self.queue.depth);
    }
}
