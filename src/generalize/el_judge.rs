//! Decides subsumptions in EL and Prob-EL01 for simplification.

use super::compare::Comparer;
use super::graph::{Edge, ModelGraph, NodeId, Origin};
use super::judge::{Conjuncts, Judge};
use crate::base::Result;
use crate::logic::el::{Completion, Model};
use crate::logic::{RuleRunner, Subsumers};
use crate::syntax::{Concept, ConceptId, Ontology};

/// Judges in EL or Prob-EL01, on a copy of a completion that has all its links.
///
/// A concept is below another if its node in the canonical model simulates the other's syntax tree.
/// That takes only the work for the pair, whereas a pattern in the completion is matched against
/// every context. Patterns serve with probabilities, whose model does not nest the modalities.
pub(super) struct CompletionJudge<'a> {
    pub comparer: Comparer<'a>,
    /// A contingent concept needs a derivation of its own. Once those have added this many facts,
    /// it is judged without one.
    max_assumed_facts: usize,
    /// False if that has happened, so that a subsumption may have been missed.
    pub is_thorough: bool,
}

/// How many facts of such derivations cost one step of the budget.
const FACTS_PER_STEP: usize = 2;

impl<'a> CompletionJudge<'a> {
    pub fn new(
        ontology: &'a mut Ontology,
        runner: &'a RuleRunner,
        completion: &Completion,
        budget: usize,
    ) -> Result<Self> {
        let mut graph = ModelGraph::new(ontology, completion);
        graph.is_ordered = false;
        Ok(Self {
            comparer: Comparer::new(graph, runner, usize::MAX)?,
            max_assumed_facts: budget.saturating_mul(FACTS_PER_STEP),
            is_thorough: true,
        })
    }

    fn complete(&mut self, goals: impl Iterator<Item = ConceptId>) -> Result<()> {
        let runner = self.comparer.runner;
        let ModelGraph { completion, ontology, model, .. } = &mut self.comparer.graph;
        for goal in goals {
            completion.add_goal(&mut ontology.terms, goal);
        }
        completion.run_unassumed(ontology, runner)?;
        model.follow(completion);
        Ok(())
    }

    /// The node of a goal.
    fn start(&mut self, goal: ConceptId) -> Result<NodeId> {
        if self.comparer.graph.model.assumed_facts < self.max_assumed_facts {
            return self.comparer.graph.start(goal);
        }
        self.is_thorough &= !self.comparer.graph.completion.is_contingent(goal);
        Ok(self.comparer.graph.node(Model::plain(goal)))
    }
}

/// A filler, and the nodes of which one must simulate it.
type Need = (NodeId, Vec<NodeId>);

impl Comparer<'_> {
    /// Asks what it takes for a node to be in a concept. `None` if it lacks a class.
    fn claim(&mut self, start: NodeId, sup: ConceptId) -> Result<Option<Vec<Need>>> {
        let pattern = self.graph.pattern(sup);
        if !self.graph.includes(self.graph[start].label, self.graph[pattern].label) {
            return Ok(None);
        }
        let edges = self.graph.edges(pattern);
        let links = self.graph.edges(start);
        let mut needs: Vec<Need> = edges.iter().map(|&(_, filler)| (filler, Vec::new())).collect();
        for (i, j) in self.rivals(&edges, &links)? {
            let (filler, ends) = &mut needs[i as usize];
            let end = links[j as usize].1;
            self.pose(*filler, end)?;
            ends.push(end);
        }
        Ok(Some(needs))
    }
}

impl Judge for CompletionJudge<'_> {
    fn ontology(&mut self) -> &mut Ontology {
        self.comparer.graph.ontology
    }

    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        let uses_patterns = self.comparer.graph.model.has_worlds();
        for &(_, sup) in pairs.iter().filter(|_| uses_patterns) {
            self.comparer
                .graph
                .completion
                .add_pattern(&mut self.comparer.graph.ontology.terms, sup);
        }
        self.complete(pairs.iter().map(|pair| pair.0))?;
        let mut claims = Vec::new();
        for &(sub, sup) in pairs {
            let ModelGraph { completion, ontology, .. } = &self.comparer.graph;
            let is_name = ontology.terms.name_of(sup).is_some();
            claims.push(if completion.is_below(sub, sup) {
                Some(Vec::new())
            } else if uses_patterns || (is_name && !completion.is_contingent(sub)) {
                None
            } else {
                let start = self.start(sub)?;
                self.comparer.claim(start, sup)?
            });
        }
        let comparer = &mut self.comparer;
        comparer.derive()?;
        let mut is_met =
            |(filler, ends): &Need| ends.iter().any(|&it| comparer.is_confirmed(*filler, it));
        Ok(claims
            .iter()
            .map(|it| it.as_ref().is_some_and(|all| all.iter().all(&mut is_met)))
            .collect())
    }

    /// Completes a copy of each concept whose fillers carry a mark, which tells a conjunct's own
    /// successor from the same concept reached in another way. A successor that a range adds to
    /// counts as a rival.
    fn unrivalled(&mut self, concepts: &[ConceptId]) -> Result<Conjuncts> {
        if self.comparer.graph.model.has_worlds() {
            return Ok(Conjuncts::default());
        }
        let terms = &mut self.comparer.graph.ontology.terms;
        // Interned as a bare term, so that no name that a user types can mean it.
        let mark = terms.name("own successor");
        let mark = terms.intern(Concept::Class(mark));
        let mut copies = Vec::new();
        for &concept in concepts {
            let mut marked = terms.conjuncts(concept);
            let mut restrictions = Vec::new();
            for conjunct in &mut marked {
                if let Concept::Some(role, filler) = terms[*conjunct] {
                    let own = terms.and([filler, mark]);
                    restrictions.push((*conjunct, role, filler, own));
                    *conjunct = terms.some(role, own);
                }
            }
            if !restrictions.is_empty() {
                copies.push((concept, terms.and(marked), restrictions));
            }
        }
        self.complete(copies.iter().map(|it| it.1))?;

        let comparer = &mut self.comparer;
        let mut unrivalled = Conjuncts::default();
        let mut rivals = Vec::new();
        // Through a nominal or the top property, any part of a contingent concept can bear on any other.
        copies.retain(|it| !comparer.graph.completion.is_contingent(it.1));
        for (concept, copy, restrictions) in copies {
            unrivalled.extend(restrictions.iter().map(|it| (concept, it.0)));
            let edges: Vec<Edge> =
                restrictions.iter().map(|it| (it.1, comparer.graph.pattern(it.2))).collect();
            let start = comparer.graph.start(copy)?;
            let links = comparer.graph.edges(start);
            for (i, j) in comparer.rivals(&edges, &links)? {
                let (conjunct, role, _, own) = restrictions[i as usize];
                let (link, end) = links[j as usize];
                if link != role
                    || !matches!(comparer.graph[end].origin, Origin::Model(it) if it.context == own)
                {
                    comparer.pose(edges[i as usize].1, end)?;
                    rivals.push(((concept, conjunct), edges[i as usize].1, end));
                }
            }
        }
        comparer.derive()?;
        for (conjunct, filler, end) in rivals {
            if comparer.is_confirmed(filler, end) {
                unrivalled.remove(&conjunct);
            }
        }
        Ok(unrivalled)
    }
}
