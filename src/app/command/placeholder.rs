//! Placeholders in commands: `{}`, `{q}`, `{n}`, fields such as `{2..}`, and the flags `+ * f s r`.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;

use super::process::PreparedCommand;
use crate::app::error::IoError;
use crate::app::exit::Cleanup;
use crate::app::settings::Shell;
use crate::text::fields::{Delimiter, FieldCutter, FieldRange};

/// A line without its colours, and its number.
pub type Item = (usize, Vec<u8>);

/// What placeholders stand for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub query: String,
    pub prompt: String,
    /// The name of the last action.
    pub action: &'static str,
    pub current: Option<Item>,
    /// These two are left empty unless the template asks for them.
    pub marked: Vec<Item>,
    pub matches: Vec<Item>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Template(Vec<Segment>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Segment {
    Text(String),
    Query { words: Vec<FieldRange>, keep_spaces: bool },
    Prompt,
    Action,
    Lines(LinePart, Modifiers),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum LinePart {
    Whole,
    Index,
    Fields(Vec<FieldRange>),
}

/// The lines that a placeholder stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scope {
    Current,
    Marked,
    Matches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Modifiers {
    scope: Scope,
    in_file: bool,
    keep_spaces: bool,
    unquoted: bool,
}

impl Template {
    /// Braces that hold no placeholder are text, as in `awk '{print $1}'`.
    pub fn parse(mut template: &str) -> Self {
        let mut pieces = Vec::new();
        let mut text = String::new();
        while let Some((before, rest)) = template.split_once('{') {
            match (leading_placeholder(rest), before.strip_suffix('\\')) {
                (Some((piece, after)), None) => {
                    pieces.extend([Segment::Text(std::mem::take(&mut text) + before), piece]);
                    template = after;
                    continue;
                }
                // A backslash makes a placeholder text, and is dropped.
                (Some(_), Some(unescaped)) => text += unescaped,
                (None, _) => text += before,
            }
            text.push('{');
            template = rest;
        }
        pieces.push(Segment::Text(text + template));
        Self(pieces)
    }

    pub fn uses_query(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Segment::Query { .. }))
    }

    pub fn uses_lines(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Segment::Lines(..)))
    }

    pub fn uses_marks(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Segment::Lines(_, flags) if flags.scope == Scope::Marked))
    }

    pub fn uses_matches(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Segment::Lines(_, flags) if flags.scope == Scope::Matches))
    }

    /// The shell that will run it, which is `usual` unless its first line names another.
    pub fn shell<'a>(&self, usual: &'a Shell) -> Cow<'a, Shell> {
        match self.0.first() {
            Some(Segment::Text(start)) => usual.for_script(start.as_bytes()),
            _ => Cow::Borrowed(usual),
        }
    }

    /// As if each placeholder for the current line had the flag `+`.
    pub fn for_marked_lines(mut self) -> Self {
        for piece in &mut self.0 {
            if let Segment::Lines(_, Modifiers { scope: scope @ Scope::Current, .. }) = piece {
                *scope = Scope::Marked;
            }
        }
        self
    }

    /// The script, with each value quoted by `quote`. `store` gives the path of a file that holds values.
    pub fn expand(
        &self,
        context: &Context,
        delimiter: &Delimiter,
        quote: impl Fn(&[u8], &mut Vec<u8>),
        mut store: impl FnMut(&[Vec<u8>]) -> Result<Vec<u8>, String>,
    ) -> Result<Vec<u8>, String> {
        let mut script = Vec::new();
        let mut cutter = FieldCutter::new(delimiter.clone());
        for piece in &self.0 {
            match piece {
                Segment::Text(text) => script.extend(text.bytes()),
                Segment::Prompt => quote(context.prompt.as_bytes(), &mut script),
                Segment::Action => script.extend(context.action.bytes()),
                Segment::Query { words, .. } if words.is_empty() => quote(context.query.as_bytes(), &mut script),
                Segment::Query { words: ranges, keep_spaces } => {
                    let mut words = Vec::new();
                    FieldCutter::default().write_placeholder(
                        context.query.as_bytes(),
                        ranges,
                        *keep_spaces,
                        &mut words,
                    );
                    quote(&words, &mut script);
                }
                Segment::Lines(part, flags) => {
                    let items = match flags.scope {
                        Scope::Matches => &context.matches,
                        Scope::Marked if !context.marked.is_empty() => &context.marked,
                        Scope::Marked | Scope::Current => context.current.as_slice(),
                    };
                    let values: Vec<_> = items.iter().map(|item| part.value(item, *flags, &mut cutter)).collect();
                    if flags.in_file {
                        let path = store(&values)?;
                        // Bare where it can be, since scripts put `{f}` inside quotes of their own.
                        let is_bare = path.iter().all(|byte| byte.is_ascii_alphanumeric() || b"/._-".contains(byte));
                        if is_bare {
                            script.extend(path)
                        } else {
                            quote(&path, &mut script)
                        }
                        continue;
                    }
                    if values.is_empty() && !flags.unquoted {
                        quote(b"", &mut script);
                    }
                    for (at, value) in values.iter().enumerate() {
                        script.extend((at > 0).then_some(b' '));
                        if flags.unquoted || *part == LinePart::Index {
                            script.extend(value)
                        } else {
                            quote(value, &mut script)
                        }
                    }
                }
            }
        }
        if script.contains(&0) {
            Err("a command cannot hold a NUL byte: pass the line with {f}".into())
        } else {
            Ok(script)
        }
    }
}

