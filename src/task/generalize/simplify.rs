//! Drops every conjunct, at any depth, whose removal leaves a concept equivalent under the ontology.
//!
//! A reasoner judges each removal: the shorter concept must still be below the whole. First each
//! conjunction is shortened by itself, which is done once however often it occurs. A part of a
//! filler can then only go if something around the filler stands in for it, which takes a rival.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

use super::judge::{Conjuncts, Judge};
use super::places::{Tree, inside};
use crate::base::Result;
use crate::syntax::{ConceptId, Terms};

/// The size times the nesting of a conjunction's rivalled conjuncts up to which every place in them
/// is tried by itself.
const TREE_WORK: u128 = 200_000;

/// The places of a tree are tried all at once if it has no more than so many, and otherwise in
/// batches, which start at this size.
const SMALL_TREE: usize = 48;
const FIRST_BATCH: usize = 8;

/// Concepts, each with an equivalent one.
type Equivalents = FxHashMap<ConceptId, ConceptId>;

/// Simplifies concepts together. Each comes with whether all its places have been tried.
pub(super) fn simplify(
    judge: &mut dyn Judge,
    concepts: &[ConceptId],
) -> Result<Vec<(ConceptId, bool)>> {
    let terms = &judge.ontology().terms;
    let parts = terms.closure(concepts.iter().copied());
    let fillers = parts.iter().filter_map(|&it| inside(terms, it));
    let conjunctions: IndexSet<ConceptId> = concepts.iter().copied().chain(fillers).collect();
    let conjunctions: Vec<ConceptId> = conjunctions.into_iter().collect();
    let unrivalled = judge.unrivalled(&conjunctions)?;
    let shorter = shorten(judge, &conjunctions, &unrivalled)?;

    let terms = &mut judge.ontology().terms;
    let simpler = substitute(terms, &parts, &shorter);
    let concepts: Vec<ConceptId> = concepts.iter().map(|it| simpler[it]).collect();
    let unrivalled = unrivalled.iter().map(|(all, one)| (simpler[all], simpler[one])).collect();
    let mut wholes = IndexSet::new();
    let mut is_tried = Vec::new();
    for &concept in &concepts {
        let mut found = rivalled(terms, concept, &unrivalled);
        let count = found.len();
        found.retain(|&(_, conjuncts)| {
            let measure = terms.measure(conjuncts);
            measure.size.saturating_mul(measure.nesting.into()) <= TREE_WORK
        });
        is_tried.push(found.len() == count);
        wholes.extend(found.into_iter().map(|(whole, _)| whole));
    }
    let open = |&whole: &ConceptId| {
        let tree = Tree::new(terms, whole, |conjunct| !unrivalled.contains(&(whole, conjunct)));
        let places = tree.inner().collect();
        (tree, places)
    };
    let trees = wholes.iter().map(open).collect();
    let shorter = wholes.into_iter().zip(prune(judge, trees)?).collect();

    let terms = &mut judge.ontology().terms;
    let simpler = substitute(terms, &terms.closure(concepts.iter().copied()), &shorter);
    Ok(concepts.iter().map(|it| simpler[it]).zip(is_tried).collect())
}

/// Each of `parts`, which come inner ones first, with the equivalents put in at every depth.
fn substitute(terms: &mut Terms, parts: &[ConceptId], equivalents: &Equivalents) -> Equivalents {
    let mut done = Equivalents::default();
    for &part in parts {
        let kept = equivalents.get(&part).copied().unwrap_or(part);
        let known = done.get(&kept).copied();
        let replace = |operand| done.get(&operand).copied().unwrap_or(operand);
        done.insert(part, known.unwrap_or_else(|| terms.rebuild(kept, replace)));
    }
    done
}

/// The outermost conjunctions in a concept that have rivalled restrictions, each with those.
fn rivalled(
    terms: &mut Terms,
    root: ConceptId,
    unrivalled: &Conjuncts,
) -> Vec<(ConceptId, ConceptId)> {
    let mut reached = IndexSet::from([root]);
    let mut next = 0;
    let mut found = Vec::new();
    while let Some(&whole) = reached.get_index(next) {
        let mut rivalled = Vec::new();
        for conjunct in terms.conjuncts(whole) {
            match inside(terms, conjunct) {
                Some(filler) if unrivalled.contains(&(whole, conjunct)) => {
                    _ = reached.insert(filler)
                }
                Some(_) => rivalled.push(conjunct),
                None => {}
            }
        }
        if !rivalled.is_empty() {
            found.push((whole, terms.and(rivalled)));
        }
        next += 1;
    }
    found
}

