//! Rules as rows of a table, in CSV or TSV as people and spreadsheets save them.
//!
//! Cells are cut here because the usual CSV readers let an unclosed quote swallow the rest of the file.

use super::{Rule, RuleError, parse};

/// In a tie, the tab wins, and then the one that comes first in the text.
const SEPARATORS: [char; 3] = ['\t', ',', ';'];

/// What a header may call the two columns.
const SOURCE_NAMES: &str = "from source find search old original abbreviation abbr short shortcut key input \
    before term word wrong typo misspelling trigger text";
const TARGET_NAMES: &str = "to target replace replacement new expansion long full value output after meaning \
    right correct correction phrase with translation text";

struct CsvRow {
    line: usize,
    /// At least one is not empty.
    cells: Vec<String>,
}

impl CsvRow {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// The key of a rule that each column holds, if this row is a header. Other columns are remarks.
    fn as_header(&self) -> Option<Vec<Option<&'static str>>> {
        let key = |cell: &String| {
            let name = cell.to_lowercase();
            let is_among = |names: &str| name.split(' ').all(|word| names.split(' ').any(|known| known == word));
            let role = [("from", SOURCE_NAMES), ("to", TARGET_NAMES)].into_iter().find(|(_, names)| is_among(names));
            parse::rule_keys().find(|key| *key == name).or(role.map(|(key, _)| key))
        };
        let mut keys: Vec<_> = self.cells.iter().map(key).collect();
        for at in 0..keys.len() {
            keys[at] = keys[at].filter(|&key| !keys[..at].contains(&Some(key)));
        }
        (keys.contains(&Some("from")) && keys.contains(&Some("to"))).then_some(keys)
    }

    fn to_rule(&self, keys: &[Option<&'static str>]) -> Result<Rule, String> {
        if let Some(extra) = self.cells.iter().skip(keys.len()).find(|cell| !cell.is_empty()) {
            return Err(format!("'{extra}' is one cell too many: quote its text, or name the columns in a first row"));
        }
        if self.cells.len() < 2 {
            return Err("a rule is two cells, with a comma, a semicolon or a tab between them".into());
        }
        let fields = keys.iter().zip(&self.cells).filter_map(|(key, cell)| Some(((*key)?, cell.as_str())));
        parse::rule_of_fields(fields.filter(|&(key, cell)| !cell.is_empty() || matches!(key, "from" | "to")))
    }
}

pub fn rules(text: &str) -> Result<Vec<Rule>, RuleError> {
    let mut rows = read_table(text)?;
    rows.retain(|row| !(row.cells.len() == 1 && row.cells[0].starts_with('#')));
    // A title may stand above the header, and columns to the left of the table may be empty.
    let first_pair = rows.iter().position(|row| row.filled() > 1).unwrap_or(0);
    // With no rows below it, `old,new` is a rule.
    let header = rows.get(first_pair).filter(|row| rows.len() > 1 || row.cells[0].eq_ignore_ascii_case("from"));
    let (keys, body) = match header.and_then(CsvRow::as_header) {
        Some(keys) => (keys, &rows[first_pair + 1..]),
        None => {
            let indents = rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty()));
            let margin = indents.min().filter(|_| rows.iter().any(|row| row.filled() > 1)).unwrap_or(0);
            ([vec![None; margin], vec![Some("from"), Some("to")]].concat(), &rows[..])
        }
    };
    body.iter().map(|row| row.to_rule(&keys).map_err(|cause| RuleError::new(cause).on_line(row.line))).collect()
}

/// Cuts by the separator that Excel's `sep=` line names, or else by the one that makes the most pairs.
fn read_table(text: &str) -> Result<Vec<CsvRow>, RuleError> {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    if let Some(separator) = first.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.chars().next()) {
        return read_rows(rest, separator, 2);
    }
    let mut separators = SEPARATORS;
    separators.sort_by_key(|&separator| (separator != '\t', text.find(separator)));
    let pairs = |separator: char| {
        let rows = text.lines().filter_map(|line| read_rows(line, separator, 1).ok()?.pop());
        rows.take(1000).filter(|row| row.filled() > 1).count()
    };
    let present = separators.into_iter().filter(|&separator| text.contains(separator));
    read_rows(text, present.rev().max_by_key(|&separator| pairs(separator)).unwrap_or(','), 1)
}

fn read_rows(mut text: &str, separator: char, mut line: usize) -> Result<Vec<CsvRow>, RuleError> {
    let mut rows = Vec::new();
    while !text.is_empty() {
        let mut row = CsvRow { line, cells: Vec::new() };
        loop {
            let (cell, rest) = read_cell(text, separator).ok_or_else(|| {
                RuleError::new("a quote is not closed at its cell's end; write \"\" for a quote within quotes")
                    .on_line(line)
            })?;
            line += cell.matches('\n').count();
            row.cells.push(cell);
            text = rest.strip_prefix([separator, '\n']).unwrap_or(rest);
            if !rest.starts_with(separator) {
                break;
            }
        }
        line += 1;
        rows.extend(Some(row).filter(|row| row.filled() > 0));
    }
    Ok(rows)
}

/// The first cell of `text`, and the text from its end on. Spaces around it count only within quotes.
fn read_cell(text: &str, separator: char) -> Option<(String, &str)> {
    let is_space = |c: char| c.is_whitespace() && c != separator && c != '\n';
    let text = text.trim_start_matches(is_space);
    let quoted = text.strip_prefix('"').map(|inner| {
        let (cell, rest) = unquote(inner)?;
        let rest = rest.trim_start_matches(is_space);
        (rest.is_empty() || rest.starts_with([separator, '\n'])).then_some((cell, rest))
    });
    match quoted {
        Some(Some(cell)) => Some(cell),
        // TSV is as often written without any quoting.
        Some(None) if separator != '\t' => None,
        _ => {
            let (cell, rest) = text.split_at(text.find([separator, '\n']).unwrap_or(text.len()));
            Some((cell.trim_end().to_owned(), rest))
        }
    }
}

/// The text up to the closing quote, and what follows that.
fn unquote(mut text: &str) -> Option<(String, &str)> {
    let mut cell = String::new();
    loop {
        let (part, rest) = text.split_once('"')?;
        cell.push_str(part);
        let Some(rest) = rest.strip_prefix('"') else { return Some((cell, rest)) };
        cell.push('"');
        text = rest;
    }
}
