//! Requests searches, and takes in their responses.
//!
//! At most one search counts at a time. A change of the query or the options cancels it and starts
//! another; new lines wait for it to end, so that a fast input cannot starve the results. Only the
//! first pages are ranked, and more are requested as the cursor nears their end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::queue::QueueItem;
use super::startup::Startup;
use super::tracking::{Carry, Sought};
use super::{Effect, Load, Picker};
use crate::app::picker::results::SearchResults;
use crate::app::picker::search_service::{SearchMessage, SearchRequest, SearchResponse};
use crate::app::settings::bindings::Hook;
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
    /// The same, in the row of the screen that it has now.
    Tracked,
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
    /// The user has moved the cursor since the query last changed.
    pub has_chosen_line: bool,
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
            has_chosen_line: false,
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
        self.carry = Some(match load {
            // The same text can be in many files.
            Load::Source { .. } if self.locations.as_labels().is_some() => Carry::Nothing,
            Load::Source { .. } => Carry::ByText,
            Load::Command { wait_for_end: true, .. } if !self.settings.id_nth.is_empty() => Carry::ByKey,
            Load::Command { .. } => Carry::Nothing,
        });
        self.seek_after_reload();
        self.search.has_input = true;
        self.queue.has_loaded = true;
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
        self.search_again(if self.is_browsing { CursorTarget::Stay } else { self.target_in_new_results() });
    }

    fn target_in_new_results(&self) -> CursorTarget {
        if self.is_tracking() {
            CursorTarget::Tracked
        } else if self.settings.as_fzf || self.look.raw {
            CursorTarget::Stay
        } else {
            CursorTarget::Query
        }
    }

    /// Moves the cursor to a line that was clicked or jumped to.
    pub(super) fn choose_line(&mut self, position: usize) {
        self.list.go(position);
        self.cursor_was_moved();
        self.search.has_chosen_line = true;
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
            self.search.has_chosen_line = false;
            self.search_again(if self.is_browsing { CursorTarget::Query } else { self.target_in_new_results() });
        }
    }

    /// Sends a request if one is due. A changed query cancels the running search; new lines wait for it.
    pub(super) fn request_search(&mut self) {
        self.sync_search_text();
        let is_tracking = self.is_tracking();
        let wants_all = self.search.wants_all || self.preview_needs_every_match();
        let search = &mut self.search;
        let list = &self.list;
        let cursor = if search.target == CursorTarget::Query { 0 } else { list.cursor };
        // The fewer lines are ranked, the more are only counted, so the next page waits until the cursor moves.
        let pages = if cursor == 0 { 1 } else { 2 };
        let needed = if wants_all { usize::MAX } else { cursor + pages * list.page() };
        let runs_short = search.error.is_none() && list.results.ranked() < needed.min(list.results.count);
        if !search.is_stale && (search.pending.is_some() || !search.has_new_lines && !runs_short) {
            return;
        }
        if let Some(pending) = &search.pending {
            pending.cancel.store(true, Relaxed);
        }
        let follows = match search.target {
            CursorTarget::Stay => is_tracking || self.is_browsing,
            target => target != CursorTarget::Query,
        };
        let follow = match self.sought {
            Some(Sought::Line(line)) => Some(line),
            _ => list.current_id().filter(|_| follows && !list.is_marked_only()),
        };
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
            !self.search.is_current || has_ended || response.loaded.lines_read() != self.loaded.lines_read();
        self.loaded = response.loaded;
        self.search.error = response.error;
        self.search.is_current = true;
        if let Some(results) = response.results {
            let moved = self.list.cursor as isize - pending.cursor as isize;
            self.show(results, response.position.map(|position| position.saturating_add_signed(moved)));
        } else if self.loaded.done {
            // A wrong query has no results to find a line in.
            self.sought = None;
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
        let mut events = [
            (Hook::Start, !was_open && self.settings.bindings.reload_at_start().is_none()),
            (Hook::Load, has_ended),
            (Hook::Result, has_new_results),
            (Hook::ResultFinal, count.is_some()),
            (Hook::Zero, count == Some(0)),
            (Hook::One, count == Some(1)),
        ];
        // In fzf `zero` and `one` come before `result`.
        if self.settings.as_fzf {
            events[2..].rotate_left(2);
        }
        for (hook, happened) in events {
            if happened {
                self.fire(hook);
            }
        }
    }

    fn show(&mut self, results: SearchResults, position: Option<usize>) {
        // In fzf a line that is found again by `--id-nth` does not keep its row.
        let keeps_row = !(self.settings.as_fzf && self.sought.is_some() && !self.settings.id_nth.is_empty());
        self.carry_into(&results);
        // The line has been found, and another search tells its position.
        self.search.is_stale |= matches!(self.sought, Some(Sought::Line(_)));
        // Under `--tac`, fzf tracks the line that came first.
        let is_in_order = !self.options.sort || self.search.requested_text.is_empty();
        let starts_at_end =
            self.settings.as_fzf && self.is_tracking() && self.options.tac && is_in_order && self.list.count() == 0;
        self.list.results = results;
        self.locations = self.loaded.locations.clone();
        let target = std::mem::replace(&mut self.search.target, CursorTarget::Stay);
        match (target, position) {
            _ if self.list.is_marked_only() => {}
            _ if starts_at_end => self.list.go(usize::MAX),
            (CursorTarget::Query, _) if self.is_browsing => {
                self.list.centre_on(position.unwrap_or(self.list.cursor));
                self.search.target = CursorTarget::Query;
            }
            (CursorTarget::Stay | CursorTarget::Tracked, Some(position)) => {
                if keeps_row {
                    self.list.offset = position.saturating_sub(self.list.cursor.saturating_sub(self.list.offset));
                }
                self.list.go(position);
            }
            // The line is gone. A cursor past the end goes to the last page, in the row that it has.
            (CursorTarget::Tracked, None) if self.settings.as_fzf => {
                let list = &mut self.list;
                let in_last_page = list.count().saturating_sub(list.page()) + list.cursor.saturating_sub(list.offset);
                list.go(if list.cursor > list.count() { in_last_page } else { list.cursor });
            }
            (CursorTarget::Stay, None) => self.list.go(self.list.cursor),
            (_, Some(position)) => self.list.centre_on(position),
            (_, None) => self.list.go(0),
        }
    }

    pub(super) fn toggle_browsing(&mut self) {
        self.is_browsing = !self.is_browsing;
        self.list.show_all();
        self.search_again(if self.is_browsing { CursorTarget::SameLine } else { CursorTarget::SameLineOrClearQuery });
        // The response may clear the query, which must not take the next keys with it.
        self.queue.push_front(QueueItem::AwaitResults);
    }
}
