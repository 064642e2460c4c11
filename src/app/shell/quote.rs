//! Writes any text as one word that a shell takes literally, and that is safe to show on its line.

use std::fmt::Write;

use crate::app::settings::Dialect;

pub fn quote(dialect: Dialect, text: &[u8]) -> Result<String, String> {
    match dialect {
        _ if text.is_empty() => Ok("''".into()),
        Dialect::Nushell => std::str::from_utf8(text)
            .map(for_nushell)
            .map_err(|_| format!("Nushell has no way to write {}, which is not UTF-8", text.escape_ascii())),
        _ => Ok(with_backslashes(dialect, text)),
    }
}

/// Whether it means nothing to any of the shells.
fn is_plain(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "_-./:@+".contains(letter) || !letter.is_ascii() && !is_invisible(letter)
}

/// Controls, blanks other than the space, marks that reorder text, and the codes that fish keeps for its own use.
fn is_invisible(letter: char) -> bool {
    letter.is_control()
        || letter.is_whitespace() && letter != ' '
        || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{f600}'..='\u{f6ff}' | '\u{fdd0}'..='\u{fdef}')
}

fn with_backslashes(dialect: Dialect, text: &[u8]) -> String {
    let mut word = String::new();
    let as_codes = |bytes: &[u8], word: &mut String| {
        for byte in bytes {
            let _ = match (dialect, byte) {
                (Dialect::Fish, b'\n') => write!(word, r"\n"),
                (Dialect::Fish, _) => write!(word, r"\X{byte:02x}"),
                (_, b'\n') => write!(word, r"$'\n'"),
                _ => write!(word, r"$'\x{byte:02x}'"),
            };
        }
    };
    for chunk in text.utf8_chunks() {
        for letter in chunk.valid().chars() {
            match letter {
                _ if is_plain(letter) => word.push(letter),
                _ if is_invisible(letter) => as_codes(letter.to_string().as_bytes(), &mut word),
                _ => word.extend(['\\', letter]),
            }
        }
        as_codes(chunk.invalid(), &mut word);
    }
    word
}

/// Nushell reads a bare `1kb`, `true` or `a..b` as a value of another type, and expands `...`.
/// A whole number stays bare, since its own `kill` takes no string.
fn for_nushell(text: &str) -> String {
    const VALUES: [&str; 6] = ["true", "false", "null", "inf", "infinity", "nan"];
    let is_number = text.parse::<u32>().is_ok_and(|number| number.to_string() == text);
    let is_word = (text.starts_with(|first: char| first.is_alphabetic() || first == '/') || text.starts_with("./"))
        && text.chars().all(is_plain)
        && !text.contains("..")
        && !VALUES.iter().any(|value| value.eq_ignore_ascii_case(text));
    if is_number || is_word {
        return text.to_owned();
    }
    let mut word = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' | '\\' => word.extend(['\\', letter]),
            '\n' => word.push_str(r"\n"),
            _ if is_invisible(letter) => word.extend(letter.escape_unicode()),
            _ => word.push(letter),
        }
    }
    word + "\""
}
