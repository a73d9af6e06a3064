//! The public services. Each takes a question to the router, and returns plain
//! data that is its own JSON. All other formats are in `write`.

mod classify;
mod completeness;
mod diff;
mod document;
mod edges;
mod entails;
mod evidence;
mod explain;
mod extract;
mod finding;
mod fit;
mod generalize;
mod graph;
mod inferences;
mod mend;
mod phrase;
mod profile;
mod program;
mod project;
mod properties;
mod query;
mod realize;
mod reasoner;
mod release;
mod root_causes;
mod settings;
mod show;
mod stated_changes;
mod terms;
mod triples;
mod vocabulary;
mod why_not;
mod workbench;

pub use classify::{ClassEntry, Hierarchy};
pub use completeness::{Completeness, Omission};
pub use diff::{Change, Comparing, Difference};
pub(crate) use edges::EdgeListing;
pub use edges::{DataValue, Edge, RelationGraph};
pub use entails::{Decision, Entailment};
pub(crate) use evidence::Evidence;
pub(crate) use explain::Subject;
pub use explain::{DependentClass, Explanation, Justification, ProofStep, SourceAxiom};
pub use finding::Finding;
pub(crate) use finding::{node_name, size_text};
pub use fit::{CrossValidation, Fit, FittingConcept};
pub use generalize::{Generalization, Generalizations};
pub(crate) use graph::NamedGraph;
pub use graph::{ConceptualGraph, GraphForm, GraphView};
pub use inferences::Inferences;
pub use mend::{Match, OptimalRepair, Proposal, Proposals, Ranking, Repair, Repairs, Similarity};
pub use phrase::Phrase;
pub use profile::Profile;
pub use program::Program;
pub use project::Projection;
pub use properties::{PropertyEntry, PropertyHierarchy};
pub use query::QueryResult;
pub use realize::{IndividualEntry, Realization};
pub use reasoner::Reasoner;
pub use release::{Equivalences, Release, Releasing};
pub use settings::Settings;
pub(crate) use show::{Diagram, DiagramEdge, Shown};
pub use show::{Picture, Structure};
pub use stated_changes::StatedChange;
pub use terms::{Axiom, ClassExpression, Entity, EntityKind};
pub(crate) use triples::Form;
pub use triples::{
    Check, Querying, Regime, Solutions, Sparql, TripleReason, Triples, Verification,
};
pub use why_not::{Gap, Suggestion};
pub use workbench::{
    Coverage, Derivation, FactDifference, FactOrigin, FactReason, FactStep, FactTable, Listing,
    MissingPremise, Proving, Question, Recipe, RelationChange, RuleFile, SnapshotChanges,
    SnapshotCheck, Snapshots, StuckRule, Why, Workbench,
};
pub(crate) use workbench::{Listed, RelationEntry, RelationKind, WrittenRule, relation_of};
