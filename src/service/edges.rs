//! The relation graph.

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;
use serde::ser::{Serialize, Serializer};

use super::classify::Hierarchy;
use super::completeness::Completeness;
use super::reasoner::Reasoner;
use super::terms::{Entity, as_iri};
use crate::base::{Error, Result};
use crate::calculus::Logic;
use crate::syntax::vocabulary::OWL;
use crate::syntax::{Axiom, Concept, Kind, Name, Ontology};
use crate::task::{DataAssertion, EdgeEnd as EdgeNode, Edges, data_assertions};

/// So many subjects get their edges side by side.
const BATCH: usize = 1024;

/// Each entailed `A SubClassOf P some B` between named classes, and each entailed assertion between
/// named individuals. Its verdict is no if a class is unsatisfiable; such a class has no edges.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let ontology = Loader::new().parse("a.kb", "Valve SubClassOf partOf some Heart\nHeart SubClassOf Organ")?;
/// let graph = Reasoner::new(ontology).edges(&["partOf"])?;
/// assert_eq!(graph.edges().count(), 1);
/// let objects: Vec<String> = graph.with_indirect().edges().map(|edge| edge.object.to_string()).collect();
/// assert_eq!(objects, ["Heart", "Organ"]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, serde::Serialize)]
#[non_exhaustive]
pub struct RelationGraph {
    /// Whether the ontology has a model. If not, there are no edges.
    pub consistent: bool,
    /// The classes that can have no instance.
    pub unsatisfiable: Vec<Entity>,
    #[serde(rename = "edges")]
    pub(crate) listing: EdgeListing,
    /// The entailed assertions of the data properties that were asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<DataValue>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
}

/// One edge of a [`RelationGraph`].
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Edge {
    /// A class or an individual.
    #[serde(serialize_with = "as_iri")]
    pub subject: Entity,
    /// An object property, or `rdfs:subClassOf`.
    #[serde(serialize_with = "as_iri")]
    pub property: Entity,
    /// An entity of the same kind as the subject.
    #[serde(serialize_with = "as_iri")]
    pub object: Entity,
    /// Whether the edge is between individuals. One name can be both a class and an individual.
    is_assertion: bool,
}

/// A literal that an individual has for a data property.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct DataValue {
    /// The individual.
    #[serde(serialize_with = "as_iri")]
    pub subject: Entity,
    /// The data property.
    #[serde(serialize_with = "as_iri")]
    pub property: Entity,
    /// The literal's canonical text.
    pub text: String,
    /// The IRI of its datatype.
    pub datatype: String,
    /// Its language tag, or nothing.
    pub language: String,
    #[serde(skip)]
    pub(crate) assertion: DataAssertion,
}

/// Which edges are listed, and how. They are made as they are asked for.
#[derive(Debug, Clone)]
pub(crate) struct EdgeListing {
    pub ontology: Arc<Ontology>,
    /// `None` if the ontology is inconsistent.
    pub table: Option<Arc<Edges>>,
    pub subclass_of: Name,
    is_indirect: bool,
    pub has_subclasses: bool,
    pub has_curies: bool,
}

/// A subject and its kind, with the property and the object of each of its edges.
pub(crate) type Outgoing = ((Kind, Name), Vec<(Name, Name)>);

impl Reasoner {
    /// Derives the edges by some properties, or by all the object properties if none is named.
    pub fn edges(&mut self, properties: &[impl AsRef<str>]) -> Result<RelationGraph> {
        let mut named = Vec::new();
        for text in properties {
            named.push(own_property(&self.ontology, text.as_ref())?);
        }
        let (mut data, mut objects): (Vec<Name>, Vec<Name>) =
            named.iter().partition(|&&name| self.ontology.terms.is(name, Kind::DataProperty));
        if named.is_empty() {
            objects = object_properties(&self.ontology, &[""; 0])?;
        }
        data.extend(
            properties_with_literals(&self.ontology).into_iter().filter(|it| named.contains(it)),
        );
        self.edges_and_values(objects, &data)
    }

