//! The least common subsumer and the most specific concept, from products of canonical models.
//!
//! [`graph`] holds the models' nodes and the products'. [`reduce`] keeps only each node's maximal
//! successors, as `rules/simulation.dl` decides through [`simulation`]. [`product`] multiplies,
//! [`result`] reads a concept or an uncovered cycle off the product, and [`simplify`] makes the
//! concept irredundant with the help of a [`judge`]. [`witness`] finds an uncovered cycle early in a large product.

mod graph;
mod judge;
mod labels;
mod product;
mod reduce;
mod result;
mod simplify;
mod simulation;
mod witness;

pub(crate) use graph::Generalizer;
pub(crate) use judge::{CompletionJudge, Judge};
pub(crate) use result::{Depths, Sketch};
pub(crate) use simplify::simplify;
pub(crate) use simulation::Relations as SimulationRelations;
