//! Writing a file so that its name never holds half of it.

use crate::error::{Error, Result};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A file that takes its name only when [`commit`](Self::commit) succeeds.
pub struct AtomicFile {
    file: BufWriter<File>,
    /// None for a device or pipe, which is written directly.
    temporary: Option<TempPath>,
    path: PathBuf,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<Self> {
        let fail = |source| Error::io(path.display(), source);
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let file = File::options().write(true).open(path).map_err(fail)?;
            return Ok(Self { file: BufWriter::new(file), temporary: None, path: path.into() });
        }
        // Write through a link instead of replacing it.
        let target = if path.is_symlink() { path.canonicalize().map_err(fail)? } else { path.into() };
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // `make_in` keeps the usual permissions, where a plain temporary file would be private.
        let made = tempfile::Builder::new()
            .prefix(".priscian-")
            .suffix(".part")
            .make_in(folder, |name| File::create_new(name));
        let (file, temporary) = made.map_err(fail)?.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions()).map_err(fail)?;
        }
        Ok(Self { file: BufWriter::new(file), temporary: Some(temporary), path: target })
    }

    pub fn commit(mut self) -> Result<()> {
        let fail = |source| Error::io(self.path.display(), source);
        self.file.flush().map_err(fail)?;
        let Some(temporary) = self.temporary else { return Ok(()) };
        self.file.get_ref().sync_all().map_err(fail)?;
        drop(self.file);
        temporary.persist(&self.path).map_err(|refusal| fail(refusal.error))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// Writes a whole file at once.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes).map_err(|source| Error::io(path.display(), source))?;
    file.commit()
}
