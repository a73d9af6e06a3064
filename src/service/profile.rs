//! Lets a caller watch work that may fail or take long.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Serialize, Serializer};

use crate::rulebook::{Phases, RuleRunner, Statistics};

/// The account of all the work that is done with some [`Settings`](crate::Settings). Its copies share
/// it, so it can be read from another thread, and after an error.
///
/// It displays as tables of the time of each phase and rule. Its JSON form has the same figures.
///
/// ```
/// use subsumer::{Profile, Program, Settings};
///
/// let profile = Profile::default();
/// let mut settings = Settings::default();
/// settings.profile = Some(profile.clone());
/// settings.max_rounds = 10;
/// let runaway = ".decl n(x: number) n(0).\n/// NEXT: counts on.\nn(x + 1) :- n(x).";
/// assert!(Program::from_text(runaway, &[], settings).is_err());
/// assert!(profile.to_string().contains("NEXT"));
/// ```
#[derive(Clone, Default)]
pub struct Profile {
    stages: Arc<Phases>,
    runners: Arc<Mutex<Vec<RuleRunner>>>,
}

impl Profile {
    /// Does a part of the caller's work, and lists its time above that of the reasoning.
    pub fn timed<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        self.stages.timed(stage, work)
    }

    /// The relation that is growing fastest, if one is being derived right now.
    pub fn growing(&self) -> Option<String> {
        self.runners().iter().find_map(RuleRunner::growing)
    }

    /// What models are being searched for right now, such as "12 classes", if any are.
    pub fn searching(&self) -> Option<String> {
        self.runners().iter().find_map(RuleRunner::subject_of_search)
    }

    pub(super) fn watch(&self, runner: &RuleRunner) {
        self.runners().push(runner.clone());
    }

    fn runners(&self) -> MutexGuard<'_, Vec<RuleRunner>> {
        self.runners.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        self.stages.add_to(&mut statistics.stages);
        for runner in self.runners().iter() {
            runner.add_to(&mut statistics);
        }
        statistics
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.statistics().fmt(f)
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profile").finish_non_exhaustive()
    }
}

impl Serialize for Profile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.statistics().serialize(serializer)
    }
}
