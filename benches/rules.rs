//! Times loading a rule file and streaming texts through it, beside the npm package trie-rules.
//!
//!     cargo bench --bench rules -- RULES.json TEXT...
//!
//! Needs `node` and `npm`. Exits with 1 if a target is missed.

mod support;

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode};

use support::{Outcome, best_of, print_head};
use typick::Rules;
use typick::internal::RuleSet;

const PEER: &str = "trie-rules@3.1.0";
const MAX_LOAD_MS: f64 = 10.0;
const MIN_SPEED_UP: f64 = 5.0;
const ROUNDS: usize = 5;
/// Shorter texts are repeated up to this size.
const TEXT_BYTES: usize = 4 << 20;

fn main() -> Outcome<ExitCode> {
    let paths = support::arguments().unwrap_or_default();
    let Some((rule_file, texts)) = paths.split_first().filter(|(_, texts)| !texts.is_empty()) else {
        println!("skipped; run it as: cargo bench --bench rules -- RULES.json TEXT...");
        return Ok(ExitCode::SUCCESS);
    };
    let rule_file = Path::new(rule_file);
    let load = || Ok(Rules::from_sets([RuleSet::from_file(rule_file)?], false));
    let (first, rules) = best_of(1, load)?;
    let (best, _) = best_of(4 * ROUNDS, load)?;
    let first = first * 1e3;
    let best = best * 1e3;
    let sources = sources(rule_file)?;
    println!("load {} rules: {best:.1} ms ({first:.1} ms the first time)", sources.len());

    let folder = tempfile::tempdir()?;
    run(Command::new("npm").args(["install", "--ignore-scripts", PEER, "--prefix"]).arg(folder.path()))?;
    let dense = dense_text(sources);
    let mut samples = vec![("one line of sources", dense.replace('\n', " ")), ("lines of sources", dense)];
    for path in texts {
        samples.push((path, fs::read_to_string(path)?));
    }
    let mut reached = best < MAX_LOAD_MS;
    print_head(&["Text", "typick, MB/s", "trie-rules, MB/s", "Speed-up", "Lines that differ"]);
    for (name, text) in samples {
        let text = text.repeat(TEXT_BYTES.div_ceil(text.len().max(1)));
        reached &= race(&rules, rule_file, folder.path(), name, &text)? >= MIN_SPEED_UP;
    }
    let verdict = if reached { "reached" } else { "MISSED" };
    println!("\n{verdict}: loading in under {MAX_LOAD_MS} ms, and {MIN_SPEED_UP}x the peer's speed");
    Ok(if reached { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints one row of the table and returns the speed-up.
fn race(rules: &Rules, rule_file: &Path, folder: &Path, name: &str, text: &str) -> Outcome<f64> {
    let input = folder.join("text");
    let peer_result = folder.join("result");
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
    let result = String::from_utf8(result)?;
    let peer_result = fs::read_to_string(peer_result)?;
    let differing = result.lines().zip(peer_result.lines()).filter(|(a, b)| a != b).count();
    let differing = format!("{differing}/{}", text.lines().count());
    let speed_up = theirs / ours;
    let [ours, theirs] = [ours, theirs].map(|seconds| text.len() as f64 / 1e6 / seconds);
    println!("| {name} | {ours:.0} | {theirs:.1} | {speed_up:.1}x | {differing} |");
    Ok(speed_up)
}

/// The sources of each rule.
fn sources(rule_file: &Path) -> Outcome<Vec<Vec<String>>> {
    #[derive(serde::Deserialize)]
    struct Sources {
        from: Vec<String>,
    }
    let rules: Vec<Sources> = serde_json::from_slice(&fs::read(rule_file)?)?;
    Ok(rules.into_iter().map(|it| it.from).collect())
}

/// The hardest text for a rule file: nothing but its sources, out of order, eight to a line.
fn dense_text(sources: Vec<Vec<String>>) -> String {
    let mut sources: Vec<_> = (0_u32..).zip(sources.into_iter().flatten()).collect();
    sources.sort_by_key(|(index, _)| index.wrapping_mul(0x9E37_79B9));
    let sources: Vec<String> = sources.into_iter().map(|(_, source)| source).collect();
    sources.chunks(8).map(|line| line.join(" ") + "\n").collect()
}

fn run(command: &mut Command) -> Outcome<String> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
