//! A description-logic reasoner whose calculi are Datalog rule files, evaluated by datafrog.
//!
//! A [`Loader`] reads an [`Ontology`], a [`Reasoner`] answers questions about it, and each
//! [`Answer`] has a [`Verdict`] and can be written in several [`Format`]s.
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

// Each module uses only those above it.
mod base;

mod datalog;

mod syntax;

mod read;

mod logic;

mod generalize;

mod write;

mod service;

pub use base::{Error, Location, Result};
pub use logic::{Logic, Method, Rules, Verdict};
pub use read::Loader;
pub use service::{
    Answer, Comparing, ConceptualGraph, Derivation, Difference, Entailment, Explanation, FactTable,
    Generalization, Generalizations, Generalizing, GraphForm, GraphView, Hierarchy, Inferences,
    Listing, Omission, Picture, Program, Projection, QueryResult, Question, Realization, Reasoner,
    Recipe, RuleFile, Settings, SnapshotCheck, Snapshots, Structure, Why,
};
pub use syntax::{Notation, Ontology};
pub use write::{Format, abandon_writes, write_atomically};
