//! Searches for models where the Horn rules leave something open. With them it decides OWL 2 DL.
//!
//! It is a hypertableau (Motik, Shearer and Horrocks, 2009) over the input facts of `horn.dl`.
//! A node starts with what the rules have derived for its concepts, and a successor that they have
//! finished is not looked into. What is left is to choose: an operand of a union, two neighbours
//! to merge, or a side of a data range.

mod block;
mod clauses;
mod consequences;
mod count;
mod data;
mod derived;
mod graph;
mod merge;
mod named;
mod node;
mod propagate;
mod reasons;
mod search;
mod solve;
mod visit;

pub(crate) use clauses::Clauses;
pub(crate) use search::{Effort, Search, Settled, Wanted};
