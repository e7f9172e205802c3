//! The work file on disk. It is replaced whole, and only if it is as we last saw it.

use crate::text::Text;
use priscian_corpus::{Error, Result, hash};
use std::fs::{File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

pub struct Store {
    pub path: PathBuf,
    /// Of the file as we last read or wrote it.
    checksum: Option<u64>,
    /// The system frees it when the process ends, however it ends.
    _lock: File,
}

/// A hidden file beside the work file.
fn beside(path: &Path, ending: &str) -> PathBuf {
    path.with_file_name(format!(".{}.{ending}", path.file_name().unwrap_or_default().display()))
}

fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match std::fs::read(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(|source| Error::io(path.display(), source)),
    }
}

impl Store {
    /// Claims the file for this process. Returns its content too, if it exists.
    pub fn claim(path: &Path) -> Result<(Self, Option<Vec<u8>>)> {
        // Through a link, two names would get two locks.
        let real = if path.is_symlink() {
            path.canonicalize().map_err(|source| Error::io(path.display(), source))?
        } else {
            path.into()
        };
        let unwritable = |cause| {
            Error::file(path.display(), format!("the work cannot be saved here ({cause}); name another file with -o"))
        };
        let lock = File::options().create(true).append(true).open(beside(&real, "lock")).map_err(unwritable)?;
        lock.try_lock().map_err(|refusal| match refusal {
            TryLockError::WouldBlock => Error::file(
                path.display(),
                "another 'priscian review' has it open; use that one's page, or end it first",
            ),
            TryLockError::Error(cause) => unwritable(cause),
        })?;
        let content = read(&real)?;
        Ok((Self { path: real, checksum: content.as_deref().map(hash::content), _lock: lock }, content))
    }

    /// When this returns, the text survives a crash.
    pub fn save(&mut self, header: &str, text: &Text) -> Result<()> {
        let content: String = std::iter::once(header).chain(text.stored()).collect();
        let (temporary, fail) = (beside(&self.path, "part"), |source| Error::io(self.path.display(), source));
        let write = || {
            // What a crash left there may be anything, even a link.
            _ = std::fs::remove_file(&temporary);
            let mut file = File::create_new(&temporary)?;
            self.path.metadata().map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
            file.write_all(content.as_bytes())?;
            file.sync_all()
        };
        let replace = || {
            write().map_err(fail)?;
            if read(&self.path)?.is_some_and(|found| Some(hash::content(&found)) != self.checksum) {
                return Err(Error::file(
                    self.path.display(),
                    "another program has changed it, so it is not overwritten",
                ));
            }
            std::fs::rename(&temporary, &self.path).map_err(fail)
        };
        replace().inspect_err(|_| _ = std::fs::remove_file(&temporary))?;
        self.checksum = Some(hash::content(content.as_bytes()));
        // The new name is part of the folder. Some systems cannot open one, and need no such step.
        _ = File::open(self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")))
            .and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// Goes on in a new file beside this one.
    pub fn move_aside(&mut self) -> Result<()> {
        let stem = self.path.file_stem().unwrap_or_default().display();
        let mut names = (2..).map(|number| self.path.with_file_name(format!("{stem}-{number}.conllu")));
        let (mut fresh, _) = Self::claim(&names.find(|path| path.symlink_metadata().is_err()).unwrap_or_default())?;
        fresh.checksum = None;
        *self = fresh;
        Ok(())
    }
}
