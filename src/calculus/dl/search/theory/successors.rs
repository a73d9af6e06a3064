//! Gives a node the successors that it demands.
//!
//! A demand for several gets one *proxy*, which stands for that many. Only data values that may be
//! too few to go round get a node each.

use crate::calculus::dl::search::input::Restriction;
use crate::calculus::dl::search::model::{Edge, NodeId, Proxy, Reason, Tag};
use crate::calculus::dl::search::tableau::Tableau;

/// No demand gets more scarce values than this. A graph that lacks some is not known to be a model.
const MOST_SCARCE_VALUES: u32 = 1000;

fn is_for_scarce_values(tableau: &Tableau<'_>, node: NodeId, demand: Restriction) -> bool {
    tableau[node].state.has_scarce_values && tableau.clauses.role(demand.role).is_data
}

/// How many more neighbours a demand needs, if `ignored` is not one.
pub(crate) fn shortfall(
    tableau: &Tableau<'_>,
    node: NodeId,
    demand: Restriction,
    ignored: Option<NodeId>,
) -> u32 {
    let serves = |edge: &Edge| Some(edge.to) != ignored && !tableau.is_foreign(node, edge.to);
    if demand.count == 1 {
        return u32::from(!tableau.matching(node, demand).any(serves));
    }
    let serving = tableau.counted(node, demand).into_iter().filter(serves).map(|edge| edge.to);
    if is_for_scarce_values(tableau, node, demand) {
        let groups = &tableau[node].counting().groups;
        let group = groups.iter().rfind(|it| it.0 == demand.name).map(|it| it.1);
        let is_tagged = |&it: &NodeId| tableau[it].tags.iter().any(|tag| Some(tag.group) == group);
        let count = serving.filter(is_tagged).count();
        return demand.count.min(MOST_SCARCE_VALUES).saturating_sub(count as u32);
    }
    // Two nodes are two elements, but two data values that are no proxies may be equal.
    let differs = |&it: &NodeId| !tableau[it].is_data || tableau[it].proxy.is_some();
    let total: u64 = serving.filter(differs).map(|it| tableau.multiplicity(node, it)).sum();
    u64::from(demand.count).saturating_sub(total) as u32
}

/// Returns whether it has made any, or has found that it cannot.
pub(crate) fn make_successors(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let before = tableau.node_count();
    tableau.edit(node).state.needs_successors = false;
    for index in 0..tableau[node].demands.len() {
        let (demand, reason) = tableau[node].demands[index];
        tableau.work += 1 + tableau[node].edges.len() / 4;
        let count = shortfall(tableau, node, demand, None);
        if count == 0 {
            continue;
        } else if demand.count == 1 {
            let child = new_child(tableau, node, demand);
            tableau.identify(child, demand.name);
            serve(tableau, child, demand, reason);
        } else if is_for_scarce_values(tableau, node, demand) {
            make_scarce_values(tableau, node, demand, reason);
        } else {
            make_proxy(tableau, node, demand, count, reason);
        }
    }
    tableau.node_count() > before || tableau.clash.is_some()
}

/// The proxy is none of the neighbours that serve the demand already, of which there are too few.
fn make_proxy(
    tableau: &mut Tableau<'_>,
    node: NodeId,
    demand: Restriction,
    count: u32,
    reason: Reason,
) {
    let mut others: Vec<NodeId> = tableau.counted(node, demand).iter().map(|it| it.to).collect();
    others.retain(|&it| {
        !tableau[it].is_data && !tableau.is_foreign(node, it) && !tableau.is_proxy_of(node, it)
    });
    let child = new_child(tableau, node, demand);
    if others.is_empty() {
        tableau.identify(child, demand.name);
    }
    tableau.edit(child).proxy = Some(Box::new(Proxy { count, features: Box::default() }));
    keep_apart(tableau, child, &others, reason);
    serve(tableau, child, demand, reason);
}

fn make_scarce_values(
    tableau: &mut Tableau<'_>,
    node: NodeId,
    demand: Restriction,
    reason: Reason,
) {
    let capacity = |cell| tableau.clauses.capacities.get(cell).map(|&it| u64::from(it));
    let cells = tableau.clauses[demand.filler].cells.as_ref();
    let values: Option<u64> = cells.and_then(|cells| cells.iter().map(capacity).sum());
    if values.is_some_and(|values| values < demand.count.into()) {
        return tableau.fail(reason);
    } else if demand.count > MOST_SCARCE_VALUES {
        tableau.doubt(demand.name);
    }
    let group = tableau.new_group();
    tableau.edit(node).counting_mut().groups.push((demand.name, group));
    for index in 0..demand.count.min(MOST_SCARCE_VALUES) {
        let child = new_child(tableau, node, demand);
        serve(tableau, child, demand, reason);
        tableau.add_tag(child, Tag { group, index, reason });
    }
}

/// A node that has yet to [`serve`] the demand that it is made for.
pub(super) fn new_child(tableau: &mut Tableau<'_>, parent: NodeId, demand: Restriction) -> NodeId {
    let child = tableau.add_node(Some(parent), tableau[parent].rank);
    let is_data = tableau.clauses.role(demand.role).is_data;
    tableau.edit(parent).children.push(child);
    let node = tableau.edit(child);
    node.origin = Some(demand);
    node.is_data = is_data;
    if is_data {
        tableau.wake(child, 0);
    }
    child
}

/// Makes a new child a successor for a demand.
pub(super) fn serve(tableau: &mut Tableau<'_>, child: NodeId, demand: Restriction, reason: Reason) {
    let parent = tableau[child].state.parent.expect("a new child has a parent");
    tableau.give(child, demand.filler, reason);
    tableau.add_edge(parent, demand.role, child, reason);
}

/// Makes a node differ from each of some others.
pub(super) fn keep_apart(
    tableau: &mut Tableau<'_>,
    node: NodeId,
    others: &[NodeId],
    reason: Reason,
) {
    if others.is_empty() {
        return;
    }
    let group = tableau.new_group();
    tableau.add_tag(node, Tag { group, index: 0, reason });
    for &other in others {
        tableau.add_tag(other, Tag { group, index: 1, reason });
    }
    tableau.work += 2 * others.len();
}
