//! What the Rust benchmarks share: their arguments, their clock and their tables.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

pub type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// The arguments that are no flags. None under `cargo test`, which does not pass `--bench`.
pub fn arguments() -> Option<Vec<String>> {
    let (flags, others): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|it| it.starts_with("--"));
    flags.iter().any(|flag| flag == "--bench").then_some(others)
}

/// The shortest time in seconds, and the last result.
pub fn best_of<T>(rounds: usize, mut work: impl FnMut() -> Outcome<T>) -> Outcome<(f64, T)> {
    let mut best = f64::INFINITY;
    let mut last = None;
    for _ in 0..rounds {
        let start = Instant::now();
        let result = black_box(work()?);
        best = best.min(start.elapsed().as_secs_f64());
        last = Some(result);
    }
    Ok((best, last.ok_or("no rounds")?))
}

/// Starts a Markdown table whose first column names the rows.
pub fn print_head(titles: &[&str]) {
    println!("\n| {} |\n| --- |{}", titles.join(" | "), " ---: |".repeat(titles.len() - 1));
}
