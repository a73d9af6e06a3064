//! The rule language: from the text of a `.dl` file to a checked [`Program`].

mod argument;
mod arithmetic;
mod ast;
mod check;
mod checker;
mod infer;
mod instantiate;
mod lex;
mod load;
mod lower;
mod lower_term;
mod lowering;
mod names;
mod parse;
mod parse_component;
mod parse_rule;
mod parse_term;
mod program;
mod sources;
mod types;

pub(crate) use argument::{Argument, NIL, Sort, Value, Var, float_bits};
pub(crate) use arithmetic::{
    CONVERSIONS, Comparison, Expr, Fault, Fold, Functor, Operator, TextFunctor,
};
pub(crate) use program::*;
pub(crate) use sources::{Source, Span};
