//! Writers: ontologies in three syntaxes, and each answer in each of its formats.

mod answer;
mod answers;
mod branches;
mod dot;
mod format;
mod functional;
mod inert;
mod iri;
mod ontology;
mod program;
mod prose;
mod rdf;
mod rdf_xml;
mod tsv;

pub use answer::Answer;
pub use format::Format;
