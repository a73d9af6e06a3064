//! The least ALE concept above an ALC concept.

use rustc_hash::FxHashMap;

use super::reasoner::Ale;
use crate::base::{Result, grow_stack};
use crate::calculus::common::Terminology;
use crate::syntax::{BOTTOM, Concept, ConceptId};

impl Ale<'_> {
    /// The lcs of the approximations of the disjuncts of the concept's top level.
    /// The concept is in negation normal form under `terminology`, which may have unions.
    pub fn approximate(
        &mut self,
        concept: ConceptId,
        terminology: &Terminology,
    ) -> Result<ConceptId> {
        Approximator { ale: self, terminology }.approximation(concept, &mut FxHashMap::default())
    }
}

struct Approximator<'r, 'a> {
    ale: &'r mut Ale<'a>,
    terminology: &'r Terminology,
}

impl Approximator<'_, '_> {
    fn approximation(
        &mut self,
        concept: ConceptId,
        done: &mut FxHashMap<ConceptId, ConceptId>,
    ) -> Result<ConceptId> {
        if let Some(&known) = done.get(&concept) {
            return Ok(known);
        }
        let mut conjuncts = self.terminology.conjuncts(&self.ale.core.ontology.terms, concept);
        self.ale.core.budget.spend(64 + conjuncts.len())?;
        let terms = &self.ale.core.ontology.terms;
        let clashes = |&it: &ConceptId| {
            it == BOTTOM || matches!(terms[it], Concept::Not(name) if conjuncts.contains(&name))
        };
        let approximation = if conjuncts.iter().any(clashes) {
            BOTTOM
        } else if let Some(position) =
            conjuncts.iter().position(|&it| self.is_open_union(it, &conjuncts))
        {
            // One union at a time: the lcs is associative, and the cases may share their results.
            let disjuncts = terms[conjuncts.remove(position)].operands();
            let mut case = |disjunct| {
                let case =
                    self.ale.core.ontology.terms.and(conjuncts.iter().copied().chain([disjunct]));
                grow_stack(|| self.approximation(case, done))
            };
            let cases = disjuncts.into_iter().map(&mut case).collect::<Result<Vec<_>>>()?;
            self.ale.lcs(&cases)?
        } else {
            self.disjunct(&conjuncts, done)?
        };
        done.insert(concept, approximation);
        Ok(approximation)
    }

    /// Whether a conjunct is a union none of whose cases the conjunction has already. A primitive
    /// name brings its unions back with each case, so a decided one must not count again.
    fn is_open_union(&self, conjunct: ConceptId, conjuncts: &[ConceptId]) -> bool {
        let terms = &self.ale.core.ontology.terms;
        let is_chosen = |&case: &ConceptId| {
            let is_there = |it: &ConceptId| {
                conjuncts.contains(it)
                    || (matches!(terms[*it], Concept::Or(_)) && !self.is_open_union(*it, conjuncts))
            };
            self.terminology.conjuncts(terms, case).iter().all(is_there)
        };
        matches!(&terms[conjunct], Concept::Or(cases) if !grow_stack(|| cases.iter().any(is_chosen)))
    }

    /// Literals stay, and each filler is approximated together with the ∀-fillers of its role.
    fn disjunct(
        &mut self,
        conjuncts: &[ConceptId],
        done: &mut FxHashMap<ConceptId, ConceptId>,
    ) -> Result<ConceptId> {
        let mut approximated = Vec::new();
        for &conjunct in conjuncts {
            let terms = &mut self.ale.core.ontology.terms;
            let (Concept::Some(role, filler) | Concept::Only(role, filler)) = terms[conjunct]
            else {
                approximated
                    .extend((!matches!(terms[conjunct], Concept::Or(_))).then_some(conjunct));
                continue;
            };
            let values = conjuncts.iter().filter_map(|&it| {
                if let Concept::Only(other, value) = terms[it] {
                    (other == role).then_some(value)
                } else {
                    None
                }
            });
            let all = terms.and(values.chain([filler]).collect::<Vec<_>>());
            let filler = grow_stack(|| self.approximation(all, done))?;
            approximated.push(self.ale.core.ontology.terms.rebuild(conjunct, |_| filler));
        }
        Ok(self.ale.core.ontology.terms.and(approximated))
    }
}
