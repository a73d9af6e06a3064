//! One round: every rule with work runs on the newest facts, on all threads.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::Stop;
use super::pipeline::Pipeline;
use crate::datalog::Database;
use crate::datalog::lang::RelationId;
use crate::datalog::plan::{Age, Lookup, Plan, Scan, Start, Stratum};
use crate::datalog::store::{
    Growing, Order, PARALLEL_ROWS, Row, Rows, Run, Runs, View, identity, places, sift,
};

/// How many scanned rows make one task. It is fixed, so that no count depends on the threads.
const TASK_ROWS: usize = 4096;
/// Derived rows are sifted within a round once there are this many, as most may be repeats.
const PILE_ROWS: usize = 1 << 22;
/// A round of this many rows pays for the directories that speed up its lookups.
const BUSY_ROWS: usize = 256;

/// A rule, and the atom whose new facts it starts from.
pub(super) struct Variant {
    pub rule: usize,
    pub start: Start,
    pub plan: Option<Arc<Plan>>,
}

/// For each relation of the stratum, its new facts in each of its orders; nothing if it has none.
pub(super) type Harvest = Vec<Vec<Rows>>;

pub(super) struct Round<'a> {
    db: &'a Database,
    stratum: &'a Stratum,
    growing: &'a [Growing],
    views: Vec<std::cell::OnceCell<Vec<(&'a Order, View<'a>)>>>,
    /// How many more facts the limit allows.
    budget: usize,
}

/// The rows derived so far for one relation, and what is needed to tell which are new.
struct Pile<'a> {
    place: usize,
    relation: RelationId,
    orders: SmallVec<[&'a Order; 2]>,
    known: Runs<'a>,
    budget: usize,
    derived: Mutex<Derived>,
}

#[derive(Default)]
struct Derived {
    /// Each run with its task's number: in the tasks' order, the runs are nearly sorted.
    runs: Vec<(usize, Rows)>,
    rows: usize,
    rows_after_sifting: usize,
}

impl<'a> Round<'a> {
    pub fn new(
        db: &'a Database,
        stratum: &'a Stratum,
        growing: &'a [Growing],
        budget: usize,
    ) -> Self {
        Self {
            db,
            stratum,
            growing,
            views: growing.iter().map(|_| Default::default()).collect(),
            budget,
        }
    }

    /// The new ones among inserted facts, which have their columns in the declared order.
    pub fn admit(&self, stated: Vec<Option<Rows>>) -> Result<Harvest, Stop> {
        let mut piles = Vec::new();
        for (place, mut rows) in
            stated.into_iter().enumerate().filter_map(|(place, rows)| Some((place, rows?)))
        {
            let pile = self.pile(place);
            if !pile.orders[0].is_sorted() {
                rows = Rows::gather(rows.run().rows(), pile.orders[0]);
            }
            pile.add(0, rows)?;
            piles.push(pile);
        }
        self.harvest(piles)
    }

