//! The query syntax: `'exact`, `'word'`, `^start`, `end$`, `!not`, `a | b`, and `\ ` for a space.

use super::Needle;
use super::Options;
use super::term::{Clause, Term, TermKind};

pub fn parse(query: &str, options: &Options) -> Vec<Clause> {
    let plain_kind = if options.exact { TermKind::Exact } else { TermKind::Fuzzy };
    if !options.extended {
        let term = new_term(plain_kind, query, query, options);
        return if query.is_empty() { Vec::new() } else { vec![vec![term]] };
    }

    let mut clauses: Vec<Clause> = Vec::new();
    let mut joins_previous = false;
    let mut after_bar = false;
    // A tab stands in for an escaped space, so a typed tab also means a space, as it does in fzf.
    // An input method for Chinese or Japanese types the space at full width.
    let query = if options.folds_letters() { &query.replace('\u{3000}', " ") } else { query };
    for word in query.replace("\\ ", "\t").split(' ').filter(|word| !word.is_empty()) {
        after_bar = word == "|" && !after_bar && !clauses.is_empty();
        if after_bar {
            joins_previous = true;
        } else if let Some(term) = term(&word.replace('\t', " "), plain_kind, options) {
            match clauses.last_mut() {
                Some(clause) if joins_previous => clause.push(term),
                _ => clauses.push(vec![term]),
            }
            joins_previous = false;
        }
    }

    let first = clauses.iter().position(|clause| clause.iter().any(|term| !term.negated));
    let last = clauses.iter().rposition(|clause| clause.iter().any(|term| !term.negated));
    for (at, clause) in clauses.iter_mut().enumerate() {
        for term in clause {
            term.first = Some(at) == first;
            term.last = Some(at) == last;
        }
    }
    clauses
}

fn term(word: &str, plain_kind: TermKind, options: &Options) -> Option<Term> {
    let (negated, mut text) = word.strip_prefix('!').map_or((false, word), |text| (true, text));
    let mut kind = if negated { TermKind::Exact } else { plain_kind };
    if let Some(start) = text.strip_suffix('$').filter(|start| !start.is_empty()) {
        (kind, text) = (TermKind::Suffix, start);
    }
    if let Some(quoted) = text.strip_prefix('\'') {
        (kind, text) = match quoted.strip_suffix('\'') {
            Some(word) if !word.is_empty() => (TermKind::Word, word),
            // The quote asks for the opposite of what the term would be without it.
            _ if negated || options.exact => (TermKind::Fuzzy, quoted),
            _ => (TermKind::Exact, quoted),
        };
    } else if let Some(rest) = text.strip_prefix('^') {
        (kind, text) = (if kind == TermKind::Suffix { TermKind::Equal } else { TermKind::Prefix }, rest);
    }
    (!text.is_empty()).then(|| Term { negated, ..new_term(kind, word, text, options) })
}

/// `text` is `word` without its operators.
fn new_term(kind: TermKind, word: &str, text: &str, options: &Options) -> Term {
    let term = Term::new(kind, Needle::parse(text, options), options.swaps);
    Term { plain: text == word, word: word.into(), keyboard: options.keyboard, ..term }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(query: &str) -> String {
        let show = |term: &Term| {
            let text: String = term.needle.letters.iter().collect();
            format!("{}{:?}({text})", if term.negated { "!" } else { "" }, term.kind)
        };
        let clauses = parse(query, &Options::default());
        let clauses = clauses.iter().map(|clause| clause.iter().map(show).collect::<Vec<_>>().join("|"));
        clauses.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn operators_give_each_kind() {
        assert_eq!(read("a 'b 'c' ^d e$ ^f$"), "Fuzzy(a) Exact(b) Word(c) Prefix(d) Suffix(e) Equal(f)");
        assert_eq!(read("!a !'b !^c"), "!Exact(a) !Fuzzy(b) !Prefix(c)");
        assert_eq!(read(r"a\ b c | d | !e f"), "Fuzzy(a b) Fuzzy(c)|Fuzzy(d)|!Exact(e) Fuzzy(f)");
    }

    #[test]
    fn half_typed_operators_are_harmless() {
        assert_eq!(read(" ! ' ^ "), "");
        assert_eq!(read("$"), "Fuzzy($)");
        assert_eq!(read("| a |"), "Fuzzy(|) Fuzzy(a)");
    }
}
