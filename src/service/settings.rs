//! How to reason.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::Duration;

use super::profile::Profile;
use crate::base::Cancellation;
use crate::calculus::{Logic, Method};
use crate::datalog::{Functors, Limits};
use crate::rulebook::{ProgramOptions, RuleRunner, Rules};

/// How to reason. Start from [`Settings::default`].
///
/// ```
/// use subsumer::{Logic, Ontology, Reasoner, Settings};
///
/// let mut settings = Settings::default();
/// settings.logic = Some(Logic::Aln);
/// let mut reasoner = Reasoner::with_settings(Ontology::default(), settings);
/// assert_eq!(reasoner.entails("r min 2 SubClassOf r min 1")?.logic, Logic::Aln);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    /// The rule files.
    pub rules: Rules,
    /// A derivation with more facts than this stops with an error. By default only memory is a limit.
    pub max_facts: usize,
    /// A recursion with more rounds than this stops with an error.
    pub max_rounds: usize,
    /// A derivation whose facts would take about this many bytes stops with an error. By default it
    /// is half of the machine's memory, or what the system allows the process if that is less.
    pub max_memory: usize,
    /// How a user's own program is read.
    pub program: ProgramOptions,
    /// The code for the functors that such a program declares.
    pub functors: Functors,
    /// Work that can be exponential, such as a product or a search, stops after this many steps.
    pub budget: usize,
    /// Such work also stops once a question has taken this long. A search for models then gives its
    /// sound answer so far, marked as incomplete. The rules always run to their end.
    pub timeout: Option<Duration>,
    /// The most justifications that an explanation has for each entailment. The default is 1.
    pub justifications: usize,
    /// The properties that an lcs, an msc or a fitting concept may have. If it is empty, all may.
    pub properties: Vec<String>,
    /// The classes that such a concept may not have.
    pub excluded_classes: Vec<String>,
    /// Further such classes, which are left out together with all the classes above them.
    pub excluded_upwards: Vec<String>,
    /// The logic of every question. By default it is chosen from the constructors.
    pub logic: Option<Logic>,
    /// How subsumption is decided in FL0 and ALN.
    pub method: Method,
    /// Counts the facts as they are derived, for another thread to show progress.
    pub progress: Arc<AtomicU64>,
    /// Keeps account of where the time goes.
    pub profile: Option<Profile>,
    /// Lets another thread stop the work.
    pub cancellation: Cancellation,
}

impl Default for Settings {
    fn default() -> Self {
        let Limits { facts, rounds, memory, cancellation } = Limits::default();
        Self {
            rules: Rules::built_in(),
            max_facts: facts,
            max_rounds: rounds,
            max_memory: memory,
            program: ProgramOptions::default(),
            functors: Functors::default(),
            budget: 2_000_000,
            timeout: None,
            justifications: 1,
            properties: Vec::new(),
            excluded_classes: Vec::new(),
            excluded_upwards: Vec::new(),
            logic: None,
            method: Method::default(),
            progress: Arc::default(),
            profile: None,
            cancellation,
        }
    }
}

impl Settings {
    pub(super) fn runner(self) -> RuleRunner {
        let limits = Limits {
            facts: self.max_facts,
            rounds: self.max_rounds,
            memory: self.max_memory,
            cancellation: self.cancellation.with_time_limit(self.timeout),
        };
        let runner = RuleRunner::new(self.rules, limits, self.progress);
        if let Some(profile) = self.profile {
            profile.watch(&runner);
        }
        runner
    }
}
