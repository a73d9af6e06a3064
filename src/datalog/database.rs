//! A program with its facts.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use super::functors::Functors;
use super::history::History;
use super::lang::{Argument, Comparison, Program, RelationId, Sort, Value};
use super::plan::{Compiled, Plans};
use super::stats::Stats;
use super::store::{Batch, Fields, Table};
use super::values::Values;
use crate::base::{Cancellation, available_memory};

/// Orders two symbols by their text, for `<` and its kin.
pub(crate) type SymbolOrder = dyn Fn(Value, Value) -> Ordering + Send + Sync;

/// Where a runaway program is stopped.
#[derive(Debug, Clone)]
pub(crate) struct Limits {
    pub facts: usize,
    /// Of one stratum. A program that counts upwards adds one fact a round, and would take many
    /// minutes to fill the memory.
    pub rounds: usize,
    /// Roughly how many bytes the facts and their values may take.
    pub memory: usize,
    pub cancellation: Cancellation,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            facts: usize::MAX,
            rounds: 5_000_000,
            memory: available_memory(),
            cancellation: Cancellation::default(),
        }
    }
}

/// What the caller of a run vouches for about the facts that were inserted since the last one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Promise {
    None,
    /// A set that was collected without them is still of use. So a stratum starts again only if it
    /// negates or counts a relation of a lower stratum that has changed.
    KeepsSets,
    /// They undo no negation and no collected set that has been relied on. So no stratum starts again.
    UndoesNothing,
    /// Besides, they match no recursive rule together with facts that are already derived.
    Unconnected,
}

/// A copy is cheap, since it shares the facts, and facts added to it do not reach the original.
#[derive(Clone)]
pub(crate) struct Database {
    pub(super) compiled: Arc<Compiled>,
    pub(super) tables: Vec<Table>,
    /// The facts inserted since the last run, one after the other.
    pub(super) inserted: Vec<Vec<Value>>,
    /// The facts ever inserted into each relation that also has rules.
    pub(super) stated: Vec<Vec<Arc<Batch>>>,
    pub(super) history: Option<Vec<Option<Arc<History>>>>,
    /// The hoisted joins that grew too large.
    pub(super) given_up: Vec<bool>,
    pub has_run: bool,
    /// For each relation, whether a run has included its stratum.
    pub(super) is_reached: Vec<bool>,
    /// Whether the rounds come from several runs, and so cannot guide a proof.
    pub has_mixed_rounds: bool,
    pub(super) promise: Promise,
    pub(super) symbols: Arc<[Value]>,
    pub symbol_order: Arc<SymbolOrder>,
    /// The records, and the symbols if they are plain text. Copies share them.
    pub values: Arc<Values>,
    pub(super) plans: Arc<Plans>,
    pub limits: Limits,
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
            is_reached: vec![false; relations],
            has_mixed_rounds: false,
            promise: Promise::None,
            symbols: symbols.into(),
            symbol_order: Arc::new(|left: Value, right: Value| left.cmp(&right)),
            values: Arc::new(Values::new(&compiled.program, limits.memory, &Functors::default())),
            plans: Arc::default(),
            limits,
            stats: Arc::new(Stats::new(&compiled, progress)),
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
        Self { stats: self.stats.clone(), ..self.restarted_as(self.compiled.clone()) }
    }

    /// The same, without the facts of some relations.
    pub fn restarted_without(&self, dropped: &[RelationId]) -> Self {
        let mut db = self.restarted();
        for relation in dropped {
            db.inserted[relation.0].clear();
        }
        if self.history.is_some() {
            db.record_rounds();
        }
        db
    }

    /// A copy of an empty database that shares no records and no sets with it.
    pub fn with_own_values(&self) -> Self {
        Self {
            values: Arc::new(Values::new(self.program(), self.limits.memory, &Functors::default())),
            ..self.clone()
        }
    }

    /// Like [`Self::restarted`], for a program that has the same constants.
    pub fn restarted_as(&self, compiled: Arc<Compiled>) -> Self {
        let mut db = self.blank_as(compiled);
        db.insert_stated_of(self);
        db
    }

    pub(super) fn blank_as(&self, compiled: Arc<Compiled>) -> Self {
        let db = Self::new(compiled, self.symbols.to_vec(), self.limits.clone(), Arc::default());
        Self { values: self.values.clone(), symbol_order: self.symbol_order.clone(), ..db }
    }

    /// The stated facts of a relation, with those that no run has taken up yet.
    pub(super) fn given_facts(&self, relation: RelationId) -> impl Iterator<Item = Fields> {
        let arity = self.compiled.arities[relation.0];
        let waiting = self.inserted[relation.0].chunks_exact(arity.max(1));
        self.stated_facts(relation).into_iter().chain(waiting.map(move |it| it[..arity].into()))
    }

    pub fn has_waiting_facts(&self) -> bool {
        self.inserted.iter().any(|facts| !facts.is_empty())
    }

    /// Inserts the stated facts of another database into the relations of the same names.
    pub fn insert_stated_of(&mut self, other: &Self) {
        for (id, relation) in other.program().relation_ids().zip(&other.program().relations) {
            if let Some(same) = self.program().find(&relation.name) {
                for fact in other.given_facts(id) {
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
            Argument::Constant(_, value) => Some(value),
            Argument::Symbol(index) => Some(self.symbols[index]),
            Argument::Var(_) | Argument::Any => None,
        }
    }

    /// Whether a comparison holds between two values of a sort.
    #[inline]
    pub(super) fn holds(
        &self,
        comparison: Comparison,
        sort: Sort,
        left: Value,
        right: Value,
    ) -> bool {
        comparison.accepts(match sort {
            _ if !comparison.needs_order() => left.cmp(&right),
            Sort::Symbol => (self.symbol_order)(left, right),
            _ => self.values.numbers().compare(sort, left, right),
        })
    }

    pub fn set_symbol_order(&mut self, order: Arc<SymbolOrder>) {
        self.symbol_order = order;
    }

    /// Adds a fact, which the next run takes up.
    pub fn insert(&mut self, relation: RelationId, fact: &[Value]) {
        debug_assert_eq!(fact.len(), self.compiled.arities[relation.0]);
        self.inserted[relation.0].extend(if fact.is_empty() { &[0] } else { fact });
    }

    /// Makes the first run note the round of each fact, which [`Self::prove`] needs.
    pub fn record_rounds(&mut self) {
        self.history = Some(vec![None; self.tables.len()]);
    }
}
