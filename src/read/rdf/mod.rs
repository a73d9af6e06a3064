//! The syntaxes of RDF: a parser gives the triples, and we map them to axioms.

mod annotations;
mod axioms;
mod document;
mod expressions;
mod graph;
mod json_ld;
mod quads;
mod rules;
mod triples;
mod turtle;
mod words;
mod xml;
mod xml_attributes;

pub(super) use document::read;
pub(super) use graph::{Graph, Keeping};
pub(super) use json_ld::read_json_ld;
pub(super) use quads::has_quads;
