//! Which entailed triples someone reads.

use rustc_hash::FxHashSet;

use crate::syntax::vocabulary::{OWL, RDF, RDFS};
use crate::syntax::{ConceptId, Name, Terms};

#[derive(Debug, Clone, Default)]
pub(crate) struct Reading {
    /// Whether the triples of every predicate are read.
    pub is_all: bool,
    pub predicates: FxHashSet<Name>,
    /// Class expressions, each with a new name that stands for it in triples.
    pub expressions: Vec<(Name, ConceptId)>,
    /// Whether the triples of SPARQL's entailment regime are read too: those that hold of anything,
    /// and the domains and ranges.
    pub has_evident: bool,
}

impl Reading {
    pub fn all() -> Self {
        Self { is_all: true, ..Self::default() }
    }

    pub fn wants(&self, predicate: Name) -> bool {
        self.is_all || self.predicates.contains(&predicate)
    }
}

/// The predicates of RDF and OWL that have entailed triples.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Words {
    pub has_type: Name,
    pub same_as: Name,
    pub subclass: Name,
    pub same_class: Name,
    pub subproperty: Name,
    pub same_property: Name,
    pub domain: Name,
    pub range: Name,
}

impl Words {
    pub fn new(terms: &mut Terms) -> Self {
        let mut word = |namespace: &str, local: &str| terms.name(&[namespace, local].concat());
        Self {
            has_type: word(RDF, "type"),
            same_as: word(OWL, "sameAs"),
            subclass: word(RDFS, "subClassOf"),
            same_class: word(OWL, "equivalentClass"),
            subproperty: word(RDFS, "subPropertyOf"),
            same_property: word(OWL, "equivalentProperty"),
            domain: word(RDFS, "domain"),
            range: word(RDFS, "range"),
        }
    }

    /// Those whose subjects are classes or properties.
    pub fn of_schema(self) -> [Name; 6] {
        [
            self.subclass,
            self.same_class,
            self.subproperty,
            self.same_property,
            self.domain,
            self.range,
        ]
    }

    pub fn all(self) -> impl Iterator<Item = Name> {
        self.of_schema().into_iter().chain([self.has_type, self.same_as])
    }
}
