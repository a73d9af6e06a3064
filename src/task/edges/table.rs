//! Lists the edges of a node: all of them, or those that no others imply.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::syntax::{ConceptId, Name, Terms};
use crate::task::taxonomy::Taxonomy;

/// A class, by its index in the taxonomy; or an individual, whose indexes follow those.
pub(crate) type EdgeEnd = u32;

/// An index into [`Edges::properties`].
pub(super) type Property = u32;

pub(crate) struct Edges {
    pub taxonomy: Arc<Taxonomy>,
    /// The named ones, in the order of their IRIs.
    pub(super) individuals: Vec<ConceptId>,
    /// In the order of their IRIs.
    pub properties: Vec<Name>,
    /// The pairs of a property and one strictly above it.
    pub(super) subproperties: FxHashSet<(Property, Property)>,
    pub(super) is_transitive: Vec<bool>,
    /// Sorted sets of nodes, without owl:Thing.
    pub(super) ends: IndexSet<Box<[EdgeEnd]>, FxBuildHasher>,
    /// For each node: a property and the index of an end, for each of its successors. They are sorted.
    pub(super) successors: Vec<Vec<(Property, u32)>>,
    /// The assertions that the ontology states.
    pub(super) stated: FxHashSet<(EdgeEnd, Property, EdgeEnd)>,
}

impl std::fmt::Debug for Edges {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Edges").finish_non_exhaustive()
    }
}

impl Edges {
    /// Each edge between two individuals, with its property.
    pub fn assertions(&self) -> impl Iterator<Item = (ConceptId, Name, ConceptId)> {
        self.nodes().filter(|&node| !self.is_class(node)).flat_map(move |subject| {
            self.successors[subject as usize].iter().flat_map(move |&(property, end)| {
                let objects = self.ends[end as usize].iter().map(|&object| self.concept(object));
                objects.map(move |object| {
                    (self.concept(subject), self.properties[property as usize], object)
                })
            })
        })
    }

    pub fn nodes(&self) -> std::ops::Range<EdgeEnd> {
        0..self.successors.len() as EdgeEnd
    }

    pub fn is_class(&self, node: EdgeEnd) -> bool {
        (node as usize) < self.taxonomy.classes.len()
    }

    pub fn concept(&self, node: EdgeEnd) -> ConceptId {
        match (node as usize).checked_sub(self.taxonomy.classes.len()) {
            Some(index) => self.individuals[index],
            None => self.taxonomy.class(node),
        }
    }

    fn ends(&self, node: EdgeEnd, property: Property) -> impl ExactSizeIterator<Item = &[EdgeEnd]> {
        let all = &self.successors[node as usize];
        let own = &all
            [all.partition_point(|it| it.0 < property)..all.partition_point(|it| it.0 <= property)];
        own.iter().map(|&(_, end)| &*self.ends[end as usize])
    }

    fn has(&self, node: EdgeEnd, property: Property, object: EdgeEnd) -> bool {
        self.ends(node, property).any(|end| end.binary_search(&object).is_ok())
    }

    /// Each property of a node, with all its objects in order.
    fn objects(&self, node: EdgeEnd) -> Vec<(Property, Vec<EdgeEnd>)> {
        let of_property = |same: &[(Property, u32)]| {
            let mut objects: Vec<EdgeEnd> =
                same.iter().flat_map(|&(_, end)| &self.ends[end as usize]).copied().collect();
            objects.sort();
            objects.dedup();
            (same[0].0, objects)
        };
        self.successors[node as usize]
            .chunk_by(|one, other| one.0 == other.0)
            .map(of_property)
            .collect()
    }

    /// All the edges of a node, in order.
    pub fn all(&self, node: EdgeEnd) -> Vec<(Name, EdgeEnd)> {
        let edges = |(property, objects): (Property, Vec<EdgeEnd>)| {
            objects.into_iter().map(move |object| (self.properties[property as usize], object))
        };
        self.objects(node).into_iter().flat_map(edges).collect()
    }

