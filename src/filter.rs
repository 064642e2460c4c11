//! `--filter`: the search without a screen.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::batch::report;
use crate::exit::{Ending, Failure, say};
use crate::input::Feed;
use crate::options::Settings;
use crate::output::print_lines;
use crate::remember::Recollection;
use crate::search::{Prefilter, Projector, SearchError, Searcher};
use crate::simd::InstructionSet;
use crate::sorted::Seek;
use crate::store::{Snapshot, SortedIndex};

/// `--filter`: prints the matches, or with `--seek` the lines from one place in sorted order on.
pub fn filter(settings: &Settings, query: &str) -> Result<Ending, Failure> {
    let source = settings.source();
    source.check()?;
    let recollection = Recollection::open(settings.remember.as_deref(), &source.roots())?;
    // Seeking needs every line, and a header or an `{n}` in the output needs each in its place.
    let may_prefilter = settings.seek.is_none() && settings.reading.header_lines == 0 && settings.accept_nth.is_none();
    let prefilter = may_prefilter
        .then(|| Prefilter::new(&settings.search, query, InstructionSet::chosen()))
        .flatten()
        .map(Arc::new);
    let feed = prefilter.clone().map_or_else(|| Feed::new(settings.reading.header_lines, || ()), Feed::prefiltered);
    source.read_into(&feed, &settings.reading);
    let loaded = feed.loaded();

    let (indices, found) = match settings.seek {
        Some(seek) => seek_lines(settings, &loaded.lines, seek, query)?,
        None => {
            let mut searcher = match prefilter {
                Some(prefilter) => prefilter.hand_over(loaded.dropped),
                None => Searcher::new(settings.search.clone()),
            };
            if let Some(recollection) = recollection {
                let (favourites, note) = recollection.load();
                *searcher.boosts() = favourites;
                note.iter().for_each(|note| say(note));
            }
            match searcher.search(&loaded.lines, query, settings.limit.unwrap_or(usize::MAX), &AtomicBool::new(false)) {
                Ok(ranking) => (ranking.best, ranking.count > 0),
                Err(SearchError::BadQuery(message)) => return Err(message.into()),
                Err(SearchError::Cancelled) => return Ok(Ending::Aborted),
            }
        }
    };
    let preamble = settings.print_query.then_some(query);
    print_lines(settings, preamble.as_slice(), &loaded.lines, &indices, settings.rules.as_ref())?;
    // The program is about to end, which frees the lines faster than dropping them would.
    std::mem::forget(feed);
    report(&std::mem::ManuallyDrop::new(loaded), found).map(|()| Ending::found(found))
}

fn seek_lines(settings: &Settings, lines: &Snapshot, seek: Seek, query: &str) -> Result<(Vec<u32>, bool), String> {
    let (order, mut projector) = (settings.search.order, Projector::new(&settings.fields));
    let target = order.target(query)?;
    let mut keys = |index, line: &[u8], key: &mut Vec<u8>| projector.sort_key(order, line, index, key);
    let sorted = SortedIndex::build(lines, &mut keys);
    let Some(first) = sorted.seek(lines, seek, &target, keys) else { return Ok((Vec::new(), false)) };
    let backwards = matches!(seek, Seek::Lt | Seek::Le | Seek::EqLast);
    let count = settings.limit.unwrap_or(1).min(if backwards { first + 1 } else { sorted.len() - first });
    Ok(((0..count).map(|step| sorted.index_at(if backwards { first - step } else { first + step })).collect(), true))
}
