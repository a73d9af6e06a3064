//! The triples of one document that may have a logical meaning.

use oxrdf::{NamedOrBlankNode, Quad, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Interner;
use crate::read::Header;
use crate::syntax::vocabulary::{LABEL, OWL, RDF, RDFS, XSD};
use crate::syntax::{Concept, ConceptId, Kind, Name, Ontology};

pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Iri(Name),
    Blank(u32),
    Literal(ConceptId),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Triple {
    pub subject: Node,
    pub predicate: Name,
    pub object: Node,
    pub line: u32,
}

#[derive(Default)]
pub(in crate::read) struct Graph {
    pub(super) triples: Vec<Triple>,
    blanks: Interner,
    /// For each node, the triples that describe it as an expression or a list.
    pub(super) parts: FxHashMap<Node, smallvec::SmallVec<[u32; 4]>>,
    /// Nodes that are described by annotations alone: ontologies, and annotated axioms.
    pub(super) annotated: FxHashSet<Node>,
    pub(super) object_properties: FxHashSet<Name>,
}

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
                | "annotatedSource"
                | "annotatedTarget"
        )
}

fn is_builtin_annotation(word: &str) -> bool {
    matches!(
        word,
        "label"
            | "comment"
            | "seeAlso"
            | "isDefinedBy"
            | "deprecated"
            | "versionInfo"
            | "priorVersion"
            | "backwardCompatibleWith"
            | "incompatibleWith"
            | "annotatedProperty"
    )
}

/// Whether a property is for annotations only.
pub(super) fn is_annotation(ontology: &Ontology, property: Name) -> bool {
    let terms = &ontology.terms;
    (terms.is(property, Kind::AnnotationProperty) && !terms.is(property, Kind::Property))
        || reserved(&terms[property]).is_some_and(is_builtin_annotation)
}

impl Graph {
    pub(super) fn add(
        &mut self,
        quad: &Quad,
        line: usize,
        ontology: &mut Ontology,
        header: &mut Header,
    ) {
        let (iri, terms) = (quad.predicate.as_str(), &mut ontology.terms);
        let word = reserved(iri).unwrap_or_default();
        if let (LABEL, NamedOrBlankNode::NamedNode(subject), Term::Literal(label)) =
            (iri, &quad.subject, &quad.object)
        {
            let subject = terms.name(subject.as_str());
            return terms.offer_label(subject, label.value(), label.language().unwrap_or_default());
        }
        let predicate = terms.name(iri);
        let is_reification = matches!(word, "annotatedSource" | "annotatedTarget");
        // The OWL API declares `owl:minCardinality` and the like as annotation properties, once it
        // has met one out of place.
        if (is_annotation(ontology, predicate) && !is_logical(iri))
            || (is_reification && !quad.object.is_blank_node())
        {
            return;
        }
        let terms = &mut ontology.terms;
        let subject = match &quad.subject {
            NamedOrBlankNode::NamedNode(node) => Node::Iri(terms.name(node.as_str())),
            NamedOrBlankNode::BlankNode(node) => Node::Blank(self.blanks.intern(node.as_str())),
        };
        let object = match &quad.object {
            Term::NamedNode(node) => Node::Iri(terms.name(node.as_str())),
            Term::BlankNode(node) => Node::Blank(self.blanks.intern(node.as_str())),
            Term::Literal(it) => Node::Literal(terms.literal(
                it.value(),
                it.datatype().as_str(),
                it.language().unwrap_or_default(),
            )),
        };
        match (word, object) {
            ("type", Node::Iri(class)) if self.declare(subject, class, ontology, header) => {}
            ("imports", Node::Iri(name)) => {
                header.imports.push((ontology.terms[name].to_owned(), line))
            }
            ("versionIRI", Node::Iri(name)) => header.iris.push(ontology.terms[name].to_owned()),
            _ => {
                if is_structural(word) || iri.starts_with(XSD) {
                    let parts = self.parts.entry(subject).or_default();
                    let is_same = |&part: &u32| {
                        (self.triples[part as usize].predicate, self.triples[part as usize].object)
                            == (predicate, object)
                    };
                    if parts.iter().take(16).any(is_same) {
                        return;
                    }
                    parts.push(self.triples.len() as u32);
                }
                self.triples.push(Triple { subject, predicate, object, line: line as u32 });
            }
        }
    }

    /// Applies `subject rdf:type class` if it is only a declaration.
    fn declare(
        &mut self,
        subject: Node,
        class: Name,
        ontology: &mut Ontology,
        header: &mut Header,
    ) -> bool {
        let terms = &mut ontology.terms;
        let kind = match reserved(&terms[class]) {
            Some("Class" | "DeprecatedClass") => Kind::Class,
            Some("ObjectProperty") => Kind::Property,
            Some("DatatypeProperty") => Kind::DataProperty,
            Some("AnnotationProperty" | "OntologyProperty") => Kind::AnnotationProperty,
            Some("NamedIndividual") => Kind::Individual,
            Some("Datatype" | "DataRange") => Kind::Datatype,
            Some("Restriction" | "List" | "Property" | "DeprecatedProperty") => return true,
            Some(word @ ("Ontology" | "Axiom" | "Annotation")) => {
                if let ("Ontology", Node::Iri(name)) = (word, subject) {
                    header.iris.push(terms[name].to_owned());
                }
                self.annotated.insert(subject);
                return true;
            }
            _ => return terms[class].strip_prefix(SWRL).is_some_and(|word| word != "Imp"),
        };
        if let Node::Iri(name) = subject {
            terms.declare(name, kind);
            self.object_properties.extend((kind == Kind::Property).then_some(name));
        }
        true
    }

    /// A triple as it is shown in a report.
    pub(super) fn show(&self, triple: Triple, ontology: &Ontology) -> String {
        let terms = &ontology.terms;
        let show = |node| match node {
            Node::Iri(name) => format!("<{}>", &terms[name]),
            Node::Literal(literal) if let Concept::Literal(literal) = &terms[literal] => {
                format!("{:?}", crate::base::shortened(&literal.text))
            }
            Node::Blank(_) | Node::Literal(_) => "[]".to_owned(),
        };
        [triple.subject, Node::Iri(triple.predicate), triple.object].map(show).join(" ")
    }
}
