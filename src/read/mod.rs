//! Readers: one module for each format, all of which produce the same axioms.

mod catalog;
mod cgif;
mod detect;
mod documents;
mod feed;
mod functional;
mod header;
mod imports;
mod kb;
mod load;
mod manchester;
mod neighbours;
mod obo;
mod obo_graphs;
mod owl_xml;
mod pieces;
mod question;
mod rdf;
mod record;
mod structure;
mod wrapper;
mod xml;

pub use load::Loader;
pub(crate) use xml::file_iri;
