//! Puts subsumptions to the rules, and reads a shortest witness off a failed one.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::reasoner::{Aln, Method};
use crate::base::Result;
use crate::calculus::common::Evidence;
use crate::datalog::RelationId;
use crate::rulebook::Field;
use crate::syntax::{Concept, ConceptId, RoleId, TOP};

type Pair = (ConceptId, ConceptId);

impl Aln<'_> {
    /// For each pair of concepts, whether the first is below the second; and a witness for the
    /// first pair where it is not.
    pub fn are_below(
        &mut self,
        pairs: &[Pair],
        method: Method,
    ) -> Result<(Vec<bool>, Option<Evidence>)> {
        let concepts = self.core.normals(pairs.iter().flat_map(|&(sub, sup)| [sub, sup]))?;
        if method == Method::Automata {
            return self.decide(&concepts, self.relations.question);
        }

        let graphs = self.canonical_forms(&concepts)?;
        let mut plain = self.plain()?;
        let outcome = plain.decide(&graphs, plain.relations.comparison);
        self.core.budget.spent = plain.core.budget.spent;
        outcome
    }

    fn decide(
        &mut self,
        concepts: &[ConceptId],
        relation: RelationId,
    ) -> Result<(Vec<bool>, Option<Evidence>)> {
        let pairs: Vec<Pair> = concepts.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        for (sub, sup) in pairs.iter() {
            self.core.db.insert(relation, &[sub.value(), sup.value()]);
        }
        // The subsumee is determinised only along the subsumer's words.
        let mut seen = FxHashSet::default();
        let mut todo = pairs.clone();
        while let Some((sub, sup)) = todo.pop() {
            if seen.insert((sub, sup)) {
                self.core.budget.spend(1)?;
                self.settle(sub)?;
                for (&role, bounds) in &self.state(sup)?.roles {
                    let next = self.next(sub, role)?;
                    self.settle(next)?;
                    todo.extend(bounds.fillers.iter().map(|&filler| (next, filler)));
                }
            }
        }
        self.core.run()?;
        let holds: Vec<bool> = pairs
            .iter()
            .map(|(sub, sup)| !self.core.db.has(self.relations.fails, &[sub.value(), sup.value()]))
            .collect();
        let witness =
            holds.iter().position(|holds| !holds).and_then(|index| self.witness(pairs[index]));
        Ok((holds, witness))
    }

    /// Searches the failing paths breadth first.
    fn witness(&mut self, start: Pair) -> Option<Evidence> {
        let mut found: IndexMap<Pair, Option<(usize, RoleId)>> = IndexMap::from([(start, None)]);
        for index in 0.. {
            let (sub, sup) = *found.get_index(index)?.0;
            let key = [sub.value(), sup.value()];
            if let Some(missing) = self.missing(key) {
                let steps = std::iter::successors(found[index], |&(before, _)| found[before]);
                return Some(Evidence::Witness {
                    word: steps
                        .map(|(_, role)| role)
                        .collect::<Vec<_>>()
                        .into_iter()
                        .rev()
                        .collect(),
                    missing,
                });
            }
            for fact in self
                .core
                .db
                .starting_with(self.relations.moves, &key)
                .filter(|fact| self.core.db.has(self.relations.fails, &fact[3..5]))
            {
                found
                    .entry((ConceptId::from_value(fact[3]), ConceptId::from_value(fact[4])))
                    .or_insert(Some((index, RoleId::from_value(fact[2]))));
            }
        }
        None
    }

    fn missing(&mut self, key: [u32; 2]) -> Option<ConceptId> {
        let first = |relation| self.core.db.starting_with(relation, &key).next();
        if let Some(fact) = first(self.relations.lacks) {
            return Some(ConceptId::from_value(fact[2]));
        }
        let least = first(self.relations.lacks_least)
            .map(|fact| Concept::Min(fact[3], RoleId::from_value(fact[2]), TOP));
        let most = || {
            first(self.relations.lacks_most)
                .map(|fact| Concept::Max(fact[3], RoleId::from_value(fact[2]), TOP))
        };
        least.or_else(most).map(|restriction| self.core.ontology.terms.intern(restriction))
    }
}
