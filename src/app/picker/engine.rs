//! The picker's searching side. It runs on a thread of its own, so that the screen never waits.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::app::input::{Feed, InputState};
use crate::app::remember::RememberedPicks;
use crate::search::{Highlight, Options, Plan, Projector, Ranking, SearchError, Searcher, highlight};
use crate::sorted::Seek;
use crate::store::{Snapshot, SortedIndex};

/// The view highlights lines up to this length itself; longer ones are done here.
pub const LONG_LINE: usize = 16 << 10;
/// How many of the best lines are looked at for that.
const HIGHLIGHTED_AHEAD: usize = 256;

pub enum Order {
    /// A new list. The old one stays until this has lines, or with `whole` until it has ended.
    Input {
        feed: Feed,
        whole: bool,
    },
    Options(Options),
    Recall(RememberedPicks),
    Forget(Vec<u8>),
    Exclude {
        list: u64,
        indices: Vec<u32>,
    },
    Search(Request),
}

pub struct Request {
    pub id: u64,
    pub query: String,
    /// How many lines to rank at least.
    pub limit: usize,
    pub browse: bool,
    /// A line, as its list and index, whose position is wanted.
    pub follow: Option<(u64, u32)>,
    pub cancel: Arc<AtomicBool>,
}

pub struct Answer {
    pub id: u64,
    pub loaded: InputState,
    /// None if the query is wrong.
    pub listing: Option<Listing>,
    pub error: Option<String>,
    /// Where the followed line is, or in browsing the query.
    pub position: Option<usize>,
    pub note: Option<String>,
}

/// Lines in the order shown.
pub struct Listing {
    /// Counts the lists read so far. Indices of one mean nothing in another.
    pub list: u64,
    pub lines: Snapshot,
    pub count: usize,
    pub plan: Arc<Plan>,
    /// How many were forgiven in the best line that has any.
    pub typos: usize,
    pub long_highlights: HashMap<u32, Vec<Highlight>>,
    order: Sequence,
}

enum Sequence {
    Ranked(Vec<u32>),
    Sorted(Arc<SortedIndex>),
}

impl Default for Listing {
    fn default() -> Self {
        let (plan, order) = (Arc::new(Plan::EVERYTHING), Sequence::Ranked(Vec::new()));
        Self { list: 0, lines: Snapshot::default(), count: 0, plan, typos: 0, long_highlights: HashMap::new(), order }
    }
}

impl Listing {
    /// How many positions have a known line.
    pub fn ranked(&self) -> usize {
        match &self.order {
            Sequence::Ranked(best) => best.len(),
            Sequence::Sorted(sorted) => sorted.len(),
        }
    }

    pub fn get(&self, position: usize) -> Option<u32> {
        match &self.order {
            Sequence::Ranked(best) => best.get(position).copied(),
            Sequence::Sorted(sorted) => (position < sorted.len()).then(|| sorted.index_at(position)),
        }
    }
}

pub struct Engine {
    options: Options,
    searcher: Searcher,
    list: u64,
    feed: Option<Feed>,
    loaded: InputState,
    next: Option<(Feed, bool)>,
    sorted: Option<Arc<SortedIndex>>,
    /// Of the last listing.
    plan: Arc<Plan>,
    note: Option<String>,
}

impl Engine {
    pub fn new(options: Options) -> Self {
        let (searcher, plan) = (Searcher::new(options.clone()), Arc::new(Plan::EVERYTHING));
        Self {
            options,
            searcher,
            list: 0,
            feed: None,
            loaded: InputState::default(),
            next: None,
            sorted: None,
            plan,
            note: None,
        }
    }

    /// Only a search that was not cancelled has an answer.
    pub fn obey(&mut self, order: Order) -> Option<Answer> {
        match order {
            Order::Input { feed, whole } => self.next = Some((feed, whole)),
            Order::Options(options) => {
                self.sorted.take_if(|_| !Arc::ptr_eq(&options.fields, &self.options.fields));
                self.searcher.set_options(options.clone());
                self.options = options;
            }
            Order::Recall(remembered) => (*self.searcher.boosts(), self.note) = remembered.load(),
            Order::Forget(line) => self.searcher.boosts().forget(&line),
            Order::Exclude { list, indices } if list == self.list => self.searcher.exclude(&indices),
            Order::Exclude { .. } => {}
            Order::Search(request) => return self.answer(&request),
        }
        None
    }

