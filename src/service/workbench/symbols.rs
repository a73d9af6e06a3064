//! What the numbers in a database stand for.

use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result};
use crate::datalog::{Brackets, Column, Database, Sort, Value, ValueParser};
use crate::rulebook::parse_value;
use crate::syntax::Ontology;

#[derive(Clone)]
pub(super) enum Symbols {
    /// The terms of an ontology and of a question about it.
    Terms(Arc<Ontology>),
    /// The plain texts of a user's own program, which its database has.
    Texts,
}

impl Symbols {
    /// The value that a text stands for in a column. It is added if it is new.
    pub fn parse(&mut self, db: &Database, text: &str, column: &Column) -> Result<Value> {
        let parsed = match (column.sort, &mut *self) {
            (Sort::Symbol, Self::Terms(ontology)) => {
                return parse_value(Arc::make_mut(ontology), text, &column.type_name);
            }
            (Sort::Symbol, Self::Texts) => Ok(db.values.symbol(text)),
            (Sort::Composite(composite), _) => self.parse_composite(db, text, composite),
            (sort, _) => db.values.numbers().parse(sort, text),
        };
        parsed.map_err(|cause| {
            let wanted = if column.sort.is_numeric() {
                "a number"
            } else {
                "a whole value, without variables"
            };
            Error::new(format!("the column `{}` needs {wanted}: {cause}", column.name))
                .of_kind(ErrorKind::Syntax)
        })
    }

    /// The error is a cause.
    fn parse_composite(
        &mut self,
        db: &Database,
        text: &str,
        composite: usize,
    ) -> Result<Value, String> {
        let symbol = &mut |text: &str, field: &Column| {
            self.parse(db, text, field).map_err(|error| error.message().to_owned())
        };
        let mut parser = ValueParser {
            program: db.program(),
            composites: &db.values.composites,
            symbol,
            rest: text,
            brackets: Brackets::Nested,
        };
        let value = parser.composite(composite)?;
        if parser.rest.is_empty() {
            Ok(value)
        } else {
            Err("there is text after the value".to_owned())
        }
    }
}
