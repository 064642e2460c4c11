//! File operations that keep a memory private, and whole when a process dies.

use std::fs::{self, DirBuilder, File, OpenOptions, Permissions, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::fs::OFlags;
use tempfile::{NamedTempFile, TempPath};

use crate::app::atomic_file;

const LOCK_RETRY: Duration = Duration::from_millis(2);

/// At most the first `limit` bytes of `file`, and none if it does not exist.
pub(super) fn read(file: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let opened = match open(file, OpenOptions::new().read(true)) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        other => other?,
    };
    let mut content = Vec::with_capacity(opened.metadata()?.len().min(limit as u64) as usize);
    opened.take(limit as u64).read_to_end(&mut content)?;
    Ok(content)
}

/// Creates the directory of `file` and locks it for as long as the result lives.
/// Gives `None` if the lock stays taken, with no change to `file`, for longer than `timeout`.
pub(super) fn lock(file: &Path, timeout: Duration) -> io::Result<Option<File>> {
    if let Some(directory) = file.parent() {
        DirBuilder::new().recursive(true).mode(0o700).create(directory)?;
        make_private(&File::open(directory)?)?;
    }
    let lock = open_private(&file.with_file_name("lock"), OpenOptions::new().write(true))?;
    let mut last_size = None;
    let mut deadline = Instant::now() + timeout;
    loop {
        // A queue of writers that is moving is worth waiting for.
        let size = fs::metadata(file).ok().map(|metadata| metadata.len());
        if size != last_size {
            last_size = size;
            deadline = Instant::now() + timeout;
        }
        match lock.try_lock() {
            Ok(()) => return Ok(Some(lock)),
            Err(TryLockError::WouldBlock) if Instant::now() >= deadline => return Ok(None),
            Err(TryLockError::WouldBlock) => std::thread::sleep(LOCK_RETRY),
            Err(TryLockError::Error(error)) => return Err(error),
        }
    }
}

pub(super) fn append(file: &Path, bytes: &[u8]) -> io::Result<()> {
    open_private(file, OpenOptions::new().append(true))?.write_all(bytes)
}

/// Swaps in new content all at once. The caller holds the lock, so one name serves for every
/// draft, and those of killed writers do not pile up.
pub(super) fn replace(file: &Path, content: &[u8]) -> io::Result<()> {
    let draft = file.with_extension("draft");
    let opened = open_private(&draft, OpenOptions::new().write(true).truncate(true))?;
    let draft = NamedTempFile::from_parts(opened, TempPath::try_from_path(draft)?);
    atomic_file::replace_through(draft, file, content, true)
}

/// Removes `file`, and any draft that still holds its lines.
pub(super) fn remove(file: &Path) -> io::Result<()> {
    for path in [&file.with_extension("draft"), file] {
        match fs::remove_file(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            other => other?,
        }
    }
    Ok(())
}

fn open(file: &Path, options: &mut OpenOptions) -> io::Result<File> {
    // Without this flag, a named pipe in the file's place would block for ever.
    let opened = options.custom_flags(OFlags::NONBLOCK.bits().cast_signed()).open(file)?;
    if !opened.metadata()?.is_file() {
        return Err(io::Error::other("not a regular file"));
    }
    Ok(opened)
}

fn open_private(file: &Path, options: &mut OpenOptions) -> io::Result<File> {
    let opened = open(file, options.create(true).mode(0o600))?;
    make_private(&opened)?;
    Ok(opened)
}

/// A file restored from a backup may have come back readable by others.
fn make_private(opened: &File) -> io::Result<()> {
    let mode = opened.metadata()?.permissions().mode();
    if mode & 0o077 == 0 {
        return Ok(());
    }
    opened.set_permissions(Permissions::from_mode(mode & 0o700))
}
