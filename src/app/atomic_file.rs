//! Replaces a file's content all at once, so that a reader never sees half of it.

use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

/// Writes `content` to a private file beside `path`, and renames that over `path`. It does not wait for the disk.
pub fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    replace_through(NamedTempFile::new_in(path.parent().unwrap_or(path))?, path, content, false)
}

/// The same through the caller's `draft`, which is removed on failure. With `sync` it survives a power cut.
pub fn replace_through(mut draft: NamedTempFile, path: &Path, content: &[u8], sync: bool) -> io::Result<()> {
    draft.as_file_mut().write_all(content)?;
    if sync {
        draft.as_file().sync_all()?;
    }
    draft.persist(path)?;
    Ok(())
}
