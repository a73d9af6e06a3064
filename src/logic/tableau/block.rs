//! Keeps the graph finite and small: a successor is not looked into if something can take its place.
//!
//! That is a context which the rules have finished, or an older node with the same core. In the
//! model the successor is a copy of that, so the copy must fit its new parent. Old nodes stay from
//! one goal to the next, and later goals find most of their successors there.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::derived::{Restriction, RoleIndex};
use super::graph::Tableau;
use super::node::{Mark, NodeId, Status};
use crate::syntax::ConceptId;

/// A node that may be blocked, with its parent and the roles that lead back to that.
struct Place {
    node: NodeId,
    parent: NodeId,
    back: SmallVec<[RoleIndex; 4]>,
}

impl Tableau<'_> {
    /// A hash of a node's label and edges, in any order.
    pub fn core(&self, node: NodeId) -> u64 {
        let concepts = self[node].all(Mark::Has).map(|(concept, _)| concept.0);
        let roles = self[node].edges.iter().map(|edge| !edge.role);
        let mixed = |value: u32| FxBuildHasher.hash_one(FxBuildHasher.hash_one(value));
        self[node]
            .state
            .core
            .unwrap_or_else(|| concepts.chain(roles).map(mixed).fold(0, u64::wrapping_add))
    }

    pub fn is_blocked(&mut self, node: NodeId, parent: NodeId) -> bool {
        let back = self[node].edges.iter().filter(|edge| edge.to == parent).map(|edge| edge.role);
        let place = Place { node, parent, back: back.collect() };
        self.work += 4 + self[node].edges.len();
        if self.is_finished(&place) {
            return true;
        }
        let mut work = 0;
        let older = self.by_core.get(&self.core(node)).into_iter().flatten().copied();
        let mut usable = older.filter(|&it| {
            it < node && self[it].state.status == Status::Active && !self[it].is_root()
        });
        let blocker = usable.find(|&blocker| self.fits(&place, blocker, &mut work));
        self.work += work;
        if let Some(blocker) = blocker.filter(|&it| self[it].blocked.last() != Some(&node)) {
            self.edit(blocker).blocked.push(node);
        }
        blocker.is_some()
    }

    /// Whether a node with the concepts that `has` accepts is all that the parent knows of the node,
    /// and is counted by no further bound of the parent.
    fn satisfies_parent(&self, place: &Place, has: impl Fn(ConceptId) -> bool) -> bool {
        let leads_here = |bound: &Restriction| {
            place.back.iter().any(|&back| {
                self.clauses.role(self.clauses.role(back).inverse).is_below(bound.role)
            })
        };
        let is_new_count = |bound: &Restriction| {
            leads_here(bound) && has(bound.filler) && !self[place.node].has(bound.filler)
        };
        self[place.node]
            .label
            .keys()
            .rev()
            .all(|entry| entry.mark() != Mark::Has || has(entry.concept()))
            && !self[place.parent].bounds.iter().any(|(bound, _)| is_new_count(bound))
    }

    fn is_finished(&self, place: &Place) -> bool {
        let Some(origin) = self[place.node].origin.filter(|_| place.back.len() == 1) else {
            return false;
        };
        self.clauses.derived.finished(origin.name).iter().any(|context| {
            self.satisfies_parent(place, |concept| context.has.binary_search(&concept).is_ok())
                && context.returns.iter().all(|&concept| self[place.parent].has(concept))
        })
    }

    fn fits(&self, place: &Place, blocker: NodeId, work: &mut usize) -> bool {
        let copy = &self[blocker];
        let parent = &self[place.parent];
        let leads_back =
            |role: RoleIndex| place.back.iter().any(|&back| self.clauses.role(back).is_below(role));
        *work += 8;
        if !self.satisfies_parent(place, |concept| copy.has(concept)) {
            return false;
        }
        *work += self[place.node].label.len() + copy.sends.len() / 4;
        if copy.sends.iter().any(|&(role, concept, _)| leads_back(role) && !parent.has(concept)) {
            return false;
        }
        *work += (1 + copy.demands.len() + copy.bounds.len()) * (1 + copy.edges.len() / 4);
        let old_parent = copy.state.parent;
        let counts_parent = |it: Restriction| leads_back(it.role) && parent.has(it.filler);
        let has_room = |bound: Restriction| {
            let others =
                self.counted(blocker, bound).into_iter().filter(|edge| Some(edge.to) != old_parent);
            others.count() < bound.count as usize
        };
        let everywhere = place.back.iter().flat_map(|&back| &self.clauses.role(back).bounds);
        let mut bounds = copy.bounds.iter().map(|(bound, _)| bound).chain(everywhere);
        let is_met = |demand: Restriction| {
            self.shortfall(blocker, demand, old_parent) <= u32::from(counts_parent(demand))
        };
        // A root that the copy has as a neighbour already would be one twice.
        let meets_parent = old_parent != Some(place.parent)
            && copy.edges.iter().any(|edge| edge.to == place.parent);
        !meets_parent
            && bounds.all(|&bound| !counts_parent(bound) || has_room(bound))
            && copy.demands.iter().all(|&(demand, _)| is_met(demand))
    }
}
