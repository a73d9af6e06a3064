//! Runs a command again whenever one of its files is saved.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify::{Event, RecursiveMode, Watcher};
use subsumer::{Error, Result, Verdict};

use super::advice::on_error;
use super::terminal::{tell, tell_error};

/// An editor saves in several steps. A run starts once they have paused for so long.
const PAUSE: Duration = Duration::from_millis(150);

/// It ends only if the files cannot be watched. `paths` is asked anew each time.
pub fn watch(
    paths: impl Fn() -> Vec<PathBuf>,
    run: impl Fn() -> Result<Verdict>,
) -> Result<Verdict> {
    let failed = |cause: notify::Error| Error::new(format!("cannot watch the files: {cause}"));
    loop {
        let (sender, events) = mpsc::channel::<notify::Result<Event>>();
        let mut watcher = notify::recommended_watcher(sender).map_err(failed)?;
        let watched: Vec<PathBuf> = paths().iter().filter_map(|path| whole(path)).collect();
        for path in &watched {
            // An editor may replace a file, so its folder is watched.
            let outcome = match path.parent() {
                Some(folder) if !path.is_dir() => {
                    watcher.watch(folder, RecursiveMode::NonRecursive)
                }
                _ => watcher.watch(path, RecursiveMode::Recursive),
            };
            outcome.map_err(failed)?;
        }
        if let Err(error) = run() {
            tell_error(&on_error(error));
        }
        tell("Waiting for a change; Ctrl-C ends it.\n");
        let matters = |path: &PathBuf| {
            let is_read = path
                .extension()
                .is_some_and(|it| ["dl", "facts", "snapshot"].iter().any(|known| it == *known));
            is_read || watched.contains(path)
        };
        let is_save = |event: &Event| !event.kind.is_access() && event.paths.iter().any(matters);
        events.iter().flatten().find(is_save);
        while events
            .recv_timeout(PAUSE)
            .is_ok_and(|event| event.is_ok_and(|it| !it.kind.is_access()))
        {}
    }
}

/// The path as events name it. Only its folder must exist.
fn whole(path: &Path) -> Option<PathBuf> {
    let within_folder =
        || Some(Path::new(".").join(path.parent()?).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(within_folder)
}
