//! Scores how alike two terms are, and finds the concept that the score rests on.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::traits::{Extensions, TraitReader, Traits};
use crate::base::Result;
use crate::calculus::Vocabulary;
use crate::route::{Consulted, Router};
use crate::syntax::{Concept, ConceptId, Name, Ontology, TOP, Terms};
use crate::task::edges::Edges;
use crate::task::taxonomy::Taxonomy;

/// Among more classes than these, the Horn rules would take ten times as long as EL to match the traits.
const MANY_CLASSES: usize = 10_000;

/// How the likeness of two classes or individuals is scored.
///
/// The *ancestors* of a term are the classes above it, and what the chosen properties lead it to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// The bits of information in all that the two have in common, existentials included
    #[default]
    Information,
    /// The share of their ancestors that both have
    Jaccard,
    /// The bits of information in the rarest ancestor that both have
    Resnik,
}

pub(crate) struct Scorer {
    measure: Measure,
    extensions: Extensions,
    /// Those of the terms that are asked about, for the measure of information.
    traits: Traits,
    /// The score of each set of common traits so far.
    known: FxHashMap<Vec<ConceptId>, f64>,
    /// For the other measures: each term's ancestors, sorted, and how many terms have each.
    ancestors: FxHashMap<ConceptId, Vec<ConceptId>>,
    counts: FxHashMap<ConceptId, usize>,
    /// A property by which each term has each of those that it is not below.
    ways: FxHashMap<(ConceptId, ConceptId), Name>,
}

/// The members of two sorted lists that both have.
fn common<'a>(
    one: &'a [ConceptId],
    other: &'a [ConceptId],
) -> impl Iterator<Item = ConceptId> + 'a {
    other.iter().copied().filter(|it| one.binary_search(it).is_ok())
}

impl Scorer {
    /// Can score each of `asked` with each of `population`, among which rarity is counted.
    pub fn new(
        router: &mut Router,
        ontology: &mut Ontology,
        asked: &[ConceptId],
        population: Vec<ConceptId>,
        vocabulary: &Vocabulary,
        measure: Measure,
    ) -> Result<Consulted<Self>> {
        let mut by_el = router.uncached();
        by_el.choices = router
            .choices
            .preferring_el("it ranks so many classes far faster; a chosen logic overrides this");
        let class_count = population.iter().filter(|&&it| !ontology.terms[it].is_value()).count();
        let router = if measure == Measure::Information && class_count > MANY_CLASSES {
            &mut by_el
        } else {
            router
        };
        let mut reader = TraitReader::new(router, ontology, asked, vocabulary)?;
        let mut traits = Traits::new();
        if measure == Measure::Information {
            for &term in asked {
                traits.extend(reader.traits(&mut ontology.terms, term));
            }
        }
        drop(reader);
        let concepts: Vec<ConceptId> = traits.keys().copied().collect();
        let mut consulted =
            Extensions::derive(router, ontology, population, &concepts)?.map(|extensions| Self {
                measure,
                extensions,
                traits,
                known: FxHashMap::default(),
                ancestors: FxHashMap::default(),
                counts: FxHashMap::default(),
                ways: FxHashMap::default(),
            });
        if measure != Measure::Information {
            let properties = Vec::from_iter(vocabulary.properties.iter().flatten().copied());
            let edges = if properties.is_empty() {
                None
            } else {
                Some(consulted.value.edges(router, ontology, properties)?)
            };
            let edges = edges.map(|edges| consulted.absorb(edges));
            consulted.value.count_ancestors(edges.as_ref());
        }
        Ok(consulted)
    }

    fn edges(
        &self,
        router: &mut Router,
        ontology: &mut Ontology,
        properties: Vec<Name>,
    ) -> Result<Consulted<Edges>> {
        let (individuals, classes): (Vec<ConceptId>, Vec<ConceptId>) =
            self.terms().iter().partition(|&&it| ontology.terms[it].is_value());
        let taxonomy = Taxonomy::new(&ontology.terms, &classes, &self.extensions.table);
        Edges::derive(router, ontology, Arc::new(taxonomy), individuals, properties)
    }

