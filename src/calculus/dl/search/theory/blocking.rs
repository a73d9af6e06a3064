//! Keeps the graph finite and small: a successor is not looked into if something can take its place.
//!
//! That is a context which the rules have finished, or an older node with the same core. In the
//! model the successor is a copy of that, so the copy must fit its new parent. Old nodes stay from
//! one goal to the next, and later goals find most of their successors there.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::successors::shortfall;
use crate::calculus::dl::search::input::{Restriction, RoleIndex};
use crate::calculus::dl::search::model::{Mark, NodeId, Status};
use crate::calculus::dl::search::tableau::Tableau;
use crate::syntax::ConceptId;

/// A node that may be blocked, with its parent and the roles that lead back to that.
struct Blockable {
    node: NodeId,
    parent: NodeId,
    back: SmallVec<[RoleIndex; 4]>,
}

/// A hash of a node's label and edges, in any order.
pub(crate) fn core(tableau: &Tableau<'_>, node: NodeId) -> u64 {
    let concepts = tableau[node].all(Mark::Has).map(|(concept, _)| concept.0);
    let roles = tableau[node].edges.iter().map(|edge| !edge.role);
    let mixed = |value: u32| FxBuildHasher.hash_one(FxBuildHasher.hash_one(value));
    tableau[node]
        .state
        .core
        .unwrap_or_else(|| concepts.chain(roles).map(mixed).fold(0, u64::wrapping_add))
}

pub(crate) fn is_blocked(tableau: &mut Tableau<'_>, node: NodeId, parent: NodeId) -> bool {
    let back = tableau[node].edges.iter().filter(|edge| edge.to == parent).map(|edge| edge.role);
    let blockable = Blockable { node, parent, back: back.collect() };
    tableau.work += 4 + tableau[node].edges.len();
    if is_finished(tableau, &blockable) {
        return true;
    }
    let mut work = 0;
    let older = tableau.by_core.get(&core(tableau, node)).into_iter().flatten().copied();
    let mut usable = older.filter(|&it| {
        it < node && tableau[it].state.status == Status::Active && !tableau[it].is_root()
    });
    let blocker = usable.find(|&blocker| fits(tableau, &blockable, blocker, &mut work));
    tableau.work += work;
    if let Some(blocker) = blocker.filter(|&it| tableau[it].blocked.last() != Some(&node)) {
        tableau.edit(blocker).blocked.push(node);
    }
    blocker.is_some()
}

/// Whether a node with the concepts that `has` accepts is all that the parent knows of the node,
/// and is counted by no further bound of the parent.
fn satisfies_parent(
    tableau: &Tableau<'_>,
    blockable: &Blockable,
    has: impl Fn(ConceptId) -> bool,
) -> bool {
    let leads_here = |bound: &Restriction| {
        blockable.back.iter().any(|&back| {
            tableau.clauses.role(tableau.clauses.role(back).inverse).is_below(bound.role)
        })
    };
    let is_new_count = |bound: &Restriction| {
        leads_here(bound) && has(bound.filler) && !tableau[blockable.node].has(bound.filler)
    };
    tableau[blockable.node]
        .label
        .keys()
        .rev()
        .all(|entry| entry.mark() != Mark::Has || has(entry.concept()))
        && !tableau[blockable.parent].bounds.iter().any(|(bound, _)| is_new_count(bound))
}

fn is_finished(tableau: &Tableau<'_>, blockable: &Blockable) -> bool {
    let Some(origin) = tableau[blockable.node].origin.filter(|_| blockable.back.len() == 1) else {
        return false;
    };
    tableau.clauses.derived.finished(origin.name).iter().any(|context| {
        satisfies_parent(tableau, blockable, |concept| context.has.binary_search(&concept).is_ok())
            && context.returns.iter().all(|&concept| tableau[blockable.parent].has(concept))
    })
}

fn fits(tableau: &Tableau<'_>, blockable: &Blockable, blocker: NodeId, work: &mut usize) -> bool {
    let copy = &tableau[blocker];
    let parent = &tableau[blockable.parent];
    let leads_back = |role: RoleIndex| {
        blockable.back.iter().any(|&back| tableau.clauses.role(back).is_below(role))
    };
    *work += 8;
    if !satisfies_parent(tableau, blockable, |concept| copy.has(concept)) {
        return false;
    }
    *work += tableau[blockable.node].label.len() + copy.universals.len() / 4;
    if copy.universals.iter().any(|&(role, concept, _)| leads_back(role) && !parent.has(concept)) {
        return false;
    }
    *work += (1 + copy.demands.len() + copy.bounds.len()) * (1 + copy.edges.len() / 4);
    let old_parent = copy.state.parent;
    let counts_parent = |it: Restriction| leads_back(it.role) && parent.has(it.filler);
    let has_room =
        |bound: Restriction| tableau.total(blocker, bound, old_parent) < bound.count.into();
    let everywhere = blockable.back.iter().flat_map(|&back| &tableau.clauses.role(back).bounds);
    let mut bounds = copy.bounds.iter().map(|(bound, _)| bound).chain(everywhere);
    let is_met = |demand: Restriction| {
        shortfall(tableau, blocker, demand, old_parent) <= u32::from(counts_parent(demand))
    };
    // A root that the copy has as a neighbour already would be one twice.
    let meets_parent = old_parent != Some(blockable.parent)
        && copy.edges.iter().any(|edge| edge.to == blockable.parent);
    !meets_parent
        && bounds.all(|&bound| !counts_parent(bound) || has_room(bound))
        && copy.demands.iter().all(|&(demand, _)| is_met(demand))
}
