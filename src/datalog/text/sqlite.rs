//! Reads and writes relations in SQLite databases, laid out as Soufflé's are.
//!
//! The facts of `R` are in the table `_R`, with numbers for their symbols. The table `__SymbolTable`
//! has the texts, and the view `R` joins the two.

use std::path::Path;

use rusqlite::types::{Value as Cell, ValueRef};
use rusqlite::{Connection, OpenFlags, params_from_iter};
use rustc_hash::FxHashMap;

use super::delimited::{FactReader, Insert};
use crate::base::{Error, ErrorKind, Result, plural};
use crate::datalog::database::Database;
use crate::datalog::lang::{Column, RelationId, Sort, Value};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// A name in SQL.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl FactReader<'_> {
    /// Reads the table or the view with the channel's name.
    pub fn sqlite(&mut self, path: &Path, insert: Insert<'_>) -> Result<()> {
        let name = &self.channel.name;
        let failure = |kind, cause: &dyn std::fmt::Display| {
            Error::new(format!("cannot read `{name}` from {}: {cause}", path.display()))
                .of_kind(kind)
        };
        let missing = |cause: rusqlite::Error| failure(ErrorKind::MissingFacts, &cause);
        let connection =
            Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(missing)?;
        let mut query =
            connection.prepare(&format!("SELECT * FROM {}", quoted(name))).map_err(missing)?;
        let (count, wanted) = (query.column_count(), self.relation.columns.len());
        if count < wanted {
            let cause = format!("it has {}, not {wanted}", plural(count, "column"));
            return Err(failure(ErrorKind::Syntax, &cause));
        }
        let mut rows = query.raw_query();
        let mut number = 0;
        while let Some(row) = rows.next().map_err(|cause| failure(ErrorKind::Io, &cause))? {
            number += 1;
            let fact: Outcome<Vec<Value>> =
                (0..wanted).map(|at| self.cell(row.get_ref(at)?, at)).collect();
            insert(&fact.map_err(|cause| {
                failure(ErrorKind::Syntax, &format!("in row {number}: {cause}"))
            })?);
        }
        Ok(())
    }

    fn cell(&mut self, cell: ValueRef<'_>, position: usize) -> Outcome<Value> {
        let column = &self.relation.columns[position];
        let text = match cell {
            // SQLite has no unsigned integers, so a large one is stored as a negative one.
            ValueRef::Integer(integer @ ..0) if column.sort == Sort::Unsigned => {
                return Ok(self.values.numbers().parse(Sort::Number, &integer.to_string())?);
            }
            ValueRef::Integer(integer) => integer.to_string(),
            ValueRef::Real(real) => real.to_string(),
            ValueRef::Text(bytes) | ValueRef::Blob(bytes) => std::str::from_utf8(bytes)?.to_owned(),
            ValueRef::Null if column.sort == Sort::Symbol => String::new(),
            ValueRef::Null => return Err(format!("the column `{}` is NULL", column.name).into()),
        };
        Ok(self.whole_value(&text, column)?)
    }
}

/// Changes to a database, which are dropped unless they are committed.
pub(crate) struct SqliteWriter {
    connection: Connection,
    /// The file's name in messages.
    name: String,
    symbols: FxHashMap<String, i64>,
}

impl SqliteWriter {
    /// The database is made if there is none. Its other relations stay.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let connection = Connection::open(path).map_err(|cause| failure(&name, &cause))?;
        let start = "BEGIN; CREATE TABLE IF NOT EXISTS __SymbolTable (id INTEGER PRIMARY KEY, symbol TEXT UNIQUE)";
        connection.execute_batch(start).map_err(|cause| failure(&name, &cause))?;
        Ok(Self { connection, name, symbols: FxHashMap::default() })
    }

    /// Replaces the facts of the view `name`.
    pub fn write(&mut self, db: &Database, relation: RelationId, name: &str) -> Result<()> {
        let written = self
            .create(name, &db.program().relation(relation).columns)
            .and_then(|table| self.fill(&table, db, relation));
        written.map_err(|cause| failure(&self.name, &*cause))
    }

    pub fn commit(self) -> Result<()> {
        self.connection.execute_batch("COMMIT").map_err(|cause| failure(&self.name, &cause))
    }

    /// Makes an empty table and its view, and returns the table's name in SQL.
    fn create(&self, name: &str, columns: &[Column]) -> Outcome<String> {
        let [view, table] = [name, &format!("_{name}")].map(quoted);
        let mut stored = Vec::new();
        let mut shown = Vec::new();
        let mut joins = String::new();
        for (at, column) in columns.iter().enumerate() {
            let kind = if column.sort == Sort::Float { "REAL" } else { "INTEGER" };
            stored.push(format!("\"{at}\" {kind}"));
            if column.sort.is_numeric() {
                shown.push(format!("fact.\"{at}\" AS {}", quoted(&column.name)));
            } else {
                shown.push(format!("text{at}.symbol AS {}", quoted(&column.name)));
                joins += &format!(" JOIN __SymbolTable AS text{at} ON text{at}.id = fact.\"{at}\"");
            }
        }
        // A table needs a column, so a relation without any gets one that is always NULL.
        if columns.is_empty() {
            stored.push("\"0\" INTEGER".to_owned());
            shown.push("*".to_owned());
        }
        self.connection.execute_batch(&format!(
            "DROP VIEW IF EXISTS {view}; DROP TABLE IF EXISTS {table}; CREATE TABLE {table} ({}); \
             CREATE VIEW {view} AS SELECT {} FROM {table} AS fact{joins}",
            stored.join(", "),
            shown.join(", "),
        ))?;
        Ok(table)
    }

    fn fill(&mut self, table: &str, db: &Database, relation: RelationId) -> Outcome<()> {
        let columns = &db.program().relation(relation).columns;
        let marks = if columns.is_empty() {
            "NULL".to_owned()
        } else {
            vec!["?"; columns.len()].join(", ")
        };
        let mut insert =
            self.connection.prepare(&format!("INSERT INTO {table} VALUES ({marks})"))?;
        let mut intern = self.connection.prepare(
            "INSERT INTO __SymbolTable (symbol) VALUES (?) ON CONFLICT DO UPDATE SET symbol = symbol RETURNING id",
        )?;
        let numbers = db.values.numbers();
        for fact in db.facts(relation) {
            let mut cells = Vec::new();
            for (&value, column) in fact.iter().zip(columns) {
                cells.push(match column.sort {
                    Sort::Float => Cell::Real(numbers.float(value)),
                    sort if sort.is_numeric() => Cell::Integer(numbers.integer(sort, value) as i64),
                    sort => {
                        let text = db.spell_for_reading(sort, value)?;
                        let id = match self.symbols.get(&text) {
                            Some(&id) => id,
                            None => intern.query_row([&text], |row| row.get(0))?,
                        };
                        self.symbols.insert(text, id);
                        Cell::Integer(id)
                    }
                });
            }
            insert.execute(params_from_iter(cells))?;
        }
        Ok(())
    }
}

fn failure(file: &str, cause: &dyn std::error::Error) -> Error {
    Error::new(format!("cannot write {file}: {cause}")).of_kind(ErrorKind::Io)
}
