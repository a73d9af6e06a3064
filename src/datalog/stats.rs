//! Counts the work of each rule.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use indexmap::IndexMap;

use super::lang::Program;

/// Counters that all threads and all copies of a database add to.
pub(crate) struct Stats {
    /// For each clause, nanoseconds and facts.
    clauses: Vec<[AtomicU64; 2]>,
    facts: Arc<AtomicU64>,
}

/// What the rules with one name did.
#[derive(Debug, Clone, Default)]
pub(crate) struct RuleStats {
    /// The time in their joins, summed over the threads.
    pub time: Duration,
    /// The facts that they gave, new or not.
    pub facts: u64,
}

impl Stats {
    /// `facts` is increased by each new fact, for a progress display to watch.
    pub(crate) fn new(program: &Program, facts: Arc<AtomicU64>) -> Self {
        Self { clauses: program.clauses.iter().map(|_| Default::default()).collect(), facts }
    }

    pub(super) fn record(&self, clause: usize, time: Duration, facts: usize) {
        self.clauses[clause][0].fetch_add(time.as_nanos() as u64, Relaxed);
        self.clauses[clause][1].fetch_add(facts as u64, Relaxed);
    }

    pub(super) fn progress(&self, facts: usize) {
        self.facts.fetch_add(facts as u64, Relaxed);
    }

    /// The rules that ran, by name, in the order of the program.
    pub fn by_rule<'a>(&self, program: &'a Program) -> IndexMap<&'a str, RuleStats> {
        let mut rules: IndexMap<&str, RuleStats> = IndexMap::new();
        for (clause, [nanos, facts]) in program.clauses.iter().zip(&self.clauses) {
            if nanos.load(Relaxed) > 0 {
                let rule = rules.entry(&clause.name).or_default();
                rule.time += Duration::from_nanos(nanos.load(Relaxed));
                rule.facts += facts.load(Relaxed);
            }
        }
        rules
    }
}
