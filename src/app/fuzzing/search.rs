//! The query syntax, and the vector scan against the plain search.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{FuzzTarget, choices, lossy, parts};
use crate::search::{
    Ambiguity, Case, Fields, Mode, Options, Ranking, Scheme, Searcher, Tiebreak, check_filter, highlight,
};
use crate::simd::InstructionSet;
use crate::store::Snapshot;
use crate::text::fields::FieldRange;

pub const SCAN: FuzzTarget = FuzzTarget {
    name: "scan",
    check: scan,
    seeds: &[
        "\0\0\0\0\x01serach\nsrc/search/mod.rs\n\x01research\nSearch_all\n\x02s/e/a/r/c/h\nséarch\nse\u{301}rach",
        "\0\0\0\x05\x02main scren\nmainScreen.c\n\x03main/screen\n\x05main_screen\n\x07remains/scr\nmain",
        "\0\x02\0\x1f\x03arch | ^sea !x\narchive\n\x04cache/arch\nsea\nx86/arch\n\x06chase",
        "\x09\x03\0\x03\0recieve\nreceive\nrelieve\n\x01receiver\nRECEIVE",
        "\0\0\0\x03\0moskva | bj | tjdnf | ьфшт\nМосква\n北京\n서울\nmain\nｶﾞｲﾄﾞ Größe",
    ],
    words: "search serach ё ß ﾞ っ ー 重 울 لا / _ . | ! ^ $ ' Main \x01 \x02 \x03 \x04 \x05 \x06 \x07",
};

pub const QUERY: FuzzTarget = FuzzTarget {
    name: "query",
    check: query,
    seeds: &[
        "\0\0\0^src 'main' .rs$ | !test a\\ b\nsrc/main a b.rs\ntest\nsrc/mian.rs",
        "\0\0\0recieve\nreceive\nrelieve\nre\u{301}ceive",
        "\x0d\0\0{\"a\": 1 ...\n{ \"a\":1, \"b\":2 }\n{}",
        "\x0e\0\0^a.*(b|é)+$\naxb\nae\u{301}\nb",
        "\x0b\x02\0a c\nabc\nxbc",
    ],
    words: "| ! ^ $ ' \\ ... \" .* abc ABC /",
};

fn options([mode, ambiguity, switches]: [usize; 3]) -> Options {
    let is_on = |bit: usize| switches >> bit & 1 == 1;
    let tiebreaks = [Tiebreak::Index, Tiebreak::End, Tiebreak::Begin, Tiebreak::Chunk, Tiebreak::Pathname];
    let nth = ["2..", "1,-1"].get((ambiguity / 8).wrapping_sub(24)).and_then(|list| FieldRange::parse_list(list).ok());
    Options {
        mode: (8..(mode % 16).min(14)).fold(Mode::Fuzzy, |mode, _| mode.next()),
        tiebreak: vec![tiebreaks.get((mode / 16).wrapping_sub(11)).copied().unwrap_or(Tiebreak::Length)],
        ambiguity: (ambiguity % 8).checked_sub(2).map_or(Ambiguity::Auto, Ambiguity::Fixed),
        fields: Arc::new(Fields { nth: nth.unwrap_or_default(), ..Fields::default() }),
        swaps: !is_on(0),
        tac: is_on(1),
        exact: is_on(2),
        sort: !is_on(3),
        fold_accents: !is_on(4),
        scheme: if is_on(5) { Scheme::History } else { Scheme::Default },
        case: [Case::Smart, Case::Smart, Case::Ignore, Case::Respect][switches >> 6],
        ..Options::default()
    }
}

fn search(
    set: Option<InstructionSet>,
    options: &Options,
    lines: &Snapshot,
    query: &str,
    limit: usize,
) -> Option<Ranking> {
    Searcher::using(set, options.clone()).search(lines, query, limit, &AtomicBool::new(false)).ok()
}

/// The first of the bytes 1 to 7 in a line becomes filler that takes it to a length where the scan changes its way.
fn stretched(line: &[u8]) -> Vec<u8> {
    let Some(at) = line.iter().position(|byte| (1..8).contains(byte)) else { return line.to_vec() };
    let len = [32, 63, 64, 127, 128, 255, 257][usize::from(line[at]) - 1];
    let filler = b"qz/wq".iter().cycle().take((len + 1_usize).saturating_sub(line.len()));
    line[..at].iter().chain(filler).chain(&line[at + 1..]).copied().collect()
}

