//! The least common subsumer and the most specific concept.
//!
//! In EL they come from products of canonical models, in three layers:
//!
//! 1. [`graph`] holds the nodes of the models and of the products, and [`order`] compares their
//!    classes and roles.
//! 2. [`compare`] decides which node simulates which, by `rules/simulation.dl`. [`describe`] writes
//!    that file's input, and [`rivals`] finds the edges that are worth comparing.
//! 3. [`product`] multiplies nodes. [`reduce`] keeps only each node's maximal successors, [`shallow`]
//!    does the last level, and [`witness`] finds an uncovered cycle early in a large product.
//!
//! [`result`] reads a concept or such a cycle off the product. [`simplify`] has a [`judge`] say which
//! conjuncts can go, and [`abridge`] cuts the concept down to a size. [`el`] takes these steps in
//! turn, and [`structural`] does the same for ALE and ALN.

mod abridge;
mod ask;
mod compare;
mod describe;
mod el;
mod el_judge;
mod finding;
mod graph;
mod judge;
mod labels;
mod order;
mod places;
mod product;
mod reduce;
mod result;
mod rivals;
mod shallow;
mod shared;
mod simplify;
mod structural;
mod witness;

pub(crate) use ask::{approximate, generalize};
pub use finding::Generalizing;
pub(crate) use finding::{Found, Outcome};
pub(crate) use result::Sketch;
pub(crate) use shared::Definer;
