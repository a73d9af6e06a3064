//! Drops every conjunct, at any depth, whose removal leaves a concept equivalent under the ontology.
//!
//! The completion judges each removal: the shorter concept must still be below the whole.

use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::logic::Engine;
use crate::logic::el::Completion;
use crate::syntax::{Concept, ConceptId, Ontology, Terms};

/// The size times the nesting up to which every place in a concept's tree is tried by itself.
/// Beyond it, a conjunct is dropped only if the conjunction that it stands in implies it.
const TREE_WORK: u128 = 200_000;

/// Simplifies concepts together. Each comes with whether all its places have been tried.
pub(crate) fn simplify(
    ontology: &mut Ontology,
    engine: &Engine,
    completion: &Completion,
    concepts: &[ConceptId],
) -> Result<Vec<(ConceptId, bool)>> {
    let mut judge = Judge { ontology, engine, completion: completion.clone() };
    let is_small = |terms: &Terms, concept| {
        let measure = terms.measure(concept);
        measure.size.saturating_mul(measure.nesting.into()) <= TREE_WORK
    };
    let parts = judge.ontology.terms.closure(concepts.iter().copied());
    let conjunctions: Vec<ConceptId> = parts
        .iter()
        .copied()
        .filter(|&it| matches!(judge.ontology.terms[it], Concept::And(_)))
        .collect();
    let pruned: FxHashMap<_, _> =
        conjunctions.iter().copied().zip(judge.prune(&conjunctions, false)?).collect();
    let mut simpler: FxHashMap<ConceptId, ConceptId> = FxHashMap::default();
    for part in parts {
        let kept = pruned.get(&part).copied().unwrap_or(part);
        let known = simpler.get(&kept).copied();
        let rebuilt = known
            .unwrap_or_else(|| judge.ontology.terms.rebuild(kept, |operand| simpler[&operand]));
        simpler.insert(part, rebuilt);
    }
    let concepts: Vec<(ConceptId, bool)> = concepts
        .iter()
        .map(|it| (simpler[it], is_small(&judge.ontology.terms, simpler[it])))
        .collect();
    let small: Vec<ConceptId> = concepts.iter().filter(|it| it.1).map(|it| it.0).collect();
    let mut pruned = judge.prune(&small, true)?.into_iter();
    Ok(concepts
        .into_iter()
        .map(|(concept, is_small)| {
            (is_small.then(|| pruned.next()).flatten().unwrap_or(concept), is_small)
        })
        .collect())
}

struct Judge<'a> {
    ontology: &'a mut Ontology,
    engine: &'a Engine,
    completion: Completion,
}

/// A concept as a tree of places, each of which holds one conjunct. Place 0 holds the whole.
#[derive(Clone)]
struct Tree {
    places: Vec<Place>,
}

#[derive(Clone)]
struct Place {
    /// `None` once it is removed.
    concept: Option<ConceptId>,
    parent: usize,
    children: std::ops::Range<usize>,
}

impl Tree {
    fn new(terms: &Terms, whole: ConceptId, is_deep: bool) -> Self {
        let mut places = vec![Place { concept: Some(whole), parent: 0, children: 0..0 }];
        let mut parent = 0;
        while let Some(concept) =
            places.get(parent).and_then(|place| place.concept).filter(|_| is_deep || parent == 0)
        {
            let inner = if parent == 0 {
                Some(concept)
            } else {
                terms[concept].operands().first().copied()
            };
            let start = places.len();
            places.extend(inner.into_iter().flat_map(|it| terms.conjuncts(it)).map(|it| Place {
                concept: Some(it),
                parent,
                children: 0..0,
            }));
            places[parent].children = start..places.len();
            parent += 1;
        }
        Self { places }
    }

    /// The places in the order in which they should go: restrictions before names, so that a name
    /// outlasts its definition.
    fn by_preference(&self, terms: &Terms) -> Vec<usize> {
        let mut places: Vec<usize> = (1..self.places.len()).collect();
        places.sort_by_key(|&place| {
            self.places[place].concept.is_some_and(|it| terms.name_of(it).is_some())
        });
        places
    }

