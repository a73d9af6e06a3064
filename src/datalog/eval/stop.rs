//! Why evaluation can end early.

use crate::datalog::lang::{Fault, RelationId};

#[derive(Clone)]
pub(crate) enum Stop {
    /// The caller has cancelled the work.
    Cancelled,
    /// Arithmetic failed, or a rule cannot be planned.
    Fault(Fault),
    /// This relation took the database past its limit on facts.
    TooManyFacts(RelationId),
    /// This relation took the database past its limit on memory.
    OutOfMemory(RelationId),
    /// This relation was still growing at the limit on rounds.
    TooManyRounds(RelationId),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
