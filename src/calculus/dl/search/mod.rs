//! Searches for models where the Horn rules leave something open. With them it decides OWL 2 DL.
//!
//! It is a hypertableau (Motik, Shearer and Horrocks, 2009) over the input facts of `horn.dl`.
//! A node starts with what the rules have derived for its concepts, and a successor that they have
//! finished is not looked into. What is left is to choose: an operand of a union, two neighbours
//! to merge, or a side of a data range.
//!
//! From the bottom up: the [`trail`] takes choices back, the [`graph`] holds the nodes, and the
//! [`tableau`] adds the reasons and the clauses. Each [`theory`] looks after one kind of demand.
//! [`solve`] finds one model, and [`goals`] decides which models are needed.

mod clauses;
mod consequences;
mod derived;
mod goals;
mod graph;
mod node;
mod propagate;
mod reasons;
mod solve;
mod tableau;
mod theory;
mod trail;
mod visit;

pub(crate) use clauses::Clauses;
pub(crate) use goals::{Search, Settled, Wanted};
