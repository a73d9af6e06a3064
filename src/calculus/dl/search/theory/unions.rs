//! Gives a node an operand of each of its unions.

use crate::calculus::dl::search::node::{Mark, NodeId};
use crate::calculus::dl::search::reasons::Reason;
use crate::calculus::dl::search::tableau::Tableau;
use crate::calculus::dl::search::trail::Choice;
use crate::syntax::{BOTTOM, ConceptId};

/// How many of a node's next unions are compared, to take the one with the fewest operands left.
const UNIONS_COMPARED: usize = 32;

/// Why a node cannot have an operand, if that is plain.
fn refutation(tableau: &Tableau<'_>, node: NodeId, operand: ConceptId) -> Option<Reason> {
    let mut pairs = tableau.clauses[operand].together.iter().take(UNIONS_COMPARED);
    let opposed = || {
        pairs.find_map(
            |&(other, result)| if result == BOTTOM { tableau[node].reason(other) } else { None },
        )
    };
    tableau[node].marked(Mark::Banned, operand).or_else(opposed)
}

pub(in super::super) fn settle_union(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let clauses = tableau.clauses;
    let is_settled = |this: &Tableau<'_>, union: ConceptId| {
        clauses[union].operands.iter().any(|&it| this[node].has(it))
    };
    let mut first = tableau[node].state.settled as usize;
    while tableau[node].unions.get(first).is_some_and(|&(union, _)| is_settled(tableau, union)) {
        tableau.work += 2;
        first += 1;
    }
    tableau.edit(node).state.settled = first as u32;
    let left = |union: ConceptId| {
        clauses[union]
            .operands
            .iter()
            .copied()
            .filter(|&it| refutation(tableau, node, it).is_none())
    };
    let next = &tableau[node].unions[first..];
    let next = &next[..next.len().min(UNIONS_COMPARED)];
    let work: usize = next.iter().map(|&(union, _)| 2 * clauses[union].operands.len()).sum();
    let unsettled = next.iter().filter(|&&(union, _)| !is_settled(tableau, union));
    let Some(&(union, reason)) = unsettled.min_by_key(|&&(union, _)| left(union).take(2).count())
    else {
        return false;
    };
    let cost = |operand: &ConceptId| {
        (
            tableau.failures.get(operand).map_or(0, |count| count.ilog2() / 2),
            clauses[*operand].weight,
        )
    };
    let best = left(union).min_by_key(cost);
    let is_choice = left(union).nth(1).is_some();
    tableau.work += work;
    if let Some(operand) = best.filter(|_| is_choice) {
        tableau.choose(Choice::Give(node, operand));
        return true;
    }
    let refutations: Vec<Reason> =
        clauses[union].operands.iter().filter_map(|&it| refutation(tableau, node, it)).collect();
    let all = tableau.reasons.join_all(refutations.into_iter().chain([reason]));
    tableau.give(node, best.unwrap_or(BOTTOM), all);
    true
}