    /// The changes that removing a place makes, from it up to the whole.
    fn removal(&self, terms: &mut Terms, mut place: usize) -> Vec<(usize, Option<ConceptId>)> {
        let mut changes = vec![(place, None)];
        while place > 0 {
            let (parent, changed) = (self.places[place].parent, changes[changes.len() - 1].1);
            let siblings = self.places[parent]
                .children
                .clone()
                .filter_map(|it| if it == place { changed } else { self.places[it].concept });
            let inner = terms.and(siblings.collect::<Vec<_>>());
            let outer = self.places[parent]
                .concept
                .map(|it| if parent == 0 { inner } else { terms.rebuild(it, |_| inner) });
            changes.push((parent, outer));
            place = parent;
        }
        changes
    }

    fn remove(&mut self, terms: &mut Terms, place: usize) -> ConceptId {
        self.removal(terms, place)
            .into_iter()
            .for_each(|(place, concept)| self.places[place].concept = concept);
        self.whole()
    }

    fn whole(&self) -> ConceptId {
        self.places[0].concept.expect("the whole is never removed")
    }
}

impl Judge<'_> {
    /// For each concept, which of its weakenings are still below it.
    fn test(
        &mut self,
        wholes: &[ConceptId],
        weakenings: &[Vec<ConceptId>],
    ) -> Result<Vec<Vec<bool>>> {
        for (&whole, weakenings) in wholes.iter().zip(weakenings).filter(|(_, it)| !it.is_empty()) {
            self.completion.add_pattern(&mut self.ontology.terms, whole);
            weakenings
                .iter()
                .for_each(|&it| _ = self.completion.add_goal(&mut self.ontology.terms, it));
        }
        self.completion.run(self.ontology, self.engine)?;
        let judged = |(&whole, weakenings): (_, &Vec<ConceptId>)| {
            weakenings.iter().map(|&it| self.completion.is_below(it, whole)).collect()
        };
        Ok(wholes.iter().zip(weakenings).map(judged).collect())
    }

    fn prune(&mut self, wholes: &[ConceptId], is_deep: bool) -> Result<Vec<ConceptId>> {
        let terms = &mut self.ontology.terms;
        let mut trees: Vec<Tree> =
            wholes.iter().map(|&whole| Tree::new(terms, whole, is_deep)).collect();
        let mut spare: Vec<Vec<usize>> =
            trees.iter().map(|tree| tree.by_preference(terms)).collect();
        // A place that cannot go by itself cannot go later either. Of the rest, as many go in a row as can.
        while spare.iter().any(|places| !places.is_empty()) {
            let terms = &mut self.ontology.terms;
            let weakenings = |(tree, places): (&Tree, &Vec<usize>)| {
                let alone = |terms: &mut Terms, place| {
                    tree.removal(terms, place).last().and_then(|it| it.1).expect("the whole stays")
                };
                places.iter().map(|&place| alone(terms, place)).collect()
            };
            let singly: Vec<Vec<ConceptId>> = trees.iter().zip(&spare).map(weakenings).collect();
            for (places, can_go) in spare.iter_mut().zip(self.test(wholes, &singly)?) {
                let mut can_go = can_go.into_iter();
                places.retain(|_| can_go.next() == Some(true));
            }
            let terms = &mut self.ontology.terms;
            let weakenings = |(tree, places): (&Tree, &Vec<usize>)| {
                let mut tree = tree.clone();
                places.iter().map(|&place| tree.remove(terms, place)).collect()
            };
            let in_a_row: Vec<Vec<ConceptId>> = trees.iter().zip(&spare).map(weakenings).collect();
            for ((tree, places), can_go) in
                trees.iter_mut().zip(&mut spare).zip(self.test(wholes, &in_a_row)?)
            {
                let count = can_go.iter().take_while(|&&it| it).count();
                places
                    .drain(..count)
                    .for_each(|place| _ = tree.remove(&mut self.ontology.terms, place));
                places.drain(..places.len().min(1));
            }
        }
        Ok(trees.iter().map(Tree::whole).collect())
    }
}
