//! The rule language: from the text of a `.dl` file to a checked [`Program`].

mod argument;
mod arithmetic;
mod ast;
mod channel;
mod check;
mod checker;
mod clauses;
mod ground;
mod infer;
mod inline;
mod instantiate;
mod lex;
mod lint;
mod lower;
mod lower_set;
mod lower_term;
mod lowering;
mod names;
mod on_demand;
mod parse;
mod parse_component;
mod parse_directive;
mod parse_rule;
mod parse_term;
mod plain;
mod preprocess;
mod program;
mod rule;
mod shadow;
mod sources;
mod subtypes;
mod types;
mod untyped;
mod width;

pub(crate) use argument::{Argument, NIL, Sort, Value, Var};
pub(crate) use arithmetic::{
    CONVERSIONS, Comparison, Expr, Fault, Fold, Functor, Operator, SetFunctor, TextFunctor,
};
pub(crate) use channel::{Channel, Layout};
pub(crate) use preprocess::Loading;
pub(crate) use program::*;
pub(crate) use rule::*;
pub(crate) use sources::{Source, Span};
pub(crate) use width::Width;
