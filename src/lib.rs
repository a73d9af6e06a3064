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

mod logic;

mod generalize;

mod service;

mod write;

pub use base::{
    Cancellation, Error, ErrorKind, Location, Result, abandon_writes, back_up, write_atomically,
};
pub use generalize::{Fitting, Generalizing};
pub use logic::{Locality, Logic, Method, ProgramOptions, Rules, Verdict};
pub use read::Loader;
pub use service::{
    Axiom, Change, ClassEntry, ClassExpression, Comparing, Completeness, ConceptualGraph,
    CrossValidation, DataValue, Decision, DependentClass, Derivation, Difference, Edge, Entailment,
    Entity, EntityKind, Equivalences, Explanation, FactDifference, FactOrigin, FactStep, FactTable,
    Finding, Fit, FittingConcept, Generalization, Generalizations, GraphForm, GraphView, Hierarchy,
    IndividualEntry, Inferences, Justification, Listing, Omission, Phrase, Picture, Program,
    Projection, ProofStep, PropertyEntry, PropertyHierarchy, QueryResult, Question, Realization,
    Reasoner, Recipe, RelationGraph, Release, Releasing, RuleFile, Settings, SnapshotChanges,
    SnapshotCheck, Snapshots, SourceAxiom, Structure, StuckRule, Why,
};
pub use syntax::{Document, Losses, Notation, Ontology};
pub use write::{Answer, Format};
