//! Learns a concept from positive and negative examples.
//!
//! [`region`] reads the parts of the canonical model that paths from the examples reach, and [`pass`]
//! builds the concepts over them by size. [`existence`] decides by a product whether any concept
//! fits. [`learn`] takes these in turn, and [`ask`] has the reasoner count what each result gets right.

mod ask;
mod existence;
mod learn;
mod pass;
mod region;

use std::num::NonZeroUsize;

pub(crate) use ask::{Scored, fit};

use crate::syntax::{Concept, ConceptId, Terms};

/// What is wanted of a concept that fits some examples. Start from the default.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fitting {
    /// The greatest role depth.
    pub depth: Option<u32>,
    /// The greatest size. Each class, property, datatype and literal counts as one.
    pub size: Option<usize>,
    /// Allow inverse properties.
    pub inverses: bool,
    /// Allow thresholds on numbers, and tests of truth values. This is the default.
    pub uses_data: bool,
    /// How many concepts are wanted. The default is 1.
    pub results: NonZeroUsize,
    /// Also cross-validate, with the examples in so many parts.
    pub folds: Option<usize>,
    /// Decides how the examples are dealt into those parts.
    pub seed: u64,
}

impl Default for Fitting {
    fn default() -> Self {
        Self {
            depth: None,
            size: None,
            inverses: false,
            uses_data: true,
            results: NonZeroUsize::MIN,
            folds: None,
            seed: 0,
        }
    }
}

/// Individuals or classes.
#[derive(Debug, Clone, Default)]
pub(crate) struct Examples {
    pub positive: Vec<ConceptId>,
    pub negative: Vec<ConceptId>,
}

impl Examples {
    /// The positive ones come first.
    pub fn all(&self) -> Vec<ConceptId> {
        [&self.positive[..], &self.negative].concat()
    }

    pub fn count(&self) -> usize {
        self.positive.len() + self.negative.len()
    }
}

/// How many classes, properties, datatypes and literals a concept has.
fn size(terms: &Terms, concept: ConceptId) -> usize {
    let own = usize::from(!matches!(
        terms[concept],
        Concept::Top | Concept::And(_) | Concept::Facets(..)
    ));
    own + crate::base::grow_stack(|| {
        terms[concept].operands().iter().map(|&it| size(terms, it)).sum::<usize>()
    })
}
