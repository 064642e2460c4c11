//! Opens a file in the user's editor, at a line.

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::process::PreparedCommand;
use crate::app::settings::Shell;

/// The editor may have flags, so sh reads it. The path is an argument, which sh never reads.
pub fn editor_command(path: &Path, line: Option<usize>) -> PreparedCommand {
    let named = ["EDITOR", "VISUAL"].into_iter().filter_map(std::env::var_os).find(|editor| !editor.is_empty());
    let editor = named.unwrap_or_else(|| "vi".into());
    let mut start = editor.as_bytes().to_vec();
    // A path with blanks, which its owner did not quote.
    if Path::new(&editor).is_absolute() && Path::new(&editor).is_file() {
        start.clear();
        Shell::sh().quote(editor.as_bytes(), &mut start);
    }
    let mut prepared = PreparedCommand::new(&Shell::sh(), &[&start[..], br#" "$@""#].concat());
    prepared.command.arg("sh").args(arguments(&String::from_utf8_lossy(&start), path, line));
    prepared
}

fn arguments(editor: &str, path: &Path, line: Option<usize>) -> Vec<OsString> {
    // To an editor, these signs start a flag or a command.
    let is_like_flag = matches!(path.as_os_str().as_bytes(), [b'-' | b'+', ..]);
    let path = Path::new(if is_like_flag { "." } else { "" }).join(path).into_os_string();
    let Some(line) = line else { return vec![path] };
    let mut with_line = path.clone();
    with_line.push(format!(":{line}"));
    let program = shlex::split(editor).into_iter().flatten().next().unwrap_or_default();
    match program.rsplit('/').next().unwrap_or_default() {
        "code" | "code-insiders" | "codium" | "cursor" => vec!["--goto".into(), with_line],
        "subl" | "zed" | "zeditor" | "hx" | "helix" => vec![with_line],
        _ => vec![format!("+{line}").into(), path],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_editor_gets_the_line_in_its_own_way() {
        let given = |editor, path: &str, line| arguments(editor, path.as_ref(), line);
        assert_eq!(given("vim -u NONE", "a b", Some(7)), ["+7", "a b"]);
        assert_eq!(given("/usr/bin/code --wait", "-a", Some(7)), ["--goto", "./-a:7"]);
        assert_eq!(given("hx", "a", Some(7)), ["a:7"]);
        assert_eq!(given("vi", "+!id", None), ["./+!id"]);
    }
}
