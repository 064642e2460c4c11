//! Rewrites a text in one pass from left to right.
//!
//! At each position the trie gives the longest source that starts there. If its rule's conditions fail, equal and then
//! shorter sources are tried. The text between matches is copied as it was written.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use memchr::{memchr, memchr2_iter, memmem, memrchr};
use regex::bytes::Captures;

use super::casing::follow_case;
use super::compiled::SourceId;
use super::fold::{Folded, first_char, last_char};
use super::{Rule, Rules};

/// How far a rewriter has come, as offsets in the text as written.
#[derive(Clone, Copy, Default)]
pub struct RewriteOffsets {
    /// The text before this has been turned into output.
    pub copied: usize,
    /// No more matches start before this.
    pub searched: usize,
}

impl Rules {
    /// Appends the rewritten `line` to `out`. Bytes that are not UTF-8 pass through.
    pub(crate) fn replace_line(&self, line: &[u8], out: &mut Vec<u8>) {
        Rewriter::new(self, line, RewriteOffsets::default(), out.len()).finish(out, |_, _| {});
    }

    /// The rewritten `line`, and the ranges of it that were changed, in order.
    /// Where text was only removed, the range is empty.
    #[doc(hidden)]
    pub fn replace_marked(&self, line: &[u8]) -> (Vec<u8>, Vec<Range<usize>>) {
        let mut out = Vec::with_capacity(line.len());
        let mut changed = Vec::new();
        let mut replaced = Vec::new();
        let rewriter = Rewriter::new(self, line, RewriteOffsets::default(), 0);
        rewriter.finish(&mut out, |old, new| replaced.push((old, new)));
        for (old, new) in replaced {
            if line[old] != out[new.clone()] {
                changed.push(new);
            }
        }
        (out, changed)
    }
}

pub struct Rewriter<'a> {
    rules: &'a Rules,
    text: &'a [u8],
    folded: Folded,
    offsets: RewriteOffsets,
    /// The output before this belongs to another text.
    out_start: usize,
    /// The line that `when-any` was last asked about, and the answers by rule. Without them a
    /// long line would be searched again for every match.
    line: Range<usize>,
    line_confirms: BTreeMap<usize, bool>,
}

struct SourceMatch {
    source: SourceId,
    folded: Range<usize>,
    original: Range<usize>,
}

struct RegexMatch<'a> {
    rule: usize,
    range: Range<usize>,
    groups: Captures<'a>,
}

impl<'a> Rewriter<'a> {
    pub fn new(rules: &'a Rules, text: &'a [u8], offsets: RewriteOffsets, out_start: usize) -> Self {
        let folded = Folded::new(text, rules.folding);
        Self { rules, text, folded, offsets, out_start, line: 0..0, line_confirms: BTreeMap::new() }
    }

    /// Rewrites all that is left. `report` gets each replaced range of the text, with the range
    /// of `out` that took its place.
    pub fn finish(mut self, out: &mut Vec<u8>, mut report: impl FnMut(Range<usize>, Range<usize>)) {
        if !self.rules.regex_rules.is_empty() {
            let mut start = 0;
            for end in memchr2_iter(b'\n', b'\r', self.text).chain([self.text.len()]) {
                self.run_regexes(start..end, out, &mut report);
                start = end + 1;
            }
        }
        self.run(self.folded.text.len(), out, report);
        out.extend_from_slice(&self.text[self.offsets.copied..]);
    }

    /// Rewrites a text that will go on, leaving the last `margin` folded bytes for later.
    pub fn pause(mut self, margin: usize, out: &mut Vec<u8>) -> RewriteOffsets {
        let last = self.folded.text.len().saturating_sub(margin);
        let stop = (0..=last).rev().find_map(|at| Some((at, self.folded.original_offset(at)?)));
        let (stop, original_stop) = stop.unwrap_or_default();
        self.run(stop, out, |_, _| {});
        let RewriteOffsets { copied, searched } = self.offsets;
        // The next match may still clip the character before it, so that one stays behind.
        let settled = original_stop.saturating_sub(margin / 2).max(copied);
        out.extend_from_slice(&self.text[copied..settled]);
        RewriteOffsets { copied: settled, searched: searched.max(original_stop) }
    }

