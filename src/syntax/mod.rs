//! What ontologies are made of: interned names, hash-consed concepts and roles, and axioms.
//!
//! One concept type serves every logic. Each logic says for itself which constructors it covers.
use crate::base::Cause;

mod axiom;
mod concept;
mod document;
mod features;
mod graph;
mod iri;
mod labels;
mod lexicon;
mod meanings;
mod measure;
pub(crate) mod notation;
pub(crate) mod obo_graphs;
pub(crate) mod obo_tags;
mod ontology;
mod print;
mod print_graph;
mod statement;
pub(crate) mod swrl;
mod terms;
mod triples;
pub(crate) mod values;
pub(crate) mod vocabulary;
mod xml_literal;

pub(crate) use axiom::{
    Axiom, Characteristic, MISSING_IMPORT, OBO_ONLY_LINE, SourceLine, Stated, UNAPPLIED_TAG,
    disjoint_members, distinct,
};
pub(crate) use concept::{BOTTOM, Concept, ConceptId, Kind, Name, Role, RoleId, TOP};
pub use document::{Document, Losses};
pub(crate) use document::{Heading, visit_annotations};
pub(crate) use features::Features;
pub(crate) use graph::{Graph, GraphNode};
pub(crate) use labels::{Label, LabelKind};
pub(crate) use meanings::{Names, Spelling};
pub(crate) use measure::Measure;
pub(crate) use ontology::Format;
pub use ontology::Ontology;
pub use print::Notation;
pub(crate) use print::{Naming, Printer};
pub(crate) use print_graph::GraphPrinter;
pub(crate) use statement::{
    Annotation, AnnotationValue, DEEP_ANNOTATION, Entry, MAX_ANNOTATION_DEPTH, Statement,
};
pub(crate) use terms::{Normalizer, Terms};
pub(crate) use values::{Datatype, Family, LONG_NUMBER, Literal, Overlap};
pub(crate) use xml_literal::{CanonicalXml, Namespaces, is_name_char, starts_name};

/// How deep the brackets of a concept may nest in any input.
pub(crate) const MAX_NESTING: usize = 10_000;

/// The message for input that nests deeper than [`MAX_NESTING`].
pub(crate) const TOO_DEEP: Cause =
    Cause::limit("the expression nests deeper than the limit of 10,000 levels");
pub(crate) use iri::absolute;
pub(crate) use triples::{StatedTriple, Triple};
