//! Tells a plain list, a list with counts and a Hunspell dictionary apart, and takes the words out of each.

use std::borrow::Cow;
use std::collections::HashSet;

use super::counts::counted_words;

pub struct WordList<'a> {
    /// Distinct, and in the order given unless there are counts: then the most common come first.
    pub words: Vec<Cow<'a, [u8]>>,
    /// One for each word after the header.
    pub counts: Option<Vec<u64>>,
}

/// Reads a list in UTF-8. `named_dic` says that its name ends in `.dic`. Header lines keep their place.
pub fn parse_list(content: &[u8], named_dic: bool, header_lines: usize) -> WordList<'_> {
    let lines = content.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !trim(line).is_empty());
    let mut entries = lines.clone().filter(|line| !is_comment(line)).peekable();
    let states_count = entries.next_if(|line| stated_count(line).is_some()).is_some();
    let is_dictionary = named_dic && states_count || looks_like_hunspell(lines.clone());
    if !is_dictionary && let Some(counted) = counted_words(lines.clone().skip(header_lines)) {
        let words = lines.take(header_lines).map(trim).chain(counted.iter().map(|(word, _)| word.as_bytes()));
        let counts = counted.iter().map(|&(_, count)| count);
        return WordList { words: words.map(Cow::Borrowed).collect(), counts: Some(counts.collect()) };
    }
    let mut words: Vec<_> = match is_dictionary || named_dic {
        true => entries.map(hunspell_word).collect(),
        false => lines.map(|line| Cow::Borrowed(trim(line))).collect(),
    };
    let mut seen = HashSet::with_capacity(words.len());
    words.retain(|word| !word.is_empty() && seen.insert(word.clone()));
    WordList { words, counts: None }
}

/// A dictionary starts with a rough count of its entries, many of which carry flags.
fn looks_like_hunspell<'a>(mut lines: impl Iterator<Item = &'a [u8]>) -> bool {
    let Some(stated) = lines.next().and_then(stated_count) else {
        return false;
    };
    let mut entries = 0_usize;
    let mut flagged = 0_usize;
    for line in lines.filter(|line| !is_comment(line)) {
        entries += 1;
        flagged += usize::from(has_flags(line));
    }
    stated.abs_diff(entries) <= entries / 10 && flagged > entries / 4
}

/// Unlike `and/or`, `TCP/IP` and `1/2`, `work/AB` is plainly a word with flags.
fn has_flags(line: &[u8]) -> bool {
    let (word, flags) = split_at_flags(without_morphology(line));
    let is_word = |text: &[u8]| text.iter().skip(1).all(u8::is_ascii_lowercase) && text.len() > 1;
    word.iter().any(|byte| byte.is_ascii_lowercase() || !byte.is_ascii()) && !flags.is_empty() && !is_word(flags)
}

fn stated_count(line: &[u8]) -> Option<usize> {
    let count = line.split(|byte| matches!(byte, b'\t' | b'#')).next()?;
    str::from_utf8(count).ok()?.trim().parse().ok()
}

fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'#' | b'\t' | b'/', ..])
}

fn hunspell_word(line: &[u8]) -> Cow<'_, [u8]> {
    let word = trim(split_at_flags(without_morphology(line)).0);
    if !word.contains(&b'/') {
        return Cow::Borrowed(word);
    }
    let kept = (0..word.len()).filter(|&at| !word[at..].starts_with(br"\/"));
    kept.map(|at| word[at]).collect()
}

/// Morphological fields follow a tab, or a space and a two-letter tag such as `po:`.
fn without_morphology(line: &[u8]) -> &[u8] {
    let end = (0..line.len()).find(|&at| match line[at..] {
        [b'\t', ..] => true,
        [b' ', first, second, b':', ..] => first.is_ascii_lowercase() && second.is_ascii_lowercase(),
        _ => false,
    });
    &line[..end.unwrap_or(line.len())]
}

fn split_at_flags(entry: &[u8]) -> (&[u8], &[u8]) {
    match memchr::memchr_iter(b'/', entry).find(|&at| !entry[..at].ends_with(b"\\")) {
        Some(slash) => (&entry[..slash], trim(&entry[slash + 1..])),
        None => (entry, &[]),
    }
}

