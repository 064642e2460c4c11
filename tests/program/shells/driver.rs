//! An interactive shell with the integration loaded, and ways to see its line and its arguments.

use std::io::Write;
use std::process::Command;

use crate::support::{Sandbox, Screen, Session};

pub const CTRL_T: &str = "\x14";
pub const CTRL_R: &str = "\x12";
pub const ALT_C: &str = "\x1bc";
pub const ESC: &str = "\x1b";
/// The picker's prompt, by which a test knows that it is open.
const PICKER: &str = "pick>";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    Bash,
    Zsh,
    Fish,
    Nushell,
}

impl Shell {
    /// Those that can load the keys straight from the program.
    pub const SOURCING: [Self; 3] = [Self::Bash, Self::Zsh, Self::Fish];
    pub const ALL: [Self; 4] = [Self::Bash, Self::Zsh, Self::Fish, Self::Nushell];

    pub fn name(self) -> &'static str {
        self.choose(["bash", "zsh", "fish", "nu"])
    }

    /// Its own of `values`, which are for bash, zsh, fish and Nushell, as far as the test goes.
    pub fn choose<T, const N: usize>(self, values: [T; N]) -> T {
        values.into_iter().nth(self as usize).unwrap()
    }

    /// The line for its startup file.
    pub fn load(self) -> &'static str {
        self.choose([
            r#"eval "$(typick --bash)""#,
            "source <(typick --zsh)",
            "typick --fish | source",
            "source ~/typick.nu",
        ])
    }

    /// A line that exports a variable.
    pub fn set(self, name: &str, value: &str) -> String {
        let quoted = value.replace('\'', r"'\''");
        match self {
            Self::Bash | Self::Zsh => format!("export {name}='{quoted}'\n"),
            Self::Fish => format!("set -gx {name} '{quoted}'\n"),
            Self::Nushell => format!("$env.{name} = {value:?}\n"),
        }
    }

    /// Each of `shells` that is installed. Names it, so that a failure shows which one it was.
    pub fn each(shells: &[Self]) -> impl Iterator<Item = Self> {
        let probe = |shell: Self| if shell == Self::Bash { "((BASH_VERSINFO >= 4))" } else { "true" };
        let present = shells.iter().copied().filter(move |&shell| installed(shell.name(), &["-c", probe(shell)]));
        present.inspect(|shell| println!("in {shell:?}"))
    }
}

/// Whether `program` succeeds with `arguments`. If not, the test fails or says that it skips.
pub fn installed(program: &str, arguments: &[&str]) -> bool {
    let home = tempfile::tempdir().unwrap();
    let output = Command::new(program).args(arguments).env("HOME", home.path()).output();
    let found = output.is_ok_and(|output| output.status.success());
    if !found {
        let wanted = format!("`{program} {}` does not run here", arguments.join(" "));
        assert!(std::env::var_os("TYPICK_TEST_ALL_SHELLS").is_none_or(|all| all != "1"), "{wanted}");
        // The test harness hides what eprintln! prints.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        std::io::stderr().write_all(format!("skipped a part of {test}: {wanted}\n").as_bytes()).unwrap();
    }
    found
}

// The prompt counts the lines run and names the directory. Ctrl-Y adds the line, with a bar at the cursor, to `lines`.
const BASH: &str = r#"set -u
unset HISTFILE
PS1='[\W $runs]$ ' runs=0
args() { printf '%s\0' "$@" >|~/args; runs=$((runs + 1)); }
show() { printf '%s\0' "${READLINE_LINE:0:READLINE_POINT}|${READLINE_LINE:READLINE_POINT}" >>~/lines; }
for keymap in emacs vi-insert vi-command; do bind -m $keymap -x '"\C-y": show'; done
"#;
const ZSH: &str = r#"set -u -o prompt_subst
PS1='[%1d $runs]$ ' runs=0 HISTSIZE=1000
args() { printf '%s\0' "$@" >|~/args; typeset -g runs=$((runs + 1)); }
show() { printf '%s\0' "$LBUFFER|$RBUFFER" >>~/lines; }
zle -N show
for keymap in emacs viins vicmd; do bindkey -M $keymap '^Y' show; done
bindkey -e
"#;
const FISH: &str = r#"set -g fish_greeting; set -g runs 0; set -g fish_autosuggestion_enabled 0
function fish_prompt; printf '[%s %s]$ ' (string replace -r '.*/' '' $PWD) $runs; end
function fish_mode_prompt; end
function args; printf '%s\0' $argv >~/args; set runs (math $runs + 1); end
function show
    set -l line (commandline | string collect)
    set -l at (commandline --cursor)
    set -l left (string sub --length $at -- "$line" | string collect)
    set -l right (string sub --start (math $at + 1) -- "$line" | string collect)
    printf '%s\0' "$left|$right" >>~/lines
end
for mode in default insert; bind --mode $mode \cy show; end
"#;
const NUSHELL: &str = r#"$env.config.show_banner = false
$env.config.show_hints = false
$env.runs = 0
$env.PROMPT_COMMAND = {|| $"[($env.PWD | path basename) ($env.runs)]" }
$env.PROMPT_COMMAND_RIGHT = ''
for name in [PROMPT_INDICATOR PROMPT_INDICATOR_VI_INSERT PROMPT_INDICATOR_VI_NORMAL] { load-env {$name: '$ '} }
def --env --wrapped args [...words] { ^printf '%s\0' ...$words | save -f ~/args; $env.runs += 1 }
def show [] {
    let letters = commandline | split chars
    let at = commandline get-cursor
    $"($letters | take $at | str join)|($letters | skip $at | str join)(char nul)" | save -a ~/lines
}
$env.config.keybindings ++= [{
    modifier: control, keycode: char_y, mode: [emacs vi_normal vi_insert], event: {send: executehostcommand, cmd: show}
}]
"#;

