//! Times look-ups in a loaded word list, each beside a plain way to the same answer, on one thread.
//!
//!     cargo bench --bench words -- [LIST]
//!
//! The default list is Debian's wamerican-insane (SCOWL, by Kevin Atkinson). Exits with 1 if answers
//! differ or a target is missed.

mod support;

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Bound;
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::AtomicBool;

use support::{Outcome, best_of, print_head};
use typick::internal::{
    Ambiguity, Automaton, AutomatonState, Mode, Options, Order, Pattern, Searcher, Snapshot, SortedIndex,
};
use typick::{Seek, Trie};

const DEFAULT_LIST: &str = "/usr/share/dict/american-english-insane";
const MAX_LOOK_UP_MICROS: f64 = 20.0;
const MIN_SPEED_UP: f64 = 10.0;
const ROUNDS: usize = 5;
const PROBES: usize = 2000;
const PAGE: usize = 20;
const EDITS: usize = 2;
const WHOLE_QUERIES: [&str; 6] = ["teh", "wierd", "recieve", "definately", "accomodation", "internationalisaton"];

/// The same lines in one order.
struct Input<'a> {
    name: &'static str,
    lines: Vec<&'a str>,
    snapshot: Snapshot,
}

fn main() -> Outcome<ExitCode> {
    let Some(arguments) = support::arguments() else { return Ok(ExitCode::SUCCESS) };
    let path = Path::new(arguments.first().map_or(DEFAULT_LIST, String::as_str));
    if arguments.is_empty() && !path.exists() {
        println!("skipped: no {DEFAULT_LIST}; install wamerican-insane, or name a list after --");
        return Ok(ExitCode::SUCCESS);
    }
    let text = std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let inputs = arrange(&text);
    let probes = probes(&inputs[0].lines);
    if probes.is_empty() {
        return Err(format!("{} is empty", path.display()).into());
    }
    println!("{} lines of {}, best of {ROUNDS} rounds", inputs[0].lines.len(), path.display());

    let (slowest, speed_up) = rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(|| -> Outcome<_> {
        print_head(&["Look-up", "Input", "typick, µs", "Peer", "Peer, µs"]);
        let slowest = prefixes(&inputs, &probes)?.max(seeks(&inputs, &probes)?);
        print_head(&["`whole`, ambiguity 2", "Input", "Matches", "typick, ms", "Every line, ms", "Speed-up"]);
        let speed_ups = inputs.iter().map(whole_words).collect::<Outcome<Vec<_>>>()?;
        Ok((slowest, speed_ups[0]))
    })?;

    let verdicts = [
        (slowest < MAX_LOOK_UP_MICROS, format!("look-ups in under {MAX_LOOK_UP_MICROS} µs")),
        (speed_up >= MIN_SPEED_UP, format!("`whole` {MIN_SPEED_UP}x as fast as every line, on sorted input")),
    ];
    println!("\nAll answers equal the peers', in every order of input.");
    for (reached, target) in &verdicts {
        println!("{}: {target}", if *reached { "reached" } else { "MISSED" });
    }
    Ok(ExitCode::from(u8::from(verdicts.iter().any(|(reached, _)| !reached))))
}

fn key_of(line: &str) -> Vec<u8> {
    let mut key = Vec::new();
    Order::Folded.key(line.as_bytes(), &mut key);
    key
}

fn shuffle(lines: &mut [&str]) {
    lines.sort_by_cached_key(|line| BuildHasherDefault::<DefaultHasher>::new().hash_one(line));
}

/// The lines in a dictionary's order, as the file has them, and shuffled.
fn arrange(text: &str) -> [Input<'_>; 3] {
    let saved: Vec<&str> = text.lines().collect();
    let mut sorted = saved.clone();
    let mut shuffled = saved.clone();
    sorted.sort_by_cached_key(|line| (key_of(line), *line));
    shuffle(&mut shuffled);
    let orders = [("sorted", sorted), ("as saved", saved), ("shuffled", shuffled)];
    orders.map(|(name, lines)| Input { name, snapshot: lines.iter().collect(), lines })
}

/// The first one to four letters of words from all over the list, out of order to defeat the CPU's caches.
fn probes(lines: &[&str]) -> Vec<String> {
    let mut words: Vec<&str> = lines.iter().copied().step_by(lines.len().div_ceil(PROBES).max(1)).collect();
    shuffle(&mut words);
    words.iter().enumerate().map(|(at, word)| word.chars().take(1 + at % 4).collect()).collect()
}

