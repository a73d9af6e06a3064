//! What the predicates of OWL, RDF and RDFS are for.

use crate::syntax::swrl::SWRL;
use crate::syntax::vocabulary::{OWL, RDF, RDFS, XSD};
use crate::syntax::{Kind, Name, Ontology};

/// The predicates by which an annotated axiom quotes its subject, predicate and object.
pub(super) const QUOTING: [&str; 3] = ["annotatedSource", "annotatedProperty", "annotatedTarget"];

/// The drafts of OWL 2 had these namespaces for its new words, and files of that time still do.
const DRAFTS: [&str; 2] = ["http://www.w3.org/2006/12/owl11#", "http://www.w3.org/2006/12/owl2#"];

/// An undeclared predicate from one of these is taken for an annotation property.
const METADATA: [&str; 5] = [
    "http://purl.org/dc/",
    "http://www.w3.org/2004/02/skos/core#",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.obolibrary.org/obo/IAO_",
    "http://purl.org/vocab/vann/",
];

/// The local part of an IRI in the vocabulary of OWL, RDF or RDFS, whose words do not overlap.
pub(super) fn reserved(iri: &str) -> Option<&str> {
    [OWL, RDF, RDFS].iter().chain(&DRAFTS).find_map(|namespace| iri.strip_prefix(namespace))
}

/// Whether a predicate is from a vocabulary that is commonly used for annotations.
pub(super) fn is_common_metadata(iri: &str) -> bool {
    METADATA.iter().any(|start| iri.starts_with(start))
}

/// Whether a predicate is neither one that the mapping uses, nor known to be for annotations.
pub(super) fn is_unknown(ontology: &Ontology, predicate: Name) -> bool {
    let iri = &ontology.terms[predicate];
    !is_logical(iri) && !is_annotation(ontology, predicate) && !is_common_metadata(iri)
}

/// The kind of entity that a type declares.
pub(super) fn declared_kind(word: &str) -> Option<Kind> {
    Some(match word {
        "Class" | "DeprecatedClass" => Kind::Class,
        "ObjectProperty" => Kind::Property,
        "DatatypeProperty" => Kind::DataProperty,
        "AnnotationProperty" | "OntologyProperty" => Kind::AnnotationProperty,
        "NamedIndividual" => Kind::Individual,
        "Datatype" | "DataRange" => Kind::Datatype,
        _ => return None,
    })
}

/// Whether a predicate says what its subject is made of, rather than stating an axiom about it.
/// The facets of XSD and the words of SWRL are among these.
pub(super) fn is_part(iri: &str) -> bool {
    match reserved(iri) {
        Some(word) => builds_expression(word) || builds_axiom(word),
        None => iri.starts_with(XSD) || iri.starts_with(SWRL),
    }
}

/// Whether a predicate gives a part of an axiom that has a blank node of its own.
pub(super) fn builds_axiom(word: &str) -> bool {
    matches!(
        word,
        "members"
            | "distinctMembers"
            | "sourceIndividual"
            | "assertionProperty"
            | "targetIndividual"
            | "targetValue"
    )
}

/// Whether a word belongs to RDF's containers and reification, which have no meaning in OWL.
pub(super) fn is_rdf_only(word: &str) -> bool {
    let is_index = word.strip_prefix('_').is_some_and(|digits| digits.parse::<u32>().is_ok());
    is_index
        || matches!(
            word,
            "Bag"
                | "Seq"
                | "Alt"
                | "member"
                | "value"
                | "Statement"
                | "subject"
                | "predicate"
                | "object"
        )
}

/// Whether a word names the top or the bottom property.
pub(super) fn is_builtin_property(word: &str) -> bool {
    matches!(
        word,
        "topObjectProperty" | "bottomObjectProperty" | "topDataProperty" | "bottomDataProperty"
    )
}

fn builds_expression(word: &str) -> bool {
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
            | "langRange"
    )
}

/// Whether a predicate has a part in the mapping to axioms, which no declaration takes away.
fn is_logical(iri: &str) -> bool {
    let word = reserved(iri).unwrap_or_default();
    is_part(iri)
        || is_builtin_property(word)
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
