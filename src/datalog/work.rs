//! Reads the counters of a database off as the work of its rules and its strata.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use indexmap::{IndexMap, IndexSet};

use super::database::Database;
use super::lang::{Literal, RelationId};
use super::plan::Stratum;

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
