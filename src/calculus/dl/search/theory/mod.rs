//! What a node must meet beside the clauses. Each theory finds what is lacking, and takes one step
//! towards it: it adds a fact, makes a choice, or reports a clash.

pub(super) mod blocking;
pub(super) mod counting;
pub(super) mod data;
pub(super) mod names;
pub(super) mod unions;
