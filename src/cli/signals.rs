//! What the command does when it is interrupted, or writes more than it may.

/// Has an interrupt, a hang-up or a request to end delete the files that are half written.
pub fn handle() {
    #[cfg(unix)]
    let ignored = unix::ignored_at_start();
    // Without the handler an interrupt only leaves a temporary file behind.
    let _best_effort = ctrlc::set_handler(|| subsumer::abandon_writes(130));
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
