//! What the predicates of OWL, RDF and RDFS are for.

use crate::syntax::vocabulary::{OWL, RDF, RDFS, XSD};
use crate::syntax::{Kind, Name, Ontology};

pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// The predicates by which an annotated axiom quotes its subject, predicate and object.
pub(super) const QUOTING: [&str; 3] = ["annotatedSource", "annotatedProperty", "annotatedTarget"];

/// The local part of an IRI in the vocabulary of OWL, RDF or RDFS, whose words do not overlap.
pub(super) fn reserved(iri: &str) -> Option<&str> {
    [OWL, RDF, RDFS].iter().find_map(|namespace| iri.strip_prefix(namespace))
}

/// Whether a predicate says what its subject is made of, rather than stating an axiom about it.
pub(super) fn is_structural(word: &str) -> bool {
    matches!(
        word,
        "first"
            | "rest"
            | "onProperty"
            | "someValuesFrom"
            | "allValuesFrom"
            | "hasValue"
            | "hasSelf"
            | "intersectionOf"
            | "unionOf"
            | "complementOf"
            | "oneOf"
            | "inverseOf"
            | "onClass"
            | "onDataRange"
            | "cardinality"
            | "minCardinality"
            | "maxCardinality"
            | "qualifiedCardinality"
            | "minQualifiedCardinality"
            | "maxQualifiedCardinality"
            | "onDatatype"
            | "withRestrictions"
            | "datatypeComplementOf"
            | "members"
            | "distinctMembers"
            | "sourceIndividual"
            | "assertionProperty"
            | "targetIndividual"
            | "targetValue"
    )
}

/// Whether a predicate has a part in the mapping to axioms, which no declaration takes away.
fn is_logical(iri: &str) -> bool {
    let Some(word) = reserved(iri) else { return iri.starts_with(XSD) };
    is_structural(word)
        || matches!(
            word,
            "type"
                | "imports"
                | "versionIRI"
                | "subClassOf"
                | "equivalentClass"
                | "disjointWith"
                | "disjointUnionOf"
                | "subPropertyOf"
                | "propertyChainAxiom"
                | "equivalentProperty"
                | "propertyDisjointWith"
                | "domain"
                | "range"
                | "sameAs"
                | "differentFrom"
                | "hasKey"
        )
}

pub(super) fn is_builtin_annotation(iri: &str) -> bool {
    matches!(
        reserved(iri).unwrap_or_default(),
        "label"
            | "comment"
            | "seeAlso"
            | "isDefinedBy"
            | "deprecated"
            | "versionInfo"
            | "priorVersion"
            | "backwardCompatibleWith"
            | "incompatibleWith"
    )
}

/// Whether a property is for annotations only.
pub(super) fn is_annotation(ontology: &Ontology, property: Name) -> bool {
    let terms = &ontology.terms;
    (terms.is(property, Kind::AnnotationProperty) && !terms.is(property, Kind::Property))
        || is_builtin_annotation(&terms[property])
}

/// Whether all triples with this predicate can be dropped. The OWL API declares `owl:minCardinality`
/// and the like as annotation properties, once it has met one out of place.
pub(super) fn is_meaningless(ontology: &Ontology, predicate: Name) -> bool {
    is_annotation(ontology, predicate) && !is_logical(&ontology.terms[predicate])
}
