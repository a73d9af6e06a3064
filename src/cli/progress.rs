//! A spinner on standard error, if that is a terminal and the work takes long.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar};

const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// Does `work`, showing the phase and the number of facts meanwhile.
pub fn during<T>(phase: &str, facts: &AtomicU64, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (done, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let spinner = ProgressBar::new_spinner();
            let mut wait = DELAY;
            while waiting.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let seconds = spinner.elapsed().as_secs();
                spinner.set_message(match facts.load(Ordering::Relaxed) {
                    0 => format!("{phase} ({seconds} s)"),
                    facts => format!("{phase}: {} facts ({seconds} s)", HumanCount(facts)),
                });
                spinner.tick();
                wait = TICK;
            }
            spinner.finish_and_clear();
        });
        let _stops_the_spinner = done;
        work()
    })
}
