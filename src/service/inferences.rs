//! The choice of inferences for an answer to list.

/// Which inferences an answer lists. By default the direct ones, asserted or not.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inferences {
    /// Also list those that follow from the direct ones.
    pub indirect: bool,
    /// Leave out those that the ontology states as axioms.
    pub exclude_asserted: bool,
}
