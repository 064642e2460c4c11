//! `--bench`: how long the search of `--filter` takes, apart from reading and printing.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use crate::app::exit::{ExitCode, Failure};
use crate::app::input::Source;
use crate::app::output::print_text;
use crate::app::settings::Settings;
use crate::search::Searcher;

/// Searches afresh, again and again for `duration`, and prints the times.
pub fn bench(settings: &Settings, source: Source, query: &str, duration: Duration) -> Result<ExitCode, Failure> {
    let started = Instant::now();
    let loaded = source.read_all(&settings.reading);
    let reading = started.elapsed();
    loaded.report(true)?;

    let (mut rounds, mut matches) = (0, 0);
    let (mut total, mut least, mut most) = (Duration::ZERO, Duration::MAX, Duration::ZERO);
    while rounds == 0 || started.elapsed() - reading < duration {
        let mut searcher = Searcher::new(settings.search.clone());
        searcher.set_counts(loaded.counts.clone());
        let start = Instant::now();
        matches =
            searcher.search(&loaded.lines, query, settings.limit.unwrap_or(usize::MAX), &AtomicBool::new(false))?.count;
        let took = start.elapsed();
        (rounds, total, least, most) = (rounds + 1_u64, total + took, least.min(took), most.max(took));
    }
    let [mean, least, most, reading] =
        [total.div_f64(rounds as f64), least, most, reading].map(|time| format!("{:.2}ms", 1e3 * time.as_secs_f64()));
    let (total, items) = (total.as_secs_f64(), loaded.lines.len());
    let share = 100.0 * matches as f64 / items.max(1) as f64;
    print_text(&format!(
        "  {rounds} iterations  avg: {mean}  min: {least}  max: {most}  total: {total:.2}s  items: {items}  \
         matches: {matches} ({share:.2}%)  ingestion: {reading}\n"
    ))
}
