//! OWL 2's mapping of expressions and rule atoms to blank nodes.

use super::description::{Object, Properties, Resource};
use super::structure::has_data;
use crate::base::grow_stack;
use crate::syntax::swrl::{Argument, Atom, Predicate};
use crate::syntax::{Concept, ConceptId, Name, RoleId, TOP, Terms};

#[derive(Clone, Copy)]
pub(super) struct Expressions<'a>(pub &'a Terms);

impl<'a> Expressions<'a> {
    pub fn role(self, role: RoleId) -> Object<'a> {
        match self.0.role_names(role)[0] {
            (name, false) => Object::name(name),
            (name, true) => Object::Node(Properties::of([("owl:inverseOf", Object::name(name))])),
        }
    }

    pub fn value(self, value: ConceptId) -> Object<'a> {
        match &self.0[value] {
            Concept::Literal(literal) => Object::Literal(literal),
            Concept::Nominal(name) => Object::name(*name),
            _ => self.concept(value, false),
        }
    }

    pub fn concept(self, concept: ConceptId, is_data: bool) -> Object<'a> {
        let terms = self.0;
        let is_value = |it: &ConceptId| terms[*it].is_value();
        let inner = |it: ConceptId| grow_stack(|| self.concept(it, is_data));
        let list = |all: &[ConceptId]| Object::List(all.iter().map(|&it| inner(it)).collect());
        let values =
            |all: &[ConceptId]| Object::List(all.iter().map(|&it| self.value(it)).collect());
        let part = match &terms[concept] {
            Concept::Top if is_data => return Object::word("rdfs:Literal"),
            Concept::Top | Concept::Bottom => return Object::name(Name(concept.0)),
            Concept::Class(name) | Concept::Datatype(name) => return Object::name(*name),
            Concept::Nominal(_) | Concept::Literal(_) => ("owl:oneOf", values(&[concept])),
            Concept::Or(all) if all.iter().all(is_value) => ("owl:oneOf", values(all)),
            Concept::And(all) => ("owl:intersectionOf", list(all)),
            Concept::Or(all) => ("owl:unionOf", list(all)),
            Concept::Not(it) if is_data => ("owl:datatypeComplementOf", inner(*it)),
            Concept::Not(it) => ("owl:complementOf", inner(*it)),
            Concept::Facets(base, facets) => {
                let facet = |&(facet, value): &(Name, ConceptId)| {
                    Object::Node(Properties(vec![(Resource::Name(facet), self.value(value))]))
                };
                let facets = Object::List(facets.iter().map(facet).collect());
                let parts = [("owl:onDatatype", inner(*base)), ("owl:withRestrictions", facets)];
                return Object::Node(Properties::typed("rdfs:Datatype", parts));
            }
            restriction => return self.restriction(restriction),
        };
        Object::Node(Properties::typed(if is_data { "rdfs:Datatype" } else { "owl:Class" }, [part]))
    }

    fn restriction(self, restriction: &Concept) -> Object<'a> {
        let role = restriction.role().expect("what OWL lacks is screened out");
        let filler = restriction.operands().first().copied().unwrap_or(TOP);
        let is_data = has_data(self.0, role, filler);
        let inner = || grow_stack(|| self.concept(filler, is_data));
        let counted = |count, plain, qualified| match filler {
            TOP => vec![(plain, Object::Count(count))],
            _ => vec![
                (qualified, Object::Count(count)),
                (if is_data { "owl:onDataRange" } else { "owl:onClass" }, inner()),
            ],
        };
        let parts = match *restriction {
            Concept::Some(..) if self.0[filler].is_value() => {
                vec![("owl:hasValue", self.value(filler))]
            }
            Concept::Some(..) => vec![("owl:someValuesFrom", inner())],
            Concept::Only(..) => vec![("owl:allValuesFrom", inner())],
            Concept::Min(count, ..) => {
                counted(count, "owl:minCardinality", "owl:minQualifiedCardinality")
            }
            Concept::Max(count, ..) => {
                counted(count, "owl:maxCardinality", "owl:maxQualifiedCardinality")
            }
            Concept::Exactly(count, ..) => {
                counted(count, "owl:cardinality", "owl:qualifiedCardinality")
            }
            _ => vec![("owl:hasSelf", Object::True)],
        };
        let property = ("owl:onProperty", self.role(role));
        Object::Node(Properties::typed("owl:Restriction", [property].into_iter().chain(parts)))
    }

    /// The cells of this list have a type, which some tools need.
    pub fn atoms(self, atoms: &'a [Atom]) -> Object<'a> {
        atoms.iter().rfold(Object::word("rdf:nil"), |rest, atom| {
            Object::Node(Properties::typed(
                "swrl:AtomList",
                [("rdf:first", self.atom(atom)), ("rdf:rest", rest)],
            ))
        })
    }

    fn atom(self, atom: &'a Atom) -> Object<'a> {
        let arguments = atom.arguments.iter().map(|argument| match argument {
            Argument::Value(value) => self.value(*value),
            Argument::Variable(iri) => Object::Resource(Resource::Iri(iri)),
        });
        let (kind, predicate) = match atom.predicate {
            Predicate::Class(range) if self.0.is_data_range(range) => {
                ("swrl:DataRangeAtom", Some(("swrl:dataRange", self.concept(range, true))))
            }
            Predicate::Class(class) => {
                ("swrl:ClassAtom", Some(("swrl:classPredicate", self.concept(class, false))))
            }
            Predicate::Role(role) if self.0.is_data_role(role) => {
                ("swrl:DatavaluedPropertyAtom", Some(("swrl:propertyPredicate", self.role(role))))
            }
            Predicate::Role(role) => {
                ("swrl:IndividualPropertyAtom", Some(("swrl:propertyPredicate", self.role(role))))
            }
            Predicate::Same => ("swrl:SameIndividualAtom", None),
            Predicate::Different => ("swrl:DifferentIndividualsAtom", None),
            Predicate::BuiltIn(ref iri) => {
                let parts = [
                    ("swrl:builtin", Object::Resource(Resource::Iri(iri))),
                    ("swrl:arguments", Object::List(arguments.collect())),
                ];
                return Object::Node(Properties::typed("swrl:BuiltinAtom", parts));
            }
        };
        let arguments = ["swrl:argument1", "swrl:argument2"].into_iter().zip(arguments);
        Object::Node(Properties::typed(kind, predicate.into_iter().chain(arguments)))
    }
}
