//! The order of concepts.

use std::cmp::Ordering;

use super::store::Terms;
use crate::syntax::concept::{Concept, ConceptId};

impl Terms {
    /// A total order that depends only on the concepts' structure and names, not on their ids, so
    /// that no output depends on the order of the axioms.
    pub fn compare(&self, mut a: ConceptId, mut b: ConceptId) -> Ordering {
        while a != b {
            let left = &self[a];
            let right = &self[b];
            let shallow = left.rank().cmp(&right.rank()).then_with(|| match (left, right) {
                (Concept::Literal(left), Concept::Literal(right)) => left.cmp(right),
                (Concept::Facets(_, left), Concept::Facets(_, right)) => {
                    left.iter().map(|it| &self[it.0]).cmp(right.iter().map(|it| &self[it.0]))
                }
                _ => match left.role().zip(right.role()) {
                    Some((left, right)) => self.compare_roles(left, right),
                    None => self.iri(a).cmp(self.iri(b)),
                },
            });
            if shallow.is_ne() {
                return shallow;
            }
            let left = left.operands();
            let right = right.operands();
            match left.iter().zip(&right).find(|(a, b)| a != b) {
                Some((&left, &right)) => (a, b) = (left, right),
                None => return left.len().cmp(&right.len()),
            }
        }
        Ordering::Equal
    }
}
