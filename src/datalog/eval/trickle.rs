//! Runs many tiny rounds of a linear recursion in a row, such as those that follow a long path.
//!
//! Setting a round up and storing its facts costs more than joining a handful of rows. If the rules
//! look up only finished relations, their pipelines stay valid from round to round, and the new
//! facts can wait in a hash set.

use rustc_hash::FxHashSet;

use super::pipeline::Pipeline;
use super::stop::Stop;
use crate::datalog::store::{Row, Rows, Run, distinct};

/// A round is tiny if it starts from at most so many facts.
pub(super) const TINY_ROWS: usize = 16;
/// A stratum may trickle from this round on. Most are done earlier.
pub(super) const FIRST_ROUND: usize = 64;
/// The facts are stored once about so many are waiting.
pub(super) const WAITING_FACTS: usize = 4096;

/// The rules of a stratum with one relation, ready to run.
pub(super) struct Trickle<'a> {
    /// Each with the number of its rule.
    pub pipelines: Vec<(Pipeline<'a>, usize)>,
    pub known: &'a [Run<'a>],
    pub most_rounds: usize,
}

/// What some tiny rounds have found.
pub(super) struct Trickled {
    pub rounds: usize,
    /// The facts that the rules have been run on.
    pub used: Rows,
    /// The facts that the next round starts from.
    pub recent: Rows,
}

impl Trickle<'_> {
    /// Runs rounds, the first one on `start`, for as long as they are tiny.
    ///
    /// A round that gives too much is dropped, to be run again as an ordinary one.
    pub fn run<const N: usize>(&self, start: Run<'_>) -> Result<Trickled, Stop>
    where
        Rows: From<datafrog::Relation<Row<N>>>,
    {
        let started = std::time::Instant::now();
        let mut counts = vec![0; self.pipelines.len()];
        let mut seen: FxHashSet<Row<N>> = FxHashSet::default();
        let mut used = Vec::new();
        let mut recent = start.typed::<N>().to_vec();
        let mut new = Vec::new();
        let mut rounds = 0;
        while (1..=TINY_ROWS).contains(&recent.len())
            && rounds < self.most_rounds
            && seen.len() < WAITING_FACTS
            && self.round(&recent, &mut seen, &mut new, &mut counts)?
        {
            if rounds > 0 {
                used.extend_from_slice(&recent);
            }
            new.sort_unstable();
            std::mem::swap(&mut recent, &mut new);
            new.clear();
            rounds += 1;
        }
        let time = started.elapsed() / counts.len() as u32;
        for ((pipeline, rule), count) in self.pipelines.iter().zip(counts) {
            pipeline.sources.db.stats.record(*rule, time, count);
        }
        Ok(Trickled { rounds, used: distinct(used).into(), recent: distinct(recent).into() })
    }

    /// Adds to `new` what follows from `recent`. False if that is too much.
    fn round<const N: usize>(
        &self,
        recent: &[Row<N>],
        seen: &mut FxHashSet<Row<N>>,
        new: &mut Vec<Row<N>>,
        counts: &mut [usize],
    ) -> Result<bool, Stop> {
        for ((pipeline, _), count) in self.pipelines.iter().zip(counts) {
            let outcome = pipeline.run(Run::of(recent), &mut |rows| {
                let rows = rows.run().typed::<N>();
                if new.len() + rows.len() > WAITING_FACTS {
                    return Err(Stop::Cancelled);
                }
                *count += rows.len();
                let is_known = |row: &Row<N>| self.known.iter().any(|run| run.has(row));
                new.extend(rows.iter().filter(|row| !is_known(row) && seen.insert(**row)));
                Ok(())
            });
            // The ordinary round reports the lack of memory, with the name of the relation.
            if pipeline.is_out_of_memory() {
                return Ok(false);
            }
            match outcome {
                // The ordinary round notices if it was the caller who cancelled.
                Err(Stop::Cancelled) => return Ok(false),
                outcome => outcome?,
            }
        }
        Ok(true)
    }
}
