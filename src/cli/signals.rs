//! What the command does when it is interrupted, or writes more than it may.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use subsumer::Cancellation;

/// It stops all the work of this process.
pub static CANCELLATION: LazyLock<Cancellation> = LazyLock::new(Cancellation::default);
/// Set while a shell runs a command that was typed. The first interrupt then ends only that command.
pub static RETURNS_TO_PROMPT: AtomicBool = AtomicBool::new(false);

pub const INTERRUPTED: u8 = 130;
/// How long an interrupted run may take to stop by itself and print its profile.
const PATIENCE: Duration = Duration::from_secs(2);

/// Has an interrupt, a hang-up or a request to end delete the files that are half written.
/// `stats` is the format of the profile, if one is wanted.
pub fn handle(stats: Option<String>) {
    #[cfg(unix)]
    let ignored = unix::ignored_at_start();
    // Without the handler an interrupt only leaves a temporary file behind.
    let _best_effort = ctrlc::set_handler(move || {
        if RETURNS_TO_PROMPT.swap(false, Ordering::Relaxed) {
            return CANCELLATION.cancel();
        } else if let Some(format) = &stats {
            CANCELLATION.cancel();
            std::thread::sleep(PATIENCE);
            super::progress::report(format);
        }
        subsumer::abandon_writes(INTERRUPTED.into())
    });
    #[cfg(unix)]
    // A file that passes `ulimit -f` then gives an error, like a full disk.
    for signal in ignored.into_iter().chain([libc::SIGXFSZ]) {
        unix::ignore(signal);
    }
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "the standard library has no way to ask about a signal")]
mod unix {
    /// Those of the handled signals that the parent has ignored, as `nohup` does.
    pub fn ignored_at_start() -> Vec<libc::c_int> {
        let is_ignored = |&signal: &libc::c_int| {
            // SAFETY: all zeros are a valid `sigaction`, and without a new one the call only reads.
            unsafe {
                let mut action: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
                    && action.sa_sigaction == libc::SIG_IGN
            }
        };
        [libc::SIGHUP, libc::SIGINT, libc::SIGTERM].into_iter().filter(is_ignored).collect()
    }

    pub fn ignore(signal: libc::c_int) {
        // SAFETY: no handler is installed, so no code of ours runs in one.
        unsafe { libc::signal(signal, libc::SIG_IGN) };
    }
}