fn trim(text: &[u8]) -> &[u8] {
    match text.trim_ascii() {
        ascii if ascii.is_ascii() => ascii,
        other => str::from_utf8(other).map_or(other, |text| text.trim().as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;

    use super::*;
    use crate::app::input::words::ENGLISH;

    fn words(content: &str, named_dic: bool) -> Vec<String> {
        let words = parse_list(content.as_bytes(), named_dic, 0).words.into_iter();
        words.map(|word| String::from_utf8(word.into_owned()).unwrap()).collect()
    }

    #[test]
    fn the_english_list_is_clean_and_sorted() {
        let list: Vec<&str> = str::from_utf8(ENGLISH).unwrap().lines().collect();
        assert!(list.len() > 100_000 && list.contains(&"receive"));
        assert_eq!(parse_list(ENGLISH, false, 0).words.len(), list.len());
        let folded = |word: &str| -> String { word.to_lowercase().nfd().filter(char::is_ascii).collect() };
        assert!(list.iter().is_sorted_by_key(|word| (folded(word), *word)));
    }

    #[test]
    fn blank_lines_duplicates_and_outer_spaces_are_dropped() {
        let content = "pear\r\n  ice cream \r\rPear\n \npear\u{3000}\n#tag";
        assert_eq!(words(content, false), ["pear", "ice cream", "Pear", "#tag"]);
        assert!(words("", true).is_empty());
    }

    #[test]
    fn counts_are_summed_and_put_the_most_common_word_first() {
        let forms = [
            "b 5\nice cream 1200\na 7\nb 2\n",
            "# source\nword\tcount\nb\t5\tnoun\nice cream\t1,200\tnoun\na\t7\nb\t2",
            "Word,Frequency\r\nb,5\r\n,\r\n\"ice cream\",\"1,200\"\r\na, 7\r\nb,2,\r\n",
            "My words,,\nrank,count,word\n1,5,b\n2,1.2E+03,ice cream\n3,7.0,a\n4,n/a,a\n5,2,b\n",
            "word count\nb 5\nice cream 1200\na 7\nb 2\n",
            "b;5\nice cream;1.200\na;7\nb;2\n",
            "      5 b\n   1200 ice cream\n      7 a\n      2 b\n",
        ];
        for (content, named_dic) in forms.into_iter().flat_map(|form| [(form, false), (form, true)]) {
            assert_eq!(words(content, named_dic), ["ice cream", "b", "a"], "{content}");
            assert_eq!(parse_list(content.as_bytes(), named_dic, 0).counts.unwrap(), [1200, 7, 7]);
        }
    }

    #[test]
    fn fractions_become_counts() {
        assert_eq!(parse_list(b"a\t0.001\nb\t0.25\n\"\t0.002\n", false, 0).counts.unwrap(), [250, 2, 1]);
    }

    #[test]
    fn a_header_keeps_its_place_and_has_no_count() {
        let list = parse_list(b"my words\na 1\nb 2\n", false, 1);
        assert_eq!((list.words.join(&b'|'), list.counts.unwrap()), (b"my words|b|a".to_vec(), vec![2, 1]));
    }

    #[test]
    fn a_dictionary_is_read_as_its_words() {
        let content = "# licence\n6\n\tremark\nwork/AB\nand\\/or/X\nfeet\tst:foot\n\
                       ice cream po:noun\nwork/C po:verb\n42\n";
        assert_eq!(words(content, true), ["work", "and/or", "feet", "ice cream", "42"]);
        assert_eq!(words("try/B\n", true), ["try"]);
    }

    #[test]
    fn a_dictionary_is_known_by_its_content() {
        assert_eq!(words("3\nhello\ntry/B\nwork/AB\n", false), ["hello", "try", "work"]);
    }

    #[test]
    fn a_plain_list_stays_whole() {
        for content in [
            "and/or\nwork/AB",
            "2\nand/or\nTCP/IP",
            "1984\nwork/AB",
            "1\n2",
            "1\n1/2",
            "Catch 22\nEmma",
            "1,000\n2,000",
            "Python 3.11",
        ] {
            assert_eq!(words(content, false).join("\n"), content);
        }
    }
}
