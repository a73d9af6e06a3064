//! Decides subsumptions in a canonical model, for simplification.

use rustc_hash::FxHashMap;

use super::compare::Comparer;
use super::graph::{Edge, ModelGraph, NodeId, Origin};
use super::judge::{Conjuncts, Judge};
use crate::base::{ErrorKind, Result};
use crate::calculus::ModelKind;
use crate::rulebook::RuleRunner;
use crate::syntax::{Concept, ConceptId, Features, Ontology};

/// Judges on its own copy of a model.
///
/// A concept is below another if its node in the canonical model simulates the other's syntax tree.
/// That takes only the work for the pair, whereas a pattern in the completion is matched against
/// every context. Patterns serve with probabilities, whose model does not nest the modalities.
pub(super) struct ModelJudge<'a> {
    pub comparer: Comparer<'a>,
    /// Whether the budget has run out, so that all further pairs are taken not to hold.
    is_spent: bool,
}

/// How many facts of the derivations for contingent concepts cost one step of the budget.
const FACTS_PER_STEP: usize = 2;
/// And how many of the main derivation.
const DERIVED_FACTS_PER_STEP: usize = 8;
/// With the Horn rules, each concept has nodes of its own. So many pairs are judged on one graph.
const PAIRS_AT_ONCE: usize = 2000;

impl<'a> ModelJudge<'a> {
    pub fn new(mut graph: ModelGraph<'a>, runner: &'a RuleRunner, budget: usize) -> Result<Self> {
        graph.is_ordered = false;
        graph.model.allow(budget);
        graph.assumable_facts = budget.saturating_mul(FACTS_PER_STEP);
        let budget = if graph.kind == ModelKind::Horn { budget } else { usize::MAX };
        Ok(Self { comparer: Comparer::new(graph, runner, budget)?, is_spent: false })
    }

    /// False if a subsumption may have been missed for want of steps.
    pub fn is_thorough(&self) -> bool {
        !self.is_spent && !self.comparer.graph.is_cut()
    }

