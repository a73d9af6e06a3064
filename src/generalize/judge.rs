//! Decides subsumptions for simplification.

use rustc_hash::FxHashSet;

use crate::base::Result;
use crate::logic::el::Completion;
use crate::logic::{Engine, Field};
use crate::syntax::{Concept, ConceptId, Ontology};

/// Pairs of a concept and one of its conjuncts.
pub(crate) type Conjuncts = FxHashSet<(ConceptId, ConceptId)>;

/// A logic that decides subsumptions under its ontology.
pub(crate) trait Judge {
    fn ontology(&mut self) -> &mut Ontology;

    /// For each pair of concepts, whether the first is below the second.
    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>>;

    /// Some of the existential conjuncts that only their own successor satisfies. Such a conjunct
    /// cannot go, and nothing around it can stand in for a part of its filler.
    fn unrivalled(&mut self, _concepts: &[ConceptId]) -> Result<Conjuncts> {
        Ok(Conjuncts::default())
    }
}

/// Judges in EL or Prob-EL01, on a copy of a completion that has all its links.
pub(crate) struct CompletionJudge<'a> {
    pub ontology: &'a mut Ontology,
    pub engine: &'a Engine,
    pub completion: Completion,
}

impl Judge for CompletionJudge<'_> {
    fn ontology(&mut self) -> &mut Ontology {
        self.ontology
    }

    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>> {
        for &(sub, sup) in pairs {
            self.completion.add_goal(&mut self.ontology.terms, sub);
            self.completion.add_pattern(&mut self.ontology.terms, sup);
        }
        self.completion.run(self.ontology, self.engine)?;
        Ok(pairs.iter().map(|&(sub, sup)| self.completion.is_below(sub, sup)).collect())
    }

    /// Completes a copy of each concept whose fillers carry a mark, which tells a conjunct's own
    /// successor from the same concept reached in another way.
    fn unrivalled(&mut self, concepts: &[ConceptId]) -> Result<Conjuncts> {
        let Some(link) = self.completion.local_links() else { return Ok(Conjuncts::default()) };
        let terms = &mut self.ontology.terms;
        // Interned as a bare term, so that no name that a user types can mean it.
        let mark = terms.name("own successor");
        let mark = terms.intern(Concept::Class(mark));
        let mut copies = Vec::new();
        for &concept in concepts {
            let (mut marked, mut edges) = (terms.conjuncts(concept), Vec::new());
            for conjunct in &mut marked {
                if let Concept::Some(role, filler) = terms[*conjunct] {
                    let own = terms.and([filler, mark]);
                    self.completion.add_pattern(terms, filler);
                    edges.push((*conjunct, role, filler, own));
                    *conjunct = terms.some(role, own);
                }
            }
            let copy = terms.and(marked);
            self.completion.add_goal(terms, copy);
            copies.push((concept, copy, edges));
        }
        self.completion.run(self.ontology, self.engine)?;

        let (db, relations) = (&self.completion.db, self.completion.relations);
        let mut unrivalled = Conjuncts::default();
        for (concept, copy, edges) in copies {
            let links: Vec<_> =
                db.starting_with(link, &[copy.value()]).map(|it| (it[1], it[2])).collect();
            for (conjunct, role, filler, own) in edges {
                let is_rival = |&(other_role, end): &(u32, u32)| {
                    (other_role, end) != (role.value(), own.value())
                        && db.has(relations.subrole, &[other_role, role.value()])
                        && db.has(relations.subsumer, &[end, filler.value()])
                };
                if !links.iter().any(is_rival) {
                    unrivalled.insert((concept, conjunct));
                }
            }
        }
        Ok(unrivalled)
    }
}
