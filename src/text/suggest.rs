//! Makes the "did you mean" messages for mistyped flags, keys and values, by the edit distance to each valid name.

/// More names than this are too many to list in a message.
const MAX_LISTED: usize = 12;

/// `unknown KIND 'name'`, then the nearest valid name if one is near, or else all of a few.
pub fn unknown(kind: &str, name: &str, valid: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let valid: Vec<_> = valid.into_iter().collect();
    let valid: Vec<&str> = valid.iter().map(AsRef::as_ref).collect();
    match nearest(name, &valid) {
        Some(nearest) => format!("unknown {kind} '{name}'; did you mean '{nearest}'?"),
        None if (1..=MAX_LISTED).contains(&valid.len()) => {
            format!("unknown {kind} '{name}'; expected one of {}", valid.join(", "))
        }
        None => format!("unknown {kind} '{name}'"),
    }
}

/// The one of `valid` that `name` is a misspelling of, or else the start of.
pub fn nearest<'a>(name: &str, valid: &[&'a str]) -> Option<&'a str> {
    // Comparing takes the square of the length, and no valid name is near a long one.
    let comparable = |name: &str| name.chars().take(64).collect::<String>().to_lowercase().replace('_', "-");
    let typed = comparable(name);
    let ranked = valid.iter().filter_map(|&other| Some((distance(&typed, &comparable(other))?, other)));
    ranked.min_by_key(|&(distance, _)| distance).map(|(_, other)| other)
}

/// The number of edits between two names, if they are near.
fn distance(typed: &str, valid: &str) -> Option<usize> {
    // Leading words that both have, as in `--no-` or `ctrl-`, do not make the rest any more alike.
    let words = typed.split_inclusive('-').zip(valid.split_inclusive('-'));
    let shared: usize = words.take_while(|(a, b)| a == b && a.ends_with('-')).map(|(word, _)| word.len()).sum();
    let (typed, valid) = (&typed[shared..], &valid[shared..]);
    let allowed = match typed.chars().count().min(valid.chars().count()) {
        0..=2 => 0,
        3..=6 => 1,
        _ => 2,
    };
    let edits = strsim::osa_distance(typed, valid);
    // Another number is another thing: `latin7` is no misspelling of `latin1`.
    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
    let is_near = edits <= allowed || allowed > 0 && valid.starts_with(typed);
    (is_near && digits(typed) == digits(valid)).then_some(edits)
}

/// The value that `name` has in `table`.
pub fn look_up<T: Copy>(kind: &str, name: &str, table: &[(&str, T)]) -> Result<T, String> {
    let found = table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, value)| value).ok_or_else(|| unknown(kind, name, table.iter().map(|(known, _)| known)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        let valid = ["--no-tac", "--footer", "--preview", "--preview-window", "--height", "eq", "ge", "f1"];
        let near = [("--hieght", "--height"), ("--prev", "--preview"), ("--Preview_Windw", "--preview-window")];
        near.iter().for_each(|&(typed, meant)| assert_eq!(nearest(typed, &valid), Some(meant)));
        for typed in ["--foobar", "--no-bar", "neq", "ne", "f13", "", "-"] {
            assert_eq!(nearest(typed, &valid), None, "{typed}");
        }
        assert_eq!(unknown("value", "ne", ["eq", "ge"]), "unknown value 'ne'; expected one of eq, ge");
    }
}
