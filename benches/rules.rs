//! Times loading a rule file and streaming texts through it, beside the npm package trie-rules.
//!
//!     cargo bench --bench rules -- RULES.json TEXT...
//!
//! Needs `node` and `npm`. Exits with 1 if a target is missed.

// Files and streams are not part of the library's API, so their modules are compiled in here.
#[allow(dead_code, unused_imports)]
#[path = "../src"]
mod library {
    pub mod rules;
    pub mod text {
        pub mod decode;
    }
}

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

use library::rules::{self, RuleSet, Rules};
use library::text;

type Outcome<T> = Result<T, Box<dyn Error>>;

const PEER: &str = "trie-rules@3.1.0";
const MAX_LOAD_MS: f64 = 10.0;
const MIN_SPEED_UP: f64 = 5.0;
const ROUNDS: usize = 5;
/// Shorter texts are repeated up to this size.
const TEXT_BYTES: usize = 4 << 20;

fn main() -> Outcome<ExitCode> {
    let paths: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let Some((rule_file, texts)) = paths.split_first().filter(|(_, texts)| !texts.is_empty()) else {
        println!("skipped; run it as: cargo bench --bench rules -- RULES.json TEXT...");
        return Ok(ExitCode::SUCCESS);
    };
    let rule_file = Path::new(rule_file);
    let load = || Ok(Rules::from_sets([RuleSet::from_file(rule_file)?], false));
    let (first, rules) = best_of(1, load)?;
    let (best, _) = best_of(4 * ROUNDS, load)?;
    let (first, best) = (first * 1e3, best * 1e3);
    println!("load {} rules: {best:.1} ms ({first:.1} ms the first time)", rules.check().rules);

    let folder = tempfile::tempdir()?;
    run(Command::new("npm").args(["install", "--ignore-scripts", PEER, "--prefix"]).arg(folder.path()))?;
    let dense = dense_text(rule_file)?;
    let mut samples = vec![("one line of sources", dense.replace('\n', " ")), ("lines of sources", dense)];
    for path in texts {
        samples.push((path, fs::read_to_string(path)?));
    }
    let mut reached = best < MAX_LOAD_MS;
    println!("typick MB/s  peer MB/s  speed-up  lines that differ  text");
    for (name, text) in samples {
        let text = text.repeat(TEXT_BYTES.div_ceil(text.len().max(1)));
        reached &= race(&rules, rule_file, folder.path(), name, &text)? >= MIN_SPEED_UP;
    }
    let verdict = if reached { "reached" } else { "MISSED" };
    println!("{verdict}: loading in under {MAX_LOAD_MS} ms, and {MIN_SPEED_UP}x the peer's speed");
    Ok(if reached { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints one row of the table and returns the speed-up.
fn race(rules: &Rules, rule_file: &Path, folder: &Path, name: &str, text: &str) -> Outcome<f64> {
    let (input, peer_result) = (folder.join("text"), folder.join("result"));
    fs::write(&input, text)?;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/rules_peer.mjs");
    let mut peer = Command::new("node");
    peer.arg(script).args([folder, rule_file, &input, &peer_result]).arg(ROUNDS.to_string());
    let theirs: f64 = run(&mut peer)?.trim().parse()?;

    let mut result = Vec::new();
    let (ours, ()) = best_of(2 * ROUNDS, || {
        result.clear();
        Ok(rules.replace_stream(File::open(&input)?, &mut result)?)
    })?;
    let (result, peer_result) = (String::from_utf8(result)?, fs::read_to_string(peer_result)?);
    let differing = result.lines().zip(peer_result.lines()).filter(|(a, b)| a != b).count();
    let differing = format!("{differing}/{}", text.lines().count());
    let speed_up = theirs / ours;
    let [ours, theirs] = [ours, theirs].map(|seconds| text.len() as f64 / 1e6 / seconds);
    println!("{ours:11.0}  {theirs:9.1}  {speed_up:7.1}x  {differing:>17}  {name}");
    Ok(speed_up)
}

/// The hardest text for a rule file: nothing but its sources, out of order, eight to a line.
fn dense_text(rule_file: &Path) -> Outcome<String> {
    #[derive(serde::Deserialize)]
    struct Sources {
        from: Vec<String>,
    }
    let rules: Vec<Sources> = serde_json::from_slice(&fs::read(rule_file)?)?;
    let mut sources: Vec<_> = (0_u32..).zip(rules.into_iter().flat_map(|it| it.from)).collect();
    sources.sort_by_key(|(index, _)| index.wrapping_mul(0x9E37_79B9));
    let sources: Vec<String> = sources.into_iter().map(|(_, source)| source).collect();
    Ok(sources.chunks(8).map(|line| line.join(" ") + "\n").collect())
}

/// The shortest time in seconds, and the last result.
fn best_of<T>(rounds: usize, mut work: impl FnMut() -> Outcome<T>) -> Outcome<(f64, T)> {
    let (mut best, mut last) = (f64::INFINITY, None);
    for _ in 0..rounds {
        let start = Instant::now();
        let result = work()?;
        best = best.min(start.elapsed().as_secs_f64());
        last = Some(result);
    }
    Ok((best, last.ok_or("no rounds")?))
}

fn run(command: &mut Command) -> Outcome<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
