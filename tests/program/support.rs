//! A home of its own for each test, and a terminal to type into.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Long, because it is only ever reached by a test that fails.
const TIMEOUT: Duration = Duration::from_secs(60);

/// What a run left behind.
#[derive(Debug)]
pub struct Ended {
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Ended {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into_owned()
    }

    /// The exit code and stdout, to compare in one go.
    pub fn result(&self) -> (i32, &str) {
        (self.code, std::str::from_utf8(&self.stdout).unwrap())
    }

    /// Asserts exit 2 with one line on stderr that holds `cause`.
    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.code == 2 && self.stderr.lines().count() == 1 && self.stderr.contains(cause), "{self:?}");
    }
}

impl From<Output> for Ended {
    fn from(output: Output) -> Self {
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        Self { code: output.status.code().unwrap_or(-1), stdout: output.stdout, stderr }
    }
}

/// A folder with `home`, `work` (the current directory) and `bin`, which holds `typick` and `fzf`.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        ["home", "work", "bin"].iter().for_each(|name| std::fs::create_dir(root.path().join(name)).unwrap());
        for name in ["bin/typick", "bin/fzf"] {
            std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_typick"), root.path().join(name)).unwrap();
        }
        Self(root)
    }

    /// `name` is relative to the current directory: the home is `../home`.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join("work").join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    /// Empty if there is no such file.
    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_default()
    }

    fn variables(&self) -> Vec<(&'static str, String)> {
        let root = self.0.path().display();
        let fixed = [("TERM", "xterm-256color"), ("LANG", "C.UTF-8"), ("SHELL", "/bin/sh")];
        let own =
            [("HOME", format!("{root}/home")), ("PATH", format!("{root}/bin:{}", std::env::var("PATH").unwrap()))];
        fixed.map(|(name, value)| (name, value.to_owned())).into_iter().chain(own).collect()
    }

    /// Ready to run `script` in sh.
    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]).env_clear().envs(self.variables()).current_dir(self.path(""));
        command
    }

    /// Runs `script` in sh, with `input` on its stdin.
    pub fn run(&self, script: &str, input: impl AsRef<[u8]>) -> Ended {
        let mut command = self.command(script);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // The script need not read it all.
        std::thread::spawn(move || _ = stdin.write_all(&input));
        child.wait_with_output().unwrap().into()
    }

    /// Pipes `input` into `command` on a terminal.
    pub fn pick(&self, command: &str, input: impl AsRef<[u8]>) -> Session<'_> {
        self.write("../input", input);
        self.script(&format!("cat ../input | {command}"))
    }

    /// Runs `script` in sh on a terminal. Its stdout and stderr are kept for [`Session::end`].
    pub fn script(&self, script: &str) -> Session<'_> {
        self.script_on(Screen::default(), script)
    }

    /// Like [`Self::script`], on a terminal of another kind.
    pub fn script_on(&self, screen: Screen, script: &str) -> Session<'_> {
        self.terminal(&["sh", "-c", &format!("exec >../stdout 2>../stderr\n{script}")], screen)
    }

    /// Runs `script` in sh with no terminal at all, even if the tests have one.
    pub fn run_detached(&self, script: &str) -> Ended {
        let script = format!("exec </dev/null >../stdout 2>../stderr\n{script}");
        self.start(&["sh", "-c", &script], Screen::default(), false).end()
    }

    /// Makes a named pipe, for the test to write to as it goes. Its reader sees the end once it is dropped.
    pub fn pipe(&self, name: &str) -> std::fs::File {
        assert_eq!(self.run(&format!("mkfifo {name}"), "").code, 0);
        // Opening it for reading too does not wait for the other end.
        std::fs::File::options().read(true).write(true).open(self.path(name)).unwrap()
    }

    pub fn terminal(&self, words: &[&str], screen: Screen) -> Session<'_> {
        self.start(words, screen, true)
    }

    fn start(&self, words: &[&str], screen: Screen, is_controlling: bool) -> Session<'_> {
        // What an earlier run left must not be taken for this one's.
        ["../stdout", "../stderr"].iter().for_each(|name| _ = std::fs::remove_file(self.path(name)));
        let pair = native_pty_system().openpty(size(screen.rows, screen.columns)).unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.env_clear();
        command.set_controlling_tty(is_controlling);
        self.variables().into_iter().for_each(|(name, value)| command.env(name, value));
        command.cwd(self.path(""));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, keyboard) = (pair.master.try_clone_reader().unwrap(), pair.master.take_writer().unwrap());
        let parser = vt100::Parser::new(emulated(screen.rows), emulated(screen.columns), 1000);
        let (display, keyboard) = (
            Arc::new(Mutex::new(Display { parser, bytes: Vec::new(), is_closed: false })),
            Arc::new(Mutex::new(keyboard)),
        );
        let (shown, answers) = (display.clone(), keyboard.clone());
        let listener = std::thread::spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let replies = shown.lock().unwrap().receive(&buffer[..count]);
                if screen.answers && !replies.is_empty() {
                    std::thread::sleep(screen.delay);
                    let _ = answers.lock().unwrap().write_all(replies.as_bytes());
                }
                if shown.lock().unwrap().is_closed {
                    break;
                }
            }
        });
        Session { sandbox: self, master: pair.master, child, keyboard, display, listener }
    }
}

