//! Semi-naive evaluation: plans run as datafrog leapjoins, round by round, stratum by stratum.

mod candidates;
mod cursor;
mod fixpoint;
mod leap;
mod pipeline;
mod plans;
mod round;
mod seek;
mod stop;

pub(super) use fixpoint::evaluate;
pub(super) use stop::Stop;
