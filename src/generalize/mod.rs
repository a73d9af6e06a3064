//! The least common subsumer and the most specific concept, from products of canonical models.
//!
//! [`graph`] holds the models' nodes and the products'. [`reduce`] keeps only each node's maximal
//! successors, as `rules/simulation.dl` decides through [`simulation`]. [`product`] multiplies,
//! [`result`] reads a concept or an uncovered cycle off the product, and [`simplify`] makes the
//! concept irredundant.

mod graph;
mod labels;
mod product;
mod reduce;
mod result;
mod simplify;
mod simulation;

pub(crate) use graph::{Generalizer, NodeId};
pub(crate) use result::{Depths, Sketch};
pub(crate) use simplify::simplify;
pub(crate) use simulation::Relations as SimulationRelations;

use crate::base::{Error, grouped};

/// The refusal of work beyond the budget.
pub(crate) fn over_budget(what: &str, budget: usize, advice: &str) -> Error {
    Error::new(format!("{what} is larger than the budget of {} steps", grouped(budget)))
        .with_hint(format!("{advice}, or raise --budget"))
}
