//! Answers the likeliest next queries while a person reaches for the next key.
//!
//! A long list takes longer to search than a frame lasts, but far less than the time between two keys. The letters are
//! guessed from the list itself: those that follow the end of the query in its best matches, and in a sample of names.

use std::time::Duration;

use foldhash::HashMap;

use crate::store::Snapshot;

/// No guess starts later than this, which is less than the time between the keys of a fast typist.
pub const MAX_TIME: Duration = Duration::from_millis(100);
/// A search that is quicker is not worth doing in advance.
pub const MIN_SEARCH_TIME: Duration = Duration::from_millis(1);
pub const MIN_LINES: usize = 20_000;
/// A search for more lines than this is no longer for a page.
pub const MAX_LIMIT: usize = 1000;

const MAX_GUESSES: usize = 24;
const SAMPLE: usize = 1024;
/// So many letters at the end of a query are looked for.
const CONTEXT: usize = 4;
/// Only so much of a line is looked at.
const MAX_BYTES: usize = 256;

/// The letters that may follow `query`, the likeliest first. `best` are its best matches.
pub fn next_letters(lines: &Snapshot, query: &str, best: &[u32]) -> Vec<char> {
    let typed: Vec<char> = query.to_lowercase().chars().rev().take_while(|&letter| letter != ' ').collect();
    let typed = &typed[..typed.len().min(CONTEXT)];
    let sample = (0..lines.len() as u32).step_by(lines.len() / SAMPLE + 1);
    let mut chances = HashMap::default();
    add_chances(&mut chances, lines, sample, typed);
    add_chances(&mut chances, lines, best.iter().copied(), typed);
    let mut letters: Vec<(char, f32)> = chances.into_iter().collect();
    letters.sort_unstable_by(|left, right| right.1.total_cmp(&left.1).then(left.0.cmp(&right.0)));
    letters.into_iter().take(MAX_GUESSES).map(|(letter, _)| letter).collect()
}

/// Adds each letter's share of those that follow the last 0, 1, 2 and more letters of `typed`, which is reversed.
fn add_chances(chances: &mut HashMap<char, f32>, lines: &Snapshot, indices: impl Iterator<Item = u32>, typed: &[char]) {
    let mut followers: [Vec<char>; CONTEXT + 1] = Default::default();
    lines.visit(indices, |_, line| {
        // The first folders are the same in most lines, but seldom typed.
        let start = memchr::memrchr_iter(b'/', line).nth(1).map_or(0, |slash| slash + 1);
        let text = String::from_utf8_lossy(&line[start..line.len().min(start + MAX_BYTES)]).to_lowercase();
        let letters: Vec<char> = text.chars().collect();
        for (at, &letter) in letters.iter().enumerate().filter(|(_, letter)| !letter.is_whitespace()) {
            let shared = letters[..at].iter().rev().zip(typed).take_while(|(letter, typed)| letter == typed).count();
            // Any word's first letter may follow, in an abbreviation.
            let starts_word = at == 0 || !letters[at - 1].is_alphabetic();
            let least = usize::from(!(starts_word && letter.is_alphabetic()));
            followers[least..=shared].iter_mut().for_each(|followers| followers.push(letter));
        }
    });
    for followers in followers {
        for &letter in &followers {
            *chances.entry(letter).or_default() += 1.0 / followers.len() as f32;
        }
    }
}
