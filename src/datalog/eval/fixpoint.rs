//! Derives one stratum: runs rounds until nothing is new.

use std::time::Duration;

use super::admit::{Admission, Classes};
use super::agenda::{Agenda, Phase};
use super::leaders::Leaders;
use super::room::Room;
use super::round::{Delta, Round, Variant};
use super::stop::Stop;
use super::trickle::{FIRST_ROUND, TINY_ROWS, Trickled, WAITING_FACTS};
use crate::datalog::database::Database;
use crate::datalog::lang::RelationId;
use crate::datalog::plan::Stratum;
use crate::datalog::store::{Batch, Growing, Rows};

/// What a relation gains in one run.
pub(crate) struct Gain {
    pub facts: Batch,
    /// The same facts by their rounds, if those are recorded.
    pub rounds: Vec<(usize, Batch)>,
    /// For an equivalence, its classes. They tell which stored facts are out of date.
    pub classes: Option<Classes>,
}

/// The relations of a stratum while it is derived. Each list has one entry for each of them.
struct Fixpoint<'a> {
    db: &'a Database,
    stratum: &'a Stratum,
    growing: Vec<Growing>,
    admissions: Vec<Option<Admission>>,
    leaders: Vec<Option<Leaders<'a>>>,
    rounds: Vec<Vec<(usize, Batch)>>,
    room: Room,
    rounds_run: usize,
}

/// The facts that `stratum` gains, for each of its relations, if there is room for them.
///
/// `stated` has the facts that were inserted. Unless `from_scratch`, the stratum was complete
/// before they and the lower strata's fresh facts came.
pub(crate) fn evaluate(
    db: &Database,
    stratum: &Stratum,
    stated: Vec<Option<Rows>>,
    from_scratch: bool,
    room: Room,
) -> Result<Vec<Gain>, Stop> {
    let relations = || stratum.relations.iter().copied();
    let new_growing = |it: RelationId| Growing::new(db.compiled.arities[it.0], &db.tables[it.0]);
    let mut fixpoint = Fixpoint {
        db,
        stratum,
        growing: relations().map(new_growing).collect(),
        admissions: relations().map(|it| Admission::of(db, it)).collect(),
        leaders: relations().map(|it| Leaders::of(db, it)).collect(),
        rounds: relations().map(|_| Vec::new()).collect(),
        room,
        rounds_run: 0,
    };
    let outcome = fixpoint.run(stated, Agenda::new(db, stratum, from_scratch));
    db.stats.record_stratum(stratum, Duration::ZERO, fixpoint.rounds_run);
    db.stats.set_growing(None);
    outcome?;
    let parts = Growing::complete(fixpoint.growing)
        .into_iter()
        .zip(fixpoint.rounds)
        .zip(fixpoint.admissions);
    Ok(parts
        .map(|((facts, rounds), admission)| Gain {
            facts,
            rounds,
            classes: admission.and_then(Admission::into_classes),
        })
        .collect())
}

