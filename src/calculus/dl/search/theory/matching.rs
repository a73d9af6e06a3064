//! Finds the matches of a SWRL rule's body that have one given node.

use std::rc::Rc;

use super::values::{Shared, named_nodes, values};
use crate::calculus::dl::data::Share;
use crate::calculus::dl::search::input::RoleIndex;
use crate::calculus::dl::search::model::{NodeId, Reason};
use crate::calculus::dl::search::tableau::Tableau;
use crate::calculus::dl::swrl::{Calculation, Lookup, Operation, Slot, Steps, share_of_range};
use crate::rulebook::Field;
use crate::syntax::{Concept, ConceptId, Literal, RoleId};

/// What an argument of a rule stands for.
#[derive(Clone, PartialEq)]
pub(super) enum Bound {
    Node(NodeId),
    Literal(Rc<Literal>),
    /// A data value that is not settled, or that could not be computed. It passes every test.
    Unknown,
}

/// A match of the body, as far as it has come. Whether its individuals differ is not checked.
#[derive(Clone)]
pub(super) struct Match {
    /// By the slots of the rule.
    pub values: Vec<Option<Bound>>,
    pub reasons: Vec<Reason>,
    /// Whether it rests on an unknown value.
    pub is_doubtful: bool,
}

impl Match {
    pub fn node(&self, slot: Slot) -> NodeId {
        match self.values[slot] {
            Some(Bound::Node(node)) => node,
            _ => unreachable!("the rule has a lookup for each of its individuals"),
        }
    }

    pub fn literal(&self, slot: Slot) -> Option<&Literal> {
        if let Some(Bound::Literal(literal)) = &self.values[slot] { Some(literal) } else { None }
    }

    /// The same match with a value for a slot. `None` if that has another one.
    fn with(&self, slot: Slot, value: Bound, reasons: &[Reason]) -> Option<Self> {
        let is_unknown = value == Bound::Unknown || self.values[slot] == Some(Bound::Unknown);
        if !is_unknown && self.values[slot].as_ref().is_some_and(|known| *known != value) {
            return None;
        }
        let mut longer = self.clone();
        longer.values[slot].get_or_insert(value);
        longer.reasons.extend(reasons);
        longer.is_doubtful |= is_unknown;
        Some(longer)
    }

    /// The same for a named individual.
    fn with_node(&self, tableau: &Tableau<'_>, slot: Slot, node: NodeId) -> Option<Self> {
        let (_, reason) = tableau[node].state.name.filter(|_| !tableau[node].is_gone())?;
        self.with(slot, Bound::Node(node), &[reason])
    }
}

/// The matches in which a node is one of the individuals. One may be listed several times.
pub(super) fn matches(tableau: &mut Tableau<'_>, rule: &Steps, node: NodeId) -> Vec<Match> {
    let mut start = Match { values: Vec::new(), reasons: Vec::new(), is_doubtful: false };
    for constant in &rule.constants {
        let value = constant.map(|constant| match &tableau.clauses.terms[constant] {
            Concept::Literal(literal) => Bound::Literal(Rc::new((**literal).clone())),
            _ => Bound::Node(tableau.follow(tableau.homes[&constant], &mut start.reasons)),
        });
        start.values.push(value);
    }
    let mut all = Vec::new();
    for &slot in &rule.individuals {
        let mut found = Vec::from_iter(start.with_node(tableau, slot, node));
        let mut waiting = rule.lookups.clone();
        while let Some(first) = found.first().filter(|_| !waiting.is_empty()) {
            let next =
                (0..waiting.len()).min_by_key(|&it| breadth(waiting[it], first)).unwrap_or(0);
            let lookup = waiting.remove(next);
            found = extend_all(tableau, &found, |tableau, it| look_up(tableau, lookup, it));
        }
        for calculation in &rule.calculations {
            found = extend_all(tableau, &found, |tableau, it| calculate(tableau, calculation, it));
        }
        all.append(&mut found);
    }
    all
}

/// It stops once the work has run out, which ends the search.
fn extend_all<'a>(
    tableau: &mut Tableau<'a>,
    matches: &[Match],
    extend: impl Fn(&mut Tableau<'a>, &Match) -> Vec<Match>,
) -> Vec<Match> {
    /// More matches at once could fill the memory.
    const MOST_MATCHES: usize = 1_000_000;
    let mut longer = Vec::new();
    for shorter in matches {
        if tableau.work_left() == 0 || longer.len() > MOST_MATCHES {
            tableau.give_up();
            return Vec::new();
        }
        let found = extend(tableau, shorter);
        tableau.work += 2 + found.len() * (6 + shorter.values.len());
        longer.extend(found);
    }
    longer
}

/// A lookup with a lower number is likely to give fewer matches.
fn breadth(lookup: Lookup, known: &Match) -> u8 {
    let is_known = |slot: Slot| known.values[slot].is_some();
    match lookup {
        Lookup::Class(slot, _) if is_known(slot) => 0,
        Lookup::Same(one, other) if is_known(one) || is_known(other) => 0,
        Lookup::Role(subject, _, object) if is_known(subject) && is_known(object) => 1,
        Lookup::Role(subject, ..) if is_known(subject) => 2,
        Lookup::Role(.., object) if is_known(object) => 3,
        _ => 4,
    }
}

