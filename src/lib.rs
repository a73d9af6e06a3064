//! A description-logic reasoner whose calculi are Datalog rule files, evaluated by datafrog.
//!
//! A [`Loader`] reads an [`Ontology`], a [`Reasoner`] answers questions about it, and each
//! [`Answer`] has a [`Verdict`] and can be written in several [`Format`]s. Questions are text, or
//! are made of [`Entity`], [`ClassExpression`] and [`Axiom`].
//!
//! ```
//! use subsumer::{Answer, Loader, Reasoner, Verdict};
//!
//! let ontology = Loader::new().parse(
//!     "heart.kb",
//!     "HeartDisease EquivalentTo Disease and locatedIn some Heart
//!      Carditis SubClassOf Disease and locatedIn some Heart",
//! )?;
//! let mut reasoner = Reasoner::new(ontology);
//! assert_eq!(reasoner.classify()?.superclasses("Carditis"), ["HeartDisease"]);
//! assert_eq!(reasoner.entails("HeartDisease SubClassOf Carditis")?.verdict(), Verdict::No);
//! # Ok::<(), subsumer::Error>(())
//! ```

/// Runs the examples of the manual's page on the library.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;

// Each module uses only those above it.
mod base;

mod datalog;

mod syntax;

mod read;

mod export;

mod rulebook;

use route::calculus;

mod route;

mod task;

mod service;

mod write;

pub use base::{Cancellation, Error, ErrorKind, Location, Result};

/// Ontologies: reading them, their entities and axioms, and their documents.
pub mod ontology {
    pub use crate::read::Loader;
    pub use crate::service::{Axiom, ClassExpression, Entity, EntityKind};
    pub use crate::syntax::{Document, Losses, Notation, Ontology};
}

/// The reasoner, its settings, and its answers about classes, properties and individuals.
pub mod reasoning {
    pub use crate::calculus::{Logic, Method, Verdict};
    pub use crate::service::{
        ClassEntry, Completeness, DataValue, Decision, Edge, Entailment, Hierarchy,
        IndividualEntry, Inferences, Omission, PropertyEntry, PropertyHierarchy, QueryResult,
        Realization, Reasoner, RelationGraph, Settings,
    };
}

/// Why something is entailed or is not, how to repair it, and what a change gains and loses.
pub mod explanation {
    pub use crate::service::{
        Change, Comparing, DependentClass, Difference, Explanation, Gap, Justification,
        OptimalRepair, ProofStep, Repair, Repairs, SourceAxiom, StatedChange, Suggestion,
    };
}

/// What classes or individuals have in common, and what tells them apart.
pub mod generalization {
    pub use crate::service::{
        CrossValidation, Finding, Fit, FittingConcept, Generalization, Generalizations, Match,
        Proposal, Proposals, Ranking, Similarity,
    };
    pub use crate::task::generalize::{Fitting, Generalizing};
    pub use crate::task::likeness::Measure;
}

/// Conceptual graphs, and the structures behind ALE and ALN.
pub mod graphs {
    pub use crate::service::{
        ConceptualGraph, GraphForm, GraphView, Picture, Projection, Structure,
    };
}

/// The stated and the entailed triples, with SPARQL queries and checks over them.
pub mod data {
    pub use crate::service::{
        Check, Querying, Regime, Solutions, Sparql, TripleReason, Triples, Verification,
    };
    pub use crate::task::OwlProfile;
}

/// The steps of a release: adding inferences, and extracting modules.
pub mod release {
    pub use crate::service::{Equivalences, Release, Releasing};
    pub use crate::task::{Individuals, Locality};
}

/// Rule files and users' programs, their facts, and snapshots of those.
pub mod workbench {
    pub use crate::datalog::{Functors, Scalar};
    pub use crate::rulebook::{ProgramOptions, Rules};
    pub use crate::service::{
        Coverage, Derivation, FactDifference, FactOrigin, FactReason, FactStep, FactTable, Listing,
        MissingPremise, Profile, Program, Proving, Question, Recipe, RelationChange, RuleFile,
        SnapshotChanges, SnapshotCheck, Snapshots, StuckRule, Why, Workbench,
    };
}

/// Writing answers and files.
pub mod output {
    pub use crate::base::{abandon_writes, back_up, write_atomically};
    pub use crate::export::Format;
    pub use crate::service::Phrase;
    pub use crate::write::Answer;
}

// Every name can also be used without its module.
#[doc(no_inline)]
pub use {
    data::*, explanation::*, generalization::*, graphs::*, ontology::*, output::*, reasoning::*,
    release::*, workbench::*,
};
