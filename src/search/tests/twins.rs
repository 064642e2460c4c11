//! Every shortcut gives what the plain path gives.

use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::asearch::{Pattern, align};
use crate::simd::InstructionSet;
use crate::store::Store;
use crate::testing::{mutated, seeded};
use crate::text::fields::FieldRange;

const WORDS: [&str; 22] = [
    "search",
    "sea",
    "arch",
    "Serial",
    "cache",
    "archive",
    "chase",
    "a",
    "s",
    "x86",
    "v1.2",
    "arch:12",
    "SEARCH",
    "éclair",
    "e\u{301}cla",
    "поиск",
    "Поиск",
    "検索",
    "research",
    "lair",
    "mainScreen",
    "",
];

/// Words that match each other by folding, by their keys or by their sounds.
const IN_OTHER_LANGUAGES: &str = "ыуфкср poisk gjbcr jiansuo js ｓｅａ Größe groesse ёж еж yozh サーチ さーち ｻｰﾁ ｶﾞｽ gasu \
    きっしゃ kissha 서울 seoul tjdnf ㄴㄷㅁ 重庆 chongqing Σέα سلام sbl salam";

fn words(separators: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    let others = prop::sample::select(Vec::from_iter(IN_OTHER_LANGUAGES.split(' ')));
    let word = (prop_oneof![2 => prop::sample::select(&WORDS[..]), 1 => others], prop::sample::select(separators));
    prop::collection::vec(word, 1..most)
        .prop_map(|words| words.into_iter().flat_map(|(word, separator)| [word, separator]).collect())
}

fn lines() -> impl Strategy<Value = Vec<String>> {
    const SEPARATORS: &[&str] = &["/", "/", "_", ".", " ", "", "", "--"];
    let ascii = |line: String| line.replace(|letter: char| !letter.is_ascii(), "");
    let line = prop_oneof![4 => words(SEPARATORS, 3), 4 => words(SEPARATORS, 24).prop_map(ascii), 1 => words(SEPARATORS, 8), 1 => words(SEPARATORS, 40), 1 => words(SEPARATORS, 70).prop_map(ascii)];
    (prop::collection::vec(line, 0..70), any::<bool>()).prop_map(|(mut lines, sorted)| {
        if sorted {
            lines.sort();
        }
        lines
    })
}

/// ASCII lines that each branch off the one before, anywhere. Few have a given word, so that a missed one shows.
fn branching_lines() -> impl Strategy<Value = Vec<String>> {
    const PIECES: [&str; 20] = [
        "se",
        "ar",
        "ch",
        "sea",
        "Arch",
        "a",
        "s",
        "e",
        "r",
        "c",
        "/",
        "/",
        "_",
        ".",
        "--",
        " ",
        "x",
        "7",
        "zzzzzzzzzzzzzzz",
        "Q",
    ];
    let piece = prop::sample::select(&PIECES[..]);
    let edge =
        prop_oneof![30 => prop::collection::vec(piece.clone(), 0..6), 1 => prop::collection::vec(piece, 80..120)];
    prop::collection::vec((prop_oneof![4 => 0..6_usize, 1 => 0..40_usize], edge), 0..200).prop_map(|steps| {
        let mut line = String::new();
        let branch = |(dropped, edge): (usize, Vec<&str>)| {
            line.truncate(line.len().saturating_sub(dropped).min(90));
            line.extend(edge);
            line.clone()
        };
        steps.into_iter().map(branch).collect()
    })
}

/// Files in a few folders, so that whole groups share a prefix, and a match is in a folder's name or in a file's.
fn paths() -> impl Strategy<Value = Vec<String>> {
    const NAME: &str = "(sea|arch|search|serach|se|Ar|zz|s|c)([-_.]?(ch|sea|a|zz|7)){0,2}";
    let folder = (prop::collection::vec(NAME, 0..4), prop::collection::vec(prop::collection::vec(NAME, 1..3), 1..40));
    let odd_line = prop::option::weighted(0.2, "zz/(sea|arch)/|zz (sea|arch)/zz");
    (prop::collection::vec(folder, 1..6), odd_line).prop_map(|(folders, odd_line)| {
        let mut lines = Vec::from_iter(odd_line);
        for (levels, files) in folders {
            lines.extend(files.iter().map(|file| [&levels[..], file].concat().join("/")));
        }
        lines.sort();
        lines.dedup();
        lines
    })
}

