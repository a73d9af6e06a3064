//! Makes choices until the graph is a model, or until a clash rests on none of them.

use super::input::Clauses;
use super::learn::backjump;
use super::model::{CERTAIN, Level, Reason};
use super::tableau::Tableau;
use super::theory::keys::check_keys;
use super::visit::{deduce, try_refuting_a_candidate, visit};
use crate::base::Cancellation;
use crate::syntax::{ConceptId, TOP};

/// So much work passes between two looks at the clock.
const WORK_BETWEEN_LOOKS: usize = 20_000;
/// The shortest run of clashes between two restarts.
const RESTART_UNIT: u32 = 64;

/// A larger graph is given up, so that a search cannot fill the memory before it ends.
const MOST_NODES: usize = 2_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Model,
    /// There is a clash that only the choices up to the floor are behind.
    Clash(Reason),
    GivenUp,
}

/// A graph with the individuals and one further element, of which nothing has been chosen yet.
pub(crate) fn start<'a>(clauses: &'a Clauses<'a>) -> Tableau<'a> {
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

/// Decides when to take back the choices that the last clashes were about, so that what has been
/// learned can guide them. The runs between restarts follow the sequence of Luby, Sinclair and Zuckerman.
struct Restarts {
    /// Knuth's pair, whose second number runs through that sequence.
    sequence: (u32, u32),
    /// How many clashes of this run have given a nogood. Without one, a restart would lose what they show.
    lessons: u32,
    /// The level of the first choice behind any of them.
    earliest: Level,
}

impl Restarts {
    fn new() -> Self {
        Self { sequence: (1, 1), lessons: 0, earliest: Level::MAX }
    }

    /// Counts a clash that has given a nogood. Returns the level to restart from, if it is time.
    fn after_lesson(&mut self, earliest: Level, level: Level) -> Option<Level> {
        self.lessons += 1;
        self.earliest = self.earliest.min(earliest);
        let (count, factor) = self.sequence;
        // Making the choices again must not cost more than the clashes have.
        let undone = level.saturating_sub(self.earliest);
        if self.lessons < RESTART_UNIT.saturating_mul(factor).max(undone / 4) {
            return None;
        }
        let is_peak = 1 << count.trailing_zeros() == factor;
        let sequence = if is_peak { (count + 1, 1) } else { (count, 2 * factor) };
        Some(std::mem::replace(self, Self { sequence, ..Self::new() }).earliest - 1)
    }
}

/// Searches without taking back the choices up to `floor`, and for at most so much `work`.
///
/// Each time that it is at the floor, it first tries to refute a candidate. So a model either lacks
/// one of the candidates, or has them all without a choice.
pub(super) fn solve(
    tableau: &mut Tableau<'_>,
    floor: Level,
    work: usize,
    cancellation: &Cancellation,
) -> Outcome {
    tableau.work_limit = tableau.work.saturating_add(work).min(usize::MAX / 2);
    let mut restarts = Restarts::new();
    let mut restart = None;
    // So many roots have all their candidates decided at the floor.
    let mut decided = 0;
    let mut next_look_at_clock = 0;
    loop {
        deduce(tableau, None);
        if let Some(clash) = tableau.clash.filter(|&it| tableau.reasons.latest(it) <= floor) {
            return Outcome::Clash(clash);
        } else if tableau.work > tableau.work_limit || tableau.node_count() > MOST_NODES {
            return Outcome::GivenUp;
        } else if tableau.work >= next_look_at_clock {
            if cancellation.ends_searches() {
                return Outcome::GivenUp;
            }
            next_look_at_clock = tableau.work + WORK_BETWEEN_LOOKS;
        }
        if let Some(clash) = tableau.clash {
            let earliest = tableau.reasons.earliest(clash);
            if backjump(tableau, clash, floor) {
                restart = restart.or(restarts.after_lesson(earliest, tableau.level()));
            }
        } else if let Some(level) = restart.take() {
            tableau.undo(level.max(floor));
            tableau.nogoods.forget_if_many();
        } else if tableau.level() == floor
            && let Some((&root, _)) = tableau.candidates.get_index(decided)
        {
            decided += usize::from(!try_refuting_a_candidate(tableau, root));
        } else if let Some(node) = tableau.next_to_visit() {
            visit(tableau, node);
        } else if !check_keys(tableau) {
            return Outcome::Model;
        }
    }
}
