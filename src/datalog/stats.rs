//! Counts the work of each rule and each stratum.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indexmap::IndexSet;

use super::lang::RelationId;
use super::plan::{Compiled, Plan, Stratum};

/// Counters that all threads and all copies of a database add to.
pub(crate) struct Stats {
    /// For each compiled rule, nanoseconds and facts.
    pub(super) rules: Vec<[AtomicU64; 2]>,
    /// For each stratum, under its first relation: nanoseconds and rounds.
    pub(super) strata: Vec<[AtomicU64; 2]>,
    /// The most facts that each relation has had.
    pub(super) sizes: Vec<AtomicUsize>,
    /// Each compiled rule with an order in which it has joined its relations.
    pub(super) orders: Mutex<IndexSet<(usize, Vec<RelationId>)>>,
    /// The relation that gained most in the last round, or `usize::MAX` between strata.
    pub(super) growing: AtomicUsize,
    facts: Arc<AtomicU64>,
}

impl Stats {
    /// `facts` is increased by each new fact, for a progress display to watch.
    pub(super) fn new(compiled: &Compiled, facts: Arc<AtomicU64>) -> Self {
        fn zeros<T: Default>(count: usize) -> Vec<T> {
            std::iter::repeat_with(T::default).take(count).collect()
        }
        let relations = compiled.arities.len();
        Self {
            rules: zeros(compiled.rules.len()),
            strata: zeros(relations),
            sizes: zeros(relations),
            orders: Mutex::default(),
            growing: AtomicUsize::new(usize::MAX),
            facts,
        }
    }

    pub(super) fn record(&self, rule: usize, time: Duration, facts: usize) {
        self.rules[rule][0].fetch_add(time.as_nanos() as u64, Relaxed);
        self.rules[rule][1].fetch_add(facts as u64, Relaxed);
    }

    /// The time includes that of the stratum's rules.
    pub(super) fn record_stratum(&self, stratum: &Stratum, time: Duration, rounds: usize) {
        let [nanos, count] = &self.strata[stratum.relations[0].0];
        nanos.fetch_add(time.as_nanos().max(1) as u64, Relaxed);
        count.fetch_add(rounds as u64, Relaxed);
    }

    pub(super) fn record_plan(&self, rule: usize, plan: &Plan) {
        let mut order = Vec::from_iter(plan.scan.as_ref().map(|scan| scan.relation));
        let mut looked_up: Vec<_> = plan.lookups.iter().map(|lookup| lookup.relation).collect();
        looked_up.dedup();
        order.extend(looked_up);
        self.orders.lock().unwrap_or_else(PoisonError::into_inner).insert((rule, order));
    }

    /// A relation has gained some facts, and now has `size`.
    pub(super) fn progress(&self, relation: RelationId, gained: usize, size: usize) {
        self.facts.fetch_add(gained as u64, Relaxed);
        self.sizes[relation.0].fetch_max(size, Relaxed);
    }

    pub(super) fn set_growing(&self, relation: Option<RelationId>) {
        self.growing.store(relation.map_or(usize::MAX, |it| it.0), Relaxed);
    }
}
