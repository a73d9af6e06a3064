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

enum Destination {
    /// A file that is replaced as a whole. It need not exist.
    File(PathBuf),
    /// A device, a pipe or a file that the process was given open, which is only added to.
    Stream(Box<dyn Write>),
}

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Follows symbolic links, so that it is the linked file that is written, even if there is none yet.
fn destination(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = Path::new(".").join(path.parent().unwrap_or(Path::new(""))).canonicalize()?;
        let is_descriptor =
            folder.ends_with("fd") && (folder.starts_with("/dev") || folder.starts_with("/proc"));
        let stream: Box<dyn Write> = match (fs::read_link(&path), path.file_name()) {
            (_, Some(number)) if is_descriptor && number == "1" => Box::new(io::stdout()),
            (_, Some(number)) if is_descriptor && number == "2" => Box::new(io::stderr()),
            (Ok(linked), _) if !is_descriptor => {
                path = folder.join(linked);
                continue;
            }
            _ if is_descriptor || fs::metadata(&path).is_ok_and(|it| !it.is_file()) => {
                Box::new(File::options().append(true).open(&path)?)
            }
            _ => return Ok(Destination::File(path)),
        };
        return Ok(Destination::Stream(stream));
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Copies a file to its name with `.bak`, or with `.bak2` and so on if that holds something else.
/// Returns the copy's path.
pub fn back_up(path: &Path) -> Result<PathBuf> {
    let content = fs::read(path).map_err(|cause| Error::io("read", path, &cause))?;
    let mut copy = path.with_added_extension("bak");
    let mut number = 1;
    while copy.exists() && fs::read(&copy).ok().as_ref() != Some(&content) {
        number += 1;
        copy = path.with_added_extension(format!("bak{number}"));
    }
    write_atomically(&copy, |out| out.write_all(&content)).map(|()| copy)
}

impl Staged {
    pub fn new(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let stage = || {
            let fill = |file: &mut dyn Write| {
                let mut out = BufWriter::with_capacity(1 << 16, file);
                write(&mut out).and_then(|()| out.flush())
            };
            let target = match destination(path)? {
                Destination::File(target) => target,
                Destination::Stream(mut stream) => {
                    return fill(&mut *stream)
                        .map(|()| Self { temporary: None, target: path.to_owned() });
                }
            };
            let old = fs::metadata(&target).ok();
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
            fill(&mut file.as_file())?;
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
