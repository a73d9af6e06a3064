//! Applies the SWRL rules within a case. To the search a DL-safe rule is one more clause over the
//! named individuals, and it is matched around each one that has changed.

use super::Choosing;
use super::matching::{Bound, Match, bound_values, matches, role_index};
use crate::calculus::dl::search::model::{Choice, Edge, NodeId, Reason};
use crate::calculus::dl::search::tableau::{Event, Tableau};
use crate::calculus::dl::swrl::{Conclusion, Lookup, Slot, Steps};
use crate::syntax::{Concept, ConceptId, RoleId};

/// Returns whether any rule has applied, or a choice has been made for the sake of one.
pub(crate) fn apply_rules(tableau: &mut Tableau<'_>, node: NodeId, choosing: Choosing) -> bool {
    tableau.edit(node).state.needs_rules = false;
    note_values(tableau, node);
    let mut has_applied = false;
    let mut undecided = Vec::new();
    for (name, rule) in tableau.clauses.swrl.rules {
        for mut found in matches(tableau, rule, node) {
            let is_one = |&(one, other): &(Slot, Slot)| found.node(one) == found.node(other);
            let holds = |conclusion: &Conclusion| holds(tableau, *conclusion, &found);
            if rule.different.iter().any(is_one) || rule.conclusions.iter().all(holds) {
                continue;
            } else if let Some(pair) = undecided_pair(tableau, rule, &mut found) {
                undecided.push(pair);
            } else if found.is_doubtful {
                tableau.doubt(*name);
            } else {
                has_applied |= conclude(tableau, *name, rule, &found);
            }
        }
    }
    // Matching stops where the work runs out.
    if undecided.is_empty() && tableau.work_left() > 0 {
        return has_applied;
    }
    tableau.edit(node).state.needs_rules = true;
    if choosing == Choosing::Forbidden {
        return has_applied;
    }
    tableau.queue(node);
    for [one, other] in undecided {
        tableau.propagate();
        if tableau.clash.is_some() || tableau[one].is_gone() || tableau[other].is_gone() {
            break;
        } else if tableau.difference(one, other).is_none() {
            tableau.choose(Choice::Separate(one, other));
        }
        tableau.work += tableau[one].tags.len() + tableau[other].tags.len();
    }
    true
}

/// Lists a node under its data values, so that a rule can go from a value to those that have it.
fn note_values(tableau: &mut Tableau<'_>, node: NodeId) {
    for lookup in tableau.clauses.swrl.rules.iter().flat_map(|(_, rule)| &rule.lookups) {
        let Lookup::Role(_, role, _) = *lookup else { continue };
        let role = role_index(tableau, role);
        if !tableau.clauses.role(role).is_data {
            continue;
        }
        for (value, _) in bound_values(tableau, node, role) {
            let literal = if let Bound::Literal(literal) = value { Some(literal) } else { None };
            tableau.rule_memory.holders.entry((role, literal)).or_default().insert(node);
        }
    }
}

/// Two nodes that must differ for the rule to apply, and that are not known to. Adds why the
/// others differ to the match.
fn undecided_pair(tableau: &Tableau<'_>, rule: &Steps, found: &mut Match) -> Option<[NodeId; 2]> {
    for &(one, other) in &rule.different {
        let pair = [found.node(one), found.node(other)];
        match tableau.difference(pair[0], pair[1]) {
            Some(both) => found.reasons.extend(both),
            None => return Some(pair),
        }
    }
    None
}

/// The concept that says that something has the literal in a slot for a role, if there is one.
fn value_demand(
    tableau: &Tableau<'_>,
    role: RoleId,
    found: &Match,
    slot: Slot,
) -> Option<ConceptId> {
    let terms = tableau.clauses.terms;
    let literal = terms.find(&Concept::Literal(Box::new(found.literal(slot)?.clone())))?;
    terms.find(&Concept::Some(role, literal))
}

fn holds(tableau: &Tableau<'_>, conclusion: Conclusion, found: &Match) -> bool {
    match conclusion {
        Conclusion::Class(subject, class) => tableau[found.node(subject)].has(class),
        Conclusion::Related(subject, role, object) => {
            let role = role_index(tableau, role);
            let leads_there = |edge: &&Edge| edge.to == found.node(object);
            let mut edges = tableau[found.node(subject)].edges.iter().filter(leads_there);
            edges.any(|edge| tableau.clauses.role(edge.role).is_below(role))
        }
        Conclusion::Value(subject, role, value) => {
            let demand = value_demand(tableau, role, found, value);
            tableau[found.node(subject)].demands.iter().any(|it| Some(it.0.name) == demand)
        }
        Conclusion::Same(one, other) => found.node(one) == found.node(other),
        Conclusion::Different(one, other) => {
            tableau.difference(found.node(one), found.node(other)).is_some()
        }
        Conclusion::False => false,
    }
}

/// Returns whether it has added anything.
fn conclude(tableau: &mut Tableau<'_>, name: ConceptId, rule: &Steps, found: &Match) -> bool {
    let reason = tableau.reasons.join_all(found.reasons.iter().copied());
    let mut has_added = false;
    for &conclusion in &rule.conclusions {
        if holds(tableau, conclusion, found) {
            continue;
        } else if add(tableau, conclusion, found, reason).is_some() {
            has_added = true;
        } else {
            tableau.doubt(name);
        }
    }
    has_added
}

/// `None` if the facts lack the literal that is concluded. That is then asked for.
fn add(
    tableau: &mut Tableau<'_>,
    conclusion: Conclusion,
    found: &Match,
    reason: Reason,
) -> Option<()> {
    match conclusion {
        Conclusion::Class(subject, class) => tableau.give(found.node(subject), class, reason),
        Conclusion::Related(subject, role, object) => {
            let role = role_index(tableau, role);
            tableau.add_edge(found.node(subject), role, found.node(object), reason);
        }
        Conclusion::Value(subject, role, value) => {
            let name = value_demand(tableau, role, found, value);
            let Some(demand) = name.and_then(|it| tableau.clauses.derived.restriction(it)) else {
                tableau.rule_memory.wanted.insert((Some(role), found.literal(value)?.clone()));
                return None;
            };
            tableau.add_demands(found.node(subject), &[demand], reason);
        }
        Conclusion::Same(one, other) => {
            tableau.events.push_back(Event::Merge(found.node(one), found.node(other), reason));
        }
        Conclusion::Different(one, other) if found.node(one) != found.node(other) => {
            tableau.separate([found.node(one), found.node(other)], reason);
        }
        Conclusion::Different(..) | Conclusion::False => tableau.fail(reason),
    }
    Some(())
}
