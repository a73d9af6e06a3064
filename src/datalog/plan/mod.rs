//! Decides how a program is evaluated: in which strata, with which joins done ahead, in which order.

mod choose;
mod compute;
mod estimate;
mod hoist;
mod planner;
mod scan;
mod steps;
mod strata;

pub(super) use estimate::{Catalog, Shape};
pub(super) use planner::{Start, plan};
pub(super) use steps::*;
pub(crate) use strata::Compiled;
pub(super) use strata::Stratum;
