//! Searches for models where the Horn rules leave something open. With them it decides OWL 2 DL.
//!
//! It is a hypertableau (Motik, Shearer and Horrocks, 2009) over the input facts of `horn.dl`.
//! A node starts with what the rules have derived for its concepts, and a successor that they have
//! finished is not looked into. What is left is to choose: an operand of a union, two neighbours
//! to merge, a kind of successor, or a side of a data range.
//!
//! From the bottom up: [`input`] reads the facts, [`model`] holds a graph that can be taken back,
//! and [`tableau`] applies the clauses to it. Each [`theory`] looks after one kind of demand.
//! [`learn`] draws the lesson from a clash, [`solve`] finds one model, and [`goals`] decides which
//! models are needed.

mod arithmetic;
mod goals;
mod input;
mod learn;
mod model;
mod solve;
mod tableau;
mod theory;
mod visit;

pub(crate) use goals::{Assertions, Search, Settled, Wanted};
pub(crate) use input::{Clauses, Swrl};
pub(crate) use tableau::WantedLiteral;
