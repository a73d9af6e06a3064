//! The named individuals and their named values, which is what keys and SWRL rules apply to.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::data::{cells_left, is_free, value_reason};
use crate::calculus::dl::search::input::RoleIndex;
use crate::calculus::dl::search::model::{Mark, NodeId, Reason};
use crate::calculus::dl::search::tableau::Tableau;
use crate::syntax::ConceptId;

/// A value that two individuals can share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shared {
    Individual(NodeId),
    /// The only value of a cell.
    Cell(u32),
    /// A literal whose value is not known.
    Literal(ConceptId),
    /// One of a few values.
    Unsettled,
}

pub(super) type Values = IndexMap<Shared, Reason, FxBuildHasher>;

/// The named values that a role has at a node.
pub(super) fn values(tableau: &mut Tableau<'_>, node: NodeId, role: RoleIndex) -> Values {
    let clauses = tableau.clauses;
    let mut values = Values::default();
    tableau.work += tableau[node].edges.len();
    for edge in tableau[node].edges.clone() {
        if !clauses.role(edge.role).is_below(role) || tableau[edge.to].is_gone() {
            continue;
        }
        let (value, reason) = match tableau[edge.to].state.name {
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
    if !clauses.role(role).has_markers {
        return values;
    }
    tableau.work += tableau[node].label.len();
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
pub(super) fn named_nodes(tableau: &Tableau<'_>) -> Vec<NodeId> {
    let homes = tableau.clauses.individuals.iter().map(|individual| tableau.homes[individual]);
    homes.filter(|&node| !tableau[node].is_gone() && tableau[node].state.name.is_some()).collect()
}
