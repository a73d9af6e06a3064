//! ELIRO1 behind the interface of all the logics.
//!
//! Definitions are unfolded, and the completion for EL orders the names. A concept is then a conceptual
//! graph, and a subsumption is a homomorphism. The graph is a tree once its individuals are cut, so
//! that takes polynomial time.

use super::unfolding::{Definitions, Side};
use crate::base::Result;
use crate::calculus::common::{
    Calculus, Justification, OmittedAxiom, Ruling, Scope, SubsumerTable, Subsumers, Subsumptions,
    Verdict, minimize, reachable, unread,
};
use crate::calculus::el::{Completion, Dialect, ElCalculus, steps_from};
use crate::calculus::graphs::{Support, Wanted, from_concept, project};
use crate::syntax::{Axiom, BOTTOM, Concept, ConceptId, Ontology, TOP};

pub(crate) struct EliroCalculus<'a> {
    /// Derives the order of the names.
    names: ElCalculus<'a>,
    definitions: Definitions,
    budget: usize,
    derived: SubsumerTable,
}

impl<'a> EliroCalculus<'a> {
    pub(crate) fn new(names: ElCalculus<'a>, budget: usize) -> Result<Self> {
        let definitions =
            Definitions::new(names.ontology, names.completion.axiom_indexes(names.ontology))?;
        Ok(Self { names, definitions, budget, derived: SubsumerTable::default() })
    }

    fn unfold(&mut self, concept: ConceptId, side: Side) -> ConceptId {
        self.definitions.unfold(&mut self.names.ontology.terms, concept, side)
    }

    fn is_below(&mut self, sub: ConceptId, sup: ConceptId) -> Result<bool> {
        let sub = self.unfold(sub, Side::Specific);
        let sup = self.unfold(sup, Side::General);
        let ElCalculus { ontology, runner, completion, .. } = &mut self.names;
        let specific = from_concept(ontology, sub, self.budget)?;
        let general = from_concept(ontology, sup, self.budget)?;
        if specific.nodes.iter().any(|node| node.types.contains(&BOTTOM)) {
            return Ok(true);
        }
        let graphs = [&general, &specific];
        let support = Support::new(ontology, runner, completion, &graphs)?;
        let budget = runner.budget(self.budget, "the search");
        let outcome = project(ontology, runner, &support, graphs, Wanted::One, budget)?;
        Ok(!outcome.homomorphisms.is_empty())
    }

    fn entails(&mut self, axiom: &Axiom) -> Result<bool> {
        for (sub, sup) in Subsumptions::new(&mut self.names.ontology.terms, axiom).pairs {
            if !self.is_below(sub, sup)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn follows_from(&mut self, indexes: &[usize], axiom: &Axiom) -> Result<bool> {
        let ElCalculus { ontology, runner, .. } = &mut self.names;
        let scope = Scope::of(indexes.to_vec());
        let completion = Completion::new(ontology, runner, Dialect::Owl, scope)?;
        EliroCalculus::new(ElCalculus::new(ontology, runner, completion), self.budget)?
            .entails(axiom)
    }

    /// The classes that a concept's root has, once the nodes of each individual are merged.
    fn root_types(&mut self, concept: ConceptId) -> Result<Vec<ConceptId>> {
        let concept = self.unfold(concept, Side::Specific);
        let graph = from_concept(self.names.ontology, concept, self.budget)?.normal_form();
        let mut types = graph.root.map_or(Vec::new(), |root| graph.nodes[root].types.clone());
        if graph.nodes.iter().any(|node| node.types.contains(&BOTTOM)) {
            types.push(BOTTOM);
        }
        Ok(types)
    }
}

impl Calculus for EliroCalculus<'_> {
    fn ontology(&self) -> &Ontology {
        self.names.ontology
    }

    fn ontology_mut(&mut self) -> &mut Ontology {
        self.names.ontology
    }

    fn derive(&mut self, goals: &[ConceptId], patterns: &[ConceptId]) -> Result<()> {
        let goals = [goals, &[TOP]].concat();
        let types = goals.iter().map(|&goal| self.root_types(goal)).collect::<Result<Vec<_>>>()?;
        self.names.derive(&types.concat(), &[])?;
        let patterns = [patterns, &self.definitions.defined()].concat();
        for (goal, types) in goals.into_iter().zip(types) {
            let mut subsumers = Vec::new();
            for class in types {
                self.names.completion.each_subsumer(class, &mut |it| subsumers.push(it));
            }
            for &pattern in &patterns {
                let [specific, general] =
                    [self.unfold(goal, Side::Specific), self.unfold(pattern, Side::General)];
                let terms = &self.ontology().terms;
                let has_edge = |it| {
                    terms.conjuncts(it).iter().any(|&it| matches!(terms[it], Concept::Some(..)))
                };
                let is_hopeless = !has_edge(specific) && has_edge(general);
                if !is_hopeless && self.is_below(goal, pattern)? {
                    subsumers.push(pattern);
                }
            }
            self.derived.0.insert(goal, subsumers);
        }
        Ok(())
    }

    fn subsumers(&self) -> &dyn Subsumers {
        &self.derived
    }

    fn decide(&mut self, axioms: &[Axiom]) -> Result<Vec<Ruling>> {
        let has_omissions = !self.omissions().is_empty();
        let rule = |axiom| Ok(Verdict::of_derivation(self.entails(axiom)?, has_omissions).into());
        axioms.iter().map(rule).collect()
    }

    /// The steps come from the rules for EL, if those can take them.
    fn justify(&mut self, axioms: &[Axiom]) -> Result<Vec<Justification>> {
        let mut justifications = Vec::new();
        for axiom in axioms {
            let candidates = reachable(self.ontology(), axiom.concepts());
            let axioms = minimize(&candidates, |indexes| self.follows_from(indexes, axiom))?;
            let ElCalculus { ontology, runner, .. } = &mut self.names;
            let steps = steps_from(&axioms, axiom, Dialect::Owl, ontology, runner)?;
            justifications.push(Justification { axioms, steps });
        }
        Ok(justifications)
    }

    fn dependencies(&self, unsatisfiable: &[ConceptId]) -> Vec<Vec<usize>> {
        self.names.dependencies(unsatisfiable)
    }

    fn omissions(&self) -> Vec<OmittedAxiom> {
        unread(self.ontology())
    }
}
