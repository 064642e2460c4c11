//! Finds the word under the cursor of a command line, and the words of its command before it.
//!
//! The line is half typed, so nothing in it is a mistake: quotes and brackets may still be open. Quotes are undone,
//! and `~` and variables expanded. Nothing is run: a substitution stays in its word as it was typed.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::app::settings::Dialect;

/// The shell's variables or aliases, by name.
pub type Definitions = BTreeMap<Vec<u8>, Vec<u8>>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CursorWord {
    /// The bytes of the line that a pick replaces. Of `--file=a` or `NAME=a`, that is only the value.
    pub span: Range<usize>,
    pub text: Vec<u8>,
    /// It follows `=`, `<` or `>`, and so is none of the command's own arguments.
    pub is_value: bool,
    /// The `--file` of `--file=a`.
    pub option: Option<Vec<u8>>,
    /// The words of its command that come before it, without redirections.
    pub before: Vec<Vec<u8>>,
}

/// A command whose end has not been reached.
#[derive(Default)]
struct OpenCommand {
    words: Vec<Vec<u8>>,
    word: Option<OpenWord>,
    is_redirecting: bool,
    /// For a command inside another, where its bracket opened and what closes it.
    bracket: Option<(usize, u8)>,
}

#[derive(Default)]
struct OpenWord {
    start: usize,
    text: Vec<u8>,
    quote: Option<Quote>,
    /// Where the value after `=` starts, in the line and in `text`.
    value: Option<(usize, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quote {
    /// Nothing is special up to this byte.
    Literal(u8),
    /// fish's single quotes, in which a backslash escapes a quote or itself.
    FishSingle,
    Double,
    /// `$'…'`
    AnsiC,
}

struct Lexer<'a> {
    dialect: Dialect,
    variables: &'a Definitions,
    line: &'a [u8],
    at: usize,
    command: OpenCommand,
    outer: Vec<OpenCommand>,
}

/// With the cursor at the start of a word, a new word begins there.
pub fn word_at(dialect: Dialect, line: &[u8], cursor: usize, variables: &Definitions) -> CursorWord {
    let mut lexer = Lexer { dialect, variables, line, at: 0, command: OpenCommand::default(), outer: Vec::new() };
    while lexer.at < cursor {
        lexer.step(cursor);
    }
    while lexer.at < line.len() && lexer.continues_word() {
        lexer.step(cursor);
    }
    let is_unclosed = lexer.command.word.as_ref().is_some_and(|word| word.quote.is_some());
    if is_unclosed && cursor < line.len() {
        // The rest of the line was not meant to be in the quote.
        return word_at(dialect, &line[..cursor], cursor, variables);
    }
    let OpenCommand { words, word, is_redirecting, .. } = lexer.command;
    let word = word.unwrap_or(OpenWord { start: lexer.at, ..OpenWord::default() });
    let (start, skipped) = word.value.unwrap_or((word.start, 0));
    CursorWord {
        span: start..lexer.at,
        text: word.text[skipped..].to_vec(),
        is_value: is_redirecting || word.value.is_some(),
        option: word.text[..skipped].strip_suffix(b"=").filter(|name| name.starts_with(b"-")).map(<[u8]>::to_vec),
        before: words,
    }
}

/// The words of the last command in `text`.
pub fn last_command(dialect: Dialect, text: &[u8], variables: &Definitions) -> Vec<Vec<u8>> {
    word_at(dialect, &[text, b" "].concat(), text.len() + 1, variables).before
}

pub fn is_name(text: &[u8]) -> bool {
    text.first().is_some_and(|first| !first.is_ascii_digit()) && name_length(text) == text.len()
}

fn name_length(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count()
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.line[self.at..]
    }

    fn word(&mut self) -> &mut OpenWord {
        self.command.word.get_or_insert(OpenWord { start: self.at, ..OpenWord::default() })
    }

    /// Adds `text` to the word, for so many bytes of the line.
    fn take(&mut self, length: usize, text: &[u8]) {
        self.word().text.extend(text);
        self.at += length;
    }

