//! What the numbers in a database stand for.

use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result};
use crate::datalog::{Column, Texts, Value};
use crate::logic::parse_value;
use crate::syntax::Ontology;

#[derive(Clone)]
pub(super) enum Symbols {
    /// The terms of an ontology and of a question about it.
    Terms(Arc<Ontology>),
    /// The symbols of a user's own program.
    Texts(Arc<Texts>),
}

impl Symbols {
    /// The value that a text stands for in a column. It is added if it is new.
    pub fn parse(&mut self, text: &str, column: &Column) -> Result<Value> {
        if column.is_number {
            return text.parse::<i32>().map(i32::cast_unsigned).map_err(|_| {
                Error::new(format!("the column `{}` needs a number, not `{text}`", column.name))
                    .of_kind(ErrorKind::Syntax)
            });
        }
        match self {
            Self::Terms(ontology) => parse_value(Arc::make_mut(ontology), text, &column.type_name),
            Self::Texts(texts) => {
                Ok(texts.find(text).unwrap_or_else(|| Arc::make_mut(texts).intern(text)))
            }
        }
    }
}