fn query() -> impl Strategy<Value = String> {
    let typed = words(&["", "", "", " ", " ", "_", " | ", " !", " ^", "$ ", " '", "' "], 4);
    typed.prop_flat_map(|query| mutated(query.chars().collect(), "aesrchS/", 3)).prop_map(String::from_iter)
}

fn options() -> impl Strategy<Value = Options> {
    let mode = prop_oneof![
        4 => Just(Mode::Fuzzy),
        1 => prop::sample::select(&[Mode::Substring, Mode::Whole, Mode::Wildcard, Mode::Prefix][..]),
    ];
    let ambiguity = prop_oneof![2 => Just(Ambiguity::Auto), 1 => (0..6_usize).prop_map(Ambiguity::Fixed)];
    let tiebreak = prop::sample::select(&[Tiebreak::Length, Tiebreak::Length, Tiebreak::Index, Tiebreak::End][..]);
    let nth = prop::sample::select(&["", "", "", "", "2..", "1,-1"][..]);
    (mode, ambiguity, tiebreak, nth, 0..256).prop_map(|(mode, ambiguity, tiebreak, nth, dice)| Options {
        swaps: dice % 4 != 0,
        tac: dice / 4 % 4 == 0,
        exact: dice / 16 % 8 == 0,
        keyboard: if dice % 5 == 0 { Keyboard::Azerty } else { Keyboard::Qwerty },
        sort: dice % 11 != 0,
        scheme: if dice % 7 < 2 { Scheme::History } else { Scheme::Default },
        tiebreak: vec![tiebreak],
        fields: Arc::new(Fields { nth: FieldRange::parse_list(nth).unwrap_or_default(), ..Fields::default() }),
        ..in_mode(mode, ambiguity)
    })
}

fn limit() -> impl Strategy<Value = usize> {
    prop_oneof![Just(usize::MAX), 1..5_usize]
}

