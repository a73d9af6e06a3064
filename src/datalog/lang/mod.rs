//! The rule language: from the text of a `.dl` file to a checked [`Program`].

mod argument;
mod arithmetic;
mod ast;
mod check;
mod checker;
mod instantiate;
mod lex;
mod load;
mod lower;
mod parse;
mod parse_component;
mod parse_rule;
mod program;
mod sources;
mod types;

pub(crate) use argument::{Argument, Value, Var};
pub(crate) use arithmetic::{Comparison, Expr, Fault, Fold};
pub(crate) use program::*;
pub(crate) use sources::{Source, Span};
