//! Named classes, individuals and properties.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::transfer::{Purpose, Transfer};
use crate::base::{Error, Result, shortened};
use crate::syntax::{Concept, ConceptId, Kind, Name, Ontology, RoleId};

/// A named class, individual or property.
///
/// Two entities are equal if they have the same kind and the same IRI. An entity displays as it
/// could be typed: by its label if that is unambiguous, and otherwise by its id or its IRI.
///
/// ```
/// use subsumer::{Entity, EntityKind};
///
/// let heart = Entity::class("http://purl.obolibrary.org/obo/UBERON_0000948");
/// assert_eq!(heart.to_string(), "UBERON:0000948");
/// assert_eq!("UBERON:0000948".parse::<Entity>()?, heart);
/// assert_eq!("Individual: ada".parse::<Entity>()?.kind(), EntityKind::Individual);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Clone)]
pub struct Entity {
    pub(crate) ontology: Arc<Ontology>,
    name: Name,
    kind: EntityKind,
}

/// What an [`Entity`] stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EntityKind {
    /// A set of individuals.
    Class,
    /// One individual.
    Individual,
    /// A relation between individuals.
    ObjectProperty,
    /// A relation between individuals and literals.
    DataProperty,
}

impl EntityKind {
    fn in_store(self) -> Kind {
        match self {
            Self::Class => Kind::Class,
            Self::Individual => Kind::Individual,
            Self::ObjectProperty | Self::DataProperty => Kind::Property,
        }
    }
}

impl Entity {
    /// The class with this IRI. In a question, an id or a label will do as well.
    pub fn class(iri: &str) -> Self {
        Self::new(EntityKind::Class, iri, None)
    }

    /// The individual with this IRI.
    pub fn individual(iri: &str) -> Self {
        Self::new(EntityKind::Individual, iri, None)
    }

    /// The object property with this IRI.
    pub fn object_property(iri: &str) -> Self {
        Self::new(EntityKind::ObjectProperty, iri, None)
    }

    /// The same entity with a label, which it brings into an ontology that has none for it.
    #[must_use]
    pub fn with_label(&self, label: &str) -> Self {
        Self::new(self.kind, self.iri(), Some(label))
    }

    /// Its IRI. A name from a `.kb` file is its own IRI.
    pub fn iri(&self) -> &str {
        &self.ontology.terms[self.name]
    }

    /// Its label, in the language that the ontology was loaded with if there is a choice.
    pub fn label(&self) -> Option<&str> {
        self.ontology.label(self.name)
    }

    /// What it stands for.
    pub fn kind(&self) -> EntityKind {
        self.kind
    }

    fn new(kind: EntityKind, iri: &str, label: Option<&str>) -> Self {
        let mut ontology = Ontology::default();
        let name = ontology.terms.name(iri);
        let is_data = kind == EntityKind::DataProperty;
        ontology.terms.declare(name, if is_data { Kind::DataProperty } else { kind.in_store() });
        if let Some(label) = label {
            ontology.labels.add_printed(name, label);
        }
        ontology.index_names();
        Self { ontology: Arc::new(ontology), name, kind }
    }

    pub(in crate::service) fn named(ontology: &Arc<Ontology>, name: Name, kind: Kind) -> Self {
        let kind = match kind {
            Kind::Class => EntityKind::Class,
            Kind::Individual => EntityKind::Individual,
            _ if ontology.terms.is(name, Kind::DataProperty) => EntityKind::DataProperty,
            _ => EntityKind::ObjectProperty,
        };
        Self { ontology: ontology.clone(), name, kind }
    }

    /// The entity that a concept is, if it is a class or an individual.
    pub(in crate::service) fn try_of(ontology: &Arc<Ontology>, concept: ConceptId) -> Option<Self> {
        let terms = &ontology.terms;
        let (name, kind) = match terms[concept] {
            Concept::Class(name) => (name, Kind::Class),
            Concept::Nominal(name) => (name, Kind::Individual),
            Concept::Top | Concept::Bottom => (terms.find_name(terms.iri(concept))?, Kind::Class),
            _ => return None,
        };
        Some(Self::named(ontology, name, kind))
    }