fn answer(ranking: Ranking, limit: usize) -> (usize, Vec<u32>, usize, Option<String>) {
    (ranking.count, ranking.best.into_iter().take(limit).collect(), ranking.typos, ranking.read_as)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_instruction_set_ranks_as_the_plain_path_does(lines in lines(), query in query(), options in options(), limit in 1..6_usize) {
        // Only blocks after the first are searched under the page's cutoff.
        let lines = Snapshot::in_blocks_of(17 * limit, &lines);
        let plain = search(&mut Searcher::using(None, options.clone()), &lines, &query, usize::MAX);
        for (name, set) in InstructionSet::available() {
            for limit in [limit, usize::MAX] {
                let quick = search(&mut Searcher::using(Some(set), options.clone()), &lines, &query, limit);
                prop_assert_eq!(answer(quick, limit), answer(plain.clone(), limit), "{}", name);
            }
        }
    }

    #[test]
    fn shared_prefixes_hide_no_match(
        lines in prop_oneof![branching_lines(), paths()], query in "(se|ar|ch|sea|s|a|e|r|c|/|_|A){1,5}( (se|ar|ch|sea|s){1,3})?|(sea|arch|search) (!?[sc]{1,2} )?(se|ar|ch|sea|s|c){1,4}", block in 1..100_usize,
        limit in 1..4_usize, scheme in prop::sample::select(&[Scheme::Default, Scheme::Default, Scheme::History][..]),
        ambiguity in prop_oneof![4 => Just(Ambiguity::Auto), 1 => (0..4_usize).prop_map(Ambiguity::Fixed)],
        set in prop::sample::select(InstructionSet::available()),
    ) {
        let lines = Snapshot::in_blocks_of(block, &lines);
        let options = Options { scheme, ..in_mode(Mode::Fuzzy, ambiguity) };
        let mut searcher = Searcher::using(Some(set.1), options.clone());
        for end in 1..=query.len() {
            let plain = search(&mut Searcher::using(None, options.clone()), &lines, &query[..end], limit);
            let quick = search(&mut searcher, &lines, &query[..end], limit);
            prop_assert_eq!(answer(quick, limit), answer(plain, limit), "{:?}", &query[..end]);
        }
    }

    #[test]
    fn remembered_lines_are_found_wherever_they_are(
        lines in prop_oneof![lines(), branching_lines(), paths()], step in 1..40_usize, block in 1..100_usize,
    ) {
        let picks: Vec<&String> = lines.iter().step_by(step).collect();
        let mut boosts = Boosts::new(picks.iter().map(|&line| (line.clone().into_bytes(), 1.0)));
        boosts.among(&Snapshot::in_blocks_of(block, &lines[..lines.len() / 2]));
        let found = boosts.among(&Snapshot::in_blocks_of(block, &lines)).iter().map(|boost| boost.index as usize);
        let expected = (0..lines.len()).filter(|&at| picks.contains(&&lines[at]));
        prop_assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    }

    #[test]
    fn dropping_lines_while_they_arrive_changes_no_answer(
        lines in lines(), query in query(), options in options(), copies in 1..4_usize, batch in 1..40_usize, limit in limit(),
    ) {
        let lines: Vec<&[u8]> = lines.iter().flat_map(|line| vec![line.as_bytes(); copies]).collect();
        check_filter(&lines, &query, &options, batch, limit);
    }

    #[test]
    fn dropping_lines_changes_no_guess_among_words(
        words in prop::collection::vec("(s|c|ps)[eai]{0,2}(l|ll|r)[iya]?(b|ph|f|ch)(us|e|)", 1..120),
        query in "[sc][eai](l|r)[iy]?(b|f|ch)(us|e|uss|)( [sc]al)?", batch in 1..40_usize, limit in limit(),
    ) {
        let lines: Vec<&[u8]> = words.iter().map(String::as_bytes).collect();
        check_filter(&lines, &query, &Options::default(), batch, limit);
    }

    #[test]
    fn a_narrowed_search_is_a_fresh_one(lines in lines(), query in query(), options in options(), batch in 1..40_usize) {
        let (mut store, mut arriving) = (Store::default(), lines.iter());
        let mut searcher = Searcher::new(options.clone());
        let ends: Vec<usize> = (0..=query.len()).filter(|&end| query.is_char_boundary(end)).collect();
        for &end in ends.iter().chain(ends.iter().rev()) {
            arriving.by_ref().take(batch).for_each(|line| store.push(line.as_bytes()));
            let (lines, limit) = (store.snapshot(), 2 + end % 3);
            let fresh = search(&mut Searcher::new(options.clone()), &lines, &query[..end], usize::MAX);
            let narrowed = search(&mut searcher, &lines, &query[..end], limit);
            prop_assert_eq!(answer(narrowed, limit), answer(fresh, limit), "{:?}", &query[..end]);
        }
    }

    #[test]
    fn whole_mode_lists_the_lines_within_the_table_distance(lines in lines(), query in query(), edits in 0..6_usize) {
        prop_assume!(!query.is_empty());
        let options = Options { case: Case::Respect, fold_accents: false, sort: false, ..in_mode(Mode::Whole, Ambiguity::Fixed(edits)) };
        let letters = |text: &str| crate::text::composed_text(text.as_bytes()).chars().collect::<Vec<_>>();
        let pattern = Pattern::plain(letters(&query), true);
        let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
        let expected: Vec<_> = lines.iter().copied().filter(|line| align(&pattern, &letters(line)).unwrap().0 <= edits).collect();
        prop_assert_eq!(found(&lines, &query, options), expected);
    }

    #[test]
    fn highlights_are_in_order_and_on_characters(lines in lines(), query in query(), options in options()) {
        let ranking = search(&mut Searcher::new(options.clone()), &lines.iter().collect(), &query, usize::MAX);
        for index in ranking.best {
            let line = &lines[index as usize];
            let mut projector = Projector::new(&options.fields);
            let (text, parts) = projector.shown(line.as_bytes(), index);
            let found = highlight(&ranking.plan, &options, text, parts);
            prop_assert!(found.iter().all(|highlight| line.get(highlight.bytes.clone()).is_some_and(|text| !text.is_empty())));
            prop_assert!(found.windows(2).all(|pair| pair[0].bytes.end <= pair[1].bytes.start));
        }
    }
}

