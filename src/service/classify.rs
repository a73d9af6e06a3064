//! The class hierarchy.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::completeness::Completeness;
use super::inferences::Inferences;
use super::reasoner::Reasoner;
use super::terms::{Axiom, Entity, as_iris, iris};
use crate::base::Result;
use crate::calculus::{Calculus, Logic};
use crate::route::{Need, Request};
use crate::syntax::{self, BOTTOM, ConceptId, Kind, Ontology, TOP};
use crate::task::Taxonomy;

/// The inferred hierarchy of an ontology's classes. Its verdict is no if a class is unsatisfiable.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let ontology = Loader::new().parse("a.kb", "A SubClassOf B and C\nD EquivalentTo B and C")?;
/// let hierarchy = Reasoner::new(ontology).classify()?;
/// assert_eq!(hierarchy.superclasses("A"), ["D"]);
/// assert_eq!(hierarchy.class("D")?.superclasses.len(), 2);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Hierarchy {
    /// Whether the ontology has a model. If not, no classes are listed.
    pub consistent: bool,
    /// The satisfiable classes, in the order of their IRIs, without owl:Thing.
    pub classes: Vec<ClassEntry>,
    /// The classes that can have no instance.
    pub unsatisfiable: Vec<Entity>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
    /// `None` if the ontology is inconsistent.
    #[serde(skip)]
    pub(crate) taxonomy: Option<Arc<Taxonomy>>,
    #[serde(skip)]
    pub(crate) listed: Inferences,
    /// The pairs of a class and a superclass that are left out.
    #[serde(skip)]
    asserted: FxHashSet<(ConceptId, ConceptId)>,
}

/// A class with its neighbours in the hierarchy.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ClassEntry {
    /// The class.
    #[serde(flatten)]
    pub class: Entity,
    /// The other classes with the same instances.
    #[serde(serialize_with = "as_iris")]
    pub equivalents: Vec<Entity>,
    /// The classes strictly above it, without owl:Thing. [`Hierarchy::listing`] chooses which.
    #[serde(serialize_with = "as_iris")]
    pub superclasses: Vec<Entity>,
}

impl Reasoner {
    /// Derives the hierarchy of all the classes.
    pub fn classify(&mut self) -> Result<Hierarchy> {
        let request = Request::new("the classification", Need::Classification, &[]);
        let answered = self.ask_folded(|router, ontology, _| {
            let classes = ontology.classes.clone();
            let runner = router.runner.clone();
            router.consult(ontology, &request, |calculus| {
                calculus.derive(&classes, &[])?;
                Ok(runner.timed("taxonomy", || taxonomy(&**calculus, &classes)))
            })
        })?;
        let mut hierarchy = Hierarchy {
            consistent: answered.value.is_some(),
            classes: Vec::new(),
            unsatisfiable: Vec::new(),
            logic: answered.logic,
            completeness: answered.completeness,
            taxonomy: answered.value.map(Arc::new),
            listed: Inferences::default(),
            asserted: FxHashSet::default(),
        };
        hierarchy.unsatisfiable = Entity::all(&answered.ontology, hierarchy.empty_classes());
        hierarchy.classes = hierarchy.entries();
        Ok(hierarchy)
    }
}

/// The hierarchy of classes whose subsumers are derived, or `None` if the ontology is inconsistent.
pub(super) fn taxonomy(calculus: &dyn Calculus, classes: &[ConceptId]) -> Option<Taxonomy> {
    let derived = calculus.subsumers();
    if derived.is_inconsistent() {
        return None;
    }
    Some(Taxonomy::new(&calculus.ontology().terms, classes, derived))
}

impl Hierarchy {
    /// Chooses the inferences that the answer lists.
    #[must_use]
    pub fn listing(mut self, inferences: Inferences) -> Self {
        if inferences != self.listed {
            self.listed = inferences;
            self.asserted.clear();
            if inferences.exclude_asserted {
                self.asserted = stated_pairs(self.ontology());
            }
            self.classes = self.entries();
        }
        self
    }

    /// Whether the ontology has a model. If not, the other methods find no classes.
    pub fn is_consistent(&self) -> bool {
        self.consistent
    }

    /// The entry of the satisfiable class with this IRI, id or label.
    pub fn class(&self, name: &str) -> Result<&ClassEntry> {
        let ontology = self.ontology();
        let iri = &ontology.terms[ontology.entity_named(name, Kind::Class)?];
        match self.classes.binary_search_by_key(&iri, |entry| entry.class.iri()) {
            Ok(index) => Ok(&self.classes[index]),
            Err(_) => Err(crate::Error::invalid(format!(
                "`{name}` has no entry, since it is unsatisfiable or is owl:Thing"
            ))),
        }
    }

    /// The IRIs of the classes strictly above the class with this IRI, id or label, without
    /// owl:Thing. It is empty where [`Self::class`] gives an error.
    pub fn superclasses(&self, name: &str) -> Vec<&str> {
        self.class(name).map_or(Vec::new(), |entry| iris(&entry.superclasses))
    }

    /// The IRIs of the classes that can have no instance.
    pub fn unsatisfiable(&self) -> Vec<&str> {
        iris(&self.unsatisfiable)
    }

