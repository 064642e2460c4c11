//! The flags that say how lines are matched and ranked, and which of their fields count.

use super::is_number;
use crate::app::options::flag::{Arity, Flag, set};
use crate::app::settings::value::choose;
use crate::search::{Case, Keyboard, Mode, Scheme, Tiebreak};
use crate::store::Order;
use crate::text::fields::{Delimiter, FieldRange, FieldTemplate};

pub const SEARCH: &[Flag] = &[
    Flag::text("mode", "MODE", "How the query is matched", |s, mode| set(&mut s.search.mode, choose(mode)))
        .choices::<Mode>()
        .common(),
    Flag::text("ambiguity", "N", "Typos allowed: a number, or auto to let typick choose", |s, edits| {
        set(&mut s.ambiguity, edits.parse().map(Some))
    })
    .common(),
    Flag::switch("no-swaps", "Count a swap of two neighbours as two typos", |s, on| s.search.swaps = !on),
    Flag::switch("exact", "Match each term's letters side by side, without typos", |s, on| s.search.exact = on)
        .aliases(&["extended-exact"])
        .short('e')
        .plus('e')
        .common(),
    Flag::switch("extended", "Read terms and operators in the query; +x takes it as one term", |s, on| {
        s.search.extended = on
    })
    .short('x')
    .plus('x'),
    Flag::switch("ignore-case", "Ignore case; +i respects it", |s, on| {
        s.search.case = if on { Case::Ignore } else { Case::Respect }
    })
    .short('i')
    .plus('i'),
    Flag::switch("smart-case", "Respect case in a term that has a capital (the default)", |s, on| {
        s.search.case = if on { Case::Smart } else { Case::Ignore };
    }),
    Flag::switch("literal", "Count a missing accent as a typo, and imply --no-folding", |s, on| {
        s.search.fold_accents = !on
    }),
    Flag::switch("folding", "Match oe with its ligature, and all kana and widths alike (the default)", |s, on| {
        s.search.languages.folding = on
    }),
    Flag::switch("wrong-layout", "Find what was typed in another keyboard layout (the default)", |s, on| {
        s.search.languages.wrong_layout = on
    }),
    Flag::switch("transliterate", "Find other scripts by Latin letters (the default)", |s, on| {
        s.search.languages.transliterate = on
    }),
    Flag::text("keyboard", "LAYOUT", "Your Latin layout, for the keys that are neighbours", |s, name| {
        set(&mut s.search.keyboard, choose(name))
    })
    .choices::<Keyboard>()
    .negation(|s| s.search.keyboard = Keyboard::None),
    Flag::text("sort", "N", "List the best line first (the default); +s keeps input order. N is ignored", |s, _| {
        set(&mut s.search.sort, Ok(true))
    })
    .arity(Arity::Optional(is_number))
    .negation(|s| s.search.sort = false)
    .short('s')
    .plus('s'),
    Flag::switch("tac", "Put later lines first", |s, on| s.search.tac = on),
    Flag::text("scheme", "SCHEME", "What counts in ranking", |s, scheme| {
        s.tiebreak = None;
        set(&mut s.search.scheme, choose(scheme))
    })
    .choices::<Scheme>(),
    Flag::text("tiebreak", "LIST", "What decides between equal matches: up to three, with commas", |s, list| {
        let mut tiebreaks: Vec<Tiebreak> = list.split(',').map(choose).collect::<Result<_, _>>()?;
        tiebreaks.truncate(tiebreaks.iter().position(|&tiebreak| tiebreak == Tiebreak::Index).unwrap_or(usize::MAX));
        let checked =
            Some(tiebreaks).filter(|tiebreaks| tiebreaks.len() <= 3).ok_or("at most three can come before index");
        set(&mut s.tiebreak, Ok(Some(checked?)))
    })
    .choices::<Tiebreak>(),
    Flag::text("order", "ORDER", "The sorted order of --browse, --seek and the prefix mode", |s, order| {
        set(&mut s.search.order, choose(order))
    })
    .choices::<Order>(),
    Flag::text("remember", "NAME", "Record picks under NAME, and lift the usual ones", |s, name| {
        set(&mut s.remember, Ok(Some(name.into())))
    })
    .negation(|s| s.remember = None)
    .common(),
];

pub const FIELDS: &[Flag] = &[
    Flag::text("delimiter", "TEXT", "What ends a field: a character or a regex (default: blanks)", |s, text| {
        set(&mut s.fields.delimiter, Ok(Delimiter::parse(text)))
    })
    .short('d'),
    Flag::text("nth", "FIELDS", "Search only these of the shown fields, such as 1,3.. or -1", |s, list| {
        set(&mut s.fields.nth, FieldRange::parse_list(list))
    })
    .short('n')
    .negation(|s| s.fields.nth.clear()),
    Flag::text("search-nth", "FIELDS", "Search these fields of the original line, shown or not", |s, list| {
        set(&mut s.fields.search_nth, FieldRange::parse_list(list))
    })
    .negation(|s| s.fields.search_nth.clear()),
    Flag::text("with-nth", "FIELDS", "Show only these fields, or a template such as '{2}: {1}'", |s, list| {
        set(&mut s.fields.with_nth, FieldTemplate::parse(list).map(Some))
    })
    .negation(|s| s.fields.with_nth = None),
    Flag::text("accept-nth", "FIELDS", "Print only these fields, or a template", |s, list| {
        set(&mut s.accept_nth, FieldTemplate::parse(list).map(Some))
    })
    .negation(|s| s.accept_nth = None),
    Flag::switch("ansi", "Show the colours in lines, and print the lines without them", |s, on| s.fields.ansi = on),
];
