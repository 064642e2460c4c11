//! Runs the picker's searches, on a thread of its own so that the screen never waits.
//!
//! The state sends [`SearchMessage`]s, and gets a [`SearchResponse`] for each search that it did not
//! cancel. The service owns the `Searcher` and the list that is being read. Each response holds a
//! snapshot of that list, so the state and the view read lines without locks. The runtime supplies the
//! thread, which lets the tests step the service by hand.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};

use super::results::{LineId, RawList, ResultOrder, SearchResults};
use crate::app::input::{Feed, InputState};
use crate::app::remember::RememberedPicks;
use crate::search::{Options, Plan, Projector, Ranking, SearchError, Searcher, highlight_until};
use crate::sorted::Seek;
use crate::store::SortedIndex;

/// The view highlights lines up to this length itself. Longer ones would delay a frame, and are done here.
pub const LONG_LINE: usize = 16 << 10;
/// Long lines are highlighted only among this many of the best.
const HIGHLIGHTED_AHEAD: usize = 256;

pub enum SearchMessage {
    /// A new list. The old one stays until this has lines, or with `wait_for_end` until it has ended.
    SetInput {
        feed: Feed,
        wait_for_end: bool,
    },
    SetOptions(Options),
    /// Moves lines between the header and the list, which makes it a new list.
    SetHeaderLines(usize),
    /// Whether the lines that do not match are listed too.
    SetRaw(bool),
    LoadRemembered(RememberedPicks),
    Forget(Vec<u8>),
    Exclude {
        generation: u64,
        /// The lines' places in the input.
        numbers: Vec<usize>,
    },
    Search(SearchRequest),
    /// A search of the shown list for someone other than the picker.
    List(SearchRequest, mpsc::Sender<SearchResults>),
}

pub struct SearchRequest {
    pub id: u64,
    pub query: String,
    /// How many lines to rank at least.
    pub limit: usize,
    pub browse: bool,
    /// A line whose position is wanted.
    pub follow: Option<LineId>,
    pub cancel: Arc<AtomicBool>,
}

impl SearchRequest {
    /// One that no later request cancels.
    pub fn once(query: String, limit: usize, browse: bool) -> Self {
        Self { id: 0, query, limit, browse, follow: None, cancel: Arc::default() }
    }
}

pub struct SearchResponse {
    pub id: u64,
    pub loaded: InputState,
    /// None if the query is invalid.
    pub results: Option<SearchResults>,
    pub error: Option<String>,
    /// Where the followed line is, or in browsing the query.
    pub position: Option<usize>,
    pub note: Option<String>,
}

/// A list that is being read, and has not replaced the shown one yet.
struct NextInput {
    feed: Feed,
    wait_for_end: bool,
}

pub struct SearchService {
    options: Options,
    searcher: Searcher,
    generation: u64,
    feed: Option<Feed>,
    loaded: InputState,
    next: Option<NextInput>,
    sorted: Option<Arc<SortedIndex>>,
    is_raw: bool,
    /// By their places in the input.
    excluded: Vec<usize>,
    /// The last search for a page of matches, with the page's size.
    last_query: Option<(String, usize)>,
    note: Option<String>,
}

impl SearchService {
    pub fn new(options: Options) -> Self {
        Self {
            searcher: Searcher::new(options.clone()),
            options,
            generation: 0,
            feed: None,
            loaded: InputState::default(),
            next: None,
            sorted: None,
            is_raw: false,
            excluded: Vec::new(),
            last_query: None,
            note: None,
        }
    }