fn look_up(tableau: &mut Tableau<'_>, lookup: Lookup, known: &Match) -> Vec<Match> {
    let lookup = match lookup {
        Lookup::Same(one, other) if known.values[one].is_none() => Lookup::Same(other, one),
        _ => lookup,
    };
    let (Lookup::Class(subject, _) | Lookup::Role(subject, ..) | Lookup::Same(subject, _)) = lookup;
    let mut found = Vec::new();
    for node in subjects(tableau, lookup, subject, known) {
        tableau.work += 1;
        if let Lookup::Class(_, class) = lookup
            && !tableau[node].has(class)
        {
            continue;
        }
        let Some(mut longer) = known.with_node(tableau, subject, node) else { continue };
        match lookup {
            Lookup::Class(_, class) => {
                longer.reasons.extend(tableau[node].reason(class));
                found.push(longer);
            }
            Lookup::Same(_, other) => found.extend(longer.with(other, Bound::Node(node), &[])),
            Lookup::Role(_, role, object) => {
                for (value, reason) in bound_values(tableau, node, role_index(tableau, role)) {
                    found.extend(longer.with(object, value, &[reason]));
                }
            }
        }
    }
    found
}

/// All the nodes that may be the first argument of a lookup.
fn subjects(tableau: &Tableau<'_>, lookup: Lookup, subject: Slot, known: &Match) -> Vec<NodeId> {
    if known.values[subject].is_some() {
        return vec![known.node(subject)];
    }
    let Lookup::Role(_, role, object) = lookup else { return named_nodes(tableau) };
    let role = role_index(tableau, role);
    let mut nodes: Vec<NodeId> = match &known.values[object] {
        Some(Bound::Node(object)) if !tableau.clauses.role(role).has_markers => {
            let inverse = tableau.clauses.role(role).inverse;
            let edges = tableau[*object].edges.iter();
            edges
                .filter(|it| tableau.clauses.role(it.role).is_below(inverse))
                .map(|it| it.to)
                .collect()
        }
        Some(Bound::Literal(literal)) => {
            let keys = [(role, Some(literal.clone())), (role, None)];
            keys.iter()
                .filter_map(|key| tableau.rule_memory.holders.get(key))
                .flatten()
                .copied()
                .collect()
        }
        _ => return named_nodes(tableau),
    };
    nodes.sort_unstable();
    nodes.dedup();
    // A holder may have been taken back.
    nodes.retain(|node| (node.0 as usize) < tableau.node_count());
    nodes
}

pub(super) fn role_index(tableau: &Tableau<'_>, role: RoleId) -> RoleIndex {
    tableau.clauses.derived.role(role.value())
}

/// The named values of a node for a role, each with its reason.
pub(super) fn bound_values(
    tableau: &mut Tableau<'_>,
    node: NodeId,
    role: RoleIndex,
) -> Vec<(Bound, Reason)> {
    let clauses = tableau.clauses;
    let of_literal = |literal: Option<&Literal>| {
        literal.map_or(Bound::Unknown, |literal| Bound::Literal(Rc::new(literal.clone())))
    };
    let bound = |value| match value {
        Shared::Individual(node) => Bound::Node(node),
        Shared::Cell(cell) => {
            of_literal(clauses.swrl.only_values.get(cell as usize).and_then(Option::as_ref))
        }
        Shared::Literal(concept) if let Concept::Literal(literal) = &clauses.terms[concept] => {
            of_literal(Some(literal))
        }
        Shared::Literal(_) | Shared::Unsettled => Bound::Unknown,
    };
    values(tableau, node, role).into_iter().map(|(value, reason)| (bound(value), reason)).collect()
}

fn calculate(tableau: &mut Tableau<'_>, calculation: &Calculation, known: &Match) -> Vec<Match> {
    tableau.work += 40;
    let arguments: Option<Vec<&Literal>> =
        calculation.arguments.iter().map(|&slot| known.literal(slot)).collect();
    let results = arguments.and_then(|arguments| match calculation.operation {
        Operation::InRange(range) => in_range(tableau, range, arguments[0]),
        ref operation => tableau.rule_memory.evaluator.borrow_mut().apply(operation, &arguments),
    });
    let values = match results {
        Some(results) => results.into_iter().map(|it| Bound::Literal(Rc::new(it))).collect(),
        None => vec![Bound::Unknown],
    };
    values.into_iter().filter_map(|value| known.with(calculation.result, value, &[])).collect()
}

/// The literal, if it lies in the range. `None` if that is unknown.
fn in_range(
    tableau: &mut Tableau<'_>,
    range: ConceptId,
    literal: &Literal,
) -> Option<Vec<Literal>> {
    let clauses = tableau.clauses;
    tableau.work += 400;
    let Some(concept) = clauses.terms.find(&Concept::Literal(Box::new(literal.clone()))) else {
        tableau.rule_memory.wanted.insert((None, literal.clone()));
        return None;
    };
    match share_of_range(clauses.terms, clauses.swrl.definitions, range, concept)? {
        Share::All => Some(vec![literal.clone()]),
        Share::Nothing => Some(Vec::new()),
        Share::Unsure => None,
    }
}
