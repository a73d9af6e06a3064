//! How concepts, roles and plain names are numbered in facts.
//!
//! The top two bits of a value tell its kind, so that any column of symbols can be printed.

use crate::datalog::Value;
use crate::syntax::{ConceptId, Name, RoleId};

const ROLE: Value = 1 << 30;
const TEXT: Value = 2 << 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Term {
    Concept(ConceptId),
    Role(RoleId),
    /// A symbol that is only its text, such as a node's name.
    Text(Name),
}

impl Term {
    pub fn of(value: Value) -> Self {
        match value {
            ..ROLE => Self::Concept(ConceptId(value)),
            ROLE..TEXT => Self::Role(RoleId(value - ROLE)),
            TEXT.. => Self::Text(Name(value - TEXT)),
        }
    }
}

/// Something that can stand in a fact.
pub(crate) trait Field: Copy {
    fn value(self) -> Value;
    fn from_value(value: Value) -> Self;
}

macro_rules! field {
    ($type:ident, $tag:expr) => {
        impl Field for $type {
            fn value(self) -> Value {
                self.0 | $tag
            }

            fn from_value(value: Value) -> Self {
                Self(value & (ROLE - 1))
            }
        }
    };
}
field!(ConceptId, 0);
field!(RoleId, ROLE);
field!(Name, TEXT);
