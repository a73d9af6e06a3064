//! Finds out which entailed triples a query reads, and gives names to its class expressions.

use indexmap::IndexSet;
use oxrdf::{BlankNode, NamedNode};
use spargebra::Query;
use spargebra::algebra::{GraphPattern, PropertyPathExpression};
use spargebra::term::{NamedNodePattern, TermPattern, TriplePattern};

use super::walk::{Use, pattern_mut, visit_patterns};
use crate::base::{Error, Result};
use crate::read::Loader;
use crate::syntax::vocabulary::{OWL, RDF, RDFS, THING};
use crate::syntax::{Axiom, Ontology};
use crate::task::Reading;

/// A blank node with one of these predicates of OWL is a class expression.
const CONSTRUCTORS: [&str; 5] =
    ["onProperty", "intersectionOf", "unionOf", "complementOf", "oneOf"];
/// More triples with these predicates of OWL may follow than are stated.
const NOT_DERIVED: [&str; 4] =
    ["differentFrom", "disjointWith", "propertyDisjointWith", "inverseOf"];

/// Adds to what is read, one query at a time.
pub(super) struct Preparer<'a> {
    pub ontology: &'a mut Ontology,
    pub reading: Reading,
}

impl Preparer<'_> {
    /// Returns whether a row may depend on a triple being absent.
    pub fn prepare(&mut self, name: &str, query: &mut Query) -> Result<bool> {
        self.reading.is_all |= matches!(query, Query::Describe { .. });
        let mut tests_absence = false;
        let mut outcome = Ok(());
        visit_patterns(pattern_mut(query), &mut |pattern, usage| {
            use GraphPattern::{Bgp, Group, LeftJoin, Path, Slice};
            tests_absence |= usage == Use::Test
                || matches!(pattern, Group { .. } | LeftJoin { .. } | Slice { .. });
            match pattern {
                Bgp { patterns } if outcome.is_ok() => {
                    outcome = self.name_expressions(name, patterns);
                    patterns.iter().for_each(|triple| self.read_triple(name, triple));
                }
                Path { path, .. } => self.read_path(name, path),
                _ => {}
            }
        });
        outcome.map(|()| tests_absence)
    }

    fn read_triple(&mut self, query: &str, triple: &TriplePattern) {
        let NamedNodePattern::NamedNode(predicate) = &triple.predicate else {
            self.reading.is_all = true;
            return;
        };
        let is_declaration = predicate.as_str().strip_prefix(RDF) == Some("type")
            && matches!(&triple.object, TermPattern::NamedNode(class)
                if class != THING && [OWL, RDFS].iter().any(|it| class.as_str().starts_with(it)));
        if !is_declaration {
            self.read_predicate(query, predicate);
        }
    }

    fn read_predicate(&mut self, query: &str, predicate: &NamedNode) {
        if let Some(word) =
            predicate.as_str().strip_prefix(OWL).filter(|it| NOT_DERIVED.contains(it))
        {
            self.ontology.warn(format!("{query} sees only the stated triples of owl:{word}"));
        }
        let terms = &mut self.ontology.terms;
        let name = terms
            .find_rdf_term(predicate.as_ref().into())
            .unwrap_or_else(|| terms.name(predicate.as_str()));
        self.reading.predicates.insert(name);
    }

    fn read_path(&mut self, query: &str, path: &PropertyPathExpression) {
        use PropertyPathExpression as Is;
        match path {
            Is::NamedNode(predicate) => self.read_predicate(query, predicate),
            Is::NegatedPropertySet(_) => self.reading.is_all = true,
            Is::Reverse(inner)
            | Is::ZeroOrMore(inner)
            | Is::OneOrMore(inner)
            | Is::ZeroOrOne(inner) => self.read_path(query, inner),
            Is::Sequence(first, second) | Is::Alternative(first, second) => {
                self.read_path(query, first);
                self.read_path(query, second);
            }
        }
    }

    /// Replaces each class expression without variables by a new name.
    fn name_expressions(&mut self, query: &str, triples: &mut Vec<TriplePattern>) -> Result<()> {
        for root in expression_roots(triples) {
            let (parts, others): (Vec<TriplePattern>, _) = {
                let nodes = nodes_below(&root, triples);
                triples.iter().cloned().partition(|it| is_part(it, &nodes))
            };
            if parts.iter().any(|it| matches!(it.object, TermPattern::Variable(_))) {
                let warning =
                    "has a class expression with a variable, which matches only the stated ones";
                self.ontology.warn(format!("{query} {warning}"));
                continue;
            }
            let iri = NamedNode::new_unchecked(format!(
                "urn:subsumer:expression:{}",
                self.reading.expressions.len()
            ));
            let mut text = format!("{iri} <{RDFS}subClassOf> {root} .\n");
            text.extend(parts.iter().map(|it| format!("{it} .\n")));
            let axioms =
                Loader::new().parse_beside(self.ontology, query, &text).unwrap_or_default();
            let [Axiom::SubClass(_, expression)] =
                Vec::from_iter(axioms.into_iter().map(|it| it.axiom))[..]
            else {
                return Err(Error::invalid("a class expression in the query is not one of OWL 2")
                    .in_file(query));
            };
            self.reading.expressions.push((self.ontology.terms.name(iri.as_str()), expression));
            *triples = others;
            for node in triples.iter_mut().flat_map(|it| [&mut it.subject, &mut it.object]) {
                if blank(node) == Some(&root) {
                    *node = iri.clone().into();
                }
            }
        }
        Ok(())
    }
}