#[test]
fn threads_and_many_blocks_change_nothing() {
    let line = |number: usize| match number % 5000 {
        at @ 0..6 => ["syllabus", "Syllabub", "sylph", "filibuster", "silly bus", "x1"][at].to_owned(),
        _ => format!("{}/{}_{number}", WORDS[number / 997 % WORDS.len()], WORDS[number % 17]),
    };
    let mut store = Store::default();
    let mut searcher = Searcher::new(Options::default());
    for batch in [0..21_001, 21_001..43_000] {
        batch.for_each(|number| store.push(line(number).as_bytes()));
        for query in ["sea", "serach", "serach 77", "silib", "silibu", "silibus", "sealibuz"] {
            let plain = search(&mut Searcher::using(None, Options::default()), &store.snapshot(), query, 50);
            assert!(query != "silibus" || plain.best[0] == 0);
            assert_eq!(answer(search(&mut searcher, &store.snapshot(), query, 50), 50), answer(plain, 50));
        }
    }
}

#[test]
fn an_answer_found_in_advance_lasts_only_while_it_is_true() {
    let mut store = Store::default();
    (0..21_000).for_each(|number| store.push(format!("{number}/sea{}", if number % 1000 == 0 { "r" } else { "" })));
    let is_known = |searcher: &mut Searcher, store: &Store, limit| {
        searcher.search(&store.snapshot(), "aa", limit, &AtomicBool::new(true)).is_ok()
    };
    (0..2).for_each(|_| store.push("aa"));
    let mut searcher = Searcher::new(Options::default());
    let prepare = |searcher: &mut Searcher, store: &Store| {
        searcher.prepare(&store.snapshot(), "a", 1, &AtomicBool::new(false));
        assert!(is_known(searcher, store, 1), "the best match of `a` goes on with another");
    };
    prepare(&mut searcher, &store);
    assert!(!is_known(&mut searcher, &store, 2));
    store.push("aa");
    assert_eq!(search(&mut searcher, &store.snapshot(), "aa", 1).count, 3);
    prepare(&mut searcher, &store);
    searcher.exclude(&[21_000]);
    assert_eq!(search(&mut searcher, &store.snapshot(), "aa", 1).best, [21_001]);
}

#[test]
fn erasing_a_query_needs_no_search() {
    let (lines, mut searcher) = (["alpha", "alps", "beta"].iter().collect(), Searcher::new(Options::default()));
    let typed = ["al", "alp", "alph"].map(|query| search(&mut searcher, &lines, query, 9).best);
    let mut without_searching =
        |query| searcher.search(&lines, query, 9, &AtomicBool::new(true)).map(|found| found.best);
    assert_eq!(without_searching("alp"), Ok(typed[1].clone()));
    assert_eq!(without_searching("al"), Ok(typed[0].clone()));
    assert_eq!(without_searching("alph"), Err(SearchError::Cancelled));
}

#[test]
fn a_prefilter_keeps_less_once_a_term_has_occurred() {
    let kept = |first: &str, query| {
        let lines: Vec<&[u8]> =
            [first].into_iter().chain(["src/lines.rs", "docs/other"].repeat(50)).map(str::as_bytes).collect();
        check_filter(&lines, query, &Options::default(), 1, usize::MAX)
    };
    assert_eq!(
        (kept("boot/linux", "linux"), kept("boot/grub", "linux"), kept("boot/grub", "linux | !x")),
        (1, 50, 101)
    );
}

#[test]
fn a_cancelled_search_says_so_and_spoils_no_later_one() {
    let (lines, mut searcher) = (["alpha", "beta"].iter().collect(), Searcher::new(Options::default()));
    assert_eq!(searcher.search(&lines, "beta", 9, &AtomicBool::new(true)).err(), Some(SearchError::Cancelled));
    assert_eq!(search(&mut searcher, &lines, "beta", 9).best, [1]);
}

