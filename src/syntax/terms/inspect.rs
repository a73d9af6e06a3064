//! Takes concepts apart.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::store::Terms;
use crate::syntax::concept::{Concept, ConceptId, Name};

impl Terms {
    /// The name of a class, an individual or a datatype, owl:Thing and owl:Nothing included.
    pub fn name_of(&self, concept: ConceptId) -> Option<Name> {
        match self[concept] {
            Concept::Top | Concept::Bottom => Some(Name(concept.0)),
            Concept::Class(name) | Concept::Nominal(name) | Concept::Datatype(name) => Some(name),
            _ => None,
        }
    }

    /// The IRI of a concept that has a name.
    pub fn iri(&self, concept: ConceptId) -> &str {
        self.name_of(concept).map_or("", |name| &self[name])
    }

    /// The operands of a conjunction, nothing for ⊤, and any other concept itself.
    pub fn conjuncts(&self, concept: ConceptId) -> SmallVec<[ConceptId; 4]> {
        match &self[concept] {
            Concept::And(operands) => SmallVec::from_slice(operands),
            Concept::Top => SmallVec::new(),
            _ => SmallVec::from_elem(concept, 1),
        }
    }

    /// `roots` and all the concepts inside them, each once, inner ones first.
    pub fn closure(&self, roots: impl IntoIterator<Item = ConceptId>) -> Vec<ConceptId> {
        let mut seen = FxHashSet::default();
        let mut todo = roots.into_iter().collect::<Vec<_>>();
        while let Some(concept) = todo.pop() {
            if seen.insert(concept) {
                todo.extend(self[concept].operands());
            }
        }
        // A concept is interned after its operands.
        let mut all: Vec<ConceptId> = seen.into_iter().collect();
        all.sort_unstable();
        all
    }

    pub fn is_data_range(&self, mut concept: ConceptId) -> bool {
        loop {
            concept = match &self[concept] {
                Concept::Datatype(_) | Concept::Literal(_) | Concept::Facets(..) => return true,
                Concept::And(operands) | Concept::Or(operands) => operands[0],
                Concept::Not(inner) => *inner,
                _ => return false,
            }
        }
    }
}
