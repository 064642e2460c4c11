//! Reads a list of words as flags, in every form that fzf's clients use.

use std::ffi::{OsStr, OsString};
use std::iter::Peekable;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use super::flag::{Arity, Flag, ParsedFlag};
use super::flags;

#[derive(Default)]
pub struct Arguments {
    pub flags: Vec<ParsedFlag>,
    pub paths: Vec<PathBuf>,
}

impl Arguments {
    pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Self, String> {
        let mut parsed = Self::default();
        let mut words = words.into_iter().peekable();
        while let Some(word) = words.next() {
            match word.as_bytes() {
                b"--" => parsed.paths.extend(words.by_ref().map(PathBuf::from)),
                [b'-', b'-', rest @ ..] => {
                    let mut halves = rest.splitn(2, |&byte| byte == b'=');
                    let name = String::from_utf8_lossy(halves.next().unwrap_or_default());
                    let (flag, on) = flags::find(&name).ok_or_else(|| flags::not_found("flag", "--", &name))?;
                    parsed.take(flag, on, halves.next(), &mut words)?;
                }
                [b'-', letters @ ..] if !letters.is_empty() => parsed.take_short(letters, &mut words)?,
                [b'+', letter] => {
                    let flag = flags::all().find(|flag| flag.plus == Some(char::from(*letter)));
                    parsed.take(flag.ok_or_else(|| unknown_letter('+', *letter))?, false, None, &mut words)?;
                }
                // fzf passes over an empty word, and scripts leave one where a variable is unset.
                b"" => {}
                _ => parsed.paths.push(word.into()),
            }
        }
        Ok(parsed)
    }

    /// Splits `text` as a shell would, with comments and without expansion.
    pub fn split(text: &str) -> Result<Self, String> {
        let parsed = Self::parse(shlex::split(text).ok_or("a quote is not closed")?.into_iter().map(OsString::from))?;
        match parsed.paths.first() {
            Some(word) => Err(format!("'{}' is no flag", word.display())),
            None => Ok(parsed),
        }
    }

    fn take_short(
        &mut self,
        mut letters: &[u8],
        words: &mut Peekable<impl Iterator<Item = OsString>>,
    ) -> Result<(), String> {
        while let [letter, rest @ ..] = letters {
            let flag = flags::all()
                .find(|flag| flag.short == Some(char::from(*letter)))
                .ok_or_else(|| unknown_letter('-', *letter))?;
            let is_value = match flag.arity {
                Arity::None => false,
                Arity::Optional(is_value) => {
                    is_value(&String::from_utf8_lossy(rest.strip_prefix(b"=").unwrap_or(rest)))
                }
                Arity::One | Arity::Many => true,
            };
            match rest {
                [] => return self.take(flag, true, None, words),
                [b'=', value @ ..] if is_value && matches!(flag.arity, Arity::Optional(_)) => {
                    return self.take(flag, true, Some(value), words);
                }
                _ if is_value => return self.take(flag, true, Some(rest), words),
                _ => self.flags.push(ParsedFlag { flag, on: true, value: OsString::new() }),
            }
            letters = rest;
        }
        Ok(())
    }

    fn take(
        &mut self,
        flag: &'static Flag,
        on: bool,
        attached: Option<&[u8]>,
        words: &mut Peekable<impl Iterator<Item = OsString>>,
    ) -> Result<(), String> {
        let arity = if on { flag.arity } else { Arity::None };
        let value = match (arity, attached) {
            (Arity::None, Some(_)) => {
                return Err(format!(
                    "--{} takes no value",
                    flag.opposite().filter(|_| !on).unwrap_or(flag.name.into())
                ));
            }
            (Arity::None, None) => OsString::new(),
            (_, Some(value)) => OsStr::from_bytes(value).to_owned(),
            (Arity::Optional(is_value), None) => {
                words.next_if(|word| is_value(&word.to_string_lossy())).unwrap_or_else(|| flag.omitted_value.into())
            }
            (Arity::One | Arity::Many, None) => words.next().ok_or_else(|| format!("--{} needs a value", flag.name))?,
        };
        if matches!(arity, Arity::Many) {
            // The last such flag wins, like any other.
            self.flags.extend([ParsedFlag { flag, on: false, value: OsString::new() }, ParsedFlag { flag, on, value }]);
            let is_value = |word: &OsString| !matches!(word.as_bytes(), [b'-' | b'+', ..]);
            self.flags.extend(std::iter::from_fn(|| words.next_if(is_value)).map(|value| ParsedFlag {
                flag,
                on,
                value,
            }));
        } else {
            self.flags.push(ParsedFlag { flag, on, value });
        }
        Ok(())
    }
}

fn unknown_letter(sign: char, letter: u8) -> String {
    format!("unknown flag '{sign}{}'; typick -h lists the flags", letter.escape_ascii())
}
