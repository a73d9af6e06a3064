//! Why a fact holds, and why another does not.
//!
//! Evaluation records only the round in which each fact appeared, and only when asked to. The rest
//! is found afterwards, by searching backwards through the rules as they were written.

mod matcher;
mod proof;
mod why_not;

pub(crate) use proof::{Proof, Step};

use super::lang::{RelationId, Value};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    pub relation: RelationId,
    pub fields: Box<[Value]>,
}

/// The value of each variable of a rule, if it is bound.
pub(crate) type Binding = Vec<Option<Value>>;
