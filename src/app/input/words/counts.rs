//! Reads word lists that say how common each word is.
//!
//! They come as CSV, as columns with tabs, or from `uniq -c`. The format is guessed from the first lines.

use std::collections::HashMap;

/// What a header may call the two columns.
const COUNT_NAMES: [&str; 7] = ["count", "counts", "freq", "frequency", "occurrences", "total", "n"];
const WORD_NAMES: [&str; 5] = ["word", "words", "term", "lemma", "token"];
/// So many lines decide whether a list has counts, and so many may stand above its header.
const SAMPLE_LINES: usize = 1000;
const TITLE_LINES: usize = 4;

#[derive(Clone, Copy)]
enum CountFormat {
    Columns {
        separator: char,
        word: usize,
        count: usize,
    },
    /// A whole number ends the line, or leads it as `uniq -c` writes it.
    Free,
}

/// The distinct words with their summed counts, the most common first. None for a list without counts.
pub fn counted_words<'a>(lines: impl Iterator<Item = &'a [u8]> + Clone) -> Option<Vec<(&'a str, u64)>> {
    let is_remark = |line: &str| line.starts_with('#') && word_and_count(line).is_none();
    let lines = lines.filter_map(|line| str::from_utf8(line).ok());
    let lines = lines.filter(|line| !is_remark(line) && !trim_cells(line).is_empty());
    let (format, skipped) = CountFormat::of(&lines.clone().take(SAMPLE_LINES).collect::<Vec<_>>())?;
    let mut entries = Vec::<(&str, f64)>::new();
    let mut places = HashMap::new();
    for (word, count) in lines.skip(skipped).map(|line| format.read(line)).filter(|(word, _)| !word.is_empty()) {
        let place = *places.entry(word).or_insert_with(|| {
            entries.push((word, 0.0));
            entries.len() - 1
        });
        entries[place].1 += count.unwrap_or(0.0);
    }
    entries.sort_by(|a, b| b.1.total_cmp(&a.1));
    // Frequencies below one are scaled so that the rarest word counts once.
    let unit = entries.iter().rfind(|(_, count)| *count > 0.0).map_or(1.0, |(_, count)| count.min(1.0));
    Some(entries.into_iter().map(|(word, count)| (word, (count / unit).round() as u64)).collect())
}

impl CountFormat {
    /// The format of a list that starts with `sample`, and how many lines stand before its words.
    fn of(sample: &[&str]) -> Option<(Self, usize)> {
        let mut headers = sample.iter().take(TITLE_LINES + 1).zip(1..);
        let named = headers.find_map(|(line, skipped)| Some((Self::of_header(line)?, skipped)));
        let tabs = Self::Columns { separator: '\t', word: 0, count: 1 };
        named.into_iter().chain([(tabs, 0), (Self::Free, 0)]).find(|&(format, skipped)| {
            let entries = sample[skipped..].iter().filter(|line| format.fits(line)).map(|line| format.read(line));
            let counted: Vec<_> = entries.filter_map(|(word, count)| count.and(Some(word))).collect();
            // Without columns it takes more, so that `Catch 22` stays whole in a plain list.
            let tenths = if matches!(format, Self::Free) { 9 } else { 5 };
            counted.len() * 10 >= (sample.len() - skipped) * tenths
                && counted.iter().any(|word| word.contains(char::is_alphabetic))
        })
    }

    fn of_header(line: &str) -> Option<Self> {
        ['\t', ',', ';', ' '].into_iter().find_map(|separator| {
            let names: Vec<_> = cells(line, separator).map(str::to_lowercase).collect();
            let column = |known: &[&str]| names.iter().position(|name| known.contains(&name.as_str()));
            let count = column(&COUNT_NAMES).filter(|_| names.len() > 1)?;
            match (separator, column(&WORD_NAMES)) {
                (' ', word) => word.and(Some(Self::Free)),
                (_, word) => Some(Self::Columns { separator, word: word.unwrap_or(usize::from(count == 0)), count }),
            }
        })
    }

    fn fits(self, line: &str) -> bool {
        !matches!(self, Self::Columns { separator, .. } if !line.contains(separator))
    }

    fn read(self, line: &str) -> (&str, Option<f64>) {
        let (separator, word, count) = match self {
            Self::Columns { separator, word, count } if self.fits(line) => (separator, word, count),
            _ => return word_and_count(line).map_or((trim_cells(line), None), |(word, count)| (word, Some(count))),
        };
        let cell = |column| cells(line, separator).nth(column).unwrap_or_default();
        let is_count = |number: &f64| number.is_finite() && *number >= 0.0;
        // Where semicolons separate cells, the comma is the decimal mark.
        let number = match separator {
            ';' => cell(count).replace('.', "").replace(',', ".").parse().ok(),
            _ => cell(count).parse().ok(),
        };
        (cell(word), number.filter(is_count).or_else(|| whole_number(cell(count))))
    }
}

fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    // A lone quote, as in a list of tokens, quotes nothing.
    let has_quoting = line.matches('"').count().is_multiple_of(2);
    let mut is_quoted = false;
    let is_end = move |c: char| {
        is_quoted ^= has_quoting && c == '"';
        c == separator && !is_quoted
    };
    line.split(is_end).map(unquoted)
}

fn word_and_count(line: &str) -> Option<(&str, f64)> {
    let text = trim_cells(line);
    let from_uniq = text.split_once(' ').filter(|_| line.starts_with(' ')).map(|(count, word)| (word, count));
    let from_end = ["\t", ";", " ", ",\"", ","].into_iter().filter_map(|separator| text.rsplit_once(separator));
    from_uniq.into_iter().chain(from_end).find_map(|(word, count)| {
        let word = Some(trim_cells(word)).filter(|word| !word.is_empty()).unwrap_or(word);
        Some((unquoted(word), whole_number(count.trim().trim_matches('"'))?))
    })
}

/// Digits, which may be in groups of three.
fn whole_number(text: &str) -> Option<f64> {
    let mut groups = text.split([',', '.', ' ', '\u{a0}', '\u{202f}']);
    let value = |digits: &str| digits.parse::<f64>().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let first = value(groups.next()?)?;
    groups.try_fold(first, |number, digits| Some(1000.0 * number + value(digits).filter(|_| digits.len() == 3)?))
}

fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
}

/// A spreadsheet writes the separators of empty cells too.
fn trim_cells(line: &str) -> &str {
    line.trim().trim_end_matches([',', ';'])
}
