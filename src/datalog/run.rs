//! Runs the strata of a database, from scratch or on what was inserted since the last run.

use std::sync::Arc;
use std::time::Instant;

use super::database::{Database, Promise};
use super::eval::{self, Gain, Room, Stop};
use super::history::History;
use super::lang::{Literal, RelationId};
use super::plan::Stratum;
use super::store::{Batch, Rows, Table, identity};
use super::values::Overflow;
use crate::base::{Error, ErrorKind, Result, with_commas};

/// So many relations that depend on each other are the core of a program.
const LARGE_RECURSION: usize = 8;

impl Database {
    /// Derives all that follows. After the first run it does only the work that the inserted facts
    /// cause, except that a stratum starts again if a relation that it negates has changed,
    /// or if it is not monotone.
    /// A promise makes it less work.
    pub fn run_with(&mut self, promise: Promise) -> Result<()> {
        self.run_strata(|_| true, promise)
    }

    /// Runs only the strata that some relations depend on. The result is for reading those.
    pub fn run_for(mut self, relations: &[RelationId]) -> Result<Self> {
        self.run_marked(&self.needed_for(relations))?;
        Ok(self)
    }

    /// The same for a first run, but it frees the other derived facts, and all indexes, as soon as no
    /// later stratum reads them. The stated facts stay, so that it can be restarted.
    pub fn run_once_for(mut self, relations: &[RelationId]) -> Result<Self> {
        let compiled = self.compiled.clone();
        let is_needed = self.needed_for(relations);
        let strata: Vec<&Stratum> =
            compiled.strata.iter().filter(|it| is_needed[it.relations[0].0]).collect();
        let involved = |stratum: &Stratum| -> Vec<RelationId> {
            stratum
                .reads
                .iter()
                .map(|&(read, _)| read)
                .chain(stratum.relations.iter().copied())
                .collect()
        };
        let mut last_use = vec![0; self.tables.len()];
        let mut is_kept = vec![true; self.tables.len()];
        for (index, stratum) in strata.iter().enumerate() {
            for relation in involved(stratum) {
                last_use[relation.0] = index;
            }
            for relation in &stratum.relations {
                is_kept[relation.0] = stratum.rules.is_empty() || relations.contains(relation);
            }
        }
        for (index, stratum) in strata.into_iter().enumerate() {
            // A large recursion needs the most room, and seldom the indexes that earlier rules have used.
            if stratum.relations.len() >= LARGE_RECURSION {
                self.tables.iter_mut().for_each(Table::drop_indexes);
            }
            self.run_timed(stratum, true)?;
            for relation in involved(stratum).into_iter().filter(|it| last_use[it.0] == index) {
                self.is_reached[relation.0] = is_kept[relation.0];
                if is_kept[relation.0] {
                    self.tables[relation.0].drop_indexes();
                } else {
                    self.tables[relation.0] = Table::default();
                }
            }
        }
        self.tables.iter_mut().for_each(Table::settle);
        self.has_run = true;
        Ok(self)
    }

    /// For each relation, whether one of these depends on it.
    pub(super) fn needed_for(&self, relations: &[RelationId]) -> Vec<bool> {
        let mut is_needed = vec![false; self.tables.len()];
        for relation in relations {
            is_needed[relation.0] = true;
        }
        for stratum in self.compiled.strata.iter().rev() {
            if stratum.relations.iter().any(|it| is_needed[it.0]) {
                let reads = stratum.reads.iter().map(|(read, _)| read);
                for it in reads.chain(&stratum.relations) {
                    is_needed[it.0] = true;
                }
            }
        }
        is_needed
    }

    /// Runs only the strata whose relations are marked.
    pub(super) fn run_marked(&mut self, is_marked: &[bool]) -> Result<()> {
        self.run_strata(|stratum| is_marked[stratum.relations[0].0], Promise::None)
    }

    fn run_strata(&mut self, is_wanted: impl Fn(&Stratum) -> bool, promise: Promise) -> Result<()> {
        self.promise = promise;
        let may_retract = matches!(promise, Promise::None | Promise::KeepsSets);
        let compiled = self.compiled.clone();
        let mut was_reset = vec![false; self.tables.len()];
        for stratum in compiled.strata.iter().filter(|stratum| is_wanted(stratum)) {
            for relation in &stratum.relations {
                self.is_reached[relation.0] = true;
            }
            let is_fresh = |relation: RelationId| self.tables[relation.0].fresh().is_some();
            let grows = stratum.reads.iter().any(|&(read, _)| is_fresh(read))
                || stratum.relations.iter().any(|it| !self.inserted[it.0].is_empty());
            let undoes = |&(read, is_positive): &(RelationId, bool)| {
                was_reset[read.0] || (!is_positive && is_fresh(read))
            };
            let shrinks = may_retract
                && (stratum.reads.iter().any(undoes)
                    || (grows && !stratum.is_monotone && promise == Promise::None));
            let from_scratch = shrinks || !self.has_run;
            if (from_scratch || grows) && !self.given_up[stratum.relations[0].0] {
                if shrinks {
                    for relation in &stratum.relations {
                        was_reset[relation.0] =
                            !std::mem::take(&mut self.tables[relation.0]).is_empty();
                    }
                }
                self.run_timed(stratum, from_scratch)?;
                for (relation, retired) in
                    compiled.retired.iter().filter(|(it, _)| stratum.position(**it).is_some())
                {
                    was_reset[relation.0] |= self.tables[retired.0].fresh().is_some();
                }
            }
        }
        self.tables.iter_mut().for_each(Table::settle);
        self.has_run = true;
        Ok(())
    }

