//! Keeps the program within its limits on lines and memory.
//!
//! A failed allocation aborts the program without restoring the terminal. So under `ulimit -v` or `ulimit -d`,
//! fewer threads are started, and reading stops with an error while there is still memory to search.

use std::io;
use std::num::NonZeroUsize;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::process::{Resource, getrlimit};

use crate::app::error::IoError;

const MAX_LINES: usize = 100_000_000;
const MAX_STORE_BYTES: u64 = 8 << 30;

/// What ranking every line takes for each, and what searching a line takes for each of its bytes.
const SEARCH_PER_LINE: usize = 64;
const SEARCH_PER_BYTE: usize = 16;
/// How much the need for memory may grow between two looks at what is free.
const STEP: usize = 4 << 20;
/// For the batch that goes past a step, and for all that does not grow with the input.
const MARGIN: usize = 16 << 20;

/// The threads that read, draw and handle signals. Searching adds one for each core.
const OTHER_THREADS: u64 = 8;
const AMPLE_PER_THREAD: u64 = 256 << 20;
const LEAST_PER_THREAD: u64 = 32 << 20;

/// Under a memory limit, starts fewer threads with smaller heaps. This may start the program again, so it comes first.
pub fn fit_threads_to_limits() -> Result<(), IoError> {
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let Some(limit) = limits.into_iter().flatten().min() else { return Ok(()) };
    let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
    if limit >= (cores + OTHER_THREADS) * AMPLE_PER_THREAD {
        return Ok(());
    }
    // glibc reserves 64 MiB for each thread's heap, unless this variable is set when a program starts.
    const HEAPS: &str = "MALLOC_ARENA_MAX";
    if cfg!(all(target_os = "linux", target_env = "gnu"))
        && std::env::var_os(HEAPS).is_none()
        && let Ok(program) = std::env::current_exe()
    {
        let mut words = std::env::args_os();
        // If this fails, carrying on is the next best.
        let _ = Command::new(program).arg0(words.next().unwrap_or_default()).args(words).env(HEAPS, "1").exec();
    }
    let threads = (limit / LEAST_PER_THREAD).clamp(1, cores) as usize;
    let built = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
    built.map_err(|error| IoError::new("cannot start a thread", io::Error::other(error)))
}

/// Has the search use no more than `most` threads. More than there are cores would only slow it.
pub fn limit_threads(most: Option<NonZeroUsize>) {
    if let Some(most) = most {
        let threads = std::thread::available_parallelism().map_or(most, |cores| cores.min(most));
        // Under a memory limit the number has been settled already.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global();
    }
}

pub fn check_line_count(lines: usize) -> Result<(), String> {
    if lines > MAX_LINES { Err(format!("more than the limit of {MAX_LINES} lines")) } else { Ok(()) }
}

/// Checks, each time that the input has grown by a step, that it can still be searched.
#[derive(Default)]
pub struct MemoryBudget {
    /// The need for memory at the last look.
    checked: usize,
}

impl MemoryBudget {
    /// `size` is the memory that `lines` lines take, and `longest` the length of the longest.
    pub fn check(&mut self, lines: usize, size: usize, longest: usize) -> Result<(), String> {
        if size as u64 > MAX_STORE_BYTES {
            return Err(format!("more than the limit of {} GiB", MAX_STORE_BYTES >> 30));
        }
        let to_search = lines.saturating_mul(SEARCH_PER_LINE).saturating_add(longest * SEARCH_PER_BYTE);
        let need = size.saturating_add(to_search);
        if need.saturating_sub(self.checked) < STEP {
            return Ok(());
        }
        self.checked = need;
        if is_available(to_search.saturating_add(STEP)) {
            Ok(())
        } else {
            Err(format!("out of memory after {lines} lines"))
        }
    }
}

/// Whether a line of `len` bytes could be stored and searched.
pub fn fits_line(len: usize) -> bool {
    len * SEARCH_PER_BYTE < STEP || is_available(len * (SEARCH_PER_BYTE + 4))
}

/// Asks the system. A trial allocation would take the room from a search that runs meanwhile.
pub fn is_available(bytes: usize) -> bool {
    [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")].into_iter().all(|(resource, field)| {
        let Some(limit) = getrlimit(resource).current else { return true };
        bytes_in_use(field).is_none_or(|used| limit.saturating_sub(used) >= bytes as u64 + MARGIN as u64)
    })
}

/// Known on Linux only.
fn bytes_in_use(field: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?;
    kibibytes.parse::<u64>().ok().map(|kibibytes| kibibytes << 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_is_named() {
        assert_eq!(check_line_count(MAX_LINES + 1).unwrap_err(), "more than the limit of 100000000 lines");
        if let Ok(size) = usize::try_from(MAX_STORE_BYTES + 1) {
            assert_eq!(MemoryBudget::default().check(1, size, 0).unwrap_err(), "more than the limit of 8 GiB");
        }
    }
}
