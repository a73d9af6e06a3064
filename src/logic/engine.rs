//! Starts databases for the rule files, and keeps account of their time.

use std::fmt::Write;
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indexmap::IndexMap;

use super::rules::Rules;
use super::term::{Field, Term};
use crate::base::{Error, Result, counted, grouped};
use crate::datalog::{Compiled, Database, Limits, Program, RelationId, Value};
use crate::syntax::{BOTTOM, Ontology, TOP};

/// Declares the relations of a rule file that Rust reads or writes, each with its columns: `s` for
/// a symbol and `n` for a number.
macro_rules! relations {
    ($(#[$doc:meta])* $vis:vis struct $name:ident { $($relation:ident: $columns:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy)]
        $vis struct $name { $(pub $relation: $crate::datalog::RelationId),* }

        impl $name {
            pub fn find(program: &$crate::datalog::Program) -> $crate::base::Result<Self> {
                Ok(Self { $($relation: $crate::logic::Engine::relation(program, stringify!($relation), $columns)?),* })
            }
        }
    };
}
pub(crate) use relations;

#[derive(Default)]
pub(crate) struct Engine {
    pub rules: Rules,
    pub limits: Limits,
    pub progress: Arc<AtomicU64>,
    /// An empty database for each rule file in use. Its copies share its plans and its counters.
    blanks: Mutex<IndexMap<(String, bool), Database>>,
    /// While it is `Some`, it gets the last database of each rule file that a question uses.
    pub witness: Mutex<Option<IndexMap<&'static str, Database>>>,
    phases: Mutex<IndexMap<&'static str, Duration>>,
}

impl Engine {
    pub fn new(rules: Rules, limits: Limits, progress: Arc<AtomicU64>) -> Self {
        Self { rules, limits, progress, ..Self::default() }
    }

    pub fn relation(program: &Program, name: &str, columns: &str) -> Result<RelationId> {
        let hint = "compare it with the built-in file, which `subsumer rules show` prints";
        let missing = || {
            Error::new(format!("the relation `{name}` is missing, and Subsumer reads or writes it"))
        };
        let id = program
            .find(name)
            .ok_or_else(|| missing().in_file(program.sources.name(0)).hint(hint))?;
        let relation = program.relation(id);
        if !relation
            .columns
            .iter()
            .map(|column| column.is_number)
            .eq(columns.chars().map(|kind| kind == 'n'))
        {
            let kinds: Vec<&str> =
                columns.chars().map(|kind| if kind == 'n' { "number" } else { "symbol" }).collect();
            let message = format!(
                "Subsumer needs `{name}` to have {} ({})",
                counted(kinds.len(), "column"),
                kinds.join(", ")
            );
            return Err(program.sources.error(relation.span, message).hint(hint));
        }
        Ok(id)
    }

    /// An empty database for a rule file. The user's additions join it if it `is_extended`.
    pub fn start(
        &self,
        file: &str,
        ontology: &mut Ontology,
        is_extended: bool,
    ) -> Result<Database> {
        let key = (file.to_owned(), is_extended);
        if let Some(blank) = self.blanks.lock().expect("nothing panics").get(&key) {
            return Ok(blank.clone());
        }
        let compiled = self.rules.compile(file, is_extended)?;
        let constant = |symbol: &crate::datalog::Symbol| {
            let located =
                |error: Error| compiled.program.sources.error(symbol.span, error.message());
            Self::term(ontology, &symbol.text, &symbol.type_name).map_err(located)
        };
        let symbols = compiled.program.symbols.iter().map(constant).collect::<Result<_>>()?;
        Ok(self.register(key, compiled, symbols))
    }

    /// A database for a program that is not one of the calculi.
    pub fn start_program(&self, compiled: Compiled, symbols: Vec<Value>) -> Database {
        self.register((compiled.program.sources.name(0).to_owned(), true), compiled, symbols)
    }

    fn register(&self, key: (String, bool), compiled: Compiled, symbols: Vec<Value>) -> Database {
        let db = Database::new(Arc::new(compiled), symbols, self.limits, self.progress.clone());
        self.blanks.lock().expect("nothing panics").insert(key, db.clone());
        db
    }

    /// The value that a text stands for in a column of this type.
    pub fn term(ontology: &mut Ontology, text: &str, type_name: &str) -> Result<Value> {
        Ok(match (type_name, text) {
            ("Concept", "owl:Thing") => TOP.value(),
            ("Concept", "owl:Nothing") => BOTTOM.value(),
            ("Concept" | "Place", _) => ontology.parse_concept_or_individual(text)?.value(),
            ("World", _) if text.starts_with("P>") => ontology.parse_concept(text)?.value(),
            ("Role", _) => ontology.parse_role(text)?.value(),
            _ => ontology.terms.name(text).value(),
        })
    }

    /// Derives all that follows from the facts inserted so far.
    pub fn run(&self, db: &mut Database, ontology: &Ontology) -> Result<()> {
        if db.program().orders_symbols() {
            let terms = ontology.terms.clone();
            db.set_symbol_order(Arc::new(move |a, b| match (Term::of(a), Term::of(b)) {
                (Term::Concept(a), Term::Concept(b)) => terms.compare(a, b),
                (Term::Role(a), Term::Role(b)) => terms.compare_roles(a, b),
                (Term::Text(a), Term::Text(b)) => terms[a].cmp(&terms[b]),
                _ => a.cmp(&b),
            }));
        }
        self.timed("derive", || db.run())
    }

    /// Offers the facts behind an answer to whoever is inspecting it.
    pub fn exhibit(&self, file: &'static str, db: &Database) {
        if let Some(witness) = &mut *self.witness.lock().expect("nothing panics") {
            witness.shift_remove(file);
            witness.insert(file, db.clone());
        }
    }

    /// Whether the question is asked only for the facts behind it.
    pub fn is_inspected(&self) -> bool {
        self.witness.lock().expect("nothing panics").is_some()
    }

    /// Adds the time that `work` takes to a phase.
    pub fn timed<T>(&self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let (started, result) = (Instant::now(), work());
        *self.phases.lock().expect("nothing panics").entry(phase).or_default() += started.elapsed();
        result
    }

    /// Tables of the time of each phase, and of the time and facts of each rule.
    pub fn statistics(&self) -> String {
        let mut text = String::new();
        for (phase, time) in self.phases.lock().expect("nothing panics").iter() {
            _ = writeln!(text, "{phase:<14}{:>9.3} s", time.as_secs_f64());
        }
        for ((file, _), db) in self.blanks.lock().expect("nothing panics").iter() {
            let rules = db.stats.by_rule(db.program());
            let width = rules
                .keys()
                .map(|name| name.chars().count())
                .fold(file.chars().count(), usize::max)
                .max(13)
                + 1;
            _ = writeln!(text, "\n{file:<width$}{:>11}{:>14}", "join time", "facts given");
            for (name, rule) in rules {
                _ = writeln!(
                    text,
                    "{name:<width$}{:>9.3} s{:>14}",
                    rule.time.as_secs_f64(),
                    grouped(rule.facts)
                );
            }
        }
        text
    }
}
