//! Counts the work of each rule and each stratum.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use indexmap::{IndexMap, IndexSet};

use super::database::Database;
use super::lang::{Literal, RelationId};
use super::plan::{Compiled, Plan, Stratum};

/// Counters that all threads and all copies of a database add to.
pub(crate) struct Stats {
    /// For each compiled rule, nanoseconds and facts.
    rules: Vec<[AtomicU64; 2]>,
    /// For each stratum, under its first relation: nanoseconds and rounds.
    strata: Vec<[AtomicU64; 2]>,
    /// The most facts that each relation has had.
    sizes: Vec<AtomicUsize>,
    /// Each compiled rule with an order in which it has joined its relations.
    orders: Mutex<IndexSet<(usize, Vec<RelationId>)>>,
    /// The relation that gained most in the last round, or `usize::MAX` between strata.
    growing: AtomicUsize,
    facts: Arc<AtomicU64>,
}

/// What the rules with one name did.
#[derive(Debug, Clone, Default)]
pub(crate) struct RuleStats {
    /// The time of their joins, and of the indexes that were made for those.
    pub time: Duration,
    /// The facts that they gave, new or not.
    pub facts: u64,
    /// Each order in which they have joined their relations.
    pub orders: IndexSet<Vec<String>>,
}

/// What was done for some relations that depend on each other, beside the joins of their rules.
#[derive(Debug, Clone)]
pub(crate) struct StratumStats {
    /// Each with its size, the largest first.
    pub relations: Vec<(String, usize)>,
    /// The time for sorting their facts, dropping the repeats, and merging them into the indexes.
    pub storing: Duration,
    pub rounds: u64,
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

/// What a database and its copies have done so far.
impl Database {
    pub fn has_worked(&self) -> bool {
        self.stats.strata.iter().any(|[nanos, _]| nanos.load(Relaxed) > 0)
    }

    /// The relation that is growing fastest, if one is being derived.
    pub fn growing(&self) -> Option<String> {
        let relation = self.stats.growing.load(Relaxed);
        (relation != usize::MAX).then(|| self.name_in_statistics(RelationId(relation)))
    }

    /// The rules of the strata that have run, by name, in the order of the program.
    pub fn rule_stats(&self) -> IndexMap<&str, RuleStats> {
        let compiled = &*self.compiled;
        let name = |rule: usize| &*compiled.program.clauses[compiled.rules[rule].clause].name;
        let has_run = |it: &&Stratum| self.stats.strata[it.relations[0].0][0].load(Relaxed) > 0;
        let mut ran: Vec<usize> =
            compiled.strata.iter().filter(has_run).flat_map(rules_of).collect();
        ran.sort_by_key(|&rule| compiled.rules[rule].clause);
        let mut rules: IndexMap<&str, RuleStats> = IndexMap::new();
        for rule in ran {
            let [nanos, facts] = self.stats.rules[rule].each_ref().map(|it| it.load(Relaxed));
            let head = compiled.rules[rule].head.relation;
            let stats = rules.entry(name(rule)).or_default();
            stats.time += Duration::from_nanos(nanos);
            // What a helper gets is only a step on the way.
            if head.0 < compiled.program.relations.len()
                || compiled.retired.values().any(|&it| it == head)
            {
                stats.facts += facts;
            }
        }
        for (rule, order) in self.stats.orders.lock().unwrap_or_else(PoisonError::into_inner).iter()
        {
            let order = order.iter().map(|&relation| self.name_in_statistics(relation)).collect();
            rules.entry(name(*rule)).or_default().orders.insert(order);
        }
        rules
    }

    pub fn stratum_stats(&self) -> Vec<StratumStats> {
        let mut all = Vec::new();
        for stratum in &self.compiled.strata {
            let [nanos, rounds] =
                self.stats.strata[stratum.relations[0].0].each_ref().map(|it| it.load(Relaxed));
            if nanos == 0 {
                continue;
            }
            let joining: u64 =
                rules_of(stratum).iter().map(|&it| self.stats.rules[it][0].load(Relaxed)).sum();
            let size = |&id: &RelationId| {
                (self.name_in_statistics(id), self.stats.sizes[id.0].load(Relaxed))
            };
            let mut relations: Vec<_> = stratum.relations.iter().map(size).collect();
            relations.sort_by_key(|(_, size)| std::cmp::Reverse(*size));
            all.push(StratumStats {
                relations,
                storing: Duration::from_nanos(nanos.saturating_sub(joining)),
                rounds,
            });
        }
        all
    }

    /// A helper is named by the relations that it joins.
    fn name_in_statistics(&self, relation: RelationId) -> String {
        let relations = &self.program().relations;
        if let Some(declared) = relations.get(relation.0) {
            return declared.name.clone();
        }
        let rule = self.compiled.rules.iter().find(|rule| rule.head.relation == relation);
        let atoms = rule.iter().flat_map(|rule| &rule.body).filter_map(Literal::positive);
        let names = atoms.filter_map(|atom| Some(&*relations.get(atom.relation.0)?.name));
        format!("({})", Vec::from_iter(names).join(" & "))
    }
}

fn rules_of(stratum: &Stratum) -> IndexSet<usize> {
    stratum.rules.iter().flat_map(|&(rule, fallback)| [rule, fallback]).collect()
}
