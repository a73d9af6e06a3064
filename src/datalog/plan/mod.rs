//! Decides how a program is evaluated: in which strata, with which joins done ahead, in which order.

mod cache;
mod choose;
mod compiled;
mod compute;
mod cycles;
mod defer;
mod demand;
mod estimate;
mod hoist;
mod planner;
mod ranking;
mod represent;
mod scan;
mod seek;
mod solve;
mod start;
mod steps;
mod strata;

pub(super) use cache::Plans;
pub(crate) use compiled::Compiled;
pub(super) use compiled::Stratum;
pub(super) use estimate::{Catalog, Shape};
pub(crate) use ranking::Ranking;
pub(super) use start::{Start, plan};
pub(super) use steps::*;
