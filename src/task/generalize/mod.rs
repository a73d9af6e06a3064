//! The least common subsumer and the most specific concept.
//!
//! In EL and under the Horn rules they come from products of canonical models, in three layers:
//!
//! 1. [`graph`] holds the nodes of the models and of the products, and [`order`] compares their
//!    classes and roles.
//! 2. [`compare`] decides which node simulates which, by `rules/simulation.dl`. [`describe`] writes
//!    that file's input, and [`rivals`] finds the edges that are worth comparing.
//! 3. [`product`] multiplies nodes. [`reduce`] keeps only each node's maximal successors, [`shallow`]
//!    does the last level, and [`witness`] finds an uncovered cycle early in a large product.
//!
//! [`result`] reads a concept or such a cycle off the product. [`simplify`] has a [`judge`] say which
//! conjuncts can go, and [`abridge`] cuts the concept down to a size. [`search`] takes these steps in
//! turn, [`exactness`] compares a bounded result with the exact one, and [`structural`] is for ALE and ALN.
//!
//! [`fit`] looks in the same graph for a concept that tells examples apart.

mod abridge;
mod ask;
mod compare;
mod describe;
mod exactness;
mod finding;
mod fit;
mod graph;
mod judge;
mod labels;
mod model_judge;
mod order;
mod partners;
mod places;
mod product;
mod reduce;
mod result;
mod rivals;
mod search;
mod shallow;
mod shared;
mod simplify;
mod structural;
mod value_tests;
mod witness;

pub(crate) use ask::{approximate, generalize};
pub use finding::Generalizing;
pub(crate) use finding::{Found, Outcome};
pub use fit::Fitting;
pub(crate) use fit::{Examples, Scored, fit};
pub(crate) use result::Sketch;
pub(crate) use shared::Definer;
