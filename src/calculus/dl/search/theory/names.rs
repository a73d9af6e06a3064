//! What applies to named individuals alone: keys and SWRL rules. Both are checked on a whole graph.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::data::{cells_left, is_free, value_reason};
use crate::calculus::dl::search::clauses::Key;
use crate::calculus::dl::search::derived::RoleIndex;
use crate::calculus::dl::search::node::{Mark, NodeId, Status};
use crate::calculus::dl::search::reasons::Reason;
use crate::calculus::dl::search::tableau::{Event, Tableau};
use crate::syntax::ConceptId;

/// A value that two individuals can share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Individual(NodeId),
    /// The only value of a cell.
    Cell(u32),
    /// A literal whose value is not known.
    Literal(ConceptId),
    /// One of a few values.
    Unsettled,
}

type Values = IndexMap<Shared, Reason, FxBuildHasher>;

/// A name of a node and why it has that, if it has one.
fn name(tableau: &Tableau<'_>, node: NodeId) -> Option<(ConceptId, Reason)> {
    tableau[node].all(Mark::Has).find(|&(concept, _)| tableau.clauses[concept].is_identified)
}

/// The named values that a role has at a node.
fn values(tableau: &mut Tableau<'_>, node: NodeId, role: RoleIndex) -> Values {
    let clauses = tableau.clauses;
    let mut values = Values::default();
    tableau.work += tableau[node].edges.len();
    for edge in tableau[node].edges.clone() {
        if !clauses.role(edge.role).is_below(role) || tableau[edge.to].is_gone() {
            continue;
        }
        let name = name(tableau, edge.to);
        let (value, reason) = match name {
            Some((_, reason)) if !tableau[edge.to].is_data => (Shared::Individual(edge.to), reason),
            Some((literal, reason)) if clauses[literal].cells.is_none() => {
                (Shared::Literal(literal), reason)
            }
            _ if !tableau[edge.to].is_data || is_free(tableau, edge.to) => continue,
            _ => match cells_left(tableau, edge.to).take(2).collect::<Vec<_>>()[..] {
                [cell] if clauses.capacities.get(&cell) == Some(&1) => {
                    (Shared::Cell(cell), value_reason(tableau, edge.to))
                }
                _ => (Shared::Unsettled, edge.reason),
            },
        };
        values.insert(value, tableau.reasons.join(reason, edge.reason));
    }
    let marked = |(concept, reason)| {
        Some((clauses.markers.get(&concept).filter(|it| it.0 == role)?.1, reason))
    };
    let markers: Vec<(ConceptId, Reason)> =
        tableau[node].all(Mark::Has).filter_map(marked).collect();
    for (individual, reason) in markers {
        let (home, because) = tableau.resolve(tableau.homes[&individual]);
        values.insert(Shared::Individual(home), tableau.reasons.join(reason, because));
    }
    values
}

/// The nodes of the named individuals, each once.
fn named_nodes(tableau: &Tableau<'_>) -> Vec<NodeId> {
    let homes = tableau.clauses.individuals.iter().map(|individual| tableau.homes[individual]);
    homes
        .filter(|&node| {
            tableau[node].state.status == Status::Active && name(tableau, node).is_some()
        })
        .collect()
}

/// Merges the individuals that a key makes the same, and returns whether there are any.
pub(in super::super) fn check_names(tableau: &mut Tableau<'_>) -> bool {
    let clauses = tableau.clauses;
    let has_rules = clauses.derived.db.len(clauses.derived.relations.swrl_rule) > 0;
    if !std::mem::take(&mut tableau.names_have_changed) || (clauses.keys.is_empty() && !has_rules) {
        return false;
    }
    let named = named_nodes(tableau);
    tableau.work += 4 * named.len();
    for key in &clauses.keys {
        check_key(tableau, key, &named);
    }
    if has_rules && tableau.events.is_empty() {
        check_rules(tableau, &named);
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
                    [tableau[it].reason(key.class), name(tableau, it).map(|name| name.1)]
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

/// The Horn rules have applied the SWRL rules to what they know. That is enough for this graph
/// if it has nothing more that a SWRL rule reads.
fn check_rules(tableau: &mut Tableau<'_>, named: &[NodeId]) {
    let derived = &tableau.clauses.derived;
    let relations = derived.relations;
    let read: Vec<ConceptId> =
        derived.rows(relations.rule_concept).iter().map(|&[_, _, it]| ConceptId(it)).collect();
    let roles = derived.rows::<1>(relations.valued);
    let mut has_more = derived.db.len(relations.unapplied) > 0;
    for &node in named {
        let Some((name, _)) = name(tableau, node) else { continue };
        let known = derived.known(name).map_or(&[][..], |known| &known.has);
        let names = tableau[node]
            .all(Mark::Has)
            .map(|it| it.0)
            .filter(|&it| tableau.clauses[it].is_identified);
        let mut concepts = read.iter().copied().filter(|&it| tableau[node].has(it)).chain(names);
        has_more |= concepts.any(|it| known.binary_search(&it).is_err());
        drop(concepts);
        for &[role] in &roles {
            let known = derived.concepts(relations.value, &[name.0, role]);
            let is_known = |this: &Tableau<'_>, value: &Shared| match *value {
                Shared::Individual(other) => known.iter().any(|&it| this[other].has(it)),
                Shared::Cell(cell) => {
                    known.iter().any(|&it| this.clauses[it].cells.as_deref() == Some(&[cell]))
                }
                Shared::Literal(literal) => known.contains(&literal),
                Shared::Unsettled => false,
            };
            has_more |=
                !values(tableau, node, derived.role(role)).keys().all(|it| is_known(tableau, it));
        }
    }
    for [_, rule] in derived.rows(relations.swrl_rule).into_iter().filter(|_| has_more) {
        tableau.doubt(ConceptId(rule));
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
