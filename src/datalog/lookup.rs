//! Reads derived facts off a database.

use super::database::Database;
use super::lang::{RelationId, Value};
use super::store::{Fields, Matches, Order, identity, positions};

fn leads_with(order: &Order, pattern: &[Option<Value>]) -> bool {
    order[..pattern.iter().flatten().count()]
        .iter()
        .all(|&column| pattern[usize::from(column)].is_some())
}

impl Database {
    pub fn len(&self, relation: RelationId) -> usize {
        self.tables[relation.0].len()
    }

    /// How many facts the program's relations have.
    pub fn size(&self) -> usize {
        self.program().relation_ids().map(|relation| self.len(relation)).sum()
    }

    /// The facts that start with `key`, in no fixed order. Each has the relation's columns first,
    /// and may have padding after them.
    pub fn starting_with<'a>(
        &'a self,
        relation: RelationId,
        key: &[Value],
    ) -> impl Iterator<Item = &'a [Value]> + use<'a> {
        let mut runs = self.tables[relation.0]
            .runs(&identity(self.compiled.arities[relation.0]), !key.is_empty());
        for run in runs.iter_mut() {
            *run = run.matching(key);
        }
        runs.into_iter().flat_map(|run| run.rows())
    }

    /// Whether some fact starts with `key`.
    pub fn has(&self, relation: RelationId, key: &[Value]) -> bool {
        self.starting_with(relation, key).next().is_some()
    }

    /// Whether a whole fact holds. Unlike [`Self::has`], it never makes an index.
    pub fn contains(&self, relation: RelationId, fact: &[Value]) -> bool {
        self.tables[relation.0].batches().iter().any(|batch| batch.contains(fact))
    }

    /// The facts that have the given values in the given columns, in no fixed order.
    pub fn matches<'a>(&'a self, relation: RelationId, pattern: &[Option<Value>]) -> Matches<'a> {
        let table = &self.tables[relation.0];
        let order =
            table.orders().find(|order| leads_with(order, pattern)).cloned().unwrap_or_else(|| {
                let mut order = identity(pattern.len());
                order.sort_by_key(|&column| pattern[usize::from(column)].is_none());
                order
            });
        let key: Fields = order.iter().filter_map(|&column| pattern[usize::from(column)]).collect();
        let runs = table.runs(&order, false).iter().map(|run| run.matching(&key)).collect();
        Matches { runs, positions: positions(&order, &identity(pattern.len())) }
    }

    /// All the facts of a relation.
    pub fn facts(&self, relation: RelationId) -> Matches<'_> {
        self.matches(relation, &vec![None; self.compiled.arities[relation.0]])
    }

    pub(super) fn has_index(&self, relation: RelationId, pattern: &[Option<Value>]) -> bool {
        self.tables[relation.0].orders().any(|order| leads_with(order, pattern))
    }

    /// The facts that were inserted or that the program states, as opposed to derived.
    pub fn stated_facts(&self, relation: RelationId) -> Vec<Fields> {
        if !self.program().is_derived(relation) {
            return self.facts(relation).collect();
        }
        let order = identity(self.compiled.arities[relation.0]);
        Matches {
            runs: self.stated[relation.0].iter().map(|batch| batch.run(&order, false)).collect(),
            positions: order,
        }
        .collect()
    }

    /// The round of its stratum in which a fact appeared; 0 if it was stated.
    pub(super) fn round(&self, relation: RelationId, fact: &[Value]) -> usize {
        let history = self.history.as_ref().and_then(|history| history[relation.0].as_ref());
        history.map_or(0, |history| history.round(fact))
    }
}
