//! Readers: one module for each format, all of which produce the same axioms.

mod catalog;
mod cgif;
mod detect;
mod feed;
mod functional;
mod kb;
mod load;
mod manchester;
mod obo;
mod owl_xml;
mod pieces;
mod question;
mod rdf;
mod structure;
mod wrapper;
mod xml;

pub use load::Loader;

/// What a document says of itself.
#[derive(Debug, Default)]
struct Header {
    /// Its ontology IRI, then its version IRI.
    iris: Vec<String>,
    /// What it imports, and on which line.
    imports: Vec<(String, usize)>,
}
