//! Makes choices until the graph is a model, and after a clash goes back to the last one that mattered.

use super::clauses::Clauses;
use super::graph::{Choice, Event, Tableau};
use super::node::{Mark, NodeId};
use super::reasons::{CERTAIN, Level, Reason};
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

impl<'a> Tableau<'a> {
    /// A graph with the individuals and one further element, of which nothing has been chosen yet.
    pub fn new(clauses: &'a Clauses<'a>) -> Self {
        let mut tableau = Self::empty(clauses);
        for (rank, &individual) in (1..).zip(&clauses.individuals) {
            let home = tableau.add_root(individual, rank, CERTAIN);
            tableau.homes.insert(individual, home);
        }
        tableau.add_root(TOP, 1, CERTAIN);
        let derived = &clauses.derived;
        for relation in [derived.relations.assertion, derived.relations.relates] {
            for [from, role, to] in derived.rows(relation) {
                if let [Some(&from), Some(&to)] =
                    [from, to].map(|it| tableau.homes.get(&ConceptId(it)))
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

    pub fn add_root(&mut self, concept: ConceptId, rank: u32, reason: Reason) -> NodeId {
        let root = self.add_node(None, rank);
        self.wake(root, 0);
        self.give(root, concept, reason);
        root
    }

    /// Takes the first side of a choice.
    pub fn choose(&mut self, choice: Choice) {
        self.choice_count += 1;
        let reason = self.checkpoint(choice);
        match choice {
            Choice::Give(node, concept) => self.give(node, concept, reason),
            Choice::Ban(node, concept) => self.mark(node, Mark::Banned, concept, reason),
            Choice::Merge(one, other) => self.events.push_back(Event::Merge(one, other, reason)),
            Choice::Assume => {}
        }
    }

    /// Goes back to the last choice behind a clash, and takes its second side.
    fn backjump(&mut self, clash: Reason) {
        let level = self.reasons.latest(clash) - 1;
        let checkpoint = self.checkpoints[level as usize];
        let (others, work) = self.reasons.older_parts(clash, checkpoint.reasons);
        self.work += 2 * work;
        self.undo(level);
        let reason = self.reasons.join_all(others);
        match checkpoint.choice {
            Choice::Give(node, concept) => {
                *self.failures.entry(concept).or_default() += 1;
                self.mark(node, Mark::Banned, concept, reason);
            }
            Choice::Ban(node, concept) => self.give(node, concept, reason),
            Choice::Merge(one, other) => self.separate([one, other], reason),
            Choice::Assume => unreachable!("the floor is above it"),
        }
    }

    /// Searches without taking back the choices up to `floor`, and for at most so much `work`.
    pub fn solve(&mut self, floor: Level, work: usize, cancellation: &Cancellation) -> Outcome {
        self.work_limit = self.work.saturating_add(work).min(usize::MAX / 2);
        loop {
            self.propagate();
            match self.clash {
                Some(clash) if self.reasons.latest(clash) <= floor => return Outcome::Clash(clash),
                _ if self.work > self.work_limit
                    || self.node_count() > MOST_NODES
                    || cancellation.check().is_err() =>
                {
                    return Outcome::GivenUp;
                }
                Some(clash) => self.backjump(clash),
                None => match self.next_to_visit() {
                    Some(node) => self.visit(node),
                    None if self.check_names() => {}
                    None => return Outcome::Model,
                },
            }
        }
    }
}
