//! Giving a replacement the case of the text that it replaces.

use std::borrow::Cow;

/// `target` in the case of `found`, which matched `source`.
///
/// A small initial is only passed on where the source has a capital one: `nyc` → `New York`
/// is meant as written.
pub fn follow_case<'a>(found: &str, source: &str, target: &'a str) -> Cow<'a, str> {
    let mut capitals = capitals_of(found);
    let Some(capital_initial) = capitals.next() else {
        return target.into();
    };
    if capital_initial && capitals.next() == Some(true) && capitals.all(|capital| capital) {
        return target.to_uppercase().into();
    }
    if !capital_initial && capitals_of(source).next() != Some(true) {
        return target.into();
    }
    let Some((at, initial)) = target.char_indices().find(|&(_, c)| has_case(c)) else {
        return target.into();
    };
    let (before, after) = (&target[..at], &target[at + initial.len_utf8()..]);
    if capital_initial {
        format!("{before}{}{after}", initial.to_uppercase()).into()
    } else {
        format!("{before}{}{after}", initial.to_lowercase()).into()
    }
}

/// For each letter that has a case, whether it is a capital.
fn capitals_of(text: &str) -> impl Iterator<Item = bool> {
    text.chars().filter(|&c| has_case(c)).map(char::is_uppercase)
}

pub fn has_case(c: char) -> bool {
    c.is_lowercase() || c.is_uppercase()
}
