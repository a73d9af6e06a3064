//! What simplification needs of a logic.

use rustc_hash::FxHashSet;

use crate::base::Result;
use crate::syntax::{ConceptId, Ontology};

/// Pairs of a concept and one of its conjuncts.
pub(super) type Conjuncts = FxHashSet<(ConceptId, ConceptId)>;

/// A logic that decides subsumptions under its ontology.
pub(super) trait Judge {
    fn ontology(&mut self) -> &mut Ontology;

    /// For each pair of concepts, whether the first is below the second.
    fn are_below(&mut self, pairs: &[(ConceptId, ConceptId)]) -> Result<Vec<bool>>;

    /// Some of the existential conjuncts that only their own successor satisfies. Such a conjunct
    /// cannot go, and nothing around it can stand in for a part of its filler.
    fn unrivalled(&mut self, _concepts: &[ConceptId]) -> Result<Conjuncts> {
        Ok(Conjuncts::default())
    }
}
