//! Describes ALN concepts to the rules, as the states of their automata.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::{Budget, Result};
use crate::calculus::common::{Terminology, TerminologyRun};
use crate::rulebook::{AlnRelations as Relations, Field, RuleRunner};
use crate::syntax::{BOTTOM, Concept, ConceptId, Ontology, RoleId};

/// How subsumption is decided in FL0 and ALN. The two always agree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// By inclusions between languages, with the subsumee determinised only as far as needed.
    #[default]
    Automata,
    /// By comparing the two canonical description graphs.
    Structural,
}

/// What a concept says after the empty word.
#[derive(Default)]
pub(super) struct State {
    pub(super) literals: Vec<ConceptId>,
    pub(super) roles: IndexMap<RoleId, Bounds, FxBuildHasher>,
}

#[derive(Default)]
pub(super) struct Bounds {
    pub(super) least: u32,
    pub(super) most: Option<u32>,
    pub(super) fillers: Vec<ConceptId>,
}

/// Keeping a state counts as this many steps.
pub(super) const STATE_STEPS: usize = 4;

pub(crate) struct Aln<'a> {
    pub core: TerminologyRun<'a>,
    pub(super) relations: Relations,
    pub(super) states: FxHashMap<ConceptId, Rc<State>>,
    /// The transitions of the powerset automaton that have been built.
    pub(super) transitions: FxHashMap<(ConceptId, RoleId), ConceptId>,
    /// The states whose required successors have been built.
    pub(super) settled: FxHashSet<ConceptId>,
    pub(super) canonical: FxHashMap<ConceptId, ConceptId>,
}

impl<'a> Aln<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        terminology: Terminology,
        budget: Budget,
    ) -> Result<Self> {
        let core = TerminologyRun::new("aln.dl", ontology, runner, terminology, budget)?;
        let (states, transitions, settled, canonical) = Default::default();
        Ok(Self {
            relations: Relations::find(core.db.program())?,
            core,
            states,
            transitions,
            settled,
            canonical,
        })
    }

    /// A reasoner without the terminology, for canonical graphs, which have the definitions in them.
    pub(super) fn plain(&mut self) -> Result<Aln<'_>> {
        Aln::new(
            self.core.ontology,
            self.core.runner,
            Terminology::default(),
            self.core.budget.clone(),
        )
    }

    pub(super) fn is_excluding(&self, state: ConceptId) -> bool {
        self.core.db.has(self.relations.excluding, &[state.value()])
    }

    /// Takes a concept in negation normal form apart, and describes it to the rules.
    pub(super) fn state(&mut self, concept: ConceptId) -> Result<Rc<State>> {
        if let Some(state) = self.states.get(&concept) {
            return Ok(state.clone());
        }
        let terms = &self.core.ontology.terms;
        let Relations { has, opposite, at_least, at_most, step, .. } = self.relations;
        let mut state = State::default();
        let conjuncts = self.core.terminology.conjuncts(terms, concept);
        self.core.budget.spend(STATE_STEPS + conjuncts.len())?;
        for conjunct in conjuncts {
            let Some(role) = terms[conjunct].role() else {
                state.literals.push(conjunct);
                self.core.db.insert(has, &[concept.value(), conjunct.value()]);
                for name in terms[conjunct].operands().iter() {
                    self.core.db.insert(opposite, &[name.value(), conjunct.value()]);
                }
                continue;
            };
            let bounds = state.roles.entry(role).or_default();
            match terms[conjunct] {
                Concept::Min(count, ..) => bounds.least = bounds.least.max(count),
                Concept::Max(count, ..) => {
                    bounds.most = Some(bounds.most.map_or(count, |most| most.min(count)))
                }
                Concept::Only(_, filler) => bounds.fillers.push(filler),
                _ => bounds.least = bounds.least.max(1),
            }
            // ≤0 r and ∀r.⊥ are the same.
            if matches!(terms[conjunct], Concept::Max(0, ..) | Concept::Only(_, BOTTOM)) {
                bounds.most = Some(0);
                bounds.fillers.push(BOTTOM);
            }
        }
        for (role, Bounds { least, most, fillers }) in &state.roles {
            for (relation, count) in
                [(at_least, Some(*least).filter(|&it| it > 0)), (at_most, *most)]
            {
                let too_large = || {
                    crate::Error::new("a number restriction is above the limit of 2,147,483,647")
                        .of_kind(crate::ErrorKind::Limit)
                };
                let count = count
                    .map(|count| i32::try_from(count).map(|_| count).map_err(|_| too_large()))
                    .transpose()?;
                if let Some(count) = count {
                    self.core.db.insert(relation, &[concept.value(), role.value(), count]);
                }
            }
            for filler in fillers.iter() {
                self.core.db.insert(step, &[concept.value(), role.value(), filler.value()]);
            }
        }
        Ok(self.states.entry(concept).or_insert(Rc::new(state)).clone())
    }

    /// One transition of the powerset automaton.
    pub(super) fn next(&mut self, concept: ConceptId, role: RoleId) -> Result<ConceptId> {
        if let Some(&known) = self.transitions.get(&(concept, role)) {
            return Ok(known);
        }
        let state = self.state(concept)?;
        let next = self.core.ontology.terms.and(
            state.roles.get(&role).into_iter().flat_map(|bounds| bounds.fillers.iter().copied()),
        );
        self.core.db.insert(self.relations.next, &[concept.value(), role.value(), next.value()]);
        self.transitions.insert((concept, role), next);
        Ok(next)
    }

    /// Builds the states that decide whether this one is excluding: those of its required successors.
    pub(super) fn settle(&mut self, concept: ConceptId) -> Result<()> {
        let mut todo = vec![concept];
        while let Some(concept) = todo.pop() {
            if self.settled.insert(concept) {
                for (&role, _) in
                    self.state(concept)?.roles.iter().filter(|(_, bounds)| bounds.least > 0)
                {
                    todo.push(self.next(concept, role)?);
                }
            }
        }
        Ok(())
    }

    /// Builds the whole powerset automaton from these states, and returns its states in the order found.
    pub(super) fn determinise(
        &mut self,
        starts: &[ConceptId],
    ) -> Result<indexmap::IndexSet<ConceptId, FxBuildHasher>> {
        let mut found: indexmap::IndexSet<_, FxBuildHasher> = starts.iter().copied().collect();
        let mut next = 0;
        while let Some(&concept) = found.get_index(next) {
            for &role in self.state(concept)?.roles.keys() {
                found.insert(self.next(concept, role)?);
            }
            next += 1;
        }
        self.core.run().map(|()| found)
    }
}
