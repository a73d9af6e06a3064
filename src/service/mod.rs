//! The public services: each takes a question to its logic, and presents the answer.

mod answer;
mod classify;
mod described;
mod diff;
mod entails;
mod explain;

mod generalize;

mod graph;
mod program;
mod project;
mod query;
mod realize;
mod reasoner;
mod show;
mod tree;
mod workbench;

pub use answer::{Answer, Inferences};
pub use classify::Hierarchy;
pub use diff::{Comparing, Difference};
pub use entails::Entailment;
pub use explain::Explanation;

pub use generalize::{Generalization, Generalizations, Generalizing};
pub use graph::{ConceptualGraph, GraphForm, GraphView};
pub use program::Program;
pub use project::Projection;
pub use query::QueryResult;
pub use realize::Realization;
pub use reasoner::{Omission, Reasoner, Settings};
pub use show::{Picture, Structure};
pub use workbench::{
    Derivation, FactTable, Listing, Question, Recipe, RuleFile, SnapshotCheck, Snapshots, Why,
};