/// Stands in for `typick` and marks while it runs: a key sent before its exit might not reach the shell.
const WRAPPER: &str = r#"#!/bin/sh
: >~/running
"${0%/*}/real-typick" "$@"
status=$?
rm -f ~/running
exit $status
"#;

pub struct Prompt<'a> {
    pub session: Session<'a>,
    sandbox: &'a Sandbox,
    runs: usize,
}

impl<'a> Prompt<'a> {
    /// `before` is run before the integration is loaded, and `config` follows the config's first line.
    pub fn start(sandbox: &'a Sandbox, shell: Shell, before: &str, config: &str) -> Self {
        Self::start_with(sandbox, shell, &format!("{before}\n{}", shell.load()), config)
    }

    /// With the integration that the name `fzf` prints.
    pub fn start_as_fzf(sandbox: &'a Sandbox, shell: Shell, before: &str) -> Self {
        let install = "cd ../bin && mkdir real && mv fzf real && cat >fzf && chmod +x fzf";
        assert_eq!(sandbox.run(install, WRAPPER.replace("real-typick", "real/fzf")).code, 0);
        Self::start_with(sandbox, shell, &format!("{before}\n{}", shell.load().replace("typick", "fzf")), "")
    }

    pub fn start_with(sandbox: &'a Sandbox, shell: Shell, startup: &str, config: &str) -> Self {
        let file = shell.choose([".bashrc", ".zshrc", ".config/fish/config.fish", ".config/nushell/config.nu"]);
        sandbox.write(format!("../home/{file}"), [shell.choose([BASH, ZSH, FISH, NUSHELL]), startup, ""].join("\n"));
        sandbox.write("../home/.config/typick/config.toml", format!("prompt = '{PICKER} '\n{config}"));
        // Without this folder, fish sets out to read every manual page.
        sandbox.write("../home/.local/share/fish/generated_completions/none", "");
        if !sandbox.path("../bin/real-typick").exists() {
            let install = "cd ../bin && mv typick real-typick && cat >typick && chmod +x typick";
            assert_eq!(sandbox.run(install, WRAPPER).code, 0);
        }
        if shell == Shell::Nushell {
            assert_eq!(sandbox.run("typick --nushell >~/typick.nu && fzf --nushell >~/fzf.nu", "").code, 0);
        }
        let words: &[&str] =
            shell.choose([&["bash", "--rcfile", "../home/.bashrc"][..], &["zsh", "-d"], &["fish"], &["nu"]]);
        let mut session = sandbox.terminal(words, Screen { rows: 40, columns: 120, ..Screen::default() });
        let rows = session.wait_for("[work 0]$").rows();
        assert!(!rows.concat().contains("Warning"), "{rows:#?}");
        Self { session, sandbox, runs: 0 }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.session.send(keys);
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.session.wait_for(text);
        self
    }

    /// Presses `keys`, and waits for a picker that shows `count`, such as `2/2`.
    #[track_caller]
    pub fn open(&mut self, keys: &str, count: &str) -> &mut Self {
        self.send(keys).wait_for(PICKER).wait_for(count)
    }

    /// Presses `keys`, and waits until the picker has gone and the shell reads keys again.
    #[track_caller]
    pub fn close(&mut self, keys: &str) -> &mut Self {
        let running = self.sandbox.path("../home/running");
        self.session.send(keys).wait_until("typick's exit", |_| !running.exists()).wait_gone(PICKER);
        self.wait_for_editor()
    }

    /// Between two programs the terminal is in line mode, where it would act on control keys itself.
    #[track_caller]
    fn wait_for_editor(&mut self) -> &mut Self {
        self.session.wait_until("the line editor", |session| {
            let modes = session.master.get_termios().unwrap().local_flags;
            !modes.iter_names().any(|(name, _)| name == "ICANON")
        });
        self
    }

    /// The line, with a bar at the cursor.
    #[track_caller]
    pub fn line(&mut self) -> String {
        self.sandbox.write("../home/lines", "");
        self.session.send("\x19").wait_until("the line", |_| self.sandbox.read("../home/lines").ends_with(b"\0"));
        self.wait_for_editor();
        self.words("../home/lines").concat()
    }

    /// Types `keys` and Enter to end a call of `args`, and returns what that was given.
    #[track_caller]
    pub fn run(&mut self, keys: &str) -> Vec<String> {
        self.runs += 1;
        self.session.send(format!("{keys}\r")).wait_for(&format!(" {}]$", self.runs));
        self.wait_for_editor().words("../home/args")
    }

    fn words(&self, file: &str) -> Vec<String> {
        String::from_utf8(self.sandbox.read(file)).unwrap().split_terminator('\0').map(str::to_owned).collect()
    }
}

pub fn sandbox_with(files: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    files.iter().for_each(|file| sandbox.write(file, ""));
    sandbox
}
