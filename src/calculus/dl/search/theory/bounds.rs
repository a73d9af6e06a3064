//! Keeps a node's neighbours within its bounds.
//!
//! Too many single neighbours are merged. If it is the proxies that make too many, the bound is
//! handed to [`super::counting`].

use crate::calculus::dl::search::input::Restriction;
use crate::calculus::dl::search::model::{Choice, Edge, Feature, NodeId, Reason, Tag};
use crate::calculus::dl::search::tableau::{Event, Tableau};

/// Takes one step towards keeping a node's bounds, and returns whether one was needed.
pub(crate) fn keep_bounds(tableau: &mut Tableau<'_>, node: NodeId) -> bool {
    let mut foreign = None;
    for index in 0..tableau[node].bounds.len() {
        let (bound, reason) = tableau[node].bounds[index];
        let counted = tableau.counted(node, bound);
        tableau.work += 1 + tableau[node].edges.len() / 2;
        let (proxies, singles): (Vec<Edge>, Vec<Edge>) =
            counted.iter().partition(|edge| tableau.is_proxy_of(node, edge.to));
        if proxies.iter().any(|&edge| fails_to_avoid(tableau, edge, bound)) {
            return true;
        } else if singles.len() > bound.count as usize {
            merge_some(tableau, &singles, bound, reason);
            return true;
        } else if !proxies.is_empty() && tableau.total(node, bound, None) > bound.count.into() {
            link(tableau, node, bound, &counted);
        }
        foreign =
            foreign.or(singles.iter().map(|edge| edge.to).find(|&it| tableau.is_foreign(node, it)));
    }
    // What a root counts is one of few elements, so it must not be copied as a blocker is.
    match foreign {
        Some(foreign) => tableau.make_root(foreign),
        None => tableau.edit(node).state.needs_count = false,
    }
    foreign.is_some()
}

/// Notes a clash, and returns true, if a proxy that a bound counts was chosen to avoid it.
fn fails_to_avoid(tableau: &mut Tableau<'_>, edge: Edge, bound: Restriction) -> bool {
    let mut features = tableau[edge.to].proxy.iter().flat_map(|proxy| &proxy.features);
    let Some(&(_, chosen)) = features.find(|it| it.0 == Feature::Avoids(bound)) else {
        return false;
    };
    let of_filler = tableau[edge.to].reason(bound.filler);
    tableau.fail_for([chosen, edge.reason].into_iter().chain(of_filler));
    true
}

/// Has a bound solved together with the demands of the children that it counts.
fn link(tableau: &mut Tableau<'_>, node: NodeId, bound: Restriction, counted: &[Edge]) {
    for edge in counted {
        let child = &tableau[edge.to];
        if let Some(demand) = child.origin.filter(|_| child.state.parent == Some(node))
            && !tableau[node].counting().links.contains(&(bound, demand))
        {
            tableau.edit(node).counting_mut().links.push((bound, demand));
        }
    }
    tableau.edit(node).state.needs_successors = true;
}

/// Two of any `bound.count + 1` of the neighbours must be one.
fn merge_some(tableau: &mut Tableau<'_>, counted: &[Edge], bound: Restriction, reason: Reason) {
    let many = bound.count as usize + 1;
    let mut reasons = vec![reason];
    let different = largest_group(tableau, counted);
    let is_hopeless = different.len() >= many;
    let mut chosen = counted[..many].to_vec();
    if is_hopeless {
        chosen = different[..many].iter().map(|(_, edge)| *edge).collect();
        reasons.extend(different[..many].iter().map(|(tag, _)| tag.reason));
    }
    for edge in &chosen {
        reasons.push(edge.reason);
        reasons.extend(tableau[edge.to].reason(bound.filler));
    }
    if is_hopeless {
        return tableau.fail_for(reasons);
    } else if let [one, other] = chosen[..] {
        let all = tableau.reasons.join_all(reasons);
        return tableau.events.push_back(Event::Merge(one.to, other.to, all));
    }
    for (index, one) in chosen.iter().enumerate().rev() {
        tableau.work += index * (1 + tableau[one.to].tags.len());
        for other in &chosen[..index] {
            match tableau.difference(one.to, other.to) {
                Some(both) => reasons.extend(both),
                None => return tableau.choose(Choice::Merge(one.to, other.to)),
            }
        }
    }
    reasons.dedup();
    tableau.fail_for(reasons);
}

/// The most neighbours that the tags of one group make different, each with its tag.
fn largest_group(tableau: &mut Tableau<'_>, counted: &[Edge]) -> Vec<(Tag, Edge)> {
    let tags =
        counted.iter().flat_map(|edge| tableau[edge.to].tags.iter().map(|tag| (*tag, *edge)));
    let mut tags: Vec<(Tag, Edge)> = tags.collect();
    tableau.work += 2 * tags.len();
    tags.sort_by_key(|(tag, _)| (tag.group, tag.index));
    tags.dedup_by_key(|(tag, _)| (tag.group, tag.index));
    let groups = tags.chunk_by(|one, other| one.0.group == other.0.group);
    groups.max_by_key(|group| group.len()).unwrap_or_default().to_vec()
}
