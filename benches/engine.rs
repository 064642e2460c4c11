//! Times the engine alone on a loaded list, beside the crates nucleo and frizbee.
//!
//!     cargo bench --bench engine -- [LIST [QUERY...]]
//!
//! The default list is `paths` from benches/setup.py. Every engine gets the same number of threads,
//! which `RAYON_NUM_THREADS` sets, and starts each search with nothing kept from the one before.

mod support;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use nucleo::Nucleo;
use nucleo::pattern::{CaseMatching, Normalization};
use support::{Outcome, best_of, print_head};
use typick::internal::{Ambiguity, InstructionSet, Options, Searcher, Snapshot};

const ROUNDS: usize = 5;
const PAGE: usize = 100;
const WITHOUT_TYPO: [&str; 4] = ["e", "linux", "libssl so", "pyutiljson"];
const WITH_TYPO: [&str; 4] = ["serach", "documnetation", "libsls so", "pyhton3"];

/// Ranks the list for a query, and returns the number of matches.
type Search<'a> = Box<dyn FnMut(&str) -> Outcome<usize> + 'a>;

fn main() -> Outcome<()> {
    let Some(arguments) = support::arguments() else { return Ok(()) };
    let Some(path) = arguments.first().map(PathBuf::from).or_else(default_list) else {
        println!("skipped: no list; run benches/setup.py, or name one after --");
        return Ok(());
    };
    let bytes = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.lines().collect();
    let snapshot: Snapshot = lines.iter().collect();
    let threads = rayon::current_num_threads();
    println!("{} lines of {}, {threads} threads, best of {ROUNDS} rounds: ms (matches)", lines.len(), path.display());

    let mut engines = Vec::new();
    for (name, set) in InstructionSet::available().into_iter().rev() {
        engines.push((format!("typick {name}, all ranked"), typick(&snapshot, set, Ambiguity::Auto, usize::MAX)));
        engines.push((format!("typick {name}, best {PAGE}"), typick(&snapshot, set, Ambiguity::Auto, PAGE)));
    }
    engines.push(("nucleo".to_owned(), nucleo(&lines, threads)));
    for typos in [0, 1] {
        let ours = typick(&snapshot, InstructionSet::chosen(), Ambiguity::Fixed(typos.into()), usize::MAX);
        engines.push((format!("typick, ambiguity {typos}, all ranked"), ours));
        engines.push((format!("frizbee, `max_typos` {typos}"), frizbee(&lines, threads, typos)));
    }

    let queries: Vec<&str> = arguments.iter().skip(1).map(String::as_str).collect();
    if !queries.is_empty() {
        return race("Engine", &queries, &mut engines);
    }
    race("No typo", &WITHOUT_TYPO, &mut engines)?;
    race("One typo", &WITH_TYPO, &mut engines)
}

fn default_list() -> Option<PathBuf> {
    let in_home = || Some(Path::new(&std::env::var_os("HOME")?).join(".cache/typick-bench"));
    let cache = std::env::var_os("TYPICK_BENCH").map(PathBuf::from).or_else(in_home)?;
    Some(cache.join("paths.txt")).filter(|path| path.exists())
}

/// Prints a table. The engines take turns, so that a change of load hits them all.
fn race(title: &str, queries: &[&str], engines: &mut [(String, Search)]) -> Outcome<()> {
    let mut rows = vec![vec![(f64::INFINITY, 0); queries.len()]; engines.len()];
    for _ in 0..ROUNDS {
        for ((_, search), row) in engines.iter_mut().zip(&mut rows) {
            for (query, cell) in queries.iter().zip(row) {
                let (seconds, matches) = best_of(1, || search(query))?;
                *cell = (cell.0.min(seconds * 1e3), matches);
            }
        }
    }
    print_head(&[&[title], queries, &["Geometric mean"]].concat());
    for ((name, _), row) in engines.iter().zip(rows) {
        let cells: Vec<String> = row.iter().map(|(time, matches)| format!("{time:.1} ({matches})")).collect();
        let mean = (row.iter().map(|(time, _)| time.ln()).sum::<f64>() / row.len() as f64).exp();
        println!("| {name} | {} | {mean:.1} |", cells.join(" | "));
    }
    Ok(())
}

fn typick(lines: &Snapshot, set: InstructionSet, ambiguity: Ambiguity, limit: usize) -> Search<'_> {
    Box::new(move |query| {
        let mut searcher = Searcher::using(Some(set), Options { ambiguity, ..Options::default() });
        let ranking = searcher.search(lines, query, limit, &AtomicBool::new(false));
        Ok(ranking.map_err(|error| format!("{query}: {error:?}"))?.count)
    })
}

fn nucleo(lines: &[&str], threads: usize) -> Search<'static> {
    const TICK_MS: u64 = 1000;
    let mut nucleo = Nucleo::new(nucleo::Config::DEFAULT, Arc::new(|| ()), Some(threads), 1);
    let injector = nucleo.injector();
    for &line in lines {
        injector.push((), |(), columns| columns[0] = line.into());
    }
    while nucleo.tick(TICK_MS).running {}
    Box::new(move |query| {
        // Unless told that the query extends the last one, it scores every line anew.
        nucleo.pattern.reparse(0, query, CaseMatching::Smart, Normalization::Smart, false);
        while nucleo.tick(TICK_MS).running {}
        Ok(nucleo.snapshot().matched_item_count() as usize)
    })
}

fn frizbee<'a>(lines: &'a [&str], threads: usize, typos: u16) -> Search<'a> {
    let config = frizbee::Config { max_typos: Some(typos), ..frizbee::Config::default() };
    Box::new(move |query| Ok(frizbee::Matcher::from_query(query, &config).match_list_parallel(lines, threads).len()))
}