    /// Uses the time after an answer, once the list is whole, until `has_orders` is set.
    pub fn rest(&mut self, has_orders: &AtomicBool) {
        if self.loaded.done {
            // A search cannot be cancelled within a line, so a very long one would hold up the next key.
            let plan = if self.loaded.longest > LONG_LINE { &Plan::EVERYTHING } else { &*self.plan };
            self.searcher.prepare(&self.loaded.lines, plan, has_orders);
        }
    }

    fn answer(&mut self, request: &Request) -> Option<Answer> {
        if request.cancel.load(Relaxed) {
            return None;
        }
        self.take_in_lines();
        let follow = request.follow.filter(|&(list, _)| list == self.list).map(|(_, index)| index);
        let (listing, position, error) = if request.browse {
            let (listing, position) = self.browse(&request.query, follow);
            (Some(listing), position.clone().ok().flatten(), position.err())
        } else {
            match self.search(request, follow) {
                Ok((listing, position)) => (Some(listing), position, None),
                Err(SearchError::BadQuery(message)) => (None, None, Some(message)),
                Err(SearchError::Cancelled) => return None,
            }
        };
        self.plan = listing.as_ref().map_or(&self.plan, |listing| &listing.plan).clone();
        Some(Answer { id: request.id, loaded: self.loaded.clone(), listing, error, position, note: self.note.take() })
    }

    fn take_in_lines(&mut self) {
        if let Some((feed, whole)) = &self.next {
            let loaded = feed.loaded();
            if !loaded.done && self.feed.is_some() && (*whole || loaded.lines.is_empty()) {
                (self.loaded.done, self.loaded.problems) = (false, Vec::new());
                return;
            }
            (self.feed, self.list, self.sorted) = (self.next.take().map(|(feed, _)| feed), self.list + 1, None);
            self.searcher.start_over();
        }
        if let Some(feed) = &self.feed {
            self.loaded = feed.loaded();
            self.searcher.set_counts(self.loaded.counts.clone());
        }
    }

    fn search(&mut self, request: &Request, follow: Option<u32>) -> Result<(Listing, Option<usize>), SearchError> {
        let lines = &self.loaded.lines;
        let mut search = |limit| self.searcher.search(lines, &request.query, limit, &request.cancel);
        let find = |ranking: &Ranking| ranking.best.iter().position(|&index| Some(index) == follow);
        let mut ranking = search(request.limit)?;
        if follow.is_some() && find(&ranking).is_none() && ranking.best.len() < ranking.count {
            ranking = search(usize::MAX)?;
        }
        let position = follow.and_then(|_| find(&ranking));

        let (mut long_highlights, mut projector) = (HashMap::new(), Projector::new(&self.options.fields));
        if self.loaded.longest > LONG_LINE && ranking.plan.as_ref() != &Plan::EVERYTHING {
            let ahead =
                ranking.best.iter().copied().take(HIGHLIGHTED_AHEAD).take_while(|_| !request.cancel.load(Relaxed));
            lines.visit(ahead, |index, line| {
                if line.len() > LONG_LINE {
                    let (text, parts) = projector.shown(line, index);
                    long_highlights.insert(index, highlight(&ranking.plan, &self.options, text, parts));
                }
            });
        }
        let Ranking { count, best, plan, typos } = ranking;
        Ok((
            Listing {
                list: self.list,
                lines: lines.clone(),
                count,
                plan,
                typos,
                long_highlights,
                order: Sequence::Ranked(best),
            },
            position,
        ))
    }

    fn browse(&mut self, query: &str, follow: Option<u32>) -> (Listing, Result<Option<usize>, String>) {
        let (lines, order) = (&self.loaded.lines, self.options.order);
        let mut projector = Projector::new(&self.options.fields);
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
        (
            Listing {
                list: self.list,
                lines: lines.clone(),
                count: lines.len(),
                order: Sequence::Sorted(sorted),
                ..Listing::default()
            },
            position,
        )
    }
}
