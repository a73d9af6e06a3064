//! One round: every rule with work runs on the newest facts, on all threads.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicIsize, AtomicU64};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::candidates::Candidates;
use super::leap::Sources;
use super::pipeline::Pipeline;
use super::room::Room;
use super::sieve::Sieve;
use super::stop::Stop;
use super::trickle::{Trickle, Trickled, WAITING_FACTS};
use crate::datalog::database::Database;
use crate::datalog::plan::{Age, Lookup, Plan, Scan, Start, Stratum};
use crate::datalog::store::{
    Growing, Order, PARALLEL_ROWS, Row, Rows, Run, Runs, View, identity, positions, with_width,
};

/// How many scanned rows make one task. It is fixed, so that no count depends on the threads.
const TASK_ROWS: usize = 4096;
/// A round of this many rows pays for the directories that speed up its lookups.
const BUSY_ROWS: usize = 256;
/// The steps of a hoisted join may give so many rows for each fact that it has room for.
const HOISTED_WORK: usize = 2;

/// A rule, and the atom whose new facts it starts from.
pub(super) struct Variant {
    pub rule: usize,
    pub start: Start,
    pub plan: Option<Arc<Plan>>,
}

/// For each relation of the stratum, its new facts in each of its orders; nothing if it has none.
pub(super) type Delta = Vec<Vec<Rows>>;

pub(super) struct Round<'a> {
    db: &'a Database,
    stratum: &'a Stratum,
    growing: &'a [Growing],
    views: Vec<std::cell::OnceCell<Vec<(&'a Order, View<'a>)>>>,
    room: Room,
}

impl<'a> Round<'a> {
    pub fn new(db: &'a Database, stratum: &'a Stratum, growing: &'a [Growing], room: Room) -> Self {
        Self {
            db,
            stratum,
            growing,
            views: growing.iter().map(|_| Default::default()).collect(),
            room,
        }
    }

    /// The new ones among inserted facts, which have their columns in the declared order.
    pub fn admit(&self, stated: Vec<Option<Rows>>) -> Result<Delta, Stop> {
        let mut collectors = Vec::new();
        for (position, mut rows) in
            stated.into_iter().enumerate().filter_map(|(position, rows)| Some((position, rows?)))
        {
            let candidates = self.candidates(position);
            if !candidates.orders[0].is_sorted() {
                rows = Rows::gather(rows.run().rows(), candidates.orders[0]);
            }
            candidates.add(0, rows)?;
            collectors.push(candidates);
        }
        self.delta(collectors)
    }

    pub fn derive(&self, active: &[&Variant]) -> Result<Delta, Stop> {
        let mut collectors = Vec::<Candidates<'_>>::new();
        let mut pipelines = Vec::new();
        let mut tasks = Vec::new();
        let stats = &*self.db.stats;
        let mut lap = Instant::now();
        for variant in active {
            let rule = &self.db.compiled.rules[variant.rule];
            let plan = variant.plan.as_deref().expect("it is planned");
            let candidates = collectors
                .iter()
                .position(|candidates| candidates.relation == rule.head.relation)
                .unwrap_or_else(|| {
                    collectors.push(
                        self.candidates(
                            self.stratum
                                .position(rule.head.relation)
                                .expect("a head is in its stratum"),
                        ),
                    );
                    collectors.len() - 1
                });
            let (scanned, positions) = self.scanned(plan.scan.as_ref(), variant.start);
            let lookups = scanned.iter().map(|run| run.len).sum::<usize>();
            let lookups =
                if variant.start == Start::Whole { lookups.max(BUSY_ROWS) } else { lookups };
            for run in scanned {
                let chunk = |start: usize| {
                    (pipelines.len(), run.slice(start..run.len.min(start + TASK_ROWS)))
                };
                tasks.extend((0..run.len).step_by(TASK_ROWS).map(chunk));
            }
            let pipeline =
                self.pipeline(plan, positions, collectors[candidates].orders[0], lookups);
            pipelines.push((pipeline, candidates, variant.rule, AtomicU64::new(0)));
            let started = std::mem::replace(&mut lap, Instant::now());
            stats.record(variant.rule, lap - started, 0);
        }

        let run = |(number, &(pipeline, scanned)): (usize, &(usize, Run<'_>))| {
            let (pipeline, candidates, rule, nanos) = &pipelines[pipeline];
            let started = Instant::now();
            let mut derived = 0;
            let outcome = pipeline.run(scanned, &mut |rows| {
                derived += rows.len();
                collectors[*candidates].add(number, rows)
            });
            nanos.fetch_add(started.elapsed().as_nanos() as u64, Relaxed);
            stats.record(*rule, Duration::ZERO, derived);
            if pipeline.is_out_of_memory() {
                return Some(Stop::OutOfMemory(collectors[*candidates].relation));
            }
            outcome.err()
        };
        let is_small = tasks.iter().map(|(_, run)| run.len).sum::<usize>() < PARALLEL_ROWS / 4;
        let stop = if is_small {
            tasks.iter().enumerate().find_map(run)
        } else {
            // New values are numbered as they are made. That must not depend on the threads, so the
            // tasks that make them run one after the other, beside the rest.
            let (making, others): (Vec<_>, Vec<_>) = tasks
                .iter()
                .enumerate()
                .partition(|(_, task)| pipelines[task.0].0.plan.makes_values);
            let in_parallel = || others.into_par_iter().with_max_len(1).find_map_first(run);
            if making.is_empty() {
                in_parallel()
            } else {
                let (first, second) = rayon::join(|| making.into_iter().find_map(run), in_parallel);
                first.or(second)
            }
        };
        // The threads have worked side by side, so the time that has passed is shared out.
        let passed = lap.elapsed();
        let total: u64 = pipelines.iter().map(|it| it.3.load(Relaxed)).sum();
        for (_, _, rule, nanos) in &pipelines {
            stats.record(
                *rule,
                passed.mul_f64(nanos.load(Relaxed) as f64 / total.max(1) as f64),
                0,
            );
        }
        stop.map_or_else(|| self.delta(collectors), Err)
    }

    /// Runs up to `most_rounds` tiny rounds. The stratum has one relation, which no rule looks up.
    pub fn trickle<'v>(
        &'v self,
        active: &[&'v Variant],
        most_rounds: usize,
    ) -> Result<Trickled, Stop> {
        let (order, view) = &self.views(0)[0];
        let pipeline = |variant: &&'v Variant| {
            let plan = variant.plan.as_deref().expect("it is planned");
            let scan = plan.scan.as_ref().expect("it starts from new facts");
            let pipeline = self.pipeline(plan, positions(order, &scan.columns), order, BUSY_ROWS);
            (pipeline, variant.rule)
        };
        view.expect_lookups(WAITING_FACTS);
        let known = self.candidates(0).known;
        let pipelines = active.iter().map(pipeline).collect();
        let trickle = Trickle { pipelines, known: &known, most_rounds };
        with_width!(order.len(), N => trickle.run::<N>(view.recent()))
    }