    fn set_quote(&mut self, length: usize, quote: Option<Quote>) {
        self.word().quote = quote;
        self.at += length;
    }

    fn continues_word(&self) -> bool {
        let Some(word) = &self.command.word else { return false };
        let is_bracket = self.opening().is_some() || self.is_closing();
        !is_bracket && (word.quote.is_some() || !b" \t\n;|&<>)".contains(&self.rest()[0]))
    }

    /// The length of the bracket that opens a command here, and the byte that closes it.
    fn opening(&self) -> Option<(usize, u8)> {
        let quote = self.command.word.as_ref().and_then(|word| word.quote);
        let expands = quote.is_none() || quote == Some(Quote::Double) && self.dialect != Dialect::Nushell;
        match self.rest() {
            [b'$', b'(', ..] if expands => Some((2, b')')),
            [b'`', ..] if expands && self.dialect.is_posix() => Some((1, b'`')),
            [b'(', ..] if quote.is_none() => Some((1, b')')),
            [b'{', ..] if self.command.word.is_none() && self.dialect == Dialect::Nushell => Some((1, b'}')),
            _ => None,
        }
    }

    fn is_closing(&self) -> bool {
        self.command.word.as_ref().is_none_or(|word| word.quote.is_none())
            && self.command.bracket.is_some_and(|(_, closer)| closer == self.rest()[0])
    }

    fn step(&mut self, cursor: usize) {
        if self.is_closing() {
            let start = self.command.bracket.map_or(self.at, |(start, _)| start);
            self.command = self.outer.pop().unwrap_or_default();
            return self.take(1, &self.line[start..=self.at]);
        }
        if let Some((length, closer)) = self.opening() {
            self.word();
            let inner = OpenCommand { bracket: Some((self.at, closer)), ..OpenCommand::default() };
            self.outer.push(std::mem::replace(&mut self.command, inner));
            self.at += length;
            return;
        }
        let is_nushell = self.dialect == Dialect::Nushell;
        let Some(quote) = self.command.word.as_ref().and_then(|word| word.quote) else { return self.unquoted(cursor) };
        match (quote, self.rest()) {
            (Quote::Literal(end), [byte, ..]) if *byte == end => self.set_quote(1, None),
            (Quote::FishSingle | Quote::AnsiC, [b'\'', ..]) | (Quote::Double, [b'"', ..]) => self.set_quote(1, None),
            (Quote::FishSingle, [b'\\', byte @ (b'\\' | b'\''), ..]) => self.take(2, &[*byte]),
            (Quote::AnsiC, [b'\\', _, ..]) => self.escape(),
            (Quote::Double, [b'\\', _, ..]) if is_nushell => self.escape(),
            (Quote::Double, [b'\\', byte @ (b'\\' | b'"' | b'$' | b'`'), ..]) => self.take(2, &[*byte]),
            (Quote::Double, [b'$', ..]) if !is_nushell => self.variable(),
            (_, rest) => self.take(1, &rest[..1]),
        }
    }

    fn unquoted(&mut self, cursor: usize) {
        let dialect = self.dialect;
        let is_start = self.command.word.is_none();
        match self.rest() {
            [b' ' | b'\t', ..] => {
                self.end_word();
                self.at += 1;
            }
            [b'<' | b'>', ..] | [b'&', b'>', ..] => self.redirection(cursor),
            [b'\n' | b';' | b'|' | b'&' | b')', ..] => {
                self.command = OpenCommand { bracket: self.command.bracket, ..OpenCommand::default() };
                self.at += 1;
            }
            [b'#', ..] if is_start && self.line[self.at..cursor].contains(&b'\n') => {
                self.at += self.rest().iter().take_while(|byte| **byte != b'\n').count();
            }
            [b'\\', b'\n', ..] if dialect != Dialect::Nushell => self.at += 2,
            [b'\\', _, ..] if dialect == Dialect::Fish => self.escape(),
            [b'\\', byte, ..] if dialect.is_posix() => self.take(2, &[*byte]),
            [b'\\'] if dialect != Dialect::Nushell => self.take(1, b""),
            [b'\'', ..] if dialect == Dialect::Fish => self.set_quote(1, Some(Quote::FishSingle)),
            [byte @ b'\'', ..] => self.set_quote(1, Some(Quote::Literal(*byte))),
            [byte @ b'`', ..] if dialect == Dialect::Nushell => self.set_quote(1, Some(Quote::Literal(*byte))),
            [b'"', ..] => self.set_quote(1, Some(Quote::Double)),
            [b'$', b'\'', ..] if dialect.is_posix() => self.set_quote(2, Some(Quote::AnsiC)),
            [b'$', ..] => self.variable(),
            [b'~', ..] => self.tilde(),
            [b'=', ..] => {
                let after = self.at + 1;
                let word = self.word();
                if word.value.is_none() && (word.text.starts_with(b"-") || is_name(&word.text)) {
                    word.value = Some((after, word.text.len() + 1));
                }
                self.take(1, b"=");
            }
            rest => self.take(1, &rest[..1]),
        }
    }