fn blank(node: &TermPattern) -> Option<&BlankNode> {
    if let TermPattern::BlankNode(node) = node { Some(node) } else { None }
}

fn word<'a>(triple: &'a TriplePattern, namespace: &str) -> Option<&'a str> {
    let NamedNodePattern::NamedNode(predicate) = &triple.predicate else { return None };
    predicate.as_str().strip_prefix(namespace)
}

fn relates_classes(triple: &TriplePattern) -> bool {
    matches!(word(triple, RDFS), Some("subClassOf" | "domain" | "range"))
        || word(triple, OWL) == Some("equivalentClass")
}

/// The class expressions that stand where an entailed triple has a class.
fn expression_roots(triples: &[TriplePattern]) -> IndexSet<BlankNode> {
    let is_constructor =
        |it: &&TriplePattern| word(it, OWL).is_some_and(|word| CONSTRUCTORS.contains(&word));
    let expressions: IndexSet<&BlankNode> =
        triples.iter().filter(is_constructor).filter_map(|it| blank(&it.subject)).collect();
    let mut classes = Vec::new();
    for triple in triples {
        if relates_classes(triple) {
            classes.extend([&triple.subject, &triple.object]);
        } else if word(triple, RDF) == Some("type") {
            classes.push(&triple.object);
        }
    }
    classes.into_iter().filter_map(blank).filter(|it| expressions.contains(it)).cloned().collect()
}

/// Whether a triple is a part of the class expression that has these nodes.
fn is_part(triple: &TriplePattern, nodes: &IndexSet<BlankNode>) -> bool {
    blank(&triple.subject).is_some_and(|it| nodes.contains(it))
        && !relates_classes(triple)
        && matches!(triple.predicate, NamedNodePattern::NamedNode(_))
}

fn nodes_below(root: &BlankNode, triples: &[TriplePattern]) -> IndexSet<BlankNode> {
    let mut nodes = IndexSet::from([root.clone()]);
    loop {
        let count = nodes.len();
        let objects = triples
            .iter()
            .filter(|it| is_part(it, &nodes))
            .filter_map(|it| blank(&it.object).cloned());
        nodes.extend(objects.collect::<Vec<_>>());
        if nodes.len() == count {
            return nodes;
        }
    }
}
