//! Drops every conjunct, at any depth, whose removal leaves a concept equivalent under the ontology.
//!
//! A reasoner judges each removal: the shorter concept must still be below the whole.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::judge::{Conjuncts, Judge};
use crate::base::Result;
use crate::syntax::{Concept, ConceptId, TOP, Terms};

/// The size times the nesting up to which every place in a concept's tree is tried by itself.
/// Beyond it, a conjunct is dropped only if the conjunction that it stands in implies it.
const TREE_WORK: u128 = 200_000;

/// Simplifies concepts together. Each comes with whether all its places have been tried.
pub(crate) fn simplify(
    judge: &mut dyn Judge,
    concepts: &[ConceptId],
) -> Result<Vec<(ConceptId, bool)>> {
    let terms = &judge.ontology().terms;
    let parts = terms.closure(concepts.iter().copied());
    let fillers = parts.iter().filter_map(|&it| inside(terms, it));
    let conjunctions: IndexSet<ConceptId> = concepts.iter().copied().chain(fillers).collect();
    let conjunctions: Vec<ConceptId> = conjunctions.into_iter().collect();
    let pruned: FxHashMap<_, _> =
        conjunctions.iter().copied().zip(prune(judge, &conjunctions, false)?).collect();
    let (terms, mut simpler) =
        (&mut judge.ontology().terms, FxHashMap::<ConceptId, ConceptId>::default());
    for part in parts {
        let kept = pruned.get(&part).copied().unwrap_or(part);
        let known = simpler.get(&kept).copied();
        let rebuilt = known.unwrap_or_else(|| terms.rebuild(kept, |operand| simpler[&operand]));
        simpler.insert(part, rebuilt);
    }
    let is_small = |concept| {
        let measure = terms.measure(concept);
        measure.size.saturating_mul(measure.nesting.into()) <= TREE_WORK
    };
    let concepts: Vec<(ConceptId, bool)> =
        concepts.iter().map(|it| (simpler[it], is_small(simpler[it]))).collect();
    let small: Vec<ConceptId> = concepts.iter().filter(|it| it.1).map(|it| it.0).collect();
    let mut pruned = prune(judge, &small, true)?.into_iter();
    Ok(concepts
        .into_iter()
        .map(|(concept, is_small)| {
            (is_small.then(|| pruned.next()).flatten().unwrap_or(concept), is_small)
        })
        .collect())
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

/// The filler of a restriction or a probability.
fn inside(terms: &Terms, concept: ConceptId) -> Option<ConceptId> {
    match terms[concept] {
        Concept::Some(_, inner)
        | Concept::Only(_, inner)
        | Concept::Possibly(inner)
        | Concept::Certainly(inner) => Some(inner),
        _ => None,
    }
}

impl Tree {
    fn new(terms: &Terms, whole: ConceptId, is_deep: bool) -> Self {
        let mut places = vec![Place { concept: Some(whole), parent: 0, children: 0..0 }];
        let mut parent = 0;
        while let Some(concept) =
            places.get(parent).and_then(|place| place.concept).filter(|_| is_deep || parent == 0)
        {
            let inner = if parent == 0 { Some(concept) } else { inside(terms, concept) };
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

    /// The conjunction that a place stands in, before any removal.
    fn surroundings(&self, terms: &Terms, place: usize) -> ConceptId {
        let parent = self.places[place].parent;
        let outer = self.places[parent].concept.unwrap_or(TOP);
        inside(terms, outer).filter(|_| parent > 0).unwrap_or(outer)
    }

    /// The conjunct of the whole that a place lies in: all that its removal can cost.
    fn outermost(&self, mut place: usize) -> ConceptId {
        while self.places[place].parent > 0 {
            place = self.places[place].parent;
        }
        self.places[place].concept.unwrap_or(TOP)
    }

    /// The places worth trying, in the order in which they should go: restrictions before names, so
    /// that a name outlasts its definition. With `is_deep`, no conjunction implies one of its own
    /// conjuncts any more, so a place can only go if something around it has a rival.
    fn candidates(&self, terms: &Terms, unrivalled: &Conjuncts, is_deep: bool) -> Vec<usize> {
        let concept = |place: usize| self.places[place].concept.unwrap_or(TOP);
        let mut is_rivalled = vec![false; self.places.len()];
        for place in 1..self.places.len() {
            is_rivalled[place] = is_rivalled[self.places[place].parent]
                || !unrivalled.contains(&(self.surroundings(terms, place), concept(place)));
        }
        let can_go =
            |&place: &usize| is_rivalled[if is_deep { self.places[place].parent } else { place }];
        let mut places: Vec<usize> = (1..self.places.len()).filter(can_go).collect();
        places.sort_by_key(|&place| terms.name_of(concept(place)).is_some());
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

/// For each list of pairs, in which of them the first is below the second.
fn test(judge: &mut dyn Judge, lists: &[Vec<(ConceptId, ConceptId)>]) -> Result<Vec<Vec<bool>>> {
    let pairs = lists.concat();
    let mut holds =
        if pairs.is_empty() { Vec::new() } else { judge.are_below(&pairs)? }.into_iter();
    Ok(lists.iter().map(|all| holds.by_ref().take(all.len()).collect()).collect())
}

/// Drops conjuncts of the wholes; or, if `is_deep`, of the fillers within them.
fn prune(judge: &mut dyn Judge, wholes: &[ConceptId], is_deep: bool) -> Result<Vec<ConceptId>> {
    let terms = &judge.ontology().terms;
    let mut trees: Vec<Tree> =
        wholes.iter().map(|&whole| Tree::new(terms, whole, is_deep)).collect();
    let parents = trees
        .iter()
        .flat_map(|tree| (1..tree.places.len()).map(|place| tree.surroundings(terms, place)));
    let parents: Vec<ConceptId> = parents.collect::<IndexSet<_>>().into_iter().collect();
    let unrivalled =
        if parents.is_empty() { Conjuncts::default() } else { judge.unrivalled(&parents)? };
    let terms = &judge.ontology().terms;
    let mut spare: Vec<Vec<usize>> =
        trees.iter().map(|tree| tree.candidates(terms, &unrivalled, is_deep)).collect();
    // A place that cannot go by itself cannot go later either. Of the rest, as many go in a row as can.
    while spare.iter().any(|places| !places.is_empty()) {
        let terms = &mut judge.ontology().terms;
        let weakenings = |(tree, places): (&Tree, &Vec<usize>)| {
            let alone = |terms: &mut Terms, place| {
                tree.removal(terms, place).last().and_then(|it| it.1).expect("the whole stays")
            };
            places.iter().map(|&place| (alone(terms, place), tree.outermost(place))).collect()
        };
        let singly: Vec<Vec<_>> = trees.iter().zip(&spare).map(weakenings).collect();
        for (places, can_go) in spare.iter_mut().zip(test(judge, &singly)?) {
            let mut can_go = can_go.into_iter();
            places.retain(|_| can_go.next() == Some(true));
        }
        let terms = &mut judge.ontology().terms;
        let weakenings = |(tree, places): (&Tree, &Vec<usize>)| {
            let mut tree = tree.clone();
            let step = |&place: &usize| {
                let weakened = tree.outermost(place);
                (tree.remove(terms, place), weakened)
            };
            places.iter().map(step).collect()
        };
        let in_a_row: Vec<Vec<_>> = trees.iter().zip(&spare).map(weakenings).collect();
        for ((tree, places), can_go) in
            trees.iter_mut().zip(&mut spare).zip(test(judge, &in_a_row)?)
        {
            let count = can_go.iter().take_while(|&&it| it).count();
            places
                .drain(..count)
                .for_each(|place| _ = tree.remove(&mut judge.ontology().terms, place));
            places.drain(..places.len().min(1));
        }
    }
    Ok(trees.iter().map(Tree::whole).collect())
}
