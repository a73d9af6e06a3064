//! Helps with an inference that is missing, or one that is not wanted.
//!
//! For a missing one, [`gap`] matches a concept with the canonical model, [`additions`] ranks the
//! ways to close what is lacking, and [`why_not`](mod@why_not) checks the best of them.
//!
//! For an unwanted one, [`removals`] finds minimal sets of axioms to remove, and [`damage`] tells what
//! each would cost. [`optimal`] weakens assertions in place of removing them, with [`copies`].

mod additions;
mod copies;
mod damage;
mod gap;
mod optimal;
mod removals;
mod why_not;

pub(crate) use damage::Damage;
pub(crate) use optimal::{Weakening, optimal_repairs};
pub(crate) use removals::{Removals, repairs};
pub(crate) use why_not::{WhyNot, why_not};