    /// Replaces the matches that start before the folded offset `stop`.
    fn run(&mut self, stop: usize, out: &mut Vec<u8>, mut report: impl FnMut(Range<usize>, Range<usize>)) {
        let mut at = self.folded.folded_offset(self.offsets.searched);
        while let Some(start) = self.rules.trie.next_start(&self.folded.text, at..stop) {
            let end = self.rules.trie.longest_key(&self.folded.text[start..]).and_then(|key| {
                self.replace_by_plain_rule(key, start, out, &mut report)
                    .or_else(|| self.replace_by_rule(key, start, out, &mut report))
            });
            at = end.unwrap_or(start + 1);
        }
    }

    /// Replaces all matches up to the last one that a regex has in `line`.
    fn run_regexes(
        &mut self,
        line: Range<usize>,
        out: &mut Vec<u8>,
        report: &mut impl FnMut(Range<usize>, Range<usize>),
    ) {
        let rules = self.rules;
        let next = rules.regex_rules.iter().filter_map(|&rule| self.find_regex(rule, &line, line.start));
        let mut next: Vec<_> = next.collect();
        while let Some(first) =
            next.iter().min_by_key(|found| (found.range.start, Reverse((found.range.end, found.rule))))
        {
            let old = first.range.clone();
            let start = self.folded.folded_offset(first.range.start);
            self.run(start, out, &mut *report);
            if self.offsets.searched <= old.start {
                let literal =
                    rules.trie.longest_key(&self.folded.text[start..]).and_then(|key| self.winner_at(key, start));
                if literal.is_some_and(|literal| (literal.original.end, literal.source.rule) > (old.end, first.rule)) {
                    self.run(start + 1, out, &mut *report);
                } else {
                    let new_start = self.skip(old.clone(), out);
                    first.groups.expand(rules.rules[first.rule].to.as_bytes(), out);
                    report(old, new_start..out.len());
                }
            }
            let from = self.offsets.searched;
            next.retain_mut(|found| {
                found.range.start >= from
                    || self.find_regex(found.rule, &line, from).map(|later| *found = later).is_some()
            });
        }
    }

