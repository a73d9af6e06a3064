//! ALE, by `rules/ale.dl`: subsumption on neighbourhoods, the lcs, and the approximation of ALC.

mod approximate;
mod clashes;
mod forms;
mod neighbourhood;
mod normalization;
mod reasoner;
mod subsume;
mod trees;

pub(crate) use reasoner::Ale;
