//! Entities, class expressions and axioms that a caller can own.
//!
//! Each is a term's number with a shared handle on the store that has the term, so an answer can
//! hand out thousands of them without copying any text.

mod axiom;
mod by_text;
mod contents;
mod entity;
mod expression;
mod stated;
mod transfer;

pub use axiom::Axiom;
pub(super) use axiom::with_functional;
pub use entity::{Entity, EntityKind};
pub(super) use entity::{as_iri, as_iris, iris};
pub use expression::ClassExpression;
pub(super) use stated::StatedAxioms;
pub(super) use transfer::{Purpose, Transfer};
