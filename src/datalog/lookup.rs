//! Reads derived facts off a database.

use smallvec::SmallVec;

use super::database::Database;
use super::lang::{RelationId, Value};
use super::store::{Batch, Order, Runs, identity, places};

pub(crate) type Fields = SmallVec<[Value; 8]>;

/// The facts that match a pattern. It knows their number.
pub(crate) struct Matches<'a> {
    runs: Runs<'a>,
    places: Order,
}

impl Iterator for Matches<'_> {
    type Item = Fields;

    fn next(&mut self) -> Option<Fields> {
        let run = self.runs.iter_mut().find(|run| run.len > 0)?;
        let fields = self.places.iter().map(|&place| run.at(0, usize::from(place))).collect();
        *run = run.slice(1..run.len);
        Some(fields)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.runs.iter().map(|run| run.len).sum();
        (count, Some(count))
    }
}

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
        runs.iter_mut().for_each(|run| *run = run.matching(key));
        runs.into_iter().flat_map(|run| run.rows())
    }

    /// Whether some fact starts with `key`.
    pub fn has(&self, relation: RelationId, key: &[Value]) -> bool {
        self.starting_with(relation, key).next().is_some()
    }

    /// Whether a whole fact holds. Unlike [`Self::has`], it never makes an index.
    pub fn contains(&self, relation: RelationId, fact: &[Value]) -> bool {
        self.tables[relation.0].batches().iter().any(|batch| has_fact(batch, fact))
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
        Matches { runs, places: places(&order, &identity(pattern.len())) }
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
            places: order,
        }
        .collect()
    }

    /// The round of its stratum in which a fact appeared; 0 if it was stated.
    pub(super) fn round(&self, relation: RelationId, fact: &[Value]) -> usize {
        let history = self.history.as_ref().and_then(|history| history[relation.0].as_ref());
        history.map_or(0, |history| history.round(fact))
    }
}

fn has_fact(batch: &Batch, fact: &[Value]) -> bool {
    let key: Fields = batch.order.iter().map(|&column| fact[usize::from(column)]).collect();
    batch.run(&batch.order, false).matching(&key).len > 0
}

/// The round in which each fact of one relation appeared.
pub(super) struct History {
    /// The new facts of each round that had any, with that round.
    rounds: Vec<(usize, Batch)>,
    /// With many rounds, one table is faster than a search in each.
    table: std::sync::OnceLock<rustc_hash::FxHashMap<Fields, usize>>,
}

impl History {
    const SEARCHED_ROUNDS: usize = 512;

    pub fn new(rounds: Vec<(usize, Batch)>) -> Self {
        Self { rounds, table: std::sync::OnceLock::new() }
    }

    fn round(&self, fact: &[Value]) -> usize {
        if self.rounds.len() <= Self::SEARCHED_ROUNDS {
            return self
                .rounds
                .iter()
                .find(|(_, batch)| has_fact(batch, fact))
                .map_or(0, |(round, _)| *round);
        }
        let facts = |(round, batch): &(usize, Batch)| {
            let runs = [batch.run(&batch.order, false)].into_iter().collect();
            Matches { runs, places: places(&batch.order, &identity(fact.len())) }
                .map(|fields| (fields, *round))
                .collect::<Vec<_>>()
        };
        self.table
            .get_or_init(|| self.rounds.iter().flat_map(facts).collect())
            .get(fact)
            .copied()
            .unwrap_or(0)
    }
}
