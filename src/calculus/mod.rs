//! The calculi. Each encodes a question as facts, lets its rule file derive the rest, and reads the
//! answer off the derived facts.
//!
//! Each implements [`Calculus`]. Only the router can start one.

mod ale;
mod aln;
mod common;
mod dl;
mod el;
mod eliro;
mod graphs;
mod structural;

pub use aln::Method;
pub(crate) use common::{ARBITRARY, SubsumerTable};
pub(crate) use common::{
    Arrow, BEYOND_OWL, Calculus, CanonicalModel, Description, Diagram, Element, Evidence,
    Justification, ModelKind, OmittedAxiom, OmittedConstruct, Origins, Ruling, Scope, Subsumers,
    Subsumptions, Terminology, Vocabulary, arbitrary_filler, has_stand_in, modalities, origin,
    unread,
};
pub use common::{Logic, Verdict};
pub(crate) use dl::search::Assertions;
pub(crate) use dl::{HornCalculus, Saturation, Searching};
pub(crate) use el::{Completion, Dialect, ElCalculus, normal_form};
pub(crate) use eliro::{Definitions, EliroCalculus};
pub(crate) use graphs::{
    Obstruction, Path, Support, Wanted, cut, from_concept, project, to_concept,
};
pub(crate) use structural::{StructuralCalculus, StructuralReasoner};
