//! What every logic can do. A new logic is a rule file and an implementation of [`Calculus`].

use rustc_hash::FxHashMap;

use super::evidence::Evidence;
use super::omissions::{OmittedAxiom, OmittedConstruct};
use super::verdict::Verdict;
use crate::base::Result;
use crate::syntax::{Axiom, BOTTOM, ConceptId, Ontology, TOP};

/// A logic at work on one ontology, for the length of one question.
pub(crate) trait Calculus {
    fn ontology(&self) -> &Ontology;

    fn ontology_mut(&mut self) -> &mut Ontology;

    /// Derives the subsumers of the `goals`, which are concepts or individuals. The subsumers are
    /// the classes above a goal, and those of the `patterns` that are above it.
    fn derive(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()>;

    /// What has been derived.
    fn subsumers(&self) -> &dyn Subsumers;

    /// Decides for each axiom whether it is entailed.
    fn decide(&mut self, axioms: &[Axiom]) -> Result<Vec<Ruling>>;

    /// Finds the axioms that are responsible for each of some entailed ones.
    fn justify(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>>;

    /// What some proof of each of some entailed axioms uses, if that is quick to tell.
    fn trace(&mut self, axioms: &[Axiom]) -> Result<Vec<Option<Trace>>> {
        Ok(axioms.iter().map(|_| None).collect())
    }

    /// For each of some unsatisfiable goals, the indexes of the others that it is below or needs an
    /// instance of.
    fn dependencies(&self, unsatisfiable: &[ConceptId]) -> Vec<Vec<usize>>;

    /// The axioms of the ontology that were not used in full, in their order.
    fn omissions(&self) -> Vec<OmittedAxiom>;

    /// A construct of the question itself that was not used in full.
    fn omitted_in_question(&self) -> OmittedConstruct {
        None
    }

    /// The goals whose subsumers may be incomplete, if the logic can tell them from the others.
    fn open_goals(&self) -> Vec<ConceptId> {
        Vec::new()
    }
}

/// The subsumers of the goals.
pub(crate) trait Subsumers: Sync {
    /// Whether the ontology has no model, in which case the other methods mean nothing.
    fn is_inconsistent(&self) -> bool;

    /// Visits the subsumers of a goal. Among them is ⊥ if the goal is unsatisfiable.
    fn each_subsumer(&self, goal: ConceptId, visit: &mut dyn FnMut(ConceptId));

    /// Whether a goal is below a class or a pattern, or is unsatisfiable.
    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool;
}

/// Each goal's subsumers, for a logic in which every ontology has a model.
#[derive(Default)]
pub(crate) struct SubsumerTable(pub FxHashMap<ConceptId, Vec<ConceptId>>);

impl SubsumerTable {
    pub fn above(&self, goal: ConceptId) -> &[ConceptId] {
        self.0.get(&goal).map_or(&[], Vec::as_slice)
    }

    pub fn is_satisfiable(&self, goal: ConceptId) -> bool {
        !self.above(goal).contains(&BOTTOM)
    }
}

impl Subsumers for SubsumerTable {
    fn is_inconsistent(&self) -> bool {
        false
    }

    fn each_subsumer(&self, goal: ConceptId, visit: &mut dyn FnMut(ConceptId)) {
        self.0.get(&goal).into_iter().flatten().copied().for_each(visit);
    }

    fn is_below(&self, goal: ConceptId, pattern: ConceptId) -> bool {
        let has = |subsumer| self.0.get(&goal).is_some_and(|all| all.contains(&subsumer));
        goal == pattern || pattern == TOP || has(pattern) || has(BOTTOM)
    }
}

/// The decision on one axiom.
pub(crate) struct Ruling {
    pub verdict: Verdict,
    /// The first subsumption that the axiom comes to and that was not derived, if it is known.
    pub failed: Option<(ConceptId, ConceptId)>,
    /// A subsumption that the axiom comes to, and why that holds or fails.
    pub evidence: Option<((ConceptId, ConceptId), Evidence)>,
}

impl From<Verdict> for Ruling {
    fn from(verdict: Verdict) -> Self {
        Self { verdict, failed: None, evidence: None }
    }
}

/// What a proof uses. Unlike a [`Justification`], it may have more axioms than it needs.
#[derive(Debug, Clone)]
pub(crate) struct Trace {
    /// The indexes in the ontology of the axioms at its leaves, in order.
    pub axioms: Vec<usize>,
    /// The names of its rules.
    pub rules: Vec<String>,
}

/// Axioms that entail another, none of which can be left out.
#[derive(Debug, Clone, Default)]
pub(crate) struct Justification {
    /// Their indexes in the ontology, in order.
    pub axioms: Vec<usize>,
    /// Each step follows from the axioms and the earlier steps that it lists.
    pub steps: Vec<Inference>,
}

#[derive(Debug, Clone)]
pub(crate) struct Inference {
    pub conclusion: Axiom,
    pub rule: String,
    /// That rule with its comment, if a rule file has it.
    pub written: Option<String>,
    /// For the last step of a proof: the names of all the rules in that proof.
    pub all_rules: Vec<String>,
    /// Indexes into [`Justification::axioms`].
    pub axioms: Vec<usize>,
    /// Indexes into [`Justification::steps`].
    pub steps: Vec<usize>,
}