    fn end_word(&mut self) {
        if let Some(word) = self.command.word.take()
            && !std::mem::take(&mut self.command.is_redirecting)
        {
            self.command.words.push(word.text);
        }
    }

    fn redirection(&mut self, cursor: usize) {
        // What touches the sign names a stream: `2>`, or Nushell's `out+err>`.
        let is_nushell = self.dialect == Dialect::Nushell;
        self.command.word.take_if(|word| is_nushell || word.text.iter().all(u8::is_ascii_digit));
        self.end_word();
        let sign = &self.line[self.at..cursor];
        let length = sign.iter().take_while(|byte| b"<>&".contains(byte)).count();
        // `>|` overwrites a file in bash and zsh. In the others it is a pipe.
        self.at += length + usize::from(self.dialect.is_posix() && sign.get(length) == Some(&b'|'));
        self.command.is_redirecting = true;
    }

    /// A backslash and what follows, where that may be a letter for a control character or a code.
    fn escape(&mut self) {
        let rest = self.rest();
        let code = |digits: &[u8]| u32::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
        let unicode = || {
            let digits = rest.strip_prefix(br"\u{")?;
            let length = digits.iter().take(7).position(|byte| *byte == b'}')?;
            Some((length + 4, char::from_u32(code(&digits[..length])?)?))
        };
        match (rest[1], rest.get(2..4).and_then(code), unicode()) {
            (b'x' | b'X', Some(byte), _) => self.take(4, &[byte as u8]),
            (_, _, Some((length, letter))) => self.take(length, letter.to_string().as_bytes()),
            (b'n', ..) => self.take(2, b"\n"),
            (b't', ..) => self.take(2, b"\t"),
            (byte, ..) => self.take(2, &[byte]),
        }
    }

    /// One that is not set stays as it was typed.
    fn variable(&mut self) {
        let rest = self.rest();
        let (open, close): (&[u8], &[u8]) = match self.dialect {
            Dialect::Nushell => (b"$env.", b""),
            Dialect::Bash | Dialect::Zsh if rest.starts_with(b"${") => (b"${", b"}"),
            _ => (b"$", b""),
        };
        let found = rest.strip_prefix(open).and_then(|rest| {
            let (name, after) = rest.split_at(name_length(rest));
            Some((
                open.len() + name.len() + close.len(),
                self.variables.get(name).filter(|_| after.starts_with(close))?,
            ))
        });
        match found {
            Some((length, value)) => self.take(length, value),
            None => self.take(1, b"$"),
        }
    }

    fn tilde(&mut self) {
        let at = self.at;
        let word = self.word();
        let is_first = word.value.map_or(word.start, |(start, _)| start) == at;
        match (self.variables.get(b"HOME".as_slice()).filter(|_| is_first), self.rest().get(1)) {
            (Some(home), Some(b'/')) => self.take(1, home),
            (Some(home), None | Some(b' ')) => self.take(1, &[home.as_slice(), b"/"].concat()),
            _ => self.take(1, b"~"),
        }
    }
}
