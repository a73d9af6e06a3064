//! Merges the named individuals that a key makes the same. Keys are checked on a whole graph.

use rustc_hash::FxHashMap;

use super::values::{Shared, Values, named_nodes, values};
use crate::calculus::dl::search::input::Key;
use crate::calculus::dl::search::model::{NodeId, Reason};
use crate::calculus::dl::search::tableau::{Event, Tableau};

/// Returns whether there are any.
pub(crate) fn check_keys(tableau: &mut Tableau<'_>) -> bool {
    let clauses = tableau.clauses;
    if !std::mem::take(&mut tableau.names_have_changed) || clauses.keys.is_empty() {
        return false;
    }
    let named = named_nodes(tableau);
    tableau.work += 4 * named.len();
    for key in &clauses.keys {
        check_key(tableau, key, &named);
    }
    !tableau.events.is_empty()
}

fn check_key(tableau: &mut Tableau<'_>, key: &Key, named: &[NodeId]) {
    let instances: Vec<NodeId> =
        named.iter().copied().filter(|&node| tableau[node].has(key.class)).collect();
    let mut seen: Vec<Vec<Values>> = Vec::new();
    let mut by_first_value: FxHashMap<Shared, Vec<usize>> = FxHashMap::default();
    for (index, &node) in instances.iter().enumerate().filter(|_| instances.len() > 1) {
        let own: Vec<Values> = key.roles.iter().map(|&role| values(tableau, node, role)).collect();
        if own.iter().any(|values| values.contains_key(&Shared::Unsettled)) {
            tableau.doubt(key.class);
        }
        for first in own[0].keys() {
            let earlier = by_first_value.entry(*first).or_default();
            tableau.work += earlier.len();
            if let Some((other, shared)) = earlier
                .iter()
                .find_map(|&it| Some((instances[it], shared_values(&own, &seen[it])?)))
            {
                let about = [node, other].map(|it| {
                    [tableau[it].reason(key.class), tableau[it].state.name.map(|name| name.1)]
                });
                let reason =
                    tableau.reasons.join_all(about.into_iter().flatten().flatten().chain(shared));
                tableau.events.push_back(Event::Merge(node, other, reason));
            }
            earlier.push(index);
        }
        seen.push(own);
    }
}

/// Why two individuals share a value for each property of a key, if they do.
fn shared_values(one: &[Values], other: &[Values]) -> Option<Vec<Reason>> {
    let shared = |(one, other): (&Values, &Values)| {
        let mut settled = one.iter().filter(|(value, _)| **value != Shared::Unsettled);
        settled.find_map(|(value, reason)| Some([*reason, *other.get(value)?]))
    };
    Some(one.iter().zip(other).map(shared).collect::<Option<Vec<_>>>()?.concat())
}