impl LinePart {
    fn value(&self, (index, line): &Item, flags: Modifiers, cutter: &mut FieldCutter) -> Vec<u8> {
        match self {
            Self::Whole => line.clone(),
            Self::Index => index.to_string().into_bytes(),
            Self::Fields(ranges) => {
                let mut value = Vec::new();
                cutter.write_placeholder(line, ranges, flags.keep_spaces, &mut value);
                value
            }
        }
    }
}

/// The placeholder that `text` starts with after an opening brace, and what follows its closing brace.
fn leading_placeholder(text: &str) -> Option<(Segment, &str)> {
    let (body, after) = text.split_at(text.find(['{', '}'])?);
    Some((placeholder(body)?, after.strip_prefix('}')?))
}

fn placeholder(body: &str) -> Option<Segment> {
    match body {
        "q" | "fzf:query" => return Some(Segment::Query { words: Vec::new(), keep_spaces: true }),
        "fzf:prompt" => return Some(Segment::Prompt),
        "fzf:action" => return Some(Segment::Action),
        _ => {}
    }
    if let Some(ranges) = body.strip_prefix("q:") {
        let words = FieldRange::parse_list(ranges.strip_prefix('s').unwrap_or(ranges)).ok()?;
        return Some(Segment::Query { words, keep_spaces: ranges.starts_with('s') });
    }
    let has = |flag| body.contains(flag);
    let part = match body.trim_start_matches(['+', '*', 'f', 's', 'r']) {
        "" => LinePart::Whole,
        "n" | "nf" => LinePart::Index,
        ranges if ranges.contains(['+', ' ']) => return None,
        ranges => LinePart::Fields(FieldRange::parse_list(ranges).ok()?),
    };
    let scope = match (has('*'), has('+')) {
        (true, _) => Scope::Matches,
        (_, true) => Scope::Marked,
        _ => Scope::Current,
    };
    Some(Segment::Lines(part, Modifiers { scope, in_file: has('f'), keep_spaces: has('s'), unquoted: has('r') }))
}

/// A command with all that it needs from the picker's state.
#[derive(Clone, Debug, Default)]
pub struct Invocation {
    pub template: Template,
    pub context: Context,
    pub environment: Vec<(&'static str, OsString)>,
}

impl Invocation {
    /// `terminator` ends each value in a file.
    pub fn prepare(&self, shell: &Shell, delimiter: &Delimiter, terminator: u8) -> Result<PreparedCommand, String> {
        let shell = &*self.template.shell(shell);
        let mut files = Vec::new();
        let mut store = |values: &[Vec<u8>]| {
            let (mut file, path) = tempfile::Builder::new().prefix("typick-").tempfile()?.keep()?;
            let name = path.as_os_str().as_bytes().to_vec();
            files.push(Cleanup::new(move || _ = std::fs::remove_file(path)));
            let content: Vec<u8> = values.iter().flat_map(|value| value.iter().copied().chain([terminator])).collect();
            file.write_all(&content).map(|()| name)
        };
        let store = |values: &[Vec<u8>]| {
            store(values).map_err(|error| IoError::new("cannot write a file for {f}", error).into())
        };
        let script = self.template.expand(&self.context, delimiter, |text, out| shell.quote(text, out), store)?;
        let mut prepared = PreparedCommand::new(shell, &script);
        prepared.command.envs(self.environment.iter().filter(|(_, value)| !value.as_bytes().contains(&0)).cloned());
        Ok(PreparedCommand { files, ..prepared })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expand(shell: &str, template: &str, marked: &[&str]) -> String {
        let marked = marked.iter().zip(0..).map(|(line, index)| (index, line.as_bytes().to_vec())).collect();
        let context = Context {
            query: "a b".into(),
            current: Some((7, br"it's : x\ :z".to_vec())),
            marked,
            ..Context::default()
        };
        let shell = Shell::parse(shell).unwrap();
        let store = |values: &[Vec<u8>]| Ok(format!("/tmp/{}", values.len()).into_bytes());
        let script = Template::parse(template).expand(
            &context,
            &Delimiter::parse(":"),
            |text, out| shell.quote(text, out),
            store,
        );
        String::from_utf8(script.unwrap()).unwrap()
    }

    #[test]
    fn a_line_is_one_quoted_word() {
        assert_eq!(expand("sh -c", "echo {}", &[]), r"echo 'it'\''s : x\ :z'");
        assert_eq!(expand("/bin/fish -c", "echo {}", &[]), r"echo 'it\'s : x\\ :z'");
    }

    #[test]
    fn fields_and_flags() {
        assert_eq!(expand("sh", "{2} {s2} {-1} {r3} {n} {q} {q:2}", &[]), r"'x\' ' x\ ' 'z' z 7 'a b' 'b'");
        assert_eq!(expand("sh", "{+} {+n} {+f} {f}", &["p", "q"]), "'p' 'q' 0 1 /tmp/2 /tmp/1");
        assert_eq!(expand("sh", "{+3}", &[]), "'z'");
    }

    #[test]
    fn other_braces_are_text() {
        assert_eq!(expand("sh", r"\{} ${HOME} {print $1} \{x} {{n}} {", &[]), r"{} ${HOME} {print $1} \{x} {7} {");
    }
}
