//! The least common subsumer and the most specific concept, from products of canonical models.
//!
//! [`graph`] holds the models' nodes and the products'. [`reduce`] keeps only each node's maximal
//! successors: [`rivals`] finds the edges worth comparing, and `rules/simulation.dl` decides
//! through [`simulation`] and [`describe`]. [`product`] multiplies, with [`shallow`] for the last level, and
//! [`witness`] finds an uncovered cycle early in a large product. [`result`] reads a concept or such
//! a cycle off the product. [`simplify`] has a [`judge`] say which [`places`] of the concept can go,
//! and [`abridge`] cuts it down to a size.

mod abridge;
mod describe;
mod graph;
mod judge;
mod labels;
mod places;
mod product;
mod reduce;
mod result;
mod rivals;
mod roles;
mod shallow;
mod simplify;
mod simulation;
mod witness;

pub(crate) use graph::Generalizer;
pub(crate) use judge::{CompletionJudge, Judge};
pub(crate) use result::{Depths, Sketch};
pub(crate) use simplify::simplify;
