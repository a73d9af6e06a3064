//! Keeps spareval from evaluating a whole group again for each row that it is joined with.
//!
//! Its planner orders the triples of a group as if none of its variables were bound, and may then run
//! the group once for each row of its neighbour. `{ ?x rdfs:subClassOf [ a owl:Restriction ] } UNION { … }
//! ?x a owl:Class` would list every restriction for every class.

use spargebra::Query;
use spargebra::algebra::GraphPattern;

use super::walk::{Use, pattern_mut, visit_patterns};

/// The same query, in which each such group is evaluated once and joined by a hash table.
pub(super) fn with_groups_evaluated_once(query: &Query) -> Query {
    let mut query = query.clone();
    visit_patterns(pattern_mut(&mut query), &mut |pattern, usage| {
        // An EXISTS is evaluated for each row in any case.
        if let (GraphPattern::Join { left, right }, Use::Row) = (pattern, usage) {
            for side in [left, right].into_iter().filter(|side| is_planned_alone(side)) {
                // This limit cuts nothing off, but the planner does not loop over a limit.
                **side = GraphPattern::Slice {
                    inner: std::mem::take(side),
                    start: 0,
                    length: Some(usize::MAX),
                };
            }
        }
    });
    query
}

/// Whether a side of a join has joins of its own, which the planner does not merge with that one.
fn is_planned_alone(side: &GraphPattern) -> bool {
    !matches!(side, GraphPattern::Bgp { .. } | GraphPattern::Join { .. }) && has_join(side)
}

fn has_join(pattern: &GraphPattern) -> bool {
    use GraphPattern as Is;
    match pattern {
        Is::Bgp { patterns } => patterns.len() > 1,
        Is::Join { .. } => true,
        Is::Union { left, right } => has_join(left) || has_join(right),
        Is::Filter { inner, .. } | Is::Extend { inner, .. } | Is::LeftJoin { left: inner, .. } => {
            has_join(inner)
        }
        _ => false,
    }
}