    /// `order` is that in which the head's facts are wanted. `lookups` guesses how often each index is searched.
    fn pipeline<'p>(
        &'p self,
        plan: &'p Plan,
        positions: Order,
        order: &Order,
        lookups: usize,
    ) -> Pipeline<'p> {
        let output = &plan.steps[plan.steps.len() - 1].output;
        let indexes: Vec<_> = plan.lookups.iter().map(|it| self.runs(it, lookups)).collect();
        let sieve = Sieve::new(plan, &indexes, &positions, lookups);
        let head = order.iter().map(|&column| output[usize::from(column)]).collect();
        let allowance = self.stratum.is_optional.then(|| {
            (self.stratum.relations[0], AtomicIsize::new((HOISTED_WORK * self.room.facts) as isize))
        });
        Pipeline {
            plan,
            sources: Sources { indexes, db: self.db },
            positions,
            sieve,
            head,
            allowance,
        }
    }

    fn delta(&self, collectors: Vec<Candidates<'_>>) -> Result<Delta, Stop> {
        let is_small =
            collectors.iter().map(|candidates| candidates.len()).sum::<usize>() < PARALLEL_ROWS / 2;
        let finished: Vec<Vec<Rows>> = if is_small {
            collectors.iter().map(Candidates::finish).collect()
        } else {
            collectors.par_iter().with_max_len(1).map(Candidates::finish).collect()
        };
        let mut delta = vec![Vec::new(); self.growing.len()];
        let mut room = self.room;
        for (candidates, new) in collectors.iter().zip(finished) {
            let growing = &self.growing[candidates.position];
            let count = new.first().map_or(0, Rows::len);
            if count > room.rows(growing) {
                return Err(room.stop(candidates.relation, growing));
            }
            room.take(count, growing);
            delta[candidates.position] = new;
        }
        Ok(delta)
    }

    fn views(&self, position: usize) -> &[(&'a Order, View<'a>)] {
        self.views[position].get_or_init(|| self.growing[position].views().collect())
    }

    fn candidates(&self, position: usize) -> Candidates<'_> {
        let relation = self.stratum.relations[position];
        let (order, view) = &self.views(position)[0];
        let mut known = self.db.tables[relation.0].runs(order, false);
        known.extend(view.all());
        let orders = self.growing[position].orders().collect();
        Candidates {
            position,
            relation,
            orders,
            known,
            seen: self.growing[position]
                .seen
                .as_ref()
                .filter(|_| self.db.tables[relation.0].is_empty()),
            budget: self.room.rows(&self.growing[position]),
            stop: self.room.stop(relation, &self.growing[position]),
            derived: Mutex::default(),
        }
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
        if let Some(position) = self.stratum.position(*relation) {
            let (order, view) = self
                .views(position)
                .iter()
                .min_by_key(|(order, _)| agreement(order))
                .expect("it has an index");
            return ([view.recent()].into_iter().collect(), positions(order, columns));
        } else if let (Start::New(_), Some(fresh)) = (start, table.fresh()) {
            return (
                [fresh.run(&fresh.order, false)].into_iter().collect(),
                positions(&fresh.order, columns),
            );
        }
        let order = table.orders().min_by_key(|order| agreement(order)).cloned();
        let order = order.unwrap_or_else(|| identity(self.db.compiled.arities[relation.0]));
        (table.runs(&order, false), positions(&order, columns))
    }

    fn runs(&self, Lookup { relation, order, age }: &Lookup, lookups: usize) -> Runs<'_> {
        let is_busy = lookups >= BUSY_ROWS;
        let table = &self.db.tables[relation.0];
        let Some(position) = self.stratum.position(*relation) else {
            return match (age, table.fresh()) {
                (Age::New, Some(fresh)) => [fresh.run(order, is_busy)].into_iter().collect(),
                _ => table.runs(order, is_busy),
            };
        };
        let (_, view) = self
            .views(position)
            .iter()
            .find(|(it, _)| *it == order)
            .expect("the index was required");
        let mut runs = if *age == Age::New { Runs::new() } else { table.runs(order, is_busy) };
        if *age != Age::New {
            view.expect_lookups(lookups);
        }
        match age {
            Age::Old => runs.extend(view.stable()),
            Age::New => runs.push(view.recent()),
            Age::All => runs.extend(view.all()),
        }
        runs
    }
}
