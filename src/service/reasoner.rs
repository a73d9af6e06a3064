//! An ontology with all that has been derived about it, and the course that every question takes.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;

use super::completeness::{Completeness, Omission};
use super::settings::Settings;
use super::vocabulary::NameLimits;
use crate::base::Result;
use crate::calculus::Logic;
use crate::route::{Aliases, Consulted, Router};
use crate::syntax::Ontology;

/// Answers questions about one ontology.
///
/// A question derives only what it needs. It neither changes nor copies the ontology, so answers
/// can be kept, and none depends on the questions before it. Work is spread over rayon's current
/// thread pool.
///
/// ```
/// use subsumer::{Loader, Reasoner, Verdict};
///
/// let mut reasoner = Reasoner::new(Loader::new().load(&["examples/heart.kb"])?);
/// let entailment = reasoner.entails("Endocarditis SubClassOf HeartDisease")?;
/// assert_eq!(entailment.answer, Verdict::Yes);
/// # Ok::<(), subsumer::Error>(())
/// ```
pub struct Reasoner {
    pub(super) ontology: Ontology,
    pub(super) router: Router,
    /// The most justifications for each entailment.
    pub(super) justifications: usize,
    pub(super) name_limits: NameLimits,
    /// The warnings of the questions so far.
    remarks: IndexSet<String>,
    /// That of the last question.
    pub(super) completeness: Completeness,
}

/// What a question gave, with all that is needed to make an answer of it.
pub(super) struct Answered<T> {
    pub value: T,
    pub logic: Logic,
    /// The ontology, with the terms of the question on top. It gives `value` its meaning.
    pub ontology: Arc<Ontology>,
    pub completeness: Completeness,
}

impl Reasoner {
    /// A reasoner with the built-in rules.
    pub fn new(ontology: Ontology) -> Self {
        Self::with_settings(ontology, Settings::default())
    }

    /// A reasoner with other rules or limits.
    pub fn with_settings(ontology: Ontology, settings: Settings) -> Self {
        let Settings { budget, logic, method, justifications, .. } = settings;
        Self {
            completeness: Completeness::without_question(&ontology),
            ontology,
            name_limits: NameLimits::of(&settings),
            router: Router::new(settings.runner(), budget, logic, method),
            justifications,
            remarks: IndexSet::new(),
        }
    }

    /// The ontology that it answers questions about.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    /// What a user should know about the files and the questions so far, one sentence each. If the
    /// last answer may be incomplete, the last sentence says why.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.ontology.warnings.clone();
        warnings.extend(self.remarks.iter().cloned());
        warnings.extend(self.router.runner.warnings());
        warnings.extend(self.router.runner.unused_changes());
        warnings.extend(self.completeness.summary());
        warnings
    }

    /// The axioms that the last question could not use in full. If there are any, its answer is
    /// sound but may lack inferences.
    pub fn omissions(&self) -> impl ExactSizeIterator<Item = Omission> {
        self.completeness.omissions()
    }

    /// What the last question could not use or decide.
    pub fn completeness(&self) -> &Completeness {
        &self.completeness
    }

    /// Tables of the time of each phase, and of the time and facts of each rule, for people.
    pub fn statistics(&self) -> String {
        self.router.runner.statistics()
    }

    pub(super) fn remark(&mut self, warning: impl Into<String>) {
        self.remarks.insert(warning.into());
    }

    /// For an answer made of several: takes over the completeness of an earlier one that is incomplete.
    pub(super) fn keep_if_incomplete(&mut self, earlier: &Completeness) {
        if !earlier.complete {
            self.completeness = earlier.clone();
        }
    }

    /// Makes the answer to the last question incomplete, and returns its completeness.
    pub(super) fn doubt(&mut self, cause: &str) -> Completeness {
        self.completeness.doubt(cause);
        self.completeness.clone()
    }

    /// Puts questions whose user waits for the first fault in the ontology, and not for all of them.
    pub(super) fn looking_for_faults<T>(&mut self, questions: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.router.hurries_after_clash, true);
        let answer = questions(self);
        self.router.hurries_after_clash = before;
        answer
    }

    /// Puts a question, which gets the router and an overlay of the ontology.
    pub(super) fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Router, &mut Ontology) -> Result<Consulted<T>>,
    ) -> Result<Answered<T>> {
        self.router.runner.limits.cancellation.check()?;
        self.router.prepare(&mut self.ontology)?;
        self.ask_unprepared(question)
    }

    /// The same for a question about the whole ontology, which must spell out equal individuals.
    pub(super) fn ask_folded<T>(
        &mut self,
        question: impl FnOnce(&mut Router, &mut Ontology, &Aliases) -> Result<Consulted<T>>,
    ) -> Result<Answered<T>> {
        self.ask(|router, ontology| router.folding(ontology, &[], question))
    }

    /// Like [`Self::ask`], for a question that has no use for the encoding that the others share.
    pub(super) fn ask_unprepared<T>(
        &mut self,
        question: impl FnOnce(&mut Router, &mut Ontology) -> Result<Consulted<T>>,
    ) -> Result<Answered<T>> {
        self.router.runner.limits.cancellation.start_clock();
        let mut overlay = self.ontology.overlay();
        let outcome = question(&mut self.router, &mut overlay);
        self.remarks.extend(overlay.warnings.drain(..));
        // Work that was cancelled half way may have ended as if its budget had run out.
        let outcome = self.router.runner.limits.cancellation.check().and(outcome);
        if outcome.is_err() {
            self.completeness = Completeness::without_question(&self.ontology);
        }
        let Consulted { value, logic, omissions, omitted_in_question, open } = outcome?;
        let ontology = Arc::new(overlay);
        self.completeness =
            Completeness::new(ontology.clone(), omissions, omitted_in_question, open);
        let completeness = self.completeness.clone();
        Ok(Answered { value, logic, ontology, completeness })
    }
}

impl fmt::Debug for Reasoner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reasoner").field("ontology", &self.ontology).finish_non_exhaustive()
    }
}
