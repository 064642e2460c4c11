//! The tasks that need no screen.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::exit::{Ending, Failure, cause, say};
use crate::input::{Feed, Problem, open};
use crate::options::{Question, Settings};
use crate::output::{print_lines, print_text, stdout};
use crate::remember::{Memory, Recollection};
use crate::rules::{Rules, StreamError};
use crate::search::{Prefilter, Projector, SearchError, Searcher};
use crate::sorted::Seek;
use crate::store::{Snapshot, SortedIndex};
use crate::vector::InstructionSet;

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
                *searcher.favourites() = favourites;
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
    std::mem::forget((feed, loaded.lines));
    report(&loaded.problems).map(|()| Ending::found(found))
}

/// Says each problem, and fails with the last one that is an error.
pub fn report(problems: &[Problem]) -> Result<(), Failure> {
    let error = problems.iter().rposition(|problem| problem.is_error);
    problems.iter().enumerate().filter(|&(at, _)| Some(at) != error).for_each(|(_, problem)| say(&problem.message));
    error.map_or(Ok(()), |at| Err(problems[at].message.clone().into()))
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

/// `--replace`
pub fn replace(settings: &Settings) -> Result<Ending, Failure> {
    let rules = required_rules(settings, "--replace")?;
    let (stdin, mut stdout) = (["-".into()], stdout()?);
    for path in if settings.paths.is_empty() { &stdin[..] } else { &settings.paths } {
        let replaced = open(path).map_err(StreamError::Read).and_then(|file| rules.replace_stream(file, &mut stdout));
        replaced.map_err(|error| match error {
            StreamError::Write(error) => Failure::of_output(error),
            StreamError::Read(error) => format!("{}: {}", path.display(), cause(&error)).into(),
            error => format!("{}: {error}", path.display()).into(),
        })?;
    }
    Ok(Ending::Success)
}

/// `--has-source`, `--has-target` and `--check-rules`
pub fn ask_rules(settings: &Settings, question: &Question) -> Result<Ending, Failure> {
    match question {
        Question::HasSource(text) => Ok(Ending::found(required_rules(settings, "--has-source")?.has_source(text))),
        Question::HasTarget(text) => Ok(Ending::found(required_rules(settings, "--has-target")?.has_target(text))),
        Question::Check => print_text(&format!("{}\n", required_rules(settings, "--check-rules")?.check())),
    }
}

fn required_rules<'a>(settings: &'a Settings, flag: &str) -> Result<&'a Rules, String> {
    settings.rules.as_ref().ok_or_else(|| format!("{flag} needs rules: give --rules FILE or --rules NAME"))
}

/// `--forget`
pub fn forget(name: &str) -> Result<Ending, Failure> {
    Memory::open(name)?.forget_all()?;
    Ok(Ending::Success)
}
