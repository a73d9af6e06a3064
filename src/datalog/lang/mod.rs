//! The rule language: from the text of a `.dl` file to a checked [`Program`].

mod ast;
mod check;
mod lex;
mod load;
mod lower;
mod parse;
mod parse_rule;
mod program;
mod types;

pub(crate) use load::{Source, Span};
pub(crate) use program::*;
