//! Reads a pattern such as `subsumer(?x, Heart)`, and matches facts against it.

use super::derivation::Derivation;
use super::fields::{is_variable, split, unquoted, variable_hint};
use crate::base::{Error, Result, plural};
use crate::datalog::{Database, Fields, RelationId, Value};
use crate::service::program::find_relation;

/// A relation with a constant, a named variable or `_` in each column.
pub(super) struct Pattern {
    pub name: String,
    pub relation: RelationId,
    /// The value of each column that has a constant.
    pub constants: Vec<Option<Value>>,
    /// Each column's text.
    fields: Vec<String>,
}

impl Derivation {
    pub(super) fn pattern(&mut self, text: &str) -> Result<Pattern> {
        let (name, mut fields) = split(text)?;
        self.wake(&[name])?;
        let relation = find_relation(&self.db, name)?;
        let columns = &self.db.program().relation(relation).columns;
        if !text.contains('(') {
            fields = vec!["_".to_owned(); columns.len()];
        } else if fields.len() != columns.len() {
            let names: Vec<&str> = columns.iter().map(|column| &*column.name).collect();
            let count = plural(columns.len(), "column");
            return Err(Error::invalid(format!(
                "`{name}` has {count}: {name}({})",
                names.join(", ")
            )));
        }
        let mut constants = Vec::new();
        for (field, column) in fields.iter().zip(columns) {
            if is_variable(field) {
                constants.push(None);
            } else {
                let value = self.symbols.parse(&self.db, &unquoted(field), column);
                constants.push(Some(value.map_err(|error| error.with_hint(variable_hint(field)))?));
            }
        }
        Ok(Pattern { name: name.to_owned(), relation, constants, fields })
    }
}

impl Pattern {
    pub fn matches(&self, db: &Database) -> Vec<Fields> {
        // For each column, the first one that has the same named variable, or else itself.
        let mut firsts: Vec<usize> = (0..self.fields.len()).collect();
        for (column, field) in
            self.fields.iter().enumerate().filter(|(_, field)| field.starts_with('?'))
        {
            firsts[column] = self.fields.iter().position(|other| other == field).unwrap_or(column);
        }
        let agrees =
            |fact: &Fields| fact.iter().zip(&firsts).all(|(&value, &first)| fact[first] == value);
        db.matches(self.relation, &self.constants).filter(agrees).collect()
    }

    /// Advice on each constant that no fact has in its column, and so may be meant as a variable.
    pub fn doubts(&self, db: &Database) -> Vec<String> {
        let mut doubts = Vec::new();
        for (column, (field, constant)) in self.fields.iter().zip(&self.constants).enumerate() {
            if let Some(hint) = variable_hint(field)
                && db.facts(self.relation).all(|fact| Some(fact[column]) != *constant)
            {
                doubts.push(hint);
            }
        }
        doubts
    }
}
