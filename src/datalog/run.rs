//! Runs the strata of a database, from scratch or on what was inserted since the last run.

use std::sync::Arc;

use super::database::Database;
use super::eval::{self, Stop};
use super::history::History;
use super::lang::RelationId;
use super::plan::Stratum;
use super::store::{Batch, Rows, Table, identity};
use crate::base::{Error, ErrorKind, Result, with_commas};

impl Database {
    /// Derives all that follows. After the first run it does only the work that the inserted facts
    /// cause, except that a stratum starts again if a relation that it negates has changed.
    pub fn run(&mut self) -> Result<()> {
        self.run_strata(|_| true, true)
    }

    /// Like [`Self::run`], but no stratum starts again. The caller vouches that the inserted facts
    /// are about new things: they undo no negation that has been relied on, and match no recursive
    /// rule together with facts that are already derived.
    pub fn run_extending(&mut self) -> Result<()> {
        self.run_strata(|_| true, false)
    }

    /// Runs only the strata that some relations depend on. The result is for reading those.
    pub fn run_for(mut self, relations: &[RelationId]) -> Result<Self> {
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
        self.run_strata(|stratum| is_needed[stratum.relations[0].0], true)?;
        Ok(self)
    }

    fn run_strata(
        &mut self,
        is_wanted: impl Fn(&Stratum) -> bool,
        may_retract: bool,
    ) -> Result<()> {
        self.is_extending = !may_retract;
        let compiled = self.compiled.clone();
        let mut was_reset = vec![false; self.tables.len()];
        for stratum in compiled.strata.iter().filter(|stratum| is_wanted(stratum)) {
            let is_fresh = |relation: RelationId| self.tables[relation.0].fresh().is_some();
            let shrinks = may_retract
                && stratum.reads.iter().any(|&(read, is_positive)| {
                    was_reset[read.0] || (!is_positive && is_fresh(read))
                });
            let from_scratch = shrinks || !self.has_run;
            let grows = stratum.reads.iter().any(|&(read, _)| is_fresh(read))
                || stratum.relations.iter().any(|it| !self.inserted[it.0].is_empty());
            if (from_scratch || grows) && !self.given_up[stratum.relations[0].0] {
                if shrinks {
                    for relation in &stratum.relations {
                        was_reset[relation.0] =
                            !std::mem::take(&mut self.tables[relation.0]).is_empty();
                    }
                }
                self.run_stratum(stratum, from_scratch).map_err(|stop| self.explain(stop))?;
            }
        }
        self.tables.iter_mut().for_each(Table::settle);
        self.has_run = true;
        Ok(())
    }

    fn run_stratum(&mut self, stratum: &Stratum, from_scratch: bool) -> Result<(), Stop> {
        let stated = stratum
            .relations
            .iter()
            .map(|&it| self.take_stated(it, !stratum.rules.is_empty(), from_scratch))
            .collect();
        let mut budget = self.limits.facts.saturating_sub(self.size());
        if stratum.is_optional && self.is_extending {
            // Such runs ask small questions of large inputs, which a join of all of them would not repay.
            self.given_up[stratum.relations[0].0] = true;
            return Ok(());
        } else if stratum.is_optional {
            let inputs: usize = stratum.reads.iter().map(|&(read, _)| self.len(read)).sum();
            budget = (16 * inputs + 4096).saturating_sub(self.len(stratum.relations[0]));
        }
        match eval::evaluate(self, stratum, stated, from_scratch, budget) {
            Ok(gains) => {
                for (relation, (batch, rounds)) in stratum.relations.iter().zip(gains) {
                    self.tables[relation.0].push(batch);
                    if let Some(history) = &mut self.history {
                        history[relation.0] = Some(Arc::new(History::new(rounds)));
                    }
                }
            }
            Err(Stop::TooManyFacts(helper)) if stratum.is_optional => {
                self.given_up[helper.0] = true;
                self.tables[helper.0] = Table::default();
            }
            Err(stop) => return Err(stop),
        }
        Ok(())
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
                return program.sources.error(span, cause).of_kind(ErrorKind::Rules);
            }
            Stop::TooManyFacts(it) => (it, self.limits.facts, "facts", ErrorKind::TooManyFacts),
            Stop::TooManyRounds(it) => (it, self.limits.rounds, "rounds", ErrorKind::TooManyRounds),
        };
        let message = format!("stopped at the limit of {} {what}", with_commas(limit));
        let error = match program.relations.get(relation.0) {
            Some(it) => program
                .sources
                .error(it.span, format!("{message}, while `{}` was growing", it.name)),
            None => Error::new(message),
        };
        error.of_kind(kind).hint("look for a rule that runs away")
    }
}
