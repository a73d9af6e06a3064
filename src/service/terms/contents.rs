//! Builds an ontology from axioms, and lists what one has.

use std::sync::Arc;

use super::axiom::Axiom;
use super::entity::Entity;
use super::transfer::Purpose;
use crate::base::{ErrorKind, Result};
use crate::syntax::{Format, Kind, Ontology};

/// What stands for the file of an axiom that was not read from one. Its line is its position.
const ADDED: &str = "the added axioms";

impl Ontology {
    /// The ontology with some more axioms.
    ///
    /// A name that is no full IRI means the entity with that label or id, if there is one. It is an
    /// error if there are several.
    pub fn with_axioms(mut self, axioms: impl IntoIterator<Item = Axiom>) -> Result<Self> {
        self.written = None;
        self.triples = None;
        // Axioms that are added to `.kb` files alone are treated like one more of them.
        let is_kb = !self.sources.is_empty() && !self.has_owl();
        self.reading = self.sources.len() as u32;
        self.sources.push((ADDED.to_owned(), if is_kb { Format::Kb } else { Format::Functional }));
        for (position, axiom) in (1..).zip(axioms) {
            let copy = axiom.copy_to(&mut self, Purpose::Addition);
            self.add(copy.map_err(|error| error.on_line(ADDED, position))?, position);
        }
        self.finish();
        Ok(self)
    }

    /// Its logical axioms, in the order in which they were read.
    pub fn axioms(&self) -> impl ExactSizeIterator<Item = Axiom> {
        let shared = Arc::new(self.overlay());
        self.axioms.iter().map(move |stated| Axiom::of(&shared, stated.axiom.clone()))
    }

    /// Its classes, without owl:Thing and owl:Nothing.
    pub fn classes(&self) -> impl Iterator<Item = Entity> {
        let shared = Arc::new(self.overlay());
        self.classes.iter().map(move |&class| Entity::of(&shared, class))
    }

    /// Its named individuals.
    pub fn individuals(&self) -> impl Iterator<Item = Entity> {
        let shared = Arc::new(self.overlay());
        self.named_individuals().map(move |individual| Entity::of(&shared, individual))
    }

    /// Its object properties and data properties.
    pub fn properties(&self) -> impl Iterator<Item = Entity> {
        let shared = Arc::new(self.overlay());
        self.property_names.iter().map(move |&name| Entity::named(&shared, name, Kind::Property))
    }

    /// The entity with this IRI, id, label or synonym. A class comes before an individual of the
    /// same name, and that before a property.
    pub fn entity(&self, name: &str) -> Result<Entity> {
        let mut found = self.entity_named(name, Kind::Class).map(|name| (name, Kind::Class));
        for kind in [Kind::Individual, Kind::Property] {
            if found.as_ref().is_err_and(|error| error.kind() != ErrorKind::AmbiguousName) {
                match self.entity_named(name, kind) {
                    Err(error) if error.kind() != ErrorKind::AmbiguousName => {}
                    other => found = other.map(|name| (name, kind)),
                }
            }
        }
        if found.as_ref().is_err_and(|it| it.kind() == ErrorKind::UnknownName) {
            return Err(self.unknown_name(name, &[Kind::Class, Kind::Individual, Kind::Property]));
        }
        found.map(|(name, kind)| Entity::named(&Arc::new(self.overlay()), name, kind))
    }
}
