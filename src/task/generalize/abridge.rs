//! Cuts a concept down to a size, keeping the conjuncts that say most.
//!
//! A name says that its place is in each class above it, by each role above the one that leads
//! there. The names are picked one by one, by how many such facts each adds to those picked before
//! for the room that it takes, and the deeper it lies the less it counts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::ModelGraph;
use crate::syntax::{ConceptId, RoleId};

/// How much less a fact counts for each level of depth.
const DISCOUNT: u64 = 4;

/// A sequence of roles from the top, by its number. 0 is the empty one.
type Path = usize;

/// The whole concept, or a filler that has been picked.
struct Slot {
    /// The slot that it stands in, and by which role.
    outer: Option<(usize, RoleId)>,
    path: Path,
    depth: u32,
    conjuncts: Vec<ConceptId>,
}

#[derive(Default)]
struct Abridgement {
    slots: Vec<Slot>,
    paths: FxHashMap<(Path, RoleId), Path>,
    said: FxHashSet<Fact>,
    /// The conjuncts that could be picked next, each with its slot. A score is at least what the
    /// conjunct would now gain, and of equal ones the earlier offer wins.
    offers: BinaryHeap<(u64, Reverse<usize>, usize, ConceptId)>,
    offered: usize,
}

/// After a path, a role leads to a class.
type Fact = (Path, RoleId, ConceptId);

impl Abridgement {
    fn open(&mut self, outer: Option<(usize, RoleId)>, conjuncts: impl Iterator<Item = ConceptId>) {
        let (path, depth) = outer.map_or((0, 0), |(slot, role)| {
            let next = self.paths.len() + 1;
            let Slot { path, depth, .. } = &self.slots[slot];
            (*self.paths.entry((*path, role)).or_insert(next), depth + 1)
        });
        for conjunct in conjuncts {
            self.offers.push((u64::MAX, Reverse(self.offered), self.slots.len(), conjunct));
            self.offered += 1;
        }
        self.slots.push(Slot { outer, path, depth, conjuncts: Vec::new() });
    }
}

impl ModelGraph<'_> {
    /// A concept above `concept` that has at most `size` names and constructors.
    pub fn abridge(&mut self, concept: ConceptId, mut size: usize) -> ConceptId {
        let mut state = Abridgement::default();
        state.open(None, self.ontology.terms.conjuncts(concept).into_iter());
        while let Some((bound, order, slot, conjunct)) = state.offers.pop().filter(|_| size > 0) {
            let edge = self.as_edge(conjunct);
            // A restriction comes with the best name of its filler.
            let (outer, names, cost) = match edge {
                Some((role, filler)) => {
                    (Some((slot, role)), self.ontology.terms.conjuncts(filler), 2)
                }
                None => (state.slots[slot].outer, [conjunct].into_iter().collect(), 1),
            };
            let mut best: Option<(ConceptId, Vec<Fact>)> = None;
            for &name in &names {
                if self.as_edge(name).is_none() {
                    let news = self.news(&state, outer, name);
                    best = best.filter(|it| it.1.len() >= news.len()).or(Some((name, news)));
                }
            }
            let score = outer.map_or(u64::MAX, |(outer, _)| {
                let gain = 1 + best.as_ref().map_or(0, |it| it.1.len()) as u64;
                (gain << 24) / cost as u64 / DISCOUNT.saturating_pow(state.slots[outer].depth)
            });
            if cost > size {
                continue;
            } else if score < bound {
                state.offers.push((score, order, slot, conjunct));
                continue;
            }
            size -= cost;
            let (name, news) = best.unzip();
            state.said.extend(news.into_iter().flatten());
            if edge.is_some() {
                state.open(outer, names.into_iter().filter(|&it| Some(it) != name));
            }
            let home = if edge.is_some() { state.slots.len() - 1 } else { slot };
            state.slots[home].conjuncts.extend(name);
        }
        // A slot comes after the one that it stands in.
        loop {
            let Slot { outer, conjuncts, .. } = state.slots.pop().expect("the whole is a slot");
            let filler = self.ontology.terms.and(conjuncts);
            let Some((outer, role)) = outer else { return filler };
            state.slots[outer].conjuncts.push(self.edge_concept(role, filler));
        }
    }

    /// What a name in a filler says that has not been said.
    fn news(
        &mut self,
        state: &Abridgement,
        outer: Option<(usize, RoleId)>,
        name: ConceptId,
    ) -> Vec<Fact> {
        let Some((slot, role)) = outer else { return Vec::new() };
        let roles = self.superroles(role).clone();
        let label = self.class_label(name);
        let path = state.slots[slot].path;
        let classes = self.labels.classes(label);
        let facts = roles.iter().flat_map(|&role| classes.iter().map(move |&it| (path, role, it)));
        facts.filter(|fact| !state.said.contains(fact)).collect()
    }
}
