//! All that a document can say: logical axioms, declarations and annotations.

use std::cmp::Ordering;

use super::axiom::{Axiom, SourceLine};
use super::concept::{Concept, ConceptId, Kind, Name, Role, RoleId};
use super::terms::Terms;
use crate::base::Cause;

/// How deep annotations of annotations may nest.
pub(crate) const MAX_ANNOTATION_DEPTH: usize = 100;

/// The message for annotations that nest deeper than [`MAX_ANNOTATION_DEPTH`].
pub(crate) const DEEP_ANNOTATION: Cause =
    Cause::limit("the annotations nest deeper than the limit of 100 levels");

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum AnnotationValue {
    /// An IRI or an anonymous individual.
    Name(Name),
    Literal(ConceptId),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Annotation {
    pub property: Name,
    pub value: AnnotationValue,
    /// Those of this annotation itself.
    pub annotations: Vec<Annotation>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Statement {
    Declaration(Kind, Name),
    /// A subject, an annotation property and a value.
    Annotation(Name, Name, AnnotationValue),
    SubAnnotationProperty(Name, Name),
    AnnotationDomain(Name, Name),
    AnnotationRange(Name, Name),
    Logical(Axiom),
}

/// A statement with its annotations. The members of its sets are in order, so equal ones compare equal.
#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub statement: Statement,
    pub annotations: Vec<Annotation>,
    pub origin: SourceLine,
}

impl AnnotationValue {
    /// An order that does not depend on the numbers of the terms.
    pub fn compare(self, other: Self, terms: &Terms) -> Ordering {
        match (self, other) {
            (Self::Name(one), Self::Name(other)) => terms[one].cmp(&terms[other]),
            (Self::Literal(one), Self::Literal(other)) => terms.compare(one, other),
            (Self::Name(_), Self::Literal(_)) => Ordering::Less,
            (Self::Literal(_), Self::Name(_)) => Ordering::Greater,
        }
    }

    /// The text, if it is a literal.
    pub fn text(self, terms: &Terms) -> Option<&str> {
        match self {
            Self::Literal(literal) if let Concept::Literal(literal) = &terms[literal] => {
                Some(&literal.text)
            }
            _ => None,
        }
    }
}

impl Annotation {
    pub fn new(property: Name, value: AnnotationValue) -> Self {
        Self { property, value, annotations: Vec::new() }
    }

    /// Puts a set of annotations in order, at every depth.
    pub fn sort(all: &mut Vec<Self>, terms: &Terms) {
        for annotation in all.iter_mut() {
            Self::sort(&mut annotation.annotations, terms);
        }
        all.sort_by(|one, other| one.compare(other, terms));
        all.dedup();
    }

    fn compare(&self, other: &Self, terms: &Terms) -> Ordering {
        terms[self.property]
            .cmp(&terms[other.property])
            .then_with(|| self.value.compare(other.value, terms))
            .then_with(|| Self::compare_all(&self.annotations, &other.annotations, terms))
    }

    pub fn compare_all(one: &[Self], other: &[Self], terms: &Terms) -> Ordering {
        let difference = one.iter().zip(other).find(|(one, other)| one != other);
        difference.map_or(one.len().cmp(&other.len()), |(one, other)| one.compare(other, terms))
    }

    /// Visits some annotations, and all those within them.
    pub fn visit_all(all: &[Self], visit: &mut impl FnMut(&Self)) {
        for annotation in all {
            visit(annotation);
            Self::visit_all(&annotation.annotations, visit);
        }
    }
}

impl Statement {
    pub fn axiom(&self) -> Option<&Axiom> {
        if let Self::Logical(axiom) = self { Some(axiom) } else { None }
    }

    /// The entity that it is about, and under which an editor shows it. The subject of an annotation
    /// is only an IRI, so it has no kind.
    pub fn subject(&self, terms: &Terms) -> Option<(Option<Kind>, Name)> {
        let (kind, name) = match *self {
            Self::Declaration(kind, name) => (kind, name),
            Self::Annotation(name, ..) => return Some((None, name)),
            Self::SubAnnotationProperty(name, _)
            | Self::AnnotationDomain(name, _)
            | Self::AnnotationRange(name, _) => (Kind::AnnotationProperty, name),
            Self::Logical(ref axiom) => subject(axiom, terms)?,
        };
        Some((Some(kind), name))
    }
}

fn subject(axiom: &Axiom, terms: &Terms) -> Option<(Kind, Name)> {
    let property = |role: RoleId| match terms[role] {
        Role::Named(name) if terms.is_data_role(role) => Some((Kind::DataProperty, name)),
        Role::Named(name) | Role::Inverse(name) => Some((Kind::Property, name)),
        Role::And(_) | Role::Chain(..) => None,
    };
    let named = |kind, concept| Some((kind, terms.name_of(concept)?));
    match *axiom {
        Axiom::Disjoint(ref all) | Axiom::Different(ref all) if all.len() > 2 => None,
        Axiom::DisjointRoles(ref all) if all.len() > 2 => None,
        Axiom::Equivalent(ref all) | Axiom::Disjoint(ref all) => named(Kind::Class, all[0]),
        Axiom::SubClass(class, _) | Axiom::DisjointUnion(class, _) | Axiom::Key(class, _) => {
            named(Kind::Class, class)
        }
        Axiom::SubRole(ref chain, sup) => property(if chain.len() == 1 { chain[0] } else { sup }),
        Axiom::EquivalentRoles(ref all) | Axiom::DisjointRoles(ref all) => property(all[0]),
        Axiom::Inverse(role, _)
        | Axiom::Domain(role, _)
        | Axiom::Range(role, _)
        | Axiom::Characteristic(_, role) => property(role),
        Axiom::Type(individual, _)
        | Axiom::Related(_, individual, _)
        | Axiom::Unrelated(_, individual, _) => named(Kind::Individual, individual),
        Axiom::Same(ref all) | Axiom::Different(ref all) => named(Kind::Individual, all[0]),
        Axiom::DatatypeDefinition(datatype, _) => named(Kind::Datatype, datatype),
        Axiom::Rule(_) | Axiom::Lcs(..) | Axiom::Unread(..) => None,
    }
}

impl Entry {
    pub fn new(
        terms: &Terms,
        mut statement: Statement,
        mut annotations: Vec<Annotation>,
        origin: SourceLine,
    ) -> Self {
        match &mut statement {
            Statement::Logical(
                Axiom::Equivalent(all)
                | Axiom::Disjoint(all)
                | Axiom::DisjointUnion(_, all)
                | Axiom::Same(all)
                | Axiom::Different(all),
            ) => all.sort_by(|&one, &other| terms.compare(one, other)),
            Statement::Logical(
                Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) | Axiom::Key(_, all),
            ) => all.sort_by(|&one, &other| terms.compare_roles(one, other)),
            _ => {}
        }
        Annotation::sort(&mut annotations, terms);
        Self { statement, annotations, origin }
    }

    /// A statement that no file has.
    pub fn made(terms: &Terms, statement: Statement) -> Self {
        Self::new(terms, statement, Vec::new(), SourceLine::default())
    }
}