    /// Derives the edges by all the object properties, and the values of all the data properties.
    pub fn edges_with_values(&mut self) -> Result<RelationGraph> {
        let objects = object_properties(&self.ontology, &[""; 0])?;
        self.edges_and_values(objects, &properties_with_literals(&self.ontology))
    }

    fn edges_and_values(&mut self, objects: Vec<Name>, data: &[Name]) -> Result<RelationGraph> {
        let hierarchy = self.classify()?;
        let mut graph = self.edges_in(&hierarchy, objects)?;
        if data.is_empty() || !graph.consistent {
            return Ok(graph);
        }
        let answered = self.ask(|router, ontology| {
            let individuals = ontology.named_individuals().collect();
            data_assertions(router, ontology, individuals, data)
        })?;
        for assertion @ (individual, property, literal) in answered.value {
            let Concept::Literal(literal) = &answered.ontology.terms[literal] else { continue };
            graph.values.push(DataValue {
                subject: Entity::of(&answered.ontology, individual),
                property: Entity::named(&answered.ontology, property, Kind::Property),
                text: literal.text.clone(),
                datatype: literal.datatype.clone(),
                language: literal.language.clone(),
                assertion,
            });
        }
        self.keep_if_incomplete(&graph.completeness);
        graph.completeness = self.completeness.clone();
        Ok(graph)
    }

    pub(super) fn edges_in(
        &mut self,
        hierarchy: &Hierarchy,
        properties: Vec<Name>,
    ) -> Result<RelationGraph> {
        let (table, logic, completeness) = match hierarchy.taxonomy.clone() {
            Some(taxonomy) => {
                let answered = self.ask(|router, ontology| {
                    let individuals = ontology.named_individuals().collect();
                    Edges::derive(router, ontology, taxonomy, individuals, properties)
                })?;
                (Some(Arc::new(answered.value)), answered.logic, answered.completeness)
            }
            None => (None, hierarchy.logic, hierarchy.completeness.clone()),
        };
        let mut ontology = self.ontology.overlay();
        let subclass_of = ontology.terms.name("http://www.w3.org/2000/01/rdf-schema#subClassOf");
        let listing = EdgeListing {
            ontology: ontology.into(),
            table,
            subclass_of,
            is_indirect: false,
            has_subclasses: false,
            has_curies: false,
        };
        let unsatisfiable = hierarchy.unsatisfiable.clone();
        Ok(RelationGraph {
            consistent: hierarchy.consistent,
            unsatisfiable,
            listing,
            values: Vec::new(),
            logic,
            completeness,
        })
    }
}

/// The object properties with these names, or all if there are none.
pub(super) fn object_properties(
    ontology: &Ontology,
    names: &[impl AsRef<str>],
) -> Result<Vec<Name>> {
    let terms = &ontology.terms;
    let is_own =
        |name: &Name| !terms.is(*name, Kind::DataProperty) && !terms[*name].starts_with(OWL);
    if names.is_empty() {
        return Ok(ontology.property_names.iter().copied().filter(is_own).collect());
    }
    let named = names.iter().map(AsRef::as_ref).map(|text| {
        let name = own_property(ontology, text)?;
        is_own(&name).then_some(name).ok_or_else(|| {
            Error::invalid(format!("`{text}` is not one of the ontology's object properties"))
        })
    });
    named.collect()
}

fn own_property(ontology: &Ontology, text: &str) -> Result<Name> {
    let (name, _) = ontology.known_name(text, &[Kind::Property])?;
    let is_own = ontology.terms.is(name, Kind::Property) && !ontology.terms[name].starts_with(OWL);
    is_own
        .then_some(name)
        .ok_or_else(|| Error::invalid(format!("`{text}` is not one of the ontology's properties")))
}

/// The data properties, and the other properties that RDF data gives a literal.
fn properties_with_literals(ontology: &Ontology) -> Vec<Name> {
    let terms = &ontology.terms;
    let mut names: BTreeSet<Name> = ontology.property_names.iter().copied().collect();
    names.retain(|&name| terms.is(name, Kind::DataProperty) && !terms[name].starts_with(OWL));
    for stated in ontology.axioms.iter() {
        if let Axiom::Related(role, _, value) = stated.axiom
            && terms.is_data_range(value)
        {
            names.extend(terms.role_name(role));
        }
    }
    names.into_iter().collect()
}

