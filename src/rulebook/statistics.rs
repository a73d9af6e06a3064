//! Where the time of some work has gone: by phase, by rule and by relation.

use std::fmt;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indexmap::IndexMap;
use serde::Serialize;

use crate::base::{escape_controls, with_commas};
use crate::datalog::Database;

/// How much has been searched.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub(crate) struct Effort {
    pub goals: usize,
    pub tests: usize,
    pub choices: usize,
    pub clashes: usize,
    #[serde(rename = "steps")]
    pub work: usize,
}

/// The time spent in each phase, in the order in which they first ended.
#[derive(Debug, Default)]
pub(crate) struct Phases(Mutex<IndexMap<&'static str, Duration>>);

impl Phases {
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        let mut phases = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *phases.entry(phase).or_default() += started.elapsed();
        result
    }

    pub fn add_to(&self, seconds: &mut IndexMap<&'static str, f64>) {
        for (phase, time) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            *seconds.entry(phase).or_default() += time.as_secs_f64();
        }
    }
}

/// It displays as tables for people, and is its own JSON.
#[derive(Debug, Default, Serialize)]
pub(crate) struct Statistics {
    /// The seconds of the parts of a command.
    pub stages: IndexMap<&'static str, f64>,
    /// The seconds of the parts of the reasoning.
    pub phases: IndexMap<&'static str, f64>,
    pub search: Option<Effort>,
    files: IndexMap<String, FileStatistics>,
}

#[derive(Debug, Default, Serialize)]
struct FileStatistics {
    rules: IndexMap<String, RuleStatistics>,
    /// Each under the name of its largest relation.
    strata: IndexMap<String, StratumStatistics>,
    sizes: IndexMap<String, usize>,
}

#[derive(Debug, Default, Serialize)]
struct RuleStatistics {
    seconds: f64,
    facts: u64,
    join_orders: Vec<Vec<String>>,
}

#[derive(Debug, Default, Serialize)]
struct StratumStatistics {
    storing_seconds: f64,
    rounds: u64,
    relations: Vec<String>,
}

impl Statistics {
    pub fn add_search(&mut self, effort: Effort) {
        let total = self.search.get_or_insert_default();
        total.goals += effort.goals;
        total.tests += effort.tests;
        total.choices += effort.choices;
        total.clashes += effort.clashes;
        total.work += effort.work;
    }

    /// Adds the work of a database and its copies.
    pub fn add_file(&mut self, name: &str, db: &Database) {
        if !db.has_worked() {
            return;
        }
        let file = self.files.entry(name.to_owned()).or_default();
        for (name, stats) in db.rule_stats() {
            let rule = file.rules.entry(name.to_owned()).or_default();
            rule.seconds += stats.time.as_secs_f64();
            rule.facts += stats.facts;
            let orders = stats
                .orders
                .into_iter()
                .filter(|it| it.len() > 1 && !rule.join_orders.contains(it));
            rule.join_orders.extend(Vec::from_iter(orders));
        }
        for stats in db.stratum_stats() {
            let stratum = file.strata.entry(stats.relations[0].0.clone()).or_default();
            stratum.storing_seconds += stats.storing.as_secs_f64();
            stratum.rounds += stats.rounds;
            stratum.relations = stats.relations.iter().map(|it| it.0.clone()).collect();
            for (name, size) in stats.relations {
                let most = file.sizes.entry(name).or_default();
                *most = size.max(*most);
            }
        }
        file.rules.sort_by(|_, a, _, b| b.seconds.total_cmp(&a.seconds));
        file.strata.sort_by(|_, a, _, b| b.storing_seconds.total_cmp(&a.storing_seconds));
        file.sizes.sort_by(|_, a, _, b| b.cmp(a));
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (stage, seconds) in &self.stages {
            writeln!(f, "{stage:<14}{seconds:>9.3} s")?;
        }
        if !self.stages.is_empty() && !self.phases.is_empty() {
            writeln!(f, "\nwithin reason:")?;
        }
        for (phase, seconds) in &self.phases {
            writeln!(f, "{phase:<14}{seconds:>9.3} s")?;
        }
        if let Some(Effort { goals, tests, choices, clashes, work }) = self.search {
            let [goals, tests, choices, clashes, work] =
                [goals, tests, choices, clashes, work].map(with_commas);
            writeln!(
                f,
                "\nsearch: {goals} open goals, {tests} models tried, {choices} choices, \
                 {clashes} clashes, {work} steps"
            )?;
        }
        self.files.iter().try_for_each(|(name, file)| file.write(name, f))
    }
}

/// How many join orders of one rule the table shows.
const SHOWN_ORDERS: usize = 2;

impl FileStatistics {
    fn write(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows: Vec<(f64, String, String, String)> = Vec::new();
        for (name, rule) in self.rules.iter().filter(|(_, it)| it.facts > 0 || it.seconds >= 0.001)
        {
            let mut orders: Vec<String> =
                rule.join_orders.iter().take(SHOWN_ORDERS).map(|it| it.join(" → ")).collect();
            orders.extend((rule.join_orders.len() > SHOWN_ORDERS).then(|| "…".to_owned()));
            rows.push((
                rule.seconds,
                escape_controls(name),
                with_commas(rule.facts),
                orders.join("; "),
            ));
        }
        let mut brief = 0.0;
        for (name, stratum) in &self.strata {
            let others = match stratum.relations.len() - 1 {
                0 => String::new(),
                count => format!(", with {count} more relations"),
            };
            if stratum.storing_seconds >= 0.001 || stratum.rounds >= 10 {
                let rounds = format!("rounds: {}{others}", with_commas(stratum.rounds));
                rows.push((
                    stratum.storing_seconds,
                    format!("storing {name}"),
                    String::new(),
                    rounds,
                ));
            } else {
                brief += stratum.storing_seconds;
            }
        }
        rows.push((brief, "storing the rest".to_owned(), String::new(), String::new()));
        rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        let width =
            rows.iter().map(|row| row.1.chars().count()).fold(name.chars().count(), usize::max) + 1;
        writeln!(f, "\n{name:<width$}{:>11}{:>14}  join orders", "time", "facts given")?;
        for (seconds, name, facts, note) in rows {
            writeln!(
                f,
                "{}",
                format!("{name:<width$}{seconds:>9.3} s{facts:>14}  {note}").trim_end()
            )?;
        }
        writeln!(f, "\n{:>14}  relation", "facts")?;
        for (name, size) in self.sizes.iter().filter(|(_, size)| **size > 0) {
            writeln!(f, "{:>14}  {name}", with_commas(size))?;
        }
        let idle = self.rules.iter().filter(|(_, rule)| rule.facts == 0);
        let mut idle: Vec<String> = idle.map(|(name, _)| escape_controls(name)).collect();
        idle.sort_unstable();
        if idle.is_empty() { Ok(()) } else { writeln!(f, "\nnever fired: {}", idle.join(", ")) }
    }
}
