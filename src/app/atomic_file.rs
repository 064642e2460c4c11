//! Replaces a file's content all at once, so that a reader or a crash never sees half of it.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

/// Writes `content` to a private file beside `path`, and renames that over `path`.
pub fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let (file, draft) = NamedTempFile::new_in(path.parent().unwrap_or(path))?.into_parts();
    replace_through(file, draft, path, content)
}

/// The same through a draft that the caller has opened. The draft is removed if anything fails.
pub fn replace_through(mut file: File, draft: TempPath, path: &Path, content: &[u8]) -> io::Result<()> {
    file.write_all(content)?;
    file.sync_all()?;
    Ok(draft.persist(path)?)
}
