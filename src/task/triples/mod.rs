//! The stated and the entailed triples of an ontology.
//!
//! [`derived`] reads types, edges and hierarchies off a calculus. [`usage`] tells for which properties
//! that is not enough, and [`entail`](mod@entail) asks further about those. `triples.dl` closes it
//! all, and the [`table`] finds triples among its facts.

mod derived;
mod entail;
mod reading;
mod table;
mod usage;

pub(crate) use entail::entail;
pub(crate) use reading::{Reading, Words};
pub(crate) use table::TripleTable;
