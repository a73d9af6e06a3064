//! The facts that match a pattern.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::derivation::Derivation;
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
    /// The relation's name.
    pub relation: String,
    /// The names of its columns.
    pub columns: Vec<String>,
    pub(crate) facts: MatchedFacts,
    /// If no fact matches: advice on constants that may be meant as variables.
    #[serde(skip)]
    pub hints: Vec<String>,
}

/// There may be millions, so they are kept as numbers and spelled only when they are needed.
#[derive(Debug, Clone)]
pub(crate) struct MatchedFacts {
    derivation: Derivation,
    /// The relation, and the name by which it was asked for.
    relation: RelationId,
    name: String,
    facts: Vec<Fields>,
}

impl Derivation {
    /// The facts that match a pattern such as `subsumer(?x, Heart)`. A relation's name alone
    /// matches all its facts, and `_` any field.
    pub fn facts(&mut self, pattern: &str) -> Result<FactTable> {
        let pattern = self.pattern(pattern)?;
        let derivation = self.complete_for(pattern.relation)?;
        let facts = pattern.matches(&derivation.db);
        derivation.printer(Notation::Manchester).check_lengths(pattern.relation, &facts)?;
        let relation = derivation.db.program().relation(pattern.relation);
        Ok(FactTable {
            relation: pattern.name.clone(),
            columns: relation.columns.iter().map(|column| column.name.clone()).collect(),
            hints: if facts.is_empty() { pattern.doubts(&derivation.db) } else { Vec::new() },
            facts: MatchedFacts {
                derivation,
                relation: pattern.relation,
                name: pattern.name,
                facts,
            },
        })
    }
}

impl FactTable {
    /// Each fact's fields, as text with labels, in sorted order.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let rows = self.facts.rows(Notation::Manchester);
        rows.iter().map(|row| row.iter().map(ToString::to_string).collect()).collect()
    }
}

impl MatchedFacts {
    pub fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    /// Whether the fields are a program's own texts, as opposed to terms, which have escapes of their own.
    pub fn has_plain_symbols(&self) -> bool {
        matches!(self.derivation.symbols, Symbols::Texts)
    }

    /// Each fact's fields, without quotes, in sorted order.
    pub fn rows(&self, notation: Notation) -> Vec<Vec<Arc<str>>> {
        let printer = self.derivation.printer(notation);
        sorted_rows(self.columns(), &self.facts, &|value, column| printer.bare(value, column))
    }

    /// Each fact as it can be typed, in sorted order.
    pub fn lines(&self, notation: Notation) -> impl Iterator<Item = String> {
        self.derivation.printer(notation).facts(&self.name, self.relation, &self.facts)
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
        serializer.collect_seq(rows.iter().map(|(texts, fact)| {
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
