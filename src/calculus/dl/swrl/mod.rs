//! DL-safe SWRL rules. Each becomes Datalog clauses beside those of `horn.dl`.

mod arithmetic;
mod built_in;
mod compile;
mod dates;
mod text;

pub(crate) use built_in::Evaluator;
pub(crate) use compile::{CompiledRule, Operation, compile};
pub(crate) use dates::component;