    fn count_ancestors(&mut self, edges: Option<&Edges>) {
        for &term in &self.extensions.terms {
            self.ancestors.insert(term, [self.extensions.table.above(term), &[term]].concat());
        }
        for (edges, node) in
            edges.iter().flat_map(|edges| edges.nodes().map(move |node| (edges, node)))
        {
            let term = edges.concept(node);
            let Some(ancestors) = self.ancestors.get_mut(&term) else { continue };
            for (property, end) in edges.all(node) {
                ancestors.push(edges.concept(end));
                self.ways.entry((term, edges.concept(end))).or_insert(property);
            }
        }
        for ancestors in self.ancestors.values_mut() {
            ancestors.sort_unstable();
            ancestors.dedup();
            for &ancestor in ancestors.iter() {
                *self.counts.entry(ancestor).or_default() += 1;
            }
        }
    }

    /// The satisfiable terms of the population, in the order of their IRIs.
    pub fn terms(&self) -> &[ConceptId] {
        &self.extensions.terms
    }

    /// How many classes lie above a term.
    pub fn height(&self, terms: &Terms, term: ConceptId) -> usize {
        self.extensions
            .table
            .above(term)
            .iter()
            .filter(|&&it| matches!(terms[it], Concept::Class(_)))
            .count()
    }

    /// The bits of information in something that so many terms have.
    fn bits(&self, count: usize) -> f64 {
        (self.terms().len().max(1) as f64 / count.max(1) as f64).log2()
    }

    fn common_traits(&self, asked: ConceptId, other: ConceptId) -> Vec<ConceptId> {
        let table = &self.extensions.table;
        common(table.above(asked), table.above(other))
            .filter(|it| self.traits.contains_key(it))
            .collect()
    }

    fn ancestors(&self, term: ConceptId) -> &[ConceptId] {
        self.ancestors.get(&term).map_or(&[], Vec::as_slice)
    }

    pub fn score(&mut self, asked: ConceptId, other: ConceptId) -> f64 {
        let [own, others] = [asked, other].map(|term| self.ancestors(term));
        match self.measure {
            Measure::Jaccard => {
                let shared = common(own, others).count();
                shared as f64 / (own.len() + others.len() - shared).max(1) as f64
            }
            Measure::Resnik => common(own, others)
                .map(|it| self.counts[&it])
                .min()
                .map_or(0.0, |count| self.bits(count)),
            Measure::Information => {
                let shared = self.common_traits(asked, other);
                if let Some(&score) = self.known.get(&shared) {
                    return score;
                }
                let score = self.bits(self.extensions.of_all(&shared).count_ones(..));
                *self.known.entry(shared).or_insert(score)
            }
        }
    }

    /// A short concept above both terms, which has as much information as the score says.
    pub fn common_concept(
        &self,
        terms: &mut Terms,
        asked: ConceptId,
        other: ConceptId,
    ) -> ConceptId {
        if self.measure != Measure::Information {
            return self.rarest_ancestor(terms, [asked, other]);
        }
        // Of traits that say as much, a class is preferred, and then the most specific.
        let mut shared = self.common_traits(asked, other);
        shared.sort_by(|a, b| {
            let rank = |it: &ConceptId| {
                (self.traits[it].path.len(), std::cmp::Reverse(self.traits[it].specificity))
            };
            rank(a).cmp(&rank(b)).then_with(|| terms.compare(*a, *b))
        });
        let wanted = self.extensions.of_all(&shared).count_ones(..);
        let mut chosen: Vec<ConceptId> = Vec::new();
        loop {
            let covered = self.extensions.of_all(&chosen);
            let next =
                shared.iter().min_by_key(|it| covered.intersection_count(&self.extensions.of[it]));
            match next {
                Some(&next) if chosen.is_empty() || covered.count_ones(..) > wanted => {
                    chosen.push(next)
                }
                _ => return terms.and(chosen),
            }
        }
    }

    /// As a class, or as a union if the two terms have it in different ways.
    fn rarest_ancestor(&self, terms: &mut Terms, pair: [ConceptId; 2]) -> ConceptId {
        let shared = common(self.ancestors(pair[0]), self.ancestors(pair[1]));
        let Some(ancestor) = shared.min_by_key(|&it| (self.counts[&it], terms.iri(it))) else {
            return TOP;
        };
        let ways = pair.map(|term| match self.ways.get(&(term, ancestor)) {
            Some(&property) if !self.extensions.table.above(term).contains(&ancestor) => {
                let role = terms.role(property);
                terms.some(role, ancestor)
            }
            _ => ancestor,
        });
        terms.or(ways)
    }
}
