//! The public services: each takes a question to its logic, and presents the answer.

mod answer;
mod classify;
mod entails;
mod generalization;
mod generalize;
mod program;
mod query;
mod realize;
mod reasoner;
mod tree;

pub use answer::{Answer, Inferences};
pub use classify::Hierarchy;
pub use entails::Entailment;
pub use generalization::{Generalization, Generalizations};
pub use generalize::Generalizing;
pub use program::Program;
pub use query::QueryResult;
pub use realize::Realization;
pub use reasoner::{Omission, Reasoner, Settings};
