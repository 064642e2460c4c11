//! The tasks that only use rules: `--replace` rewrites a stream, and the others answer a question about them.

use crate::app::error::cause;
use crate::app::exit::{ExitCode, Failure, warn};
use crate::app::input::{name_of, open, replaced_bytes_warning};
use crate::app::output::{print_text, stdout};
use crate::app::settings::{RulesQuestion, Settings};
use crate::app::text::stream::{Decoded, Validated};
use crate::rules::{Rules, StreamError};
use crate::text::decode::place;

/// `--replace`
pub fn replace(settings: &Settings) -> Result<ExitCode, Failure> {
    let rules = required_rules(settings, "--replace")?;
    let stdin = ["-".into()];
    let mut stdout = stdout()?;
    for path in if settings.paths.is_empty() { &stdin[..] } else { &settings.paths } {
        let name = name_of(path);
        let mut replace = || {
            let decoded = open(path).and_then(|file| Decoded::new(file, settings.reading.format.decoding()));
            let mut text = Validated::new(decoded.map_err(StreamError::Read)?);
            rules.replace_stream(&mut text, &mut stdout).map(|()| text)
        };
        let text = replace().map_err(|error| match error {
            StreamError::Write(error) => Failure::of_output(error),
            StreamError::Read(error) => format!("{name}: {}", cause(&error)).into(),
            StreamError::LineTooLong { line } => format!("{}: {error}", place(&name, Some(line))).into(),
        })?;
        text.stream.mangled().inspect(|encoding| warn(&replaced_bytes_warning(&name, encoding)));
        if !text.was_utf8() {
            warn(&format!(
                "{name} is not all UTF-8: other bytes were left as they are; --encoding LABEL converts them"
            ));
        }
    }
    Ok(ExitCode::Success)
}

/// `--has-source`, `--has-target` and `--check-rules`
pub fn ask_rules(settings: &Settings, question: &RulesQuestion) -> Result<ExitCode, Failure> {
    match question {
        RulesQuestion::HasSource(text) => {
            Ok(ExitCode::found(required_rules(settings, "--has-source")?.has_source(text)))
        }
        RulesQuestion::HasTarget(text) => {
            Ok(ExitCode::found(required_rules(settings, "--has-target")?.has_target(text)))
        }
        RulesQuestion::Check => print_text(&format!("{}\n", required_rules(settings, "--check-rules")?.check())),
    }
}

fn required_rules<'a>(settings: &'a Settings, flag: &str) -> Result<&'a Rules, String> {
    settings.rules.as_ref().ok_or_else(|| format!("{flag} needs rules: give --rules FILE or --rules NAME"))
}