    /// The first match of a rule's regex in `line`, from the offset `from` on.
    fn find_regex(&mut self, index: usize, line: &Range<usize>, from: usize) -> Option<RegexMatch<'a>> {
        let rule = &self.rules.rules[index];
        let text = self.text;
        let in_text = |range: Range<usize>| line.start + range.start..line.start + range.end;
        // A match must not part a letter from its accent.
        let is_edge = |at| self.folded.original_offset(self.folded.folded_offset(at)) == Some(at);
        let groups = rule.regex.as_ref()?.find(&text[line.clone()], from - line.start, |range| {
            let range = in_text(range);
            is_edge(range.start) && is_edge(range.end) && rule.boundary.allows(text, range, rule.letters())
        })?;
        let range = in_text(groups.get_match().range());
        (rule.when_any.is_none() || self.is_confirmed(index, range.start)).then_some(RegexMatch {
            rule: index,
            range,
            groups,
        })
    }

    /// Replaces `key` at `start` if a plain rule wins there, and returns the folded end.
    #[inline]
    fn replace_by_plain_rule(
        &mut self,
        key: usize,
        start: usize,
        out: &mut Vec<u8>,
        report: &mut impl FnMut(Range<usize>, Range<usize>),
    ) -> Option<usize> {
        let (plain, target) = self.rules.plain_rules.get(key)?;
        let end = start + usize::from(plain.length);
        let old = self.folded.original_range(start..end)?;
        if !plain.boundary.allows(self.text, old.clone(), plain.letters) {
            return None;
        }
        let new_start = self.skip(old.clone(), out);
        out.extend_from_slice(target);
        report(old, new_start..out.len());
        Some(end)
    }

    /// Replaces `key` or a shorter one at `start` if any rule passes, and returns the folded end.
    #[inline(never)]
    fn replace_by_rule(
        &mut self,
        key: usize,
        start: usize,
        out: &mut Vec<u8>,
        report: &mut impl FnMut(Range<usize>, Range<usize>),
    ) -> Option<usize> {
        let found = self.winner_at(key, start)?;
        let rule = &self.rules.rules[found.source.rule];
        let old_start = self.clip_before(rule, start).unwrap_or(found.original.start);
        let (end, old_end) = self.clip_after(rule, found.folded.end).unwrap_or((found.folded.end, found.original.end));
        let new_start = self.skip(old_start..old_end, out);
        self.write_replacement(rule, &found, out);
        report(old_start..old_end, new_start..out.len());
        Some(end)
    }

    /// Copies the text before `replaced` and moves past it. Returns where its replacement goes.
    #[inline]
    fn skip(&mut self, replaced: Range<usize>, out: &mut Vec<u8>) -> usize {
        out.extend_from_slice(&self.text[self.offsets.copied..replaced.start]);
        self.offsets = RewriteOffsets { copied: replaced.end, searched: replaced.end };
        out.len()
    }

    fn winner_at(&mut self, longest_key: usize, start: usize) -> Option<SourceMatch> {
        let rules = self.rules;
        for key in rules.trie.key_and_shorter(longest_key) {
            let folded = start..start + key.length;
            let Some(original) = self.folded.original_range(folded.clone()) else {
                continue;
            };
            for &source in &rules.sources[key.copies.clone()] {
                let rule = &rules.rules[source.rule];
                if rule.boundary.allows(self.text, original.clone(), rule.letters())
                    && rules.is_source(source, &self.text[original.clone()])
                    && (rule.when_any.is_none() || self.is_confirmed(source.rule, original.start))
                {
                    return Some(SourceMatch { source, folded, original });
                }
            }
        }
        None
    }

    /// Whether the line around `offset` holds one of the rule's `when-any` texts.
    fn is_confirmed(&mut self, index: usize, offset: usize) -> bool {
        if !self.line.contains(&offset) {
            let (before, after) = self.text.split_at(offset);
            self.line =
                memrchr(b'\n', before).map_or(0, |end| end + 1)..offset + memchr(b'\n', after).unwrap_or(after.len());
            self.line_confirms.clear();
        }
        *self.line_confirms.entry(index).or_insert_with(|| {
            let Rule { when_any, folding, .. } = &self.rules.rules[index];
            let line = folding.fold(&self.text[self.line.clone()]);
            when_any.iter().flatten().any(|text| memmem::find(&line, &folding.fold(text)).is_some())
        })
    }

    /// Where the character before the folded offset `start` begins, if the rule drops it.
    fn clip_before(&self, rule: &Rule, start: usize) -> Option<usize> {
        if rule.clip_start.is_empty() {
            return None;
        }
        let length = last_char(&self.folded.text[..start])?.len_utf8();
        let clipped = self.clipped(rule, &rule.clip_start, start - length..start)?;
        // What an earlier match has replaced is not there to be dropped.
        Some(clipped.start).filter(|&start| start >= self.offsets.copied)
    }

    /// The folded and the original end of the character at `end`, if the rule drops it.
    fn clip_after(&self, rule: &Rule, end: usize) -> Option<(usize, usize)> {
        if rule.clip_end.is_empty() {
            return None;
        }
        let next = end + first_char(&self.folded.text[end..])?.len_utf8();
        Some((next, self.clipped(rule, &rule.clip_end, end..next)?.end))
    }

    fn clipped(&self, rule: &Rule, characters: &str, folded: Range<usize>) -> Option<Range<usize>> {
        let original = self.folded.original_range(folded)?;
        let character = rule.folding.fold(&self.text[original.clone()]);
        memmem::find(&rule.folding.fold(characters), &character).map(|_| original)
    }

    fn write_replacement(&self, rule: &Rule, found: &SourceMatch, out: &mut Vec<u8>) {
        if !rule.prefix.is_empty() {
            let written = &out[self.out_start..];
            let tail = &written[written.len().saturating_sub(prefix_reach(rule))..];
            if !rule.folding.fold(tail).ends_with(&rule.folding.fold(&rule.prefix)) {
                out.extend_from_slice(rule.prefix.as_bytes());
            }
        }
        if rule.folding.case {
            let text = String::from_utf8_lossy(&self.text[found.original.clone()]);
            let target = follow_case(&text, self.rules.text_of(found.source), &rule.to);
            out.extend_from_slice(target.as_bytes());
        } else {
            out.extend_from_slice(rule.to.as_bytes());
        }
    }
}

/// How many bytes of output could be the rule's prefix in another spelling.
pub fn prefix_reach(rule: &Rule) -> usize {
    4 * rule.prefix.len()
}
