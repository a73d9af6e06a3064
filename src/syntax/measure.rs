//! The size of a concept when it is written out as a tree, found without writing it out.

use rustc_hash::FxHashMap;

use super::{Concept, ConceptId, Terms};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Measure {
    /// Names and constructors other than ⊓, up to `u128::MAX`.
    pub size: u128,
    pub role_depth: u32,
    /// How deep its constructors nest.
    pub nesting: u32,
}

impl Measure {
    /// The measure of a concept whose operands have these measures.
    pub fn around(concept: &Concept, operands: impl Iterator<Item = Self>) -> Self {
        let own = Self { size: u128::from(!matches!(concept, Concept::And(_))), ..Self::default() };
        operands.fold(own, |all, inner| Self {
            size: all.size.saturating_add(inner.size),
            role_depth: all.role_depth.max(inner.role_depth + u32::from(concept.role().is_some())),
            nesting: all.nesting.max(inner.nesting + 1),
        })
    }
}

impl Terms {
    pub fn measure(&self, concept: ConceptId) -> Measure {
        let mut measures: FxHashMap<ConceptId, Measure> = FxHashMap::default();
        for part in self.closure([concept]) {
            let measure = Measure::around(
                &self[part],
                self[part].operands().iter().map(|operand| measures[operand]),
            );
            measures.insert(part, measure);
        }
        measures[&concept]
    }
}
