//! ELIRO1, by unfolding and by homomorphisms between conceptual graphs.

mod calculus;
mod unfolding;

pub(crate) use calculus::EliroCalculus;
pub(crate) use unfolding::Definitions;