/// Drops the conjuncts of each conjunction that the others imply.
fn shorten(
    judge: &mut dyn Judge,
    all: &[ConceptId],
    unrivalled: &Conjuncts,
) -> Result<Equivalents> {
    // Most of those that can go follow from the names and the conjuncts that cannot.
    let terms = &mut judge.ontology().terms;
    let from_core = |&whole: &ConceptId| {
        let (core, rest): (Vec<_>, Vec<_>) = (terms.conjuncts(whole).into_iter())
            .partition(|&it| terms.name_of(it).is_some() || unrivalled.contains(&(whole, it)));
        let core = terms.and(core);
        rest.into_iter().map(|conjunct| (core, conjunct)).collect()
    };
    let claims: Vec<Vec<_>> = all.iter().map(from_core).collect();
    let verdicts = test(judge, &claims)?;
    let terms = &mut judge.ontology().terms;
    let mut trees = Vec::new();
    for ((&whole, claims), holds) in all.iter().zip(claims).zip(verdicts) {
        let core = claims.first().map_or(whole, |claim| claim.0);
        let left = claims.iter().zip(holds).filter(|it| !it.1).map(|(claim, _)| claim.1);
        let rest = terms.and(left.chain([core]));
        let tree = Tree::new(terms, rest, |_| false);
        let places = tree.outer().filter(|&it| !unrivalled.contains(&(whole, tree.concept(it))));
        let places = places.collect();
        trees.push((tree, places));
    }
    Ok(all.iter().copied().zip(prune(judge, trees)?).collect())
}

/// For each list of pairs, in which of them the first is below the second.
fn test(judge: &mut dyn Judge, lists: &[Vec<(ConceptId, ConceptId)>]) -> Result<Vec<Vec<bool>>> {
    let pairs = lists.concat();
    let mut holds =
        if pairs.is_empty() { Vec::new() } else { judge.are_below(&pairs)? }.into_iter();
    Ok(lists.iter().map(|all| holds.by_ref().take(all.len()).collect()).collect())
}

/// The wholes of the trees, without as many of the given places as can go.
fn prune(judge: &mut dyn Judge, mut trees: Vec<(Tree, Vec<usize>)>) -> Result<Vec<ConceptId>> {
    // Restrictions go before names, so that a name outlasts its definition.
    for (tree, places) in &mut trees {
        places.sort_by_key(|&it| judge.ontology().terms.name_of(tree.concept(it)).is_some());
    }
    // In a large tree the outer places go first, since each takes many others with it.
    let mut waiting: Vec<VecDeque<usize>> =
        trees.iter_mut().map(|(_, places)| places.drain(..).collect()).collect();
    let mut batch = FIRST_BATCH;
    while waiting.iter().any(|places| !places.is_empty()) {
        for ((tree, places), waiting) in trees.iter_mut().zip(&mut waiting) {
            waiting.retain(|&place| tree.has(place));
            let count =
                if waiting.len() <= SMALL_TREE { waiting.len() } else { batch.min(waiting.len()) };
            places.extend(waiting.drain(..count));
        }
        let before: Vec<ConceptId> = trees.iter().map(|(tree, _)| tree.whole()).collect();
        remove_spare_places(judge, &mut trees)?;
        if trees.iter().map(|(tree, _)| tree.whole()).eq(before) {
            batch *= 2;
        }
    }
    Ok(trees.iter().map(|(tree, _)| tree.whole()).collect())
}

/// Empties as many of each tree's listed places as can go.
fn remove_spare_places(judge: &mut dyn Judge, trees: &mut [(Tree, Vec<usize>)]) -> Result<()> {
    // A place that cannot go by itself cannot go later either. Of the rest, as many go in a row as can.
    while trees.iter().any(|(_, places)| !places.is_empty()) {
        let terms = &mut judge.ontology().terms;
        let singly = |(tree, places): &(Tree, Vec<usize>)| {
            places.iter().map(|&it| (tree.without(terms, it), tree.outermost(it))).collect()
        };
        let claims: Vec<Vec<_>> = trees.iter().map(singly).collect();
        for ((_, places), can_go) in trees.iter_mut().zip(test(judge, &claims)?) {
            let mut can_go = can_go.into_iter();
            places.retain(|_| can_go.next() == Some(true));
        }
        let terms = &mut judge.ontology().terms;
        let in_a_row = |(tree, places): &(Tree, Vec<usize>)| {
            let mut tree = tree.clone();
            let step = |&place: &usize| {
                let weakened = tree.outermost(place);
                tree.remove(terms, place);
                (tree.whole(), weakened)
            };
            // The first has just been found to be spare.
            places.iter().map(step).skip(1).collect()
        };
        let claims: Vec<Vec<_>> = trees.iter().map(in_a_row).collect();
        for ((tree, places), can_go) in trees.iter_mut().zip(test(judge, &claims)?) {
            let count = places.len().min(1 + can_go.iter().take_while(|&&it| it).count());
            for place in places.drain(..count) {
                tree.remove(&mut judge.ontology().terms, place);
            }
            places.drain(..places.len().min(1));
        }
    }
    Ok(())
}
