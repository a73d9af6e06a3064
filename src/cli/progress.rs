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
const LONG_SEARCH: Duration = Duration::from_secs(4);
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

/// Does `work`. Meanwhile a terminal shows the phase and the number of facts, and a long search gets
/// one note.
pub fn during<T>(phase: &str, facts: &AtomicU64, work: impl FnOnce() -> T) -> T {
    let (done, waiting) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let is_terminal = std::io::stderr().is_terminal();
            let spinner =
                if is_terminal { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
            let mut wait = DELAY;
            let mut searched = Duration::ZERO;
            while waiting.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let subject = PROFILE.searching();
                if let Some(subject) = &subject {
                    searched += TICK;
                    if searched == LONG_SEARCH {
                        spinner.suspend(|| tell_of_search(subject));
                    }
                }
                let seconds = spinner.elapsed().as_secs();
                spinner.set_message(format!("{} ({seconds} s)", state(phase, facts, subject)));
                spinner.tick();
                wait = TICK;
            }
            spinner.finish_and_clear();
        });
        let _stops_the_spinner = done;
        work()
    })
}

fn tell_of_search(subject: &str) {
    tell(&format!(
        "note: still searching for models of {subject}; --logic horn gives the rules' answer at \
         once, and --timeout ends the search"
    ));
}

fn state(phase: &str, facts: &AtomicU64, subject_of_search: Option<String>) -> String {
    match (subject_of_search, facts.load(Ordering::Relaxed)) {
        (Some(subject), _) => format!("searching for models of {subject}"),
        (None, 0) => phase.to_owned(),
        (None, facts) => {
            let growing =
                PROFILE.growing().map_or(String::new(), |name| format!(", `{name}` is growing"));
            format!("{phase}: {} facts{growing}", HumanCount(facts))
        }
    }
}
