//! What is computed from a calculus: taxonomies, justifications, edges, triples, modules,
//! generalisations and repairs.

mod alternatives;
mod edges;
pub(crate) mod generalize;
pub(crate) mod likeness;
pub(crate) mod mend;
mod model_reader;
mod module;
mod owl_profile;
mod property_goals;
mod redundancy;
mod taxonomy;
mod trial;
mod triples;
mod unfold_graph;

pub(crate) use alternatives::alternatives;
pub(crate) use edges::{DataAssertion, EdgeEnd, Edges, data_assertions};
pub use module::{Individuals, Locality};
pub(crate) use module::{Module, SEED_KINDS};
pub use owl_profile::OwlProfile;
pub(crate) use owl_profile::violations;
pub(crate) use property_goals::PropertyGoals;
pub(crate) use redundancy::redundant_subsumptions;
pub(crate) use taxonomy::Taxonomy;
pub(crate) use trial::subsumer_table;
pub(crate) use triples::{Reading, TripleTable, Words, entail};
pub(crate) use unfold_graph::unfold_graph;