#[derive(Clone, Copy)]
pub struct Screen {
    pub rows: u16,
    pub columns: u16,
    /// Whether the terminal answers questions about itself.
    pub answers: bool,
    /// How long an answer takes.
    pub delay: Duration,
}

impl Default for Screen {
    fn default() -> Self {
        Self { rows: 24, columns: 80, answers: true, delay: Duration::ZERO }
    }
}

fn size(rows: u16, cols: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

/// The emulator cannot be as small as a terminal can say it is.
fn emulated(cells: u16) -> std::num::NonZeroU16 {
    cells.max(2).try_into().unwrap()
}

struct Display {
    parser: vt100::Parser,
    bytes: Vec<u8>,
    is_closed: bool,
}

impl Display {
    /// Returns the answers to the questions among `bytes`.
    fn receive(&mut self, bytes: &[u8]) -> String {
        let mut replies = String::new();
        for piece in bytes.split_inclusive(|byte| b"ncp".contains(byte)) {
            self.parser.process(piece);
            self.bytes.extend(piece);
            if self.bytes.ends_with(b"\x1b[6n") {
                let (row, column) = self.parser.screen().cursor_position();
                replies += &format!("\x1b[{};{}R", row + 1, column + 1);
            } else if self.bytes.ends_with(b"\x1b[c") || self.bytes.ends_with(b"\x1b[0c") {
                replies += "\x1b[?62c";
            } else if self.bytes.ends_with(b"\x1b[?2004$p") {
                replies += &format!("\x1b[?2004;{}$y", 2 - u8::from(self.parser.screen().bracketed_paste()));
            } else if self.bytes.ends_with(b"\x1b[?25$p") {
                replies += &format!("\x1b[?25;{}$y", 1 + u8::from(self.parser.screen().hide_cursor()));
            }
        }
        replies
    }
}

pub struct Session<'a> {
    sandbox: &'a Sandbox,
    pub master: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    keyboard: Arc<Mutex<Box<dyn Write + Send>>>,
    display: Arc<Mutex<Display>>,
    listener: std::thread::JoinHandle<()>,
}

impl Session<'_> {
    /// Types `keys` in one write.
    pub fn send(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.keyboard.lock().unwrap().write_all(keys.as_ref()).unwrap();
        self
    }

    pub fn resize(&mut self, rows: u16, columns: u16) -> &mut Self {
        self.display.lock().unwrap().parser.screen_mut().set_size(emulated(rows), emulated(columns));
        self.master.resize(size(rows, columns)).unwrap();
        self
    }

    /// Closes the terminal, once the picker has drawn the letter that this types.
    pub fn hang_up(&mut self) -> &mut Self {
        self.display.lock().unwrap().is_closed = true;
        self.send("x").wait_until("the last output", |session| session.listener.is_finished());
        *self.keyboard.lock().unwrap() = Box::new(std::io::sink());
        self.master = native_pty_system().openpty(size(1, 1)).unwrap().master;
        self
    }

    pub fn screen(&self) -> vt100::Screen {
        self.display.lock().unwrap().parser.screen().clone()
    }

    /// The screen's rows, without the blanks at their ends.
    pub fn rows(&self) -> Vec<String> {
        let screen = self.screen();
        screen.rows(0, screen.size().1.get()).map(|row| row.trim_end().to_owned()).collect()
    }

    /// Every byte that the terminal has been sent.
    pub fn bytes(&self) -> Vec<u8> {
        self.display.lock().unwrap().bytes.clone()
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < TIMEOUT, "waited in vain for {what}. The screen:\n{}", self.rows().join("\n"));
            std::thread::sleep(Duration::from_millis(5));
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("{text:?}"), |session| session.rows().join("\n").contains(text))
    }

    #[track_caller]
    pub fn wait_gone(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("{text:?} to go"), |session| !session.rows().join("\n").contains(text))
    }

    /// Waits for a row that is `text` and nothing else.
    #[track_caller]
    pub fn wait_row(&mut self, text: &str) -> &mut Self {
        self.wait_until(&format!("the row {text:?}"), |session| session.rows().iter().any(|row| row == text))
    }

    /// Waits for the exit, and for all that was written to the terminal.
    #[track_caller]
    pub fn end(&mut self) -> Ended {
        self.wait_until("the exit", |session| {
            session.child.try_wait().unwrap().is_some() && session.listener.is_finished()
        });
        let code = self.child.wait().unwrap().exit_code() as i32;
        Ended {
            code,
            stdout: self.sandbox.read("../stdout"),
            stderr: String::from_utf8_lossy(&self.sandbox.read("../stderr")).into(),
        }
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill();
        }
    }
}
