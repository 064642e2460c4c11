//! Which bytes of a matching line to highlight.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use super::LineScorer;
use super::line::TermMarks;
use crate::asearch::{AutomatonState, MatchedLetter, align};
use crate::cancel::Cancel;
use crate::search::query::{EditPattern, Plan};
use crate::search::query::{Mode, Options, Variant};
use crate::simd::InstructionSet;
use crate::text::{UnicodeText, composed_text, for_each_letter};

const MAX_REGEX_MATCHES: usize = 256;

/// The cost of a match and its letters, if there is one.
type Marked = Option<(usize, Vec<MatchedLetter>)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub bytes: Range<usize>,
    /// Whether a typo was forgiven here.
    pub typo: bool,
}

/// What `plan` matches in the `parts` of `text`, in order.
pub fn highlight(plan: &Plan, options: &Options, text: &[u8], parts: &[Range<usize>]) -> Vec<Highlight> {
    highlight_until(plan, options, text, parts, &AtomicBool::new(false))
}

/// The same for a line that may be very long. What it gives once `cancel` is set is incomplete.
pub fn highlight_until(
    plan: &Plan,
    options: &Options,
    text: &[u8],
    parts: &[Range<usize>],
    cancel: &AtomicBool,
) -> Vec<Highlight> {
    highlight_with(&mut scorer_for_listed_match(plan, options, text, parts, cancel), text, parts)
}

/// A scorer that marks the match by which `text` is listed.
fn scorer_for_listed_match<'a>(
    plan: &'a Plan,
    options: &Options,
    text: &[u8],
    parts: &[Range<usize>],
    cancel: &'a AtomicBool,
) -> LineScorer<'a> {
    let mut scorer = LineScorer::new(plan, options, Some(InstructionSet::chosen()), Cancel(cancel));
    if let Plan::Terms(terms) = plan {
        scorer.choose_listed_match(terms, text, parts);
    }
    scorer
}

/// What the query was read as, if `plan` matches the `parts` of `text` in another layout or script: `main` for `ьфшт`,
/// and `москва` for `moskva`.
pub fn read_as(
    plan: &Plan,
    options: &Options,
    text: &[u8],
    parts: &[Range<usize>],
    cancel: &AtomicBool,
) -> Option<String> {
    let Plan::Terms(terms) = plan else { return None };
    let matched = scorer_for_listed_match(plan, options, text, parts, cancel).marks(terms, text, parts);
    let word = |TermMarks { term, part, marks }: &TermMarks| match term.variant {
        Variant::Retyped => term.needle.letters.iter().collect(),
        variant if variant.is_reading() => {
            let letters: Vec<char> = composed_text(&text[parts[*part].clone()]).chars().collect();
            let has_capital = term.word.chars().any(char::is_uppercase);
            let as_typed =
                |letter: char| if has_capital { letter } else { letter.to_lowercase().next().unwrap_or(letter) };
            marks.iter().map(|mark| as_typed(letters[mark.at])).collect()
        }
        _ => term.word.to_string(),
    };
    let has_reading = matched.iter().any(|matched| matched.term.variant.is_reading());
    has_reading.then(|| matched.iter().rev().map(word).collect::<Vec<String>>().join(" "))
}

/// The same as [`highlight`], for the match that `scorer` scores.
pub fn highlight_with(scorer: &mut LineScorer, text: &[u8], parts: &[Range<usize>]) -> Vec<Highlight> {
    let mut found = Vec::new();
    let mut add_best = |marks_in: &mut dyn FnMut(&[u8]) -> Marked| {
        let marked = parts.iter().filter_map(|part| Some((marks_in(&text[part.clone()])?, part)));
        if let Some(((_, marks), part)) = marked.min_by_key(|((cost, _), _)| *cost) {
            locate(marks, text, part, &mut found);
        }
    };
    match scorer.plan {
        Plan::Terms(terms) => {
            for TermMarks { part, marks, .. } in scorer.marks(terms, text, parts) {
                locate(marks, text, &parts[part], &mut found);
            }
        }
        Plan::Near(near) => add_best(&mut |part| near_marks(near, part)),
        Plan::Loose(pattern) => add_best(&mut |part| {
            let composed = composed_text(part);
            range_marks(&composed, pattern.covered_ranges(composed.as_bytes()))
        }),
        Plan::Regex(expression) => add_best(&mut |part| {
            let composed = composed_text(part);
            let matches = expression.0.find_iter(composed.as_bytes()).take(MAX_REGEX_MATCHES);
            range_marks(&composed, matches.map(|found| found.range()).collect())
        }),
    }
    found.sort_by_key(|highlight| (highlight.bytes.start, highlight.typo));
    found.dedup_by(|next, kept| {
        let joins = next.bytes.start < kept.bytes.end || next.bytes.start == kept.bytes.end && next.typo == kept.typo;
        if joins {
            kept.bytes.end = kept.bytes.end.max(next.bytes.end);
        }
        joins
    });
    found
}

fn near_marks(near: &EditPattern, bytes: &[u8]) -> Marked {
    let mut text = UnicodeText::default();
    let letters = text.read(bytes, near.needle.folding).letters();
    let edits = near.automaton.distance(letters.iter().copied(), &mut AutomatonState::default())?;
    let longest = near.needle.len() + near.edits;
    let window = match near.mode {
        Mode::Prefix => 0..letters.len().min(longest),
        Mode::Substring => {
            let end = first_end(near, letters, edits);
            end.saturating_sub(longest)..letters.len().min(end + near.edits)
        }
        _ => 0..letters.len(),
    };
    let marks = align(&near.pattern, &letters[window.clone()]).map(|(_, marks)| marks).unwrap_or_default();
    Some((edits, marks.into_iter().map(|mark| MatchedLetter { at: mark.at + window.start, ..mark }).collect()))
}

/// How many of `letters` it takes to end a match with `edits` edits.
fn first_end(near: &EditPattern, letters: &[char], edits: usize) -> usize {
    let mut run = AutomatonState::default();
    run.reset(&near.automaton);
    let unfinished = letters.iter().take_while(|&&letter| {
        let unfinished = near.automaton.edits(&run.state) != Some(edits);
        run.step(&near.automaton, letter, false);
        unfinished
    });
    unfinished.count()
}

/// The letters of `text` within the rising byte `ranges`.
fn range_marks(text: &str, ranges: Vec<Range<usize>>) -> Marked {
    let end = ranges.last()?.end;
    let covers = |byte: usize| {
        ranges.get(ranges.partition_point(|range| range.end <= byte)).is_some_and(|range| range.contains(&byte))
    };
    let letters = text.char_indices().take_while(|&(byte, _)| byte < end).enumerate();
    Some((0, letters.filter(|&(_, (byte, _))| covers(byte)).map(|(at, _)| MatchedLetter { at, typo: false }).collect()))
}

/// Turns positions among the letters of `part` into bytes of `text`.
fn locate(mut marks: Vec<MatchedLetter>, text: &[u8], part: &Range<usize>, found: &mut Vec<Highlight>) {
    marks.sort_unstable();
    let bytes = &text[part.clone()];
    let mut offsets = Vec::new();
    if !bytes.is_ascii() {
        for_each_letter(bytes, |offset, _| offsets.push(offset));
    }
    for MatchedLetter { at, typo } in marks {
        let (start, end) = match offsets.get(at) {
            // Letters that were composed from the same bytes have the same offset.
            Some(&start) => (start, offsets[at..].iter().copied().find(|&next| next > start).unwrap_or(bytes.len())),
            None => (at, at + 1),
        };
        found.push(Highlight { bytes: part.start + start..part.start + end, typo });
    }
}
