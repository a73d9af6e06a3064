//! Where the time goes: a spinner if standard error is a terminal, and the profile on request.

use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar};
use subsumer::Profile;

use super::terminal::tell;

const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// The account of all the work of this process.
pub static PROFILE: LazyLock<Profile> = LazyLock::new(Profile::default);

/// Prints the profile, in the format that `--stats` names.
pub fn report(format: &str) {
    match format {
        "json" => tell(&serde_json::to_string(&*PROFILE).unwrap_or_default()),
        _ => tell(PROFILE.to_string().trim_end()),
    }
}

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
                    facts => {
                        let growing = PROFILE
                            .growing()
                            .map_or(String::new(), |name| format!(", `{name}` is growing"));
                        format!("{phase}: {} facts{growing} ({seconds} s)", HumanCount(facts))
                    }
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
