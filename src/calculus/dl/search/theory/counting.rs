//! Gives a node the successors that it demands, and keeps its neighbours within its bounds.

use crate::calculus::dl::search::derived::Restriction;
use crate::calculus::dl::search::node::{Edge, NodeId, Tag};
use crate::calculus::dl::search::reasons::Reason;
use crate::calculus::dl::search::tableau::{Event, Tableau};
use crate::calculus::dl::search::trail::Choice;

/// No demand gets more successors than this. A graph that lacks some is not known to be a model.
const MOST_SUCCESSORS: u32 = 1000;

/// How many more neighbours a demand needs, if `ignored` is not one.
pub(in super::super) fn shortfall(
    tableau: &Tableau<'_>,
    node: NodeId,
    demand: Restriction,
    ignored: Option<NodeId>,
) -> u32 {
    let serves = |edge: &Edge| Some(edge.to) != ignored && !tableau.is_foreign(node, edge.to);
    if demand.count == 1 {
        return u32::from(!tableau.matching(node, demand).any(serves));
    }
    let Some(&(_, group)) = tableau[node].groups.iter().rfind(|it| it.0 == demand.name) else {
        return demand.count;
    };
    let is_tagged = |edge: &&Edge| tableau[edge.to].tags.iter().any(|tag| tag.group == group);
    let count =
        tableau.counted(node, demand).iter().filter(is_tagged).filter(|edge| serves(edge)).count();
    demand.count.min(MOST_SUCCESSORS).saturating_sub(count as u32)
}

/// Returns whether it has made any.
pub(in super::super) fn make_successors(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let before = tableau.node_count();
    tableau.edit(node).state.needs_successors = false;
    for index in 0..tableau[node].demands.len() {
        let (demand, reason) = tableau[node].demands[index];
        tableau.work += 1 + tableau[node].edges.len() / 4;
        if shortfall(tableau, node, demand, None) == 0 {
            continue;
        } else if demand.count == 1 {
            make_successor(tableau, node, demand, reason);
            continue;
        } else if demand.count > MOST_SUCCESSORS {
            tableau.doubt(demand.name);
        }
        let group = tableau.new_group();
        tableau.edit(node).groups.push((demand.name, group));
        for index in 0..demand.count.min(MOST_SUCCESSORS) {
            let child = make_successor(tableau, node, demand, reason);
            tableau.add_tag(child, Tag { group, index, reason });
        }
    }
    tableau.node_count() > before
}

fn make_successor(
    tableau: &mut Tableau<'_>,
    parent: NodeId,
    demand: Restriction,
    reason: Reason,
) -> NodeId {
    let child = tableau.add_node(Some(parent), tableau[parent].rank);
    let is_data = tableau.clauses.role(demand.role).is_data;
    tableau.edit(parent).children.push(child);
    let node = tableau.edit(child);
    node.origin = Some(demand);
    node.is_data = is_data;
    tableau.give(child, demand.filler, reason);
    tableau.add_edge(parent, demand.role, child, reason);
    if is_data {
        tableau.wake(child, 0);
    }
    child
}

/// Takes one step towards keeping a node's bounds, and returns whether one was needed.
pub(in super::super) fn keep_bounds(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let mut foreign = None;
    for index in 0..tableau[node].bounds.len() {
        let (bound, reason) = tableau[node].bounds[index];
        let counted = tableau.counted(node, bound);
        tableau.work += 1 + tableau[node].edges.len() / 2;
        if counted.len() > bound.count as usize {
            merge_some(tableau, &counted, bound, reason);
            return true;
        }
        foreign =
            foreign.or(counted.iter().map(|edge| edge.to).find(|&it| tableau.is_foreign(node, it)));
    }
    // What a root counts is one of few elements, so it must not be copied as a blocker is.
    match foreign {
        Some(foreign) => tableau.make_root(foreign),
        None => tableau.edit(node).state.needs_count = false,
    }
    foreign.is_some()
}

/// Two of any `bound.count + 1` of the neighbours must be one.
fn merge_some(tableau: &mut Tableau<'_>, counted: &[Edge], bound: Restriction, reason: Reason) {
    let many = bound.count as usize + 1;
    let chosen = tagged_alike(tableau, counted, many).unwrap_or_else(|| counted[..many].to_vec());
    let mut reasons = vec![reason];
    for edge in &chosen {
        reasons.push(edge.reason);
        reasons.extend(tableau[edge.to].reason(bound.filler));
    }
    if let [one, other] = chosen[..] {
        let all = tableau.reasons.join_all(reasons);
        return tableau.events.push_back(Event::Merge(one.to, other.to, all));
    }
    for (index, one) in chosen.iter().enumerate().rev() {
        tableau.work += index;
        for other in &chosen[..index] {
            match tableau.difference(one.to, other.to) {
                Some(both) => reasons.extend(both),
                None => return tableau.choose(Choice::Merge(one.to, other.to)),
            }
        }
    }
    reasons.dedup();
    let all = tableau.reasons.join_all(reasons);
    tableau.fail(all);
}

/// So many neighbours with tags of one group, which cannot be merged, if there are.
fn tagged_alike(tableau: &Tableau<'_>, counted: &[Edge], many: usize) -> Option<Vec<Edge>> {
    let tags =
        counted.iter().flat_map(|edge| tableau[edge.to].tags.iter().map(|tag| (tag.group, *edge)));
    let mut tags: Vec<(u32, Edge)> = tags.collect();
    tags.sort_by_key(|(group, _)| *group);
    let alike = tags.chunk_by(|a, b| a.0 == b.0).find(|alike| alike.len() >= many)?;
    Some(alike[..many].iter().map(|(_, edge)| *edge).collect())
}
