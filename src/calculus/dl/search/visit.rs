//! Finds what a node still lacks, and takes one step towards it.

use super::model::{Choice, Mark, NodeId, Status};
use super::tableau::Tableau;
use super::theory::Choosing;
use super::theory::blocking::{core, is_blocked};
use super::theory::bounds::keep_bounds;
use super::theory::counting::count_successors;
use super::theory::data::find_values;
use super::theory::successors::make_successors;
use super::theory::swrl::apply_rules;
use super::theory::unions::settle_union;
use crate::syntax::ConceptId;

/// Adds all that follows without a choice or a new node. The node that is being `visited` is left
/// to its visit.
pub(crate) fn deduce(tableau: &mut Tableau<'_>, visited: Option<NodeId>) {
    tableau.propagate();
    while tableau.clash.is_none()
        && tableau.work_left() > 0
        && let Some(node) = tableau.next_urgent()
    {
        let status = tableau[node].state.status;
        let is_in_model =
            status == Status::Active || (tableau[node].is_root() && !tableau[node].is_gone());
        if is_in_model && visited != Some(node) {
            if !settle_union(tableau, node, Choosing::Forbidden) && tableau[node].state.needs_rules
            {
                apply_rules(tableau, node, Choosing::Forbidden);
            }
            tableau.propagate();
        }
    }
}

pub(crate) fn visit(tableau: &mut Tableau<'_>, node: NodeId) {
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
            deduce(tableau, Some(node));
            let goes_on = tableau[node].has_open_unions() && tableau.work_left() > 0;
            if tableau.clash.is_some() || tableau[node].is_gone() || !goes_on {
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
        let state = &mut tableau.edit(parent).state;
        state.needs_values = true;
        state.needs_rules |= state.is_read_by_rules;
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
        || settle_union(tableau, node, Choosing::Allowed)
        || (tableau[node].state.needs_rules && apply_rules(tableau, node, Choosing::Allowed))
        || (tableau[node].state.needs_count && keep_bounds(tableau, node))
        || (tableau[node].state.needs_successors
            && (count_successors(tableau, node) || make_successors(tableau, node)))
        || (tableau[node].state.needs_values && find_values(tableau, node))
}

/// Bans a candidate of a root, or of the node that it has become, if one is still undecided.
pub(crate) fn try_refuting_a_candidate(tableau: &mut Tableau<'_>, root: NodeId) -> bool {
    let Some(candidates) = tableau.candidates.get(&root) else { return false };
    tableau.work += candidates.len();
    let node = tableau.follow(root, &mut Vec::new());
    let is_undecided = |&&it: &&ConceptId| {
        !tableau[node].has(it) && tableau[node].marked(Mark::Banned, it).is_none()
    };
    let Some(&concept) = candidates.iter().find(is_undecided) else { return false };
    tableau.choose(Choice::Ban(node, concept));
    true
}
