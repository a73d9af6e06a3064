//! How concepts, roles and plain names are numbered in facts.
//!
//! The top two bits of a value tell its kind, so that any column of symbols can be printed.

use std::cmp::Ordering;

use crate::base::Result;
use crate::datalog::Value;
use crate::syntax::{BOTTOM, ConceptId, Name, Ontology, RoleId, TOP, Terms};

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

    pub fn concept(self) -> Option<ConceptId> {
        if let Self::Concept(concept) = self { Some(concept) } else { None }
    }

    /// The order of two values for `<` in a rule, which does not depend on their numbers.
    pub fn compare(left: Value, right: Value, terms: &Terms) -> Ordering {
        match (Self::of(left), Self::of(right)) {
            (Self::Concept(left), Self::Concept(right)) => terms.compare(left, right),
            (Self::Role(left), Self::Role(right)) => terms.compare_roles(left, right),
            (Self::Text(left), Self::Text(right)) => terms[left].cmp(&terms[right]),
            _ => left.cmp(&right),
        }
    }
}

/// The value that a text stands for in a column, whose type has its name in the built-in files.
pub(crate) fn parse_value(ontology: &mut Ontology, text: &str, type_name: &str) -> Result<Value> {
    Ok(match (type_name, text) {
        ("Concept", "owl:Thing") => TOP.value(),
        ("Concept", "owl:Nothing") => BOTTOM.value(),
        ("Concept" | "Place", _) => ontology.parse_concept_or_individual(text)?.value(),
        ("World", _) if text.starts_with("P>") => ontology.parse_concept(text)?.value(),
        ("Role", _) => ontology.parse_role(text)?.value(),
        _ => ontology.terms.name(text).value(),
    })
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
