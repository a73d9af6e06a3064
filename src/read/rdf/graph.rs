//! The triples of one document that may have a logical meaning.

use oxrdf::{NamedOrBlankNode, Quad, Term, TermRef};
use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{QUOTING, SWRL, is_builtin_annotation, is_meaningless, is_structural, reserved};
use crate::base::Interner;
use crate::read::Header;
use crate::syntax::vocabulary::{LABEL, XSD};
use crate::syntax::{Concept, ConceptId, Kind, Name, Ontology};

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
    /// The triples that annotated axioms quote, and the places so far of those not yet complete.
    pub(super) quoted: Vec<Triple>,
    half_quoted: FxHashMap<Node, [Option<Node>; 3]>,
    pub(super) object_properties: FxHashSet<Name>,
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
        if let Some(place) = QUOTING.iter().position(|&it| it == word) {
            self.quote(place, quad, line as u32, ontology, header);
            // A blank node is kept, so that what describes it counts as used.
            if !quad.object.is_blank_node() {
                return;
            }
        } else if is_meaningless(ontology, predicate) {
            return;
        }
        let subject = self.node(quad.subject.as_ref().into(), ontology);
        let object = self.node(quad.object.as_ref(), ontology);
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

    fn node(&mut self, term: TermRef<'_>, ontology: &mut Ontology) -> Node {
        match term {
            TermRef::NamedNode(node) => Node::Iri(ontology.terms.name(node.as_str())),
            TermRef::BlankNode(node) => Node::Blank(self.blanks.intern(node.as_str())),
            TermRef::Literal(it) => Node::Literal(ontology.terms.literal(
                it.value(),
                it.datatype().as_str(),
                it.language().unwrap_or_default(),
            )),
        }
    }

    /// Takes in one `place` of the triple that an annotated axiom quotes.
    fn quote(
        &mut self,
        place: usize,
        quad: &Quad,
        line: u32,
        ontology: &mut Ontology,
        header: &mut Header,
    ) {
        let axiom = self.node(quad.subject.as_ref().into(), ontology);
        let mut places = self.half_quoted.remove(&axiom).unwrap_or_default();
        // Most quotes are of definitions and synonyms, whose texts must not be stored.
        let is_note = matches!(places[1], Some(Node::Iri(it)) if is_meaningless(ontology, it));
        places[place] =
            Some(if is_note { axiom } else { self.node(quad.object.as_ref(), ontology) });
        let [Some(subject), Some(Node::Iri(predicate)), Some(object)] = places else {
            self.half_quoted.insert(axiom, places);
            return;
        };
        let word = reserved(&ontology.terms[predicate]).unwrap_or_default();
        if is_meaningless(ontology, predicate) || matches!(word, "imports" | "versionIRI") {
            return;
        }
        match (word == "type", object) {
            (true, Node::Iri(class)) if self.declare(subject, class, ontology, header) => {}
            _ => self.quoted.push(Triple { subject, predicate, object, line }),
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
            // `rdfs:label` and the like are not reasoned with, so such a claim is reported.
            if matches!(kind, Kind::Property | Kind::DataProperty)
                && is_builtin_annotation(&terms[name])
            {
                return false;
            }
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
