//! Goes on from a database that has run, with further rules or facts.

use super::database::Database;
use super::lang::{Program, RelationId};
use crate::base::Result;

impl Database {
    /// Takes up the facts that were inserted. Unlike [`Self::run_with`], it keeps the rounds fit for proofs.
    pub fn continued(&self, wanted: &[RelationId]) -> Result<Self> {
        let blank = self.blank_as(self.compiled.clone());
        self.continued_in(Self { stats: self.stats.clone(), ..blank }, wanted)
    }

    /// Fills `next`, an empty database for this program with further rules. It keeps the facts that
    /// neither those rules nor the inserted facts can change. It derives the others anew, or only
    /// those that the `wanted` relations need if there are any.
    ///
    /// The result is for reading, or for going on in this way. It cannot [`Self::run_with`] again.
    pub fn continued_in(&self, mut next: Self, wanted: &[RelationId]) -> Result<Self> {
        next.values = self.values.clone();
        next.record_rounds();
        next.has_mixed_rounds = self.has_mixed_rounds;
        let compiled = next.compiled.clone();
        let program = &compiled.program;
        let kept = self.unchanged_relations(program);
        let is_helper = |relation: &RelationId| relation.0 >= program.relations.len();
        let mut is_stale: Vec<bool> =
            (0..next.tables.len()).map(|id| kept.get(id) == Some(&None)).collect();
        for stratum in &compiled.strata {
            let mut involved = stratum.reads.iter().map(|(read, _)| read).chain(&stratum.relations);
            if involved.any(|it| is_stale[it.0]) {
                for relation in &stratum.relations {
                    is_stale[relation.0] = true;
                }
            }
        }
        let mut is_due =
            if wanted.is_empty() { vec![true; is_stale.len()] } else { next.needed_for(wanted) };
        for (is_due, is_stale) in is_due.iter_mut().zip(&is_stale) {
            *is_due &= is_stale;
        }
        // Helper relations are not kept, so those that a due stratum reads are derived too.
        for stratum in compiled.strata.iter().rev() {
            if stratum.relations.iter().any(|it| is_due[it.0]) {
                let helpers = stratum.reads.iter().map(|(read, _)| read).filter(|it| is_helper(it));
                for relation in helpers.chain(&stratum.relations) {
                    is_due[relation.0] = true;
                    is_stale[relation.0] = true;
                }
            }
        }
        for id in program.relation_ids() {
            match kept[id.0] {
                Some(old) if !is_stale[id.0] => next.take_over(id, self, old),
                _ => {
                    let old = self.program().find(&program.relation(id).name);
                    for fact in old.into_iter().flat_map(|old| self.given_facts(old)) {
                        next.insert(id, &fact);
                    }
                }
            }
        }
        next.run_marked(&is_due)?;
        Ok(next)
    }

    /// Whether a run has reached a relation, and nothing has been inserted into it since.
    pub fn is_whole(&self, relation: RelationId) -> bool {
        self.is_reached[relation.0] && self.inserted[relation.0].is_empty()
    }

    /// Whether another database has taken over the facts of a relation, or given them to this one.
    pub fn shares_facts(&self, relation: RelationId, other: &Self) -> bool {
        let Some(same) = other.program().find(&self.program().relation(relation).name) else {
            return false;
        };
        let (own, others) = (self.tables[relation.0].batches(), other.tables[same.0].batches());
        own.len() == others.len()
            && own.iter().zip(others).all(|(a, b)| std::sync::Arc::ptr_eq(a, b))
    }

    /// For each relation of an extended program, the one here that has the same rules and no
    /// inserted facts.
    fn unchanged_relations(&self, extended: &Program) -> Vec<Option<RelationId>> {
        let own = self.program();
        let texts = |program: &'_ Program, file| {
            (program.sources.name(file).to_owned(), program.sources.text(file).to_owned())
        };
        let later: Vec<_> =
            (0..extended.sources.count()).map(|file| texts(extended, file)).collect();
        let is_extension = (0..own.sources.count()).all(|file| later.contains(&texts(own, file)));
        let [own_sizes, sizes] = [own, extended].map(sizes_of_rules);
        let counterpart = |id: RelationId| {
            let relation = extended.relation(id);
            let old = own.find(&relation.name)?;
            let is_same = is_extension
                && own.relation(old).span.start == relation.span.start
                && own.relation(old).size_limit == relation.size_limit
                && own_sizes[old.0] == sizes[id.0]
                && self.is_whole(old);
            // How an equivalence is stored depends on the rules that read it.
            (is_same && !relation.is_equivalence).then_some(old)
        };
        extended.relation_ids().map(counterpart).collect()
    }

    fn take_over(&mut self, relation: RelationId, other: &Self, old: RelationId) {
        self.inserted[relation.0].clear();
        self.is_reached[relation.0] = true;
        self.tables[relation.0] = other.tables[old.0].clone();
        self.stated[relation.0] = other.stated[old.0].clone();
        if let (Some(own), Some(others)) = (&mut self.history, &other.history) {
            own[relation.0] = others[old.0].clone();
        }
        if let (Some(own), Some(others)) =
            (self.compiled.retired.get(&relation), other.compiled.retired.get(&old))
        {
            self.tables[own.0] = other.tables[others.0].clone();
        }
    }
}

/// For each relation, how many heads and premises its rules have. An added rule makes that grow.
fn sizes_of_rules(program: &Program) -> Vec<usize> {
    let mut sizes = vec![0; program.relations.len()];
    for rule in program.rules.iter().chain(&program.retirements) {
        sizes[rule.head.relation.0] += 1 + rule.body.len();
    }
    for (fact, _) in &program.facts {
        sizes[fact.relation.0] += 1;
    }
    sizes
}
