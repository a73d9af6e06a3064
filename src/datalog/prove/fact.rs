//! What proofs are made of.

use crate::datalog::lang::{RelationId, Value};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    pub relation: RelationId,
    pub fields: Box<[Value]>,
}

/// The value of each variable of a rule, if it is bound.
pub(crate) type Binding = Vec<Option<Value>>;
