//! A program with its facts: insert, run, look up, and insert more.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::eval::{self, Plans, Stop};
use super::lang::{Argument, Program, RelationId, Value};
use super::lookup::History;
use super::plan::{Compiled, Stratum};
use super::stats::Stats;
use super::store::{Batch, Rows, Table, identity};
use crate::base::{Error, Result, grouped};

/// Orders two symbols by their text, for `<` and its kin.
pub(crate) type SymbolOrder = dyn Fn(Value, Value) -> Ordering + Send + Sync;

/// Where a runaway program is stopped.
#[derive(Debug, Clone)]
pub(crate) struct Limits {
    pub facts: usize,
    /// Of one stratum. A program that counts upwards adds one fact a round, and would take many
    /// minutes to reach the limit on facts.
    pub rounds: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { facts: 100_000_000, rounds: 2_000_000 }
    }
}

/// A copy is cheap, since it shares the facts, and facts added to it do not reach the original.
#[derive(Clone)]
pub(crate) struct Database {
    pub(super) compiled: Arc<Compiled>,
    pub(super) tables: Vec<Table>,
    /// The facts inserted since the last run, one after the other.
    inserted: Vec<Vec<Value>>,
    /// The facts ever inserted into each relation that also has rules.
    pub(super) stated: Vec<Vec<Arc<Batch>>>,
    pub(super) history: Option<Vec<Option<Arc<History>>>>,
    /// The hoisted joins that grew too large.
    pub(super) given_up: Vec<bool>,
    has_run: bool,
    pub(super) is_extending: bool,
    pub(super) symbols: Arc<[Value]>,
    pub(super) symbol_order: Arc<SymbolOrder>,
    pub(super) plans: Arc<Plans>,
    pub limits: Limits,
    /// Whether a run has stopped at the limit on facts.
    pub is_full: bool,
    pub stats: Arc<Stats>,
}

impl Database {
    /// `symbols` has a value for each of the program's symbol constants. `progress` counts facts.
    pub fn new(
        compiled: Arc<Compiled>,
        symbols: Vec<Value>,
        limits: Limits,
        progress: Arc<AtomicU64>,
    ) -> Self {
        let relations = compiled.arities.len();
        let mut db = Self {
            tables: vec![Table::default(); relations],
            inserted: vec![Vec::new(); relations],
            stated: vec![Vec::new(); relations],
            given_up: vec![false; relations],
            history: None,
            has_run: false,
            is_full: false,
            is_extending: false,
            symbols: symbols.into(),
            symbol_order: Arc::new(|left: Value, right: Value| left.cmp(&right)),
            plans: Arc::default(),
            limits,
            stats: Arc::new(Stats::new(&compiled.program, progress)),
            compiled: compiled.clone(),
        };
        db.insert_program_facts();
        db
    }

    fn insert_program_facts(&mut self) {
        let compiled = self.compiled.clone();
        for (atom, _) in &compiled.program.facts {
            let fact: Vec<Value> =
                atom.arguments.iter().filter_map(|&it| self.constant(it)).collect();
            self.insert(atom.relation, &fact);
        }
    }

    /// Gives the constants of an empty database other values.
    pub fn set_constants(&mut self, symbols: Vec<Value>) {
        if *self.symbols != *symbols {
            self.symbols = symbols.into();
            self.plans = Arc::default();
            self.inserted.iter_mut().for_each(Vec::clear);
            self.insert_program_facts();
        }
    }

    /// A database with the same stated facts, of which nothing has been derived yet.
    pub fn restarted(&self) -> Self {
        let mut db = Self::new(
            self.compiled.clone(),
            self.symbols.to_vec(),
            self.limits.clone(),
            Arc::default(),
        );
        db.stats = self.stats.clone();
        db.symbol_order = self.symbol_order.clone();
        db.insert_stated_of(self);
        db
    }

    /// Inserts the stated facts of another database into the relations of the same names.
    pub fn insert_stated_of(&mut self, other: &Self) {
        for (id, relation) in other.program().relation_ids().zip(&other.program().relations) {
            if let Some(same) = self.program().find(&relation.name) {
                for fact in other.stated_facts(id) {
                    self.insert(same, &fact);
                }
            }
        }
    }

    pub fn program(&self) -> &Program {
        &self.compiled.program
    }

    /// The value of each of the program's symbol constants.
    pub fn constants(&self) -> &[Value] {
        &self.symbols
    }

    pub fn constant(&self, argument: Argument) -> Option<Value> {
        match argument {
            Argument::Number(value) => Some(value.cast_unsigned()),
            Argument::Symbol(index) => Some(self.symbols[index]),
            Argument::Var(_) | Argument::Any => None,
        }
    }

    pub fn set_symbol_order(&mut self, order: Arc<SymbolOrder>) {
        self.symbol_order = order;
    }

    /// Adds a fact, which the next run takes up.
    pub fn insert(&mut self, relation: RelationId, fact: &[Value]) {
        debug_assert_eq!(fact.len(), self.compiled.arities[relation.0]);
        self.inserted[relation.0].extend(if fact.is_empty() { &[0] } else { fact });
    }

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

    /// Makes the first run note the round of each fact, which [`Self::prove`] needs.
    pub fn record_rounds(&mut self) {
        self.history = Some(vec![None; self.tables.len()]);
    }

    /// Runs only the strata that `relation` depends on. The result is for reading that relation.
    pub fn run_for(mut self, relation: RelationId) -> Result<Self> {
        let mut is_needed = vec![false; self.tables.len()];
        is_needed[relation.0] = true;
        for stratum in self.compiled.strata.iter().rev() {
            if stratum.relations.iter().any(|it| is_needed[it.0]) {
                let reads = stratum.reads.iter().map(|(read, _)| read);
                reads.chain(&stratum.relations).for_each(|it| is_needed[it.0] = true);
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
                (self.given_up[helper.0], self.tables[helper.0]) = (true, Table::default());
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
        let (values, order) = (
            std::mem::take(&mut self.inserted[relation.0]),
            identity(self.compiled.arities[relation.0]),
        );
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

    fn explain(&mut self, stop: Stop) -> Error {
        self.is_full = matches!(stop, Stop::TooManyFacts(_));
        let program = self.program();
        let (relation, limit, what) = match stop {
            Stop::Fault((cause, span)) => return program.sources.error(span, cause),
            Stop::TooManyFacts(relation) => (relation, self.limits.facts, "facts"),
            Stop::TooManyRounds(relation) => (relation, self.limits.rounds, "rounds"),
        };
        let message = format!("stopped at the limit of {} {what}", grouped(limit));
        let error = match program.relations.get(relation.0) {
            Some(it) => program
                .sources
                .error(it.span, format!("{message}, while `{}` was growing", it.name)),
            None => Error::new(message),
        };
        error.with_hint(format!("look for a rule that runs away, or raise --max-{what}"))
    }
}
