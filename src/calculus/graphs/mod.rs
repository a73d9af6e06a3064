//! Conceptual graphs and ELIRO1, by `rules/homomorphism.dl`.

mod forest;
mod guess;
mod project;
mod search;
mod support;
mod translate;

pub(crate) use forest::cut;
pub(crate) use project::{Path, project};
pub(crate) use search::Wanted;
pub(crate) use support::Support;
pub(crate) use translate::{Obstruction, from_concept, to_concept};
