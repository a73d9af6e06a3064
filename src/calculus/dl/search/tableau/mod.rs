//! Applies the clauses, and the nogoods that have been learned, to a model under construction.

mod merge;
mod propagate;
mod state;
mod watch;

pub(crate) use state::{Event, Tableau, WantedLiteral};
