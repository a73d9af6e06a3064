//! Finds what a node still lacks, and takes one step towards it.

use super::node::{Mark, NodeId, Status};
use super::tableau::Tableau;
use super::theory::blocking::{core, is_blocked};
use super::theory::counting::{keep_bounds, make_successors};
use super::theory::data::find_values;
use super::theory::unions::settle_union;
use super::trail::Choice;
use crate::syntax::ConceptId;

pub(super) fn visit(tableau: &mut Tableau<'_>, node: NodeId) {
    tableau.work += 4;
    if tableau[node].is_gone() {
        return;
    }
    let parent = tableau[node].state.parent;
    let status = match parent {
        None => Status::Active,
        Some(parent) if tableau[node].is_data => return report_value(tableau, node, parent),
        Some(parent) if tableau[parent].state.status != Status::Active => Status::Hidden,
        Some(parent) if is_blocked(tableau, node, parent) => Status::Blocked,
        Some(_) => Status::Active,
    };
    let state = &mut tableau.edit(node).state;
    state.needs_propagation |= state.status != status;
    state.status = status;
    tableau.names_have_changed |= tableau[node].is_root();
    if status == Status::Active {
        // The node is queued first, so that undoing a choice made here leaves it on the agenda.
        while step(tableau, node) {
            tableau.queue(node);
            tableau.propagate();
            let has_choices_left =
                (tableau[node].state.settled as usize) < tableau[node].unions.len();
            if tableau.clash.is_some() || tableau[node].is_gone() || !has_choices_left {
                return;
            }
        }
    }
    if std::mem::take(&mut tableau.edit(node).state.needs_propagation) {
        let reliant: Vec<NodeId> =
            tableau.children(node).chain(tableau[node].blocked.iter().copied()).collect();
        tableau.work += reliant.len();
        for other in reliant {
            tableau.queue(other);
        }
    }
}

/// The parent of a data value looks after it.
fn report_value(tableau: &mut Tableau<'_>, node: NodeId, parent: NodeId) {
    if std::mem::take(&mut tableau.edit(node).state.needs_propagation) {
        tableau.edit(parent).state.needs_values = true;
        tableau.queue(parent);
    }
}

/// Returns whether there was anything to do.
fn step(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    if tableau[node].state.core.is_none() {
        let core = core(tableau, node);
        tableau.by_core.entry(core).or_default().push(node);
        tableau.woken.push(core);
        tableau.wake(node, core);
        return true;
    }
    try_refuting_a_candidate(tableau, node)
        || settle_union(tableau, node)
        || (tableau[node].state.needs_count && keep_bounds(tableau, node))
        || (tableau[node].state.needs_successors && make_successors(tableau, node))
        || (tableau[node].state.needs_values && find_values(tableau, node))
}

pub(super) fn try_refuting_a_candidate(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let Some(candidates) = tableau.candidates.get(&node) else { return false };
    tableau.work += candidates.len();
    let is_undecided = |&&it: &&ConceptId| {
        !tableau[node].has(it) && tableau[node].marked(Mark::Banned, it).is_none()
    };
    let Some(&concept) = candidates.iter().find(is_undecided) else { return false };
    tableau.choose(Choice::Ban(node, concept));
    true
}
