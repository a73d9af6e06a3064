//! Writes a file so that a failed or interrupted run leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::error::{Error, Result};

/// A file that is written in full but has not yet taken its name. Dropping it deletes it.
pub(crate) struct Staged {
    /// `None` if the target is a device or a pipe, which has been written directly.
    temporary: Option<tempfile::TempPath>,
    target: PathBuf,
}

/// The temporary files that exist.
static PENDING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn pending() -> MutexGuard<'static, Vec<PathBuf>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Deletes the temporary files of the writes in progress, and ends the process. For the handler of
/// an interrupt.
pub fn abandon_writes(status: i32) -> ! {
    // The lock is kept, so that no further file is made.
    let pending = pending();
    for path in pending.iter() {
        let _best_effort = fs::remove_file(path);
    }
    std::process::exit(status)
}

/// Writes a temporary file beside `path`, and renames it to `path` if all went well.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    Staged::new(path, write)?.commit()
}

impl Staged {
    pub fn new(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let stage = || {
            let old = fs::metadata(path).ok();
            let fill = |file: &File| {
                let mut out = BufWriter::with_capacity(1 << 16, file);
                write(&mut out).and_then(|()| out.flush())
            };
            if old.as_ref().is_some_and(|old| !old.is_file()) {
                return fill(&File::create(path)?)
                    .map(|()| Self { temporary: None, target: path.to_owned() });
            }
            // Through a symbolic link, it is the linked file that is replaced.
            let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            let create = |path: &Path| {
                let mut pending = pending();
                pending.retain(|earlier| earlier.exists());
                File::options()
                    .write(true)
                    .create_new(true)
                    .open(path)
                    .inspect(|_| pending.push(path.to_owned()))
            };
            let file = tempfile::Builder::new()
                .prefix(".subsumer-")
                .make_in(target.parent().unwrap_or(Path::new("")), create)?;
            fill(file.as_file())?;
            old.into_iter()
                .try_for_each(|old| file.as_file().set_permissions(old.permissions()))?;
            Ok(Self { temporary: Some(file.into_temp_path()), target })
        };
        stage().map_err(|cause: io::Error| Error::io("write", path, &cause))
    }

    pub fn commit(self) -> Result<()> {
        let renamed = self.temporary.map_or(Ok(()), |temporary| temporary.persist(&self.target));
        renamed.map_err(|failure| Error::io("write", &self.target, &failure.error))
    }
}
