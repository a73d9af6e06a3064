//! Makes choices until the graph is a model, and after a clash goes back to the last one that mattered.

use super::clauses::Clauses;
use super::node::Mark;
use super::reasons::{CERTAIN, Level, Reason};
use super::tableau::Tableau;
use super::theory::names::check_names;
use super::trail::Choice;
use super::visit::visit;
use crate::base::Cancellation;
use crate::syntax::{ConceptId, TOP};

/// A larger graph is given up, so that a search cannot fill the memory before it ends.
const MOST_NODES: usize = 2_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Model,
    /// There is a clash that only the choices up to the floor are behind.
    Clash(Reason),
    GivenUp,
}

/// A graph with the individuals and one further element, of which nothing has been chosen yet.
pub(super) fn start<'a>(clauses: &'a Clauses<'a>) -> Tableau<'a> {
    let mut tableau = Tableau::empty(clauses);
    for (rank, &individual) in (1..).zip(&clauses.individuals) {
        let home = tableau.add_root(individual, rank, CERTAIN);
        tableau.homes.insert(individual, home);
    }
    tableau.add_root(TOP, 1, CERTAIN);
    let derived = &clauses.derived;
    for relation in [derived.relations.assertion, derived.relations.relates] {
        for [from, role, to] in derived.rows(relation) {
            if let [Some(&from), Some(&to)] = [from, to].map(|it| tableau.homes.get(&ConceptId(it)))
            {
                tableau.add_edge(from, derived.role(role), to, CERTAIN);
            }
        }
    }
    for pair in derived.rows::<2>(derived.relations.separates) {
        if let [Some(&one), Some(&other)] = pair.map(|it| tableau.homes.get(&ConceptId(it))) {
            tableau.separate([one, other], CERTAIN);
        }
    }
    tableau.propagate();
    tableau
}

/// Goes back to the last choice behind a clash, and takes its second side.
fn backjump(tableau: &mut Tableau<'_>, clash: Reason) {
    let level = tableau.reasons.latest(clash) - 1;
    let checkpoint = tableau.trail.checkpoint(level);
    let (others, work) = tableau.reasons.older_parts(clash, checkpoint.reasons);
    tableau.work += 2 * work;
    tableau.undo(level);
    let reason = tableau.reasons.join_all(others);
    match checkpoint.choice {
        Choice::Give(node, concept) => {
            *tableau.failures.entry(concept).or_default() += 1;
            tableau.mark(node, Mark::Banned, concept, reason);
        }
        Choice::Ban(node, concept) => tableau.give(node, concept, reason),
        Choice::Merge(one, other) => tableau.separate([one, other], reason),
        Choice::Assume => unreachable!("the floor is above it"),
    }
}

/// Searches without taking back the choices up to `floor`, and for at most so much `work`.
pub(super) fn solve(
    tableau: &mut Tableau<'_>,
    floor: Level,
    work: usize,
    cancellation: &Cancellation,
) -> Outcome {
    tableau.work_limit = tableau.work.saturating_add(work).min(usize::MAX / 2);
    loop {
        tableau.propagate();
        match tableau.clash {
            Some(clash) if tableau.reasons.latest(clash) <= floor => return Outcome::Clash(clash),
            _ if tableau.work > tableau.work_limit
                || tableau.node_count() > MOST_NODES
                || cancellation.check().is_err() =>
            {
                return Outcome::GivenUp;
            }
            Some(clash) => backjump(tableau, clash),
            None => match tableau.next_to_visit() {
                Some(node) => visit(tableau, node),
                None if check_names(tableau) => {}
                None => return Outcome::Model,
            },
        }
    }
}