    /// `concept` must be a class or an individual.
    pub(in crate::service) fn of(ontology: &Arc<Ontology>, concept: ConceptId) -> Self {
        Self::try_of(ontology, concept).expect("the concept is a class or an individual")
    }

    pub(in crate::service) fn all(
        ontology: &Arc<Ontology>,
        concepts: impl IntoIterator<Item = ConceptId>,
    ) -> Vec<Self> {
        concepts.into_iter().map(|concept| Self::of(ontology, concept)).collect()
    }

    /// The concept of a class or an individual in its own store.
    pub(crate) fn concept(&self) -> ConceptId {
        let terms = &self.ontology.terms;
        let concept = match self.kind {
            EntityKind::Individual => terms.find(&Concept::Nominal(self.name)),
            _ => terms.find_class(self.name),
        };
        concept.expect("the entity is a class or an individual")
    }

    /// A class or an individual for a list: its label and its id, or its id alone.
    pub(crate) fn listed(&self) -> String {
        match self.kind {
            EntityKind::Class | EntityKind::Individual => {
                self.ontology.printer().entity(self.concept())
            }
            _ => self.to_string(),
        }
    }

    /// The class or the individual with its name, in another ontology. OWL lets one name have
    /// several kinds, so any entity can be taken as either.
    pub(super) fn concept_in(
        &self,
        to: &mut Ontology,
        kind: Kind,
        purpose: Purpose,
    ) -> Result<ConceptId> {
        Transfer::new(&self.ontology, to, purpose).entity(self.name, kind)
    }

    /// The property with its name, in another ontology.
    pub(super) fn role_in(&self, to: &mut Ontology, purpose: Purpose) -> Result<RoleId> {
        let name = Transfer::new(&self.ontology, to, purpose).name(self.name, Kind::Property)?;
        Ok(to.terms.role(name))
    }

    /// The individual that it means in a question.
    pub(in crate::service) fn asked_individual(
        &self,
        ontology: &mut Ontology,
    ) -> Result<ConceptId> {
        if self.kind != EntityKind::Individual {
            return Err(Error::invalid(format!("`{self}` is not an individual")));
        }
        self.concept_in(ontology, Kind::Individual, Purpose::Question)
    }
}

/// Reads a name as Manchester syntax writes it. It is a class, unless `Individual:`,
/// `ObjectProperty:` or `DataProperty:` and a space stand before it.
impl FromStr for Entity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (kind, name) = match text.trim().split_once(": ") {
            Some(("Class", name)) => (EntityKind::Class, name),
            Some(("Individual", name)) => (EntityKind::Individual, name),
            Some(("ObjectProperty", name)) => (EntityKind::ObjectProperty, name),
            Some(("DataProperty", name)) => (EntityKind::DataProperty, name),
            _ => (EntityKind::Class, text),
        };
        let mut scratch = Ontology::default();
        match scratch.parse_name(name, kind.in_store())? {
            Some(name) => Ok(Self::new(kind, &scratch.terms[name], None)),
            None => Err(Error::new(format!("`{}` is not a name", shortened(name)))
                .of_kind(crate::base::ErrorKind::Syntax)),
        }
    }
}

impl fmt::Display for Entity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.ontology.printer().name(self.name, self.kind.in_store()))
    }
}

impl fmt::Debug for Entity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({:?})", self.kind, self.iri())
    }
}

impl PartialEq for Entity {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.iri() == other.iri()
    }
}

impl Eq for Entity {}

impl Hash for Entity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.kind, self.iri()).hash(state);
    }
}

/// An object with the fields `iri` and `label`.
impl Serialize for Entity {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Entity", 2)?;
        fields.serialize_field("iri", self.iri())?;
        fields.serialize_field("label", &self.label())?;
        fields.end()
    }
}

pub(in crate::service) fn iris(entities: &[Entity]) -> Vec<&str> {
    entities.iter().map(Entity::iri).collect()
}

/// Serialises an entity as its IRI alone.
pub(in crate::service) fn as_iri<S: Serializer>(
    entity: &Entity,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(entity.iri())
}

/// Serialises entities as their IRIs alone.
pub(in crate::service) fn as_iris<S: Serializer>(
    entities: &[Entity],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(entities.iter().map(Entity::iri))
}