    /// Only a search that was not cancelled has a response.
    pub fn handle(&mut self, message: SearchMessage) -> Option<SearchResponse> {
        match message {
            SearchMessage::SetInput { feed, wait_for_end } => self.next = Some(NextInput { feed, wait_for_end }),
            SearchMessage::SetOptions(options) => {
                self.sorted.take_if(|_| !Arc::ptr_eq(&options.fields, &self.options.fields));
                self.searcher.set_options(options.clone());
                self.options = options;
            }
            SearchMessage::SetHeaderLines(count) => self.set_header_lines(count),
            SearchMessage::SetRaw(is_raw) => self.is_raw = is_raw,
            SearchMessage::LoadRemembered(remembered) => (*self.searcher.boosts(), self.note) = remembered.load(),
            SearchMessage::Forget(line) => self.searcher.boosts().forget(&line),
            SearchMessage::Exclude { generation, numbers } if generation == self.generation => self.exclude(numbers),
            SearchMessage::Exclude { .. } => {}
            SearchMessage::Search(request) => return self.respond(&request),
            SearchMessage::List(request, reply) => {
                let found = if request.browse {
                    Ok(self.browse("", None).0)
                } else {
                    self.search(&request, request.limit, None).map(|found| found.0)
                };
                let _ = reply.send(found.unwrap_or_else(|_| SearchResults {
                    lines: self.loaded.lines.clone(),
                    ..SearchResults::default()
                }));
            }
        }
        None
    }

    /// Uses idle time to speed up the next search, once the input has ended. Stops when `has_messages` is set.
    pub fn prepare_next(&mut self, has_messages: &AtomicBool) {
        // Preparing for the next key is not worth reading a very long line again and again.
        let query = self.last_query.as_ref().filter(|_| self.loaded.done && self.loaded.longest <= LONG_LINE);
        if let Some((query, limit)) = query {
            self.searcher.prepare(&self.loaded.lines, query, *limit, has_messages);
        }
    }

    fn respond(&mut self, request: &SearchRequest) -> Option<SearchResponse> {
        if request.cancel.load(Relaxed) {
            return None;
        }
        self.refresh_input();
        let follow = request.follow.filter(|line| line.generation == self.generation);
        let follow = follow.and_then(|line| self.loaded.lines.index_of(line.number));
        let (results, position, error) = if request.browse {
            let (results, position) = self.browse(&request.query, follow);
            (Some(results), position.clone().ok().flatten(), position.err())
        } else {
            match if self.is_raw {
                self.search_raw(request, follow)
            } else {
                self.search(request, request.limit, follow)
            } {
                Ok((results, position)) => (Some(results), position, None),
                Err(SearchError::BadQuery(message)) => (None, None, Some(message)),
                Err(SearchError::Cancelled) => return None,
            }
        };
        self.last_query = (!request.browse && !self.is_raw).then(|| (request.query.clone(), request.limit));
        Some(SearchResponse {
            id: request.id,
            loaded: self.loaded.clone(),
            results,
            error,
            position,
            note: self.note.take(),
        })
    }

    fn refresh_input(&mut self) {
        if let Some(NextInput { feed, wait_for_end }) = &self.next {
            let loaded = feed.loaded();
            if !loaded.done && self.feed.is_some() && (*wait_for_end || loaded.lines.is_empty()) {
                self.loaded.done = false;
                self.loaded.problems = Vec::new();
                return;
            }
            self.feed = self.next.take().map(|next| next.feed);
            self.generation += 1;
            self.excluded.clear();
            self.start_over();
        }
        if let Some(feed) = &self.feed {
            let before = std::mem::replace(&mut self.loaded, feed.loaded());
            self.searcher.set_counts(self.loaded.counts.clone());
            self.searcher.set_loading(!self.loaded.done);
            // `--tail` has given every line another index.
            if before.lines.dropped() != self.loaded.lines.dropped() {
                self.start_over();
            }
        }
    }

    fn set_header_lines(&mut self, count: usize) {
        if let Some(next) = &self.next {
            return next.feed.set_header_lines(count);
        }
        let Some(feed) = &self.feed else { return };
        feed.set_header_lines(count);
        let before = std::mem::replace(&mut self.loaded, feed.loaded());
        let renumbered = |number: &usize| (number + before.header.len()).checked_sub(self.loaded.header.len());
        self.excluded = self.excluded.iter().filter_map(renumbered).collect();
        self.generation += 1;
        self.start_over();
    }

