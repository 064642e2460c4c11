//! `--filter`: the search without a screen.
//!
//! Lines are matched while they are read. Those that cannot be printed are dropped, so a long stream takes
//! little memory, and unsorted matches are printed as they come.

use std::sync::{Arc, Mutex};

use crate::app::bench::bench;
use crate::app::exit::{ExitCode, Failure, exit_with, warn};
use crate::app::input::{Feed, InputState, Locations, Source};
use crate::app::output::{print_lines, print_numbered_lines};
use crate::app::remember::RememberedPicks;
use crate::app::settings::{ReadOptions, Settings};
use crate::mutex::lock;
use crate::search::{Filter, FilterMode, FilterStep, Projector, SearchError, Searcher};
use crate::simd::InstructionSet;
use crate::sorted::Seek;
use crate::store::{Snapshot, SortedIndex, Store};
use crate::text::fields::FieldTemplate;

/// Prints the matches, or with `--seek` the lines from one place in sorted order on.
pub fn filter(settings: &'static Settings, query: &'static str) -> Result<ExitCode, Failure> {
    let source = Source::from_settings(settings);
    source.check()?;
    let remembered = RememberedPicks::open(settings, &source.roots())?;
    match (settings.bench, settings.seek) {
        (Some(duration), _) => bench(settings, source, query, duration),
        (_, Some(seek)) => print_from_place(settings, source, seek, query),
        _ => print_matches(settings, source, searcher(settings, remembered), query),
    }
}

fn searcher(settings: &Settings, remembered: Option<RememberedPicks>) -> Searcher {
    let mut searcher = Searcher::new(settings.search.clone());
    if let Some(remembered) = remembered {
        let (boosts, note) = remembered.load();
        *searcher.boosts() = boosts;
        note.iter().for_each(|note| warn(note));
    }
    searcher
}

fn print_from_tail(settings: &Settings, source: Source, mut filter: Filter, query: &str) -> Result<ExitCode, Failure> {
    let loaded = source.read_all(&settings.reading);
    filter.searcher.set_counts(loaded.counts.clone());
    let ranking = filter.search(&loaded.lines)?;
    print_result(settings, query, &loaded, &ranking.best, ranking.count > 0)
}

fn print_result(
    settings: &Settings,
    query: &str,
    loaded: &InputState,
    indices: &[u32],
    found: bool,
) -> Result<ExitCode, Failure> {
    let preamble = settings.print_query.then_some(query);
    print_lines(settings, preamble.as_slice(), (&loaded.lines, &loaded.locations), indices, settings.rules.as_ref())?;
    loaded.report(found).map(|()| ExitCode::found(found))
}

fn print_from_place(settings: &Settings, source: Source, seek: Seek, query: &str) -> Result<ExitCode, Failure> {
    let loaded = source.read_all(&settings.reading);
    let indices = seek_lines(settings, &loaded.lines, seek, query)?;
    print_result(settings, query, &loaded, indices.as_deref().unwrap_or_default(), indices.is_some())
}

fn print_matches(
    settings: &'static Settings,
    source: Source,
    searcher: Searcher,
    query: &'static str,
) -> Result<ExitCode, Failure> {
    // A word list's counts and the `{n}` of `--with-nth` go by each line's place in the store.
    let may_drop = settings.words.is_none() && !settings.fields.with_nth.as_ref().is_some_and(FieldTemplate::has_index);
    let mode = match (may_drop, settings.sync) {
        (false, _) => FilterMode::KeepAll,
        (true, true) => FilterMode::Drop,
        (true, false) => FilterMode::Emit,
    };
    let mut filter = Filter::new(searcher, query, settings.limit.unwrap_or(usize::MAX), mode)?;
    // As in fzf, matches that are printed as they come are a stream, of which no part is the last.
    if settings.reading.tail.is_some() && (settings.sync || !filter.keeps_input_order()) {
        return print_from_tail(settings, source, filter, query);
    }
    // A prefilter does not say which lines it has dropped.
    let counts_lines =
        settings.reading.header_lines > 0 || settings.accept_nth.as_ref().is_some_and(FieldTemplate::has_index);
    let prefilter = if counts_lines { None } else { filter.prefilter(InstructionSet::chosen()) };
    let preamble = settings.print_query.then_some(query);
    let printer = Arc::new(Mutex::new(Printer {
        settings,
        filter,
        preamble,
        numbers: LineNumbers::default(),
        locations: Locations::default(),
        found: false,
    }));

    let consumer = printer.clone();
    let feed = Feed::consumed(settings.reading.header_lines, prefilter, move |store, dropped| {
        // The reader may be waiting for input that never comes, so the program ends from here.
        match lock(&consumer).advance(store, dropped) {
            Ok(false) => {}
            Ok(true) => exit_with(Ok(ExitCode::Success)),
            Err(failure) => exit_with(Err(failure)),
        }
    });
    lock(&printer).locations = feed.locations();
    source.read_into(&feed, &ReadOptions { tail: None, ..settings.reading.clone() });
    // The program is about to end, which frees the lines faster than dropping them would.
    let loaded = std::mem::ManuallyDrop::new(feed.loaded());
    std::mem::forget(feed);

    let printer = &mut *lock(&printer);
    printer.filter.searcher.set_counts(loaded.counts.clone());
    let ranking = printer.filter.search(&loaded.lines)?;
    printer.print(&loaded.lines, &ranking.best)?;
    let found = printer.found || ranking.count > 0;
    loaded.report(found).map(|()| ExitCode::found(found))
}

