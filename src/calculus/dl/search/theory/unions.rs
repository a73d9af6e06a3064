//! Gives a node an operand of each of its unions.

use std::cmp::Reverse;

use super::Choosing;
use crate::calculus::dl::search::model::{Choice, Mark, NodeId, Reason};
use crate::calculus::dl::search::tableau::Tableau;
use crate::syntax::{BOTTOM, ConceptId};

/// How many of a node's next unions are compared, and how many operands of one. A node that has had
/// a part in a clash compares more unions.
const COMPARED: usize = 32;
const COMPARED_AFTER_CLASH: usize = 512;

/// Why a node cannot have an operand, if that is plain.
fn refutation(tableau: &Tableau<'_>, node: NodeId, operand: ConceptId) -> Option<Reason> {
    let node = &tableau[node];
    let follows = &tableau.clauses[operand];
    node.marked(Mark::Banned, operand)
        .or_else(|| follows.excluded.iter().take(COMPARED).find_map(|&other| node.reason(other)))
        .or_else(|| follows.groups.iter().find_map(|&group| node.marked(Mark::Meets, group)))
}

fn is_settled(tableau: &Tableau<'_>, node: NodeId, union: ConceptId) -> bool {
    let follows = &tableau.clauses[union];
    if follows.operands.len() <= tableau[node].label.len() {
        return follows.operands.iter().any(|&it| tableau[node].has(it));
    }
    tableau[node].all(Mark::Has).any(|(it, _)| follows.sorted_operands.binary_search(&it).is_ok())
}

/// The first operands of a union that a node can still have.
fn operands_left(
    tableau: &Tableau<'_>,
    node: NodeId,
    union: ConceptId,
) -> impl Iterator<Item = ConceptId> {
    let operands = tableau.clauses[union].operands.iter().copied();
    operands.filter(move |&it| refutation(tableau, node, it).is_none()).take(COMPARED)
}

/// Returns whether it has done anything.
pub(crate) fn settle_union(tableau: &mut Tableau<'_>, node: NodeId, choosing: Choosing) -> bool {
    let Some((union, reason, left)) = next_union(tableau, node) else { return false };
    if left < 2 {
        let operands = tableau.clauses[union].operands.iter();
        tableau.work += 2 * operands.len();
        let refutations: Vec<Reason> =
            operands.filter_map(|&it| refutation(tableau, node, it)).collect();
        let last = operands_left(tableau, node, union).next();
        let all = tableau.reasons.join_all(refutations.into_iter().chain([reason]));
        tableau.give(node, last.unwrap_or(BOTTOM), all);
    } else if choosing == Choosing::Allowed {
        let operand = best_operand(tableau, node, union);
        tableau.choose(Choice::Give(node, operand));
    }
    left < 2 || choosing == Choosing::Allowed
}

/// The union to settle next, with its reason and whether it has 0, 1 or 2 and more operands left.
/// Of those that need a choice, the one comes first that the last clashes were about.
fn next_union(tableau: &mut Tableau<'_>, node: NodeId) -> Option<(ConceptId, Reason, usize)> {
    let mut first = tableau[node].state.settled as usize;
    while tableau[node].unions.get(first).is_some_and(|it| is_settled(tableau, node, it.0)) {
        tableau.work += 2;
        first += 1;
    }
    if first > tableau[node].state.settled as usize {
        tableau.edit(node).state.settled = first as u32;
    }
    let has_clashed = tableau.activity(node) > 0;
    let compared = if has_clashed { COMPARED_AFTER_CLASH } else { COMPARED };
    let mut best = None;
    let mut work = 0;
    for &(union, reason) in tableau[node].unions[first..].iter().take(compared) {
        work += 2 * tableau.clauses[union].operands.len().min(COMPARED);
        if is_settled(tableau, node, union) {
            continue;
        }
        let left = operands_left(tableau, node, union).take(2).count();
        let mut activity = 0;
        if has_clashed {
            let operands = tableau.clauses[union].operands.iter().take(COMPARED);
            let clashes = operands.filter_map(|it| tableau.concept_activity.get(it));
            activity = clashes.copied().max().unwrap_or(0);
        }
        let key = (left, Reverse(activity));
        if best.is_none_or(|(known, _)| key < known) {
            best = Some((key, (union, reason, left)));
        }
        if left < 2 {
            break;
        }
    }
    tableau.work += work;
    best.map(|(_, next)| next)
}

/// The operand that the element took last time, or else the one least likely to lead to a clash.
fn best_operand(tableau: &mut Tableau<'_>, node: NodeId, union: ConceptId) -> ConceptId {
    let key = tableau[node].identity.filter(|_| tableau.activity(node) > 0).map(|it| (it, union));
    let last = key.and_then(|key| tableau.last_operands.get(&key).copied());
    let cost = |operand: &ConceptId| {
        let failures = tableau.failures.get(operand).map_or(0, |count| count.ilog2() / 2);
        (last != Some(*operand), failures, tableau.clauses[*operand].weight)
    };
    let best = operands_left(tableau, node, union).min_by_key(cost).unwrap_or(BOTTOM);
    if let Some(key) = key {
        tableau.last_operands.insert(key, best);
    }
    best
}
