//! Has `bat` colour the lines of a file, where it is installed.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process_group};

use crate::app::command::find_program;
use crate::mutex::lock;

/// In Debian `bat` is another program, if there is a `batcat` beside it.
const NAMES: [&str; 2] = ["batcat", "bat"];
/// While a key is held down, the cursor has moved on before bat would start.
const DELAY: Duration = Duration::from_millis(25);
/// Far more than the colours of a preview's text take.
const MAX_OUTPUT: u64 = 16 << 20;

/// Lets another thread end the work on a preview.
#[derive(Default)]
pub struct Cancellation(Mutex<CancellationState>);

#[derive(Default)]
struct CancellationState {
    is_cancelled: bool,
    /// The process group to kill.
    group: Option<Pid>,
}

impl Cancellation {
    pub fn cancel(&self) {
        lock(&self.0).is_cancelled = true;
        self.kill();
    }

    pub fn is_cancelled(&self) -> bool {
        lock(&self.0).is_cancelled
    }

    fn kill(&self) {
        if let Some(group) = lock(&self.0).group.take() {
            let _ = kill_process_group(group, Signal::KILL);
        }
    }
}

/// Calls `take` with the position and the coloured form of each of `lines`, as they come. The language goes by `path`.
///
/// If bat is missing or fails, the lines just stay plain.
pub fn colour(lines: &[Vec<u8>], path: &Path, cancellation: &Cancellation, mut take: impl FnMut(usize, &[u8])) {
    let wants_colours = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let Some(program) = find_program(&NAMES).filter(|_| wants_colours && !lines.is_empty()) else { return };
    std::thread::sleep(DELAY);
    let mut command = Command::new(program);
    command.args(["--color=always", "--style=plain", "--paging=never", "--wrap=never", "--tabs=0", "--file-name"]);
    command.arg(Path::new(".").join(path)).arg("-");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).process_group(0);
    let mut state = lock(&cancellation.0);
    let Some(mut child) = (!state.is_cancelled).then(|| command.spawn().ok()).flatten() else { return };
    state.group = Some(Pid::from_child(&child));
    drop(state);
    if let (Some(mut stdin), Some(stdout)) = (child.stdin.take(), child.stdout.take()) {
        let mut text = lines.join(&b'\n');
        text.push(b'\n');
        if std::thread::Builder::new().spawn(move || stdin.write_all(&text)).is_ok() {
            let coloured = BufReader::new(std::io::Read::take(stdout, MAX_OUTPUT)).split(b'\n').map_while(Result::ok);
            coloured.take(lines.len()).enumerate().for_each(|(at, line)| take(at, &line));
        }
    }
    // Before the wait, after which the group's id could be another's.
    cancellation.kill();
    let _ = child.wait();
}