/// Prints what a [`Filter`] finds, and drops the lines that it has no more use for.
struct Printer {
    settings: &'static Settings,
    filter: Filter,
    /// The query, until it has been printed.
    preamble: Option<&'static str>,
    numbers: LineNumbers,
    locations: Locations,
    found: bool,
}

impl Printer {
    /// Looks at the store after lines were added. Returns whether all that is wanted has been printed.
    fn advance(&mut self, store: &mut Store, dropped: usize) -> Result<bool, Failure> {
        let kept = match self.filter.advance(store, dropped)? {
            FilterStep::KeepAll => return Ok(false),
            FilterStep::KeepOnly(kept) => kept,
            FilterStep::Emit(indices) => {
                self.print(&store.snapshot(), &indices)?;
                Vec::new()
            }
        };
        self.numbers.retain(&kept, store.len());
        store.retain(&kept);
        Ok(self.found && self.filter.is_complete())
    }

    fn print(&mut self, lines: &Snapshot, indices: &[u32]) -> Result<(), Failure> {
        self.found |= !indices.is_empty();
        let preamble = self.preamble.take();
        let rules = self.settings.rules.as_ref();
        print_numbered_lines(
            self.settings,
            preamble.as_slice(),
            (lines, &self.locations),
            indices,
            |index| self.settings.fields.first_number + self.numbers.of(index),
            rules,
        )
    }
}

/// Where each stored line was in the input, for `{n}`.
#[derive(Default)]
struct LineNumbers {
    /// Of the lines that were kept when others were last dropped.
    kept: Vec<usize>,
    /// Of the first line that came after that.
    next: usize,
}

impl LineNumbers {
    fn of(&self, index: u32) -> usize {
        self.kept.get(index as usize).copied().unwrap_or_else(|| self.next + index as usize - self.kept.len())
    }

    /// Of `len` lines, only those at `indices` stay.
    fn retain(&mut self, indices: &[u32], len: usize) {
        *self = Self { kept: indices.iter().map(|&index| self.of(index)).collect(), next: self.of(len as u32) };
    }
}

impl From<SearchError> for Failure {
    fn from(error: SearchError) -> Self {
        match error {
            SearchError::BadQuery(message) => message.into(),
            SearchError::Cancelled => "the search was cancelled".to_owned().into(),
        }
    }
}

/// The lines from the place that `seek` finds for `query` on. None if there is no such place.
fn seek_lines(settings: &Settings, lines: &Snapshot, seek: Seek, query: &str) -> Result<Option<Vec<u32>>, String> {
    let order = settings.search.order;
    let mut projector = Projector::new(&settings.fields);
    let target = order.target(query)?;
    let mut keys = |index, line: &[u8], key: &mut Vec<u8>| projector.sort_key(order, line, index, key);
    let sorted = SortedIndex::build(lines, &mut keys);
    let Some(first) = sorted.seek(lines, seek, &target, keys) else { return Ok(None) };
    let backwards = matches!(seek, Seek::Lt | Seek::Le | Seek::EqLast);
    let count = settings.limit.unwrap_or(1).min(if backwards { first + 1 } else { sorted.len() - first });
    Ok(Some((0..count).map(|step| sorted.index_at(if backwards { first - step } else { first + step })).collect()))
}
