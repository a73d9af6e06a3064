//! The triples of an ontology, and the queries, checks and programs that read them.

mod expressions;
mod feed;
mod graph;
mod joins;
mod nodes;
mod reasons;
mod size;
mod solutions;
mod sparql;
mod verify;
mod walk;
mod witness;

pub(super) use feed::{TRIPLE_INPUTS, feed};
pub use graph::{Querying, Regime, Triples};
pub use reasons::TripleReason;
pub(crate) use solutions::Form;
pub use solutions::Solutions;
pub use sparql::Sparql;
pub use verify::{Check, Verification};