impl Fixpoint<'_> {
    fn round(&self) -> Round<'_> {
        Round::new(self.db, self.stratum, &self.growing, self.room)
    }

    fn run(&mut self, stated: Vec<Option<Rows>>, mut agenda: Agenda<'_>) -> Result<(), Stop> {
        let mut new = self.round().admit(stated)?;
        let mut round = 0;
        loop {
            Growing::stabilize(&mut self.growing);
            for (position, new) in new.into_iter().enumerate() {
                self.advance(position, new, round);
            }
            let fastest =
                self.growing.iter().zip(&self.stratum.relations).max_by_key(|it| it.0.recent_len);
            self.db.stats.set_growing(fastest.map(|it| *it.1));
            if !self.stratum.is_monotone {
                self.retire(&mut agenda, round)?;
                if round > 0 && self.has_reached_size_limit() {
                    break;
                }
            }
            let due = agenda.due(Phase::Regular, round, &mut self.growing)?;
            let has_work = !due.is_empty() || self.waiting().next().is_some();
            if !has_work {
                break;
            } else if round >= self.db.limits.rounds {
                let position = self.growing.iter().position(|it| it.recent_len > 0).unwrap_or(0);
                return Err(Stop::TooManyRounds(self.stratum.relations[position]));
            }
            new = if due.is_empty() {
                self.pause(&mut agenda, round)?
            } else if let Some(new) = self.trickle(&due, &mut round)? {
                new
            } else {
                self.round().derive(&due)?
            };
            round += 1;
            self.rounds_run = round;
        }
        Ok(())
    }

    /// Makes `new` the recent facts of one relation.
    fn advance(&mut self, position: usize, mut new: Vec<Rows>, round: usize) {
        let growing = &mut self.growing[position];
        if let Some(admission) = &mut self.admissions[position] {
            new = admission.admit(&new, growing);
        }
        if let Some(rows) = new.first().filter(|_| round > 0 && self.db.history.is_some()) {
            self.rounds[position]
                .push((round, Batch::new(growing.first_order().clone(), rows.clone())));
        }
        if growing.recent_len > 0 || !new.is_empty() {
            growing.advance(new);
            self.room.take(growing.recent_len, growing);
            let relation = self.stratum.relations[position];
            let size = growing.len + self.db.tables[relation.0].len();
            self.db.stats.progress(relation, growing.recent_len, size);
        }
    }

    /// Runs this round and the next ones in a row, if they are tiny and nothing watches each one.
    ///
    /// Moves `round` on to the last of them, and gives that one's facts.
    fn trickle(&mut self, due: &[&Variant], round: &mut usize) -> Result<Option<Delta>, Stop> {
        let ([growing], [None]) = (&self.growing[..], &self.admissions[..]) else {
            return Ok(None);
        };
        let is_linear = |variant: &&Variant| {
            let mut lookups = variant.plan.iter().flat_map(|plan| &plan.lookups);
            lookups.all(|lookup| self.stratum.position(lookup.relation).is_none())
        };
        let is_possible = *round >= FIRST_ROUND
            && growing.recent_len <= TINY_ROWS
            && growing.orders().count() == 1
            && self.room.rows(growing) > 2 * WAITING_FACTS
            && self.stratum.is_monotone
            && self.db.history.is_none()
            && due.iter().all(is_linear);
        if !is_possible {
            return Ok(None);
        }
        let Trickled { rounds, used, recent } =
            self.round().trickle(due, self.db.limits.rounds - *round)?;
        if rounds == 0 {
            return Ok(None);
        }
        *round += rounds - 1;
        self.advance(0, vec![used], *round);
        Ok(Some(vec![vec![recent]]))
    }

    fn retire(&mut self, agenda: &mut Agenda<'_>, round: usize) -> Result<(), Stop> {
        if self.db.compiled.retired.is_empty() {
            return Ok(());
        }
        let mut beaten = vec![None; self.growing.len()];
        for (position, leaders) in self.leaders.iter_mut().enumerate() {
            let Some(leaders) = leaders.as_mut().filter(|_| self.growing[position].recent_len > 0)
            else {
                continue;
            };
            let retired = self.db.compiled.retired[&self.stratum.relations[position]];
            let helper = self.stratum.position(retired).expect("it is derived with its relation");
            beaten[helper] = leaders.beaten(&self.growing[position]);
        }
        let mut retired = self.round().admit(beaten)?;
        let due = agenda.due(Phase::Retiring, round, &mut self.growing)?;
        if !due.is_empty() {
            // No relation has both a ranking and other subsumptive rules.
            for (all, new) in retired.iter_mut().zip(self.round().derive(&due)?) {
                all.extend(new);
            }
        }
        for (position, new) in retired.into_iter().enumerate().filter(|(_, new)| !new.is_empty()) {
            self.advance(position, new, round);
        }
        Ok(())
    }

    /// The positions of the helpers that have groups for which a set is to be collected.
    fn waiting(&self) -> impl Iterator<Item = usize> {
        let positions = self.db.compiled.due.iter().filter_map(|&due| self.stratum.position(due));
        positions.filter(|&position| self.growing[position].len > 0)
    }

    /// Runs the rules that collect sets, for the groups that have changed since the last pause.
    fn pause(&mut self, agenda: &mut Agenda<'_>, round: usize) -> Result<Delta, Stop> {
        let waiting: Vec<usize> = self.waiting().collect();
        for &position in &waiting {
            self.growing[position].renew();
        }
        let due = agenda.due(Phase::Pause, round, &mut self.growing)?;
        let new = self.round().derive(&due)?;
        for position in waiting {
            let growing = &mut self.growing[position];
            self.room.give_back(growing.len, growing);
            growing.clear();
            self.rounds[position].clear();
        }
        Ok(new)
    }

    fn has_reached_size_limit(&self) -> bool {
        self.stratum.relations.iter().enumerate().any(|(position, &id)| {
            let Some(limit) = self.db.program().relations.get(id.0).and_then(|it| it.size_limit)
            else {
                return false;
            };
            if let Some(Admission::Equivalence(classes)) = &self.admissions[position] {
                return classes.pairs() >= limit;
            }
            let size = |id| {
                self.stratum.position(id).map_or(0, |at| self.growing[at].len + self.db.len(id))
            };
            size(id).saturating_sub(
                self.db.compiled.retired.get(&id).map_or(0, |&retired| size(retired)),
            ) >= limit
        })
    }
}
