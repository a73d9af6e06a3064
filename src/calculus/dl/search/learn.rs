//! Learns from a clash, and takes back the last choice behind it.
//!
//! The claims behind the clash become nogoods, which stay for the rest of the search. The choice
//! then takes its second side, as early as the other reasons for the clash allow.

use super::model::{Choice, Claim, Feature, Impossible, Level, NodeId, Reason, Trace};
use super::tableau::Tableau;

/// More choices than this are not taken back at once, since most would only be made again.
const LONGEST_JUMP: Level = 100;

/// The choices up to `floor` stay. Returns whether the clash has given a nogood.
pub(super) fn backjump(tableau: &mut Tableau<'_>, clash: Reason, floor: Level) -> bool {
    let last = tableau.reasons.latest(clash) - 1;
    let checkpoint = tableau.trail.checkpoint(last);
    let trace = tableau.reasons.trace(clash);
    note_activity(tableau, &trace.claims);
    let nogoods = nogoods(tableau, &trace);
    let features = chosen_features(tableau, checkpoint.choice, checkpoint.nodes, &trace);
    let mut level = last;
    if trace.chosen_claim.is_some() && !nogoods.is_empty() {
        let needed =
            trace.older.iter().map(|&it| tableau.reasons.latest(it)).fold(floor, Level::max);
        level = first_level_for(tableau, checkpoint.choice, needed, last);
    }
    let kept = tableau.trail.checkpoint(level).reasons;
    let (others, steps) = tableau.reasons.older_parts(trace.older, kept);
    tableau.work += 6 * trace.steps + 2 * steps;
    tableau.undo(level);
    let reason = tableau.reasons.join_all(others);
    take_second_side(tableau, checkpoint.choice, features, reason);
    let has_learned = !nogoods.is_empty();
    for nogood in nogoods {
        tableau.learn(nogood);
    }
    has_learned
}

fn note_activity(tableau: &mut Tableau<'_>, claims: &[Claim]) {
    tableau.clash_count = tableau.clash_count.saturating_add(1);
    let clash = tableau.clash_count;
    for &claim in claims {
        tableau.bump(claim.subject(), clash);
        if let Claim::Has(_, concept) | Claim::Lacks(_, concept) = claim {
            tableau.concept_activity.insert(concept, clash);
        }
    }
}

/// The nogood nearest to the clash is the most general. But the clauses are applied only forwards,
/// so it would not keep the choice from being made again. A second one has the choice itself.
fn nogoods(tableau: &Tableau<'_>, trace: &Trace) -> Vec<Box<[Claim]>> {
    let of_choice = trace.chosen_claim.map(|claim| (claim, trace.older.len()));
    let cuts = trace.nearest.into_iter().chain(of_choice);
    let reasons = cuts.map(|(claim, older)| [&trace.older[..older], &[claim]].concat());
    reasons.filter_map(|reasons| tableau.reasons.claims(reasons)).collect()
}

/// If a proxy was chosen, those of its features that the clash rests on. `proxy` is its number.
fn chosen_features(
    tableau: &Tableau<'_>,
    choice: Choice,
    proxy: usize,
    trace: &Trace,
) -> Box<[Feature]> {
    let Choice::Proxy(_) = choice else { return Box::default() };
    let features = tableau[NodeId(proxy as u32)].proxy.iter().flat_map(|proxy| &proxy.features);
    features.filter(|(_, reason)| trace.chosen.contains(reason)).map(|it| it.0.clone()).collect()
}

/// The level from `needed` to `last` at which a choice should take its second side.
fn first_level_for(tableau: &Tableau<'_>, choice: Choice, needed: Level, last: Level) -> Level {
    let newest = match choice {
        Choice::Give(node, _) | Choice::Ban(node, _) => node,
        Choice::Merge(one, other) | Choice::Separate(one, other) => one.max(other),
        Choice::Serve(..) | Choice::Proxy(_) | Choice::Assume => return last,
    };
    if last - needed > LONGEST_JUMP {
        return last;
    }
    let has_node = |&level: &Level| tableau.trail.checkpoint(level).nodes > newest.0 as usize;
    (needed..last).find(has_node).unwrap_or(last)
}

fn take_second_side(
    tableau: &mut Tableau<'_>,
    choice: Choice,
    features: Box<[Feature]>,
    reason: Reason,
) {
    match choice {
        Choice::Give(node, concept) => {
            *tableau.failures.entry(concept).or_default() += 1;
            tableau.ban(node, concept, reason);
        }
        Choice::Ban(node, concept) => tableau.give(node, concept, reason),
        Choice::Merge(one, other) => tableau.separate([one, other], reason),
        Choice::Separate(one, other) => tableau.merge(one, other, reason),
        Choice::Serve(node, neighbour, demand) => {
            tableau.edit(node).counting_mut().unfit.push((neighbour, demand.name, reason));
        }
        Choice::Proxy(node) => {
            tableau.edit(node).counting_mut().impossible.push(Impossible { features, reason });
        }
        Choice::Assume => unreachable!("the floor is above it"),
    }
}
