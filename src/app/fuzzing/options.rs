//! The words of a command line, and the config file.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

use super::{FuzzTarget, lossy};
use crate::app::settings::{Settings, Task};

pub const ARGUMENTS: FuzzTarget = FuzzTarget {
    name: "arguments",
    check: arguments,
    seeds: &[
        "-m3\n+s\n--query\na b\n--nth=1,2\n-d:\n--height\n~40%\n--margin=1,5%\n--tiebreak=end,index\n--border",
        "-ei\n--bind=start:reload(a {q})\n-fx\n--expect=f1,alt-a\n--color\nbw\n--mode=prefix\n--ambiguity=2",
        "--rules=typography\n--preview-window=up\n--encoding=latin1\n--walker=file,dir\n--info=inline:x\n--\nfile",
    ],
    words: "\n-- \n- \n+ = --no- --with-nth --padding --pointer --header-lines --tabstop --layout --profile --limit \
            --seek --words --scheme --with-shell --multi --walker-root --history-size --prompt",
};

pub const CONFIG: FuzzTarget = FuzzTarget {
    name: "config",
    check: config,
    seeds: &[
        "multi = 3\ncycle = true\nnth = [1, '2..']\nheight = '40%'\n[bind]\nf1 = ['up', 'down']\n[color]\nbase = 'dark'\nhl = [1, 'bold']",
        "sort = false\n[profile.a]\nmode = \"prefix\"\nrules = ['b']\n[[rules.b.rule]]\nfrom = 'a'\nto = 'b'",
    ],
    words: "= [ ] { } ' \" \"\"\" . , true false profile rules bind color border no- margin tiebreak prompt “ 0x1 1.5",
};

/// What `words` come to, after the program's name. None if they only ask for a text such as the help.
fn load(words: impl IntoIterator<Item = OsString>, environment: Option<String>) -> Result<Option<String>, String> {
    let variable = |name: &str| environment.clone().filter(|_| name == "TYPICK_DEFAULT_OPTS");
    let settings = Settings::from_layers(["typick".into()].into_iter().chain(words), &variable, || None)?;
    let Settings { task, search, query, multi, cycle, expect, bindings, look, preview_window, .. } = settings;
    let summary = || format!("{:?}", (&task, search, query, multi, cycle, expect, bindings, look, preview_window));
    Ok((!matches!(task, Task::Print(_))).then(summary))
}

fn arguments(bytes: &[u8]) {
    // Some flags read the file that they name, which has to stay within the current directory.
    let bytes: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != b'/').collect();
    let words: Vec<_> = bytes.split(|&byte| byte == b'\n').map(|word| OsString::from_vec(word.to_vec())).collect();
    let direct = load(words.clone(), None);
    assert!(!direct.as_ref().is_err_and(String::is_empty), "a refusal has a reason");
    let quoted = str::from_utf8(&bytes).ok().and_then(|text| shlex::try_join(text.split('\n')).ok());
    if let Some(Ok(Some(settings))) = quoted.map(|quoted| load([], Some(quoted))).filter(|_| direct != Ok(None)) {
        assert_eq!(direct, Ok(Some(settings)), "flags mean the same in the environment");
    }
}

fn config(bytes: &[u8]) {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    let load = |content: &[u8]| {
        std::fs::write(&file, content).expect("room for a small file");
        // The config's rule files could be anywhere, so they are not opened.
        load(["--config".into(), file.path().into(), "--no-rules".into()], None)
    };
    let plain = load(bytes);
    let place = format!("{}:", file.path().display());
    let line = plain.as_ref().err().and_then(|message| message.strip_prefix(&place)?.split(':').next()?.parse().ok());
    let line_ends = bytes.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    assert!(line.is_none_or(|line: usize| (1..=line_ends + 1).contains(&line)), "a mistake is on a line of the file");

    let text = lossy(bytes);
    if text.as_bytes() == bytes && !text.contains(['\r', '\0', '\u{feff}']) {
        let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(load(&saved), plain, "it does not matter how the file was saved");
    }
}
