//! Semi-naive evaluation: plans run as datafrog leapjoins, round by round, stratum by stratum.

mod cursor;
mod fixpoint;
mod leap;
mod pipeline;
mod plans;
mod round;

pub(super) use fixpoint::evaluate;
pub(super) use plans::Plans;

use super::lang::Fault;

/// Why evaluation ended early.
pub(super) enum Stop {
    /// Arithmetic failed, or a rule cannot be planned.
    Fault(Fault),
    /// This relation took the database past its limit on facts.
    TooManyFacts(super::RelationId),
    /// This relation was still growing at the limit on rounds.
    TooManyRounds(super::RelationId),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
