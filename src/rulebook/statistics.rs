//! The time of each phase and of each rule, as tables for people.

use std::fmt::Write;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use crate::base::{escape_controls, with_commas};
use crate::datalog::Database;

/// How much has been searched.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Effort {
    pub goals: usize,
    pub tests: usize,
    pub choices: usize,
    pub work: usize,
}

/// The time spent in each phase, in the order in which they first ended.
#[derive(Default)]
pub(super) struct Phases(Mutex<IndexMap<&'static str, Duration>>);

impl Phases {
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        let mut phases = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *phases.entry(phase).or_default() += started.elapsed();
        result
    }

    pub fn table(&self) -> String {
        let mut text = String::new();
        for (phase, time) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            _ = writeln!(text, "{phase:<14}{:>9.3} s", time.as_secs_f64());
        }
        text
    }
}

/// The time and the facts of each rule that has run in a database or its copies.
pub(super) fn rule_table(file: &str, db: &Database) -> String {
    let rules = db.stats.by_rule(db.program());
    if rules.is_empty() {
        return String::new();
    }
    let names = rules.keys().copied().chain([file]);
    let width = names.map(|name| name.chars().count()).fold(13, usize::max) + 1;
    let mut text = format!("\n{file:<width$}{:>11}{:>14}\n", "join time", "facts given");
    for (name, rule) in rules {
        let name = escape_controls(name);
        let seconds = rule.time.as_secs_f64();
        _ = writeln!(text, "{name:<width$}{seconds:>9.3} s{:>14}", with_commas(rule.facts));
    }
    text
}

/// How much the rules have left to the search. It is empty if they have left nothing.
pub(super) fn search_table(searches: &[Effort]) -> String {
    if searches.is_empty() {
        return String::new();
    }
    let total =
        |count: fn(&Effort) -> usize| with_commas(searches.iter().map(count).sum::<usize>());
    format!(
        "\nsearch: {} open goals, {} models tried, {} choices, {} steps\n",
        total(|it| it.goals),
        total(|it| it.tests),
        total(|it| it.choices),
        total(|it| it.work),
    )
}