impl RelationGraph {
    /// Also lists the edges that follow from others by the hierarchies or by transitivity.
    #[must_use]
    pub fn with_indirect(mut self) -> Self {
        self.listing.is_indirect = true;
        self
    }

    /// Also lists the class hierarchy, as edges by `rdfs:subClassOf`.
    #[must_use]
    pub fn with_subclasses(mut self) -> Self {
        self.listing.has_subclasses = true;
        self
    }

    /// In TSV, writes ids such as `GO:0008150` where an OBO id or a prefix fits.
    #[must_use]
    pub fn with_curies(mut self) -> Self {
        self.listing.has_curies = true;
        self
    }

    /// The edges, in the order of their IRIs. Only those of a few subjects are in memory at a time.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.listing.edges()
    }
}

impl EdgeListing {
    fn edges(&self) -> impl Iterator<Item = Edge> {
        let entity = |name, kind| Entity::named(&self.ontology, name, kind);
        self.subjects(|name| &self.ontology.terms[name]).flat_map(
            move |((kind, subject), pairs)| {
                pairs.into_iter().map(move |(property, object)| Edge {
                    subject: entity(subject, kind),
                    property: entity(property, Kind::Property),
                    object: entity(object, kind),
                    is_assertion: kind == Kind::Individual,
                })
            },
        )
    }

    /// The subjects and their edges, in the order of what `key` gives for their names.
    pub fn subjects<'a>(
        &'a self,
        key: impl Fn(Name) -> &'a str + Copy + Sync + 'a,
    ) -> impl Iterator<Item = Outgoing> + 'a {
        self.table.iter().flat_map(move |table| {
            let mut nodes: Vec<EdgeNode> = table.nodes().collect();
            nodes.sort_by_key(|&node| key(self.name(table, node)));
            let mut names: Vec<Name> = nodes.iter().map(|&node| self.name(table, node)).collect();
            names.extend(table.properties.iter().chain([&self.subclass_of]));
            names.sort_by_key(|&name| key(name));
            let mut ranks = vec![0; self.ontology.terms.name_count()];
            for (rank, name) in (0u32..).zip(names) {
                ranks[name.0 as usize] = rank;
            }
            (0..nodes.len()).step_by(BATCH).flat_map(move |start| {
                let batch = nodes[start..].par_iter().take(BATCH).with_min_len(64);
                let sorted = |marks: &mut Vec<bool>, &node: &EdgeNode| {
                    let (subject, mut pairs) = self.outgoing(table, node, marks);
                    pairs.sort_by_key(|&(property, object)| {
                        (ranks[property.0 as usize], ranks[object.0 as usize])
                    });
                    (subject, pairs)
                };
                batch.map_init(|| table.taxonomy.marks(), sorted).collect::<Vec<_>>()
            })
        })
    }

    fn name(&self, table: &Edges, node: EdgeNode) -> Name {
        self.ontology.terms.name_of(table.concept(node)).expect("a node has a name")
    }

    fn outgoing(&self, table: &Edges, node: EdgeNode, marks: &mut [bool]) -> Outgoing {
        let taxonomy = &table.taxonomy;
        let mut edges = if self.is_indirect { table.all(node) } else { table.direct(node, marks) };
        if self.has_subclasses && table.is_class(node) && node != taxonomy.top() {
            let above = match self.is_indirect {
                true => taxonomy.above(node).to_vec(),
                false => taxonomy
                    .equivalents(node)
                    .chain(taxonomy.parents(node).iter().copied())
                    .collect(),
            };
            edges.extend(
                above
                    .into_iter()
                    .filter(|&it| it != node && it != taxonomy.top())
                    .map(|it| (self.subclass_of, it)),
            );
        }
        let kind = if table.is_class(node) { Kind::Class } else { Kind::Individual };
        let named =
            edges.into_iter().map(|(property, object)| (property, self.name(table, object)));
        ((kind, self.name(table, node)), named.collect())
    }
}

impl Serialize for EdgeListing {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.edges())
    }
}