    /// The pairs of equivalent classes, by their IRIs. With `only_new`, those that no chain of
    /// `EquivalentClasses` axioms between names states.
    pub fn equivalences(&self, only_new: bool) -> Vec<(&str, &str)> {
        let Ontology { terms, axioms, .. } = &**self.ontology();
        let mut stated = UnionFind::<u32>::new(terms.concept_count());
        for axiom in axioms.iter() {
            if let syntax::Axiom::Equivalent(all) = &axiom.axiom
                && only_new
            {
                let named: Vec<_> = all.iter().filter(|&&it| terms.name_of(it).is_some()).collect();
                for pair in named.windows(2) {
                    stated.union(pair[0].0, pair[1].0);
                }
            }
        }
        let pairs = self.equivalent_pairs().filter(|(a, b)| !stated.equiv(a.0, b.0));
        pairs.map(|(a, b)| (terms.iri(a), terms.iri(b))).collect()
    }

    /// The listed inferences as axioms. An inconsistent ontology gives `Thing SubClassOf Nothing`.
    pub fn axioms(&self) -> impl Iterator<Item = Axiom> {
        let equivalences =
            self.listed_equivalences().map(|(a, b)| syntax::Axiom::Equivalent([a, b].into()));
        let subsumptions = self.classes.iter().flat_map(|entry| {
            let sub = entry.class.concept();
            entry.superclasses.iter().map(move |sup| syntax::Axiom::SubClass(sub, sup.concept()))
        });
        let empty = self.listed_unsatisfiable().chain((!self.consistent).then_some(TOP));
        let axioms = equivalences
            .chain(subsumptions)
            .chain(empty.map(|class| syntax::Axiom::SubClass(class, BOTTOM)));
        axioms.map(|axiom| Axiom::of(self.ontology(), axiom))
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.completeness.ontology
    }

    pub(crate) fn listed_equivalences(&self) -> impl Iterator<Item = (ConceptId, ConceptId)> {
        let is_stated = |a, b| self.asserted.contains(&(a, b)) && self.asserted.contains(&(b, a));
        self.equivalent_pairs().filter(move |&(a, b)| !is_stated(a, b))
    }

    pub(crate) fn listed_unsatisfiable(&self) -> impl Iterator<Item = ConceptId> {
        self.empty_classes().filter(|&class| !self.asserted.contains(&(class, BOTTOM)))
    }

    /// Whether one class is below another, by their IRIs. A class that the ontology lacks is below
    /// what owl:Thing is below.
    pub(super) fn is_below(&self, sub: &str, sup: &str) -> bool {
        let Some(taxonomy) = &self.taxonomy else { return true };
        let terms = &self.ontology().terms;
        let index = |iri| taxonomy.index(terms.find_class(terms.find_name(iri)?)?);
        let start = index(sub).unwrap_or(taxonomy.top());
        sub == sup
            || !taxonomy.is_satisfiable(start)
            || index(sup).is_some_and(|sup| taxonomy.is_below(start, sup))
    }

    fn entries(&self) -> Vec<ClassEntry> {
        let Some(taxonomy) = &self.taxonomy else { return Vec::new() };
        let is_listed = |&class: &u32| taxonomy.is_satisfiable(class) && class != taxonomy.top();
        let classes: Vec<u32> = taxonomy.all().filter(is_listed).collect();
        classes.par_iter().with_min_len(4096).map(|&class| self.entry(taxonomy, class)).collect()
    }

    fn entry(&self, taxonomy: &Taxonomy, class: u32) -> ClassEntry {
        let entity = |index| Entity::of(self.ontology(), taxonomy.class(index));
        let indirect = self.listed.indirect;
        let above = if indirect { taxonomy.above(class) } else { taxonomy.parents(class) };
        let mut superclasses = Vec::with_capacity(above.len());
        for &sup in above {
            let is_equivalent = indirect && taxonomy.is_below(sup, class);
            let is_stated = self.asserted.contains(&(taxonomy.class(class), taxonomy.class(sup)));
            if !taxonomy.is_top(sup) && !is_equivalent && !is_stated {
                superclasses.push(entity(sup));
            }
        }
        let equivalents =
            taxonomy.equivalents(class).filter(|&other| other != class).map(entity).collect();
        ClassEntry { class: entity(class), equivalents, superclasses }
    }

    fn empty_classes(&self) -> impl Iterator<Item = ConceptId> {
        self.taxonomy.iter().flat_map(|taxonomy| {
            taxonomy.all().filter(|&it| !taxonomy.is_satisfiable(it)).map(|it| taxonomy.class(it))
        })
    }

    /// Each pair once, in the order of the IRIs.
    fn equivalent_pairs(&self) -> impl Iterator<Item = (ConceptId, ConceptId)> {
        let mut pairs = Vec::new();
        for entry in &self.classes {
            for other in &entry.equivalents {
                if entry.class.iri() < other.iri() {
                    pairs.push((&entry.class, other));
                } else if other.concept() == TOP {
                    // owl:Thing has no entry of its own.
                    pairs.push((other, &entry.class));
                }
            }
        }
        pairs.sort_unstable_by_key(|(first, second)| (first.iri(), second.iri()));
        pairs.into_iter().map(|(first, second)| (first.concept(), second.concept()))
    }
}

/// The pairs of a class and a superclass that an axiom states.
fn stated_pairs(ontology: &Ontology) -> FxHashSet<(ConceptId, ConceptId)> {
    let mut pairs = FxHashSet::default();
    for stated in ontology.axioms.iter() {
        match &stated.axiom {
            syntax::Axiom::SubClass(sub, sup) => _ = pairs.insert((*sub, *sup)),
            syntax::Axiom::Equivalent(all) => {
                pairs.extend(all.iter().flat_map(|&a| all.iter().map(move |&b| (a, b))));
            }
            _ => {}
        }
    }
    pairs
}
