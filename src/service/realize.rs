//! The classes of each individual.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::classify::taxonomy;
use super::completeness::Completeness;
use super::inferences::Inferences;
use super::reasoner::Reasoner;
use super::terms::{Axiom, Entity, iris};
use crate::base::{Error, Result};
use crate::calculus::{Calculus, Logic};
use crate::route::{Aliases, Need, Request};
use crate::syntax::{self, BOTTOM, Concept, ConceptId, Kind, TOP};
use crate::task::Taxonomy;

/// The inferred classes of an ontology's named individuals. Its verdict is no if the ontology is
/// inconsistent.
///
/// ```
/// use subsumer::{Loader, Reasoner};
///
/// let ontology = Loader::new().parse("a.kb", "Parent EquivalentTo child some Thing\nada child ben")?;
/// assert_eq!(Reasoner::new(ontology).realize()?.types("ada"), ["Parent"]);
/// # Ok::<(), subsumer::Error>(())
/// ```
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Realization {
    /// Whether the ontology has a model. If not, no individuals are listed.
    pub consistent: bool,
    /// The named individuals, in the order of their IRIs.
    pub individuals: Vec<IndividualEntry>,
    /// The logic that was used.
    pub logic: Logic,
    /// What could not be used.
    #[serde(flatten)]
    pub completeness: Completeness,
    #[serde(skip)]
    direct: Option<Arc<DirectTypes>>,
    #[serde(skip)]
    pub(crate) listed: Inferences,
}

/// An individual with its classes.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct IndividualEntry {
    /// The individual.
    #[serde(flatten)]
    pub individual: Entity,
    /// Its classes, without owl:Thing. [`Realization::listing`] chooses which.
    pub types: Vec<Entity>,
}

#[derive(Debug)]
struct DirectTypes {
    /// The classes that have instances.
    taxonomy: Taxonomy,
    /// Each individual, with the indexes of its most specific classes.
    individuals: Vec<(ConceptId, Box<[u32]>)>,
}

impl Reasoner {
    /// Derives the most specific classes of every named individual.
    pub fn realize(&mut self) -> Result<Realization> {
        let request = Request::new("the realization", Need::Survey, &[]);
        let answered = self.ask_folded(|router, ontology, aliases| {
            router.consult(ontology, &request, |calculus| direct_types(&mut **calculus, aliases))
        })?;
        let mut realization = Realization {
            consistent: answered.value.is_some(),
            individuals: Vec::new(),
            logic: answered.logic,
            completeness: answered.completeness,
            direct: answered.value.map(Arc::new),
            listed: Inferences::default(),
        };
        realization.individuals = realization.entries();
        Ok(realization)
    }
}

/// `None` if the ontology is inconsistent.
fn direct_types(calculus: &mut dyn Calculus, aliases: &Aliases) -> Result<Option<DirectTypes>> {
    let ontology = calculus.ontology();
    let mut individuals: Vec<ConceptId> = ontology.named_individuals().collect();
    individuals.par_sort_unstable_by_key(|&individual| ontology.terms.iri(individual));
    calculus.derive(&individuals, &[])?;

    // Only the classes that have an instance need to be in the hierarchy.
    let mut subsumers = FxHashSet::default();
    for &goal in individuals.iter().chain([&TOP]) {
        calculus.subsumers().each_subsumer(goal, &mut |subsumer| _ = subsumers.insert(subsumer));
    }
    let is_class = |&it: &ConceptId| matches!(calculus.ontology().terms[it], Concept::Class(_));
    let classes: Vec<ConceptId> = subsumers.into_iter().filter(is_class).collect();
    calculus.derive(&classes, &[])?;

    let Some(taxonomy) = taxonomy(calculus, &classes) else { return Ok(None) };
    let derived = calculus.subsumers();
    let direct = |marks: &mut Vec<bool>, &individual: &ConceptId| {
        let all = taxonomy.classes_above(individual, derived).unwrap_or_default();
        (individual, taxonomy.lowest(all.into(), marks))
    };
    let folded: Vec<(ConceptId, Box<[u32]>)> =
        individuals.par_iter().with_min_len(1024).map_init(|| taxonomy.marks(), direct).collect();
    let mut individuals = Vec::with_capacity(folded.len());
    for (individual, types) in folded {
        individuals.extend(
            aliases.named(individual, &calculus.ontology().terms).map(|it| (it, types.clone())),
        );
    }
    let terms = &calculus.ontology().terms;
    individuals.par_sort_by_key(|it| terms.iri(it.0));
    Ok(Some(DirectTypes { taxonomy, individuals }))
}

impl Realization {
    /// Chooses the inferences that the answer lists.
    #[must_use]
    pub fn listing(mut self, inferences: Inferences) -> Self {
        if inferences != self.listed {
            self.listed = inferences;
            self.individuals = self.entries();
        }
        self
    }

    /// The entry of the individual with this IRI, id or label.
    pub fn individual(&self, name: &str) -> Result<&IndividualEntry> {
        let ontology = &self.completeness.ontology;
        let iri = &ontology.terms[ontology.entity_named(name, Kind::Individual)?];
        self.entry(iri).ok_or_else(|| {
            Error::invalid(format!(
                "`{name}` has no entry, since it is anonymous or the ontology is inconsistent"
            ))
        })
    }

    /// The IRIs of the classes of the individual with this IRI, id or label, without owl:Thing.
    /// It is empty where [`Self::individual`] gives an error.
    pub fn types(&self, name: &str) -> Vec<&str> {
        self.individual(name).map_or(Vec::new(), |entry| iris(&entry.types))
    }

    /// The listed inferences as axioms. An inconsistent ontology gives `Thing SubClassOf Nothing`.
    pub fn axioms(&self) -> impl Iterator<Item = Axiom> {
        let inconsistency = (!self.consistent).then_some(syntax::Axiom::SubClass(TOP, BOTTOM));
        let assertions = self.individuals.iter().flat_map(|entry| {
            let individual = entry.individual.concept();
            entry.types.iter().map(move |class| syntax::Axiom::Type(individual, class.concept()))
        });
        assertions.chain(inconsistency).map(|axiom| Axiom::of(&self.completeness.ontology, axiom))
    }

    pub(super) fn entry(&self, iri: &str) -> Option<&IndividualEntry> {
        let index = self.individuals.binary_search_by_key(&iri, |entry| entry.individual.iri());
        Some(&self.individuals[index.ok()?])
    }

    fn entries(&self) -> Vec<IndividualEntry> {
        let Some(DirectTypes { taxonomy, individuals }) = self.direct.as_deref() else {
            return Vec::new();
        };
        let ontology = &self.completeness.ontology;
        let mut asserted = FxHashSet::default();
        if self.listed.exclude_asserted {
            for stated in ontology.axioms.iter() {
                if let syntax::Axiom::Type(individual, class) = stated.axiom {
                    asserted.insert((individual, class));
                }
            }
        }
        let mut entries = Vec::with_capacity(individuals.len());
        for (individual, direct) in individuals {
            let mut indexes = direct.to_vec();
            if self.listed.indirect {
                indexes.extend(direct.iter().flat_map(|&class| taxonomy.above(class)));
                indexes.sort_unstable();
                indexes.dedup();
            }
            indexes.retain(|&index| {
                !taxonomy.is_top(index) && !asserted.contains(&(*individual, taxonomy.class(index)))
            });
            let types =
                Entity::all(ontology, indexes.into_iter().map(|index| taxonomy.class(index)));
            entries.push(IndividualEntry { individual: Entity::of(ontology, *individual), types });
        }
        entries
    }
}
