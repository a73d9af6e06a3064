//! Starts and runs the databases of the rule files.

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;

use super::budget::Budget;
use super::demand::Demand;
use super::rules::{Additions, Checked, Rules};
use super::statistics::{Phases, rule_table, search_table};
use super::tableau::Effort;
use super::term::{Field, Term, parse_value};
use crate::base::{ErrorKind, Result};
use crate::datalog::{Database, Limits, Program, Promise, Symbol, Value};
use crate::syntax::Ontology;

/// The last database of each rule file that a question has used.
pub(crate) type Exhibits = IndexMap<&'static str, Database>;

/// The name of a rule file, whether the user's rules are added, and the clauses that Rust adds.
type Key = (String, Additions, String);

/// A rule file in use.
struct Loaded {
    checked: Checked,
    /// An empty database. Its copies share its plans and its counters.
    blank: Database,
}

/// Compiles each rule file once, and keeps account of the work done with it.
#[derive(Default)]
pub(crate) struct RuleRunner {
    pub rules: Rules,
    pub limits: Limits,
    progress: Arc<AtomicU64>,
    loaded: Mutex<IndexMap<Key, Loaded>>,
    /// `Some` while a question is asked for the sake of its facts.
    exhibits: Mutex<Option<Exhibits>>,
    phases: Phases,
    searches: Mutex<Vec<Effort>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl RuleRunner {
    pub fn new(rules: Rules, limits: Limits, progress: Arc<AtomicU64>) -> Self {
        Self { rules, limits, progress, ..Self::default() }
    }

    /// An empty database for a rule file.
    pub fn start(&self, file: &str, ontology: &mut Ontology) -> Result<Database> {
        Ok(self.start_with(file, ontology, Additions::Excluded)?.0)
    }

    /// The same, with what the user's rules in it read.
    pub fn start_with(
        &self,
        file: &str,
        ontology: &mut Ontology,
        additions: Additions,
    ) -> Result<(Database, Demand)> {
        self.start_extended(file, ontology, additions, "")
    }

    /// The same, with clauses that are `generated` from the ontology.
    pub fn start_extended(
        &self,
        file: &str,
        ontology: &mut Ontology,
        additions: Additions,
        generated: &str,
    ) -> Result<(Database, Demand)> {
        let key = (file.to_owned(), additions, generated.to_owned());
        let is_loaded = lock(&self.loaded).contains_key(&key);
        if !is_loaded {
            let checked = self.rules.compile_extended(file, additions, generated)?;
            let constants = constants(&checked.compiled.program, ontology)?;
            let demand = checked.demand.clone();
            return Ok((self.register(key, checked, constants), demand));
        }
        let compiled = lock(&self.loaded)[&key].checked.compiled.clone();
        // A constant may get another number in each question's terms.
        let constants = constants(&compiled.program, ontology)?;
        let loaded = &mut lock(&self.loaded)[&key];
        loaded.blank.set_constants(constants);
        Ok((loaded.blank.with_own_values(), loaded.checked.demand.clone()))
    }

    /// A database for a program that is not one of the calculi.
    pub fn start_program(&self, checked: Checked, constants: Vec<Value>) -> Database {
        let name = checked.compiled.program.sources.name(0).to_owned();
        self.register((name, Additions::Included, String::new()), checked, constants)
    }

    fn register(&self, key: Key, checked: Checked, constants: Vec<Value>) -> Database {
        let compiled = checked.compiled.clone();
        let blank = Database::new(compiled, constants, self.limits.clone(), self.progress.clone());
        lock(&self.loaded).insert(key, Loaded { checked, blank: blank.with_own_values() });
        blank
    }

    /// Derives all that follows from the facts inserted so far.
    pub fn run(&self, db: &mut Database, ontology: &Ontology) -> Result<()> {
        self.run_with(db, ontology, Promise::None)
    }

    /// The same, with less work.
    pub fn run_with(&self, db: &mut Database, ontology: &Ontology, promise: Promise) -> Result<()> {
        if db.program().orders_symbols() {
            let terms = ontology.terms.clone();
            db.set_symbol_order(Arc::new(move |a, b| Term::compare(a, b, &terms)));
        }
        self.timed("derive", || db.run_with(promise))
    }

    /// A budget of so many steps for `what`, which also ends when the work is cancelled.
    pub fn budget(&self, limit: usize, what: &'static str) -> Budget {
        Budget::new(limit, what, &self.limits.cancellation)
    }

    /// Collects the databases that are exhibited from now on.
    pub fn start_inspection(&self) {
        *lock(&self.exhibits) = Some(Exhibits::default());
    }

    pub fn end_inspection(&self) -> Exhibits {
        lock(&self.exhibits).take().unwrap_or_default()
    }

    /// Whether the question is asked only for the facts behind it.
    pub fn is_inspected(&self) -> bool {
        lock(&self.exhibits).is_some()
    }

    /// Offers the facts behind an answer to whoever is inspecting it.
    pub fn exhibit(&self, file: &'static str, db: &Database) {
        if let Some(exhibits) = &mut *lock(&self.exhibits) {
            exhibits.shift_remove(file);
            exhibits.insert(file, db.clone());
        }
    }

    /// What is odd about the user's rule files that have been used.
    pub fn warnings(&self) -> Vec<String> {
        let loaded = lock(&self.loaded);
        let all = loaded.values().flat_map(|file| &file.checked.warnings);
        all.collect::<indexmap::IndexSet<_>>().into_iter().cloned().collect()
    }

    /// Adds the time that `work` takes to a phase.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        self.phases.timed(phase, work)
    }

    /// Keeps account of a search, whose work is given in steps of the budget.
    pub fn add_search(&self, effort: Effort) {
        lock(&self.searches).push(effort);
    }

    /// Tables of the time of each phase, and of the time and facts of each rule.
    pub fn statistics(&self) -> String {
        let mut text = self.phases.table() + &search_table(&lock(&self.searches));
        for ((file, ..), loaded) in lock(&self.loaded).iter() {
            text += &rule_table(file, &loaded.blank);
        }
        text
    }
}

/// The value of each of a program's constants.
fn constants(program: &Program, ontology: &mut Ontology) -> Result<Vec<Value>> {
    let value = |symbol: &Symbol| match parse_value(ontology, &symbol.text, &symbol.type_name) {
        Err(_) if symbol.is_guessed => Ok(ontology.terms.name(&symbol.text).value()),
        Err(error) => {
            Err(program.sources.error(symbol.span, error.message()).of_kind(ErrorKind::Rules))
        }
        Ok(value) => Ok(value),
    };
    program.symbols.iter().map(value).collect()
}
