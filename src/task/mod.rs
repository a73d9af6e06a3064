//! What is computed from a calculus: taxonomies, justifications, edges, modules and generalisations.

mod alternatives;
mod edges;
pub(crate) mod generalize;
mod module;
mod property_goals;
mod redundancy;
mod taxonomy;
mod triples;

pub(crate) use alternatives::alternatives;
pub(crate) use edges::{DataAssertion, EdgeEnd, Edges, data_assertions};
pub use module::Locality;
pub(crate) use module::{Module, SEED_KINDS};
pub(crate) use property_goals::PropertyGoals;
pub(crate) use redundancy::redundant_subsumptions;
pub(crate) use taxonomy::Taxonomy;
pub(crate) use triples::{Reading, TripleTable, Words, entail};
