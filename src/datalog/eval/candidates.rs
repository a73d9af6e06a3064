//! Collects the rows that the tasks of a round derive for one relation, and finds the new ones.

use std::sync::Mutex;

use smallvec::SmallVec;

use super::stop::Stop;
use crate::datalog::lang::RelationId;
use crate::datalog::store::{Order, Rows, Runs, Seen, positions, retain_new};

/// So many rows may always wait. Past that, and past a share of the relation's facts, the repeats
/// among them are dropped within the round, so that memory follows the facts that are kept.
const WAITING_ROWS: usize = 1 << 18;

/// The rows derived so far for one relation, and what is needed to tell which are new.
pub(super) struct Candidates<'a> {
    pub position: usize,
    pub relation: RelationId,
    pub orders: SmallVec<[&'a Order; 2]>,
    pub known: Runs<'a>,
    /// A filter of all the known rows, if there is one.
    pub seen: Option<&'a Seen>,
    /// How many new facts it may get, and what happens if it gets more.
    pub budget: usize,
    pub stop: Stop,
    pub derived: Mutex<Derived>,
}

#[derive(Default)]
pub(super) struct Derived {
    /// Each run with its task's number: in the tasks' order, the runs are nearly sorted.
    runs: Vec<(usize, Rows)>,
    rows: usize,
    new_rows: usize,
}

impl Candidates<'_> {
    fn lock(&self) -> std::sync::MutexGuard<'_, Derived> {
        self.derived.lock().expect("no task panics")
    }

    /// How many rows are waiting, repeats included.
    pub fn len(&self) -> usize {
        self.lock().rows
    }

    /// Takes in the rows of a task.
    pub fn add(&self, task: usize, mut rows: Rows) -> Result<(), Stop> {
        rows.shrink();
        let known_rows: usize = self.known.iter().map(|run| run.len).sum();
        let mut derived = self.lock();
        derived.rows += rows.len();
        derived.runs.push((task, rows));
        if derived.new_rows > self.budget {
            return Err(self.stop.clone());
        }
        // Dropping the repeats takes as much room again, so the collection never gets much larger than the budget.
        let most = (WAITING_ROWS + known_rows / 2 + 2 * derived.new_rows)
            .min(self.budget + self.budget / 8 + (1 << 16));
        if derived.rows > most && derived.runs.len() > 1 {
            derived.rows = 0;
            let runs = std::mem::take(&mut derived.runs);
            drop(derived);
            let new = self.retain_new(runs);
            self.lock().new_rows = new.len();
            return self.add(0, new);
        }
        Ok(())
    }

    fn retain_new(&self, mut runs: Vec<(usize, Rows)>) -> Rows {
        if runs.len() == 1 && self.known.is_empty() {
            return runs.remove(0).1;
        }
        runs.sort_by_key(|(task, _)| *task);
        let runs: Vec<Rows> = runs.into_iter().map(|(_, rows)| rows).collect();
        let arity = self.orders[0].len();
        let Some(seen) = self.seen else { return retain_new(arity, runs, &self.known) };
        let mut new = retain_new(arity, runs, &[]);
        seen.drop_known(&mut new, &self.known);
        new
    }

    /// The new facts in each of the relation's orders; nothing if there are none.
    pub fn finish(&self) -> Vec<Rows> {
        let runs = std::mem::take(&mut self.lock().runs);
        let Some(new) =
            (!runs.is_empty()).then(|| self.retain_new(runs)).filter(|new| !new.is_empty())
        else {
            return Vec::new();
        };
        let reordered =
            |order: &&Order| Rows::gather(new.run().rows(), &positions(self.orders[0], order));
        let mut all: Vec<Rows> = self.orders[1..].iter().map(reordered).collect();
        all.insert(0, new);
        all
    }
}