    /// Forgets all that goes by the lines' indices.
    fn start_over(&mut self) {
        self.sorted = None;
        self.searcher.start_over();
        let excluded = std::mem::take(&mut self.excluded);
        self.exclude(excluded);
    }

    fn exclude(&mut self, numbers: Vec<usize>) {
        let lines = &self.loaded.lines;
        let indices: Vec<u32> = numbers.into_iter().filter_map(|number| lines.index_of(number)).collect();
        self.excluded.extend(indices.iter().map(|&index| lines.number_of(index)));
        self.searcher.exclude(&indices);
    }

    fn search(
        &mut self,
        request: &SearchRequest,
        limit: usize,
        follow: Option<u32>,
    ) -> Result<(SearchResults, Option<usize>), SearchError> {
        let lines = &self.loaded.lines;
        let mut search = |limit| self.searcher.search(lines, &request.query, limit, &request.cancel);
        let find = |ranking: &Ranking| ranking.best.iter().position(|&index| Some(index) == follow);
        let mut ranking = search(limit)?;
        if follow.is_some() && find(&ranking).is_none() && ranking.best.len() < ranking.count {
            ranking = search(usize::MAX)?;
        }
        let position = follow.and_then(|_| find(&ranking));

        let mut long_highlights = HashMap::new();
        let mut projector = Projector::of(&self.options.fields, lines);
        if self.loaded.longest > LONG_LINE && ranking.plan.as_ref() != &Plan::EVERYTHING {
            let ahead =
                ranking.best.iter().copied().take(HIGHLIGHTED_AHEAD).take_while(|_| !request.cancel.load(Relaxed));
            lines.visit(ahead, |index, line| {
                if line.len() > LONG_LINE {
                    let (text, parts) = projector.shown(line, index);
                    long_highlights
                        .insert(index, highlight_until(&ranking.plan, &self.options, text, parts, &request.cancel));
                }
            });
        }
        let Ranking { count, best, plan, typos, typo_free, read_as } = ranking;
        let order = ResultOrder::Ranked(best);
        let results = SearchResults {
            generation: self.generation,
            lines: lines.clone(),
            count,
            plan,
            typos,
            typo_free,
            read_as,
            long_highlights,
            order,
            raw: None,
        };
        Ok((results, position))
    }

    /// Lists all lines, and notes which of them match.
    fn search_raw(
        &mut self,
        request: &SearchRequest,
        follow: Option<u32>,
    ) -> Result<(SearchResults, Option<usize>), SearchError> {
        let (results, _) = self.search(request, usize::MAX, None)?;
        let mut is_match = vec![false; results.lines.len()];
        (0..results.count).filter_map(|rank| results.match_at(rank)).for_each(|index| is_match[index as usize] = true);
        let raw = RawList { is_reversed: self.options.tac, is_match };
        let position = follow.and_then(|index| raw.convert(index as usize));
        Ok((SearchResults { raw: Some(raw), ..results }, position))
    }

    /// Lists all lines in sorted order. The position is that of `follow`, or else where `query` would sort.
    fn browse(&mut self, query: &str, follow: Option<u32>) -> (SearchResults, Result<Option<usize>, String>) {
        let lines = &self.loaded.lines;
        let order = self.options.order;
        let mut projector = Projector::of(&self.options.fields, lines);
        let mut keys = |index, line: &[u8], key: &mut Vec<u8>| projector.sort_key(order, line, index, key);
        self.sorted.take_if(|sorted| sorted.len() != lines.len());
        let sorted = self.sorted.get_or_insert_with(|| Arc::new(SortedIndex::build(lines, &mut keys))).clone();
        let position = match follow {
            Some(index) => Ok(sorted.position_of(index)),
            None if query.is_empty() => Ok(Some(0)),
            None => order
                .target(query)
                .map(|target| sorted.seek(lines, Seek::Ge, &target, keys).or(lines.len().checked_sub(1))),
        };
        let results = SearchResults {
            generation: self.generation,
            lines: lines.clone(),
            count: lines.len(),
            order: ResultOrder::Sorted(sorted),
            ..SearchResults::default()
        };
        (results, position)
    }
}
