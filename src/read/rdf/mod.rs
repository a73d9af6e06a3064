//! RDF/XML, Turtle and N-Triples: a parser gives the triples, and we map them to axioms.

mod annotations;
mod axioms;
mod document;
mod expressions;
mod graph;
mod rules;
mod triples;
mod turtle;
mod words;
mod xml;
mod xml_attributes;

pub(super) use document::read;
pub(super) use graph::{Graph, Keeping};
