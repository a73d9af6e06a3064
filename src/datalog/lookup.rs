//! Reads derived facts off a database.

use super::database::Database;
use super::lang::{RelationId, Value};
use super::store::{Fields, Matches, Order, Runs, identity};

fn leads_with(order: &Order, pattern: &[Option<Value>]) -> bool {
    order[..pattern.iter().flatten().count()]
        .iter()
        .all(|&column| pattern[usize::from(column)].is_some())
}

impl Database {
    pub fn len(&self, relation: RelationId) -> usize {
        if self.is_equivalence(relation) {
            self.facts(relation).size_hint().0
        } else {
            self.tables[relation.0].len()
        }
    }

    /// How many facts are stored for the program's relations.
    pub fn size(&self) -> usize {
        self.program().relation_ids().map(|relation| self.tables[relation.0].len()).sum()
    }

    /// The facts that start with `key`, in no fixed order. Each has the relation's columns first,
    /// and may have padding after them.
    pub fn starting_with<'a>(
        &'a self,
        relation: RelationId,
        key: &[Value],
    ) -> impl Iterator<Item = &'a [Value]> + use<'a> {
        let mut runs = Runs::new();
        for batch in self.tables[relation.0].batches() {
            runs.push(batch.starting_with(key));
        }
        runs.into_iter().flat_map(|run| run.rows())
    }

    /// Whether some fact starts with `key`.
    pub fn has(&self, relation: RelationId, key: &[Value]) -> bool {
        self.tables[relation.0].batches().iter().any(|batch| batch.starting_with(key).len > 0)
    }

    /// Whether a whole fact holds. Unlike [`Self::has`], it never makes an index.
    pub fn contains(&self, relation: RelationId, fact: &[Value]) -> bool {
        if self.is_equivalence(relation) {
            return self.matches(relation, &[Some(fact[0]), Some(fact[1])]).next().is_some();
        }
        self.tables[relation.0].batches().iter().any(|batch| batch.contains(fact))
    }

    /// The facts that have the given values in the given columns, in no fixed order.
    pub fn matches<'a>(&'a self, relation: RelationId, pattern: &[Option<Value>]) -> Matches<'a> {
        if !self.is_equivalence(relation) {
            return self.stored(relation, pattern);
        }
        let classes = match pattern[0].or(pattern[1]) {
            None => self.classes(relation),
            Some(member) => {
                let class = |fact: Fields| {
                    self.stored(relation, &[None, Some(fact[1])]).map(|it| it[0]).collect()
                };
                self.stored(relation, &[Some(member), None]).map(class).collect()
            }
        };
        let side = |class: &[Value], wanted: Option<Value>| {
            class
                .iter()
                .copied()
                .filter(|&member| wanted.is_none_or(|wanted| wanted == member))
                .collect()
        };
        Matches::of_products(
            classes
                .iter()
                .map(|class| [side(class, pattern[0]), side(class, pattern[1])])
                .collect(),
        )
    }

    /// An equivalence is stored as one fact for each value: the value, and a member of its class
    /// that stands for the class.
    fn is_equivalence(&self, relation: RelationId) -> bool {
        self.program().relations.get(relation.0).is_some_and(|it| it.is_equivalence)
    }

    /// The classes of an equivalence.
    pub(super) fn classes(&self, relation: RelationId) -> Vec<Vec<Value>> {
        let mut pairs: Vec<[Value; 2]> =
            self.stored(relation, &[None, None]).map(|it| [it[1], it[0]]).collect();
        pairs.sort_unstable();
        pairs
            .chunk_by(|a, b| a[0] == b[0])
            .map(|class| class.iter().map(|it| it[1]).collect())
            .collect()
    }

    /// Like [`Self::matches`], for the facts as they are stored.
    pub(super) fn stored<'a>(
        &'a self,
        relation: RelationId,
        pattern: &[Option<Value>],
    ) -> Matches<'a> {
        let table = &self.tables[relation.0];
        let order =
            table.orders().find(|order| leads_with(order, pattern)).cloned().unwrap_or_else(|| {
                let mut order = identity(pattern.len());
                order.sort_by_key(|&column| pattern[usize::from(column)].is_none());
                order
            });
        let key: Fields = order.iter().filter_map(|&column| pattern[usize::from(column)]).collect();
        let runs = table.runs(&order, false).iter().map(|run| run.matching(&key)).collect();
        Matches::new(runs, &order)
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
        let runs = self.stated[relation.0].iter().map(|batch| batch.run(&order, false)).collect();
        Matches::new(runs, &order).collect()
    }

    /// The round of its stratum in which a fact appeared; 0 if it was stated.
    pub(super) fn round(&self, relation: RelationId, fact: &[Value]) -> usize {
        let history = self.history.as_ref().and_then(|history| history[relation.0].as_ref());
        history.map_or(0, |history| history.round(fact))
    }
}