fn scan(bytes: &[u8]) {
    let ([mode, ambiguity, switches, shape, limit], rest) = choices(bytes);
    let [query, list] = parts(rest);
    let options = options([mode, ambiguity, switches]);
    let query: String = lossy(query).chars().take(80).collect();
    let once: Vec<_> = list.split(|&byte| byte == b'\n').take(48).map(stretched).collect();
    let mut lines: Vec<&[u8]> = once.iter().map(Vec::as_slice).cycle().take(once.len() + shape % 8 * 6).collect();
    if shape & 8 != 0 {
        lines.sort_unstable();
    }
    check_filter(&lines, &query, &options, 1 + limit % 16, if shape & 16 == 0 { usize::MAX } else { 1 + limit % 6 });
    // Only blocks after the first are searched under the page's cutoff.
    let lines = Snapshot::in_blocks_of(40, &lines);
    let plain = search(None, &options, &lines, &query, usize::MAX);
    for (name, set) in InstructionSet::available() {
        for limit in [1 + limit % 6, usize::MAX] {
            let answer = |ranking: &Ranking| {
                (ranking.count, ranking.typos, Vec::from_iter(ranking.best.iter().copied().take(limit)))
            };
            let quick = search(Some(set), &options, &lines, &query, limit);
            assert_eq!(
                quick.as_ref().map(answer),
                plain.as_ref().map(answer),
                "{name}, limit {limit}, {query:?}, {options:?}"
            );
        }
    }
}

fn query(bytes: &[u8]) {
    let (numbers, rest) = choices(bytes);
    let [query, list] = parts(rest);
    let options = options(numbers);
    let query: String = lossy(query).chars().take(80).collect();
    let list: Vec<_> = list.split(|&byte| byte == b'\n').take(8).collect();
    let lines: Snapshot = list.iter().collect();
    let matches = |options: &Options, query: &str| {
        let mut best = search(None, options, &lines, query, usize::MAX).expect("only a regex is refused").best;
        best.sort_unstable();
        best
    };
    let Some(ranking) = search(None, &options, &lines, &query, usize::MAX) else {
        return assert_eq!(options.mode, Mode::Regex, "only a regex is refused");
    };
    let mut found = ranking.best.clone();
    found.sort_unstable();
    found.dedup();
    assert_eq!((found.len(), ranking.best.len()), (ranking.count, ranking.count), "each match is listed once");
    for line in found.iter().map(|&index| list[index as usize]) {
        let mut end = 0;
        for marked in highlight(&ranking.plan, &options, line, std::slice::from_ref(&(0..line.len()))) {
            assert!(end <= marked.bytes.start && marked.bytes.start <= marked.bytes.end, "highlights are in order");
            end = marked.bytes.end;
            let is_whole = str::from_utf8(line).map_or(end <= line.len(), |line| line.get(marked.bytes).is_some());
            assert!(is_whole, "a highlight covers whole characters");
        }
    }

    // Without typos the terms are independent, so the operators are those of sets.
    let strict = Options { mode: Mode::Fuzzy, ambiguity: Ambiguity::Fixed(0), ..options };
    let is_term = |word: &&str| word.contains(char::is_alphanumeric) && !word.ends_with('\\');
    if let [first, second] = query.split(' ').filter(is_term).take(2).collect::<Vec<_>>()[..] {
        let (left, right) = (matches(&strict, first), matches(&strict, second));
        let those = |test: &dyn Fn(&u32) -> bool| (0..list.len() as u32).filter(test).collect::<Vec<_>>();
        let both = those(&|index| left.contains(index) && right.contains(index));
        assert_eq!(matches(&strict, &format!("{first} {second}")), both, "{first:?} and {second:?}");
        let either = those(&|index| left.contains(index) || right.contains(index));
        assert_eq!(matches(&strict, &format!("{first} | {second}")), either, "{first:?} or {second:?}");
        if first.starts_with('^') {
            assert_eq!(matches(&strict, &format!("!{first}")), those(&|index| !left.contains(index)), "not {first:?}");
        }
    }
}
