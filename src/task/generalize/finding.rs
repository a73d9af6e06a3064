//! What is asked of a generalisation, and what is found.

use std::num::NonZeroUsize;

use super::result::Sketch;
use crate::base::Error;
use crate::route::Shape;
use crate::syntax::ConceptId;

/// What is wanted of a least common subsumer or a most specific concept. Start from the default.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generalizing {
    /// The greatest role depth. `None` asks for the exact concept, which may not exist.
    pub depth: Option<u32>,
    /// In EL and Prob-EL01: the most names and constructors. A larger concept is cut down to its
    /// most telling conjuncts, which leaves a common subsumer that is not the least.
    pub size: Option<NonZeroUsize>,
    /// Allow inverse properties in the result. It then also has individuals and role conjunctions,
    /// if the inputs have them.
    pub inverses: bool,
    /// Only decide whether the concept exists, without building it.
    pub exists_only: bool,
    /// Write it as definitions that name its repeated parts, which takes polynomial space.
    pub shared: bool,
    /// Find out whether a bounded result is already the exact one. In Prob-EL01 that is how the exact
    /// concept is found, so a question without a depth is refused unless this is set.
    pub checks_exactness: bool,
}

pub(crate) struct Found {
    pub inputs: Vec<ConceptId>,
    pub outcome: Outcome,
    /// The named classes nearest above the result.
    pub nearest: Vec<ConceptId>,
    pub is_exact: Option<bool>,
    /// Whether every conjunct has been tested for whether it can be dropped.
    pub is_irredundant: bool,
    /// Whether a part of the model was left out, so that the concept may not be the least.
    pub may_lack_parts: bool,
    /// The size of the least concept, if it was cut down.
    pub abridged_from: Option<u128>,
    pub sketch: Option<Sketch>,
}

pub(crate) enum Outcome {
    Concept(ConceptId),
    /// It exists, within this role depth if that is known, and was not built.
    Exists(Option<u32>),
    /// There is an uncovered cycle, so no concept exists.
    Cycle,
    /// No concept was found. If there is an uncovered cycle, nominals, Self or omitted axioms might cover it.
    UnsureCycle,
    Refused(Error),
}

impl Outcome {
    pub fn concept(&self) -> Option<ConceptId> {
        if let Self::Concept(concept) = self { Some(*concept) } else { None }
    }
}

impl Found {
    pub(crate) fn new(inputs: Vec<ConceptId>, outcome: Outcome) -> Self {
        Self {
            inputs,
            outcome,
            nearest: Vec::new(),
            is_exact: None,
            is_irredundant: true,
            may_lack_parts: false,
            abridged_from: None,
            sketch: None,
        }
    }
}

impl Generalizing {
    pub(crate) fn shape(self) -> Shape {
        Shape { is_bounded: self.depth.is_some(), has_inverses: self.inverses }
    }
}