    pub fn derive(&self, active: &[&Variant]) -> Result<Harvest, Stop> {
        let (mut piles, mut pipelines, mut tasks) =
            (Vec::<Pile<'_>>::new(), Vec::new(), Vec::new());
        for variant in active {
            let (rule, plan) = (
                &self.db.compiled.rules[variant.rule],
                variant.plan.as_deref().expect("it is planned"),
            );
            let pile = piles
                .iter()
                .position(|pile| pile.relation == rule.head.relation)
                .unwrap_or_else(|| {
                    piles.push(self.pile(
                        self.stratum.place(rule.head.relation).expect("a head is in its stratum"),
                    ));
                    piles.len() - 1
                });
            let (scanned, places) = self.scanned(plan.scan.as_ref(), variant.start);
            let is_busy =
                variant.start == Start::Whole || scanned.iter().any(|run| run.len >= BUSY_ROWS);
            for run in scanned {
                let chunk = |start: usize| {
                    (pipelines.len(), run.slice(start..run.len.min(start + TASK_ROWS)))
                };
                tasks.extend((0..run.len).step_by(TASK_ROWS).map(chunk));
            }
            let output = &plan.steps[plan.steps.len() - 1].output;
            let pipeline = Pipeline {
                plan,
                indexes: plan.lookups.iter().map(|lookup| self.runs(lookup, is_busy)).collect(),
                places,
                head: piles[pile].orders[0]
                    .iter()
                    .map(|&column| output[usize::from(column)])
                    .collect(),
                symbol_order: &*self.db.symbol_order,
            };
            pipelines.push((pipeline, pile, rule.clause));
        }

        let stats = &*self.db.stats;
        let run = |(number, &(pipeline, scanned)): (usize, &(usize, Run<'_>))| {
            let (pipeline, pile, clause) = &pipelines[pipeline];
            let (started, mut derived) = (Instant::now(), 0);
            let outcome = pipeline.run(scanned, &mut |rows| {
                derived += rows.len();
                piles[*pile].add(number, rows)
            });
            stats.record(*clause, started.elapsed(), derived);
            outcome.err()
        };
        let is_small = tasks.iter().map(|(_, run)| run.len).sum::<usize>() < PARALLEL_ROWS / 4;
        let stop = if is_small {
            tasks.iter().enumerate().find_map(run)
        } else {
            tasks.par_iter().with_max_len(1).enumerate().find_map_first(run)
        };
        stop.map_or_else(|| self.harvest(piles), Err)
    }

    fn harvest(&self, piles: Vec<Pile<'_>>) -> Result<Harvest, Stop> {
        let is_small = piles.iter().map(|pile| pile.lock().rows).sum::<usize>() < PARALLEL_ROWS / 2;
        let sifted: Vec<Vec<Rows>> = if is_small {
            piles.iter().map(Pile::finish).collect()
        } else {
            piles.par_iter().with_max_len(1).map(Pile::finish).collect()
        };
        let mut harvest = vec![Vec::new(); self.growing.len()];
        let mut budget = self.budget;
        for (pile, new) in piles.iter().zip(sifted) {
            budget = budget
                .checked_sub(new.first().map_or(0, Rows::len))
                .ok_or(Stop::TooManyFacts(pile.relation))?;
            harvest[pile.place] = new;
        }
        Ok(harvest)
    }

    fn views(&self, place: usize) -> &[(&'a Order, View<'a>)] {
        self.views[place].get_or_init(|| self.growing[place].views().collect())
    }

    fn pile(&self, place: usize) -> Pile<'_> {
        let (relation, (order, view)) = (self.stratum.relations[place], &self.views(place)[0]);
        let mut known = self.db.tables[relation.0].runs(order, false);
        known.extend(view.all());
        let orders = self.growing[place].orders().collect();
        Pile { place, relation, orders, known, budget: self.budget, derived: Mutex::default() }
    }

    /// The facts that a plan starts from, and where its columns lie in them.
    fn scanned(&self, scan: Option<&Scan>, start: Start) -> (Runs<'_>, Order) {
        let Some(Scan { relation, columns, .. }) = scan else {
            return ([Run::of(&[Row([0; 2])])].into_iter().collect(), Order::new());
        };
        let agreement = |order: &Order| {
            std::cmp::Reverse(order.iter().zip(columns).take_while(|(a, b)| a == b).count())
        };
        let table = &self.db.tables[relation.0];
        if let Some(place) = self.stratum.place(*relation) {
            let (order, view) = self
                .views(place)
                .iter()
                .min_by_key(|(order, _)| agreement(order))
                .expect("it has an index");
            return ([view.recent()].into_iter().collect(), places(order, columns));
        } else if let (Start::New(_), Some(fresh)) = (start, table.fresh()) {
            return (
                [fresh.run(&fresh.order, false)].into_iter().collect(),
                places(&fresh.order, columns),
            );
        }
        let order = table.orders().min_by_key(|order| agreement(order)).cloned();
        let order = order.unwrap_or_else(|| identity(self.db.compiled.arities[relation.0]));
        (table.runs(&order, false), places(&order, columns))
    }

    fn runs(&self, Lookup { relation, order, age }: &Lookup, is_busy: bool) -> Runs<'_> {
        let table = &self.db.tables[relation.0];
        let Some(place) = self.stratum.place(*relation) else {
            return match (age, table.fresh()) {
                (Age::New, Some(fresh)) => [fresh.run(order, is_busy)].into_iter().collect(),
                _ => table.runs(order, is_busy),
            };
        };
        let (_, view) =
            self.views(place).iter().find(|(it, _)| *it == order).expect("the index was required");
        let mut runs = if *age == Age::New { Runs::new() } else { table.runs(order, is_busy) };
        match age {
            Age::Old => runs.extend(view.stable()),
            Age::New => runs.push(view.recent()),
            Age::All => runs.extend(view.all()),
        }
        runs
    }
}

impl Pile<'_> {
    fn lock(&self) -> std::sync::MutexGuard<'_, Derived> {
        self.derived.lock().expect("no task panics")
    }

    fn add(&self, task: usize, rows: Rows) -> Result<(), Stop> {
        let mut derived = self.lock();
        derived.rows += rows.len();
        derived.runs.push((task, rows));
        if derived.rows_after_sifting > self.budget {
            return Err(Stop::TooManyFacts(self.relation));
        }
        // Sifting takes as much room again, so a pile never gets much larger than the budget.
        let most = (PILE_ROWS + 2 * derived.rows_after_sifting)
            .min(self.budget + self.budget / 8 + (1 << 16));
        if derived.rows > most && derived.runs.len() > 1 {
            derived.rows = 0;
            let runs = std::mem::take(&mut derived.runs);
            drop(derived);
            let new = self.sift(runs);
            self.lock().rows_after_sifting = new.len();
            return self.add(0, new);
        }
        Ok(())
    }

    fn sift(&self, mut runs: Vec<(usize, Rows)>) -> Rows {
        if runs.len() == 1 && self.known.is_empty() {
            return runs.remove(0).1;
        }
        runs.sort_by_key(|(task, _)| *task);
        sift(self.orders[0].len(), runs.into_iter().map(|(_, rows)| rows).collect(), &self.known)
    }

    fn finish(&self) -> Vec<Rows> {
        let runs = std::mem::take(&mut self.lock().runs);
        let Some(new) = (!runs.is_empty()).then(|| self.sift(runs)).filter(|new| !new.is_empty())
        else {
            return Vec::new();
        };
        let reordered =
            |order: &&Order| Rows::gather(new.run().rows(), &places(self.orders[0], order));
        let mut all: Vec<Rows> = self.orders[1..].iter().map(reordered).collect();
        all.insert(0, new);
        all
    }
}
