//! Semi-naive evaluation: plans run as datafrog leapjoins, round by round, stratum by stratum.

mod admit;
mod agenda;
mod aggregate;
mod candidates;
mod cursor;
mod fixpoint;
mod leaders;
mod leap;
mod pipeline;
mod plans;
mod room;
mod round;
mod seek;
mod sieve;
mod stop;
mod trickle;

pub(super) use fixpoint::{Gain, evaluate};
pub(super) use room::Room;
pub(super) use stop::Stop;