    /// Those that do not follow from another by the two hierarchies or by transitivity, and those that
    /// are stated as assertions. `marks` is from [`Taxonomy::marks`].
    pub fn direct(&self, node: EdgeEnd, marks: &mut [bool]) -> Vec<(Name, EdgeEnd)> {
        let all = self.objects(node);
        let parents = if self.is_class(node) { self.taxonomy.parents(node) } else { &[] };
        let mut edges = Vec::new();
        for &(property, ref objects) in &all {
            let lowest = match self.is_class(node) {
                true => self.taxonomy.lowest(objects.clone(), marks).into(),
                false => objects.clone(),
            };
            let beyond = self.beyond(node, property, &lowest);
            let is_implied = |object: EdgeEnd| {
                let by_subproperty = |(sub, objects): &(Property, Vec<EdgeEnd>)| {
                    self.subproperties.contains(&(*sub, property))
                        && objects.binary_search(&object).is_ok()
                };
                beyond.contains(&object)
                    || all.iter().any(by_subproperty)
                    || parents.iter().any(|&parent| self.has(parent, property, object))
            };
            let kept = lowest
                .iter()
                .filter(|&&it| self.stated.contains(&(node, property, it)) || !is_implied(it));
            edges.extend(kept.map(|&object| (self.properties[property as usize], object)));
        }
        edges
    }

    /// The edges that another ontology does not entail, in order. `terms` are those of the two.
    pub fn without(&self, other: &Self, terms: [&Terms; 2]) -> Vec<(EdgeEnd, Name, EdgeEnd)> {
        let [own_terms, other_terms] = terms;
        let others: FxHashMap<(&str, bool), EdgeEnd> = other
            .nodes()
            .map(|node| ((other_terms.iri(other.concept(node)), other.is_class(node)), node))
            .collect();
        let counterpart =
            |node| others.get(&(own_terms.iri(self.concept(node)), self.is_class(node))).copied();
        let counterparts: Vec<Option<EdgeEnd>> = self.nodes().map(counterpart).collect();
        let mut edges = Vec::new();
        for (node, &counterpart) in self.nodes().zip(&counterparts) {
            // An unsatisfiable class has every edge.
            if counterpart
                .is_some_and(|it| other.is_class(it) && !other.taxonomy.is_satisfiable(it))
            {
                continue;
            }
            for (property, mut objects) in self.objects(node) {
                let name = self.properties[property as usize];
                let same = other
                    .properties
                    .binary_search_by_key(&&own_terms[name], |&it| &other_terms[it]);
                if let (Some(subject), Ok(same)) = (counterpart, same) {
                    objects.retain(|&it| {
                        !counterparts[it as usize]
                            .is_some_and(|it| other.has(subject, same as Property, it))
                    });
                }
                edges.extend(objects.into_iter().map(|object| (node, name, object)));
            }
        }
        edges
    }

    /// Those of some edges, which are in order, that follow from no other by the class hierarchy.
    pub fn without_inherited(
        &self,
        edges: &[(EdgeEnd, Name, EdgeEnd)],
    ) -> Vec<(EdgeEnd, Name, EdgeEnd)> {
        let all: FxHashSet<_> = edges.iter().copied().collect();
        let mut marks = self.taxonomy.marks();
        let mut kept = Vec::new();
        for same in edges.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
            let (subject, property, _) = same[0];
            if !self.is_class(subject) {
                kept.extend(same);
                continue;
            }
            for object in self.taxonomy.lowest(same.iter().map(|edge| edge.2).collect(), &mut marks)
            {
                if !self
                    .taxonomy
                    .parents(subject)
                    .iter()
                    .any(|&parent| all.contains(&(parent, property, object)))
                {
                    kept.push((subject, property, object));
                }
            }
        }
        kept
    }

    /// Those of a node's `objects` that a transitive property reaches by way of another. The nodes of
    /// a cycle do not count as a way to or from each other, or no edge would be left.
    fn beyond(&self, node: EdgeEnd, property: Property, objects: &[EdgeEnd]) -> FxHashSet<EdgeEnd> {
        let mut beyond = FxHashSet::default();
        if !self.is_transitive[property as usize] || objects.len() < 2 {
            return beyond;
        }
        let mut middles = objects.to_vec();
        middles.sort_by_cached_key(|&middle| std::cmp::Reverse(self.ends(middle, property).len()));
        for middle in middles {
            if beyond.contains(&middle) || self.has(middle, property, node) {
                continue;
            }
            for &object in self.ends(middle, property).flatten() {
                if objects.binary_search(&object).is_ok()
                    && !beyond.contains(&object)
                    && !self.has(object, property, middle)
                {
                    beyond.insert(object);
                }
            }
        }
        beyond
    }
}