#[test]
fn favourites_lead_a_growing_list_as_they_do_a_fresh_one() {
    let remembering = || {
        let mut searcher = Searcher::new(Options::default());
        *searcher.boosts() =
            Boosts::new((0..2000).map(|number| (format!("line {}", 2 * number).into(), number.into())));
        searcher
    };
    let (mut store, mut searcher) = (Store::default(), remembering());
    for batch in 0..80 {
        (50 * batch..50 * (batch + 1)).for_each(|number| store.push(format!("line {number}")));
        let fresh = search(&mut remembering(), &store.snapshot(), "", usize::MAX).best;
        assert_eq!(search(&mut searcher, &store.snapshot(), "", 40).best, fresh[..40]);
    }
}

#[test]
fn the_heaviest_favourites_give_the_head_of_what_all_do() {
    let lines: Snapshot = (0..5000).map(|number| format!("line {number}")).collect();
    let weights = (0..4000).map(|number| (format!("line {}", 2 * number).into_bytes(), f64::from(number * 7 % 900)));
    let mut searcher = Searcher::new(Options::default());
    *searcher.boosts() = Boosts::new(weights);
    let (page, all) = (search(&mut searcher, &lines, "", 40).best, search(&mut searcher, &lines, "", usize::MAX).best);
    assert_eq!((page.as_slice(), all.len()), (&all[..40], 5000));
    assert!(all[..2500].iter().all(|index| index % 2 == 0));
}

#[test]
fn a_typo_in_a_third_term_is_found_when_typed_key_by_key() {
    let lines = Snapshot::in_blocks_of(10, &["src/drivers/usb/net/io/miano.rs", "src/drivers/usb/net/io/main.rs"]);
    for query in ["src/net io mian", "src/net !zz mian"] {
        let mut searcher = Searcher::new(Options::default());
        let typed = (1..=query.len()).map(|end| search(&mut searcher, &lines, &query[..end], 5).count).last();
        assert_eq!(typed, Some(2), "{query}");
    }
}

#[test]
fn light_favourites_wait_for_the_end_of_a_long_list() {
    let lines = Snapshot::in_blocks_of(10, &Vec::from_iter((0..500).map(|number| format!("line {number}"))));
    let absent = (0..600).map(|number| (format!("other {number}"), 5.0));
    let present = [("line 3", 1.0), ("line 400", 2.0), ("line 450", 9.0)].map(|(line, weight)| (line.into(), weight));
    let mut searcher = Searcher::new(Options::default());
    *searcher.boosts() = Boosts::new(absent.chain(present).map(|(line, weight)| (line.into_bytes(), weight)));
    searcher.set_loading(true);
    assert_eq!(search(&mut searcher, &lines, "", 4).best, [450, 3, 0, 1]);
    searcher.set_loading(false);
    assert_eq!(search(&mut searcher, &lines, "", 4).best, [450, 400, 3, 0]);
}

#[test]
fn a_page_is_the_head_of_the_list_at_both_ends_of_the_scale() {
    let options = Options { tac: true, ..in_mode(Mode::Fuzzy, Ambiguity::Fixed(1)) };
    let first = |lines: Vec<String>, query| {
        search(&mut Searcher::new(options.clone()), &Snapshot::in_blocks_of(2, &lines), query, 1).best
    };
    assert_eq!(first(vec!["different".into(); 100], "diffrent"), [99]);
    assert_eq!(first(vec![format!("a {} b c", "x".repeat(70_000)); 8], "abc"), [7]);
}

#[test]
fn many_poor_matches_in_a_line_do_not_hide_a_better_one() {
    let long = "rezeive ".repeat(1100) + "receive";
    for instructions in [None, Some(InstructionSet::chosen())] {
        let lines = [&long, "receive"].iter().collect();
        assert_eq!(search(&mut Searcher::using(instructions, Options::default()), &lines, "recieve", 9).best, [1, 0]);
    }
}

#[test]
fn the_limit_on_a_query_counts_composed_characters() {
    assert!(check_length(&"\u{fb2c}".repeat(600)).is_ok() && check_length(&"\u{fb2c}".repeat(700)).is_err());
}

#[test]
fn a_perfect_word_ends_the_guessing_in_an_unsorted_list() {
    let lines = Snapshot::in_blocks_of(10, &["search/", "arch_ㄴㄷㅁ.", "sea"]);
    let mut searcher = Searcher::new(Options { sort: false, ..Options::default() });
    assert_eq!(search(&mut searcher, &lines, "sea", 9).best, [0, 2]);
}
