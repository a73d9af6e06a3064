//! Starts and runs the databases of the rule files.

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use indexmap::IndexMap;

use super::demand::Demand;
use super::rules::{Additions, Checked, Rules, UserRules};
use super::statistics::{Effort, Phases, Statistics};
use super::term::{Field, Term, parse_value};
use crate::base::{Budget, ErrorKind, Result};
use crate::datalog::{Database, Limits, Program, Promise, RelationId, Symbol, Value};
use crate::syntax::Ontology;

/// The last database of each rule file that a question has used.
pub(crate) type Records = IndexMap<&'static str, Database>;

/// The name of a rule file, the user's rules that are added to it, and the clauses that Rust adds.
type Key = (String, Vec<UserRules>, String);

/// A rule file in use.
struct Loaded {
    checked: Checked,
    /// An empty database. Its copies share its plans and its counters.
    blank: Database,
}

/// Compiles each rule file once, and keeps account of the work done with it.
/// Its copies share the compiled files and the account.
#[derive(Clone, Default)]
pub(crate) struct RuleRunner {
    pub rules: Rules,
    pub limits: Limits,
    progress: Arc<AtomicU64>,
    loaded: Arc<Mutex<IndexMap<Key, Loaded>>>,
    phases: Arc<Phases>,
    searches: Arc<Mutex<Vec<Effort>>>,
    /// What models are being searched for, in words.
    subject_of_search: Arc<Mutex<Weak<String>>>,
    /// `Some` if it records the facts behind a question.
    records: Option<Arc<Mutex<Records>>>,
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
        let key = (file.to_owned(), self.rules.additions(additions).to_vec(), generated.to_owned());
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
        self.register(
            (name, self.rules.additions(Additions::Included).to_vec(), String::new()),
            checked,
            constants,
        )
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
        Self::order_symbols(db, ontology);
        self.timed("derive", || db.run_with(promise))
    }

    /// Derives only what some relations need.
    pub fn run_for(
        &self,
        db: &Database,
        ontology: &Ontology,
        relations: &[RelationId],
    ) -> Result<Database> {
        let mut db = db.clone();
        Self::order_symbols(&mut db, ontology);
        self.timed("derive", || db.run_for(relations))
    }

    /// Lets rules compare terms by their texts, if any does.
    pub fn order_symbols(db: &mut Database, ontology: &Ontology) {
        if db.program().orders_symbols() {
            let terms = ontology.terms.clone();
            db.set_symbol_order(Arc::new(move |a, b| Term::compare(a, b, &terms)));
        }
    }

    /// A budget of so many steps for `what`, which also ends when the work is cancelled.
    pub fn budget(&self, limit: usize, what: &'static str) -> Budget {
        Budget::new(limit, what, &self.limits.cancellation)
    }

    /// A copy that records the last database of each rule file.
    pub fn recording(&self) -> Self {
        Self { records: Some(Arc::default()), ..self.clone() }
    }

    /// Whether someone will read the facts. Work that only makes them fewer, or that only serves the
    /// answer, is left out then.
    pub fn is_recording(&self) -> bool {
        self.records.is_some()
    }

    /// Records the facts behind an answer, if that is wanted.
    pub fn record(&self, file: &'static str, db: impl FnOnce() -> Database) {
        if let Some(records) = &self.records {
            let db = db();
            let mut records = lock(records);
            records.shift_remove(file);
            records.insert(file, db);
        }
    }

    pub fn records(&self) -> Records {
        self.records.as_ref().map(|records| lock(records).clone()).unwrap_or_default()
    }

    /// What is odd about the user's rule files that have been used.
    pub fn warnings(&self) -> Vec<String> {
        let loaded = lock(&self.loaded);
        let all = loaded.values().flat_map(|file| &file.checked.warnings);
        all.collect::<indexmap::IndexSet<_>>().into_iter().cloned().collect()
    }

    /// A warning for each file that the user has changed and that no question so far has run.
    pub fn unused_changes(&self) -> Vec<String> {
        let loaded = lock(&self.loaded);
        let has_run = |it: &Loaded| it.blank.has_worked();
        let used: Vec<&str> =
            loaded.iter().filter(|it| has_run(it.1)).map(|(key, _)| &*key.0).collect();
        let is_unused =
            |file: &&str| !used.is_empty() && !used.contains(file) && self.rules.is_changed(file);
        let warning =
            |file| format!("{file} has changed rules, but the answer did not need that file");
        Rules::names().filter(is_unused).map(warning).collect()
    }

    /// Adds the time that `work` takes to a phase.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        self.phases.timed(phase, work)
    }

    /// Keeps account of a search, whose work is given in steps of the budget.
    pub fn add_search(&self, effort: Effort) {
        lock(&self.searches).push(effort);
    }

    /// Tells other threads what is being searched, for as long as the result is kept.
    pub fn note_search(&self, subject: String) -> Arc<String> {
        let subject = Arc::new(subject);
        *lock(&self.subject_of_search) = Arc::downgrade(&subject);
        subject
    }

    pub fn subject_of_search(&self) -> Option<String> {
        lock(&self.subject_of_search).upgrade().map(|subject| subject.to_string())
    }

    /// Tables of where the time has gone.
    pub fn statistics(&self) -> String {
        let mut statistics = Statistics::default();
        self.add_to(&mut statistics);
        statistics.to_string()
    }

    pub fn add_to(&self, statistics: &mut Statistics) {
        self.phases.add_to(&mut statistics.phases);
        for &effort in lock(&self.searches).iter() {
            statistics.add_search(effort);
        }
        for ((file, ..), loaded) in lock(&self.loaded).iter() {
            statistics.add_file(file, &loaded.blank);
        }
    }

    /// The relation that is growing fastest, if one is being derived.
    pub fn growing(&self) -> Option<String> {
        lock(&self.loaded).values().find_map(|loaded| loaded.blank.growing())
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