    fn run_timed(&mut self, stratum: &Stratum, from_scratch: bool) -> Result<()> {
        let started = Instant::now();
        let outcome = self.run_stratum(stratum, from_scratch);
        self.stats.record_stratum(stratum, started.elapsed(), 0);
        outcome.map_err(|stop| self.explain(stop))
    }

    fn run_stratum(&mut self, stratum: &Stratum, from_scratch: bool) -> Result<(), Stop> {
        let stated = stratum
            .relations
            .iter()
            .map(|&it| {
                self.take_stated(
                    it,
                    !stratum.rules.is_empty() || !stratum.is_monotone,
                    from_scratch,
                )
            })
            .collect();
        let mut room = Room {
            facts: self.limits.facts.saturating_sub(self.size()),
            bytes: self.limits.memory.saturating_sub(self.tables.iter().map(Table::bytes).sum()),
        };
        if stratum.is_optional && self.promise == Promise::Unconnected {
            // Such runs ask small questions of large inputs, which a join of all of them would not repay.
            self.given_up[stratum.relations[0].0] = true;
            return Ok(());
        } else if stratum.is_optional {
            let inputs: usize =
                stratum.reads.iter().map(|&(read, _)| self.tables[read.0].len()).sum();
            // A join of small relations may be many times as large as they are, but not one of large ones.
            let most = (16 * inputs + 4096).min(2 * inputs + (1 << 18));
            room.facts = most.saturating_sub(self.len(stratum.relations[0]));
        }
        match eval::evaluate(self, stratum, stated, from_scratch, room) {
            Ok(gains) => self.store(stratum, gains),
            Err(Stop::TooManyFacts(helper) | Stop::OutOfMemory(helper)) if stratum.is_optional => {
                self.given_up[helper.0] = true;
                self.tables[helper.0] = Table::default();
            }
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    fn store(&mut self, stratum: &Stratum, gains: Vec<Gain>) {
        for (relation, Gain { facts, rounds, classes }) in stratum.relations.iter().zip(gains) {
            let table = &mut self.tables[relation.0];
            table.push(facts);
            if let Some(classes) = classes {
                table.retain(&|_| true, &|fact| classes.is_current(fact));
            }
            if let Some(history) = &mut self.history {
                let earlier = history[relation.0].replace(Arc::new(History::new(rounds)));
                self.has_mixed_rounds |= earlier.is_some() && !stratum.rules.is_empty();
            }
        }
        for relation in &stratum.relations {
            let Some(retired) = self.compiled.retired.get(relation) else { continue };
            let retired = self.tables[retired.0].clone();
            if !retired.is_empty() {
                let loses_facts = |batch: &Batch| {
                    retired.fresh().is_some_and(|fresh| fresh.facts().any(|it| batch.contains(&it)))
                };
                let is_alive =
                    |fact: &[_]| !retired.batches().iter().any(|batch| batch.contains(fact));
                self.tables[relation.0].retain(&loses_facts, &is_alive);
            }
        }
    }

    /// The inserted facts that a run of the relation's stratum starts with.
    fn take_stated(
        &mut self,
        relation: RelationId,
        has_rules: bool,
        from_scratch: bool,
    ) -> Option<Rows> {
        let values = std::mem::take(&mut self.inserted[relation.0]);
        let order = identity(self.compiled.arities[relation.0]);
        let stated = &mut self.stated[relation.0];
        let new = (!values.is_empty())
            .then(|| Rows::gather(values.chunks_exact(order.len().max(1)), &order));
        if has_rules {
            stated.extend(new.clone().map(|rows| Arc::new(Batch::new(order.clone(), rows))));
        }
        if from_scratch && !stated.is_empty() {
            return Some(Rows::gather(
                stated.iter().flat_map(|batch| batch.run(&order, false).rows()),
                &order,
            ));
        }
        new
    }

    fn explain(&self, stop: Stop) -> Error {
        let program = self.program();
        let (relation, limit, what, kind) = match stop {
            Stop::Cancelled => return Error::cancelled(),
            Stop::Fault((cause, span)) => {
                let wraps = format!(
                    "`.pragma \"{}\"` makes integers wrap around, as in Soufflé",
                    Overflow::PRAGMA
                );
                let hint = cause.starts_with(Overflow::CAUSE).then_some(wraps);
                return program
                    .sources
                    .error(span, cause)
                    .of_kind(ErrorKind::Rules)
                    .with_hint(hint);
            }
            Stop::OutOfMemory(it) => {
                (it, self.limits.memory >> 20, "MiB of memory", ErrorKind::OutOfMemory)
            }
            Stop::TooManyFacts(it) => (it, self.limits.facts, "facts", ErrorKind::TooManyFacts),
            Stop::TooManyRounds(it) => (it, self.limits.rounds, "rounds", ErrorKind::TooManyRounds),
        };
        let message = format!("stopped at the limit of {} {what}", with_commas(limit));
        // A helper grows for the relation that reads it.
        let reader = self.compiled.rules.iter().find(|rule| {
            rule.head.relation.0 < program.relations.len()
                && rule
                    .body
                    .iter()
                    .filter_map(Literal::positive)
                    .any(|atom| atom.relation == relation)
        });
        let error = match program
            .relations
            .get(relation.0)
            .or(reader.map(|rule| program.relation(rule.head.relation)))
        {
            Some(it) => program
                .sources
                .error(it.span, format!("{message}, while `{}` was growing", it.name)),
            None => Error::new(message),
        };
        error.of_kind(kind).hint("look for a rule that runs away")
    }
}
