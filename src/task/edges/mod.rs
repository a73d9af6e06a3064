//! The relation graph: each `A ⊑ ∃P.B` between names, and each assertion between individuals.
//!
//! The edges are many, so only each node's successors are kept, with the sets of nodes that those are.

mod read;
mod table;
mod values;

pub(crate) use table::{EdgeEnd, Edges};

pub(crate) use values::{DataAssertion, data_assertions};
