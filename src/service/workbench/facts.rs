//! The facts that match a pattern.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::derivation::Derivation;
use super::pattern::Pattern;
use super::print::{sorted_facts, sorted_rows};
use super::symbols::Symbols;
use crate::base::Result;
use crate::datalog::{Column, Fields, RelationId};
use crate::service::phrase::Spelled;
use crate::syntax::Notation;

/// The facts of one relation that match a pattern. Its verdict is no if there are none.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct FactTable {
    /// The relation's name. It is `pattern` unless the pattern is one atom.
    pub relation: String,
    /// The names of its columns, or of the pattern's variables.
    pub columns: Vec<String>,
    /// How many facts match, whatever the limit.
    pub count: usize,
    pub(crate) facts: MatchedFacts,
    /// If no fact matches: advice on constants that may be meant as variables.
    #[serde(skip)]
    pub hints: Vec<String>,
}

/// There may be millions, so they are kept as numbers and spelled only when they are needed.
#[derive(Debug, Clone)]
pub(crate) struct MatchedFacts {
    derivation: Derivation,
    relation: RelationId,
    /// The name by which the relation was asked for, if the pattern is one atom.
    name: Option<String>,
    facts: Vec<Fields>,
    limit: usize,
}

impl Derivation {
    /// The facts that match a pattern such as `subsumer(?x, Heart)`. A relation's name alone
    /// matches all its facts, and `_` any field.
    ///
    /// A pattern can be any rule's body, with `?x` for a variable. Unless it is one atom, each row
    /// has the values of its variables, in the order of their first use.
    ///
    /// ```
    /// use subsumer::{Derivation, Settings};
    ///
    /// let program = ".decl road(a: symbol, b: symbol) road(\"x\", \"y\"). road(\"y\", \"z\").";
    /// let mut derivation = Derivation::of_program_text(program, &[], Settings::default())?;
    /// assert_eq!(derivation.facts("road(?from, ?to), !road(?to, _)")?.rows(), [["y", "z"]]);
    /// # Ok::<(), subsumer::Error>(())
    /// ```
    pub fn facts(&mut self, pattern: &str) -> Result<FactTable> {
        let pattern = self.pattern(pattern)?;
        let facts = pattern.matches();
        let hints = if facts.is_empty() { pattern.doubts() } else { Vec::new() };
        let Pattern { derivation, goal, atom, .. } = pattern;
        derivation.printer(Notation::Manchester).check_lengths(goal.relation, &facts)?;
        let name = atom.map(|(name, _)| name);
        let columns = derivation.db.program().relation(goal.relation).columns.iter();
        let unmarked = |it: &Column| {
            it.name.strip_prefix('?').filter(|_| name.is_none()).unwrap_or(&it.name).to_owned()
        };
        Ok(FactTable {
            relation: name.clone().unwrap_or_else(|| "pattern".to_owned()),
            columns: columns.map(unmarked).collect(),
            count: facts.len(),
            hints,
            facts: MatchedFacts {
                derivation,
                relation: goal.relation,
                name,
                facts,
                limit: usize::MAX,
            },
        })
    }
}

impl FactTable {
    /// Keeps only the first rows. With a limit of 0, the text and the TSV have the count alone.
    #[must_use]
    pub fn limited(mut self, limit: usize) -> Self {
        self.facts.limit = limit;
        if limit == 0 {
            self.facts.facts.clear();
        }
        self
    }

    /// Each fact's fields, as text with labels, in sorted order.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let rows = self.facts.rows(Notation::Manchester);
        rows.iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
    }
}

impl MatchedFacts {
    pub fn is_only_counted(&self) -> bool {
        self.limit == 0
    }

    /// Whether the fields are a program's own texts, as opposed to terms, which have escapes of their own.
    pub fn has_plain_symbols(&self) -> bool {
        matches!(self.derivation.symbols, Symbols::Texts)
    }

    /// Each fact's fields, without quotes, in sorted order.
    pub fn rows(&self, notation: Notation) -> Vec<Vec<Arc<str>>> {
        let printer = self.derivation.printer(notation);
        let mut rows =
            sorted_rows(self.columns(), &self.facts, &|value, column| printer.bare(value, column));
        rows.truncate(self.limit);
        rows
    }

    /// Each fact as it can be typed, in sorted order.
    pub fn lines(&self, notation: Notation) -> impl Iterator<Item = String> {
        let printer = self.derivation.printer(notation);
        let rows =
            sorted_rows(self.columns(), &self.facts, &|value, column| printer.field(value, column));
        rows.into_iter().take(self.limit).map(|row| match &self.name {
            Some(name) => format!("{name}({})", row.join(", ")),
            None if row.is_empty() => "true".to_owned(),
            None => {
                let values = self
                    .columns()
                    .iter()
                    .zip(row)
                    .map(|(column, value)| format!("{} = {value}", column.name));
                Vec::from_iter(values).join(", ")
            }
        })
    }

    fn columns(&self) -> &[Column] {
        &self.derivation.db.program().relation(self.relation).columns
    }
}

/// A list of rows, in which a number is a number and every other field a string.
impl Serialize for MatchedFacts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Field<T> {
            Number(serde_json::Number),
            Text(T),
        }
        let printer = self.derivation.printer(Notation::Manchester);
        let rows =
            sorted_facts(self.columns(), &self.facts, &|value, column| printer.bare(value, column));
        serializer.collect_seq(rows.iter().take(self.limit).map(|(texts, fact)| {
            let fields = texts.iter().zip(fact.iter()).zip(self.columns());
            Vec::from_iter(fields.map(|((text, &value), column)| match text.parse() {
                Ok(number) if column.sort.is_numeric() => Field::Number(number),
                _ => Field::Text(Spelled(move |notation| match notation {
                    Notation::Manchester => text.clone(),
                    _ => self.derivation.printer(notation).bare(value, column).into(),
                })),
            }))
        }))
    }
}
