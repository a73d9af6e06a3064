//! An ontology with all that has been derived about it so far.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::answer::Basis;
use crate::base::{Location, Result};
use crate::datalog::Limits;
use crate::logic::el::{Completion, Scope};
use crate::logic::{Gap, Logic, Method, Route, RuleRunner, Rules, Taxonomy, route, summary};
use crate::syntax::{ConceptId, Ontology};

/// How to reason. Start from [`Settings::default`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Settings {
    /// The rule files.
    pub rules: Rules,
    /// A derivation with more facts than this stops with an error.
    pub max_facts: usize,
    /// So does a recursion with more rounds than this.
    pub max_rounds: usize,
    /// Work that can be exponential, such as a product or a search, stops after this many steps.
    pub budget: usize,
    /// The logic of `entails` and `lcs`. By default it is chosen from the constructors.
    pub logic: Option<Logic>,
    /// How subsumption is decided in FL0 and ALN.
    pub method: Method,
    /// Counts the facts as they are derived, for another thread to show progress.
    pub progress: Arc<AtomicU64>,
}

impl Default for Settings {
    fn default() -> Self {
        let Limits { facts, rounds } = Limits::default();
        Self {
            rules: Rules::built_in(),
            max_facts: facts,
            max_rounds: rounds,
            budget: 2_000_000,
            logic: None,
            method: Method::default(),
            progress: Arc::default(),
        }
    }
}

impl Settings {
    pub(super) fn runner(self) -> RuleRunner {
        RuleRunner::new(
            self.rules,
            Limits { facts: self.max_facts, rounds: self.max_rounds },
            self.progress,
        )
    }
}

/// Answers questions about one ontology. Each derives only what it needs, and keeps that for the next.
///
/// Work is spread over rayon's current thread pool.
pub struct Reasoner {
    /// Answers share it; a question that comes while one of them lives works on a copy.
    pub(super) ontology: Arc<Ontology>,
    pub(super) runner: Arc<RuleRunner>,
    pub(super) budget: usize,
    pub(super) logic: Option<Logic>,
    pub(super) method: Method,
    pub(super) completion: Option<Completion>,
    /// What the last question could not use.
    pub(super) gaps: Vec<Gap>,
}

/// An axiom that could not be used in full.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    /// The construct at fault, such as `ObjectAllValuesFrom`.
    pub kind: &'static str,
    /// True if some of its consequences are kept; false if it was skipped whole.
    pub is_weakened: bool,
    /// The axiom, in Manchester syntax.
    pub axiom: String,
    /// Where it was read.
    pub location: Location,
}

/// A reasoner's parts, borrowed for one question in EL.
pub(super) struct Work<'a> {
    pub ontology: &'a mut Ontology,
    pub runner: &'a RuleRunner,
    pub completion: &'a mut Completion,
}

impl Reasoner {
    /// A reasoner with the built-in rules.
    pub fn new(ontology: Ontology) -> Self {
        Self::with_settings(ontology, Settings::default())
    }

    /// A reasoner with other rules or limits.
    pub fn with_settings(ontology: Ontology, settings: Settings) -> Self {
        Self {
            ontology: Arc::new(ontology),
            budget: settings.budget,
            logic: settings.logic,
            method: settings.method,
            runner: Arc::new(settings.runner()),
            completion: None,
            gaps: Vec::new(),
        }
    }

    /// What a user should know about the files and the questions so far, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        self.ontology
            .warnings
            .iter()
            .cloned()
            .chain(self.runner.warnings())
            .chain(summary(&self.gaps))
            .collect()
    }

    /// The axioms that the last question could not use in full. If there are any, its answer is
    /// sound but may lack inferences.
    pub fn omissions(&self) -> impl ExactSizeIterator<Item = Omission> {
        self.gaps.iter().map(|&Gap { axiom, kind, is_weakened }| {
            let stated = &self.ontology.axioms[axiom];
            let (axiom, location) = (
                self.ontology.printer().axiom(&stated.axiom),
                self.ontology.location(stated.place),
            );
            Omission { kind, is_weakened, axiom, location }
        })
    }

    /// Tables of the time of each phase, and of the time and facts of each rule, for people.
    pub fn statistics(&self) -> String {
        self.runner.statistics()
    }

    pub(super) fn ontology_mut(&mut self) -> &mut Ontology {
        Arc::make_mut(&mut self.ontology)
    }

    /// Lets `question`, which is about the concepts `asked`, use the completion, and notes what the
    /// completion lacks afterwards.
    pub(super) fn complete<T>(
        &mut self,
        asked: &[ConceptId],
        question: impl FnOnce(&mut Work<'_>) -> Result<T>,
    ) -> Result<T> {
        let (ontology, runner) = (Arc::make_mut(&mut self.ontology), &*self.runner);
        // A completion that an error has interrupted is not put back.
        let has_probabilities =
            ontology.has_probabilities(asked) || self.logic == Some(Logic::ProbEl);
        let scope = Scope { has_probabilities, ..Scope::default() };
        let mut completion = match self
            .completion
            .take()
            .filter(|it| it.dialect.owl().is_none() == has_probabilities)
        {
            Some(completion) => completion,
            None => runner.timed("encode", || Completion::new(ontology, runner, scope))?,
        };
        let answer = question(&mut Work { ontology, runner, completion: &mut completion })?;
        self.gaps = completion.gaps(ontology);
        self.completion = Some(completion);
        Ok(answer)
    }

    pub(super) fn route(&mut self, asked: &[ConceptId]) -> Result<Route> {
        route(Arc::make_mut(&mut self.ontology), asked, self.logic)
    }

    /// Passes on the reason why no logic covers a question that the completion could not use in
    /// full. An OWL ontology with axioms outside EL is common, and gets a sound answer instead.
    pub(super) fn refuse_if_uncovered(
        &mut self,
        reason: Option<crate::Error>,
        has_flaw: bool,
    ) -> Result<()> {
        match reason.filter(|_| has_flaw || !self.gaps.is_empty()) {
            Some(reason) if !self.ontology.has_owl() => {
                self.gaps.clear();
                Err(reason)
            }
            _ => Ok(()),
        }
    }

    /// The logic that the completion is in.
    pub(super) fn completion_logic(&self) -> Logic {
        if self.completion.as_ref().is_some_and(|it| it.dialect.owl().is_none()) {
            Logic::ProbEl
        } else {
            Logic::El
        }
    }

    pub(super) fn basis(&self) -> Basis {
        Basis { ontology: self.ontology.clone(), gaps: self.gaps.clone() }
    }
}

impl Work<'_> {
    /// Derives the subsumers of these classes or individuals.
    pub fn derive(&mut self, goals: &[ConceptId]) -> Result<()> {
        goals.iter().for_each(|&goal| _ = self.completion.add_goal(&mut self.ontology.terms, goal));
        self.completion.run(self.ontology, self.runner)
    }

    /// The hierarchy of classes whose subsumers are derived, or `None` if the ontology is inconsistent.
    pub fn taxonomy(&self, classes: &[ConceptId]) -> Option<Taxonomy> {
        let completion = &*self.completion;
        let build = || {
            Taxonomy::new(&self.ontology.terms, classes, &|class, visit| {
                completion.each_subsumer(class, visit)
            })
        };
        (!completion.is_inconsistent()).then(|| self.runner.timed("taxonomy", build))
    }
}
