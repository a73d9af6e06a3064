//! What a node must meet beside the clauses. Each theory finds what is lacking, and takes one step
//! towards it: it adds a fact, makes a choice, or reports a clash.

pub(super) mod blocking;
pub(super) mod bounds;
pub(super) mod counting;
pub(super) mod data;
pub(super) mod keys;
mod matching;
pub(super) mod successors;
pub(super) mod swrl;
mod tally;
pub(super) mod unions;
mod values;

/// Whether a theory may make a choice, or may only add what is forced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choosing {
    Allowed,
    Forbidden,
}