    fn complete(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()> {
        let ModelGraph { model, ontology, .. } = &mut self.comparer.graph;
        let facts = model.extend(ontology, self.comparer.runner, goals, patterns)?;
        self.comparer.budget.spend(facts / DERIVED_FACTS_PER_STEP)
    }

    /// Judges pairs whose first concepts are goals.
    fn judge(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        let mut claims = Vec::new();
        for &(sub, sup) in pairs {
            let graph = &mut self.comparer.graph;
            let is_name = graph.ontology.terms.name_of(sup).is_some();
            claims.push(if graph.model.is_below(sub, sup) {
                Some(Vec::new())
            } else if graph.has_worlds() || (is_name && !graph.model.is_contingent(sub)) {
                None
            } else {
                let known = graph.size();
                if graph.kind == ModelKind::Horn {
                    graph.horizon = Some(graph.ontology.terms.measure(sup).role_depth);
                }
                let start = graph.start(sub)?;
                let claim = self.comparer.claim(start, sup)?;
                self.comparer.budget.spend(self.comparer.graph.size() - known)?;
                claim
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

    /// The same, a part at a time, for as long as the budget lasts.
    fn judge_within_budget(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        let mut holds = Vec::new();
        for part in pairs.chunks(PAIRS_AT_ONCE) {
            if self.is_spent {
                break;
            } else if holds.len() >= PAIRS_AT_ONCE {
                self.comparer.clear()?;
            }
            let goals: Vec<ConceptId> = part.iter().map(|pair| pair.0).collect();
            match self.complete(&goals, &[]).and_then(|()| self.judge(part)) {
                Ok(verdicts) => holds.extend(verdicts),
                Err(error)
                    if matches!(error.kind(), ErrorKind::Budget | ErrorKind::TooManyFacts) =>
                {
                    self.is_spent = true
                }
                Err(error) => return Err(error),
            }
        }
        holds.resize(pairs.len(), false);
        Ok(holds)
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
        let links = self.graph.edges_like(start, &edges);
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

impl Judge for ModelJudge<'_> {
    fn ontology(&mut self) -> &mut Ontology {
        self.comparer.graph.ontology
    }

    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        if self.comparer.graph.kind == ModelKind::Horn {
            return self.judge_within_budget(pairs);
        }
        let (goals, patterns): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
        self.complete(&goals, if self.comparer.graph.has_worlds() { &patterns } else { &[] })?;
        self.judge(pairs)
    }

    /// Completes a copy of each concept whose fillers carry a mark, which tells a conjunct's own
    /// successor from the same concept reached in another way. A successor that a range adds to
    /// counts as a rival.
    fn unrivalled(&mut self, concepts: &[ConceptId]) -> Result<Conjuncts> {
        // With the Horn rules, what surrounds a filler can always stand in for a part of it.
        if self.comparer.graph.kind == ModelKind::Horn {
            return Ok(Conjuncts::default());
        }
        let has_worlds = self.comparer.graph.has_worlds();
        let [possibly, certainly] = self.comparer.graph.modalities;
        let terms = &mut self.comparer.graph.ontology.terms;
        let mut copies = Vec::new();
        for &concept in concepts {
            let mut marked = terms.conjuncts(concept);
            let mut restrictions = Vec::new();
            let mut times_used: FxHashMap<ConceptId, usize> = FxHashMap::default();
            for conjunct in &mut marked {
                let (role, filler) = match terms[*conjunct] {
                    Concept::Some(role, filler) if !has_worlds => (role, filler),
                    // The model does not nest the modalities.
                    Concept::Possibly(inner)
                        if !Features::of(terms, [inner]).has_any(Features::PROBABILITY) =>
                    {
                        (possibly, inner)
                    }
                    _ => continue,
                };
                // Restrictions with the same filler get different marks, since `Self` and a chain can
                // lead by the role of one to the successor of another.
                let earlier = times_used.entry(filler).or_default();
                // Interned as a bare term, so that no name that a user types can mean it.
                let mark = terms.name(&format!("own successor {earlier}"));
                let mark = terms.intern(Concept::Class(mark));
                *earlier += 1;
                let own = terms.and([filler, mark]);
                restrictions.push((*conjunct, role, filler, own));
                *conjunct = terms.intern(terms[*conjunct].with_operands(&[own]));
            }
            if !restrictions.is_empty() {
                copies.push((concept, terms.and(marked), restrictions));
            }
        }
        self.complete(&copies.iter().map(|it| it.1).collect::<Vec<_>>(), &[])?;

        let comparer = &mut self.comparer;
        let mut unrivalled = Conjuncts::default();
        let mut rivals = Vec::new();
        // Through a nominal or the top property, any part of a contingent concept can bear on any other.
        copies.retain(|it| !comparer.graph.model.is_contingent(it.1));
        for (concept, copy, restrictions) in copies {
            let edges: Vec<Edge> =
                restrictions.iter().map(|it| (it.1, comparer.graph.pattern(it.2))).collect();
            let start = comparer.graph.start(copy)?;
            let links = comparer.graph.edges(start);
            if links
                .iter()
                .any(|&(role, world)| role == certainly && !comparer.graph.is_empty_world(world))
            {
                continue;
            }
            unrivalled.extend(restrictions.iter().map(|it| (concept, it.0)));
            for (i, j) in comparer.rivals(&edges, &links)? {
                let (conjunct, role, _, own) = restrictions[i as usize];
                let (link, end) = links[j as usize];
                let is_own = match comparer.graph[end].origin {
                    Origin::Model(element, _) if has_worlds => {
                        element.witnessed(&comparer.graph.ontology.terms) == Some(own)
                    }
                    Origin::Model(element, _) => element.context == own,
                    _ => false,
                };
                if link != role || !is_own {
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

impl ModelGraph<'_> {
    /// Whether a world 1 has nothing that could stand in for a part of a witness.
    fn is_empty_world(&mut self, world: NodeId) -> bool {
        self.lowest(self[world].label).is_empty() && self.edges(world).is_empty()
    }
}