/// The mean time for a probe in microseconds, and the answers.
fn time_probes<T>(probes: &[String], look_up: impl Fn(&str) -> T) -> Outcome<(f64, Vec<T>)> {
    let (seconds, answers) = best_of(ROUNDS, || Ok(probes.iter().map(|probe| look_up(probe)).collect()))?;
    Ok((seconds * 1e6 / probes.len() as f64, answers))
}

fn require_equal<T: PartialEq>(ours: &T, theirs: &T, what: &str, input: &Input) -> Outcome<()> {
    if ours == theirs { Ok(()) } else { Err(format!("{what}: the answers differ on input {}", input.name).into()) }
}

/// Returns the slowest row's time in microseconds.
fn prefixes(inputs: &[Input], probes: &[String]) -> Outcome<f64> {
    let mut slowest = 0.0_f64;
    for input in inputs {
        let trie: Trie = input.lines.iter().copied().collect();
        let set: BTreeSet<&str> = input.lines.iter().copied().collect();
        let (ours, found) = time_probes(probes, |prefix| trie.keys_with_prefix(prefix).take(PAGE).collect::<Vec<_>>())?;
        let (theirs, expected) = time_probes(probes, |prefix| {
            let onwards = set.range::<str, _>((Bound::Included(prefix), Bound::Unbounded));
            onwards.take_while(|word| word.starts_with(prefix)).take(PAGE).map(|&word| word.to_owned()).collect()
        })?;
        require_equal(&found, &expected, "prefix", input)?;
        println!("| {PAGE} words by prefix | {} | {ours:.2} | `BTreeSet` | {theirs:.2} |", input.name);
        slowest = slowest.max(ours);
    }
    Ok(slowest)
}

/// Returns the slowest row's time in microseconds.
fn seeks(inputs: &[Input], probes: &[String]) -> Outcome<f64> {
    let keys = |_, line: &[u8], key: &mut Vec<u8>| Order::Folded.key(line, key);
    let slice: Vec<(Vec<u8>, &str)> = inputs[0].lines.iter().map(|&line| (key_of(line), line)).collect();
    let mut slowest = 0.0_f64;
    for input in inputs {
        let index = SortedIndex::build(&input.snapshot, keys);
        let (ours, found) = time_probes(probes, |probe| {
            let position = index.seek(&input.snapshot, Seek::Ge, &key_of(probe), keys)?;
            Some(input.lines[index.index_at(position) as usize])
        })?;
        let (theirs, expected) = time_probes(probes, |probe| {
            let target = key_of(probe);
            slice.get(slice.partition_point(|(key, _)| *key < target)).map(|&(_, line)| line)
        })?;
        require_equal(&found, &expected, "seek", input)?;
        println!("| Seek | {} | {ours:.2} | Slice of ready keys | {theirs:.2} |", input.name);
        slowest = slowest.max(ours);
    }
    Ok(slowest)
}

/// Returns the speed-up over all queries together.
fn whole_words(input: &Input) -> Outcome<f64> {
    let ambiguity = Ambiguity::Fixed(EDITS);
    let options = Options { mode: Mode::Whole, ambiguity, fold_accents: false, ..Options::default() };
    // The peer is spared the folding of case, which typick does as it goes.
    let folded = input.lines.join("\n").to_lowercase();
    let folded: Vec<&str> = folded.split('\n').collect();
    let print_row = |name: &str, matches: usize, ours: f64, theirs: f64| {
        let ours = ours * 1e3;
        let theirs = theirs * 1e3;
        println!("| {name} | {} | {matches} | {ours:.2} | {theirs:.2} | {:.1}x |", input.name, theirs / ours);
    };
    let mut matches = 0;
    let mut our_total = 0.0;
    let mut their_total = 0.0;
    for query in WHOLE_QUERIES {
        let (ours, mut found) = best_of(ROUNDS, || {
            let mut searcher = Searcher::new(options.clone());
            let ranking = searcher.search(&input.snapshot, query, usize::MAX, &AtomicBool::new(false));
            Ok(ranking.map_err(|error| format!("{error:?}"))?.best)
        })?;
        let (theirs, expected) = best_of(ROUNDS, || {
            let automaton = Automaton::new(&Pattern::plain(query.chars().collect(), options.swaps), EDITS);
            let mut run = AutomatonState::default();
            let near = (0..).zip(&folded).filter(|(_, line)| automaton.distance(line.chars(), &mut run).is_some());
            Ok(near.map(|(index, _)| index).collect::<Vec<u32>>())
        })?;
        found.sort_unstable();
        require_equal(&found, &expected, query, input)?;
        print_row(query, found.len(), ours, theirs);
        (matches, our_total, their_total) = (matches + found.len(), our_total + ours, their_total + theirs);
    }
    print_row("**Total**", matches, our_total, their_total);
    Ok(their_total / our_total)
}
