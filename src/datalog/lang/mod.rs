//! The rule language: from the text of a `.dl` file to a checked [`Program`].

mod arithmetic;
mod ast;
mod check;
mod lex;
mod load;
mod lower;
mod parse;
mod parse_rule;
mod program;
mod types;

pub(crate) use arithmetic::{Comparison, Expr, Fault, Fold};
pub(crate) use load::{Source, Span};
pub(crate) use program::*;
